#include "judge/judge.h"

#include <math.h>
#include <string.h>

#include "base/hash.h"

#define MARGIN 0.05

const char *const pt_manner_names[PT_MANNERS] = { "exact", "margin", "paper", "noisy", "replay" };

int pt_judge_load(struct pt_judge *judge, const struct pt_source *source)
{
	judge->known_ballots = judge->ledger->ballots.n;
	if (judge->manner == PT_REPLAY)
		return pt_recording_read(&judge->recording, judge->ledger, source);
	return pt_scores_read(&judge->scores, judge->ledger, source);
}

void pt_judge_free(struct pt_judge *judge)
{
	pt_scores_free(&judge->scores);
	free(judge->recording.at);
	free(judge->answered.at);
	free(judge->index.slots);
}

/* Counts the answers that a question has had, and this one for the next time. */
static int take_turn(struct pt_judge *judge, struct pt_question question, size_t *turn)
{
	const struct pt_ledger *ledger = judge->ledger;
	uint64_t key = pt_question_key(question);
	size_t step = 0;
	pt_id id;

	*turn = 0;
	PT_EACH_BALLOT (id, ledger, pt_ledger_find(ledger, question))
		*turn += id < judge->known_ballots;
	while ((id = pt_index_next(&judge->index, pt_mix(0, key), &step)) != PT_NONE)
		*turn += judge->answered.at[id] == key;
	if (PT_PUSH(ledger->diag, judge->answered, key) < 0)
		return -1;
	return pt_index_add(ledger->diag, &judge->index, pt_mix(0, key),
	                    (pt_id)judge->answered.n - 1);
}

/* The answer when the left score is higher by `lead`, and chance has drawn a number in [0, 1). */
static enum pt_answer compare(enum pt_manner manner, double lead, double draw)
{
	enum pt_answer higher = lead > 0 ? PT_LEFT : PT_RIGHT;
	double d = fabs(lead), miss;

	switch (manner) {
	case PT_EXACT:
		return d > 0 ? higher : PT_TIE;
	case PT_MARGIN:
		/* The slack keeps a difference of just 0.05 a tie, however it was rounded. */
		return d > MARGIN + 1e-12 ? higher : PT_TIE;
	case PT_PAPER:
		return draw >= exp(-d) ? higher : PT_TIE;
	default:
		miss = exp(-10 * d) / 2;
		if (draw >= miss)
			return higher;
		return draw >= miss / 2 ? PT_TIE : pt_turn_answer(higher, true);
	}
}

/* A tie favours neither side, so the votes that were recorded decide. */
static enum pt_answer replay(struct pt_judge *judge, struct pt_question question, size_t turn)
{
	enum pt_answer answer = pt_recorded(&judge->recording, question, turn);

	if (answer != PT_NO_ANSWER)
		return answer;
	if (pt_recorded(&judge->recording, question, 0) == PT_NO_ANSWER)
		return PT_SKIP;
	judge->made_up++;
	return PT_TIE;
}

int pt_judge_answer(struct pt_judge *judge, struct pt_question question, enum pt_answer *answer)
{
	const struct pt_ledger *ledger = judge->ledger;
	bool turned =
	    strcmp(ledger->objects.at[question.left], ledger->objects.at[question.right]) > 0;
	struct pt_question q = pt_turn(question, turned);
	uint64_t hash = pt_mix(judge->seed, pt_hash_text(ledger->criteria.at[q.criterion]));
	double left, right;
	size_t turn;

	if (take_turn(judge, q, &turn) < 0)
		return -1;
	hash = pt_mix(hash, pt_hash_text(ledger->objects.at[q.left]));
	hash = pt_mix(pt_mix(hash, pt_hash_text(ledger->objects.at[q.right])), turn);
	if (judge->manner == PT_REPLAY)
		*answer = replay(judge, q, turn);
	else if (pt_score_of(&judge->scores, ledger, q.criterion, q.left, &left) < 0 ||
	         pt_score_of(&judge->scores, ledger, q.criterion, q.right, &right) < 0)
		return -1;
	else
		*answer = compare(judge->manner, left - right, pt_unit(hash));
	if (*answer != PT_SKIP && pt_unit(pt_mix(hash, 1)) < judge->error)
		*answer = (enum pt_answer)((*answer + 1 + pt_mix(hash, 2) % 2) % 3);
	*answer = pt_turn_answer(*answer, turned);
	return 0;
}
