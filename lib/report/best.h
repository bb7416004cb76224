/* The table of the best objects in the report. */
#ifndef PT_BEST_H
#define PT_BEST_H

#include "report/summary.h"

/* It needs the standings, and prints nothing if no object is among the best. */
int pt_put_best(FILE *out, const struct pt_summary *summary);

#endif
