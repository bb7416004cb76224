#include "judge.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/hash.h"

#define MARGIN 0.05
#define NOISY_SLOPE 10
#define LOGISTIC_TIES 0.4

const char *const pt_manner_names[PT_MANNERS] = { "exact",    "margin", "paper",   "noisy",
	                                          "logistic", "replay", "resample" };

int pt_judge_load(struct pt_judge *judge, const struct pt_input *input)
{
	judge->known_ballots = judge->ledger->ballots.n;
	if (judge->manner >= PT_REPLAY)
		return pt_recording_read(&judge->recording, judge->ledger, input);
	return pt_scores_read(&judge->scores, judge->ledger, input);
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

	while ((id = pt_index_next(&judge->index, pt_mix(0, key), &step)) != PT_NONE)
		if (judge->answered.at[id].key == key) {
			*turn = judge->answered.at[id].answers++;
			return 0;
		}
	*turn = 0;
	PT_EACH_BALLOT (id, ledger, pt_ledger_find(ledger, question))
		*turn += id < judge->known_ballots;
	if (PT_PUSH(ledger->diag, judge->answered, ((struct pt_answered){ key, *turn + 1 })) < 0)
		return -1;
	return pt_index_add(ledger->diag, &judge->index, pt_mix(0, key),
	                    (pt_id)judge->answered.n - 1);
}

/* The chances that the lower of two scores wins, and that they tie. */
struct mistakes {
	double reverse, tie;
};

static struct mistakes mistakes_at(enum pt_manner manner, double d)
{
	double lower = 1 / (1 + exp(d)), tie = LOGISTIC_TIES * lower * (1 - lower);

	switch (manner) {
	case PT_EXACT:
		return (struct mistakes){ 0, d == 0 };
	case PT_MARGIN:
		/* The slack keeps a difference of just 0.05 a tie, however it was rounded. */
		return (struct mistakes){ 0, d <= MARGIN + 1e-12 };
	case PT_PAPER:
		return (struct mistakes){ 0, exp(-d) };
	case PT_NOISY:
		return (struct mistakes){ exp(-NOISY_SLOPE * d) / 4, exp(-NOISY_SLOPE * d) / 4 };
	default:
		return (struct mistakes){ lower - tie / 2, tie };
	}
}

static int lead_of(struct pt_judge *judge, struct pt_question q, double *lead)
{
	double left, right;

	if (pt_score_of(&judge->scores, judge->ledger, q.criterion, q.left, &left) < 0 ||
	    pt_score_of(&judge->scores, judge->ledger, q.criterion, q.right, &right) < 0)
		return -1;
	*lead = left - right;
	return 0;
}

/* The answer when the left score is higher by `lead`, and chance has drawn a number in [0, 1). */
static enum pt_answer compare(enum pt_manner manner, double lead, double draw)
{
	struct mistakes mistakes = mistakes_at(manner, fabs(lead));

	if (draw < mistakes.reverse)
		return lead > 0 ? PT_RIGHT : PT_LEFT;
	if (draw < mistakes.reverse + mistakes.tie)
		return PT_TIE;
	return lead > 0 ? PT_LEFT : PT_RIGHT;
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

static enum pt_answer resample(const struct pt_judge *judge, struct pt_question question,
                               double draw)
{
	size_t count = pt_recorded_count(&judge->recording, question);

	if (count == 0)
		return PT_SKIP;
	return pt_recorded(&judge->recording, question, (size_t)(draw * (double)count));
}

/*
 * Workers take a question in turn, from one that its hash
 * picks.  The first few are the clickers.
 */
static void pick_worker(const struct pt_judge *judge, uint64_t hash, size_t turn,
                        struct pt_simulated *vote)
{
	const uint64_t stride = 2147483647; /* a prime above any count, so that all get a turn */
	uint32_t worker = (uint32_t)((hash % judge->workers + turn * stride) % judge->workers);

	snprintf(vote->worker, sizeof vote->worker, "w%u", (unsigned)worker + 1);
	if (worker + 0.5 < judge->clickers * judge->workers)
		vote->answer = (enum pt_answer)(pt_mix(pt_mix(hash, turn), 4) % PT_SKIP);
}

int pt_judge_answer(struct pt_judge *judge, struct pt_question question, struct pt_simulated *vote)
{
	char *const *names = judge->ledger->objects.at;
	bool turned = strcmp(names[question.left], names[question.right]) > 0;
	struct pt_question q = pt_turn(question, turned);
	uint64_t hash = pt_mix(judge->seed, pt_hash_text(judge->ledger->criteria.at[q.criterion])),
	         draw;
	enum pt_answer answer;
	double lead = 0;
	size_t turn;

	if (take_turn(judge, q, &turn) < 0 ||
	    (judge->manner < PT_REPLAY && lead_of(judge, q, &lead) < 0))
		return -1;
	hash = pt_mix(pt_mix(hash, pt_hash_text(names[q.left])), pt_hash_text(names[q.right]));
	draw = pt_mix(hash, turn);
	if (judge->manner == PT_REPLAY)
		answer = replay(judge, q, turn);
	else if (judge->manner == PT_RESAMPLE)
		answer = resample(judge, q, pt_unit(draw));
	else
		answer = compare(judge->manner, lead, pt_unit(draw));
	if (answer != PT_SKIP && pt_unit(pt_mix(draw, 1)) < judge->error)
		answer = (enum pt_answer)((answer + 1 + pt_mix(draw, 2) % 2) % PT_SKIP);
	*vote = (struct pt_simulated){ .answer = pt_turn_answer(answer, turned) };
	if (pt_unit(pt_mix(draw, 3)) < judge->lefts)
		vote->answer = PT_LEFT;
	if (judge->workers > 0)
		pick_worker(judge, hash, turn, vote);
	return 0;
}

int pt_judge_share(struct pt_judge *judge, struct pt_question question, double *share)
{
	static const double worth[PT_NO_ANSWER] = { [PT_LEFT] = 1, [PT_TIE] = 0.5 };
	double lead, sum = 0, votes = 0;

	if (judge->manner < PT_REPLAY) {
		struct mistakes mistakes;

		if (lead_of(judge, question, &lead) < 0)
			return -1;
		mistakes = mistakes_at(judge->manner, fabs(lead));
		*share = 0.5 + PT_COMPARE(lead, 0) * (0.5 - mistakes.reverse - mistakes.tie / 2);
	} else {
		for (size_t turn = pt_recorded_count(&judge->recording, question); turn-- > 0;) {
			enum pt_answer answer = pt_recorded(&judge->recording, question, turn);

			sum += worth[answer];
			votes += answer != PT_SKIP;
		}
		*share = votes > 0 ? sum / votes : NAN;
	}
	/* A wrong vote is either of the other two answers, which takes back half as much again. */
	*share += 1.5 * judge->error * (0.5 - *share);
	return 0;
}
