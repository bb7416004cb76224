/* How sure the result is: in a sentence for anyone, and then in the words of the report. */
#include "html/result-parts.h"

static void put_confidence(const struct pt_page *page)
{
	const struct pt_study *study = page->study;

	fprintf(page->out,
	        "<p>All the votes were weighed together, since judges can disagree. It is <b>%u%% "
	        "sure</b> that %s.</p>\n",
	        pt_claimed_confidence(study, 100), study->evidence->wording->lay_promise);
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

int pt_page_sureness(const struct pt_page *page)
{
	pt_notes notes = { 0 };
	int status;

	if (page->study->tally.used == 0)
		return 0;
	status = page->study->evidence->describe(page->study, &notes);
	if (status == 0) {
		fputs("<h2>How sure this is</h2>\n", page->out);
		if (page->study->evidence->gives_chances)
			put_confidence(page);
		else
			put_reliance(page);
		put_notes(page->out, &notes);
	}
	free(notes.at);
	return status;
}
