/* Why each dominated object fell: the best of them in full, and the rest by who beat them. */
#include "html/result-parts.h"
#include "report/reasons.h"
#include "study/graph.h"

/* Each list is about a screen long while it is closed. */
#define IN_FULL 10
#define GROUPS 12

/* How a winner stands to its loser on a criterion. */
enum margin { BETTER, LIKELY_BETTER, LEVEL, OPEN, MARGINS };

static int margin_on(struct pt_study *study, struct pt_question q)
{
	struct pt_reason reason = { 0 };

	if (!pt_is_asked(study->ledger, q.criterion))
		return pt_compare_values(&study->ledger->measures[q.criterion], q.left, q.right) > 0
		           ? BETTER
		           : LEVEL;
	if (study->evidence->reason(study, q, &reason) < 0)
		return -1;
	if (reason.side == PT_BELOW)
		return BETTER;
	if (reason.side == PT_TIED)
		return LEVEL;
	return reason.share > 0.5 && !reason.close ? LIKELY_BETTER : OPEN;
}

static int put_margin(struct pt_page *page, pt_id winner, pt_id loser)
{
	static const char *const words[MARGINS] = { "better on ", "probably better on ",
		                                    "level on ", "too close to call on " };
	uint32_t sets[MARGINS] = { 0 }, all = 0;
	const char *joint = "";

	for (size_t i = 0; i < page->criteria_count; i++) {
		int margin = margin_on(page->study,
		                       (struct pt_question){ page->criteria[i], winner, loser });

		if (margin < 0)
			return -1;
		sets[margin] |= (uint32_t)1 << page->criteria[i];
		all |= (uint32_t)1 << page->criteria[i];
	}
	if (sets[BETTER] == all && page->criteria_count > 1) {
		fputs("better on every criterion", page->out);
		return 0;
	}
	for (size_t margin = 0; margin < MARGINS; margin++) {
		if (sets[margin] == 0)
			continue;
		fprintf(page->out, "%s%s", joint, words[margin]);
		pt_page_criteria(page, sets[margin]);
		joint = "; ";
	}
	return 0;
}

static int put_votes(const struct pt_page *page, pt_id winner, pt_id loser)
{
	char *text = NULL;
	size_t length;
	FILE *stream = open_memstream(&text, &length);
	int status;

	if (!stream)
		return PT_FAIL(page->study->diag, PT_OUT_OF_MEMORY);
	status = pt_put_pair(stream, page->study, winner, loser);
	if (fclose(stream) != 0 || !text)
		status = PT_FAIL(page->study->diag, PT_OUT_OF_MEMORY);
	if (status == 0)
		pt_html(page->out, "<pre>$</pre>\n", text);
	free(text);
	return status;
}

static int put_in_full(struct pt_page *page, pt_id winner, pt_id loser)
{
	fputs("<details class=\"card\"><summary>", page->out);
	pt_page_thumbnail(page, loser);
	fputs("<b>", page->out);
	pt_page_name(page, loser);
	fputs("</b> <span class=\"soft\">Fell to ", page->out);
	pt_page_name(page, winner);
	fputs(", which is ", page->out);
	if (put_margin(page, winner, loser) < 0)
		return -1;
	fputs(".</span></summary>\n", page->out);
	if (put_votes(page, winner, loser) < 0)
		return -1;
	fputs("</details>\n", page->out);
	return 0;
}

/*
 * Those of the rest that one object beats or, for PT_NONE, all
 * that are left; and crosses them off.
 */
static int put_group(struct pt_page *page, const pt_ids *rest, pt_id *winners, pt_id winner,
                     size_t count)
{
	fputs("<details class=\"card\"><summary>", page->out);
	pt_page_count(page, count);
	fputs(" fell to ", page->out);
	if (winner == PT_NONE)
		fputs("others", page->out);
	else
		pt_page_name(page, winner);
	fputs("</summary>\n", page->out);
	pt_page_table(page, winner == PT_NONE ? "Fell to" : "The winner is");
	for (size_t i = 0; i < rest->n; i++) {
		pt_id loser = rest->at[i];

		if (winners[loser] == PT_NONE || (winner != PT_NONE && winners[loser] != winner))
			continue;
		pt_page_row(page, loser);
		if (winner == PT_NONE) {
			pt_page_name(page, winners[loser]);
			fputs(": ", page->out);
		}
		if (put_margin(page, winners[loser], loser) < 0)
			return -1;
		putc('\n', page->out);
		winners[loser] = PT_NONE;
	}
	fputs("</table></div></details>\n", page->out);
	return 0;
}

static int put_groups(struct pt_page *page, const pt_ids *rest, pt_id *winners)
{
	uint32_t *wins = pt_alloc(page->study->diag, page->study->objects, sizeof *wins);
	size_t left = rest->n;
	int status = 0;

	if (!wins)
		return -1;
	for (size_t i = 0; i < rest->n; i++)
		wins[winners[rest->at[i]]]++;
	fputs("<p>All the rest, by what they fell to:</p>\n", page->out);
	for (size_t group = 1; group < GROUPS && left > 0 && status == 0; group++) {
		pt_id most = 0;

		for (pt_id o = 0; o < page->study->objects; o++)
			if (wins[o] > wins[most])
				most = o;
		status = put_group(page, rest, winners, most, wins[most]);
		left -= wins[most];
		wins[most] = 0;
	}
	free(wins);
	return status == 0 && left > 0 ? put_group(page, rest, winners, PT_NONE, left) : status;
}

static int put_all(struct pt_page *page, pt_id *winners, pt_word *dominators)
{
	struct pt_study *study = page->study;
	const pt_ids *order = &page->standings.order;
	size_t first = order->n - study->count[PT_DOMINATED];
	size_t end = PT_MIN(first + IN_FULL, order->n);
	pt_ids rest = { .at = order->at + end, .n = order->n - end };

	fprintf(page->out,
	        "<h2>Why the others fell</h2>\n<p>For each of these there is another that is %s. "
	        "%sOpen one to see why.</p>\n",
	        study->evidence->wording->lay_dominator, rest.n > 0 ? "These came closest. " : "");
	for (size_t i = first; i < order->n; i++) {
		pt_id loser = order->at[i];

		if (study->evidence->dominators(study, loser, dominators) < 0)
			return -1;
		winners[loser] = pt_witness(study, loser, dominators);
		if (i < end && put_in_full(page, winners[loser], loser) < 0)
			return -1;
	}
	return rest.n > 0 ? put_groups(page, &rest, winners) : 0;
}

int pt_page_fallen(struct pt_page *page)
{
	const struct pt_study *study = page->study;
	pt_id *winners;
	pt_word *dominators;
	int status;

	if (study->count[PT_DOMINATED] == 0)
		return 0;
	winners = pt_alloc(study->diag, study->objects, sizeof *winners);
	dominators = pt_alloc(study->diag, study->words, sizeof *dominators);
	status = winners && dominators ? put_all(page, winners, dominators) : -1;
	free(winners);
	free(dominators);
	return status;
}
