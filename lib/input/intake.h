/*
 * Replies to events.  Replies are queued without the lock, and then admitted
 * together under it, where each is compared with what the study has by then.
 */
#ifndef PT_INTAKE_H
#define PT_INTAKE_H

#include "input/answers.h"
#include "input/sheet.h"
#include "log/store.h"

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

struct pt_intake {
	struct pt_store *store;
	enum pt_action action;
	const char *file; /* for messages */
	bool whole;       /* all replies are admitted together, or none */
	bool table;       /* they come from under a header */
	size_t ends[PT_ENDS];
	PT_VEC(struct pt_queued) queue;
	struct pt_names strings;
	struct pt_matcher workers;
	PT_VEC(uint8_t) claims; /* by ballot; see admit.c */
	struct pt_sheet sheet;
};

void pt_intake_init(struct pt_intake *intake, struct pt_store *store, enum pt_action action,
                    const char *file, bool whole);
void pt_intake_free(struct pt_intake *intake);
int pt_intake_queue(struct pt_intake *intake, const struct pt_reply *reply);

/*
 * Empties the queue into the file.  After a failure it holds the replies that were not saved.
 * If a whole input proves to have bad rows, the store is read afresh and nothing is written.
 */
int pt_intake_flush(struct pt_intake *intake);

bool pt_intake_has_news(const struct pt_intake *intake);

/* Sends a line that counts the ends, if any of them needs telling or `always` is set. */
void pt_intake_summarise(const struct pt_intake *intake, bool always);

/*
 * Withdraws the last `count` votes and skips, of one worker unless that is NULL.
 * *earliest is the oldest of them, or PT_NONE.
 */
int pt_intake_undo(struct pt_intake *intake, const char *worker, size_t count, pt_id *earliest);

/* Records one live answer: 1 if it is new, 0 if it is a repeat. */
int pt_record_one(struct pt_store *store, struct pt_question question, enum pt_answer answer,
                  const char *worker);

/* Checks a worker's name, which may be NULL, and gives the spelling that the ledger has. */
int pt_spell_worker(const struct pt_ledger *ledger, const char *worker, const char **spelling);

#endif
