/*
 * All that follows from a ledger: outcomes, an order per criterion, and a
 * verdict per object.  Calling pt_study_update after each event or once after
 * them all gives the same result.
 *
 * Undecided and optimal objects are always awake (see order.h).  Wake a
 * dominated one before passing it as x to anything here.
 */
#ifndef PT_STUDY_H
#define PT_STUDY_H

#include "study/order.h"
#include "study/tally.h"

enum pt_verdict { PT_UNDECIDED, PT_OPTIMAL, PT_DOMINATED, PT_OUTSIDE, PT_VERDICTS };

extern const char *const pt_verdict_names[PT_VERDICTS];

struct pt_contender {
	enum pt_verdict verdict;
	pt_id dominator; /* the first that was found */
	pt_id clear_to;  /* it has no rival in the words before this one */
	size_t changed;  /* how many outcomes there were when its rows last grew */
};

struct pt_study {
	const struct pt_ledger *ledger;
	struct pt_diag *diag;
	struct pt_tally tally;
	size_t edition; /* the tally's; what is built on a study starts afresh when it changes */
	size_t objects, criteria, words; /* objects counts those outside too */
	struct pt_order orders[PT_CRITERIA_MAX];
	PT_VEC(struct pt_ruling) rulings; /* by outcome */
	struct pt_contender *contenders;  /* by object */
	pt_word *with[PT_VERDICTS];       /* by verdict; bits past the last object are outside */
	size_t count[PT_VERDICTS];
	size_t contradictions;
	struct pt_span suspects; /* scratch */
};

void pt_study_init(struct pt_study *study, const struct pt_ledger *ledger);
int pt_study_update(struct pt_study *study);
void pt_study_free(struct pt_study *study);

/* Waking and sleeping change no answer, only what is cached. */
int pt_study_wake(struct pt_study *study, pt_id object);
void pt_study_sleep(struct pt_study *study, pt_id object);

/* Those that are, or may yet prove, dominators of x: one word of the set, or all of it. */
pt_word pt_rivals(const struct pt_study *study, pt_id x, size_t word);
void pt_all_rivals(const struct pt_study *study, pt_id x, pt_word *rivals);

/* One word of those that dominate x (PT_ABOVE), or that x dominates (PT_BELOW). */
pt_word pt_dominance(const struct pt_study *study, pt_id x, enum pt_side side, size_t word);

/* The size of that whole set. */
size_t pt_dominance_size(const struct pt_study *study, pt_id x, enum pt_side side);

/* The criteria on which nothing is known between x and y, a bit for each. */
uint32_t pt_unknown(const struct pt_study *study, pt_id x, pt_id y);

/* The criteria c for which (x, y, c) is a candidate.  x may be any object. */
uint32_t pt_candidates(const struct pt_study *study, pt_id x, pt_id y);

/* For a study that is not finished, the least over all the ways it could end. */
uint64_t pt_lower_bound(const struct pt_study *study);
uint64_t pt_brute_force(const struct pt_study *study);

static inline enum pt_verdict pt_verdict(const struct pt_study *study, pt_id object)
{
	return study->contenders[object].verdict;
}

static inline bool pt_is_asleep(const struct pt_study *study, pt_id object)
{
	return pt_has(study->orders[0].asleep, object);
}

static inline bool pt_finished(const struct pt_study *study)
{
	return study->count[PT_UNDECIDED] == 0;
}

static inline size_t pt_taking_part(const struct pt_study *study)
{
	return study->objects - study->count[PT_OUTSIDE];
}

/* An outcome's question, turned so that the winner, if there is one, is on the left. */
static inline struct pt_question pt_winner_first(const struct pt_study *study, pt_id outcome)
{
	const struct pt_outcome *o = &study->tally.outcomes.at[outcome];

	return pt_turn(study->ledger->entries.at[o->entry].question, o->answer == PT_RIGHT);
}

#endif
