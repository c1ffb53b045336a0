/* Which attempts a decoder makes on a frame. */
#ifndef POLAR_SETTINGS_H
#define POLAR_SETTINGS_H

#include <polar/code.h>

#define POLAR_MAX_LIST 32
#define POLAR_MAX_FLIPS 4096

typedef enum polar_algorithm {
    POLAR_ALGORITHM_DEFAULT,
    POLAR_ALGORITHM_SC,       /* one attempt with list 1 */
    POLAR_ALGORITHM_SCL,      /* one attempt with the full list */
    POLAR_ALGORITHM_AD_SCL,   /* lists of 1, 2, 4, ... until the CRC passes */
    POLAR_ALGORITHM_SCLF,     /* scl, then attempts with one flip each */
    POLAR_ALGORITHM_AD_SCLF,  /* ad-scl, then attempts with one flip each */
    POLAR_ALGORITHM_AD_DSCLF, /* ad-scl, then attempts with up to three flips each */
} polar_algorithm;

#define POLAR_LIST_DEFAULT 0
#define POLAR_FLIPS_DEFAULT (-1)
#define POLAR_EVIDENCE_DEFAULT (__builtin_nanf("")) /* test with isnan() */
#define POLAR_EVIDENCE_OFF (-__builtin_inff())

typedef struct polar_settings {
    polar_algorithm algorithm;
    uint32_t list;      /* L_max: 1, 2, 4, 8, 16 or 32 */
    int32_t flips;      /* T_max: the most flip attempts */
    float min_evidence; /* bits that a CRC pass needs to end the search */
    uint32_t reserved[4];
} polar_settings;

/* Every field left to the code's default. */
POLAR_API polar_settings polar_settings_default(void);

/* Replaces each default by its value for `code`, and checks the whole. Doing so twice is safe. */
POLAR_API bool polar_settings_resolve(polar_settings *settings, const polar_code *code,
                                      polar_error *error);

/* Sets one field from text. The keys are algorithm, list, flips and min-evidence. */
POLAR_API bool polar_settings_parse(polar_settings *settings, const char *key, const char *value,
                                    polar_error *error);

/* "ad-sclf" and so on; NULL for a value that names no algorithm. */
POLAR_API const char *polar_algorithm_name(polar_algorithm algorithm);

#endif
