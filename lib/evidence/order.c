#include "evidence/order.h"

#include <string.h>

int pt_span_init(struct pt_diag *diag, struct pt_span *span, size_t words)
{
	span->set = pt_alloc(diag, words, sizeof *span->set);
	span->used = pt_alloc(diag, words, sizeof *span->used);
	return span->set && span->used ? 0 : -1;
}

void pt_span_free(struct pt_span *span)
{
	free(span->set);
	free(span->used);
}

int pt_order_init(struct pt_order *order, struct pt_diag *diag, size_t objects, bool infer)
{
	*order = (struct pt_order){
		.diag = diag, .infer = infer, .objects = objects, .words = pt_words(objects)
	};
	order->nodes = pt_alloc(diag, objects, sizeof *order->nodes);
	order->stack = pt_alloc(diag, objects, sizeof *order->stack);
	order->asleep = pt_alloc(diag, order->words, sizeof *order->asleep);
	order->empty = pt_alloc(diag, order->words, sizeof *order->empty);
	order->held_own = pt_alloc(diag, order->words, sizeof *order->held_own);
	if (!order->held_own || !order->nodes || !order->stack || !order->asleep || !order->empty ||
	    pt_span_init(diag, &order->upper, order->words) < 0 ||
	    pt_span_init(diag, &order->lower, order->words) < 0)
		return -1;
	return PT_PUSH(diag, order->links, (struct pt_link){ 0 });
}

static void drop_rows(struct pt_node *node)
{
	for (enum pt_side side = 0; side < PT_SIDES; side++) {
		free(node->row[side]);
		node->row[side] = NULL;
	}
}

void pt_order_free(struct pt_order *order)
{
	/* Only linked objects have rows, and the others' pages are best left untouched. */
	for (size_t i = 1; i < order->links.n; i++)
		drop_rows(&order->nodes[order->links.at[i].to]);
	pt_numbers_free(order->numbers);
	free(order->nodes);
	free(order->links.at);
	free(order->stack);
	free(order->asleep);
	free(order->empty);
	free(order->held_own);
	pt_span_free(&order->upper);
	pt_span_free(&order->lower);
}

pt_word pt_numbers_row_word(const struct pt_numbers *numbers, pt_id object, enum pt_side side,
                            size_t word)
{
	const struct pt_place *place = &numbers->places[object];
	pt_word self = word == object / PT_WORD_BITS ? pt_bit(object) : 0;

	if (side == PT_ABOVE)
		return pt_head_word(numbers, place->better, word);
	if (side == PT_BELOW)
		return pt_head_word(numbers, numbers->sorted.n, word) &
		       ~pt_head_word(numbers, place->no_worse, word);
	return pt_head_word(numbers, place->no_worse, word) &
	       ~pt_head_word(numbers, place->better, word) & ~self;
}

void pt_order_sleep(struct pt_order *order, pt_id object)
{
	drop_rows(&order->nodes[object]);
	pt_put(order->asleep, object);
}

static pt_word *own_row(struct pt_order *order, pt_id object, enum pt_side side)
{
	pt_word **row = &order->nodes[object].row[side];

	if (!*row)
		*row = pt_alloc(order->diag, order->words, sizeof **row);
	return *row;
}

/* Walks the graph through sleepers; a row that is awake saves the rest of its way. */
static void rebuild(struct pt_order *order, pt_id object, enum pt_side side, pt_word *row)
{
	const struct pt_link *links = order->links.at;
	size_t depth = 0;

	order->stack[depth++] = object;
	while (depth > 0)
		for (pt_id l = order->nodes[order->stack[--depth]].links[side]; l;
		     l = links[l].next) {
			pt_id to = links[l].to;
			const pt_word *beyond = order->nodes[to].row[side];

			if (pt_has(row, to))
				continue;
			pt_put(row, to);
			if (side == PT_TIED || !order->infer)
				continue;
			if (pt_has(order->asleep, to))
				order->stack[depth++] = to;
			else if (beyond)
				pt_unite(row, beyond, order->words);
		}
}

int pt_order_wake(struct pt_order *order, pt_id object)
{
	if (!pt_has(order->asleep, object))
		return 0;
	for (enum pt_side side = 0; side < PT_SIDES; side++) {
		if (!order->nodes[object].links[side])
			continue;
		if (!own_row(order, object, side)) {
			drop_rows(&order->nodes[object]);
			return -1;
		}
		rebuild(order, object, side, order->nodes[object].row[side]);
	}
	pt_drop(order->asleep, object);
	return 0;
}

/* Fills a span with an object and those of `with` that are not in `without`. */
static void gather(const struct pt_order *order, struct pt_span *span, pt_id object,
                   const pt_word *with, const pt_word *without)
{
	size_t words = order->words, n = 0;
	pt_word *set = span->set;

	memcpy(set, with, words * sizeof *set);
	pt_subtract(set, without, words);
	pt_put(set, object);
	for (size_t w = 0; w < words; w++) {
		span->used[n] = (pt_id)w;
		n += set[w] != 0;
	}
	span->n = n;
}

/* An outcome that ties a member of one span with a member of the other, or PT_NONE. */
static pt_id find_tie(const struct pt_order *order, const struct pt_span *few,
                      const struct pt_span *many)
{
	const struct pt_link *links = order->links.at;
	pt_id a;

	for (size_t i = 0; i < few->n; i++)
		PT_EACH_BIT (a, few->used[i], few->set[few->used[i]])
			for (pt_id l = order->nodes[a].links[PT_TIED]; l; l = links[l].next)
				if (pt_has(many->set, links[l].to))
					return links[l].outcome;
	return PT_NONE;
}

/* Puts all of `others` on the given side of each of `objects` that is awake. */
static int spread(struct pt_order *order, const struct pt_span *objects, enum pt_side side,
                  const struct pt_span *others)
{
	pt_id a;

	for (size_t i = 0; i < objects->n; i++) {
		pt_id w = objects->used[i];

		PT_EACH_BIT (a, w, objects->set[w] & ~order->asleep[w]) {
			pt_word *row = own_row(order, a, side);

			if (!row)
				return -1;
			if (others->n > order->words / PT_BLOCK)
				pt_unite(row, others->set, order->words);
			else
				for (size_t j = 0, n = others->n; j < n; j++)
					row[others->used[j]] |= others->set[others->used[j]];
		}
	}
	return 0;
}

static void add_link(struct pt_order *order, pt_id from, enum pt_side side, pt_id to, pt_id outcome)
{
	pt_id *head = &order->nodes[from].links[side];

	order->links.at[order->links.n] = (struct pt_link){ to, outcome, *head };
	*head = (pt_id)order->links.n++;
	if (side != PT_ABOVE)
		pt_put(order->held_own, from);
}

int pt_order_add(struct pt_order *order, pt_id u, pt_id v, bool tie, pt_id outcome,
                 struct pt_ruling *ruling)
{
	struct pt_span *upper = &order->upper, *lower = &order->lower;
	enum pt_side known, down, up;

	*ruling = (struct pt_ruling){ PT_ACCEPTED, PT_NONE };
	upper->n = lower->n = 0;
	if (pt_order_wake(order, u) < 0 || pt_order_wake(order, v) < 0 ||
	    PT_RESERVE(order->diag, order->links, order->links.n + 2) < 0)
		return -1;
	known = pt_side_of(order, u, v);
	if (known != PT_SIDES) {
		ruling->fate = known == (tie ? PT_TIED : PT_BELOW) ? PT_IMPLIED : PT_OVERRULED;
		return 0;
	}
	if (!tie && order->infer) {
		/* Whoever is above v already is above all that v is, and likewise below u. */
		gather(order, upper, u, pt_row(order, u, PT_ABOVE), pt_row(order, v, PT_ABOVE));
		gather(order, lower, v, pt_row(order, v, PT_BELOW), pt_row(order, u, PT_BELOW));
		ruling->tie = upper->n < lower->n ? find_tie(order, upper, lower)
		                                  : find_tie(order, lower, upper);
		tie = ruling->tie != PT_NONE;
		if (tie)
			ruling->fate = PT_MADE_TIE;
	}
	if (tie || !order->infer) {
		gather(order, upper, u, order->empty, order->empty);
		gather(order, lower, v, order->empty, order->empty);
	}
	down = tie ? PT_TIED : PT_BELOW;
	up = tie ? PT_TIED : PT_ABOVE;
	add_link(order, u, down, v, outcome);
	add_link(order, v, up, u, outcome);
	return spread(order, upper, down, lower) < 0 ? -1 : spread(order, lower, up, upper);
}
