/* The part of the report on the objects that are optimal, or may be. */
#ifndef PT_CONTENDERS_H
#define PT_CONTENDERS_H

#include <stdio.h>

#include "study/study.h"

/* `undecided` is from the study's estimate. */
int pt_put_contenders(FILE *out, struct pt_study *study, const pt_heap *undecided);

#endif
