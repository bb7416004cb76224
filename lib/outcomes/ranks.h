/* Ranks for evidence that goes by outcomes: what is known decides, and ratings fill the gaps. */
#ifndef PT_RANKS_H
#define PT_RANKS_H

#include "study/study.h"

int pt_outcomes_rank(const struct pt_study *study, struct pt_rank *ranks);

#endif
