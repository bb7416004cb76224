/*
 * Telling a table that has grown from a new one, when its rows have neither a
 * worker nor an id.  Such rows are recorded with the name of a sheet as their
 * source.  A table continues a sheet if it holds all of the sheet's rows or,
 * being shorter, just its first ones.
 */
#ifndef PT_SHEET_H
#define PT_SHEET_H

#include "log/ledger.h"

#define PT_SHEET_NAME_SIZE 32

/* All zero continues nothing; free(sheet.continued) releases it. */
struct pt_sheet {
	char name[PT_SHEET_NAME_SIZE]; /* for new rows */
	bool *continued;               /* by source */
	size_t sources;
	bool edited; /* it has a sheet's questions, but only most of its answers */
};

typedef PT_VEC(uint64_t) pt_sheet_rows;

#define PT_SHEET_ANSWER_BITS 3

/* The question as it was shown, and its answer. */
static inline uint64_t pt_sheet_row(struct pt_question question, enum pt_answer answer)
{
	return (pt_question_key(question) << 1 | pt_is_turned(question)) << PT_SHEET_ANSWER_BITS |
	       answer;
}

/* Sorts the rows.  One with no answer is a rejection, and stands for any. */
int pt_sheet_identify(struct pt_sheet *sheet, const struct pt_ledger *ledger, pt_sheet_rows *rows);

static inline bool pt_sheet_continues(const struct pt_sheet *sheet, pt_id source)
{
	return source < sheet->sources && sheet->continued[source];
}

#endif
