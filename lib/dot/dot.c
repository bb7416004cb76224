#include "dot/dot.h"

#include <inttypes.h>
#include <math.h>

#include "base/utf8.h"
#include "dot/legend.h"
#include "dot/reduce.h"
#include "report/prose.h"
#include "report/quote.h"
#include "study/standings.h"

const char *const pt_picture_names[PT_PICTURES] = { "witness", "all", "reduced" };

/* Outlines tell the verdicts apart; colour only helps. */
static const char *const styles[PT_OUTSIDE] = {
	[PT_UNDECIDED] = "style=\"rounded,filled,dashed\", fillcolor=\"#e3eefa\"",
	[PT_OPTIMAL] =
	    "style=\"rounded,filled,bold\", peripheries=2, fillcolor=\"#ffe28a\", fontname=\"Helvetica-Bold\"",
	[PT_DOMINATED] = "style=\"rounded,filled\", fillcolor=white, color=gray45",
};

#define POINTS_PER_INCH 72.0

/* The points that a label takes in 12-point Helvetica, with its margins and outlines. */
#define COLUMN_WIDTH 7.5
#define LINE_HEIGHT 14.0
#define MARGIN_WIDTH 12.0
#define MARGIN_HEIGHT 6.0
#define SECOND_OUTLINE 8.0

/* The points between nodes where there is room. */
#define WIDE_GAP 18.0

/* A label is a name and then notes: one for each criterion, and one for the chance. */
#define NOTE_MAX ((size_t)2 * PT_NAME_MAX)

/* False if the object's label does not have this note. */
static bool get_note(const struct pt_diagram *diagram, pt_id object, pt_id which,
                     char note[NOTE_MAX])
{
	const struct pt_study *study = diagram->study;
	const char *value;

	if (which == study->criteria) {
		if (!pt_shows_chance(diagram, pt_verdict(study, object)))
			return false;
		snprintf(note, NOTE_MAX, "chance %d%%",
		         pt_chance_percent(study->contenders[object].chance));
		return true;
	}
	value = pt_value_of(study->ledger, object, which);
	if (!value || (diagram->criterion != PT_NONE && diagram->criterion != which))
		return false;
	snprintf(note, NOTE_MAX, "%s: %s", study->ledger->criteria.at[which], value);
	return true;
}

static void grow_box(struct pt_box *box, const char *text)
{
	double width = (double)pt_width(text), columns = (double)pt_label_columns(text);

	box->width = fmax(box->width, MARGIN_WIDTH + COLUMN_WIDTH * fmin(width, columns));
	box->height += LINE_HEIGHT * ceil(width / columns);
}

static struct pt_box box_of(const struct pt_diagram *diagram, pt_id object)
{
	struct pt_box box = { 0, MARGIN_HEIGHT };
	char note[NOTE_MAX];

	grow_box(&box, diagram->study->ledger->objects.at[object]);
	for (pt_id which = 0; which <= diagram->study->criteria; which++)
		if (get_note(diagram, object, which, note))
			grow_box(&box, note);
	if (pt_verdict(diagram->study, object) == PT_OPTIMAL) {
		box.width += SECOND_OUTLINE;
		box.height += SECOND_OUTLINE;
	}
	return box;
}

static int lay_out(struct pt_diagram *diagram)
{
	const struct pt_study *study = diagram->study;
	struct pt_box *boxes = pt_alloc(study->diag, study->objects, sizeof *boxes);
	int status;

	if (!boxes)
		return -1;
	for (pt_id o = 0; o < study->objects; o++)
		if (pt_verdict(study, o) != PT_OUTSIDE)
			boxes[o] = box_of(diagram, o);
	status = pt_arrange(study->diag, &diagram->graph, boxes, study->objects,
	                    diagram->criterion != PT_NONE, &diagram->layout);
	free(boxes);
	return status;
}

static void put_layout(FILE *out, const struct pt_arrangement *layout)
{
	if (layout->dense) {
		fputs("layout=neato, overlap=false, sep=\"+10\", ", out);
		return;
	}
	fprintf(out, "nodesep=%.2f, ranksep=%.2f, ",
	        (layout->tight ? PT_NODE_GAP : WIDE_GAP) / POINTS_PER_INCH,
	        layout->rank_gap / POINTS_PER_INCH);
	if (layout->sideways)
		fputs("rankdir=LR, ", out);
	if (layout->packed)
		fputs("pack=4, packmode=\"graph\", ", out);
}

static void put_attributes(FILE *out, const struct pt_diagram *diagram)
{
	fputs("\tgraph [fontname=Helvetica, fontsize=11, labelloc=b, pad=0.2,\n\t\t", out);
	put_layout(out, &diagram->layout);
	fputs("outputorder=edgesfirst,\n\t\tlabel=\"", out);
	pt_put_legend(out, diagram);
	fputs("\"];\n"
	      "\tnode [shape=box, fontname=Helvetica, fontsize=12, width=0.35, height=0.25, "
	      "margin=\"0.08,0.04\"];\n"
	      "\tedge [color=gray55, arrowsize=0.7",
	      out);
	/* A steep arrow would otherwise end behind the boxes above or below its own. */
	if (diagram->layout.sideways && !diagram->layout.fold)
		fputs(", headport=w", out);
	fputs("];\n", out);
}

static void put_node(FILE *out, const struct pt_diagram *diagram, pt_id object)
{
	enum pt_verdict verdict = pt_verdict(diagram->study, object);
	char note[NOTE_MAX];

	fprintf(out, "\tn%" PRIu32 " [label=\"", object + 1);
	pt_put_label(out, diagram->study->ledger->objects.at[object]);
	for (pt_id which = 0; which <= diagram->study->criteria; which++)
		if (get_note(diagram, object, which, note)) {
			fputs("\\n", out);
			pt_put_label(out, note);
		}
	fprintf(out, "\", class=%s, %s];\n", pt_verdict_names[verdict], styles[verdict]);
}

static void put_edge(FILE *out, const struct pt_edge *edge, uint32_t span)
{
	fprintf(out, "\tn%" PRIu32 " -> n%" PRIu32, edge->from + 1, edge->to + 1);
	if (edge->on_cycle)
		fputs(" [color=\"#b3261e\", penwidth=2, arrowhead=empty]", out);
	else if (span == 0)
		fputs(" [constraint=false]", out);
	else if (span > 1)
		fprintf(out, " [minlen=%" PRIu32 "]", span);
	fputs(";\n", out);
}

static int put_diagram(FILE *out, struct pt_diagram *diagram, bool reduce)
{
	const struct pt_study *study = diagram->study;

	if (pt_graph_analyse(study->diag, &diagram->graph, study->objects, reduce) < 0 ||
	    lay_out(diagram) < 0)
		return -1;
	fputs("digraph pareto {\n", out);
	put_attributes(out, diagram);
	for (size_t i = 0; i < diagram->layout.order.n; i++)
		put_node(out, diagram, diagram->layout.order.at[i]);
	for (size_t e = 0; e < diagram->graph.n; e++)
		put_edge(out, &diagram->graph.at[e], diagram->layout.spans[e]);
	fputs("}\n", out);
	return 0;
}

int pt_put_dominance(FILE *out, struct pt_study *study, enum pt_picture picture)
{
	struct pt_diagram diagram = { .study = study, .criterion = PT_NONE, .picture = picture };
	int status = pt_graph_of_dominance(study, picture != PT_WITNESSES, &diagram.graph);

	if (status == 0)
		status = put_diagram(out, &diagram, picture == PT_REDUCED);
	free(diagram.graph.at);
	pt_arrangement_free(&diagram.layout);
	return status;
}

int pt_put_hasse(FILE *out, const struct pt_study *study, pt_id criterion)
{
	struct pt_diagram diagram = { .study = study, .criterion = criterion };
	int status;

	if (study->ledger->measures[criterion].role == PT_RETIRED)
		return PT_FAIL(study->diag, "the criterion '%.200s' was withdrawn",
		               study->ledger->criteria.at[criterion]);
	status = pt_graph_of_criterion(study, criterion, &diagram.graph);
	if (status == 0)
		status = put_diagram(out, &diagram, true);
	free(diagram.graph.at);
	pt_arrangement_free(&diagram.layout);
	return status;
}
