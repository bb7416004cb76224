/* Why things stand as they do, in words. */
#ifndef PT_REASONS_H
#define PT_REASONS_H

#include <stdio.h>

#include "study/study.h"

/* How two objects stand on each criterion, and why. */
int pt_put_pair(FILE *out, struct pt_study *study, pt_id x, pt_id y);

/* One object's verdict; this is in explanation.c. */
int pt_put_explanation(FILE *out, struct pt_study *study, pt_id x);

/* The earlier outcomes that overruled one, on the rest of a line. */
int pt_put_overruling(FILE *out, const struct pt_study *study, pt_id outcome);

#endif
