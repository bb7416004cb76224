/* The graphs that a study can be drawn as.  Edges run from better to worse. */
#ifndef PT_GRAPH_H
#define PT_GRAPH_H

#include "study/study.h"

struct pt_edge {
	pt_id from, to;
	bool on_cycle;
};

/* Edges are in the order of `from`, then `to`.  All zero is empty; free(graph.at) releases it. */
typedef PT_VEC(struct pt_edge) pt_graph;

/* One edge for each outcome that the criterion's order was built from. */
int pt_graph_of_criterion(const struct pt_study *study, pt_id criterion, pt_graph *graph);

/* Every known dominance. */
int pt_graph_of_dominance(struct pt_study *study, pt_graph *graph);

/* One dominator for each dominated object. */
int pt_graph_of_witnesses(struct pt_study *study, pt_graph *graph);

/* The dominator of x that is best to show: an optimal one if there is one.  x must be awake. */
pt_id pt_witness(const struct pt_study *study, pt_id x);

#endif
