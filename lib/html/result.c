#include "html/result.h"

#include "html/fallen.h"
#include "html/plot.h"

static const char style[] =
    "main{max-width:64rem}\n"
    "h1{margin:1.5rem 0 .75rem;font-size:clamp(1.6rem,5vw,2.5rem)}\n"
    "h2{margin:2.75rem 0 .5rem;font-size:1.4rem}\n"
    "h3{margin:0;font-size:1rem}\n"
    "main>p{max-width:46rem}\n"
    ".lead{font-size:1.125rem}\n"
    ".cards,.plots,.facts{display:grid;gap:.9rem;margin:1.25rem 0}\n"
    ".cards{grid-template-columns:repeat(auto-fit,minmax(14rem,1fr))}\n"
    ".cards .card{display:flex;flex-direction:column;gap:.6rem;padding:.8rem;min-width:0}\n"
    ".cards .card:only-child{max-width:28rem}\n"
    ".cards h3{display:flex;align-items:baseline;gap:.4rem}\n"
    ".cards p{margin:0}\n"
    ".detail{display:-webkit-box;-webkit-box-orient:vertical;-webkit-line-clamp:6;overflow:hidden}\n"
    ".cards img{width:100%;aspect-ratio:4/3;object-fit:contain}\n"
    ".cards pre{max-height:12em;overflow:auto;font-size:.875rem}\n"
    ".mark{flex:none;width:1.6rem;border-radius:1rem;"
    "background:var(--accent);color:var(--on-accent);font:700 .85rem/1.6rem system-ui,sans-serif;"
    "text-align:center}\n"
    ".open .mark{background:var(--warm)}\n"
    "dl{margin:auto 0 0;font-size:.875rem}\n"
    "dl div{display:flex;justify-content:space-between;gap:.75rem;padding:.25rem 0 .4rem;"
    "background:linear-gradient(90deg,var(--accent) var(--share),var(--line) 0) "
    "bottom/100% 4px no-repeat}\n"
    "dd{flex:none;margin:0;font-weight:600}\n"
    ".plots{grid-template-columns:repeat(auto-fit,minmax(17rem,1fr))}\n"
    ".plots svg{width:100%;max-width:30rem;font:12px system-ui,sans-serif;fill:var(--soft);"
    "text-anchor:middle}\n"
    "svg .grid{fill:none;stroke:var(--line)}\n"
    "svg .axis{fill:var(--ink);font-weight:600;font-size:13px}\n"
    "svg .dots{stroke:var(--soft);stroke-linecap:round;opacity:.45}\n"
    "svg .best{stroke:var(--accent);opacity:.85}\n"
    "svg .dots.open{stroke:var(--warm);opacity:.6}\n"
    "svg .leads{stroke:var(--ink)}\n"
    "svg circle{fill:var(--accent);stroke:var(--card);stroke-width:1.5}\n"
    "svg .open circle{fill:var(--warm)}\n"
    "svg g text{fill:var(--on-accent);font-weight:700;font-size:11px}\n"
    ".facts{display:flex;flex-wrap:wrap}\n"
    ".facts p{flex:1 1 9rem;margin:0;padding:.8rem 1rem}\n"
    ".facts b{display:block;font-size:1.6rem;line-height:1.2}\n"
    "details.card{margin:.4rem 0}\n"
    "summary{padding:.6rem .8rem;cursor:pointer}\n"
    "summary img{float:right;width:4rem;height:3rem;margin:-.2rem 0 0 .6rem;object-fit:contain}\n"
    "summary:has(img){min-height:3.8rem}\n"
    "td img{height:2.5rem;margin-left:.6rem;vertical-align:middle}\n"
    "summary .soft{display:block;margin-left:1.05rem}\n"
    "details>p{margin:0 .8rem .8rem;font-size:.875rem}\n"
    ".warning{color:var(--warm);font-weight:600}\n"
    "details>pre{padding:0 .8rem .8rem;font-size:.875rem;text-indent:2rem hanging each-line}\n"
    ".table{overflow-x:auto;padding:0 .4rem .4rem}\n"
    "table{width:100%;border-collapse:collapse;font-size:.875rem;overflow-wrap:normal}\n"
    "th,td{padding:.3rem .4rem;border-top:1px solid var(--line);text-align:left}\n"
    "td:first-child{min-width:7rem;overflow-wrap:anywhere}\n"
    "td:last-child{min-width:9rem}\n"
    "@media(max-width:32rem){.cards{grid-template-columns:1fr 1fr;gap:.5rem}"
    ".cards .card{padding:.55rem}.cards .card:only-child{grid-column:1/3}"
    "tr{display:flex;flex-wrap:wrap;padding:.3rem 0;border-top:1px solid var(--line)}"
    "th,td{flex:1;min-width:0;padding:0 .4rem;border:0;overflow-wrap:anywhere}"
    "th:first-child,th:last-child{display:none}td:first-child{font-weight:600}"
    "td:first-child,td:last-child{flex-basis:100%}}\n"
    "@media print{*{print-color-adjust:exact}.card{break-inside:avoid}body{background:none}}\n";

static void put_headline(const struct pt_page *page)
{
	size_t optimal = page->study->count[PT_OPTIMAL];

	fputs("<h1>", page->out);
	if (page->summary.so_far && page->study->tally.used > 0) {
		fputs("The best so far: ", page->out);
		pt_page_count(page, page->summary.best.n);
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

/* Evidence with chances promises less of the best choices than that nothing outclasses them. */
static void put_conclusion(FILE *out, const struct pt_study *study)
{
	if (!pt_finished(study))
		fputs("More answers are needed to tell which of those marked in orange are among "
		      "the best choices.",
		      out);
	else if (study->evidence->gives_chances)
		fprintf(out,
		        "Whichever of the others you might pick, one of the best choices is %s.",
		        study->evidence->wording->lay_dominator);
	else if (study->count[PT_OPTIMAL] == 0)
		fputs(
		    "Here each one is outclassed by some other, as in rock, paper, scissors. That "
		    "can happen when they are close, or the judges disagree.",
		    out);
	else if (study->count[PT_OPTIMAL] == 1)
		fputs("This is the only one that nothing outclasses.", out);
	else
		fputs(
		    "Nothing outclasses the best choices, so pick among them by what matters most to you.",
		    out);
}

static void put_lead(const struct pt_page *page)
{
	uint32_t all = 0;

	for (size_t i = 0; i < page->summary.criteria_count; i++)
		all |= (uint32_t)1 << page->summary.criteria[i];
	fputs("<p class=\"lead\">The candidates were compared on <b>", page->out);
	pt_page_criteria(page, all);
	fputs("</b>. ", page->out);
	if (!page->summary.chances)
		fputs(
		    "One <i>outclasses</i> another if it is better on some criterion and worse on "
		    "none. ",
		    page->out);
	put_conclusion(page->out, page->study);
	fputs("</p>\n", page->out);
}

static bool has_estimates(const struct pt_page *page)
{
	for (size_t i = 0; i < page->study->objects * page->study->criteria; i++)
		if (page->summary.standings.ranks[i].estimate)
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

static void put_reliance(const struct pt_page *page)
{
	const struct pt_study *study = page->study;
	uint32_t votes = study->ledger->settings.votes;

	fputs("<p>It is as good as the judges' answers. Each comparison was settled by ",
	      page->out);
	if (votes == 1)
		fputs("a single vote", page->out);
	else
		fprintf(page->out, "up to %u votes", (unsigned)votes);
	fputs(" and then taken to be right, so a wrong one can change the result.", page->out);
	if (study->evidence->transitive)
		fputs(" What beats one candidate was also taken to beat all that this one beats.",
		      page->out);
	fputs("</p>\n", page->out);
}

static void put_notes(FILE *out, const pt_notes *notes)
{
	for (size_t i = 0; i < notes->n; i++)
		if (notes->at[i].kind == PT_NOTE_WARNING)
			pt_html(out, "<p class=\"warning\">Warning: $</p>\n", notes->at[i].text);
	fputs("<details class=\"card\"><summary>In technical terms</summary>\n"
	      "<p>Here the best choices are called <i>optimal</i> or <i>kept</i>, and the others "
	      "<i>dominated</i> or <i>dropped</i>.</p>\n",
	      out);
	for (size_t i = 0; i < notes->n; i++) {
		if (notes->at[i].kind != PT_NOTE_WARNING)
			pt_html(out, "<p>$</p>\n", notes->at[i].text);
		if (notes->at[i].command)
			pt_html(out, "<pre>$</pre>\n", notes->at[i].command);
	}
	fputs("</details>\n", out);
}

/* In a sentence for anyone, and then in the words of the report. */
static void put_sureness(const struct pt_page *page)
{
	const struct pt_study *study = page->study;

	fputs("<h2>How sure this is</h2>\n", page->out);
	if (page->summary.chances)
		fprintf(page->out,
		        "<p>All the votes were weighed together, since judges can disagree. It is "
		        "<b>%u%% sure</b> that %s.</p>\n",
		        pt_claimed_confidence(study, 100), study->evidence->wording->lay_promise);
	else
		put_reliance(page);
	put_notes(page->out, &page->summary.notes);
}

static void put_fact(const struct pt_page *page, uint64_t count, const char *noun, const char *rest)
{
	fputs("<p class=\"card\"><b>", page->out);
	pt_page_count(page, count);
	fprintf(page->out, "</b> %s%s%s</p>\n", noun, count == 1 ? "" : "s", rest);
}

static void put_cost(const struct pt_page *page)
{
	const struct pt_study *study = page->study;
	const struct pt_summary *summary = &page->summary;
	struct pt_range to_come = summary->estimate.votes;
	size_t judges = 0;

	for (size_t i = 0; i < summary->workers.n; i++)
		judges += summary->figures[summary->workers.at[i]].votes > 0;
	fputs("<h2>What was spent</h2>\n<div class=\"facts\">\n", page->out);
	put_fact(page, study->ledger->votes, "vote", "");
	if (judges > 0)
		put_fact(page, judges, "named judge", "");
	put_fact(page, study->questions, "question", " asked");
	put_fact(page, pt_brute_force(study), "question", " possible");
	fputs("</div>\n", page->out);
	if (to_come.high == 0)
		return;
	fputs("<p>To finish may take another ", page->out);
	pt_page_count(page, to_come.low);
	fputs(" to ", page->out);
	pt_page_count(page, to_come.high);
	fputs(" votes.</p>\n", page->out);
}

/* The optimal in the order of the standings, then the undecided: the kept and likeliest first. */
static int find_front(struct pt_page *page)
{
	const struct pt_study *study = page->study;
	const pt_heap *undecided = &page->summary.estimate.undecided;

	if (PT_RESERVE(study->diag, page->front, study->objects) < 0)
		return -1;
	for (size_t i = 0; i < study->count[PT_OPTIMAL]; i++)
		page->front.at[page->front.n++] = page->summary.standings.order.at[i];
	for (int kept = 1; kept >= 0; kept--)
		for (size_t i = 0; i < undecided->n; i++)
			if (pt_is_kept(study, (pt_id)undecided->at[i]) == kept)
				page->front.at[page->front.n++] = (pt_id)undecided->at[i];
	/* The undecided only fill up the first half of the cards. */
	page->cards = PT_MIN(PT_MAX(study->count[PT_OPTIMAL], PT_CARDS / 2), PT_CARDS);
	page->cards = PT_MIN(page->cards, page->front.n);
	return 0;
}

static int put_page(struct pt_page *page)
{
	const struct pt_study *study = page->study;

	if (pt_summary_init(&page->summary, page->study,
	                    PT_WITH_ESTIMATE | PT_WITH_STANDINGS | PT_WITH_WORKERS | PT_WITH_NOTES |
	                        PT_WITH_DOMINATORS) < 0 ||
	    find_front(page) < 0)
		return -1;
	pt_html_begin(page->out, pt_finished(study) ? "The best choices" : "The result so far",
	              style);
	put_headline(page);
	if (pt_taking_part(study) > 0)
		put_lead(page);
	put_front(page);
	if (pt_page_plots(page) < 0)
		return -1;
	if (study->tally.used > 0)
		put_sureness(page);
	if (pt_page_fallen(page) < 0)
		return -1;
	if (pt_count_criteria(study->ledger, PT_ASKED) > 0)
		put_cost(page);
	pt_html_end(page->out);
	return 0;
}

int pt_put_result(FILE *out, struct pt_study *study, const struct pt_folder *folder)
{
	struct pt_page page = { out, study, folder, .room = PT_PICTURES_MAX };
	int status = put_page(&page);

	pt_summary_free(&page.summary);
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
