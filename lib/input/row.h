/* What the parts of the intake share: intake.c queues, admit.c records, and correct.c corrects. */
#ifndef PT_ROW_H
#define PT_ROW_H

#include "input/intake.h"

/* A reply in the ledger's terms.  A worker or source that is new to it is PT_NONE. */
struct pt_row {
	const struct pt_reply *reply;
	struct pt_event event;
	pt_id entry, worker, source;
	enum pt_answer answer; /* to the question as filed */
};

int pt_row_init(struct pt_intake *intake, struct pt_row *row, const struct pt_reply *reply);

/* Each of these counts a row's end.  Only the last two can fail. */
int pt_row_count(struct pt_intake *intake, enum pt_end end);
int pt_row_report(struct pt_intake *intake, const struct pt_row *row, enum pt_end end,
                  const char *cause);
int pt_row_add(struct pt_intake *intake, struct pt_row *row, enum pt_event_kind kind,
               enum pt_end end);
int pt_row_withdraw(struct pt_intake *intake, pt_id ballot);

/* These act on the whole queue, and set each reply's count of events. */
int pt_admit(struct pt_intake *intake);
int pt_correct(struct pt_intake *intake);

#endif
