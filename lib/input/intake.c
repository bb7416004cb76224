#include "input/intake.h"

#include <stdio.h>
#include <string.h>

#include "input/sheet.h"

/* Rows of one kind past this many are only counted. */
#define REPORTS_MAX 10

/* A reply in the ledger's terms.  A worker or source that is new to it is PT_NONE. */
struct row {
	const struct pt_reply *reply;
	struct pt_event event;
	pt_id entry, worker, source;
	enum pt_answer answer; /* to the question as filed */
};

void pt_intake_init(struct pt_intake *intake, struct pt_store *store, enum pt_action action,
                    const char *file, bool whole)
{
	*intake = (struct pt_intake){
		.store = store,
		.action = action,
		.file = file,
		.whole = whole,
		.workers = { .diag = store->ledger.diag,
		             .names = &store->ledger.workers,
		             .what = "worker" },
	};
}

void pt_intake_free(struct pt_intake *intake)
{
	free(intake->queue.at);
	pt_names_free(&intake->strings);
	pt_matcher_free(&intake->workers);
	free(intake->claimed.at);
	free(intake->continued);
}

static int keep_string(struct pt_intake *intake, const char **string)
{
	pt_id id;

	if (pt_names_add(intake->store->ledger.diag, &intake->strings, *string, &id) < 0)
		return -1;
	*string = intake->strings.at[id];
	return 0;
}

int pt_intake_queue(struct pt_intake *intake, const struct pt_reply *reply)
{
	struct pt_queued queued = { *reply, SIZE_MAX };

	if (keep_string(intake, &queued.reply.worker) < 0 ||
	    keep_string(intake, &queued.reply.source) < 0)
		return -1;
	return PT_PUSH(intake->store->ledger.diag, intake->queue, queued);
}

static int count(struct pt_intake *intake, enum pt_end end)
{
	intake->ends[end]++;
	return 0;
}

static int report(struct pt_intake *intake, const struct row *row, enum pt_end end,
                  const char *cause)
{
	if (intake->ends[end] < REPORTS_MAX || end == PT_END_BAD)
		pt_notice(intake->store->ledger.diag, "%s:%zu: %s", intake->file, row->reply->line,
		          cause);
	return count(intake, end);
}

static int add(struct pt_intake *intake, struct row *row, enum pt_event_kind kind, enum pt_end end)
{
	row->event.kind = kind;
	return pt_store_add(intake->store, row->event) < 0 ? -1 : count(intake, end);
}

static int withdraw(struct pt_intake *intake, pt_id ballot)
{
	if (pt_store_add(intake->store,
	                 pt_ballot_event(&intake->store->ledger, ballot, PT_EVENT_WITHDRAW)) < 0)
		return -1;
	return count(intake, PT_END_WITHDRAWN);
}

static bool is_claimed(const struct pt_intake *intake, pt_id ballot)
{
	return ballot < intake->claimed.n && intake->claimed.at[ballot];
}

static int claim(struct pt_intake *intake, size_t ballot)
{
	while (intake->claimed.n <= ballot)
		if (PT_PUSH(intake->store->ledger.diag, intake->claimed, false) < 0)
			return -1;
	intake->claimed.at[ballot] = true;
	return 0;
}

/* Files and tables are exports: they may come again.  Lines on a pipe are live answers. */
static bool is_export(const struct pt_intake *intake)
{
	return intake->whole || intake->table;
}

/* Whether a ballot came from this very row, on an earlier import. */
static bool is_twin(const struct pt_intake *intake, const struct row *row, pt_id id)
{
	const struct pt_ballot *b = &intake->store->ledger.ballots.at[id];

	if (b->worker != row->worker || (b->answer != row->answer && row->answer != PT_NO_ANSWER))
		return false;
	if (row->worker != PT_UNNAMED)
		return b->source == row->source || b->source == PT_UNNAMED ||
		       row->source == PT_UNNAMED;
	if (!*row->reply->source)
		return b->source < intake->sources && intake->continued[b->source] &&
		       !is_claimed(intake, id);
	return b->source == row->source && (row->reply->own_source || !is_claimed(intake, id));
}

/* The latest twin, but rather one from the very same source, and rather one that counted. */
static pt_id find_twin(const struct pt_intake *intake, const struct row *row)
{
	const struct pt_ballot *all = intake->store->ledger.ballots.at;
	pt_id twin = PT_NONE;

	for (pt_id id = pt_last_ballot(&intake->store->ledger, row->entry); id != PT_NONE;
	     id = all[id].previous)
		if (is_twin(intake, row, id) &&
		    (twin == PT_NONE ||
		     (all[twin].source != row->source && all[id].source == row->source) ||
		     (all[twin].standing == PT_REPEATED && all[id].source == all[twin].source)))
			twin = id;
	return twin;
}

/* Whether a named worker has had their say.  Checks are asked again and again. */
static bool has_voted(const struct pt_intake *intake, const struct row *row)
{
	const struct pt_ledger *ledger = &intake->store->ledger;

	for (pt_id id = pt_last_ballot(ledger, row->entry); id != PT_NONE;
	     id = ledger->ballots.at[id].previous) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (row->worker != PT_UNNAMED && b->worker == row->worker && b->answer != PT_SKIP &&
		    ledger->entries.at[row->entry].check_from == PT_NONE &&
		    (b->standing == PT_STANDS || (is_export(intake) && is_claimed(intake, id))))
			return true;
	}
	return false;
}

/*
 * A repeat does not count, but it does answer a line that was handed out, and
 * whoever waits for that line must learn of it.  So it is logged when it is an
 * export's own new row, or a live answer to a question that may still be open.
 */
static int repeat(struct pt_intake *intake, struct row *row)
{
	const struct pt_ledger *ledger = &intake->store->ledger;
	size_t standing = 0;

	for (pt_id id = pt_last_ballot(ledger, row->entry); id != PT_NONE;
	     id = ledger->ballots.at[id].previous)
		standing += ledger->ballots.at[id].standing == PT_STANDS &&
		            ledger->ballots.at[id].answer != PT_SKIP;
	row->event.kind = PT_EVENT_REPEAT;
	if ((is_export(intake) ? *row->reply->source
	                       : standing < ledger->settings.votes || ledger->checks.n > 0) &&
	    pt_store_add(intake->store, row->event) < 0)
		return -1;
	pt_blame(ledger->diag,
	         "repeated vote: %.200s has already voted on this question, and counts once",
	         row->event.worker);
	return report(intake, row, PT_END_REPEAT, ledger->diag->message);
}

/* A rejection is logged even without a vote to undo, in case an older export turns up. */
static int reject(struct pt_intake *intake, struct row *row, pt_id twin)
{
	if (twin != PT_NONE && row->worker == PT_UNNAMED && claim(intake, twin) < 0)
		return -1;
	if (twin != PT_NONE && intake->store->ledger.ballots.at[twin].standing == PT_STANDS)
		return withdraw(intake, twin);
	if (twin != PT_NONE || row->answer == PT_NO_ANSWER ||
	    (!*row->event.worker && !*row->event.source))
		return count(intake, PT_END_REJECTED);
	if (row->worker == PT_UNNAMED && claim(intake, intake->store->ledger.ballots.n) < 0)
		return -1;
	return add(intake, row, PT_EVENT_REJECT, PT_END_REJECTED);
}

/* A sheet that was corrected looks just like a second person's copy of it. */
static void warn_of_changed_row(const struct pt_intake *intake, const struct row *row)
{
	const struct pt_ledger *ledger = &intake->store->ledger;

	for (pt_id id = pt_last_ballot(ledger, row->entry); id != PT_NONE;
	     id = ledger->ballots.at[id].previous) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (row->worker == PT_UNNAMED && *row->reply->source && b->source == row->source &&
		    b->standing == PT_STANDS && b->answer != row->answer && b->answer != PT_SKIP &&
		    !is_claimed(intake, id)) {
			pt_notice(ledger->diag,
			          "%s:%zu: this row was recorded before with another answer, "
			          "which stands too; -d withdraws a vote",
			          intake->file, row->reply->line);
			return;
		}
	}
}

static int record(struct pt_intake *intake, struct row *row)
{
	const struct pt_ledger *ledger = &intake->store->ledger;
	pt_id twin = is_export(intake) ? find_twin(intake, row) : PT_NONE;

	if (row->reply->rejected)
		return reject(intake, row, twin);
	if (row->answer == PT_NO_ANSWER)
		return count(intake, PT_END_UNANSWERED);
	if (twin != PT_NONE) {
		count(intake, ledger->ballots.at[twin].standing == PT_WITHDRAWN ? PT_END_GONE
		                                                                : PT_END_KNOWN);
		return claim(intake, twin);
	}
	if (has_voted(intake, row))
		return repeat(intake, row);
	warn_of_changed_row(intake, row);
	if (claim(intake, ledger->ballots.n) < 0)
		return -1;
	return row->answer == PT_SKIP ? add(intake, row, PT_EVENT_SKIP, PT_END_SKIP)
	                              : add(intake, row, PT_EVENT_VOTE, PT_END_VOTE);
}

/* The row may leave out the worker and the answer, if it still singles out a vote. */
static int withdraw_row(struct pt_intake *intake, const struct row *row)
{
	const struct pt_ballot *all = intake->store->ledger.ballots.at;
	pt_id found = PT_NONE;

	for (pt_id id = pt_last_ballot(&intake->store->ledger, row->entry); id != PT_NONE;
	     id = all[id].previous) {
		if (all[id].standing != PT_STANDS ||
		    (row->worker != PT_UNNAMED && all[id].worker != row->worker) ||
		    (row->answer != PT_NO_ANSWER && all[id].answer != row->answer))
			continue;
		if (all[id].worker == PT_UNNAMED && row->answer != PT_NO_ANSWER)
			return withdraw(intake, id);
		if (found == PT_NONE)
			found = id;
		else if (all[id].worker != all[found].worker || all[id].answer != all[found].answer)
			return report(intake, row, PT_END_BAD,
			              "more than one vote fits; give the answer and the worker");
	}
	if (found == PT_NONE)
		return report(intake, row, PT_END_NOT_FOUND, "no such vote stands");
	return withdraw(intake, found);
}

static int release(struct pt_intake *intake, struct row *row)
{
	size_t out = pt_ledger_out(&intake->store->ledger, row->entry, intake->store->now);

	if (out == 0)
		return count(intake, PT_END_NOT_FOUND);
	for (size_t i = 0; i < PT_MIN(out, row->reply->votes); i++)
		if (add(intake, row, PT_EVENT_RELEASE, PT_END_RELEASED) < 0)
			return -1;
	return 0;
}

static int mark_check(struct pt_intake *intake, struct row *row)
{
	const struct pt_ledger *ledger = &intake->store->ledger;
	struct pt_question q = row->event.question;
	bool is_check =
	    row->entry != PT_NONE && ledger->entries.at[row->entry].check_from != PT_NONE;

	if (intake->action == PT_DROP_CHECKS)
		return is_check
		           ? add(intake, row, PT_EVENT_UNCHECK, PT_END_UNCHECKED)
		           : report(intake, row, PT_END_NOT_FOUND, "this question is not a check");
	if (row->answer > PT_TIE)
		return report(intake, row, PT_END_BAD,
		              "a check needs its right answer: left, right or tie");
	if (is_check && ledger->entries.at[row->entry].expected == row->answer)
		return count(intake, PT_END_KNOWN);
	if (!ledger->about.at[q.left].outside && !ledger->about.at[q.right].outside)
		pt_notice(ledger->diag,
		          "%s:%zu: both objects take part, and the study cannot ask this "
		          "for itself while it is a check",
		          intake->file, row->reply->line);
	return add(intake, row, PT_EVENT_CHECK, PT_END_CHECK);
}

static int admit(struct pt_intake *intake, const struct pt_reply *reply, const char *sheet)
{
	const struct pt_ledger *ledger = &intake->store->ledger;
	struct row row = {
		.reply = reply,
		.event = { .question = reply->question,
		           .answer = reply->answer,
		           .worker = pt_usual_spelling(&intake->workers, reply->worker),
		           .source = *reply->source || *reply->worker ? reply->source : sheet },
		.entry = pt_ledger_find(ledger, reply->question),
		.source = pt_names_find(&ledger->sources, reply->source),
		.answer = pt_turn_answer(reply->answer, pt_is_turned(reply->question)),
	};

	if (!row.event.worker)
		return -1;
	row.worker = pt_names_find(&ledger->workers, row.event.worker);
	switch (intake->action) {
	case PT_RECORD:
		return record(intake, &row);
	case PT_WITHDRAW:
		return withdraw_row(intake, &row);
	case PT_RELEASE:
		return release(intake, &row);
	default:
		return mark_check(intake, &row);
	}
}

static int identify_sheet(struct pt_intake *intake, char name[PT_SHEET_NAME_SIZE])
{
	const struct pt_ledger *ledger = &intake->store->ledger;
	pt_sheet_rows rows = { 0 };
	int status;

	intake->continued = pt_alloc(ledger->diag, ledger->sources.n, sizeof *intake->continued);
	if (!intake->continued || PT_RESERVE(ledger->diag, rows, intake->queue.n) < 0)
		return -1;
	intake->sources = ledger->sources.n;
	for (size_t i = 0; i < intake->queue.n; i++) {
		const struct pt_reply *reply = &intake->queue.at[i].reply;

		if (!*reply->worker && !*reply->source && reply->answer != PT_NO_ANSWER)
			rows.at[rows.n++] = pt_sheet_row(reply->question, reply->answer);
	}
	status = pt_sheet_identify(ledger, &rows, intake->continued, name);
	free(rows.at);
	return status;
}

int pt_intake_flush(struct pt_intake *intake)
{
	struct pt_store *store = intake->store;
	char sheet[PT_SHEET_NAME_SIZE] = "";
	size_t saved = 0;
	int status;

	if (intake->queue.n == 0)
		return 0;
	if (pt_store_begin(store) < 0 ||
	    (intake->whole && intake->table && identify_sheet(intake, sheet) < 0))
		return -1;
	for (size_t i = 0; i < intake->queue.n; i++) {
		if (admit(intake, &intake->queue.at[i].reply, sheet) < 0)
			return -1;
		intake->queue.at[i].events = store->added;
	}
	if (intake->whole && intake->ends[PT_END_BAD] > 0)
		return PT_FAIL(store->ledger.diag, "%s: nothing was recorded", intake->file);
	status = pt_store_commit(store, intake->whole ? PT_ALL_OR_NONE : PT_LINE_BY_LINE);
	while (saved < intake->queue.n &&
	       (status == 0 || intake->queue.at[saved].events <= store->kept))
		saved++;
	intake->queue.n -= saved;
	memmove(intake->queue.at, intake->queue.at + saved,
	        intake->queue.n * sizeof *intake->queue.at);
	return status;
}

int pt_intake_undo(struct pt_intake *intake, const char *worker, size_t count, pt_id *earliest)
{
	const struct pt_ledger *ledger = &intake->store->ledger;
	pt_id who = PT_NONE;

	*earliest = PT_NONE;
	if (pt_store_begin(intake->store) < 0 ||
	    (worker && pt_match_quietly(&intake->workers, worker, &who) < 0))
		return -1;
	for (pt_id id = (pt_id)ledger->ballots.n; id-- > 0 && intake->store->added < count;) {
		const struct pt_ballot *b = &ledger->ballots.at[id];

		if (b->standing != PT_STANDS || (worker && b->worker != who))
			continue;
		if (withdraw(intake, id) < 0)
			return -1;
		*earliest = id;
	}
	return pt_store_commit(intake->store, PT_ALL_OR_NONE);
}

int pt_record_one(struct pt_store *store, struct pt_question question, enum pt_answer answer,
                  const char *worker)
{
	struct pt_reply reply = { question, answer, worker, "", .line = 1 };
	struct pt_intake intake;
	int status;

	pt_intake_init(&intake, store, PT_RECORD, store->path, false);
	status = pt_intake_queue(&intake, &reply) < 0 || pt_intake_flush(&intake) < 0
	             ? -1
	             : pt_intake_has_news(&intake);
	pt_intake_free(&intake);
	return status;
}

int pt_spell_worker(const struct pt_ledger *ledger, const char *worker, const char **spelling)
{
	struct pt_matcher workers = { .diag = ledger->diag, .names = &ledger->workers };

	*spelling = NULL;
	if (!worker)
		return 0;
	if (pt_check_text(ledger->diag, "worker name", worker, PT_NAME_MAX) < 0)
		return -1;
	*spelling = pt_usual_spelling(&workers, worker);
	pt_matcher_free(&workers);
	if (*spelling && !**spelling)
		return PT_FAIL(ledger->diag, "the worker name is empty");
	return *spelling ? 0 : -1;
}

bool pt_intake_has_news(const struct pt_intake *intake)
{
	for (size_t end = 0; end <= PT_END_UNCHECKED; end++)
		if (intake->ends[end] > 0)
			return true;
	return false;
}

void pt_intake_summarise(const struct pt_intake *intake, bool always)
{
	static const char *const labels[PT_ENDS][2] = {
		{ "new vote", "" },
		{ "skip", "" },
		{ "vote", " withdrawn" },
		{ "reservation", " released" },
		{ "check", " added" },
		{ "check", " removed" },
		{ "row", " already recorded" },
		{ "row", " withdrawn earlier" },
		{ "repeated vote", "" },
		{ "row", " rejected" },
		{ "row", " not answered yet" },
		{ "row", " not found" },
		{ "bad row", "" },
	};
	char line[PT_MESSAGE_MAX] = "";

	for (size_t end = 0; end < PT_ENDS; end++) {
		size_t n = intake->ends[end], length = strlen(line);

		always |= n > 0 && end > PT_END_SKIP;
		if (n > 0 || (end == PT_END_VOTE && intake->action == PT_RECORD))
			snprintf(line + length, sizeof line - length, "%s%zu %s%s%s",
			         length ? ", " : "", n, labels[end][0], pt_plural(n),
			         labels[end][1]);
	}
	if (always)
		pt_notice(intake->store->ledger.diag, "%s: %s%s", intake->file,
		          *line ? line : "nothing to do",
		          intake->store->access == PT_READ ? " (dry run)" : "");
}
