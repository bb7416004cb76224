#include "dot/layers.h"

struct work {
	size_t first;     /* of its edges */
	uint32_t waiting; /* for so many of its parents to be ranked */
	bool queued;
	pt_id part;    /* a node of its connected part that is nearer to that part's root */
	uint32_t size; /* of the part whose root it is */
};

static void count_edges(const pt_graph *graph, struct pt_layered *nodes, struct work *work)
{
	for (size_t e = graph->n; e-- > 0;) {
		nodes[graph->at[e].from].out++;
		nodes[graph->at[e].to].in++;
		work[graph->at[e].from].first = e;
		work[graph->at[e].to].waiting++;
	}
	for (size_t e = 0; e < graph->n; e++)
		if (pt_is_leaf(&nodes[graph->at[e].to]))
			nodes[graph->at[e].to].sibling = nodes[graph->at[e].from].leaves++;
}

/* Kahn's sort.  When only cycles are left, the first node that has children goes next. */
static void find_ranks(const pt_graph *graph, struct pt_layered *nodes, struct work *work,
                       pt_id *queue, size_t count)
{
	size_t head = 0, tail = 0;
	pt_id first_left = 0;

	for (pt_id id = 0; id < count; id++)
		if (work[id].waiting == 0) {
			work[id].queued = true;
			queue[tail++] = id;
		}
	while (head < count) {
		pt_id from;

		if (head == tail) {
			while (work[first_left].queued || nodes[first_left].out == 0)
				first_left++;
			work[first_left].queued = true;
			queue[tail++] = first_left;
		}
		from = queue[head++];
		for (size_t i = 0; i < nodes[from].out; i++) {
			pt_id to = graph->at[work[from].first + i].to;

			if (work[to].queued)
				continue;
			nodes[to].rank = PT_MAX(nodes[to].rank, nodes[from].rank + 1);
			work[to].waiting--;
			work[to].queued = work[to].waiting == 0;
			if (work[to].queued)
				queue[tail++] = to;
		}
	}
}

static pt_id root_of(struct work *work, pt_id id)
{
	while (work[id].part != id) {
		work[id].part = work[work[id].part].part;
		id = work[id].part;
	}
	return id;
}

static void find_largest(const pt_graph *graph, struct pt_layered *nodes, struct work *work,
                         size_t count)
{
	pt_id largest = 0;

	for (pt_id id = 0; id < count; id++)
		work[id].part = id;
	for (size_t e = 0; e < graph->n; e++) {
		pt_id root = root_of(work, graph->at[e].from);

		work[root_of(work, graph->at[e].to)].part = root;
	}
	for (pt_id id = 0; id < count; id++) {
		pt_id root = root_of(work, id);

		work[root].size++;
		if (work[root].size > work[largest].size)
			largest = root;
	}
	for (pt_id id = 0; id < count; id++)
		nodes[id].in_largest = root_of(work, id) == largest;
}

struct pt_layered *pt_layers(struct pt_diag *diag, const pt_graph *graph, size_t nodes)
{
	struct pt_layered *layered = pt_alloc(diag, nodes, sizeof *layered);
	struct work *work = pt_alloc(diag, nodes, sizeof *work);
	pt_id *queue = pt_alloc(diag, nodes, sizeof *queue);

	if (layered && work && queue) {
		count_edges(graph, layered, work);
		find_ranks(graph, layered, work, queue, nodes);
		find_largest(graph, layered, work, nodes);
	} else {
		free(layered);
		layered = NULL;
	}
	free(work);
	free(queue);
	return layered;
}
