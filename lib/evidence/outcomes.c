/* Outcomes to verdicts, and the votes that outcomes still want. */
#include "evidence/outcomes.h"

/* Rivals only ever leave, so the search for one resumes where it stopped. */
static void test_optimal(struct pt_study *study, pt_id x)
{
	pt_id *word = &study->contenders[x].clear_to;

	while (*word < study->words && !pt_rivals(study, x, *word))
		++*word;
	if (*word == study->words)
		pt_decide(study, x, PT_OPTIMAL);
}

static void test_dominated(struct pt_study *study, pt_id x, const struct pt_span *suspects)
{
	const pt_word *above[PT_CRITERIA_MAX], *tied[PT_CRITERIA_MAX];
	size_t asked = 0;

	for (size_t c = 0; c < study->criteria; c++) {
		above[asked] = pt_row(&study->orders[c], x, PT_ABOVE);
		tied[asked] = pt_row(&study->orders[c], x, PT_TIED);
		asked += !study->orders[c].numbers;
	}
	/* This is the hottest loop of all, so it sifts words before pt_dominance sees them. */
	for (size_t i = 0; i < suspects->n; i++) {
		size_t w = suspects->used[i];
		pt_word found = suspects->set[w];

		for (size_t c = 0; c < asked && found; c++)
			found &= above[c][w] | tied[c][w];
		found = found ? pt_dominance(study, x, PT_ABOVE, w) : 0;
		if (found) {
			study->contenders[x].dominator = pt_first(w, found);
			pt_decide(study, x, PT_DOMINATED);
			pt_study_sleep(study, x);
			return;
		}
	}
}

/*
 * Keeps of a span those who could dominate anything: they have won or tied on
 * every criterion that is asked.  Most winners have not, which spares a look at
 * all below them.
 */
static void keep_proven(const struct pt_study *study, const struct pt_span *span,
                        struct pt_span *proven)
{
	proven->n = 0;
	for (size_t i = 0; i < span->n; i++) {
		pt_id w = span->used[i];

		proven->set[w] = span->set[w];
		for (size_t c = 0; c < study->criteria; c++)
			if (!study->orders[c].numbers)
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

static int start_order(struct pt_study *study, pt_id criterion)
{
	struct pt_order *order = &study->orders[criterion];

	if (pt_order_init(order, study->diag, study->objects, study->evidence->transitive) < 0)
		return -1;
	if (pt_is_asked(study->ledger, criterion))
		return 0;
	order->numbers = pt_numbers_new(study, criterion);
	return order->numbers ? 0 : -1;
}

/* Before any outcome, numbers may leave an object without rivals. */
static void test_unrivalled(struct pt_study *study, pt_id x, pt_word *set)
{
	if (pt_rivals(study, x, 0))
		return;
	pt_all_rivals(study, x, set);
	study->contenders[x].clear_to = (pt_id)pt_first_word(set, study->words);
	test_optimal(study, x);
}

/* Where nothing is asked, every rival is a dominator. */
static void decide_by_numbers(struct pt_study *study, pt_id x, pt_word *set)
{
	size_t w;

	pt_all_dominators(study, x, set, study->suspects.set);
	w = pt_first_word(set, study->words);
	if (w < study->words)
		study->contenders[x].dominator = pt_first(w, set[w]);
	pt_decide(study, x, w < study->words ? PT_DOMINATED : PT_OPTIMAL);
}

int pt_outcomes_start(struct pt_study *study)
{
	bool asking = pt_count_criteria(study->ledger, PT_ASKED) > 0;
	pt_word *set;

	for (pt_id c = 0; c < study->criteria; c++)
		if (start_order(study, c) < 0)
			return -1;
	if (pt_span_init(study->diag, &study->suspects, study->words) < 0)
		return -1;
	set = pt_alloc(study->diag, study->words, sizeof *set);
	if (!set)
		return -1;
	for (pt_id x = 0; x < study->objects; x++) {
		if (pt_verdict(study, x) == PT_OUTSIDE)
			continue;
		if (asking)
			test_unrivalled(study, x, set);
		else
			decide_by_numbers(study, x, set);
	}
	free(set);
	return 0;
}

int pt_outcomes_update(struct pt_study *study)
{
	while (study->rulings.n < study->tally.outcomes.n)
		if (take_outcome(study, (pt_id)study->rulings.n) < 0)
			return -1;
	return 0;
}

void pt_outcomes_forget(struct pt_study *study)
{
	for (size_t c = 0; c < study->criteria; c++)
		pt_order_free(&study->orders[c]);
	pt_span_free(&study->suspects);
	free(study->rulings.at);
}

uint32_t pt_outcomes_votes_wanted(const struct pt_study *study, pt_id entry, bool all)
{
	const struct pt_count *count = pt_count_of(&study->tally, entry);
	uint32_t needed = pt_votes_needed(count, &study->ledger->settings);

	return needed > 0 && all ? study->ledger->settings.votes - pt_votes_cast(count) : needed;
}

bool pt_outcomes_need(const struct pt_study *study, struct pt_question q)
{
	uint32_t criteria =
	    pt_candidates(study, q.left, q.right) | pt_candidates(study, q.right, q.left);

	return criteria >> q.criterion & 1;
}
