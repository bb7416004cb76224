#include <inttypes.h>

#include "output/quote.h"
#include "output/report.h"
#include "study/aside.h"
#include "study/outlook.h"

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

static void put_counts(FILE *out, const struct pt_study *study, const struct pt_outlook *outlook)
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
		{ "estimated_questions_low", outlook->questions.low },
		{ "estimated_questions_high", outlook->questions.high },
		{ "estimated_votes_low", outlook->votes.low },
		{ "estimated_votes_high", outlook->votes.high },
	};

	for (size_t i = 0; i < PT_COUNT(counts); i++)
		fprintf(out, ",\"%s\":%" PRIu64, counts[i].name, counts[i].value);
}

int pt_put_summary_json(FILE *out, const struct pt_study *study)
{
	struct pt_outlook outlook;
	int status = pt_outlook(study, &outlook);

	if (status == 0) {
		fprintf(out, "{\"finished\":%s,\"evidence\":\"%s\"",
		        pt_finished(study) ? "true" : "false",
		        study->ledger->settings.direct ? "direct" : "infer");
		put_names(out, study, PT_OPTIMAL, NULL);
		put_names(out, study, PT_DOMINATED, NULL);
		put_names(out, study, PT_UNDECIDED, &outlook.undecided);
		put_counts(out, study, &outlook);
		fputs("}\n", out);
	}
	free(outlook.undecided.at);
	return status;
}
