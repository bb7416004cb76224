#include "report/reasons.h"

#include <inttypes.h>

#include "outcomes/support.h"
#include "study/standings.h"

/* A share whose range is wider than this is in the middle only for want of votes. */
#define WIDE_RANGE 0.4

static const char *name(const struct pt_study *study, pt_id object)
{
	return study->ledger->objects.at[object];
}

/* The votes on a question, those for its left object first. */
static void put_tally(FILE *out, const struct pt_study *study, struct pt_question q)
{
	const uint32_t *votes = pt_count_of(&study->tally, pt_ledger_find(study->ledger, q))->votes;
	uint32_t ahead = votes[pt_turn_answer(PT_LEFT, pt_is_turned(q))];

	fprintf(out, "(%" PRIu32 " vote%s to %" PRIu32, ahead, pt_plural(ahead),
	        votes[pt_turn_answer(PT_RIGHT, pt_is_turned(q))]);
	if (votes[PT_TIE])
		fprintf(out, ", %" PRIu32 " for a tie", votes[PT_TIE]);
	putc(')', out);
}

/* An outcome as the votes gave it. */
static void put_outcome(FILE *out, const struct pt_study *study, pt_id outcome)
{
	struct pt_question q = pt_winner_first(study, outcome);

	fprintf(out, "%s %s %s ", name(study, q.left),
	        study->tally.outcomes.at[outcome].answer == PT_TIE ? "ties with" : "beats",
	        name(study, q.right));
	put_tally(out, study, q);
}

static int put_chain(FILE *out, const struct pt_study *study, struct pt_question q, pt_id before,
                     const char *first, const char *between)
{
	pt_ids chain = { 0 };
	int status = pt_chain(study, q, before, &chain);

	for (size_t i = 0; i < chain.n && status == 0; i++) {
		fputs(i ? between : first, out);
		put_outcome(out, study, chain.at[i]);
	}
	free(chain.at);
	return status;
}

/* 1 if one object was known to be the other, or better, before an outcome. */
static int reaches(const struct pt_study *study, struct pt_question q, pt_id before)
{
	pt_ids chain = { 0 };
	int status = pt_chain(study, q, before, &chain);

	free(chain.at);
	return status < 0 ? -1 : q.left == q.right || chain.n > 0;
}

/*
 * Rule 2: the tie, and the chains from one of its objects down to
 * the winner and from the loser to the other.
 */
static int put_blocking_tie(FILE *out, const struct pt_study *study, pt_id outcome)
{
	pt_id tie = study->rulings.at[outcome].tie;
	struct pt_question q = pt_winner_first(study, outcome), tied = pt_winner_first(study, tie);
	int upright =
	    reaches(study, (struct pt_question){ q.criterion, tied.left, q.left }, outcome);

	if (upright > 0)
		upright = reaches(study, (struct pt_question){ q.criterion, q.right, tied.right },
		                  outcome);
	if (upright < 0)
		return -1;
	tied = pt_turn(tied, !upright);
	fprintf(out, "%s ties with %s ", name(study, tied.left), name(study, tied.right));
	if (study->rulings.at[tie].fate == PT_MADE_TIE)
		fputs("(by an earlier contradiction)", out);
	else
		put_tally(out, study, tied);
	if (put_chain(out, study, (struct pt_question){ q.criterion, tied.left, q.left }, outcome,
	              "; ", "; ") < 0)
		return -1;
	return put_chain(out, study, (struct pt_question){ q.criterion, q.right, tied.right },
	                 outcome, "; ", "; ");
}

int pt_put_overruling(FILE *out, const struct pt_study *study, pt_id outcome)
{
	struct pt_question q = pt_winner_first(study, outcome);

	if (study->rulings.at[outcome].fate == PT_MADE_TIE)
		return put_blocking_tie(out, study, outcome);
	/* The order has no cycles, so just one of the two has a chain. */
	if (put_chain(out, study, q, outcome, "", "; ") < 0)
		return -1;
	return put_chain(out, study, pt_turn(q, true), outcome, "", "; ");
}

static void put_share(FILE *out, const struct pt_study *study, struct pt_question q,
                      const struct pt_reason *reason)
{
	bool turn = reason->share < 0.5;
	double low = turn ? 1 - reason->high : reason->low,
	       high = turn ? 1 - reason->low : reason->high;
	const char *call = reason->close ? "too close to call" : "may be a clear win";

	if (reason->side == PT_ABOVE || reason->side == PT_BELOW)
		call = "a clear win";
	else if (reason->close && high - low > WIDE_RANGE)
		call = "hardly known";
	q = pt_turn(q, turn);
	fprintf(out, "%s would get %.0f%% (%.0f to %.0f%%), %s ", name(study, q.left),
	        100 * fmax(reason->share, 1 - reason->share), 100 * low, 100 * high, call);
	if (pt_votes_cast(pt_count_of(&study->tally, pt_ledger_find(study->ledger, q))) > 0)
		put_tally(out, study, q);
	else
		fputs("(by other votes)", out);
}

static void put_values(FILE *out, const struct pt_study *study, struct pt_question q)
{
	const struct pt_criterion *measure = &study->ledger->measures[q.criterion];
	bool differ = measure->values.at[q.left].number != measure->values.at[q.right].number;
	int order = pt_compare_values(measure, q.left, q.right);

	q = pt_turn(q, order < 0);
	fprintf(out, "%s %s %s (%s against %s%s)", name(study, q.left),
	        order == 0 ? "ties with" : "beats", name(study, q.right),
	        pt_value_of(study->ledger, q.left, q.criterion),
	        pt_value_of(study->ledger, q.right, q.criterion),
	        order == 0 && differ ? ", within the margin" : "");
}

/* All that is known of one question. */
static int put_reason(FILE *out, const struct pt_study *study, struct pt_question q,
                      const struct pt_reason *reason)
{
	switch (reason->basis) {
	case PT_BY_NOTHING:
		fputs(pt_finished(study) ? "not asked" : "not known yet", out);
		break;
	case PT_BY_VOTES:
		put_outcome(out, study, reason->outcome);
		break;
	case PT_BY_CONTRADICTION:
		fputs("a tie, by contradiction: the votes said that ", out);
		put_outcome(out, study, reason->outcome);
		fputs("\n      but ", out);
		return pt_put_overruling(out, study, reason->outcome);
	case PT_BY_SHARE:
		put_share(out, study, q, reason);
		break;
	case PT_BY_CHAIN:
		q = pt_turn(q, reason->side == PT_ABOVE);
		fprintf(out, "%s is better, by inference:", name(study, q.left));
		if (put_chain(out, study, q, reason->outcome, "\n      ", "\n      ") < 0)
			return -1;
		if (reason->outcome != PT_NONE) {
			fputs("\n      which overrules that ", out);
			put_outcome(out, study, reason->outcome);
		}
	}
	return 0;
}

int pt_put_pair(FILE *out, struct pt_study *study, pt_id x, pt_id y)
{
	for (struct pt_question q = { 0, x, y }; q.criterion < study->criteria; q.criterion++) {
		enum pt_role role = study->ledger->measures[q.criterion].role;
		struct pt_reason reason = { 0 };

		if (role == PT_RETIRED)
			continue;
		fprintf(out, "  %s: ", study->ledger->criteria.at[q.criterion]);
		if (role == PT_KNOWN)
			put_values(out, study, q);
		else if (study->evidence->reason(study, q, &reason) < 0 ||
		         put_reason(out, study, q, &reason) < 0)
			return -1;
		putc('\n', out);
	}
	return 0;
}
