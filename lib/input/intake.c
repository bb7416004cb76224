#include <stdio.h>
#include <string.h>

#include "input/row.h"

/* Rows of one kind past this many are only counted. */
#define REPORTS_MAX 10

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
	free(intake->claims.at);
	free(intake->sheet.continued);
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

int pt_row_init(struct pt_intake *intake, struct pt_row *row, const struct pt_reply *reply)
{
	const struct pt_ledger *ledger = &intake->store->ledger;
	const char *worker = pt_usual_spelling(&intake->workers, reply->worker);

	if (!worker)
		return -1;
	*row = (struct pt_row){
		.reply = reply,
		.event = { .question = reply->question,
		           .answer = reply->answer,
		           .worker = worker,
		           .source =
		               *reply->source || *worker ? reply->source : intake->sheet.name },
		.entry = pt_ledger_find(ledger, reply->question),
		.worker = pt_names_find(&ledger->workers, worker),
		.source = pt_names_find(&ledger->sources, reply->source),
		.answer = pt_turn_answer(reply->answer, pt_is_turned(reply->question)),
	};
	return 0;
}

int pt_row_count(struct pt_intake *intake, enum pt_end end)
{
	intake->ends[end]++;
	return 0;
}

int pt_row_report(struct pt_intake *intake, const struct pt_row *row, enum pt_end end,
                  const char *cause)
{
	if (intake->ends[end] < REPORTS_MAX || end == PT_END_BAD)
		pt_notice(intake->store->ledger.diag, "%s:%zu: %s", intake->file, row->reply->line,
		          cause);
	return pt_row_count(intake, end);
}

int pt_row_add(struct pt_intake *intake, struct pt_row *row, enum pt_event_kind kind,
               enum pt_end end)
{
	row->event.kind = kind;
	return pt_store_add(intake->store, row->event) < 0 ? -1 : pt_row_count(intake, end);
}

int pt_row_withdraw(struct pt_intake *intake, pt_id ballot)
{
	if (pt_store_add(intake->store,
	                 pt_ballot_event(&intake->store->ledger, ballot, PT_EVENT_WITHDRAW)) < 0)
		return -1;
	return pt_row_count(intake, PT_END_WITHDRAWN);
}

int pt_intake_flush(struct pt_intake *intake)
{
	struct pt_store *store = intake->store;
	size_t unsaved = 0;
	int status;

	if (intake->queue.n == 0)
		return 0;
	if (pt_store_begin(store) < 0 ||
	    (intake->action == PT_RECORD ? pt_admit(intake) : pt_correct(intake)) < 0)
		return -1;
	if (intake->whole && intake->ends[PT_END_BAD] > 0)
		return pt_store_abandon(store);
	status = pt_store_commit(store, intake->whole ? PT_ALL_OR_NONE : PT_LINE_BY_LINE);
	for (size_t i = 0; i < intake->queue.n && status < 0; i++)
		if (intake->queue.at[i].events > store->kept)
			intake->queue.at[unsaved++] = intake->queue.at[i];
	intake->queue.n = unsaved;
	return status;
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
