#include "record/twins.h"

/* What a row and a ballot have in common besides their worker and answer, the surest last. */
enum likeness {
	UNLIKE,
	WORKER_ALONE, /* the row has an id, and the ballot has none */
	NO_ID,
	ECHOED_ID, /* which release 1 kept in place of an assignment's */
	SAME_ID
};

/* A table on a pipe could be an export or a live judge, and only its workers' names help. */
static bool is_piped_by_name(const struct pt_rows *rows, const struct pt_row *row)
{
	return rows->table && !rows->export && row->worker != PT_UNNAMED && !*row->reply->source &&
	       !row->reply->unreadable;
}

/* It must neither add to a worker's skips nor, if it names its own workers, undo a withdrawal. */
static bool must_not_come_again(const struct pt_rows *rows, pt_id id)
{
	const struct pt_ballot *b = &rows->store->ledger.ballots.at[id];

	if (pt_is_failure(&rows->store->ledger, id))
		return false;
	if (b->standing == PT_WITHDRAWN)
		return !rows->one_worker;
	return b->standing == PT_STANDS && b->answer == PT_SKIP;
}

static enum likeness without_id(const struct pt_rows *rows, const struct pt_row *row, pt_id id)
{
	const struct pt_ballot *b = &rows->store->ledger.ballots.at[id];
	bool named = row->worker != PT_UNNAMED, is_vote = b->answer != PT_SKIP;

	if (!rows->export)
		return UNLIKE;
	if (!*row->reply->source)
		return named || pt_is_marked(rows, id, PT_SHARED) ? NO_ID : UNLIKE;
	if (!named || b->source != PT_UNNAMED)
		return UNLIKE;
	return row->reply->late_source || (is_vote && b->standing == PT_STANDS) ? WORKER_ALONE
	                                                                        : UNLIKE;
}

static enum likeness likeness(const struct pt_rows *rows, const struct pt_row *row, pt_id id)
{
	const struct pt_ballot *b = &rows->store->ledger.ballots.at[id];
	bool same_id = *row->reply->source && b->source == row->source;

	if (b->worker != row->worker || (b->answer != row->answer && row->answer != PT_NO_ANSWER))
		return UNLIKE;
	if (same_id && row->reply->own_source)
		return SAME_ID;
	/* Several unnamed rows can be alike, and each has a ballot of its own. */
	if (row->worker == PT_UNNAMED && pt_is_marked(rows, id, PT_CLAIMED))
		return UNLIKE;
	if (is_piped_by_name(rows, row) && must_not_come_again(rows, id))
		return NO_ID;
	/* What a stream says twice may have been asked twice. */
	if (!rows->whole && !row->reply->rejected && pt_is_marked(rows, id, PT_MADE_HERE))
		return UNLIKE;
	if (same_id)
		return SAME_ID;
	if (b->source == row->echoed_id && rows->export &&
	    (row->worker != PT_UNNAMED || pt_is_marked(rows, id, PT_TAKEN)))
		return ECHOED_ID;
	return without_id(rows, row, id);
}

static pt_id likest(const struct pt_rows *rows, const struct pt_row *row, enum pt_chain_kind kind,
                    pt_id owner)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	enum likeness best = UNLIKE;
	pt_id id, twin = PT_NONE;

	PT_EACH_IN_CHAIN (id, ledger, row->entry, kind, owner) {
		enum likeness value = likeness(rows, row, id);

		if (value == UNLIKE || value < best)
			continue;
		/* Among equals, one that stands comes first and a repeat last. */
		if (value > best ||
		    ledger->ballots.at[id].standing < ledger->ballots.at[twin].standing)
			twin = id;
		best = value;
	}
	return twin;
}

pt_id pt_find_twin(const struct pt_rows *rows, const struct pt_row *row)
{
	if (!rows->export && !rows->table)
		return PT_NONE;
	/* Unnamed ballots may be very many, and a row with just one id can only be like its own. */
	if (row->worker == PT_UNNAMED && *row->reply->source && row->echoed_id == PT_NONE)
		return likest(rows, row, PT_OF_SOURCE, row->source);
	return likest(rows, row, PT_OF_WORKER, row->worker);
}

int pt_claim(struct pt_rows *rows, const struct pt_row *row, size_t ballot, unsigned marks)
{
	return pt_mark(rows, ballot,
	               marks | PT_CLAIMED | (row->reply->approved ? PT_APPROVED : 0U));
}

bool pt_may_be_open(const struct pt_ledger *ledger, pt_id entry)
{
	size_t votes = 0;
	pt_id id;

	/* Only the tally knows whose votes are discarded. */
	if (ledger->settings.evidence == PT_POOL || ledger->checks.n > 0 || ledger->barred.n > 0)
		return true;
	PT_EACH_BALLOT (id, ledger, entry)
		votes += ledger->ballots.at[id].standing == PT_STANDS &&
		         ledger->ballots.at[id].answer != PT_SKIP;
	return votes < ledger->settings.votes;
}

bool pt_betrays_export(const struct pt_rows *rows, const struct pt_row *row)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	pt_id id;

	if (row->reply->rejected || row->reply->approved ||
	    (row->reply->own_source && *row->reply->echoed_id))
		return true;
	/* A worker's old vote, on a question that nobody would ask again. */
	if (row->worker == PT_UNNAMED)
		return false;
	PT_EACH_IN_CHAIN (id, ledger, row->entry, PT_OF_WORKER, row->worker) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->worker == row->worker && b->answer == row->answer && b->answer != PT_SKIP &&
		    b->standing == PT_STANDS && !pt_is_marked(rows, id, PT_MADE_HERE))
			return !pt_may_be_open(ledger, row->entry);
	}
	return false;
}

bool pt_may_undo_withdrawal(const struct pt_rows *rows, const struct pt_row *row)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	pt_id id;

	if (!is_piped_by_name(rows, row))
		return false;
	PT_EACH_IN_CHAIN (id, ledger, row->entry, PT_OF_WORKER, row->worker) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->worker == row->worker && b->answer == row->answer &&
		    b->standing == PT_WITHDRAWN && !pt_is_marked(rows, id, PT_MADE_HERE))
			return true;
	}
	return false;
}

bool pt_is_known_fault(const struct pt_rows *rows, const struct pt_row *row)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	pt_id id;

	PT_EACH_IN_CHAIN (id, ledger, row->entry, PT_OF_SOURCE, row->source) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->worker == row->worker && b->source == row->source && b->answer == PT_SKIP &&
		    b->standing == PT_WITHDRAWN)
			return true;
	}
	return false;
}
