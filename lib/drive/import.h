/* One input of answers, from its first byte to the state file. */
#ifndef PT_IMPORT_H
#define PT_IMPORT_H

#include "drive/save.h"
#include "input/answers.h"

struct pt_import {
	enum pt_action action;
	struct pt_answer_options options;
	/* Gets each answer from a stream that could not be saved, so that it is not lost. */
	void (*rescue)(struct pt_answers *reader, const struct pt_reply *reply);
	bool verbose; /* summarise even an input with nothing to remark on */
	bool news;    /* something was written */
	bool faults;  /* some row or input was bad, and has been reported */
};

/*
 * A named file goes in whole or not at all.  From "-", standard input, good
 * rows are written whenever no more are at hand.  Bad rows become notices.
 * Returns -1 only if the store can take no more.
 */
int pt_import(struct pt_store *store, struct pt_import *import, const char *path);

#endif
