#include "drive/import.h"

#include <poll.h>
#include <string.h>

/* Once answers cannot be saved, a judge that stays silent this long is taken to be waiting. */
#define DRAIN_MILLISECONDS 1000

struct run {
	struct pt_import *import;
	struct pt_source source;
	struct pt_answers reader;
	struct pt_rows rows;
	size_t taken;
	bool broken; /* the store has failed */
	struct pt_diag failure;
	size_t rescued; /* the first line that could not be saved */
};

static void note_failure(struct run *run)
{
	run->broken = true;
	run->failure = *run->rows.store->ledger.diag;
}

static void flush(struct run *run)
{
	struct pt_rows *rows = &run->rows;

	rows->table = run->reader.width > 0;
	if (!run->broken && pt_save(rows) < 0)
		note_failure(run);
	if (rows->queue.n > 0 && !rows->whole && rows->action == PT_RECORD) {
		if (run->rescued == 0)
			run->rescued = rows->queue.at[0].reply.line;
		for (size_t i = 0; i < rows->queue.n; i++)
			run->import->rescue(&run->reader, &rows->queue.at[i].reply);
	}
	rows->queue.n = 0;
}

/* Saves before it waits, and afterwards learns of objects that were added meanwhile. */
static ssize_t read_stream(void *context, char *bytes, size_t size)
{
	struct run *run = context;
	struct pollfd input = { run->source.fd, POLLIN, 0 };
	ssize_t got;

	flush(run);
	if (run->broken && poll(&input, 1, DRAIN_MILLISECONDS) <= 0)
		return 0;
	got = pt_source_read(run->rows.store->ledger.diag, &run->source, bytes, size);
	if (got > 0 && !run->broken && pt_store_refresh(run->rows.store) < 0)
		note_failure(run);
	return got;
}

static void report(struct run *run, const char *remark)
{
	const struct pt_diag *diag = run->rows.store->ledger.diag;

	pt_notice(diag, "%s%s", diag->message, remark);
	run->rows.ends[PT_END_BAD]++;
}

/*
 * A live judge's nonsense counts as a skip, or whoever asked would wait for ever.
 * So does its silence, but in a table that means "not answered yet".
 */
static int take_row(struct run *run, enum pt_read status, struct pt_reply *reply)
{
	bool live = !run->rows.whole && run->rows.action == PT_RECORD &&
	            (!run->reader.width || (status == PT_BAD && reply->unreadable));

	if (live && reply->question.criterion != PT_NONE && reply->answer == PT_NO_ANSWER) {
		if (status == PT_GOT)
			pt_blame(run->rows.store->ledger.diag, "%s:%zu: the answer is missing",
			         run->source.name, reply->line);
		report(run, " (taken as a skip)");
		reply->answer = PT_SKIP;
	} else if (status == PT_BAD) {
		report(run, "");
		return 0;
	}
	run->taken++;
	return pt_rows_queue(&run->rows, reply);
}

static void read_all(struct run *run)
{
	struct pt_reply reply;
	enum pt_read status;

	do
		status = pt_answers_next(&run->reader, &reply);
	while (status != PT_END && status != PT_FAILED && take_row(run, status, &reply) == 0);
	if (status != PT_END)
		report(run, "");
}

static void conclude(struct run *run)
{
	struct pt_rows *rows = &run->rows;
	struct pt_diag *diag = rows->store->ledger.diag;
	const size_t *bad = &rows->ends[PT_END_BAD];

	if (!rows->whole || *bad == 0)
		flush(run);
	if (rows->whole && *bad > 0) {
		pt_notice(diag, "%s: nothing was recorded, because of %zu fault%s", rows->file,
		          *bad, pt_plural(*bad));
	} else if (!run->broken) {
		pt_rows_summarise(rows, run->import->verbose);
		run->import->news |= pt_rows_has_news(rows);
		if (run->reader.width && rows->ends[PT_END_UNANSWERED] == run->taken &&
		    run->taken > 0)
			pt_notice(
			    diag,
			    "%s: column %u is empty throughout; if the answers are in another, name it with -m answer=COLUMN",
			    rows->file, (unsigned)run->reader.answer_column + 1);
	}
	if (run->rescued)
		pt_blame(
		    diag,
		    "%s; answers from %s:%zu on are not recorded, but copied to standard output",
		    run->failure.message, rows->file, run->rescued);
	else if (run->broken)
		*diag = run->failure;
	run->import->faults |= rows->ends[PT_END_BAD] > 0;
}

int pt_import(struct pt_store *store, struct pt_import *import, const char *path)
{
	struct pt_diag *diag = store->ledger.diag;
	struct run run = { .import = import };
	bool whole = strcmp(path, "-") != 0;
	struct pt_source hooked;
	int status;

	if (pt_source_open(diag, &run.source, path) < 0) {
		pt_notice(diag, "%s", diag->message);
		import->faults = true;
		return 0;
	}
	hooked = run.source;
	hooked.read = whole ? NULL : read_stream;
	hooked.context = &run;
	pt_rows_init(&run.rows, store, import->action, run.source.name, whole);
	status = pt_answers_init(&run.reader, &store->ledger, &hooked, &import->options);
	if (status == 0) {
		read_all(&run);
		conclude(&run);
	}
	pt_answers_free(&run.reader);
	pt_rows_free(&run.rows);
	pt_source_close(&run.source);
	return run.broken ? -1 : status;
}
