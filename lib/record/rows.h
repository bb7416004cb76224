/*
 * The rows of one input.  They are queued without the lock, and then recorded
 * together under it, where each is compared with what the study has by then.
 */
#ifndef PT_ROWS_H
#define PT_ROWS_H

#include "input/match.h"
#include "input/reply.h"
#include "log/store.h"
#include "record/sheet.h"

enum pt_action { PT_RECORD, PT_WITHDRAW, PT_RELEASE, PT_ADD_CHECKS, PT_DROP_CHECKS };

/* What can become of a row. */
enum pt_end {
	PT_END_VOTE,
	PT_END_SKIP,
	PT_END_WITHDRAWN,
	PT_END_RELEASED,
	PT_END_CHECK,
	PT_END_UNCHECKED, /* the last that is news */
	PT_END_KNOWN,
	PT_END_GONE,
	PT_END_REPEAT,
	PT_END_REJECTED,
	PT_END_UNANSWERED,
	PT_END_NOT_FOUND,
	PT_END_BAD,
	PT_ENDS
};

struct pt_queued {
	struct pt_reply reply;
	size_t events; /* in the write, once this reply was admitted */
};

struct pt_rows {
	struct pt_store *store;
	enum pt_action action;
	const char *file; /* for messages */
	bool whole;       /* all replies are admitted together, or none */
	bool table;       /* they come from under a header */
	size_t ends[PT_ENDS];
	PT_VEC(struct pt_queued) queue;
	struct pt_names strings;
	struct pt_matcher workers;
	PT_VEC(uint8_t) claims; /* by ballot; see votes.c */
	struct pt_sheet sheet;
};

void pt_rows_init(struct pt_rows *rows, struct pt_store *store, enum pt_action action,
                  const char *file, bool whole);
void pt_rows_free(struct pt_rows *rows);
int pt_rows_queue(struct pt_rows *rows, const struct pt_reply *reply);

bool pt_rows_has_news(const struct pt_rows *rows);

/* Sends a line that counts the ends, if any of them needs telling or `always` is set. */
void pt_rows_summarise(const struct pt_rows *rows, bool always);

/* A reply in the ledger's terms.  A worker or source that is new to it is PT_NONE. */
struct pt_row {
	const struct pt_reply *reply;
	struct pt_event event;
	pt_id entry, worker, source;
	enum pt_answer answer; /* to the question as filed */
};

int pt_row_init(struct pt_rows *rows, struct pt_row *row, const struct pt_reply *reply);

/* Each of these counts a row's end.  Only the last two can fail. */
int pt_row_count(struct pt_rows *rows, enum pt_end end);
int pt_row_report(struct pt_rows *rows, const struct pt_row *row, enum pt_end end,
                  const char *cause);
int pt_row_add(struct pt_rows *rows, struct pt_row *row, enum pt_event_kind kind, enum pt_end end);
int pt_row_withdraw(struct pt_rows *rows, pt_id ballot);

/* Checks a worker's name, which may be NULL, and gives the spelling that the ledger has. */
int pt_spell_worker(const struct pt_ledger *ledger, const char *worker, const char **spelling);

#endif
