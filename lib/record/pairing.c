#include "record/pairing.h"

#include "record/unread.h"

#define ANSWER_BITS 3

/* For a row that takes up room in the table, but cannot be paired. */
#define NO_KEY UINT64_MAX

/* The question as it was shown, and its answer. */
static uint64_t key_of(struct pt_question question, enum pt_answer answer)
{
	return (pt_question_key(question) << 1 | pt_is_turned(question)) << ANSWER_BITS | answer;
}

static int by_key(const void *a, const void *b)
{
	const struct pt_pairable *x = a, *y = b;

	if (x->key != y->key)
		return PT_COMPARE(x->key, y->key);
	if (x->labelled != y->labelled)
		return PT_COMPARE(x->labelled, y->labelled);
	return PT_COMPARE(x->place, y->place);
}

int pt_pairing_init(struct pt_pairing *pairing, const struct pt_rows *rows)
{
	struct pt_diag *diag = rows->store->ledger.diag;

	*pairing = (struct pt_pairing){ .ledger = &rows->store->ledger };
	for (size_t i = 0; i < rows->queue.n; i++) {
		const struct pt_reply *reply = &rows->queue.at[i].reply;
		struct pt_pairable row = { key_of(reply->question, reply->answer), .place = i };

		row.labelled = *reply->worker || *reply->source;
		if (rows->queue.at[i].known)
			row.key = NO_KEY;
		if ((row.labelled && !pt_may_have_been_bare(reply)) || reply->unreadable ||
		    (reply->answer == PT_NO_ANSWER && !reply->rejected))
			continue;
		if (PT_PUSH(diag, pairing->rows, row) < 0)
			return -1;
	}
	PT_SORT(pairing->rows, by_key);
	return PT_RESERVE(diag, pairing->pairs, pairing->rows.n);
}

void pt_pairing_free(struct pt_pairing *pairing)
{
	free(pairing->rows.at);
	free(pairing->pairs.at);
}

static bool pair_by_key(struct pt_pairing *pairing, pt_id ballot, uint64_t key)
{
	struct pt_pairable *all = pairing->rows.at;
	size_t low = 0, high = pairing->rows.n, next;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (all[middle].key < key)
			low = middle + 1;
		else
			high = middle;
	}
	if (low == pairing->rows.n || all[low].key != key)
		return false;
	next = low + all[low].taken;
	if (next == pairing->rows.n || all[next].key != key)
		return false;
	all[low].taken++;
	all[next].paired = true;
	pairing->pairs.at[pairing->pairs.n++] = (struct pt_pair){ &all[low], &all[next], ballot };
	return true;
}

size_t pt_pair_ballots(struct pt_pairing *pairing, const pt_id *ballots, size_t count)
{
	size_t before = pairing->pairs.n;

	for (size_t i = 0; i < count; i++) {
		struct pt_event e = pt_ballot_event(pairing->ledger, ballots[i], PT_EVENT_VOTE);

		/* A rejection with no answer stands for any. */
		if (!pair_by_key(pairing, ballots[i], key_of(e.question, e.answer)))
			pair_by_key(pairing, ballots[i], key_of(e.question, PT_NO_ANSWER));
	}
	return pairing->pairs.n - before;
}

void pt_unpair(struct pt_pairing *pairing, size_t count)
{
	for (; count > 0; count--) {
		struct pt_pair *last = &pairing->pairs.at[--pairing->pairs.n];

		last->first->taken--;
		last->row->paired = false;
	}
}

bool pt_pairs_are_labelled(const struct pt_pairing *pairing, size_t count)
{
	for (size_t i = pairing->pairs.n - count; i < pairing->pairs.n; i++)
		if (pairing->pairs.at[i].row->labelled)
			return true;
	return false;
}

bool pt_pairs_come_first(const struct pt_pairing *pairing, size_t count)
{
	bool labelled = pt_pairs_are_labelled(pairing, count);
	size_t last = 0;

	for (size_t i = pairing->pairs.n - count; i < pairing->pairs.n; i++)
		last = PT_MAX(last, pairing->pairs.at[i].row->place);
	for (size_t i = 0; i < pairing->rows.n; i++) {
		const struct pt_pairable *row = &pairing->rows.at[i];

		if (!row->paired && row->place < last && (labelled || !row->labelled))
			return false;
	}
	return true;
}
