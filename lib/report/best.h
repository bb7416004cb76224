/* The table of the best objects in the report. */
#ifndef PT_BEST_H
#define PT_BEST_H

#include <stdio.h>

#include "study/study.h"

/* The optimal objects or, before a pooled study ends, those that it would keep. */
int pt_put_best(FILE *out, const struct pt_study *study);

#endif
