#include "output/dot.h"

#include <inttypes.h>

#include "evidence/reduce.h"
#include "output/quote.h"

const char *const pt_picture_names[PT_PICTURES] = { "witness", "all", "reduced" };

/* Outlines tell the verdicts apart; colour only helps. */
static const char *const styles[PT_OUTSIDE] = {
	[PT_UNDECIDED] = "style=\"rounded,filled,dashed\", fillcolor=\"#e3eefa\"",
	[PT_OPTIMAL] =
	    "style=\"rounded,filled,bold\", peripheries=2, fillcolor=\"#ffe28a\", fontname=\"Helvetica-Bold\"",
	[PT_DOMINATED] = "style=\"rounded,filled\", fillcolor=white, color=gray45",
};

/* More childless nodes than this under one parent are spread over several ranks. */
#define FAN 8
#define FAN_RANKS 4

/* More nodes than this stand closer together. */
#define CROWD 40

struct degree {
	uint32_t in, out, leaves, placed;
};

static bool is_leaf(const struct degree *degree)
{
	return degree->in == 1 && degree->out == 0;
}

static void put_edges(FILE *out, const pt_graph *graph, struct degree *degrees)
{
	for (size_t e = 0; e < graph->n; e++) {
		degrees[graph->at[e].from].out++;
		degrees[graph->at[e].to].in++;
	}
	for (size_t e = 0; e < graph->n; e++)
		degrees[graph->at[e].from].leaves += is_leaf(&degrees[graph->at[e].to]);
	for (size_t e = 0; e < graph->n; e++) {
		const struct pt_edge *edge = &graph->at[e];
		struct degree *parent = &degrees[edge->from];

		fprintf(out, "\tn%" PRIu32 " -> n%" PRIu32, edge->from + 1, edge->to + 1);
		if (edge->on_cycle)
			fputs(" [color=\"#b3261e\", penwidth=2, arrowhead=empty]", out);
		else if (parent->leaves > FAN && is_leaf(&degrees[edge->to]))
			fprintf(out, " [minlen=%" PRIu32 "]", 1 + parent->placed++ % FAN_RANKS);
		fputs(";\n", out);
	}
}

static bool has_cycle(const pt_graph *graph)
{
	for (size_t e = 0; e < graph->n; e++)
		if (graph->at[e].on_cycle)
			return true;
	return false;
}

/* The caption is `title`, after the criterion's name if there is one. */
static int put_graph(FILE *out, const struct pt_study *study, pt_graph *graph, bool reduce,
                     const char *criterion, const char *title)
{
	struct degree *degrees = pt_alloc(study->diag, study->objects, sizeof *degrees);

	if (!degrees || pt_graph_analyse(study->diag, graph, study->objects, reduce) < 0) {
		free(degrees);
		return -1;
	}
	fprintf(out,
	        "digraph pareto {\n\tgraph [fontname=Helvetica, fontsize=11, labelloc=b, pad=0.2, "
	        "nodesep=%s, ranksep=0.55,\n\t\toutputorder=edgesfirst, label=\"\\n",
	        study->objects > CROWD ? "0.06" : "0.25");
	if (criterion) {
		pt_put_label(out, criterion);
		fputs(": ", out);
	}
	fprintf(out, "%s%s\\nDouble outline: optimal.  Dashed: undecided.  Plain: dominated.\"];\n",
	        title, has_cycle(graph) ? "\\nThick arrows with hollow heads run in a cycle." : "");
	fputs(
	    "\tnode [shape=box, fontname=Helvetica, fontsize=12, width=0.35, height=0.3, margin=\"0.08,0.04\"];\n"
	    "\tedge [color=gray55, arrowsize=0.7];\n",
	    out);
	for (pt_id o = 0; o < study->objects; o++)
		if (pt_verdict(study, o) != PT_OUTSIDE) {
			fprintf(out, "\tn%" PRIu32 " [label=\"", o + 1);
			pt_put_label(out, study->ledger->objects.at[o]);
			fprintf(out, "\", class=%s, %s];\n", pt_verdict_names[pt_verdict(study, o)],
			        styles[pt_verdict(study, o)]);
		}
	put_edges(out, graph, degrees);
	fputs("}\n", out);
	free(degrees);
	return 0;
}

int pt_put_dominance(FILE *out, struct pt_study *study, enum pt_picture picture)
{
	static const char *const titles[PT_PICTURES] = {
		"One arrow into each dominated object, from one that dominates it.\\n"
		"Each arrow stands alone: a path does not mean dominance, nor height merit.",
		"An arrow for every known dominance.\\nA path of arrows does not mean dominance.",
		"Known dominance, less each arrow that a path repeats.\\n"
		"A path of arrows may or may not mean dominance.",
	};
	pt_graph graph = { 0 };
	int status = pt_graph_of_dominance(study, picture != PT_WITNESSES, &graph);

	if (status == 0)
		status =
		    put_graph(out, study, &graph, picture == PT_REDUCED, NULL, titles[picture]);
	free(graph.at);
	return status;
}

int pt_put_hasse(FILE *out, const struct pt_study *study, pt_id criterion)
{
	const char *title =
	    !study->evidence->transitive
	        ? "each arrow is a direct outcome, from better to worse.\\n"
	          "Those that a path repeats are left out, but a path implies nothing."
	        : "arrows, and paths of them, run from better to worse.";
	pt_graph graph = { 0 };
	int status = pt_graph_of_criterion(study, criterion, &graph);

	if (status == 0)
		status = put_graph(out, study, &graph, true, study->ledger->criteria.at[criterion],
		                   title);
	free(graph.at);
	return status;
}
