#include <inttypes.h>

#include "evidence/aside.h"
#include "output/quote.h"
#include "output/report.h"

static void put_names(FILE *out, const struct pt_study *study, enum pt_verdict verdict,
                      const pt_heap *ranked)
{
	const char *comma = "";

	fprintf(out, ",\"%s\":[", pt_verdict_names[verdict]);
	for (size_t i = 0; i < (ranked ? ranked->n : study->objects); i++) {
		pt_id o = (pt_id)(ranked ? ranked->at[i] : i);

		if (pt_verdict(study, o) == verdict) {
			fputs(comma, out);
			pt_put_json(out, study->ledger->objects.at[o]);
			comma = ",";
		}
	}
	putc(']', out);
}

static void put_counts(FILE *out, const struct pt_study *study, const struct pt_estimate *estimate)
{
	const struct pt_ledger *ledger = study->ledger;
	const struct {
		const char *name;
		uint64_t value;
	} counts[] = {
		{ "questions", study->rulings.n },
		{ "votes", ledger->votes },
		{ "contradictions", study->contradictions },
		{ "lower_bound", pt_lower_bound(study) },
		{ "brute_force", pt_brute_force(study) },
		{ "reserved", pt_ledger_backlog(ledger, pt_now()).votes },
		{ "set_aside", pt_count_missed(study) },
		{ "estimated_questions_low", estimate->questions.low },
		{ "estimated_questions_high", estimate->questions.high },
		{ "estimated_votes_low", estimate->votes.low },
		{ "estimated_votes_high", estimate->votes.high },
	};

	for (size_t i = 0; i < PT_COUNT(counts); i++)
		fprintf(out, ",\"%s\":%" PRIu64, counts[i].name, counts[i].value);
}

int pt_put_summary_json(FILE *out, const struct pt_study *study)
{
	struct pt_estimate estimate = { 0 };
	int status = study->evidence->estimate(study, &estimate);

	if (status == 0) {
		fprintf(out, "{\"finished\":%s,\"evidence\":\"%s\"",
		        pt_finished(study) ? "true" : "false",
		        pt_evidence_names[study->ledger->settings.evidence]);
		put_names(out, study, PT_OPTIMAL, NULL);
		put_names(out, study, PT_DOMINATED, NULL);
		put_names(out, study, PT_UNDECIDED, &estimate.undecided);
		put_counts(out, study, &estimate);
		fputs("}\n", out);
	}
	free(estimate.undecided.at);
	return status;
}
