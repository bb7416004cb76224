#include "record/unread.h"

#include <stdio.h>
#include <string.h>

#include "record/twins.h"

/* A receipt's source is this, the source that was taken, the sign, and the row's id. */
#define RECEIPT "(same as) "
#define SIGN " = "

/* 1 if the table has the row that a receipt was made of. */
static int has_row(struct pt_rows *rows, const struct pt_ballot *receipt, const char *id)
{
	for (size_t i = 0; i < rows->queue.n; i++) {
		const struct pt_reply *reply = &rows->queue.at[i].reply;
		struct pt_row row;

		if (strcmp(reply->source, id) != 0 ||
		    pt_ledger_find(&rows->store->ledger, reply->question) != receipt->entry)
			continue;
		if (pt_row_init(rows, &row, reply) < 0)
			return -1;
		if (row.worker == receipt->worker)
			return 1;
	}
	return 0;
}

static int read_receipt(struct pt_rows *rows, const struct pt_ballot *b, enum pt_taker *takers)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	char text[PT_NAME_MAX + 1], *sign;
	pt_id source;
	int ours;

	snprintf(text, sizeof text, "%s", ledger->sources.at[b->source]);
	sign = strstr(text, SIGN);
	if (strncmp(text, RECEIPT, strlen(RECEIPT)) != 0 || !sign || sign < text + strlen(RECEIPT))
		return 0;
	*sign = '\0';
	source = pt_names_find(&ledger->sources, text + strlen(RECEIPT));
	if (source == PT_NONE || takers[source] == PT_THIS_TABLE)
		return 0;
	ours = has_row(rows, b, sign + strlen(SIGN));
	takers[source] = ours > 0 ? PT_THIS_TABLE : PT_OTHER_TABLE;
	return ours;
}

enum pt_taker *pt_find_takers(struct pt_rows *rows)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	enum pt_taker *takers = pt_alloc(ledger->diag, ledger->sources.n, sizeof *takers);

	for (pt_id id = 0; takers && id < ledger->ballots.n; id++) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->standing == PT_REPEATED && read_receipt(rows, b, takers) < 0) {
			free(takers);
			return NULL;
		}
	}
	return takers;
}

int pt_leave_receipt(struct pt_rows *rows, const struct pt_reply *reply, pt_id source)
{
	char text[PT_NAME_MAX + 1];
	struct pt_row row;

	if (pt_row_init(rows, &row, reply) < 0)
		return -1;
	/* An id that leaves no room is too long to be shared by chance. */
	if (snprintf(text, sizeof text, RECEIPT "%s" SIGN "%s",
	             rows->store->ledger.sources.at[source], reply->source) > PT_NAME_MAX)
		return 0;
	row.event.kind = PT_EVENT_REPEAT;
	row.event.source = text;
	if (row.answer == PT_NO_ANSWER)
		row.event.answer = PT_SKIP;
	return pt_store_add(rows->store, row.event);
}

/* Whether a row may have been recorded without a worker, under its id or under ours beside it. */
static bool may_have_had_id_alone(const struct pt_reply *reply)
{
	if (*reply->worker)
		return reply->late_worker && *reply->source;
	return *reply->echoed_id && strcmp(reply->echoed_id, reply->source) != 0;
}

int pt_find_known(struct pt_rows *rows)
{
	for (size_t i = 0; i < rows->queue.n; i++) {
		struct pt_queued *queued = &rows->queue.at[i];
		struct pt_row row;
		pt_id twin;

		if (!pt_may_have_been_bare(&queued->reply) &&
		    !may_have_had_id_alone(&queued->reply))
			continue;
		if (pt_row_init(rows, &row, &queued->reply) < 0)
			return -1;
		twin = pt_find_twin(rows, &row);
		if (twin == PT_NONE || rows->store->ledger.ballots.at[twin].standing == PT_REPEATED)
			continue;
		queued->known = queued->reply.own_source || !pt_is_marked(rows, twin, PT_MATCHED);
		if (pt_mark(rows, twin, PT_MATCHED) < 0)
			return -1;
	}
	return 0;
}

/* A free ballot without a worker that has the row's answer and one of its ids, or PT_NONE. */
static pt_id unnamed_twin(const struct pt_rows *rows, const struct pt_row *row, pt_id source)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	pt_id id;

	PT_EACH_IN_CHAIN (id, ledger, row->entry, PT_OF_SOURCE, source) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->worker == PT_UNNAMED && b->source == source && b->standing != PT_REPEATED &&
		    (b->answer == row->answer ||
		     (row->answer == PT_NO_ANSWER && row->reply->rejected)) &&
		    !pt_is_marked(rows, id, PT_MATCHED) && !pt_is_marked(rows, id, PT_CLAIMED))
			return id;
	}
	return PT_NONE;
}

struct match {
	struct pt_queued *queued;
	pt_id source, ballot;
};

struct matching {
	PT_VEC(struct match) matches;
	pt_ids sources; /* of all the rows that were looked at, where the ledger has them */
};

static int match_row(struct pt_rows *rows, struct matching *m, struct pt_queued *queued)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	struct match match = { .queued = queued };
	struct pt_row row;

	if (pt_row_init(rows, &row, &queued->reply) < 0)
		return -1;
	match.source = row.source != PT_NONE ? row.source : row.echoed_id;
	if (match.source == PT_NONE)
		return 0;
	if (PT_PUSH(ledger->diag, m->sources, match.source) < 0)
		return -1;
	match.ballot = unnamed_twin(rows, &row, match.source);
	if (match.ballot == PT_NONE)
		return 0;
	if (pt_mark(rows, match.ballot, PT_MATCHED) < 0)
		return -1;
	return PT_PUSH(ledger->diag, m->matches, match);
}

/* Takes none if they belong to another table, of which this may be someone else's copy. */
static int take_matches(struct pt_rows *rows, const struct matching *m)
{
	enum pt_taker *takers = pt_find_takers(rows), taker = PT_NO_TAKER;

	if (!takers)
		return -1;
	for (size_t i = 0; i < m->sources.n; i++)
		taker = PT_MAX(taker, takers[m->sources.at[i]]);
	free(takers);
	if (taker == PT_OTHER_TABLE)
		return 0;
	if (taker == PT_NO_TAKER &&
	    pt_leave_receipt(rows, &m->matches.at[0].queued->reply, m->matches.at[0].source) < 0)
		return -1;
	for (size_t i = 0; i < m->matches.n; i++) {
		m->matches.at[i].queued->reply.worker = "";
		m->matches.at[i].queued->known = true;
		if (pt_mark(rows, m->matches.at[i].ballot, PT_TAKEN) < 0)
			return -1;
	}
	return 0;
}

int pt_take_by_id(struct pt_rows *rows)
{
	struct matching m = { 0 };
	int status = 0;

	for (size_t i = 0; i < rows->queue.n && status == 0; i++) {
		struct pt_queued *queued = &rows->queue.at[i];

		if (may_have_had_id_alone(&queued->reply) && !queued->known &&
		    !queued->reply.unreadable)
			status = match_row(rows, &m, queued);
	}
	if (status == 0 && m.matches.n > 0)
		status = take_matches(rows, &m);
	free(m.matches.at);
	free(m.sources.at);
	return status;
}
