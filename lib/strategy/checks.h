/* Keeping check questions at their rate. */
#ifndef PT_CHECKS_H
#define PT_CHECKS_H

#include "strategy/round.h"

/*
 * Counts the lines that are answered or out.  The rate holds from the first
 * check's registration, and for a named worker's own lines.
 */
void pt_count_lines(struct pt_round *round);

/*
 * The check to slip in now, or PT_NONE.  It asks for as many votes as a new
 * question does, and comes at no fixed beat, so that nothing marks it.
 */
pt_id pt_check_due(const struct pt_round *round, uint32_t votes);

#endif
