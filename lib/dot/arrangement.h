/*
 * Choosing how Graphviz should arrange a graph so that it fits a page.  Graphviz
 * does the placing; this only estimates how large each arrangement would be.
 */
#ifndef PT_ARRANGEMENT_H
#define PT_ARRANGEMENT_H

#include "study/graph.h"

/* In points: between nodes of one rank if the graph is `tight`, and at least between ranks. */
#define PT_NODE_GAP 4.0
#define PT_RANK_GAP 24.0

/* In points.  A node that is not drawn has no width. */
struct pt_box {
	double width, height;
};

struct pt_arrangement {
	bool dense;      /* it is drawn without ranks, and only the spans and the order are set */
	bool tight;      /* it needs the room, so nodes stand close together */
	bool sideways;   /* ranks run from left to right */
	bool packed;     /* unconnected parts go wherever there is room */
	uint32_t fan;    /* a rank holds at most so many of one node's leaves; 0 for all */
	uint32_t fold;   /* after so many ranks, start again beside the first; 0 for never */
	double rank_gap; /* in points */
	uint32_t *spans; /* by edge: the least ranks that it crosses; 0 if it leads over a fold */
	pt_ids order; /* in which to declare the nodes, so that folds follow from left to right */
};

/* With `ranked`, siblings stay level.  Free the layout even if this fails. */
int pt_arrange(struct pt_diag *diag, const pt_graph *graph, const struct pt_box *boxes,
               size_t nodes, bool ranked, struct pt_arrangement *layout);
void pt_arrangement_free(struct pt_arrangement *layout);

#endif
