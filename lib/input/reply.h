/* One answer as it was read, which is all that the rules for recording know of the text. */
#ifndef PT_REPLY_H
#define PT_REPLY_H

#include "input/faults.h"
#include "log/event.h"

struct pt_reply {
	struct pt_question question; /* its criterion is PT_NONE if it was not recognised */
	enum pt_answer answer;
	const char *worker, *source; /* "" if there is none */
	bool own_source; /* the source marks one vote, and not a question's every vote */
	bool late_worker, late_source; /* from a column that an earlier import may not have read */
	bool rejected, approved;
	bool unreadable; /* it was bad for its answer */
	bool foreign;    /* it was bad for naming what the study lacks */
	uint32_t votes;  /* that a row of questions asks for */
	size_t line;
	const char *echoed_id; /* our own id, which is also the source unless there is a better */
	enum pt_fault fault;   /* of a bad row */
	const char *culprit;   /* the cell at fault, or NULL */
};

#endif
