#include "dot/legend.h"

#include "report/quote.h"

static void put_line(FILE *out, const char *line)
{
	fprintf(out, "\\n%s", line);
}

/* Whether one arrow starts where another ends. */
static bool has_path(const struct pt_diagram *diagram)
{
	for (size_t e = 0; e < diagram->graph.n; e++)
		if (pt_verdict(diagram->study, diagram->graph.at[e].from) == PT_DOMINATED)
			return true;
	return false;
}

static bool has_cycle(const pt_graph *graph)
{
	for (size_t e = 0; e < graph->n; e++)
		if (graph->at[e].on_cycle)
			return true;
	return false;
}

static bool is_rearranged(const struct pt_arrangement *layout)
{
	return layout->dense || layout->packed || layout->fan || layout->fold;
}

static void explain_dominance(FILE *out, const struct pt_diagram *diagram)
{
	static const char *const choices[PT_PICTURES] = {
		[PT_WITNESSES] = "Only one arrow into each object is drawn.",
		[PT_ALL_EDGES] = "Every such arrow that is known is drawn.",
		[PT_REDUCED] = "An arrow is left out if a path of others repeats it.",
	};

	if (diagram->graph.n == 0) {
		put_line(out, "No object is known to dominate another.");
		return;
	}
	if (diagram->study->evidence->by_outcomes) {
		put_line(out, "An arrow from X to Y means that X dominates Y:");
		put_line(out, "it is better on some criterion, and worse on none.");
	} else {
		put_line(out, "An arrow from X to Y means that X is kept in Y's place:");
		put_line(out, "it is not clearly worse on any criterion.");
	}
	put_line(out, choices[diagram->picture]);
	if (has_path(diagram))
		put_line(out, "Arrows from X to Y to Z do not prove the same of X and Z.");
	if (is_rearranged(&diagram->layout))
		put_line(out, "Boxes are placed to fit the page, and not by rank.");
}

static void explain_order(FILE *out, const struct pt_diagram *diagram)
{
	const struct pt_study *study = diagram->study;
	const struct pt_criterion *measure = &study->ledger->measures[diagram->criterion];
	bool known = measure->role == PT_KNOWN;

	fputs("\\n", out);
	pt_put_label(out, study->ledger->criteria.at[diagram->criterion]);
	if (diagram->graph.n == 0) {
		fputs(": no object is known to be better than another.", out);
	} else if (known) {
		fprintf(out, ": arrows run from better to worse, and %s is better.",
		        measure->low ? "less" : "more");
	} else if (!study->evidence->by_outcomes) {
		fputs(": an arrow from X to Y means that X is clearly better.", out);
		put_line(out, "An arrow is left out if a path of others repeats it.");
	} else if (study->evidence->transitive) {
		fputs(": arrows, and paths of them, run from better to worse.", out);
	} else {
		fputs(": an arrow from X to Y means that X won their vote.", out);
		put_line(out, "An arrow is left out if a path of others repeats it,");
		put_line(out, "but a path does not prove that its start beats its end.");
	}
	if (known && measure->margin > 0)
		fprintf(out, "\\nValues within %g of each other tie.", measure->margin);
	if (diagram->graph.n > 0 && is_rearranged(&diagram->layout))
		put_line(out, "It is arranged to fit the page, so go by the arrows alone.");
}

void pt_put_legend(FILE *out, const struct pt_diagram *diagram)
{
	static const enum pt_verdict order[] = { PT_OPTIMAL, PT_UNDECIDED, PT_DOMINATED };
	static const char *const outlines[] = { "Double", "Dashed", "Plain" };
	const struct pt_study *study = diagram->study;
	const char *gap = "\\n";
	bool chances = false;

	if (diagram->criterion == PT_NONE)
		explain_dominance(out, diagram);
	else
		explain_order(out, diagram);
	if (has_cycle(&diagram->graph))
		put_line(out, "Thick arrows with hollow heads run in a cycle.");
	for (size_t i = 0; i < PT_COUNT(order); i++)
		if (study->count[order[i]] > 0) {
			fprintf(out, "%s%s outline: %s.", gap, outlines[i],
			        pt_verdict_names[order[i]]);
			gap = "  ";
			chances |= pt_shows_chance(diagram, order[i]);
		}
	if (chances)
		put_line(out, "A chance is that of being truly optimal.");
}
