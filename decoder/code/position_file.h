/* Files of positions: index lists, 0/1 masks and rankings. */
#ifndef DECODER_CODE_POSITION_FILE_H
#define DECODER_CODE_POSITION_FILE_H

#include "decoder/code/number_list.h"

/* Whether the list orders all positions, rather than picking some. */
bool polar_positions_are_ranking(const polar_number_list *list);

/* Reads a mask or an index list. */
bool polar_positions_to_set(const polar_number_list *list, uint8_t *member /* [n], zeroed */);

/* The same for frozen= and unfrozen=, which must leave `unfrozen_count` positions unfrozen. */
bool polar_positions_to_unfrozen(const polar_number_list *list, uint32_t unfrozen_count,
                                 uint8_t *unfrozen /* [n], zeroed */);

/* Best first. */
bool polar_positions_to_ranking(const polar_number_list *list, uint32_t *ranking /* [n] */);

#endif
