/* One question, laid out for a person. */
#ifndef PT_SCREEN_H
#define PT_SCREEN_H

#include <stdio.h>

#include "evidence/study.h"

struct pt_screen {
	size_t columns, rows;
	bool styled; /* with bold and colour */
	bool keys;   /* single keys answer, and not lines */
	const char *worker;
	const char *remark; /* on what happened last, or "" */
};

void pt_put_screen(FILE *out, const struct pt_screen *screen, const struct pt_study *study,
                   struct pt_question question);

#endif
