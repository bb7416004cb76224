/*
 * A short cut for reading a whole study at once.
 *
 * An object has lost outright if its only outcomes are a defeat on each criterion,
 * all by one winner; in a large study most have.  It lies on no path and in no tie,
 * so it bears on no ruling and on nobody's fall.  It can sleep throughout, and enter
 * the rows of those above it at the end, together with its winner's other such losers.
 */
#ifndef PT_OUTRIGHT_H
#define PT_OUTRIGHT_H

#include "outcomes/dominance.h"

struct pt_outright {
	pt_word *set; /* NULL if the short cut is not taken */
	pt_heap keys; /* the winner in the high half and the object in the low, sorted */
};

/* Finds them and puts them to sleep, if the study has taken no outcome yet. */
int pt_outright_find(struct pt_outright *outright, struct pt_study *study);

/* Takes the last defeat of one of them. */
int pt_outright_fall(struct pt_study *study, pt_id loser, pt_id winner);

/* Completes the rows, once all outcomes are taken. */
int pt_outright_enter(const struct pt_outright *outright, struct pt_study *study);
void pt_outright_free(struct pt_outright *outright);

#endif
