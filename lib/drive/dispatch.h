/* Handing out questions: once, or for as long as the study lasts. */
#ifndef PT_DISPATCH_H
#define PT_DISPATCH_H

#include "drive/session.h"
#include "output/questions.h"

struct pt_dispatch {
	struct pt_session *session;
	struct pt_request request;
	enum pt_format format;
	FILE *out;
	bool begun;  /* the heading has been written */
	bool unread; /* the reader of `out` has gone away */
};

/* Plans, reserves and prints one round.  What cannot be printed is released again. */
int pt_dispatch(struct pt_dispatch *dispatch);

/* Keeps request.lines lines unanswered until the round's idle can no longer be waited out. */
int pt_follow(struct pt_dispatch *dispatch);

#endif
