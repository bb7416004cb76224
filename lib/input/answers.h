/* Rows to answers, or to questions, which are rows without an answer. */
#ifndef PT_ANSWERS_H
#define PT_ANSWERS_H

#include "input/layout.h"
#include "input/match.h"
#include "input/reply.h"

struct pt_answer_options {
	const char *map;       /* FIELD=COLUMN,... or NULL */
	const char *criterion; /* for rows that name none, or NULL */
	const char *worker;    /* likewise */
	const char *codes;     /* MEANING=CODE,... or NULL */
	bool questions;        /* answers are not wanted, so they need no column and are not read */
};

/* What numbers the answer column has, as far as it has been seen. */
struct pt_digits {
	bool looked_ahead, warned;
	bool zero, other; /* beside 1 and 2 */
};

struct pt_answers {
	const struct pt_ledger *ledger;
	struct pt_answer_options options;
	struct pt_table table;
	struct pt_layout layout;
	struct pt_matcher criteria, objects;
	size_t revision; /* of the ledger, when the objects were last matched */
	pt_id criterion; /* that the options name, or PT_NONE */
	size_t width;    /* of the header; 0 without one */
	pt_id answer_column;
	size_t left_out; /* rows of a table that have the same object on both sides */
	bool surveyed;
	bool strange_header; /* the table's widest line has no name or answer, so it may be a header
	                      */
	struct pt_digits digits;
	pt_text folded, other;
};

/* Free the reader even if this fails. */
int pt_answers_init(struct pt_answers *reader, const struct pt_ledger *ledger,
                    const struct pt_input *input, const struct pt_answer_options *options);
void pt_answers_free(struct pt_answers *reader);

/*
 * The reply's strings last until the next call.  After PT_BAD it has the kind of
 * fault, and still the question and the worker if only the answer was at fault.
 * Want of memory is always PT_FAILED.
 */
enum pt_read pt_answers_next(struct pt_answers *reader, struct pt_reply *reply);

/* A way to write an answer to a question that no object's name makes ambiguous, or NULL. */
const char *pt_answers_word(struct pt_answers *reader, struct pt_question question,
                            enum pt_answer answer);

#endif
