/* What a picture says about itself.  It explains only what the picture has. */
#ifndef PT_LEGEND_H
#define PT_LEGEND_H

#include "dot/arrangement.h"
#include "dot/dot.h"

struct pt_diagram {
	const struct pt_study *study;
	pt_id criterion;         /* of a Hasse diagram; PT_NONE for dominance */
	enum pt_picture picture; /* of dominance */
	pt_graph graph;
	struct pt_arrangement layout;
};

/* The inside of a quoted Graphviz label. */
void pt_put_legend(FILE *out, const struct pt_diagram *diagram);

static inline bool pt_shows_chance(const struct pt_diagram *diagram, enum pt_verdict verdict)
{
	return !diagram->study->evidence->by_outcomes && diagram->criterion == PT_NONE &&
	       verdict != PT_DOMINATED;
}

#endif
