/* Which rival an object should meet next, under the default strategy. */
#ifndef PT_THREAT_H
#define PT_THREAT_H

#include "strategy/queue.h"
#include "strategy/round.h"

struct pt_threat {
	pt_id y;           /* PT_NONE if there is none */
	uint32_t criteria; /* that may be asked */
	float chance;      /* that y dominates */
	float value;       /* that chance for each question that it takes */
};

/* It is made for one round. */
struct pt_threats {
	struct pt_round *round;
	const struct pt_queue *queue;
	const pt_word *rivals; /* to choose among */
	size_t newcomer;       /* no arrival before this place is new and idle */
	bool dominated_too;    /* if no other is left */
	bool out_of_scope_too; /* a rival counts even if only other criteria are left with it */
};

struct pt_threat pt_worst_threat(struct pt_threats *threats, pt_id x);

/* The question, of those left with a threat, that x is likeliest to win. */
struct pt_question pt_best_defence(const struct pt_ratings *ratings, pt_id x,
                                   const struct pt_threat *threat);

#endif
