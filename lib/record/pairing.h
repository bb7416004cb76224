/* Pairing ballots, one to one, with rows of a table that have the same question and answer. */
#ifndef PT_PAIRING_H
#define PT_PAIRING_H

#include "record/rows.h"

struct pt_pairable {
	uint64_t key;
	size_t place;  /* in the queue */
	bool labelled; /* with a worker or an id */
	bool paired;
	size_t taken; /* in the first row with a key: how many with that key are paired */
};

struct pt_pair {
	struct pt_pairable *first, *row;
	pt_id ballot;
};

struct pt_pairing {
	const struct pt_ledger *ledger;
	PT_VEC(struct pt_pairable) rows; /* by key, the labelled last, and then by place */
	PT_VEC(struct pt_pair) pairs;    /* with room for every row */
};

/* Takes the queued rows that have neither a worker nor an id, or may once have had neither. */
int pt_pairing_init(struct pt_pairing *pairing, const struct pt_rows *rows);
void pt_pairing_free(struct pt_pairing *pairing);

/* Pairs what it can of some ballots, each with its first free row, and gives the number. */
size_t pt_pair_ballots(struct pt_pairing *pairing, const pt_id *ballots, size_t count);

/* Undoes the latest pairs. */
void pt_unpair(struct pt_pairing *pairing, size_t count);

/* Whether any row of the latest pairs is labelled. */
bool pt_pairs_are_labelled(const struct pt_pairing *pairing, size_t count);

/* Whether their rows come before every free one.  Labelled rows count only if they have some. */
bool pt_pairs_come_first(const struct pt_pairing *pairing, size_t count);

#endif
