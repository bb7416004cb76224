#include "report/contenders.h"

#include "outcomes/support.h"
#include "report/best.h"
#include "report/prose.h"

/* With pooled evidence, a chance between this and its complement is worth a mention. */
#define OPEN_CHANCE 0.1F

static const char *name(const struct pt_study *study, pt_id object)
{
	return study->ledger->objects.at[object];
}

static void put_undecided(FILE *out, const struct pt_study *study, const pt_heap *undecided)
{
	if (undecided->n > 0)
		fprintf(out, "\nUndecided%s:\n",
		        study->questions ? ", likeliest optimal first" : "");
	for (size_t i = 0; i < PT_MIN(undecided->n, PT_SHOWN); i++)
		fprintf(out, "  %s\n", name(study, (pt_id)undecided->at[i]));
	pt_put_more(out, undecided->n, PT_SHOWN, "undecided");
}

/* The pairs that have been named. */
struct calls {
	pt_id objects[PT_SHOWN], rivals[PT_SHOWN];
	size_t n;
};

static bool is_called(const struct calls *calls, pt_id x, pt_id rival)
{
	for (size_t i = 0; i < calls->n; i++)
		if (calls->objects[i] == rival && calls->rivals[i] == x)
			return true;
	return false;
}

/* Names the criteria on which x and its closest rival are too close to call, if there are any. */
static int put_close_call(FILE *out, struct pt_study *study, pt_id x, pt_id rival,
                          struct calls *calls)
{
	size_t close = 0;

	for (struct pt_question q = { 0, x, rival }; q.criterion < study->criteria; q.criterion++) {
		struct pt_reason reason = { 0 };

		if (pt_is_asked(study->ledger, q.criterion) &&
		    study->evidence->reason(study, q, &reason) < 0)
			return -1;
		if (!reason.close)
			continue;
		if (close == 0 && calls->n == 0)
			fputs("\nToo close to call, where it could change the result:\n", out);
		if (close++ == 0)
			fprintf(out, "  %s against %s, on ", name(study, x), name(study, rival));
		fprintf(out, "%s%s", close > 1 ? ", " : "",
		        study->ledger->criteria.at[q.criterion]);
	}
	if (close == 0)
		return 0;
	putc('\n', out);
	calls->objects[calls->n] = x;
	calls->rivals[calls->n++] = rival;
	return 0;
}

/* `open` holds pt_falling keys. */
static int put_close_calls(FILE *out, struct pt_study *study, const pt_heap *open)
{
	pt_heap rivals = { 0 };
	struct calls calls = { .n = 0 };
	int status = 0;

	for (size_t i = 0; i < open->n && calls.n < PT_SHOWN && status == 0; i++) {
		pt_id x = (pt_id)open->at[i];

		rivals.n = 0;
		status = study->evidence->rivals(study, x, &rivals);
		pt_heap_make(&rivals);
		if (status == 0 && rivals.n > 0 && !is_called(&calls, x, (pt_id)rivals.at[0]))
			status = put_close_call(out, study, x, (pt_id)rivals.at[0], &calls);
	}
	free(rivals.at);
	return status;
}

static int put_chances(FILE *out, struct pt_study *study)
{
	pt_heap open = { 0 };
	size_t dropped = 0;
	int status = PT_RESERVE(study->diag, open, study->objects);

	for (pt_id o = 0; o < study->objects && status == 0; o++)
		if (study->contenders[o].chance >= OPEN_CHANCE &&
		    study->contenders[o].chance <= 1 - OPEN_CHANCE)
			open.at[open.n++] = pt_falling(study->contenders[o].chance, o);
	PT_SORT(open, pt_by_value);
	for (size_t i = 0; i < open.n; i++) {
		pt_id o = (pt_id)open.at[i];

		if (pt_is_kept(study, o))
			continue;
		if (dropped++ == 0)
			fputs("\nNot kept, but with some chance of being optimal:\n", out);
		if (dropped <= PT_SHOWN)
			fprintf(out, "  %2d%%  %s\n",
			        pt_chance_percent(study->contenders[o].chance), name(study, o));
	}
	pt_put_more(out, dropped, PT_SHOWN, "standings");
	if (status == 0)
		status = put_close_calls(out, study, &open);
	free(open.at);
	return status;
}

static int put_least_dominated(FILE *out, struct pt_study *study)
{
	pt_heap ranks = { 0 };
	int status = PT_RESERVE(study->diag, ranks, study->objects);

	/* Fewest dominators first, and then most dominated; an object fits 16 bits. */
	for (pt_id o = 0; o < study->objects && status == 0; o++) {
		if (pt_verdict(study, o) != PT_DOMINATED || (status = pt_study_wake(study, o)) < 0)
			continue;
		ranks.at[ranks.n++] = (uint64_t)pt_dominance_size(study, o, PT_ABOVE) << 32 |
		                      (UINT16_MAX - pt_dominance_size(study, o, PT_BELOW)) << 16 |
		                      o;
		pt_study_sleep(study, o);
	}
	PT_SORT(ranks, pt_by_value);
	fputs("\nLeast dominated, as far as is known:\n", out);
	for (size_t i = 0; i < PT_MIN(ranks.n, PT_SHOWN / 2); i++)
		fprintf(out, "  %s (dominated by %u, dominates %u)\n",
		        study->ledger->objects.at[(uint16_t)ranks.at[i]],
		        (unsigned)(ranks.at[i] >> 32), (unsigned)(uint16_t) ~(ranks.at[i] >> 16));
	free(ranks.at);
	return status;
}

static int put_cycle(FILE *out, struct pt_study *study)
{
	char *const *names = study->ledger->objects.at;
	pt_id first = pt_on_cycle(study), o = first;

	putc('\n', out);
	pt_paragraph(
	    out,
	    "Nothing is optimal: each object is dominated, that is, another beats it on one "
	    "criterion and loses on none. This is a result, not a fault: dominance can run in a cycle.");
	do {
		fprintf(out, "  %s is dominated by %s\n", names[o],
		        names[study->contenders[o].dominator]);
		o = study->contenders[o].dominator;
	} while (o != first);
	return put_least_dominated(out, study);
}

int pt_put_contenders(FILE *out, struct pt_study *study, const pt_heap *undecided)
{
	if (study->evidence->gives_chances && !pt_finished(study) && study->questions == 0)
		return 0;
	if (pt_put_best(out, study) < 0)
		return -1;
	if (study->evidence->gives_chances)
		return put_chances(out, study);
	put_undecided(out, study, undecided);
	if (pt_finished(study) && study->count[PT_OPTIMAL] == 0 && pt_taking_part(study) > 0)
		return put_cycle(out, study);
	return 0;
}
