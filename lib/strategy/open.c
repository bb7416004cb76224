#include "strategy/open.h"

#include "base/hash.h"
#include "study/aside.h"

/* A skipped question that has paid votes comes back after this many other answers. */
#define REST 10

bool pt_in_round(const struct pt_round *round, struct pt_question question)
{
	uint64_t key = pt_question_key(question);
	size_t step = 0;
	pt_id id;

	do
		id = pt_index_next(&round->asked, pt_mix(0, key), &step);
	while (id != PT_NONE && pt_question_key(round->asks.at[id].question) != key);
	return id != PT_NONE;
}

bool pt_has_answered(const struct pt_round *round, pt_id entry, bool skips)
{
	const struct pt_ledger *ledger = round->study->ledger;
	pt_id id;

	if (round->worker == PT_NONE)
		return false;
	PT_EACH_IN_CHAIN (id, ledger, entry, PT_OF_WORKER, round->worker) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->worker == round->worker && b->standing == PT_STANDS &&
		    !pt_is_failure(ledger, id) && (skips || b->answer != PT_SKIP))
			return true;
	}
	return false;
}

bool pt_worker_has_had(const struct pt_round *round, pt_id entry)
{
	const struct pt_ledger *ledger = round->study->ledger;
	const struct pt_reservation *all = ledger->reservations.at;

	if (entry == PT_NONE || round->worker == PT_NONE)
		return false;
	for (pt_id r = ledger->entries.at[entry].last_open; r != PT_NONE; r = all[r].previous_open)
		if (all[r].worker == round->worker && pt_is_out(&all[r], round->request.now))
			return true;
	return pt_has_answered(round, entry, !round->request.in_person);
}

uint32_t pt_votes_to_ask(const struct pt_round *round, pt_id entry)
{
	const struct pt_ledger *ledger = round->study->ledger;
	size_t wanted =
	    round->study->evidence->votes_wanted(round->study, entry, round->request.all_votes);
	size_t out = pt_ledger_out(ledger, entry, round->request.now);

	wanted -= PT_MIN(wanted, out);
	return (uint32_t)(round->request.worker ? PT_MIN(wanted, 1) : wanted);
}

bool pt_is_open(struct pt_round *round, struct pt_question question, pt_id entry)
{
	if (!pt_in_scope(round, question.criterion) || pt_in_round(round, question))
		return false;
	if (entry == PT_NONE)
		return true;
	if (pt_is_aside(round->study, entry))
		return false;
	if (round->study->evidence->by_outcomes && pt_votes_to_ask(round, entry) == 0)
		return false;
	if (!pt_worker_has_had(round, entry))
		return true;
	round->for_others = true;
	return false;
}

bool pt_is_resting(const struct pt_round *round, pt_id entry)
{
	const struct pt_count *count = pt_count_of(&round->study->tally, entry);

	return count->skips > 0 && (pt_votes_cast(count) == 0 ||
	                            round->study->ledger->ballots.n - count->last_skip <= REST);
}

bool pt_round_may_ask(struct pt_round *round, struct pt_question question)
{
	pt_id entry = pt_ledger_find(round->study->ledger, question);

	return pt_is_open(round, question, entry) && !pt_is_resting(round, entry);
}

uint32_t pt_round_candidates(struct pt_round *round, pt_id x, pt_id y)
{
	uint32_t criteria = pt_candidates(round->study, x, y);
	pt_id c;

	PT_EACH_BIT (c, 0, criteria)
		if (!pt_round_may_ask(round, (struct pt_question){ c, x, y }))
			criteria &= ~((uint32_t)1 << c);
	return criteria;
}
