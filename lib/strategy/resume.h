/* Carrying on with questions that have been begun, reserved or skipped. */
#ifndef PT_RESUME_H
#define PT_RESUME_H

#include "strategy/round.h"

int pt_note_reservations(struct pt_round *round);
int pt_resume_begun(struct pt_round *round);

/* The other criteria of pairs on which the worker waits for others' votes. */
int pt_complete_pairs(struct pt_round *round);

/* The last resort: skipped questions, the one that has rested longest first. */
int pt_resume_skipped(struct pt_round *round);

#endif
