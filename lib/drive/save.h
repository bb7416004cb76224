/* Putting answers and corrections on disk: lock, apply the rules, commit. */
#ifndef PT_SAVE_H
#define PT_SAVE_H

#include "record/rows.h"

/*
 * Empties the queue into the file.  After a failure it holds the replies that were not saved.
 * If a whole input proves to have bad rows, the store is read afresh and nothing is written.
 */
int pt_save(struct pt_rows *rows);

/* Acts on one live answer: 1 if that was news, and 0 if not, as for a repeat. */
int pt_save_one(struct pt_store *store, enum pt_action action, struct pt_question question,
                enum pt_answer answer, const char *worker);

/* pt_withdraw_last, with a line that counts the votes if `verbose`. */
int pt_undo(struct pt_store *store, const char *worker, size_t count, bool verbose,
            pt_id *earliest);

#endif
