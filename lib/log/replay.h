/* The bytes of a state file into a ledger, in whole lines and whole batches. */
#ifndef PT_REPLAY_H
#define PT_REPLAY_H

#include "log/ledger.h"

/* Lines that count together or not at all stand between "batch TAB count" and "end". */
#define PT_BATCH_START "batch\t"
#define PT_BATCH_END "end"

struct pt_replay {
	struct pt_ledger *ledger;
	const char *name; /* for messages */
	size_t lines;     /* taken so far */
};

/*
 * Applies what is complete in bytes[0..length), spoiling those bytes, and sets
 * *used to their number.  The rest must be offered again, with more.
 */
int pt_replay(struct pt_replay *replay, char *bytes, size_t length, size_t *used);

#endif
