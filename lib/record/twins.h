/* Knowing a row again.  Its twin is the ballot that an earlier import made of it. */
#ifndef PT_TWINS_H
#define PT_TWINS_H

#include "record/rows.h"

/* The likeliest twin, or PT_NONE. */
pt_id pt_find_twin(const struct pt_rows *rows, const struct pt_row *row);

/* Notes that a row stands for a ballot, with any further marks. */
int pt_claim(struct pt_rows *rows, const struct pt_row *row, size_t ballot, unsigned marks);

/* Whether a row on a pipe is one that no live judge would send. */
bool pt_betrays_export(const struct pt_rows *rows, const struct pt_row *row);

/* Whether a row that is taken for a live answer could as well be an old, withdrawn vote. */
bool pt_may_undo_withdrawal(const struct pt_rows *rows, const struct pt_row *row);

/* Whether a bad row has been logged.  This needs no lock. */
bool pt_is_known_fault(const struct pt_rows *rows, const struct pt_row *row);

/* False only if an entry is sure not to be asked again. */
bool pt_may_be_open(const struct pt_ledger *ledger, pt_id entry);

#endif
