/* What the files that read answers share. */
#ifndef PT_ANSWERS_PARTS_H
#define PT_ANSWERS_PARTS_H

#include "input/answers.h"

/* Surveys the input, and takes its header if it has one. */
int pt_answers_begin(struct pt_answers *reader);

/*
 * Exports that were joined repeat their header, perhaps in
 * another order.  1 if it took the row as one.
 */
int pt_answers_new_header(struct pt_answers *reader);

/* For a row without a header. */
int pt_answers_place_fields(struct pt_answers *reader);

/* For rows that name none, or PT_NONE. */
pt_id pt_default_criterion(const struct pt_answers *reader);

/* Reads the row's status and answer, once the reply has its question. */
enum pt_read pt_read_answer(struct pt_answers *reader, struct pt_reply *reply);

static inline const char *pt_field_text(const struct pt_answers *reader, enum pt_vote_field field)
{
	return pt_cell(&reader->table, reader->layout.columns.at[field]);
}

/* For a row whose message has been set. */
static inline enum pt_read pt_bad_row(struct pt_reply *reply, enum pt_fault fault,
                                      const char *culprit)
{
	reply->fault = fault;
	reply->culprit = culprit;
	return PT_BAD;
}

#endif
