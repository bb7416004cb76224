/*
 * From the model to a set of objects to keep, the confidence that it keeps the
 * promise of pareto(7), and the questions on which that is in doubt.
 */
#ifndef PT_POOL_H
#define PT_POOL_H

#include "pool/pairs.h"
#include "study/study.h"

#define PT_THREATS 4

/* One that may be clearly better than another on every criterion. */
struct pt_pool_threat {
	pt_id object;
	float chance;
};

struct pt_prospect {
	float chance;    /* that it is in the true set */
	float keep_risk; /* that another is clearly better on every criterion */
	float drop_risk; /* that its cover is clearly worse on some */
	pt_id cover;     /* the kept object that best takes its place */
	bool kept;
	struct pt_pool_threat threats[PT_THREATS]; /* the worst first; unused ones have no chance */
};

/* The promise may fail because the left object is clearly better than the right. */
struct pt_doubt {
	struct pt_question question;
	float risk;
	float urgency; /* up to 1: less for what had better wait */
	float rate;    /* each vote on it is expected to take away this share of the risk */
};

struct pt_pool {
	struct pt_model model;
	struct pt_pairs pairs;
	size_t counted;                /* ballots */
	bool assessed;                 /* as the model now stands */
	pt_heap strongest, likeliest;  /* all that take part, as sorted pt_falling keys */
	struct pt_prospect *prospects; /* by object */
	float
	    *by_numbers; /* by object: its known numbers, summed as if they were standard scores */
	pt_ids kept;
	double confidence;
	bool finished;
	PT_VEC(struct pt_doubt) doubts;
	double lasting_risk; /* in further doubts, which votes have failed to settle */
};

/* How many scores the votes are about. */
static inline size_t pt_pool_scores(const struct pt_pool *pool)
{
	return pool->likeliest.n * (pool->pairs.count - pool->pairs.known);
}

/* chances.c: sets each prospect's chance, keep_risk and threats, and sorts the objects. */
void pt_pool_chances(struct pt_pool *pool);

/* Fills `sorted` with all that take part, as pt_falling keys by their score on a criterion. */
int pt_sort_by_score(const struct pt_study *study, pt_id criterion, pt_heap *sorted);

/* choice.c: sets the rest. */
int pt_pool_choose(struct pt_pool *pool);

/* The chance that `other` is not clearly worse anywhere than the object being looked from. */
double pt_pool_covers(const struct pt_pool *pool, pt_id other);

/* Whether the votes agree more than chance could make them, which a pick requires. */
bool pt_pool_agrees(const struct pt_pool *pool);

/* Whether they do not, and are so many that more would be wasted. */
bool pt_pool_is_noise(const struct pt_pool *pool);

/* doubts.c: lists the doubts about the objects that are now kept. */
int pt_pool_list_doubts(struct pt_pool *pool);

/* Whether it is not worth lowering the risk that is open to votes, beside one that will last. */
bool pt_pool_is_futile(const struct pt_pool *pool, double open, double lasting);

/* Whether that is so of the study's own doubts. */
bool pt_pool_is_stuck(const struct pt_pool *pool);

/* The votes after which the doubts, falling at their rates, would allow the study's confidence. */
double pt_pool_votes_needed(const struct pt_pool *pool);

/* risk.c: the strategy. */
extern const struct pt_strategy pt_risk;

/* words.c */
extern const struct pt_wording pt_pool_wording;
int pt_pool_describe(const struct pt_study *study, pt_notes *notes);

#endif
