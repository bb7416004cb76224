/* The graphs that a study can be drawn as.  Edges run from better to worse. */
#ifndef PT_GRAPH_H
#define PT_GRAPH_H

#include "study/study.h"

/* Every known dominance, or with `all` false one dominator for each dominated object. */
int pt_graph_of_dominance(struct pt_study *study, bool all, pt_graph *graph);

/* What is known to be better than what on one criterion. */
int pt_graph_of_criterion(const struct pt_study *study, pt_id criterion, pt_graph *graph);

/* Fills a set with x's dominators.  The best to show is an optimal one, if there is one. */
int pt_find_dominators(struct pt_study *study, pt_id x, pt_word *set, pt_id *best);

#endif
