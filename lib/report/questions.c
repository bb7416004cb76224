#include "report/questions.h"

#include <inttypes.h>

#include "base/hash.h"
#include "report/quote.h"

const char *const pt_format_names[PT_FORMATS] = { "tsv", "csv", "json", "tasks" };

void pt_put_question(FILE *out, const struct pt_ledger *ledger, struct pt_question question)
{
	fprintf(out, "%s\t%s\t%s", ledger->criteria.at[question.criterion],
	        ledger->objects.at[question.left], ledger->objects.at[question.right]);
}

void pt_put_answer(FILE *out, const struct pt_ledger *ledger, struct pt_question question,
                   const char *answer, const char *worker)
{
	pt_put_question(out, ledger, question);
	fprintf(out, "\t%s%s%s\n", answer, *worker ? "\t" : "", worker);
}

/* It differs each time that a question is handed out, and says nothing about the question. */
static uint64_t row_id(const struct pt_ledger *ledger, struct pt_question question, uint32_t vote)
{
	uint64_t hash = pt_mix(pt_mix(pt_question_key(question), vote), ledger->ballots.n);

	return pt_mix(hash, ledger->reservations.n) >> 16;
}

/* The cells that both CSV layouts start with. */
static void put_cells(FILE *out, const struct pt_ledger *ledger, struct pt_question q,
                      uint32_t vote)
{
	fprintf(out, "q%012" PRIx64 ",", row_id(ledger, q, vote));
	pt_put_csv(out, ledger->criteria.at[q.criterion], &ledger->criteria);
	for (int cell = 0; cell < 4; cell++) {
		pt_id object = cell % 2 ? q.right : q.left;

		putc(',', out);
		if (cell < 2)
			pt_put_csv(out, ledger->objects.at[object], &ledger->objects);
		else
			pt_put_csv(out, pt_detail(ledger, object), NULL);
	}
}

static void put_object(FILE *out, const struct pt_ledger *ledger, struct pt_question q,
                       uint32_t vote)
{
	const char *const members[][2] = {
		{ "criterion", ledger->criteria.at[q.criterion] },
		{ "left", ledger->objects.at[q.left] },
		{ "right", ledger->objects.at[q.right] },
		{ "left_detail", pt_detail(ledger, q.left) },
		{ "right_detail", pt_detail(ledger, q.right) },
	};

	fprintf(out, "{\"id\":\"q%012" PRIx64 "\"", row_id(ledger, q, vote));
	for (size_t i = 0; i < PT_COUNT(members); i++) {
		fprintf(out, ",\"%s\":", members[i][0]);
		pt_put_json(out, members[i][1]);
	}
	fputs("}\n", out);
}

void pt_put_heading(FILE *out, enum pt_format format)
{
	if (format == PT_CSV)
		fputs("id,criterion,left,right,left_detail,right_detail,votes,answer\r\n", out);
	if (format == PT_TASKS)
		fputs("id,criterion,left,right,left_detail,right_detail,answer\r\n", out);
}

static void put_vote(FILE *out, const struct pt_ledger *ledger, struct pt_question q, uint32_t vote,
                     enum pt_format format)
{
	if (format == PT_JSON) {
		put_object(out, ledger, q, vote);
	} else if (format == PT_TASKS) {
		put_cells(out, ledger, q, vote);
		fputs(",\r\n", out);
	} else {
		pt_put_question(out, ledger, q);
		putc('\n', out);
	}
}

void pt_put_round(FILE *out, const struct pt_round *round, enum pt_format format)
{
	const struct pt_ledger *ledger = round->study->ledger;

	for (size_t i = 0; i < round->asks.n; i++) {
		const struct pt_ask *ask = &round->asks.at[i];

		if (format == PT_CSV) {
			put_cells(out, ledger, ask->question, 0);
			fprintf(out, ",%" PRIu32 ",\r\n", ask->votes);
			continue;
		}
		for (uint32_t vote = 0; vote < ask->votes; vote++)
			put_vote(out, ledger, pt_shown(ask, vote), vote, format);
	}
}

const char *pt_why_idle(const struct pt_round *round)
{
	switch (round->idle) {
	case PT_IDLE_DISCARDED:
		return "this worker is barred or has failed check questions, so their votes would not count";
	case PT_IDLE_BUDGET:
		return "the budget is spent or reserved; pareto-status shows the result so far";
	case PT_IDLE_OUT:
		return "what can be asked now is reserved; wait for the answers, or release it with pareto-record -R";
	case PT_IDLE_OTHERS:
		return round->study->evidence->wording->needs_others;
	case PT_IDLE_CRITERION:
		return "this criterion has no question until others have had more answers";
	case PT_IDLE_FUTILE:
		return "more votes would be wasted; pareto-status says why, and shows the best set so far";
	case PT_IDLE_ASIDE:
		return "the remaining questions are set aside, as skipped too often or as checks; "
		       "pareto-status names them and says how to go on";
	default:
		return "the study is finished";
	}
}
