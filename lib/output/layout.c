#include "output/layout.h"

#include <math.h>
#include <string.h>

#include "output/layers.h"

/* The points that A4 and Letter both have within their margins, less room for the legend. */
#define PAGE_WIDTH 520.0
#define PAGE_HEIGHT 700.0

/* What an edge takes of each rank that it passes through. */
#define EDGE_BREADTH 10.0

/* Packed parts cover about this many times the area of their boxes. */
#define PACKING_SLACK 4.0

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
	double area;        /* of the boxes */
	struct rank *ranks; /* scratch, for count + 1 */
};

struct extent {
	double breadth, depth; /* along the ranks, and across them */
	size_t ranks, cuts;
};

static uint32_t span_of(const struct drawing *drawing, const struct pt_layout *layout,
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

static size_t rank_of(const struct drawing *drawing, const struct pt_layout *layout, pt_id id)
{
	return layout->fold ? drawing->nodes[id].rank % layout->fold : drawing->nodes[id].rank;
}

static void add_box(struct drawing *drawing, const struct pt_layout *layout, pt_id id, size_t at)
{
	struct pt_box box = drawing->boxes[id];
	struct rank *rank = &drawing->ranks[at];

	rank->breadth += (layout->sideways ? box.height : box.width) + PT_NODE_GAP;
	rank->depth = fmax(rank->depth, layout->sideways ? box.width : box.height);
}

/* A leaf is placed with its edge. */
static void add_edge(struct drawing *drawing, const struct pt_layout *layout,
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
static struct extent measure(struct drawing *drawing, const struct pt_layout *layout)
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

static struct extent page_for(const struct pt_layout *layout)
{
	if (layout->sideways)
		return (struct extent){ .breadth = PAGE_HEIGHT, .depth = PAGE_WIDTH };
	return (struct extent){ .breadth = PAGE_WIDTH, .depth = PAGE_HEIGHT };
}

/* How many times too large it is for a page, and more for each device that it uses. */
static double cost_of(struct drawing *drawing, const struct pt_layout *layout)
{
	struct extent extent = measure(drawing, layout), page = page_for(layout);
	double cost = fmax(fmax(extent.breadth / page.breadth, extent.depth / page.depth), 1);

	if (layout->fold && extent.cuts > CUTS_PER_FOLD * (drawing->last_rank / layout->fold))
		return INFINITY;
	if (layout->packed) {
		double side = sqrt(drawing->area * PACKING_SLACK) / PAGE_WIDTH;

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
static void try_layout(struct drawing *drawing, struct pt_layout layout, struct pt_layout *best,
                       double *least)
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

static void choose(struct drawing *drawing, bool ranked, struct pt_layout *layout)
{
	double least = INFINITY, spare;
	struct extent extent, page;

	try_layout(drawing, (struct pt_layout){ 0 }, layout, &least);
	for (uint32_t run = RUN_MIN; run < drawing->count; run += run / RUN_MIN)
		if (ranked)
			try_layout(drawing, (struct pt_layout){ .fold = run }, layout, &least);
		else
			try_layout(drawing, (struct pt_layout){ .fan = run }, layout, &least);
	extent = measure(drawing, layout);
	page = page_for(layout);
	spare = extent.breadth * page.depth / page.breadth - extent.depth;
	layout->rank_gap = PT_RANK_GAP + fmax(spare, 0) / fmax((double)extent.ranks, 1);
	layout->rank_gap = fmin(layout->rank_gap, RANK_GAP_MAX);
	layout->tight = extent.breadth > ROOMY * page.breadth || layout->packed;
}

int pt_choose_layout(struct pt_diag *diag, const pt_graph *graph, const struct pt_box *boxes,
                     size_t nodes, bool ranked, struct pt_layout *layout)
{
	struct drawing drawing = { .graph = graph, .boxes = boxes, .count = nodes };

	*layout = (struct pt_layout){ 0 };
	drawing.nodes = pt_layers(diag, graph, nodes);
	drawing.ranks = pt_alloc(diag, nodes + 1, sizeof *drawing.ranks);
	if (drawing.nodes && drawing.ranks) {
		for (size_t id = 0; id < nodes; id++) {
			drawing.area += boxes[id].width * boxes[id].height;
			drawing.last_rank = PT_MAX(drawing.last_rank, drawing.nodes[id].rank);
		}
		layout->dense = graph->n > DENSE_PER_NODE * nodes &&
		                graph->n > (ranked ? DENSE_RANKED_EDGES : DENSE_EDGES);
		if (!layout->dense)
			choose(&drawing, ranked, layout);
		layout->spans = pt_alloc(diag, graph->n, sizeof *layout->spans);
	}
	for (size_t e = 0; e < graph->n && layout->spans; e++)
		layout->spans[e] = span_of(&drawing, layout, &graph->at[e]);
	free(drawing.nodes);
	free(drawing.ranks);
	return layout->spans ? 0 : -1;
}
