/* The reasons for verdicts, for evidence that goes by outcomes. */
#include "outcomes/outcomes.h"
#include "outcomes/rating.h"
#include "outcomes/support.h"

int pt_outcomes_dominators(struct pt_study *study, pt_id x, pt_word *set)
{
	if (pt_study_wake(study, x) < 0)
		return -1;
	pt_all_dominators(study, x, set, study->suspects.set);
	pt_study_sleep(study, x);
	return 0;
}

/* The more criteria on which y is known not to lose, the closer; ratings break ties. */
static float closeness(const struct pt_study *study, const struct pt_ratings *ratings, pt_id x,
                       pt_id y)
{
	static const float points[PT_SIDES + 1] = {
		[PT_ABOVE] = 3, [PT_TIED] = 2, [PT_BELOW] = -1
	};
	float value = pt_threat(study, ratings, x, y);

	for (size_t c = 0; c < study->criteria && pt_verdict(study, x) == PT_OPTIMAL; c++)
		value += points[pt_side_of(&study->orders[c], x, y)];
	return value;
}

int pt_outcomes_rivals(const struct pt_study *study, pt_id x, pt_heap *rivals)
{
	bool optimal = pt_verdict(study, x) == PT_OPTIMAL;
	struct pt_ratings ratings;
	int status = pt_ratings_init(&ratings, study);

	if (status == 0)
		pt_ratings_update(&ratings, study);
	for (pt_id y = 0; y < study->objects && status == 0; y++)
		if (y != x && pt_verdict(study, y) != PT_OUTSIDE &&
		    (optimal || pt_candidates(study, x, y)))
			status = PT_PUSH(study->diag, *rivals,
			                 pt_falling(closeness(study, &ratings, x, y), y));
	pt_ratings_free(&ratings);
	return status;
}

int pt_outcomes_reason(struct pt_study *study, struct pt_question q, struct pt_reason *reason)
{
	if (pt_study_wake(study, q.left) < 0)
		return -1;
	reason->side = pt_side_of(&study->orders[q.criterion], q.left, q.right);
	reason->outcome = pt_outcome_of(study, q);
	if (reason->side == PT_SIDES)
		reason->basis = PT_BY_NOTHING;
	else if (reason->outcome == PT_NONE ||
	         study->rulings.at[reason->outcome].fate == PT_OVERRULED)
		reason->basis = PT_BY_CHAIN;
	else if (study->rulings.at[reason->outcome].fate == PT_MADE_TIE)
		reason->basis = PT_BY_CONTRADICTION;
	else
		reason->basis = PT_BY_VOTES;
	return 0;
}

int pt_outcomes_order(const struct pt_study *study, pt_id criterion, pt_graph *graph)
{
	const struct pt_order *order = &study->orders[criterion];

	for (pt_id o = 0; o < study->objects; o++)
		for (pt_id l = order->nodes[o].links[PT_BELOW]; l; l = order->links.at[l].next) {
			struct pt_edge edge = { o, order->links.at[l].to, false };

			if (PT_PUSH(study->diag, *graph, edge) < 0)
				return -1;
		}
	return 0;
}
