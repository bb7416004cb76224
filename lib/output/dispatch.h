/* Handing out questions: once, or for as long as the study lasts. */
#ifndef PT_DISPATCH_H
#define PT_DISPATCH_H

#include "log/store.h"
#include "output/questions.h"

struct pt_dispatch {
	struct pt_store *store;
	struct pt_round *round;
	struct pt_request request;
	pt_time duration; /* of reservations; 0 to leave the file alone */
	enum pt_format format;
	FILE *out;
	bool begun;  /* the heading has been written */
	bool unread; /* the reader of `out` has gone away */
};

/* Plans, reserves and prints one round.  What cannot be printed is released again. */
int pt_dispatch(struct pt_dispatch *dispatch);

/* Keeps request.lines lines unanswered until the round's lull can no longer be waited out. */
int pt_follow(struct pt_dispatch *dispatch);

/* Passes an event for each line of the round to the store, or else to its ledger alone. */
int pt_note_lines(struct pt_dispatch *dispatch, enum pt_event_kind kind);

#endif
