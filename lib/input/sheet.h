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

typedef PT_VEC(uint64_t) pt_sheet_rows;

static inline uint64_t pt_sheet_row(struct pt_question question, enum pt_answer answer)
{
	return pt_question_key(question) << 3 | pt_turn_answer(answer, pt_is_turned(question));
}

/* Marks the sources that the rows continue, and names the sheet that new rows go to. */
int pt_sheet_identify(const struct pt_ledger *ledger, pt_sheet_rows *rows, bool *continued,
                      char name[PT_SHEET_NAME_SIZE]);

#endif
