#include "study/study.h"

#include <string.h>

const char *const pt_verdict_names[PT_VERDICTS] = { "undecided", "optimal", "dominated",
	                                            "outside" };

pt_word pt_rivals(const struct pt_study *study, pt_id x, size_t word)
{
	pt_word rivals = ~study->with[PT_OUTSIDE][word], equals = rivals;

	if (word == x / PT_WORD_BITS)
		rivals &= ~pt_bit(x);
	for (size_t c = 0; c < study->criteria && rivals; c++) {
		rivals &= ~pt_row(&study->orders[c], x, PT_BELOW)[word];
		equals &= pt_row(&study->orders[c], x, PT_TIED)[word];
	}
	return rivals & ~equals;
}

void pt_all_rivals(const struct pt_study *study, pt_id x, pt_word *rivals)
{
	const pt_word *maybe_equal = pt_row(&study->orders[0], x, PT_TIED);

	memset(rivals, 0xff, study->words * sizeof *rivals);
	pt_subtract(rivals, study->with[PT_OUTSIDE], study->words);
	for (size_t c = 0; c < study->criteria; c++)
		pt_subtract(rivals, pt_row(&study->orders[c], x, PT_BELOW), study->words);
	for (size_t w = 0; w < study->words; w++)
		if (maybe_equal[w])
			rivals[w] = pt_rivals(study, x, w);
	pt_drop(rivals, x);
}

pt_word pt_dominance(const struct pt_study *study, pt_id x, enum pt_side side, size_t word)
{
	pt_word everywhere = ~(pt_word)0, somewhere = 0;

	for (size_t c = 0; c < study->criteria && everywhere; c++) {
		pt_word strictly = pt_row(&study->orders[c], x, side)[word];

		everywhere &= strictly | pt_row(&study->orders[c], x, PT_TIED)[word];
		somewhere |= strictly;
	}
	return everywhere & somewhere;
}

size_t pt_dominance_size(const struct pt_study *study, pt_id x, enum pt_side side)
{
	size_t size = 0;

	for (size_t w = 0; w < study->words; w++)
		size += pt_popcount(pt_dominance(study, x, side, w));
	return size;
}

uint32_t pt_unknown(const struct pt_study *study, pt_id x, pt_id y)
{
	uint32_t unknown = 0;

	for (size_t c = 0; c < study->criteria; c++)
		if (pt_side_of(&study->orders[c], x, y) == PT_SIDES)
			unknown |= (uint32_t)1 << c;
	return unknown;
}

uint32_t pt_candidates(const struct pt_study *study, pt_id x, pt_id y)
{
	if (pt_verdict(study, x) != PT_UNDECIDED ||
	    !(pt_rivals(study, x, y / PT_WORD_BITS) & pt_bit(y)))
		return 0;
	return pt_unknown(study, x, y);
}

static uint64_t bound_for(uint64_t n, uint64_t r, uint64_t optimal)
{
	return optimal == 0 ? n * r : (n - optimal) * r + (r == 1 ? 1 : 2) * (optimal - 1);
}

/* The bound never rises with the number of optimal objects. */
uint64_t pt_lower_bound(const struct pt_study *study)
{
	return bound_for(pt_taking_part(study), study->criteria,
	                 study->count[PT_OPTIMAL] + study->count[PT_UNDECIDED]);
}

uint64_t pt_brute_force(const struct pt_study *study)
{
	uint64_t n = pt_taking_part(study);

	return n * (n - 1) / 2 * study->criteria;
}

int pt_study_wake(struct pt_study *study, pt_id object)
{
	for (size_t c = 0; c < study->criteria; c++) {
		if (pt_has(study->orders[c].asleep, object))
			study->contenders[object].changed = study->rulings.n;
		if (pt_order_wake(&study->orders[c], object) < 0)
			return -1;
	}
	return 0;
}

void pt_study_sleep(struct pt_study *study, pt_id object)
{
	if (pt_verdict(study, object) == PT_DOMINATED)
		for (size_t c = 0; c < study->criteria; c++)
			pt_order_sleep(&study->orders[c], object);
}

static void decide(struct pt_study *study, pt_id x, enum pt_verdict verdict)
{
	pt_drop(study->with[PT_UNDECIDED], x);
	study->count[PT_UNDECIDED]--;
	pt_put(study->with[verdict], x);
	study->count[verdict]++;
	study->contenders[x].verdict = verdict;
	pt_study_sleep(study, x);
}

/* Rivals only ever leave, so the search for one resumes where it stopped. */
static void test_optimal(struct pt_study *study, pt_id x)
{
	pt_id *word = &study->contenders[x].clear_to;

	while (*word < study->words && !pt_rivals(study, x, *word))
		++*word;
	if (*word == study->words)
		decide(study, x, PT_OPTIMAL);
}

static void test_dominated(struct pt_study *study, pt_id x, const struct pt_span *suspects)
{
	const pt_word *above[PT_CRITERIA_MAX], *tied[PT_CRITERIA_MAX];
	size_t criteria = study->criteria;

	for (size_t c = 0; c < criteria; c++) {
		above[c] = pt_row(&study->orders[c], x, PT_ABOVE);
		tied[c] = pt_row(&study->orders[c], x, PT_TIED);
	}
	/* This is the hottest loop of all, so it sifts words before pt_dominance sees them. */
	for (size_t i = 0; i < suspects->n; i++) {
		size_t w = suspects->used[i];
		pt_word found = suspects->set[w];

		for (size_t c = 0; c < criteria && found; c++)
			found &= above[c][w] | tied[c][w];
		found = found ? pt_dominance(study, x, PT_ABOVE, w) : 0;
		if (found) {
			study->contenders[x].dominator = pt_first(w, found);
			decide(study, x, PT_DOMINATED);
			return;
		}
	}
}

/*
 * Keeps of a span those who could dominate anything: they have won or tied on
 * every criterion.  Most winners have not, which spares a look at all below them.
 */
static void keep_proven(const struct pt_study *study, const struct pt_span *span,
                        struct pt_span *proven)
{
	proven->n = 0;
	for (size_t i = 0; i < span->n; i++) {
		pt_id w = span->used[i];

		proven->set[w] = span->set[w];
		for (size_t c = 0; c < study->criteria; c++)
			proven->set[w] &= study->orders[c].held_own[w];
		if (proven->set[w])
			proven->used[proven->n++] = w;
	}
}

/* Looks again at objects that have just come to stand on one side of some others. */
static void review(struct pt_study *study, const struct pt_order *order,
                   const struct pt_span *objects, enum pt_side side, const struct pt_span *others)
{
	struct pt_span *suspects = &study->suspects;
	pt_id x;

	suspects->n = 0;
	if (side != PT_ABOVE)
		keep_proven(study, others, suspects);
	for (size_t i = 0; i < objects->n; i++) {
		pt_id w = objects->used[i];

		PT_EACH_BIT (x, w, objects->set[w] & ~order->asleep[w]) {
			study->contenders[x].changed = study->rulings.n;
			if (suspects->n > 0 && pt_verdict(study, x) == PT_UNDECIDED)
				test_dominated(study, x, suspects);
			if (side != PT_BELOW && pt_verdict(study, x) == PT_UNDECIDED &&
			    others->set[study->contenders[x].clear_to])
				test_optimal(study, x);
		}
	}
}

static int take_outcome(struct pt_study *study, pt_id outcome)
{
	struct pt_question q = pt_winner_first(study, outcome);
	struct pt_order *order = &study->orders[q.criterion];
	bool tie = study->tally.outcomes.at[outcome].answer == PT_TIE;
	struct pt_ruling ruling;

	if (pt_order_add(order, q.left, q.right, tie, outcome, &ruling) < 0 ||
	    PT_PUSH(study->diag, study->rulings, ruling) < 0)
		return -1;
	study->contradictions += ruling.fate >= PT_OVERRULED;
	tie |= ruling.fate == PT_MADE_TIE;
	review(study, order, &order->lower, tie ? PT_TIED : PT_BELOW, &order->upper);
	review(study, order, &order->upper, tie ? PT_TIED : PT_ABOVE, &order->lower);
	return 0;
}

/* Drops all that was built on the tally. */
static void forget(struct pt_study *study)
{
	for (size_t c = 0; c < study->criteria; c++)
		pt_order_free(&study->orders[c]);
	for (size_t v = 0; v < PT_VERDICTS; v++)
		free(study->with[v]);
	pt_span_free(&study->suspects);
	free(study->contenders);
	free(study->rulings.at);
	*study = (struct pt_study){ .ledger = study->ledger,
		                    .diag = study->diag,
		                    .tally = study->tally };
}

static int start(struct pt_study *study)
{
	const struct pt_ledger *ledger = study->ledger;

	study->objects = ledger->objects.n;
	study->words = pt_words(study->objects);
	while (study->criteria < ledger->criteria.n)
		if (pt_order_init(&study->orders[study->criteria++], study->diag, study->objects,
		                  !ledger->settings.direct) < 0)
			return -1;
	for (size_t v = 0; v < PT_VERDICTS; v++) {
		study->with[v] = pt_alloc(study->diag, study->words, sizeof(pt_word));
		if (!study->with[v])
			return -1;
	}
	study->contenders = pt_alloc(study->diag, study->objects, sizeof *study->contenders);
	if (!study->contenders || pt_span_init(study->diag, &study->suspects, study->words) < 0)
		return -1;
	for (pt_id x = (pt_id)study->objects; x < study->words * PT_WORD_BITS; x++)
		pt_put(study->with[PT_OUTSIDE], x);
	study->count[PT_UNDECIDED] = study->objects;
	for (pt_id x = 0; x < study->objects; x++) {
		pt_put(study->with[PT_UNDECIDED], x);
		if (ledger->about.at[x].outside)
			decide(study, x, PT_OUTSIDE);
	}
	for (pt_id x = 0; x < study->objects; x++)
		if (pt_verdict(study, x) == PT_UNDECIDED)
			test_optimal(study, x);
	return 0;
}

void pt_study_init(struct pt_study *study, const struct pt_ledger *ledger)
{
	*study = (struct pt_study){ .ledger = ledger, .diag = ledger->diag };
}

int pt_study_update(struct pt_study *study)
{
	if (pt_tally_update(&study->tally, study->ledger) < 0)
		return -1;
	if (study->edition != study->tally.edition) {
		forget(study);
		if (start(study) < 0)
			return -1;
	}
	study->edition = 0; /* a failure halfway calls for a fresh start */
	while (study->rulings.n < study->tally.outcomes.n)
		if (take_outcome(study, (pt_id)study->rulings.n) < 0)
			return -1;
	study->edition = study->tally.edition;
	return 0;
}

void pt_study_free(struct pt_study *study)
{
	forget(study);
	pt_tally_free(&study->tally);
}
