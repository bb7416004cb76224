/* The parts of pooled evidence that are in pooled_reasons.c; see struct pt_evidence. */
#ifndef PT_POOLED_H
#define PT_POOLED_H

#include "study/study.h"

int pt_pooled_dominators(struct pt_study *study, pt_id x, pt_word *set);
int pt_pooled_rivals(const struct pt_study *study, pt_id x, pt_heap *rivals);
int pt_pooled_reason(struct pt_study *study, struct pt_question q, struct pt_reason *reason);
int pt_pooled_order(const struct pt_study *study, pt_id criterion, pt_graph *graph);
int pt_pooled_rank(const struct pt_study *study, struct pt_rank *ranks);

#endif
