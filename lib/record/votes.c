/*
 * Recording replies so that each counts once.  A row's twin is the ballot that
 * an earlier import made of it; a ballot is claimed once a row of this input
 * has been found to stand for it.
 */
#include "record/rules.h"

/* Files and tables are exports: they may come again.  Lines on a pipe are live answers. */
static bool is_export(const struct pt_rows *rows)
{
	return rows->whole || rows->table;
}

static unsigned claims_on(const struct pt_rows *rows, pt_id ballot)
{
	return ballot < rows->claims.n ? rows->claims.at[ballot] : 0;
}

enum { CLAIMED = 1, APPROVED = 2, MADE_HERE = 4 };

static int claim(struct pt_rows *rows, const struct pt_row *row, size_t ballot, unsigned how)
{
	while (rows->claims.n <= ballot)
		if (PT_PUSH(rows->store->ledger.diag, rows->claims, 0) < 0)
			return -1;
	rows->claims.at[ballot] |=
	    (uint8_t)(CLAIMED | how | (row->reply->approved ? APPROVED : 0U));
	return 0;
}

/* How surely a ballot is a row's twin; 0 for not at all. */
static int likeness(const struct pt_rows *rows, const struct pt_row *row, pt_id id)
{
	const struct pt_ballot *b = &rows->store->ledger.ballots.at[id];
	bool named = row->worker != PT_UNNAMED, has_id = *row->reply->source;
	int standing = b->standing == PT_STANDS ? 3 : b->standing == PT_WITHDRAWN ? 2 : 1;

	if (b->worker != row->worker || (b->answer != row->answer && row->answer != PT_NO_ANSWER))
		return 0;
	/* Several unnamed rows can be alike, and each has a ballot of its own. */
	if (!named && !row->reply->own_source && claims_on(rows, id))
		return 0;
	if (has_id && b->source == row->source)
		return 3 + standing;
	if (has_id)
		return named && b->source == PT_UNNAMED && b->standing == PT_STANDS &&
		       b->answer != PT_SKIP;
	return named || pt_sheet_continues(&rows->sheet, b->source) ? standing : 0;
}

static pt_id find_twin(const struct pt_rows *rows, const struct pt_row *row)
{
	pt_id id, twin = PT_NONE;
	int best = 0;

	PT_EACH_BALLOT (id, &rows->store->ledger, is_export(rows) ? row->entry : PT_NONE) {
		int value = likeness(rows, row, id);

		if (value > best) {
			best = value;
			twin = id;
		}
	}
	return twin;
}

/* The vote with which a named worker has had their say, or PT_NONE.  Checks are asked again and
 * again. */
static pt_id earlier_vote(const struct pt_rows *rows, const struct pt_row *row)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	pt_id id;

	PT_EACH_BALLOT (id, ledger, row->worker == PT_UNNAMED ? PT_NONE : row->entry) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->worker == row->worker && b->answer != PT_SKIP &&
		    ledger->entries.at[row->entry].check_from == PT_NONE &&
		    (b->standing == PT_STANDS || (is_export(rows) && claims_on(rows, id))))
			return id;
	}
	return PT_NONE;
}

static bool may_be_open(const struct pt_ledger *ledger, pt_id entry)
{
	size_t votes = 0;
	pt_id id;

	PT_EACH_BALLOT (id, ledger, entry)
		votes += ledger->ballots.at[id].standing == PT_STANDS &&
		         ledger->ballots.at[id].answer != PT_SKIP;
	return votes < ledger->settings.votes || ledger->checks.n > 0;
}

/*
 * A repeat does not count, but it does answer a line that was handed out, and
 * whoever waits for that line must learn of it.  So it is logged when it is a
 * new row with an id, or a live answer to a question that may still be open.
 */
static int repeat(struct pt_rows *rows, struct pt_row *row, pt_id earlier, bool logged)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	bool live = !is_export(rows) || (!rows->whole && claims_on(rows, earlier) & MADE_HERE);
	bool changed = ledger->ballots.at[earlier].answer != row->answer;

	row->event.kind = PT_EVENT_REPEAT;
	if ((*row->reply->source ? !logged : live && may_be_open(ledger, row->entry)) &&
	    pt_store_add(rows->store, row->event) < 0)
		return -1;
	if (logged && !changed)
		return pt_row_count(rows, PT_END_REPEAT);
	pt_blame(ledger->diag,
	         "repeated vote: %.200s has already voted on this question, and counts once%s",
	         row->event.worker,
	         changed ? "; to change that vote, withdraw it with -d and feed this again" : "");
	return pt_row_report(rows, row, PT_END_REPEAT, ledger->diag->message);
}

/* A rejection is logged even without a vote to undo, in case an older export turns up. */
static int reject(struct pt_rows *rows, struct pt_row *row)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	pt_id twin = find_twin(rows, row);

	/* Without ids, an approved row beside a rejected one is work that was done again. */
	if (twin != PT_NONE && !*row->reply->source && claims_on(rows, twin) & APPROVED)
		return pt_row_count(rows, PT_END_REJECTED);
	if (twin != PT_NONE && row->worker == PT_UNNAMED && claim(rows, row, twin, 0) < 0)
		return -1;
	if (twin != PT_NONE && ledger->ballots.at[twin].standing == PT_STANDS)
		return pt_row_withdraw(rows, twin);
	if ((twin != PT_NONE && ledger->ballots.at[twin].standing == PT_WITHDRAWN) ||
	    row->answer == PT_NO_ANSWER || (!*row->event.worker && !*row->event.source))
		return pt_row_count(rows, PT_END_REJECTED);
	if (row->worker == PT_UNNAMED && claim(rows, row, ledger->ballots.n, 0) < 0)
		return -1;
	return pt_row_add(rows, row, PT_EVENT_REJECT, PT_END_REJECTED);
}

/* A sheet that comes again, changed or under a name, looks just like a second person's copy of it.
 */
static int check_other_copies(struct pt_rows *rows, const struct pt_row *row)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	bool named = row->worker != PT_UNNAMED;
	pt_id id;

	PT_EACH_BALLOT (id, ledger, *row->reply->source ? row->entry : PT_NONE) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->source != row->source || b->standing != PT_STANDS || b->answer == PT_SKIP ||
		    claims_on(rows, id))
			continue;
		if (named != (b->worker != PT_UNNAMED) && b->answer == row->answer) {
			pt_row_report(
			    rows, row, PT_END_BAD,
			    named
			        ? "this row was recorded before without a worker; withdraw that with -d, and record it under its own name"
			        : "this row was recorded before under a worker's name; say whose it is with -w");
			return 1;
		}
		if (!named && b->worker == PT_UNNAMED && b->answer != row->answer) {
			pt_notice(ledger->diag,
			          "%s:%zu: this row was recorded before with another answer, "
			          "which stands too; -d withdraws a vote",
			          rows->file, row->reply->line);
			break;
		}
	}
	return 0;
}

static int record(struct pt_rows *rows, struct pt_row *row)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	pt_id twin = find_twin(rows, row), earlier = earlier_vote(rows, row);
	enum pt_standing standing =
	    twin == PT_NONE ? PT_REPEATED : ledger->ballots.at[twin].standing;
	bool said_twice = !rows->whole && !*row->reply->source && twin == earlier &&
	                  claims_on(rows, twin) & MADE_HERE;

	if (row->answer == PT_NO_ANSWER)
		return pt_row_count(rows, PT_END_UNANSWERED);
	if (standing != PT_REPEATED && !said_twice) {
		pt_row_count(rows, standing == PT_WITHDRAWN ? PT_END_GONE : PT_END_KNOWN);
		return claim(rows, row, twin, 0);
	}
	if (earlier != PT_NONE)
		return repeat(rows, row, earlier, twin != PT_NONE && !said_twice);
	if (check_other_copies(rows, row))
		return 0;
	if (claim(rows, row, ledger->ballots.n, MADE_HERE) < 0)
		return -1;
	return row->answer == PT_SKIP ? pt_row_add(rows, row, PT_EVENT_SKIP, PT_END_SKIP)
	                              : pt_row_add(rows, row, PT_EVENT_VOTE, PT_END_VOTE);
}

/* So that a worker's second row does not take the place of a first that was withdrawn. */
static int claim_early(struct pt_rows *rows, struct pt_row *row)
{
	pt_id twin = row->worker == PT_UNNAMED || row->answer == PT_NO_ANSWER
	                 ? PT_NONE
	                 : find_twin(rows, row);

	if (twin == PT_NONE || rows->store->ledger.ballots.at[twin].standing == PT_REPEATED)
		return 0;
	return claim(rows, row, twin, 0);
}

static int identify_sheet(struct pt_rows *rows)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	pt_sheet_rows keys = { 0 };
	int status = PT_RESERVE(ledger->diag, keys, rows->queue.n);

	for (size_t i = 0; i < rows->queue.n && status == 0; i++) {
		const struct pt_reply *reply = &rows->queue.at[i].reply;

		if (!*reply->worker && !*reply->source &&
		    (reply->answer != PT_NO_ANSWER || reply->rejected))
			keys.at[keys.n++] = pt_sheet_row(reply->question, reply->answer);
	}
	if (status == 0)
		status = pt_sheet_identify(&rows->sheet, ledger, &keys);
	free(keys.at);
	if (status == 0 && rows->sheet.edited) {
		pt_notice(
		    ledger->diag,
		    "%s: this is an earlier table with some answers changed; withdraw its votes "
		    "with -d or -z and pipe this in or, if it is another person's, give -w",
		    rows->file);
		pt_row_count(rows, PT_END_BAD);
	}
	return status;
}

/* The passes over the queue, so that the order of an export's rows does not matter. */
enum pass { REJECT_BY_ID, CLAIM, RECORD, REJECT_THE_REST, PASSES };

static pt_rule *const rules[PASSES] = { reject, claim_early, record, reject };

static bool belongs(const struct pt_reply *reply, enum pass pass)
{
	if (reply->rejected)
		return pass == (*reply->source ? REJECT_BY_ID : REJECT_THE_REST);
	return pass == CLAIM || pass == RECORD;
}

int pt_record_votes(struct pt_rows *rows)
{
	if (rows->whole && rows->table && identify_sheet(rows) < 0)
		return -1;
	for (enum pass pass = 0; pass < PASSES; pass++)
		for (size_t i = 0; i < rows->queue.n; i++) {
			struct pt_queued *queued = &rows->queue.at[i];
			struct pt_row row;

			if (!belongs(&queued->reply, pass))
				continue;
			if (pt_row_init(rows, &row, &queued->reply) < 0 ||
			    rules[pass](rows, &row) < 0)
				return -1;
			if (pass != CLAIM)
				queued->events = rows->store->added;
		}
	return 0;
}
