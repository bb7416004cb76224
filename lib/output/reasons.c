#include "output/reasons.h"

#include <inttypes.h>

#include "evidence/graph.h"
#include "evidence/support.h"

#define RIVALS_SHOWN 3
#define NAMES_SHOWN 10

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

/* Rule 2: the tie, and the chains from one of its objects down to the winner and from the loser to
 * the other. */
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

/* All that is known of one question. */
static int put_reason(FILE *out, const struct pt_study *study, struct pt_question q,
                      const struct pt_reason *reason)
{
	switch (reason->basis) {
	case PT_BY_NOTHING:
		fputs("not known yet", out);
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

static int put_pair(FILE *out, struct pt_study *study, pt_id x, pt_id y)
{
	for (struct pt_question q = { 0, x, y }; q.criterion < study->criteria; q.criterion++) {
		struct pt_reason reason = { 0 };

		fprintf(out, "  %s: ", study->ledger->criteria.at[q.criterion]);
		if (study->evidence->reason(study, q, &reason) < 0 ||
		    put_reason(out, study, q, &reason) < 0)
			return -1;
		putc('\n', out);
	}
	return 0;
}

static int explain_dominated(FILE *out, struct pt_study *study, pt_id x, const pt_word *dominators)
{
	pt_id witness = pt_witness(study, x, dominators), y;
	size_t others = 0;

	fprintf(out, "%s is dominated by %s, which is better somewhere and worse nowhere:\n",
	        name(study, x), name(study, witness));
	if (put_pair(out, study, x, witness) < 0)
		return -1;
	for (size_t w = 0; w < study->words; w++)
		PT_EACH_BIT (y, w, dominators[w])
			if (y != witness && others++ < NAMES_SHOWN)
				fprintf(out, "%s  %s\n",
				        others == 1 ? "\nIt is also known to be dominated by:\n"
				                    : "",
				        name(study, y));
	if (others > NAMES_SHOWN)
		fprintf(out, "  and %zu more\n", others - NAMES_SHOWN);
	return 0;
}

static int put_rivals(FILE *out, struct pt_study *study, pt_id x, const pt_heap *rivals)
{
	bool optimal = pt_verdict(study, x) == PT_OPTIMAL;

	if (optimal)
		fprintf(
		    out,
		    "%s is optimal: each other object loses to it somewhere, or ties everywhere.\n",
		    name(study, x));
	else
		fprintf(out, "%s is undecided: %zu object%s might still dominate it.\n",
		        name(study, x), rivals->n, pt_plural(rivals->n));
	for (size_t i = 0;
	     i < rivals->n && i < (optimal ? RIVALS_SHOWN : RIVALS_SHOWN + NAMES_SHOWN); i++) {
		pt_id y = (pt_id)rivals->at[i];

		if (i >= RIVALS_SHOWN) {
			fprintf(out, "%s  %s\n", i == RIVALS_SHOWN ? "\nLess likely:\n" : "",
			        name(study, y));
			continue;
		}
		fprintf(out, "\n%s %s:\n", name(study, y),
		        optimal ? "comes close, but does not dominate it" : "might");
		if (put_pair(out, study, x, y) < 0)
			return -1;
	}
	if (!optimal && rivals->n > RIVALS_SHOWN + NAMES_SHOWN)
		fprintf(out, "  and %zu more\n", rivals->n - RIVALS_SHOWN - NAMES_SHOWN);
	return 0;
}

int pt_put_explanation(FILE *out, struct pt_study *study, pt_id x)
{
	pt_word *dominators = pt_alloc(study->diag, study->words, sizeof *dominators);
	pt_heap rivals = { 0 };
	int status = -1;

	if (pt_verdict(study, x) == PT_OUTSIDE) {
		fprintf(out,
		        "%s takes no part: it was withdrawn, or serves check questions only.\n",
		        name(study, x));
		status = 0;
	} else if (pt_verdict(study, x) == PT_DOMINATED) {
		if (dominators && study->evidence->dominators(study, x, dominators) == 0)
			status = explain_dominated(out, study, x, dominators);
	} else if (study->evidence->rivals(study, x, &rivals) == 0) {
		PT_SORT(rivals, pt_by_value);
		status = put_rivals(out, study, x, &rivals);
	}
	free(dominators);
	free(rivals.at);
	return status;
}
