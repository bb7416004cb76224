/* Questions that are set aside. */
#ifndef PT_ASIDE_H
#define PT_ASIDE_H

#include "study/study.h"

/* Skipped too often, or a check, whose answers never reach the order. */
static inline bool pt_is_aside(const struct pt_study *study, pt_id entry)
{
	const struct pt_count *count = pt_count_of(&study->tally, entry);

	if (pt_check_on(study->ledger, entry, PT_NO_SAMPLE))
		return true;
	if (study->evidence->final_skips)
		return false;
	/* Without a k, a question may gather a few skips among any number of votes. */
	return count->skips >= study->ledger->settings.skips &&
	       (study->evidence->by_outcomes || count->skips > pt_votes_cast(count));
}

/* Set aside although the study needs it. */
static inline bool pt_is_missed(const struct pt_study *study, pt_id entry)
{
	return pt_is_aside(study, entry) &&
	       study->evidence->needs(study, study->ledger->entries.at[entry].question);
}

#endif
