#include "dot/arrangement.h"

#include <math.h>
#include <string.h>

#include "dot/layers.h"

/* The points that A4 and Letter both have within their margins, less room for the legend. */
#define PAGE_WIDTH 520.0
#define PAGE_HEIGHT 700.0

/* What an edge takes of each rank that it passes through. */
#define EDGE_BREADTH 10.0

/* Packed parts cover about this many times their own area. */
#define PACKING_SLACK 1.5

/* Each device makes a picture harder to read, so it must make it so many times smaller. */
#define SIDEWAYS_COST 1.1
#define FAN_COST 1.15
#define PACKING_COST 1.1
#define FOLD_COST 1.4

/* A fan or a fold of fewer is never worth it. */
#define RUN_MIN 6

/* Only a graph that is nearly a chain is folded: more edges over each fold make a tangle. */
#define CUTS_PER_FOLD 4

/*
 * With more edges than these, ranks become a strip that takes Graphviz minutes.
 * A graph whose ranks mean something keeps them for longer.
 */
#define DENSE_PER_NODE 3
#define DENSE_EDGES 300
#define DENSE_RANKED_EDGES 1000

/* A shallow graph gets wider gaps, up to this, so that its arrows can be told apart. */
#define RANK_GAP_MAX 72.0

/* A graph that takes up less of a page than this can be given air. */
#define ROOMY 0.6

struct rank {
	double breadth, depth;
	int64_t passing; /* how many more edges pass through it than through the one before */
};

struct drawing {
	const pt_graph *graph;
	const struct pt_box *boxes;
	struct pt_layered *nodes;
	size_t count, last_rank;
	struct rank *ranks; /* scratch, for count + 1 */
};

struct extent {
	double breadth, depth; /* along the ranks, and across them */
	size_t ranks, cuts;
};

static uint32_t span_of(const struct drawing *drawing, const struct pt_arrangement *layout,
                        const struct pt_edge *edge)
{
	const struct pt_layered *from = &drawing->nodes[edge->from];
	const struct pt_layered *to = &drawing->nodes[edge->to];

	if (layout->fold && from->rank / layout->fold != to->rank / layout->fold)
		return 0;
	if (layout->fan && pt_is_leaf(to))
		return 1 + to->sibling % ((from->leaves + layout->fan - 1) / layout->fan);
	return 1;
}

static size_t rank_of(const struct drawing *drawing, const struct pt_arrangement *layout, pt_id id)
{
	return layout->fold ? drawing->nodes[id].rank % layout->fold : drawing->nodes[id].rank;
}

static void add_box(struct drawing *drawing, const struct pt_arrangement *layout, pt_id id,
                    size_t at)
{
	struct pt_box box = drawing->boxes[id];
	struct rank *rank = &drawing->ranks[at];

	rank->breadth += (layout->sideways ? box.height : box.width) + PT_NODE_GAP;
	rank->depth = fmax(rank->depth, layout->sideways ? box.width : box.height);
}

/* A leaf is placed with its edge. */
static void add_edge(struct drawing *drawing, const struct pt_arrangement *layout,
                     const struct pt_edge *edge, struct extent *extent)
{
	size_t from = rank_of(drawing, layout, edge->from), to = rank_of(drawing, layout, edge->to);
	uint32_t span = span_of(drawing, layout, edge);

	extent->cuts += span == 0;
	if (span > 1)
		to = from + span;
	if (pt_is_leaf(&drawing->nodes[edge->to]))
		add_box(drawing, layout, edge->to, to);
	if (from != to) {
		drawing->ranks[PT_MIN(from, to) + 1].passing++;
		drawing->ranks[PT_MAX(from, to)].passing--;
	}
}

/* Of the whole graph or, if it is packed, of its largest part. */
static struct extent measure(struct drawing *drawing, const struct pt_arrangement *layout)
{
	struct extent extent = { 0 };
	int64_t passing = 0;

	memset(drawing->ranks, 0, (drawing->count + 1) * sizeof *drawing->ranks);
	for (pt_id id = 0; id < drawing->count; id++)
		if (drawing->boxes[id].width > 0 && !pt_is_leaf(&drawing->nodes[id]) &&
		    (!layout->packed || drawing->nodes[id].in_largest))
			add_box(drawing, layout, id, rank_of(drawing, layout, id));
	for (size_t e = 0; e < drawing->graph->n; e++)
		if (!layout->packed || drawing->nodes[drawing->graph->at[e].to].in_largest)
			add_edge(drawing, layout, &drawing->graph->at[e], &extent);
	for (const struct rank *rank = drawing->ranks; rank->breadth > 0; rank++) {
		passing += rank->passing;
		extent.breadth =
		    fmax(extent.breadth, rank->breadth + EDGE_BREADTH * (double)passing);
		extent.depth += rank->depth + PT_RANK_GAP;
		extent.ranks++;
	}
	return extent;
}

static struct extent page_for(const struct pt_arrangement *layout)
{
	if (layout->sideways)
		return (struct extent){ .breadth = PAGE_HEIGHT, .depth = PAGE_WIDTH };
	return (struct extent){ .breadth = PAGE_WIDTH, .depth = PAGE_HEIGHT };
}

/* Of the square that packed parts fill.  All but the largest are taken to have two ranks. */
static double packed_side(struct drawing *drawing, struct pt_arrangement layout,
                          struct extent largest)
{
	struct extent whole;

	layout.packed = false;
	whole = measure(drawing, &layout);
	if (whole.ranks > 2)
		whole.depth *= 2 / (double)whole.ranks;
	return sqrt(PACKING_SLACK * (largest.breadth * largest.depth +
	                             (whole.breadth - largest.breadth) * whole.depth));
}

/* How many times too large it is for a page, and more for each device that it uses. */
static double cost_of(struct drawing *drawing, const struct pt_arrangement *layout)
{
	struct extent extent = measure(drawing, layout), page = page_for(layout);
	double cost = fmax(fmax(extent.breadth / page.breadth, extent.depth / page.depth), 1);

	if (layout->fold && extent.cuts > CUTS_PER_FOLD * (drawing->last_rank / layout->fold))
		return INFINITY;
	if (layout->packed) {
		double side = packed_side(drawing, *layout, extent) / PAGE_WIDTH;

		/* The largest part counts even when the others set the size. */
		cost = PACKING_COST * fmax(cost, (cost + side) / 2);
	}
	if (layout->sideways)
		cost *= SIDEWAYS_COST;
	if (layout->fan)
		cost *= FAN_COST;
	if (layout->fold)
		cost *= FOLD_COST;
	return cost;
}

/* Tries it in both directions, packed and not. */
static void try_layout(struct drawing *drawing, struct pt_arrangement layout,
                       struct pt_arrangement *best, double *least)
{
	for (int variant = 0; variant < 4; variant++) {
		double cost;

		layout.sideways = variant % 2;
		layout.packed = variant / 2;
		cost = cost_of(drawing, &layout);
		if (cost < *least) {
			*least = cost;
			*best = layout;
		}
	}
}

/* Whether a fold would leave its last column less than half full. */
static bool leaves_stub(const struct drawing *drawing, uint32_t fold)
{
	return drawing->last_rank % fold + 1 < fold / 2;
}

static void choose(struct drawing *drawing, bool ranked, struct pt_arrangement *layout)
{
	double least = INFINITY, spare;
	struct extent extent, page;

	try_layout(drawing, (struct pt_arrangement){ 0 }, layout, &least);
	for (uint32_t run = RUN_MIN; run < drawing->count; run += run / RUN_MIN)
		if (!ranked)
			try_layout(drawing, (struct pt_arrangement){ .fan = run }, layout, &least);
		else if (!leaves_stub(drawing, run))
			try_layout(drawing, (struct pt_arrangement){ .fold = run }, layout, &least);
	extent = measure(drawing, layout);
	page = page_for(layout);
	spare = extent.breadth * page.depth / page.breadth - extent.depth;
	/* Among many small parts, each would take the gap again. */
	if (layout->packed && extent.breadth < packed_side(drawing, *layout, extent) / 2)
		spare = 0;
	layout->rank_gap = PT_RANK_GAP + fmax(spare, 0) / fmax((double)extent.ranks, 1);
	layout->rank_gap = fmin(layout->rank_gap, RANK_GAP_MAX);
	layout->tight = extent.breadth > ROOMY * page.breadth || layout->packed;
}

static int place(struct pt_diag *diag, const struct drawing *drawing, struct pt_arrangement *layout)
{
	pt_heap keys = { 0 };

	layout->spans = pt_alloc(diag, drawing->graph->n, sizeof *layout->spans);
	if (!layout->spans || PT_RESERVE(diag, layout->order, drawing->count) < 0 ||
	    PT_RESERVE(diag, keys, drawing->count) < 0)
		return -1;
	for (size_t e = 0; e < drawing->graph->n; e++)
		layout->spans[e] = span_of(drawing, layout, &drawing->graph->at[e]);
	for (pt_id id = 0; id < drawing->count; id++) {
		uint64_t rank = layout->fold ? drawing->nodes[id].rank : 0;

		if (drawing->boxes[id].width > 0)
			keys.at[keys.n++] = rank << 32 | id;
	}
	PT_SORT(keys, pt_by_value);
	for (size_t i = 0; i < keys.n; i++)
		layout->order.at[layout->order.n++] = (pt_id)keys.at[i];
	free(keys.at);
	return 0;
}

int pt_arrange(struct pt_diag *diag, const pt_graph *graph, const struct pt_box *boxes,
               size_t nodes, bool ranked, struct pt_arrangement *layout)
{
	struct drawing drawing = { .graph = graph, .boxes = boxes, .count = nodes };
	int status = -1;

	*layout = (struct pt_arrangement){ 0 };
	drawing.nodes = pt_layers(diag, graph, nodes);
	drawing.ranks = pt_alloc(diag, nodes + 1, sizeof *drawing.ranks);
	if (drawing.nodes && drawing.ranks) {
		for (size_t id = 0; id < nodes; id++)
			drawing.last_rank = PT_MAX(drawing.last_rank, drawing.nodes[id].rank);
		layout->dense = graph->n > DENSE_PER_NODE * nodes &&
		                graph->n > (ranked ? DENSE_RANKED_EDGES : DENSE_EDGES);
		if (!layout->dense)
			choose(&drawing, ranked, layout);
		status = place(diag, &drawing, layout);
	}
	free(drawing.nodes);
	free(drawing.ranks);
	return status;
}

void pt_arrangement_free(struct pt_arrangement *layout)
{
	free(layout->spans);
	free(layout->order.at);
}
