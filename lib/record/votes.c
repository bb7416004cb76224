/* Recording replies so that each counts once. */
#include "record/outage.h"
#include "record/rules.h"
#include "record/twins.h"
#include "record/unread.h"

/* The vote with which a named worker has had their say, or PT_NONE.  Checks have no such limit. */
static pt_id earlier_vote(const struct pt_rows *rows, const struct pt_row *row)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	pt_id id;

	if (row->worker == PT_UNNAMED || row->entry == PT_NONE ||
	    ledger->entries.at[row->entry].check_from != PT_NONE)
		return PT_NONE;
	PT_EACH_IN_CHAIN (id, ledger, row->entry, PT_OF_WORKER, row->worker) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->worker == row->worker && b->answer != PT_SKIP &&
		    (b->standing == PT_STANDS ||
		     (rows->export && pt_is_marked(rows, id, PT_CLAIMED))))
			return id;
	}
	return PT_NONE;
}

/*
 * A row that does not count may still answer a line that was
 * handed out, for which someone waits.
 */
static int log_repeat(struct pt_rows *rows, struct pt_row *row)
{
	if (!*row->reply->source && !pt_may_be_open(&rows->store->ledger, row->entry))
		return 0;
	row->event.kind = PT_EVENT_REPEAT;
	return pt_store_add(rows->store, row->event);
}

static const char *advice_on_repeat(const struct pt_rows *rows, const struct pt_row *row,
                                    pt_id earlier)
{
	if (rows->whole && pt_is_marked(rows, earlier, PT_COUNTED))
		return rows->one_worker
		           ? "; to count every row, withdraw them with -d and leave out -w"
		           : "; to count every row, withdraw them with -d and ignore the workers with -m worker=";
	if (rows->store->ledger.ballots.at[earlier].answer != row->answer)
		return "; to change that vote, withdraw it with -d and feed this again";
	return "";
}

static int repeat(struct pt_rows *rows, struct pt_row *row, pt_id earlier, pt_id twin)
{
	struct pt_diag *diag = rows->store->ledger.diag;
	bool live = !rows->export || (!rows->whole && pt_is_marked(rows, earlier, PT_MADE_HERE));
	bool is_new = twin == PT_NONE && (live || *row->reply->source);

	if (is_new && log_repeat(rows, row) < 0)
		return -1;
	if (rows->quiet || (twin != PT_NONE && twin != earlier &&
	                    rows->store->ledger.ballots.at[earlier].answer == row->answer))
		return pt_row_count(rows, PT_END_REPEAT);
	pt_blame(diag,
	         "repeated vote: %.200s has already voted on this question, and counts once%s",
	         row->event.worker, advice_on_repeat(rows, row, earlier));
	return pt_row_report(rows, row, PT_END_REPEAT, diag->message);
}

/* A rejection is logged even without a vote to undo, in case an older export turns up. */
static int reject(struct pt_rows *rows, struct pt_row *row)
{
	const struct pt_ledger *ledger = &rows->store->ledger;
	pt_id twin = pt_find_twin(rows, row);

	/* Without ids, an approved row beside a rejected one is work that was done again. */
	if (twin != PT_NONE && !*row->reply->source && pt_is_marked(rows, twin, PT_APPROVED))
		return pt_row_count(rows, PT_END_REJECTED);
	if (twin != PT_NONE && row->worker == PT_UNNAMED && pt_claim(rows, row, twin, 0) < 0)
		return -1;
	if (twin != PT_NONE && ledger->ballots.at[twin].standing == PT_STANDS)
		return pt_row_withdraw(rows, twin);
	if ((twin != PT_NONE && ledger->ballots.at[twin].standing == PT_WITHDRAWN) ||
	    row->answer == PT_NO_ANSWER || (!*row->event.worker && !*row->event.source))
		return pt_row_count(rows, PT_END_REJECTED);
	if (row->worker == PT_UNNAMED && pt_claim(rows, row, ledger->ballots.n, 0) < 0)
		return -1;
	return pt_row_add(rows, row, PT_EVENT_REJECT, PT_END_REJECTED);
}

/* A bad row is logged as a rejected skip, which ends its reservation and lets it be known again. */
static int log_fault(struct pt_rows *rows, struct pt_row *row)
{
	row->event.kind = PT_EVENT_REJECT;
	return pt_is_known_fault(rows, row) ? 0 : pt_store_add(rows->store, row->event);
}

/*
 * A sheet that comes again, changed or under a name, looks just like a second person's copy of it.
 * True if that makes the row bad.
 */
static bool check_other_copies(struct pt_rows *rows, const struct pt_row *row)
{
	static const char *const causes[] = {
		"this row was recorded before under a worker's name; say whose it is with -w",
		"this row was recorded before without a worker; withdraw that with -d, and record it under its own name",
	};
	const struct pt_ledger *ledger = &rows->store->ledger;
	bool named = row->worker != PT_UNNAMED;
	pt_id id;

	if (!*row->reply->source)
		return false;
	PT_EACH_IN_CHAIN (id, ledger, row->entry, PT_OF_SOURCE, row->source) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->source != row->source || b->standing != PT_STANDS || b->answer == PT_SKIP ||
		    pt_is_marked(rows, id, PT_CLAIMED))
			continue;
		if (named != (b->worker != PT_UNNAMED) && b->answer == row->answer) {
			pt_row_report(rows, row, PT_END_BAD, causes[named]);
			return true;
		}
		if (!named && b->worker == PT_UNNAMED && b->answer != row->answer) {
			pt_notice(ledger->diag,
			          "%s:%zu: this row was recorded before with another answer, "
			          "which stands too; -d withdraws a vote",
			          rows->file, row->reply->line);
			break;
		}
	}
	return false;
}

static int know_again(struct pt_rows *rows, struct pt_row *row, pt_id twin)
{
	bool stands = rows->store->ledger.ballots.at[twin].standing == PT_STANDS;

	if (!rows->export && !*row->reply->source && log_repeat(rows, row) < 0)
		return -1;
	pt_row_count(rows, stands ? PT_END_KNOWN : PT_END_GONE);
	return pt_claim(rows, row, twin, PT_COUNTED);
}

static int cast(struct pt_rows *rows, struct pt_row *row)
{
	if (pt_claim(rows, row, rows->store->ledger.ballots.n, PT_MADE_HERE | PT_COUNTED) < 0)
		return -1;
	if (row->reply->unreadable && !rows->export)
		return pt_record_failure(rows, row);
	if (row->answer == PT_SKIP)
		return pt_row_add(rows, row, PT_EVENT_SKIP, PT_END_SKIP);
	if (!rows->quiet && pt_may_undo_withdrawal(rows, row))
		pt_notice(rows->store->ledger.diag,
		          "%s:%zu: this vote was withdrawn, and counts again as a live answer; "
		          "give an old table as a file, not on a pipe",
		          rows->file, row->reply->line);
	return pt_row_add(rows, row, PT_EVENT_VOTE, PT_END_VOTE);
}

static int record(struct pt_rows *rows, struct pt_row *row)
{
	const struct pt_ballot *all = rows->store->ledger.ballots.at;
	pt_id twin = pt_find_twin(rows, row), earlier = earlier_vote(rows, row);
	bool second_row =
	    twin == earlier && pt_is_marked(rows, twin, PT_COUNTED) && !row->reply->own_source;

	if (row->answer == PT_NO_ANSWER)
		return pt_row_count(rows, PT_END_UNANSWERED);
	if (row->worker == rows->failing && !row->reply->unreadable) {
		rows->failing = PT_NONE;
		rows->outage = false;
	}
	if (twin != PT_NONE && all[twin].standing != PT_REPEATED && !second_row)
		return know_again(rows, row, twin);
	if (earlier != PT_NONE)
		return repeat(rows, row, earlier, twin);
	return check_other_copies(rows, row) ? 0 : cast(rows, row);
}

/* So that a worker's second row does not take the place of a first that was withdrawn. */
static int claim_early(struct pt_rows *rows, struct pt_row *row)
{
	pt_id twin;

	if (row->worker == PT_UNNAMED || row->answer == PT_NO_ANSWER)
		return 0;
	twin = pt_find_twin(rows, row);
	if (twin == PT_NONE || rows->store->ledger.ballots.at[twin].standing == PT_REPEATED)
		return 0;
	return pt_claim(rows, row, twin, 0);
}

static int detect_export(struct pt_rows *rows, struct pt_row *row)
{
	rows->export = rows->export || pt_betrays_export(rows, row);
	return 0;
}

/* The passes over the queue, so that the order of an export's rows does not matter. */
enum pass { DETECT, REJECT_BY_ID, CLAIM, RECORD, REJECT_THE_REST, LOG_FAULTS, PASSES };

static pt_rule *const rules[PASSES] = { detect_export, reject, claim_early,
	                                record,        reject, log_fault };

static bool belongs(const struct pt_rows *rows, const struct pt_reply *reply, enum pass pass)
{
	if (pass == DETECT)
		return rows->table && !rows->export;
	if (reply->rejected && reply->unreadable)
		return pass == LOG_FAULTS;
	if (reply->rejected)
		return pass == (*reply->source ? REJECT_BY_ID : REJECT_THE_REST);
	return pass == RECORD || (pass == CLAIM && rows->export);
}

int pt_record_votes(struct pt_rows *rows)
{
	if (rows->table && (pt_find_known(rows) < 0 || pt_take_by_id(rows) < 0))
		return -1;
	if (rows->whole && rows->table && pt_settle_overlap(rows) < 0)
		return -1;
	if (pt_rows_refused(rows))
		return 0;
	for (enum pass pass = 0; pass < PASSES; pass++)
		for (size_t i = 0; i < rows->queue.n; i++) {
			struct pt_queued *queued = &rows->queue.at[i];
			struct pt_row row;

			if (!belongs(rows, &queued->reply, pass))
				continue;
			if (pt_row_init(rows, &row, &queued->reply) < 0 ||
			    rules[pass](rows, &row) < 0)
				return -1;
			if (pass != DETECT && pass != CLAIM)
				queued->events = rows->store->added;
		}
	return 0;
}
