#include "strategy/plan.h"

#include "base/hash.h"
#include "strategy/checks.h"
#include "strategy/open.h"
#include "strategy/resume.h"

void pt_round_init(struct pt_round *round, struct pt_study *study)
{
	*round = (struct pt_round){ .study = study };
}

static void forget_memo(struct pt_round *round)
{
	if (round->carried.memo)
		round->request.strategy->forget(round->carried.memo);
	round->carried.memo = NULL;
}

static void drop_carried(struct pt_round *round)
{
	forget_memo(round);
	free(round->carried.out.at);
	round->carried = (struct pt_carried){ 0 };
}

void pt_round_free(struct pt_round *round)
{
	drop_carried(round);
	free(round->asks.at);
	free(round->asked.slots);
	free(round->busy);
}

static int begin(struct pt_round *round, const struct pt_request *request)
{
	struct pt_study *study = round->study;
	const struct pt_strategy *strategy;
	struct pt_round before;

	if (pt_study_update(study) < 0)
		return -1;
	strategy = study->evidence->strategy ? study->evidence->strategy : request->strategy;
	if (round->carried.edition != study->edition)
		drop_carried(round);
	if (round->request.strategy != strategy || round->request.seed != request->seed)
		forget_memo(round);
	round->carried.edition = study->edition;
	before = *round;
	*round = (struct pt_round){
		.study = study,
		.request = *request,
		.asks = round->asks,
		.random = pt_mix(pt_mix(request->seed, study->ledger->ballots.n), study->rulings.n),
		.worker = request->worker ? pt_names_find(&study->ledger->workers, request->worker)
		                          : PT_NONE,
		.carried = round->carried,
	};
	round->request.strategy = strategy;
	free(before.asked.slots);
	free(before.busy);
	round->asks.n = 0;
	round->busy = pt_alloc(study->diag, study->words, sizeof *round->busy);
	return round->busy ? 0 : -1;
}

static int fill(struct pt_round *round)
{
	pt_count_lines(round);
	if (pt_resume_begun(round) < 0)
		return -1;
	if (round->room > 0 && round->request.strategy->choose(round, &round->carried.memo) < 0)
		return -1;
	if (round->lines == 0 && round->request.in_person && pt_complete_pairs(round) < 0)
		return -1;
	return round->lines == 0 && !round->futile ? pt_resume_skipped(round) : 0;
}

static enum pt_idle why_idle(const struct pt_round *round, bool discarded, size_t spent)
{
	if (round->lines > 0)
		return PT_NOT_IDLE;
	if (pt_finished(round->study))
		return PT_IDLE_FINISHED;
	if (discarded)
		return PT_IDLE_DISCARDED;
	if (spent >= round->request.budget)
		return PT_IDLE_BUDGET;
	if (round->futile)
		return PT_IDLE_FUTILE;
	if (round->out > 0)
		return PT_IDLE_OUT;
	if (round->for_others)
		return PT_IDLE_OTHERS;
	return round->request.criterion == PT_NONE ? PT_IDLE_ASIDE : PT_IDLE_CRITERION;
}

int pt_round_plan(struct pt_round *round, const struct pt_request *request)
{
	size_t spent, lines_each;
	bool discarded;

	if (begin(round, request) < 0 || pt_note_reservations(round) < 0)
		return -1;
	spent = round->study->ledger->votes + round->out;
	lines_each = pt_votes_to_ask(round, PT_NONE);
	round->breadth = request->lines / PT_MAX(lines_each, 1);
	round->room = PT_MIN(request->lines - request->waiting,
	                     request->budget - PT_MIN(spent, request->budget));
	discarded =
	    round->worker != PT_NONE && round->study->tally.workers.at[round->worker].discarded;
	round->over = pt_finished(round->study);
	if (round->request.strategy->is_over)
		round->over = round->request.strategy->is_over(round->study);
	if (round->room > 0 && !discarded && !round->over && fill(round) < 0)
		return -1;
	round->idle = why_idle(round, discarded, spent);
	return 0;
}
