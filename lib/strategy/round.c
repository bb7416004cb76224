#include "strategy/round.h"

#include "base/hash.h"
#include "strategy/checks.h"
#include "strategy/open.h"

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
	pt_id check = pt_check_due(round, fresh);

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
