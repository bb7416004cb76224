#include "study/graph.h"

static int by_ends(const void *a, const void *b)
{
	const struct pt_edge *x = a, *y = b;

	return x->from != y->from ? PT_COMPARE(x->from, y->from) : PT_COMPARE(x->to, y->to);
}

static int add_edge(const struct pt_study *study, pt_graph *graph, pt_id from, pt_id to)
{
	struct pt_edge edge = { from, to, false };

	return PT_PUSH(study->diag, *graph, edge);
}

int pt_graph_of_criterion(const struct pt_study *study, pt_id criterion, pt_graph *graph)
{
	const struct pt_order *order = &study->orders[criterion];

	for (pt_id o = 0; o < study->objects; o++)
		for (pt_id l = order->nodes[o].links[PT_BELOW]; l; l = order->links.at[l].next)
			if (add_edge(study, graph, o, order->links.at[l].to) < 0)
				return -1;
	PT_SORT(*graph, by_ends);
	return 0;
}

pt_id pt_witness(const struct pt_study *study, pt_id x)
{
	pt_id first = study->contenders[x].dominator;

	for (size_t w = 0; w < study->words && pt_verdict(study, first) != PT_OPTIMAL; w++) {
		pt_word optimal = study->with[PT_OPTIMAL][w] & pt_dominance(study, x, PT_ABOVE, w);

		if (optimal)
			return pt_first(w, optimal);
	}
	return first;
}

static int add_dominators(struct pt_study *study, pt_graph *graph, bool all)
{
	pt_id y;

	for (pt_id x = 0; x < study->objects; x++) {
		if (pt_verdict(study, x) != PT_DOMINATED)
			continue;
		if (pt_study_wake(study, x) < 0 ||
		    (!all && add_edge(study, graph, pt_witness(study, x), x) < 0))
			return -1;
		for (size_t w = 0; all && w < study->words; w++)
			PT_EACH_BIT (y, w, pt_dominance(study, x, PT_ABOVE, w))
				if (add_edge(study, graph, y, x) < 0)
					return -1;
		pt_study_sleep(study, x);
	}
	PT_SORT(*graph, by_ends);
	return 0;
}

int pt_graph_of_dominance(struct pt_study *study, pt_graph *graph)
{
	return add_dominators(study, graph, true);
}

int pt_graph_of_witnesses(struct pt_study *study, pt_graph *graph)
{
	return add_dominators(study, graph, false);
}
