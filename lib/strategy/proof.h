/*
 * Short proofs of optimality.
 *
 * An object is optimal once it is known to beat each rival somewhere.  Asking
 * so rival by rival is dear, and the closure offers two cheaper ways, both
 * through hubs, the objects with the most wins.  If x beats a hub, it beats all
 * that the hub does.  If a hub beats a rival, so does everything above the hub.
 * Such questions need not be candidates.
 */
#ifndef PT_PROOF_H
#define PT_PROOF_H

#include "outcomes/rating.h"
#include "strategy/round.h"

#define PT_HUBS 12

struct pt_prover {
	struct pt_round *round;
	const struct pt_ratings *ratings;
	pt_id hubs[PT_HUBS];
	size_t n;
	size_t outcomes; /* that the hubs go by */
};

/* Brings the hubs up to date and wakes them.  A prover starts as all zero. */
int pt_prover_update(struct pt_prover *prover, struct pt_round *round,
                     const struct pt_ratings *ratings);

/*
 * Given a question that may be asked between x, on the left, and one of its
 * `rivals`, which is awake: the question that is expected to rule out most.
 * Unless `focus` is PT_NONE, a question on another criterion counts at a discount.
 */
struct pt_question pt_best_proof(const struct pt_prover *prover, struct pt_question given,
                                 const pt_word *rivals, pt_id focus, float discount);

#endif
