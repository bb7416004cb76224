/* Handing out questions: once, or for as long as the study lasts. */
#ifndef PT_DISPATCH_H
#define PT_DISPATCH_H

#include "drive/session.h"
#include "report/questions.h"

struct pt_dispatch {
	struct pt_session *session;
	struct pt_request request;
	enum pt_format format;
	size_t total_lines; /* for all lines ever reserved and not released; SIZE_MAX for none */
	FILE *out;
	bool begun;       /* the heading has been written */
	bool reader_gone; /* the reader of `out` has gone away */
	bool outage;      /* following has stopped because the judge keeps failing */
};

/* Plans, reserves and prints one round.  What cannot be printed is released again. */
int pt_dispatch(struct pt_dispatch *dispatch);

/* Keeps request.lines lines unanswered until an outage, or an idle that cannot be waited out. */
int pt_follow(struct pt_dispatch *dispatch);

#endif
