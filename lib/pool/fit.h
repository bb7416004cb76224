/* The steps of a fit, which model.c takes in turn. */
#ifndef PT_FIT_H
#define PT_FIT_H

#include "pool/model.h"

/* scores.c: the hidden scores, and how they are spread and related. */
void pt_scores_start(struct pt_model *model);
void pt_update_site(struct pt_model *model, struct pt_site *site, double pace);
void pt_update_prior(struct pt_model *model, pt_id object);
void pt_learn_priors(struct pt_model *model);

/* traits.c: the scale. */
void pt_traits_start(struct pt_model *model);
void pt_learn_traits(struct pt_model *model, enum pt_trait end); /* those before the end */

/* habits.c: ties, sides and each worker's attention. */
void pt_habits_start(struct pt_model *model);
int pt_learn_habits(struct pt_model *model);

/* The chance of a vote in each band, given its worker and the side that it was shown on. */
void pt_vote_chances(const struct pt_model *model, const struct pt_pooled_vote *vote,
                     double chances[PT_BANDS]);

#endif
