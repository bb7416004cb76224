/* The shape of a graph, as a layered drawing will see it: ranks, leaves and connected parts. */
#ifndef PT_LAYERS_H
#define PT_LAYERS_H

#include "study/graph.h"

struct pt_layered {
	uint32_t in, out; /* edges */
	uint32_t rank;    /* the longest path to it, once cycles are broken */
	uint32_t leaves;  /* among its children */
	uint32_t sibling; /* of a leaf: how many of its parent's leaves come before it */
	bool in_largest;  /* of the connected parts */
};

/* An array by node, for the caller to free; NULL for want of memory. */
struct pt_layered *pt_layers(struct pt_diag *diag, const pt_graph *graph, size_t nodes);

static inline bool pt_is_leaf(const struct pt_layered *node)
{
	return node->in == 1 && node->out == 0;
}

#endif
