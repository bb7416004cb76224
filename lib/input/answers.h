/* Rows to answers, or to questions, which are rows without an answer. */
#ifndef PT_ANSWERS_H
#define PT_ANSWERS_H

#include "input/columns.h"
#include "input/match.h"
#include "input/reply.h"
#include "log/ledger.h"

struct pt_answer_options {
	const char *map;       /* FIELD=COLUMN,... or NULL */
	const char *criterion; /* for rows that name none, or NULL */
	const char *worker;    /* likewise */
	const char *codes;     /* MEANING=CODE,... or NULL */
	bool questions;        /* answers are not wanted, so they need no column and are not read */
};

struct pt_answers {
	const struct pt_ledger *ledger;
	struct pt_answer_options options;
	struct pt_table table;
	struct pt_columns columns;
	struct pt_matcher criteria, objects;
	pt_id criterion; /* for rows that name none, or PT_NONE */
	size_t width;    /* of the header; 0 without one */
	pt_id answer_column;
	size_t left_out; /* rows of a table that have the same object on both sides */
	bool surveyed, own_source;
	pt_text folded, other;
};

/* Free the reader even if this fails. */
int pt_answers_init(struct pt_answers *reader, const struct pt_ledger *ledger,
                    const struct pt_source *source, const struct pt_answer_options *options);
void pt_answers_free(struct pt_answers *reader);

/*
 * The reply's strings last until the next call.  After PT_BAD it still holds the
 * question and the worker, if only the answer was at fault.
 */
enum pt_read pt_answers_next(struct pt_answers *reader, struct pt_reply *reply);

/* A way to write an answer to a question that no object's name makes ambiguous, or NULL. */
const char *pt_answers_word(struct pt_answers *reader, struct pt_question question,
                            enum pt_answer answer);

#endif
