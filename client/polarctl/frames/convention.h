/* When nearly every frame fails, the likely cause is a convention that sender and decoder do not
 * share. This searches for the options under which a sample decodes. */
#ifndef POLARCTL_FRAMES_CONVENTION_H
#define POLARCTL_FRAMES_CONVENTION_H

#include "client/polarctl/backend/chosen_code.h"
#include "client/polarctl/frames/sample.h"

/* Reports what makes the sample decode, and returns whether there was anything to report. Without
 * a CRC, only a wrong bit order can be told. */
bool suggest_convention(const sample *kept, const options *given, const chosen_code *code);

#endif
