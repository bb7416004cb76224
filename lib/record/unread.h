/*
 * Workers and ids that an earlier import may have left unread, as release 1 did
 * or for want of -m.  A row that has them may then be a ballot that has none.
 *
 * So that one ballot does not pass for the rows of several tables, the first
 * table to take it leaves a receipt: one of its rows, logged as a repeat.
 */
#ifndef PT_UNREAD_H
#define PT_UNREAD_H

#include "record/rows.h"

/* Who has taken the ballots of a source. */
enum pt_taker { PT_NO_TAKER, PT_OTHER_TABLE, PT_THIS_TABLE };

/* Gives one for each source that the ledger has now, or NULL.  The caller frees them. */
enum pt_taker *pt_find_takers(struct pt_rows *rows);

/* Logs that a row's table has taken the ballots of a source. */
int pt_leave_receipt(struct pt_rows *rows, const struct pt_reply *reply, pt_id source);

/* Sets `known` in the rows that were recorded with all that they have now. */
int pt_find_known(struct pt_rows *rows);

/* Takes the ballots that rows made under an id alone, and drops the workers of those rows. */
int pt_take_by_id(struct pt_rows *rows);

/* Whether a row has a worker or an id, but may once have had neither. */
static inline bool pt_may_have_been_bare(const struct pt_reply *reply)
{
	return (*reply->worker || *reply->source) && (!*reply->worker || reply->late_worker) &&
	       (!*reply->source || reply->late_source);
}

#endif
