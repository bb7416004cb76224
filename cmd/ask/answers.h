/* A person's answers, numbered and in words. */
#ifndef ASK_ANSWERS_H
#define ASK_ANSWERS_H

#include "ask.h"

struct answer {
	size_t number; /* from 1, as first answered; to change an answer keeps its number */
	pt_id ballot;
};

typedef PT_VEC(struct answer) answer_list;

/* Catches up with the file, and lists the answers whose names or criterion hold a text. */
void answers_collect(struct ask *ask, answer_list *answers, const char *search);

void answers_put(struct ask *ask, struct answer answer, bool chosen, size_t rows);

#endif
