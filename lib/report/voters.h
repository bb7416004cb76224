/* The parts of the report on the votes, and on those who cast them. */
#ifndef PT_VOTERS_H
#define PT_VOTERS_H

#include <stdio.h>

#include "study/study.h"

void pt_put_unused(FILE *out, const struct pt_study *study);

/* Any lean to one side, and a table of the named workers. */
int pt_put_voters(FILE *out, const struct pt_study *study);

#endif
