/*
 * Questions for judges whose answers may come late, twice or not at all.  A
 * worker holds one question at a time, reserved under a ticket that the answer
 * must show.  Each call decides under the lock, and can be repeated harmlessly.
 */
#ifndef PT_TICKETS_H
#define PT_TICKETS_H

#include "drive/session.h"

struct pt_desk {
	struct pt_session *session;
	/* With a worker, a duration, and for what is handed out a ticket that nobody can guess. */
	struct pt_request request;
	size_t quota; /* of votes for each worker; SIZE_MAX for none */
};

enum pt_receipt {
	PT_RECEIPT_SAVED,
	PT_RECEIPT_UNDONE,
	PT_RECEIPT_USED,    /* the worker had answered that already */
	PT_RECEIPT_FULL,    /* the vote would break the budget or the quota */
	PT_RECEIPT_KEPT,    /* that is not the answer that can be undone */
	PT_RECEIPT_UNKNOWN, /* the worker was never given that ticket */
	PT_RECEIPTS
};

/*
 * Sets *reservation to the one that the worker holds, or a new one.  With PT_NONE,
 * the quota is met or the session's round says why.  The study is then up to date.
 */
int pt_hand_out(struct pt_desk *desk, pt_id *reservation);

/* These give a receipt, or -1.  To undo is to withdraw, and hand the question out again. */
int pt_hand_in(struct pt_desk *desk, const char *ticket, enum pt_answer answer);
int pt_take_back(struct pt_desk *desk, const char *ticket);

/* The worker's votes that stand, on checks too. */
size_t pt_desk_votes(const struct pt_desk *desk);

/* The worker's latest ballot that stands and has a ticket, or PT_NONE. */
pt_id pt_desk_latest(const struct pt_desk *desk);

/* By the study as it was last updated. */
bool pt_desk_discards(const struct pt_desk *desk);

static inline struct pt_question pt_reserved_question(const struct pt_ledger *ledger, pt_id id)
{
	const struct pt_reservation *reservation = &ledger->reservations.at[id];

	return pt_turn(ledger->entries.at[reservation->entry].question, reservation->turned);
}

#endif
