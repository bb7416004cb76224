#include "html/result.h"

#include "html/result-parts.h"
#include "study/workers.h"

/* A pooled study that its budget has stopped has a result all the same. */
static size_t count_best_so_far(const struct pt_page *page)
{
	size_t kept = 0;

	if (!page->study->evidence->gives_chances || pt_finished(page->study) ||
	    page->study->tally.used == 0)
		return 0;
	for (size_t i = 0; i < page->front.n; i++)
		kept += pt_is_kept(page->study, page->front.at[i]);
	return kept;
}

static void put_headline(const struct pt_page *page)
{
	size_t optimal = page->study->count[PT_OPTIMAL];

	fputs("<h1>", page->out);
	if (count_best_so_far(page) > 0) {
		fputs("The best so far: ", page->out);
		pt_page_count(page, count_best_so_far(page));
		fputs(" out of ", page->out);
	} else if (!pt_finished(page->study)) {
		fputs("Not finished: ", page->out);
		pt_page_count(page, page->front.n);
		fputs(" still in the running, of ", page->out);
	} else if (optimal == 0) {
		fputs("No best choice among ", page->out);
	} else if (optimal == 1) {
		pt_page_name(page, page->front.at[0]);
		fputs(" is the best of ", page->out);
	} else {
		fputs("The ", page->out);
		pt_page_count(page, optimal);
		fputs(" best choices out of ", page->out);
	}
	pt_page_count(page, pt_taking_part(page->study));
	fputs("</h1>\n", page->out);
}

/* Pooled evidence promises less of the best choices than that nothing outclasses them. */
static const char *conclusion(const struct pt_study *study)
{
	if (!pt_finished(study))
		return "More answers are needed to tell which of those marked in orange are among "
		       "the best choices.";
	if (study->evidence->gives_chances)
		return "Whichever of the others you might pick, one of the best choices is not "
		       "clearly worse on any criterion.";
	if (study->count[PT_OPTIMAL] == 0)
		return "Here each one is outclassed by some other, as in rock, paper, scissors. That "
		       "can happen when they are close, or the judges disagree.";
	if (study->count[PT_OPTIMAL] == 1)
		return "This is the only one that nothing outclasses.";
	return "Nothing outclasses the best choices, so pick among them by what matters most to you.";
}

static void put_lead(const struct pt_page *page)
{
	uint32_t all = 0;

	for (size_t i = 0; i < page->criteria_count; i++)
		all |= (uint32_t)1 << page->criteria[i];
	fputs("<p class=\"lead\">The candidates were compared on <b>", page->out);
	pt_page_criteria(page, all);
	fputs("</b>. ", page->out);
	if (!page->study->evidence->gives_chances)
		fputs(
		    "One <i>outclasses</i> another if it is better on some criterion and worse on "
		    "none. ",
		    page->out);
	fprintf(page->out, "%s</p>\n", conclusion(page->study));
}

static bool has_estimates(const struct pt_page *page)
{
	for (size_t i = 0; i < page->study->objects * page->study->criteria; i++)
		if (page->standings.ranks[i].estimate)
			return true;
	return false;
}

static void put_front(struct pt_page *page)
{
	size_t cards = page->cards;

	if (cards == 0)
		return;
	fputs("<div class=\"cards\">\n", page->out);
	for (size_t i = 0; i < cards; i++)
		pt_page_card(page, i);
	fputs("</div>\n<p class=\"soft\">A longer bar is a better rank among all the candidates.",
	      page->out);
	if (has_estimates(page))
		fputs(" A rank with ~ is an estimate.", page->out);
	fputs("</p>\n", page->out);
	if (cards == page->front.n)
		return;
	fputs("<details class=\"card\"><summary><b>", page->out);
	pt_page_count(page, page->front.n - cards);
	fprintf(page->out, " more %s</b></summary>\n",
	        pt_finished(page->study) ? "among the best" : "in the running");
	pt_page_table(page, "Verdict");
	for (size_t i = cards; i < page->front.n; i++) {
		pt_id object = page->front.at[i];

		pt_page_row(page, object);
		fputs(pt_verdict(page->study, object) == PT_OPTIMAL ? "a best choice"
		                                                    : "still open",
		      page->out);
		pt_page_thumbnail(page, object);
		putc('\n', page->out);
	}
	fputs("</table></div></details>\n", page->out);
}

static void put_fact(const struct pt_page *page, uint64_t count, const char *noun, const char *rest)
{
	fputs("<p class=\"card\"><b>", page->out);
	pt_page_count(page, count);
	fprintf(page->out, "</b> %s%s%s</p>\n", noun, count == 1 ? "" : "s", rest);
}

static int put_cost(const struct pt_page *page)
{
	const struct pt_study *study = page->study;
	struct pt_worker_figures *figures = pt_worker_figures(study);
	struct pt_progress progress;
	size_t judges = 0;

	if (!figures)
		return -1;
	for (pt_id w = PT_UNNAMED + 1; w < study->ledger->workers.n; w++)
		judges += figures[w].votes > 0;
	free(figures);
	if (pt_progress(study, &progress) < 0)
		return -1;
	fputs("<h2>What was spent</h2>\n<div class=\"facts\">\n", page->out);
	put_fact(page, study->ledger->votes, "vote", "");
	if (judges > 0)
		put_fact(page, judges, "named judge", "");
	put_fact(page, study->questions, "question", " asked");
	put_fact(page, pt_brute_force(study), "question", " possible");
	fputs("</div>\n", page->out);
	if (progress.votes.high == 0)
		return 0;
	fputs("<p>To finish may take another ", page->out);
	pt_page_count(page, progress.votes.low);
	fputs(" to ", page->out);
	pt_page_count(page, progress.votes.high);
	fputs(" votes.</p>\n", page->out);
	return 0;
}

/* The optimal in the order of the standings, then the undecided: the kept and likeliest first. */
static int find_front(struct pt_page *page)
{
	const struct pt_study *study = page->study;
	struct pt_estimate estimate = { 0 };

	if (PT_RESERVE(study->diag, page->front, study->objects) < 0 ||
	    study->evidence->estimate(study, &estimate) < 0) {
		free(estimate.undecided.at);
		return -1;
	}
	for (size_t i = 0; i < study->count[PT_OPTIMAL]; i++)
		page->front.at[page->front.n++] = page->standings.order.at[i];
	for (int kept = 1; kept >= 0; kept--)
		for (size_t i = 0; i < estimate.undecided.n; i++)
			if (pt_is_kept(study, (pt_id)estimate.undecided.at[i]) == kept)
				page->front.at[page->front.n++] = (pt_id)estimate.undecided.at[i];
	free(estimate.undecided.at);
	/* The undecided only fill up the first half of the cards. */
	page->cards = PT_MIN(PT_MAX(study->count[PT_OPTIMAL], PT_CARDS / 2), PT_CARDS);
	page->cards = PT_MIN(page->cards, page->front.n);
	return 0;
}

static int put_page(struct pt_page *page)
{
	const struct pt_study *study = page->study;

	for (pt_id c = 0; c < study->criteria; c++)
		if (study->ledger->measures[c].role != PT_RETIRED)
			page->criteria[page->criteria_count++] = c;
	if (pt_standings_init(&page->standings, study) < 0 || find_front(page) < 0)
		return -1;
	pt_html_begin(page->out, pt_finished(study) ? "The best choices" : "The result so far",
	              pt_result_style);
	put_headline(page);
	if (pt_taking_part(study) > 0)
		put_lead(page);
	put_front(page);
	if (pt_page_plots(page) < 0 || pt_page_sureness(page) < 0 || pt_page_fallen(page) < 0)
		return -1;
	if (pt_count_criteria(study->ledger, PT_ASKED) > 0 && put_cost(page) < 0)
		return -1;
	pt_html_end(page->out);
	return 0;
}

int pt_put_result(FILE *out, struct pt_study *study, const struct pt_folder *folder)
{
	struct pt_page page = { out, study, folder, .room = PT_PICTURES_MAX };
	int status = put_page(&page);

	pt_standings_free(&page.standings);
	free(page.front.at);
	return status;
}

int pt_put_html(FILE *out, struct pt_study *study, const char *state_path)
{
	struct pt_folder folder;
	int status = pt_folder_open(study->diag, &folder, state_path, NULL);

	if (status == 0)
		status = pt_put_result(out, study, &folder);
	pt_folder_close(&folder);
	return status;
}
