/*
 * Simulated judges.  A vote depends only on the seed, the names in the question
 * and how many answers that question has had, so it does not matter how often
 * the judge is restarted, or in what order the study lists its objects.
 */
#ifndef PT_JUDGE_H
#define PT_JUDGE_H

#include "judge/recording.h"
#include "judge/scores.h"

enum pt_manner { PT_EXACT, PT_MARGIN, PT_PAPER, PT_NOISY, PT_REPLAY, PT_MANNERS };

extern const char *const pt_manner_names[PT_MANNERS];

/* Set the first four members and zero the rest. */
struct pt_judge {
	const struct pt_ledger *ledger;
	enum pt_manner manner;
	uint64_t seed;
	double error; /* the chance that a vote is swapped for one of the other two */

	struct pt_scores scores;
	struct pt_recording recording;
	size_t made_up;            /* ties for questions whose recorded votes ran out */
	size_t known_ballots;      /* that the study had when the judge started */
	PT_VEC(uint64_t) answered; /* question keys since then, one for each answer */
	struct pt_index index;
};

/* Reads the score table, or the votes to replay. */
int pt_judge_load(struct pt_judge *judge, const struct pt_source *source);
int pt_judge_answer(struct pt_judge *judge, struct pt_question question, enum pt_answer *answer);
void pt_judge_free(struct pt_judge *judge);

#endif
