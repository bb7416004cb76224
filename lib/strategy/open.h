/* Which questions a round may ask, given who is asking and what is out, skipped or set aside. */
#ifndef PT_OPEN_H
#define PT_OPEN_H

#include "strategy/round.h"

/* Whether nothing stands in the way of asking a question in this round. */
bool pt_round_may_ask(struct pt_round *round, struct pt_question question);

/* Those criteria of (x, y) that are candidates and may be asked, a bit for each. */
uint32_t pt_round_candidates(struct pt_round *round, pt_id x, pt_id y);

bool pt_in_round(const struct pt_round *round, struct pt_question question);

/* Whether the worker who is asking has voted on an entry or, with `skips`, skipped it. */
bool pt_has_answered(const struct pt_round *round, pt_id entry, bool skips);

bool pt_worker_has_had(const struct pt_round *round, pt_id entry);

/* How many votes on an entry to ask for, beyond those that are out. */
uint32_t pt_votes_to_ask(const struct pt_round *round, pt_id entry);

bool pt_is_open(struct pt_round *round, struct pt_question question, pt_id entry);
bool pt_is_resting(const struct pt_round *round, pt_id entry);

/* Whether a criterion is one that judges are asked about, and that the request allows. */
static inline bool pt_in_scope(const struct pt_round *round, pt_id criterion)
{
	pt_id only = round->request.criterion;

	return pt_is_asked(round->study->ledger, criterion) &&
	       (only == PT_NONE || only == criterion);
}

#endif
