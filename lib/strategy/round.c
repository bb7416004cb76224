#include "strategy/round.h"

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

static bool worker_has_had(const struct pt_round *round, pt_id entry)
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
	if (!worker_has_had(round, entry))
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

/* The least used check that this round may still show, or PT_NONE. */
static pt_id pick_check(const struct pt_round *round)
{
	const struct pt_ledger *ledger = round->study->ledger;
	size_t least = SIZE_MAX;
	pt_id best = PT_NONE;

	for (size_t i = 0; i < ledger->checks.n; i++) {
		pt_id entry = ledger->checks.at[i];
		size_t uses;

		if (ledger->entries.at[entry].check_from == PT_NONE ||
		    !pt_in_scope(round, ledger->entries.at[entry].question.criterion) ||
		    pt_in_round(round, ledger->entries.at[entry].question) ||
		    worker_has_had(round, entry))
			continue;
		uses = pt_ledger_ballots(ledger, entry) +
		       pt_ledger_out(ledger, entry, round->request.now);
		if (uses < least) {
			least = uses;
			best = entry;
		}
	}
	return best;
}

/*
 * The check to slip in now, or PT_NONE.  It asks for as many votes as a new
 * question does, and comes at no fixed beat, so that nothing marks it.
 */
static pt_id check_due(const struct pt_round *round, uint32_t votes)
{
	double rate = pt_share_value(round->study->ledger->settings.check_rate);
	struct pt_line_count shown = round->shown;
	double due = rate * (double)(shown.checks + shown.others + votes);
	double jitter = pt_unit(pt_mix(round->request.seed, shown.checks));

	if (shown.others == 0 || due <= (double)shown.checks + jitter * votes)
		return PT_NONE;
	return pick_check(round);
}

/* The seed picks the sides for a question's first vote; each later vote swaps them. */
static int add_ask(struct pt_round *round, struct pt_question question, uint32_t votes)
{
	const struct pt_ledger *ledger = round->study->ledger;
	uint64_t key = pt_question_key(question);
	pt_id entry = pt_ledger_find(ledger, question);
	uint64_t turns = pt_mix(round->request.seed, key) % 2 + pt_ledger_ballots(ledger, entry) +
	                 pt_ledger_out(ledger, entry, round->request.now);
	struct pt_ask ask = { pt_turn(pt_filed(question), turns % 2),
		              (uint32_t)PT_MIN(votes, round->room) };

	if (ask.votes == 0)
		return 0;
	round->room -= ask.votes;
	round->lines += ask.votes;
	if (PT_PUSH(ledger->diag, round->asks, ask) < 0)
		return -1;
	return pt_index_add(ledger->diag, &round->asked, pt_mix(0, key), (pt_id)round->asks.n - 1);
}

int pt_round_ask_for(struct pt_round *round, struct pt_question question, uint32_t votes)
{
	uint32_t fresh = pt_votes_to_ask(round, PT_NONE);
	pt_id check = check_due(round, fresh);

	if (check != PT_NONE) {
		round->shown.checks += fresh;
		if (add_ask(round, round->study->ledger->entries.at[check].question, fresh) < 0)
			return -1;
	}
	round->shown.others += votes;
	pt_put(round->busy, question.left);
	return add_ask(round, question, votes);
}

int pt_round_ask(struct pt_round *round, struct pt_question question)
{
	pt_id entry = pt_ledger_find(round->study->ledger, question);

	return pt_round_ask_for(round, question, pt_votes_to_ask(round, entry));
}
