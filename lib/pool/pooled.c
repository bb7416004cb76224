/* Pooled evidence: every vote counts, and the study ends at a confidence.  pool/ does the sums. */
#include "pool/pooled.h"

#include "pool/pool.h"
#include "study/standings.h"

/* Before the end, an object is called dominated once dropping it is this safe. */
#define SAFE_TO_DROP 0.01F

/* A close pair can take hundreds of votes, so it is worth a word if so few can give one each. */
#define FEW_WORKERS 30

/* The votes to come, as multiples of those that the doubts call for; see pareto-pooling(7). */
#define FEWEST_TO_COME 0.5
#define MOST_TO_COME 5.0

/* No model of judges deserves more. */
#define MOST_CLAIMED 0.999

static uint32_t votes_wanted(const struct pt_study *study, pt_id entry, bool all)
{
	(void)study;
	(void)entry;
	(void)all;
	return 1;
}

static bool needs(const struct pt_study *study, struct pt_question q)
{
	enum pt_verdict left = pt_verdict(study, q.left), right = pt_verdict(study, q.right);

	return pt_is_asked(study->ledger, q.criterion) && left != PT_OUTSIDE &&
	       right != PT_OUTSIDE && (left == PT_UNDECIDED || right == PT_UNDECIDED);
}

static int add_numbers(const struct pt_study *study, pt_id criterion)
{
	pt_ids sorted = { 0 };
	int status = pt_sort_by_value(study, criterion, &sorted);

	for (size_t i = 0; i < sorted.n; i++)
		study->pool->by_numbers[sorted.at[i]] -= (float)pt_normal_quantile(
		    &study->pool->model.normal, ((double)i + 0.5) / (double)sorted.n);
	free(sorted.at);
	return status;
}

static int start(struct pt_study *study)
{
	struct pt_pool *pool = pt_alloc(study->diag, 1, sizeof *pool);
	size_t n = study->objects;

	study->pool = pool;
	if (!pool || pt_model_init(&pool->model, study->ledger) < 0 ||
	    pt_pairs_init(&pool->pairs, &pool->model) < 0)
		return -1;
	pool->prospects = pt_alloc(study->diag, n, sizeof *pool->prospects);
	pool->by_numbers = pt_alloc(study->diag, n, sizeof *pool->by_numbers);
	if (!pool->prospects || !pool->by_numbers ||
	    PT_RESERVE(study->diag, pool->strongest, n) < 0 ||
	    PT_RESERVE(study->diag, pool->likeliest, n) < 0 ||
	    PT_RESERVE(study->diag, pool->kept, n) < 0)
		return -1;
	for (size_t i = 0; i < pool->pairs.known; i++)
		if (add_numbers(study, pool->pairs.criteria[i]) < 0)
			return -1;
	return 0;
}

static void forget(struct pt_study *study)
{
	struct pt_pool *pool = study->pool;

	if (!pool)
		return;
	pt_pairs_free(&pool->pairs);
	pt_model_free(&pool->model);
	free(pool->strongest.at);
	free(pool->likeliest.at);
	free(pool->prospects);
	free(pool->by_numbers);
	free(pool->kept.at);
	free(pool->doubts.at);
	free(pool);
}

/* Nothing is optimal before the end, since the promise is about the set as a whole. */
static enum pt_verdict verdict_on(const struct pt_pool *pool, const struct pt_prospect *prospect)
{
	if (pool->finished)
		return prospect->kept ? PT_OPTIMAL : PT_DOMINATED;
	if (!prospect->kept && prospect->drop_risk < SAFE_TO_DROP && pt_pool_agrees(pool))
		return PT_DOMINATED;
	return PT_UNDECIDED;
}

static int update(struct pt_study *study)
{
	const struct pt_ledger *ledger = study->ledger;
	struct pt_pool *pool = study->pool;

	for (pt_id id = (pt_id)pool->counted; id < ledger->ballots.n; id++)
		if (ledger->ballots.at[id].answer != PT_SKIP &&
		    pt_ballot_counts(&study->tally, ledger, id) && !pt_votes_again(ledger, id) &&
		    pt_model_add(&pool->model, id) < 0)
			return -1;
	pool->counted = ledger->ballots.n;
	if (pool->assessed && pool->model.taken == pool->model.votes.n)
		return 0;
	if (pt_model_update(&pool->model) < 0 || pt_pairs_update(&pool->pairs) < 0)
		return -1;
	pt_pool_chances(pool);
	if (pt_pool_choose(pool) < 0)
		return -1;
	for (size_t i = 0; i < pool->likeliest.n; i++) {
		pt_id x = (pt_id)pool->likeliest.at[i];
		const struct pt_prospect *prospect = &pool->prospects[x];

		pt_decide(study, x, verdict_on(pool, prospect));
		study->contenders[x].dominator = prospect->cover;
		study->contenders[x].kept = prospect->kept;
		study->contenders[x].chance = prospect->chance;
	}
	study->confidence = pool->confidence;
	study->questions = pool->model.sites.n;
	pool->assessed = true;
	return 0;
}

static int estimate(const struct pt_study *study, struct pt_estimate *estimate)
{
	const struct pt_pool *pool = study->pool;
	double votes;

	if (pool->finished)
		return 0;
	for (size_t i = 0; i < pool->likeliest.n; i++)
		if (pt_verdict(study, (pt_id)pool->likeliest.at[i]) == PT_UNDECIDED &&
		    PT_PUSH(study->diag, estimate->undecided, pool->likeliest.at[i]) < 0)
			return -1;
	if (pt_pool_is_stuck(pool) || pt_pool_is_noise(pool))
		return 0;
	votes = pt_pool_votes_needed(pool) + 1;
	estimate->votes = (struct pt_range){ 1 + (uint64_t)(FEWEST_TO_COME * votes),
		                             (uint64_t)(MOST_TO_COME * votes) };
	/* More votes may go to questions that have some already. */
	estimate->questions.high =
	    PT_MIN(estimate->votes.high, pt_brute_force(study) - study->questions);
	return 0;
}

static int describe_confidence(const struct pt_study *study, pt_text *text)
{
	const struct pt_pool *pool = study->pool;
	double wanted = 100 * pt_share_value(study->ledger->settings.confidence);
	/* Rounded down, so that it is never said to be more than it is. */
	double sure = floor(1000 * PT_MIN(study->confidence, MOST_CLAIMED)) / 10;

	if (pt_text_format(study->diag, text,
	                   "Confidence: %.1f%% that this holds; the study stops at %g%%.\n", sure,
	                   wanted) < 0)
		return -1;
	if (pt_pool_is_stuck(pool))
		return pt_text_put(
		    study->diag, text,
		    "More votes will not raise it: a share lies right at the threshold, or the judges "
		    "run in circles. Another threshold (pareto-init -u -t) may settle it.\n");
	if (pt_pool_agrees(pool) || pool->doubts.n == 0)
		return 0;
	if (pool->finished || pt_pool_is_noise(pool))
		return pt_text_put(
		    study->diag, text,
		    "Warning: the votes agree no more than chance would make them. Either the "
		    "objects are alike, or the judge cannot tell them apart or is not trying.\n");
	return pt_text_put(
	    study->diag, text,
	    "That is held down until the votes agree more than chance would make them.\n");
}

static int describe_workers(const struct pt_study *study, pt_text *text)
{
	const struct pt_model *model = &study->pool->model;
	size_t named = study->ledger->workers.n - 1;

	if (pt_finished(study) || named > FEW_WORKERS || model->votes.n == 0)
		return 0;
	for (size_t v = 0; v < model->votes.n; v++)
		if (model->votes.at[v].worker == PT_UNNAMED)
			return 0;
	return pt_text_format(
	    study->diag, text,
	    "A named worker counts once on each question, and there %s only %zu. Without more, "
	    "the study may stop short of its confidence, with the best set so far.\n",
	    named == 1 ? "is" : "are", named);
}

static int describe(const struct pt_study *study, pt_text *text)
{
	const struct pt_model *model = &study->pool->model;

	if (pt_text_format(
	        study->diag, text,
	        "Evidence: pooled. One object is clearly better than another if it would get "
	        "%g%% of the votes of unlimited judges, a tie counting half. The promise: for "
	        "each object that is dropped, a kept one is not clearly worse on any criterion; "
	        "and nothing is clearly better than a kept one on every criterion.\n",
	        100 * pt_share_value(study->ledger->settings.threshold)) < 0 ||
	    describe_confidence(study, text) < 0 || describe_workers(study, text) < 0)
		return -1;
	if (model->bias == 0)
		return 0;
	return pt_text_format(
	    study->diag, text,
	    "About %.0f%% of the votes go to the %s whatever is there, which is allowed for.\n",
	    100 * fabs(model->bias), model->bias > 0 ? "left" : "right");
}

const struct pt_evidence pt_pooled = {
	.votes_wanted = votes_wanted,
	.needs = needs,
	.start = start,
	.update = update,
	.forget = forget,
	.estimate = estimate,
	.dominators = pt_pooled_dominators,
	.rivals = pt_pooled_rivals,
	.reason = pt_pooled_reason,
	.order = pt_pooled_order,
	.rank = pt_pooled_rank,
	.describe = describe,
};
