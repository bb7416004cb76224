/*
 * A short cut for reading a whole study at once.
 *
 * An object is swept if its only outcomes are a defeat on each criterion, all by
 * one winner; in a large study most are.  It lies on no path and in no tie, so it
 * bears on no ruling and on nobody's fall.  It can sleep throughout, and enter the
 * rows of those above it at the end, together with all that its winner swept.
 */
#ifndef PT_SWEPT_H
#define PT_SWEPT_H

#include "outcomes/dominance.h"

struct pt_swept {
	pt_word *set; /* NULL if the short cut is not taken */
	pt_heap keys; /* the winner in the high half and the object in the low, sorted */
};

/* Finds them and puts them to sleep, if the study has taken no outcome yet. */
int pt_swept_find(struct pt_swept *swept, struct pt_study *study);

/* Takes the last defeat of one of them. */
int pt_swept_fall(struct pt_study *study, pt_id loser, pt_id winner);

/* Completes the rows, once all outcomes are taken. */
int pt_swept_enter(const struct pt_swept *swept, struct pt_study *study);
void pt_swept_free(struct pt_swept *swept);

#endif
