/* What a panel says of itself. */
#include "panel/panel.h"

const struct pt_wording pt_panel_wording = {
	PT_PROMISE_WORDING,
	.shares = "The leads are in points of win rate, each with its 90% range.",
	.lean = "the judges favour that side, which is allowed for",
	.needs_others =
	    "that is enough from this judge for now, and the study waits for the others; "
	    "pareto-status says for whom, and how to go on without them",
};

static int describe_seats(const struct pt_study *study, pt_notes *notes)
{
	const struct pt_panel *panel = study->state;
	size_t come = panel->given.n, seats = panel->seats;

	if (pt_finished(study) || come == 0 || come >= seats)
		return 0;
	if (pt_note(study->diag, notes, PT_NOTE_ADVICE,
	            "Waiting: only %zu of the %zu judges %s come. Each needs a name of their own. "
	            "To go on without the others:",
	            come, seats, come == 1 ? "has" : "have") < 0)
		return -1;
	pt_append(notes->at[notes->n - 1].command, PT_COMMAND_SIZE, "pareto-init -u -k %zu STATE",
	          come);
	return 0;
}

static int describe_laggards(const struct pt_study *study, pt_notes *notes)
{
	const struct pt_panel *panel = study->state;
	size_t awaited = 0;

	for (size_t judge = 0; judge < panel->given.n; judge++) {
		struct pt_part part;

		pt_panel_part(study, (pt_id)panel->judges.all.at[judge], SIZE_MAX, &part);
		awaited += part.awaited;
	}
	if (awaited == 0 || panel->given.n < panel->seats)
		return 0;
	return pt_note(study->diag, notes, PT_NOTE_ADVICE,
	               "Waiting: %zu judge%s far behind, and marked as awaited. To go on with the "
	               "votes that they have given: pareto-init -u -k %zu STATE.",
	               awaited, awaited == 1 ? " is" : "s are",
	               PT_MAX(study->ledger->settings.votes, awaited + 1) - awaited);
}

static int describe_unjudged(const struct pt_study *study, pt_notes *notes)
{
	size_t objects = 0;

	for (pt_id o = 0; o < study->objects; o++) {
		bool unjudged = false;

		for (pt_id c = 0; c < study->criteria; c++)
			unjudged |=
			    pt_is_asked(study->ledger, c) && pt_is_unjudged(study->state, o, c);
		objects += unjudged && pt_verdict(study, o) != PT_OUTSIDE;
	}
	if (objects == 0 || pt_taking_part(study) < 2)
		return 0;
	return pt_note(study->diag, notes, PT_NOTE_WARNING,
	               "for %zu object%s, every question on some criterion was skipped, so the "
	               "verdict is a guess; the rank is ? in pareto-status -l standings. To go on, "
	               "withdraw such objects with pareto-init -u -d, or record votes on them.",
	               objects, pt_plural(objects));
}

int pt_panel_describe(const struct pt_study *study, pt_notes *notes)
{
	size_t seats = ((const struct pt_panel *)study->state)->seats,
	       samples = pt_count_samples(study->ledger);
	char evidence[PT_NOTE_SIZE] = "";

	pt_append(evidence, sizeof evidence, "a panel of %zu judge%s", seats, pt_plural(seats));
	if (samples > 0)
		pt_append(evidence, sizeof evidence, ", on %zu sample%s", samples,
		          pt_plural(samples));
	pt_append(
	    evidence, sizeof evidence,
	    ". An object's win rate is its share of the votes if every question were answered, "
	    "a tie counting half. It is clearly better than another if that is more than %g "
	    "points higher.",
	    100 * pt_share_value(study->ledger->settings.margin));
	if (pt_describe_promise(study, evidence, notes) < 0 ||
	    describe_unjudged(study, notes) < 0 || describe_seats(study, notes) < 0)
		return -1;
	return describe_laggards(study, notes);
}
