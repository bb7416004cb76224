/* The graphs that a study can be drawn as.  Edges run from better to worse. */
#ifndef PT_GRAPH_H
#define PT_GRAPH_H

#include "study/study.h"

/* Every known dominance, or with `all` false one dominator for each dominated object. */
int pt_graph_of_dominance(struct pt_study *study, bool all, pt_graph *graph);

/* What is known to be better than what on one criterion. */
int pt_graph_of_criterion(const struct pt_study *study, pt_id criterion, pt_graph *graph);

/* Of the set of x's dominators, the best to show: an optimal one if there is one. */
pt_id pt_witness(const struct pt_study *study, pt_id x, const pt_word *dominators);

#endif
