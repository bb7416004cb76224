#include "outcomes/outright.h"

#include <string.h>

/* A key's high half starts at this bit. */
#define HALF 32

struct record {
	pt_id winner;     /* of its latest defeat */
	uint32_t defeats; /* on as many criteria, if the winner was always the same */
	bool mixed;       /* it has won, tied, or lost to another */
};

static void read_records(const struct pt_study *study, struct record *records)
{
	for (pt_id outcome = 0; outcome < study->tally.outcomes.n; outcome++) {
		struct pt_question q = pt_winner_first(study, outcome);
		struct record *loser = &records[q.right];

		records[q.left].mixed = true;
		if (study->tally.outcomes.at[outcome].answer == PT_TIE ||
		    (loser->defeats > 0 && loser->winner != q.left))
			loser->mixed = true;
		loser->winner = q.left;
		loser->defeats++;
	}
}

int pt_outright_find(struct pt_outright *outright, struct pt_study *study)
{
	struct record *records;

	*outright = (struct pt_outright){ 0 };
	if (study->rulings.n > 0 || study->tally.outcomes.n == 0 || !study->evidence->transitive ||
	    pt_count_criteria(study->ledger, PT_ASKED) < study->criteria)
		return 0;
	outright->set = pt_alloc(study->diag, study->words, sizeof *outright->set);
	if (!outright->set || PT_RESERVE(study->diag, outright->keys, study->objects) < 0)
		return -1;
	records = pt_alloc(study->diag, study->objects, sizeof *records);
	if (!records)
		return -1;
	read_records(study, records);
	for (pt_id o = 0; o < study->objects; o++) {
		if (records[o].mixed || records[o].defeats < study->criteria)
			continue;
		pt_put(outright->set, o);
		outright->keys.at[outright->keys.n++] = (uint64_t)records[o].winner << HALF | o;
		for (size_t c = 0; c < study->criteria; c++)
			pt_order_sleep(&study->orders[c], o);
	}
	free(records);
	PT_SORT(outright->keys, pt_by_value);
	return 0;
}

int pt_outright_fall(struct pt_study *study, pt_id loser, pt_id winner)
{
	size_t w = 0;

	study->contenders[loser].dominator = winner;
	pt_decide(study, loser, PT_DOMINATED);
	/* Any other that dominates it must dominate the winner too. */
	if (pt_verdict(study, winner) != PT_DOMINATED)
		return 0;
	if (pt_study_wake(study, loser) < 0)
		return -1;
	while (!pt_dominance(study, loser, PT_ABOVE, w))
		w++;
	study->contenders[loser].dominator = pt_first(w, pt_dominance(study, loser, PT_ABOVE, w));
	pt_study_sleep(study, loser);
	return 0;
}

int pt_outright_enter(const struct pt_outright *outright, struct pt_study *study)
{
	const uint64_t *keys = outright->keys.at;
	struct pt_span *losers = &study->suspects;

	for (size_t i = 0; i < outright->keys.n;) {
		pt_id winner = (pt_id)(keys[i] >> HALF);

		memset(losers->set, 0, study->words * sizeof *losers->set);
		for (losers->n = 0; i < outright->keys.n && keys[i] >> HALF == winner; i++) {
			pt_id loser = (pt_id)keys[i];

			if (!losers->set[loser / PT_WORD_BITS])
				losers->used[losers->n++] = loser / PT_WORD_BITS;
			pt_put(losers->set, loser);
		}
		for (size_t c = 0; c < study->criteria; c++)
			if (pt_order_put_below(&study->orders[c], winner, losers) < 0)
				return -1;
	}
	return 0;
}

void pt_outright_free(struct pt_outright *outright)
{
	free(outright->set);
	free(outright->keys.at);
}
