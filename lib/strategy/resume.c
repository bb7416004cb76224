#include "strategy/resume.h"

#include "strategy/checks.h"
#include "strategy/open.h"
#include "study/aside.h"

static bool is_wanted(const struct pt_round *round, pt_id entry)
{
	const struct pt_study *study = round->study;
	struct pt_question q = study->ledger->entries.at[entry].question;

	if (!round->request.strategy->exhaustive)
		return study->evidence->needs(study, q);
	return pt_verdict(study, q.left) != PT_OUTSIDE && pt_verdict(study, q.right) != PT_OUTSIDE;
}

/* Nothing records which of the two a question was asked for, so both wait. */
static void hold(struct pt_round *round, pt_id entry)
{
	struct pt_question q = round->study->ledger->entries.at[entry].question;

	pt_put(round->busy, q.left);
	pt_put(round->busy, q.right);
}

/* Asks for what a question that was begun still lacks. */
static int resume(struct pt_round *round, pt_id entry, bool even_resting)
{
	struct pt_question q = round->study->ledger->entries.at[entry].question;

	if (round->room == 0 || !is_wanted(round, entry) ||
	    (!even_resting && pt_is_resting(round, entry)))
		return 0;
	if (pt_is_open(round, q, entry)) {
		hold(round, entry);
		return pt_round_ask(round, q);
	}
	/* One who waits for others' votes should not run ahead on guesses. */
	if (pt_has_answered(round, entry, false) && !pt_is_aside(round->study, entry))
		hold(round, entry);
	return 0;
}

/* A reservation that is not out never will be again, unless the clock is set back. */
static int list_out(struct pt_carried *carried, const struct pt_ledger *ledger, pt_time now)
{
	const struct pt_reservation *all = ledger->reservations.at;
	size_t kept = 0;

	if (now < carried->now)
		carried->out.n = carried->reservations = 0;
	carried->now = now;
	for (size_t i = 0; i < carried->out.n; i++)
		if (pt_is_out(&all[carried->out.at[i]], now))
			carried->out.at[kept++] = carried->out.at[i];
	carried->out.n = kept;
	for (; carried->reservations < ledger->reservations.n; carried->reservations++)
		if (pt_is_out(&all[carried->reservations], now) &&
		    PT_PUSH(ledger->diag, carried->out, (pt_id)carried->reservations) < 0)
			return -1;
	return 0;
}

int pt_note_reservations(struct pt_round *round)
{
	const struct pt_ledger *ledger = round->study->ledger;

	if (list_out(&round->carried, ledger, round->request.now) < 0)
		return -1;
	round->out = round->carried.out.n;
	round->expiry = PT_NEVER;
	for (size_t i = 0; i < round->out; i++) {
		const struct pt_reservation *r = &ledger->reservations.at[round->carried.out.at[i]];

		round->expiry = PT_MIN(round->expiry, r->until);
		if (!pt_is_aside(round->study, r->entry))
			hold(round, r->entry);
	}
	return 0;
}

int pt_resume_begun(struct pt_round *round)
{
	const struct pt_ledger *ledger = round->study->ledger;
	const pt_ids *started = &round->study->tally.started, *out = &round->carried.out;

	if (!round->study->evidence->by_outcomes)
		return 0;
	for (size_t i = 0; i < started->n; i++)
		if (resume(round, started->at[i], false) < 0)
			return -1;
	for (size_t i = 0; i < out->n; i++)
		if (resume(round, ledger->reservations.at[out->at[i]].entry, false) < 0)
			return -1;
	return 0;
}

int pt_complete_pairs(struct pt_round *round)
{
	const struct pt_study *study = round->study;

	for (size_t i = 0; i < study->tally.started.n; i++) {
		struct pt_question q =
		    study->ledger->entries.at[study->tally.started.at[i]].question;

		for (q.criterion = 0; q.criterion < study->criteria && round->room > 0;
		     q.criterion++)
			if (study->evidence->needs(study, q) && pt_round_may_ask(round, q) &&
			    pt_round_ask(round, q) < 0)
				return -1;
	}
	return 0;
}

int pt_resume_skipped(struct pt_round *round)
{
	const struct pt_ledger *ledger = round->study->ledger;

	for (pt_id id = 0; id < ledger->ballots.n; id++) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->answer == PT_SKIP &&
		    pt_count_of(&round->study->tally, b->entry)->last_skip == id &&
		    resume(round, b->entry, true) < 0)
			return -1;
	}
	return 0;
}
