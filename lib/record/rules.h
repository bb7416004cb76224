/* The rules that turn rows into events.  The store must be locked for those that take rows. */
#ifndef PT_RULES_H
#define PT_RULES_H

#include "record/rows.h"

typedef int pt_rule(struct pt_rows *rows, const struct pt_row *row);

/* votes.c and corrections.c.  These set each queued reply's count of events. */
int pt_record_votes(struct pt_rows *rows);
int pt_record_corrections(struct pt_rows *rows);

/*
 * Withdraws the last `count` votes and skips, of one worker unless that is NULL.
 * *earliest is the oldest of them, or PT_NONE.
 */
int pt_withdraw_last(struct pt_rows *rows, const char *worker, size_t count, pt_id *earliest);

#endif
