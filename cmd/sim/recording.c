#include "recording.h"

#include "input/answers.h"

static int by_key(const void *a, const void *b)
{
	const struct pt_recorded *x = a, *y = b;

	return x->key != y->key ? PT_COMPARE(x->key, y->key) : PT_COMPARE(x->place, y->place);
}

static int read_votes(struct pt_recording *recording, struct pt_answers *reader)
{
	struct pt_reply reply;
	enum pt_read status;

	while ((status = pt_answers_next(reader, &reply)) != PT_END) {
		struct pt_recorded vote;

		if (status == PT_FAILED || (status == PT_BAD && !reply.foreign))
			return -1;
		if (status == PT_BAD || reply.rejected || reply.answer == PT_NO_ANSWER)
			continue;
		vote = (struct pt_recorded){ pt_question_key(reply.question), (pt_id)recording->n,
			                     pt_turn_answer(reply.answer,
			                                    pt_is_turned(reply.question)) };
		if (PT_PUSH(reader->ledger->diag, *recording, vote) < 0)
			return -1;
	}
	return 0;
}

int pt_recording_read(struct pt_recording *recording, const struct pt_ledger *ledger,
                      const struct pt_input *input)
{
	struct pt_answers reader;
	int status = pt_answers_init(&reader, ledger, input, &(struct pt_answer_options){ 0 });

	if (status == 0)
		status = read_votes(recording, &reader);
	pt_answers_free(&reader);
	if (status == 0 && recording->n == 0)
		return PT_FAIL(ledger->diag, "%s: no vote here is about this study", input->name);
	PT_SORT(*recording, by_key);
	/* From here on a vote's place is its turn. */
	for (size_t i = 0; i < recording->n; i++)
		recording->at[i].place = i > 0 && recording->at[i - 1].key == recording->at[i].key
		                             ? recording->at[i - 1].place + 1
		                             : 0;
	return status;
}

enum pt_answer pt_recorded(const struct pt_recording *recording, struct pt_question question,
                           size_t turn)
{
	struct pt_recorded wanted = { pt_question_key(question), (pt_id)turn, PT_NO_ANSWER };
	const struct pt_recorded *found =
	    bsearch(&wanted, recording->at, recording->n, sizeof wanted, by_key);

	return found ? pt_turn_answer(found->answer, pt_is_turned(question)) : PT_NO_ANSWER;
}

size_t pt_recorded_count(const struct pt_recording *recording, struct pt_question question)
{
	uint64_t key = pt_question_key(question);
	size_t low = 0, high = recording->n;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (recording->at[middle].key <= key)
			low = middle + 1;
		else
			high = middle;
	}
	return low > 0 && recording->at[low - 1].key == key ? recording->at[low - 1].place + 1U : 0;
}
