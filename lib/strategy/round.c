#include "strategy/round.h"

#include "base/hash.h"
#include "study/aside.h"

/* A skipped question that has paid votes comes back after this many other answers. */
#define REST 10

void pt_round_init(struct pt_round *round, struct pt_study *study)
{
	*round = (struct pt_round){ .study = study };
}

static void forget_memo(struct pt_round *round)
{
	if (round->memo)
		round->request.strategy->forget(round->memo);
	round->memo = NULL;
}

void pt_round_free(struct pt_round *round)
{
	forget_memo(round);
	free(round->asks.at);
	free(round->asked.slots);
	free(round->busy);
}

static bool in_round(const struct pt_round *round, struct pt_question question)
{
	uint64_t key = pt_question_key(question);
	size_t step = 0;
	pt_id id;

	do
		id = pt_index_next(&round->asked, pt_mix(0, key), &step);
	while (id != PT_NONE && pt_question_key(round->asks.at[id].question) != key);
	return id != PT_NONE;
}

/* Whether the worker who is asking has voted on an entry or, with `skips`, skipped it. */
static bool has_answered(const struct pt_round *round, pt_id entry, bool skips)
{
	const struct pt_ledger *ledger = round->study->ledger;
	pt_id id;

	if (round->worker == PT_NONE)
		return false;
	PT_EACH_BALLOT (id, ledger, entry) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->worker == round->worker && b->standing == PT_STANDS &&
		    (skips || b->answer != PT_SKIP))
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
	for (pt_id r = ledger->entries.at[entry].last_reservation; r != PT_NONE;
	     r = all[r].previous)
		if (all[r].worker == round->worker && pt_is_out(&all[r], round->request.now))
			return true;
	return has_answered(round, entry, !round->request.in_person);
}

/* How many votes on an entry to ask for, beyond those that are out. */
static uint32_t votes_wanted(const struct pt_round *round, pt_id entry)
{
	const struct pt_ledger *ledger = round->study->ledger;
	const struct pt_count *count = pt_count_of(&round->study->tally, entry);
	size_t wanted = pt_votes_needed(count, &ledger->settings);
	size_t out = pt_ledger_out(ledger, entry, round->request.now);

	if (wanted > 0 && round->request.all_votes)
		wanted = ledger->settings.votes - pt_votes_cast(count);
	wanted -= PT_MIN(wanted, out);
	return (uint32_t)(round->request.worker ? PT_MIN(wanted, 1) : wanted);
}

static bool is_open(struct pt_round *round, struct pt_question question, pt_id entry)
{
	if (in_round(round, question))
		return false;
	if (entry == PT_NONE)
		return true;
	if (pt_is_aside(round->study, entry) || votes_wanted(round, entry) == 0)
		return false;
	if (!worker_has_had(round, entry))
		return true;
	round->for_others = true;
	return false;
}

static bool is_resting(const struct pt_round *round, pt_id entry)
{
	const struct pt_count *count = pt_count_of(&round->study->tally, entry);

	return count->skips > 0 && (pt_votes_cast(count) == 0 ||
	                            round->study->ledger->ballots.n - count->last_skip <= REST);
}

bool pt_round_may_ask(struct pt_round *round, struct pt_question question)
{
	pt_id entry = pt_ledger_find(round->study->ledger, question);

	return is_open(round, question, entry) && !is_resting(round, entry);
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
		    in_round(round, ledger->entries.at[entry].question) ||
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
 * Slips in a check when checks have fallen behind their rate.  It asks for as
 * many votes as a new question does, and comes at no fixed beat, so that
 * nothing marks it.
 */
static int mix_in_check(struct pt_round *round)
{
	const struct pt_ledger *ledger = round->study->ledger;
	uint32_t votes = votes_wanted(round, PT_NONE);
	double rate = pt_share_value(ledger->settings.check_rate);
	double due = rate * (double)(round->check_lines + round->other_lines + votes);
	double jitter = pt_unit(pt_mix(round->request.seed, round->check_lines));
	pt_id check;

	if (round->other_lines == 0 || due <= (double)round->check_lines + jitter * votes)
		return 0;
	check = pick_check(round);
	if (check == PT_NONE)
		return 0;
	round->check_lines += votes;
	return add_ask(round, ledger->entries.at[check].question, votes);
}

int pt_round_ask(struct pt_round *round, struct pt_question question)
{
	uint32_t votes = votes_wanted(round, pt_ledger_find(round->study->ledger, question));

	if (mix_in_check(round) < 0)
		return -1;
	round->other_lines += votes;
	pt_put(round->busy, question.left);
	return add_ask(round, question, votes);
}

static void count_line(struct pt_round *round, pt_id entry, pt_id worker)
{
	if (round->request.worker && worker != round->worker)
		return;
	if (round->study->ledger->entries.at[entry].check_from != PT_NONE)
		round->check_lines++;
	else
		round->other_lines++;
}

/* The rate holds from the first check's registration, and for a named worker's own lines. */
static void count_answered_lines(struct pt_round *round)
{
	const struct pt_ledger *ledger = round->study->ledger;
	pt_id from = PT_NONE;

	for (size_t i = 0; i < ledger->checks.n; i++)
		from = PT_MIN(from, ledger->entries.at[ledger->checks.at[i]].check_from);
	for (size_t id = from; id < ledger->ballots.n; id++)
		count_line(round, ledger->ballots.at[id].entry, ledger->ballots.at[id].worker);
}

static bool is_wanted(const struct pt_round *round, pt_id entry)
{
	const struct pt_study *study = round->study;
	struct pt_question q = study->ledger->entries.at[entry].question;

	if (!round->request.strategy->exhaustive)
		return pt_is_needed(study, q);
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
	    (!even_resting && is_resting(round, entry)))
		return 0;
	if (is_open(round, q, entry)) {
		hold(round, entry);
		return pt_round_ask(round, q);
	}
	/* One who waits for others' votes should not run ahead on guesses. */
	if (has_answered(round, entry, false) && !pt_is_aside(round->study, entry))
		hold(round, entry);
	return 0;
}

static void note_reservations(struct pt_round *round)
{
	const struct pt_ledger *ledger = round->study->ledger;

	for (size_t i = ledger->oldest_reservation; i < ledger->reservations.n; i++) {
		const struct pt_reservation *r = &ledger->reservations.at[i];

		if (!pt_is_out(r, round->request.now))
			continue;
		round->out++;
		count_line(round, r->entry, r->worker);
		if (!pt_is_aside(round->study, r->entry))
			hold(round, r->entry);
	}
}

static int resume_begun(struct pt_round *round)
{
	const struct pt_ledger *ledger = round->study->ledger;
	const pt_ids *started = &round->study->tally.started;

	for (size_t i = 0; i < started->n; i++)
		if (resume(round, started->at[i], false) < 0)
			return -1;
	for (size_t i = ledger->oldest_reservation; i < ledger->reservations.n; i++)
		if (pt_is_out(&ledger->reservations.at[i], round->request.now) &&
		    resume(round, ledger->reservations.at[i].entry, false) < 0)
			return -1;
	return 0;
}

/* The other criteria of pairs on which the worker waits for others' votes. */
static int complete_pairs(struct pt_round *round)
{
	const struct pt_study *study = round->study;

	for (size_t i = 0; i < study->tally.started.n; i++) {
		struct pt_question q =
		    study->ledger->entries.at[study->tally.started.at[i]].question;

		for (q.criterion = 0; q.criterion < study->criteria && round->room > 0;
		     q.criterion++)
			if (pt_is_needed(study, q) && pt_round_may_ask(round, q) &&
			    pt_round_ask(round, q) < 0)
				return -1;
	}
	return 0;
}

/* The last resort: skipped questions, the one that has rested longest first. */
static int resume_skipped(struct pt_round *round)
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

static int begin(struct pt_round *round, const struct pt_request *request)
{
	struct pt_study *study = round->study;
	struct pt_round before;

	if (pt_study_update(study) < 0)
		return -1;
	if (round->memo_edition != study->edition || round->request.strategy != request->strategy ||
	    round->request.seed != request->seed)
		forget_memo(round);
	before = *round;
	*round = (struct pt_round){
		.study = study,
		.request = *request,
		.asks = round->asks,
		.random = pt_mix(pt_mix(request->seed, study->ledger->ballots.n), study->rulings.n),
		.worker = request->worker ? pt_names_find(&study->ledger->workers, request->worker)
		                          : PT_NONE,
		.memo = round->memo,
		.memo_edition = study->edition,
	};
	free(before.asked.slots);
	free(before.busy);
	round->asks.n = 0;
	round->busy = pt_alloc(study->diag, study->words, sizeof *round->busy);
	return round->busy ? 0 : -1;
}

static bool is_over(const struct pt_round *round)
{
	if (round->request.strategy == &pt_brute)
		return round->study->rulings.n == pt_brute_force(round->study);
	return pt_finished(round->study);
}

static int fill(struct pt_round *round)
{
	count_answered_lines(round);
	if (resume_begun(round) < 0)
		return -1;
	if (round->room > 0 && round->request.strategy->choose(round, &round->memo) < 0)
		return -1;
	if (round->lines == 0 && round->request.in_person && complete_pairs(round) < 0)
		return -1;
	return round->lines == 0 ? resume_skipped(round) : 0;
}

int pt_round_plan(struct pt_round *round, const struct pt_request *request)
{
	size_t spent, lines_each;
	bool discarded;

	if (begin(round, request) < 0)
		return -1;
	note_reservations(round);
	spent = round->study->ledger->votes + round->out;
	lines_each = votes_wanted(round, PT_NONE);
	round->breadth = request->lines / PT_MAX(lines_each, 1);
	round->room = PT_MIN(request->lines - request->waiting,
	                     request->budget - PT_MIN(spent, request->budget));
	discarded =
	    round->worker != PT_NONE && round->study->tally.workers.at[round->worker].discarded;
	if (round->room > 0 && !discarded && !is_over(round) && fill(round) < 0)
		return -1;
	if (round->lines > 0)
		round->lull = PT_NO_LULL;
	else if (pt_finished(round->study))
		round->lull = PT_LULL_FINISHED;
	else if (discarded)
		round->lull = PT_LULL_DISCARDED;
	else if (spent >= request->budget)
		round->lull = PT_LULL_BUDGET;
	else if (round->out > 0)
		round->lull = PT_LULL_OUT;
	else
		round->lull = round->for_others ? PT_LULL_OTHERS : PT_LULL_ASIDE;
	return 0;
}
