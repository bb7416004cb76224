/*
 * What inferred and direct evidence share: the first k votes on a question give
 * it an outcome, and the outcomes on a criterion make its order.  The functions
 * are those of struct pt_evidence, in outcomes.c, estimate.c and reasons.c.
 */
#ifndef PT_OUTCOMES_H
#define PT_OUTCOMES_H

#include "outcomes/dominance.h"

uint32_t pt_outcomes_votes_wanted(const struct pt_study *study, pt_id entry, bool all);
bool pt_outcomes_need(const struct pt_study *study, struct pt_question q);
int pt_outcomes_start(struct pt_study *study);
int pt_outcomes_update(struct pt_study *study);
void pt_outcomes_forget(struct pt_study *study);
int pt_outcomes_estimate(const struct pt_study *study, struct pt_estimate *estimate);
int pt_outcomes_dominators(struct pt_study *study, pt_id x, pt_word *set);
int pt_outcomes_rivals(const struct pt_study *study, pt_id x, pt_heap *rivals);
int pt_outcomes_reason(struct pt_study *study, struct pt_question q, struct pt_reason *reason);
int pt_outcomes_order(const struct pt_study *study, pt_id criterion, pt_graph *graph);

#define PT_BY_OUTCOMES                                                                            \
	.by_outcomes = true, .votes_wanted = pt_outcomes_votes_wanted, .needs = pt_outcomes_need, \
	.start = pt_outcomes_start, .update = pt_outcomes_update, .forget = pt_outcomes_forget,   \
	.estimate = pt_outcomes_estimate, .dominators = pt_outcomes_dominators,                   \
	.rivals = pt_outcomes_rivals, .reason = pt_outcomes_reason, .order = pt_outcomes_order

#endif
