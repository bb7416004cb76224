/* One object's verdict, in words. */
#include "report/prose.h"
#include "report/reasons.h"
#include "study/graph.h"

#define RIVALS_SHOWN 3

static const char *name(const struct pt_study *study, pt_id object)
{
	return study->ledger->objects.at[object];
}

static int explain_dominated(FILE *out, struct pt_study *study, pt_id x, const pt_word *dominators)
{
	pt_id witness = pt_witness(study, x, dominators), y;
	size_t others = 0;

	fprintf(out, "%s is dominated by %s, which %s:\n", name(study, x), name(study, witness),
	        study->evidence->wording->dominator);
	if (pt_put_pair(out, study, x, witness) < 0)
		return -1;
	for (size_t w = 0; w < study->words; w++)
		PT_EACH_BIT (y, w, dominators[w])
			if (y != witness && others++ < PT_SHOWN)
				fprintf(out, "%s  %s\n",
				        others == 1 ? "\nIt is also known to be dominated by:\n"
				                    : "",
				        name(study, y));
	if (others > PT_SHOWN)
		fprintf(out, "  and %zu more\n", others - PT_SHOWN);
	return 0;
}

static int put_rivals(FILE *out, struct pt_study *study, pt_id x, const pt_heap *rivals)
{
	const char *close = study->evidence->wording->close_rival;
	bool optimal = pt_verdict(study, x) == PT_OPTIMAL;

	if (optimal)
		fprintf(out, "%s is optimal: %s.\n", name(study, x),
		        study->evidence->wording->optimal);
	else
		fprintf(out, "%s is undecided: %zu object%s might still dominate it.\n",
		        name(study, x), rivals->n, pt_plural(rivals->n));
	for (size_t i = 0; i < rivals->n && i < (optimal ? RIVALS_SHOWN : RIVALS_SHOWN + PT_SHOWN);
	     i++) {
		pt_id y = (pt_id)rivals->at[i];

		if (i >= RIVALS_SHOWN) {
			fprintf(out, "%s  %s\n", i == RIVALS_SHOWN ? "\nLess likely:\n" : "",
			        name(study, y));
			continue;
		}
		fprintf(out, "\n%s %s:\n", name(study, y), optimal ? close : "might");
		if (pt_put_pair(out, study, x, y) < 0)
			return -1;
	}
	if (!optimal && rivals->n > RIVALS_SHOWN + PT_SHOWN)
		fprintf(out, "  and %zu more\n", rivals->n - RIVALS_SHOWN - PT_SHOWN);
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
	if (status == 0 && study->evidence->gives_chances && pt_verdict(study, x) != PT_OUTSIDE) {
		putc('\n', out);
		pt_paragraph(out, "Its chance of being optimal is %d%%. %s",
		             pt_chance_percent(study->contenders[x].chance),
		             study->evidence->wording->shares);
	}
	free(dominators);
	free(rivals.at);
	return status;
}
