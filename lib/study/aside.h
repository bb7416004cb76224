/* Questions that the study needs, and those that it may not ask. */
#ifndef PT_ASIDE_H
#define PT_ASIDE_H

#include "study/study.h"

/* Whether a question is a candidate for either of its objects. */
static inline bool pt_is_needed(const struct pt_study *study, struct pt_question q)
{
	return (pt_candidates(study, q.left, q.right) | pt_candidates(study, q.right, q.left)) >>
	           q.criterion &
	       1;
}

/* Skipped too often, or a check, whose answers never reach the order. */
static inline bool pt_is_aside(const struct pt_study *study, pt_id entry)
{
	return pt_count_of(&study->tally, entry)->skips >= study->ledger->settings.skips ||
	       study->ledger->entries.at[entry].check_from != PT_NONE;
}

/* Set aside although the study needs it. */
static inline bool pt_is_missed(const struct pt_study *study, pt_id entry)
{
	return pt_is_aside(study, entry) &&
	       pt_is_needed(study, study->ledger->entries.at[entry].question);
}

static inline size_t pt_count_missed(const struct pt_study *study)
{
	size_t count = 0;

	for (pt_id entry = 0; entry < study->ledger->entries.n; entry++)
		count += pt_is_missed(study, entry);
	return count;
}

#endif
