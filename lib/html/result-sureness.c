/* How sure the result is: in a sentence for anyone, and then in the words of the report. */
#include "html/result-parts.h"

static void put_confidence(const struct pt_page *page)
{
	const struct pt_study *study = page->study;
	/* Rounded down, and never certain. */
	int percent = PT_MIN((int)(100 * study->confidence), 99);

	fprintf(page->out,
	        "<p>All the votes were weighed together, since judges can disagree. It is <b>%d%% "
	        "sure</b> that each of the others has a best choice that is about as good on every "
	        "criterion, and that nothing clearly beats a best choice on all of them.</p>\n",
	        percent);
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

static bool is_warning(const char *paragraph)
{
	return strncmp(paragraph, "Warning", strlen("Warning")) == 0;
}

/* Either the warnings, which must not be folded away, or the rest. */
static void put_paragraphs(FILE *out, const char *text, const char *end, bool warnings)
{
	for (; text < end; text += strlen(text) + 1)
		if (*text && is_warning(text) == warnings)
			pt_html(out, warnings ? "<p class=\"warning\">$</p>\n" : "<p>$</p>\n",
			        text);
}

/* After an empty line, a description goes on to advise whoever runs the study. */
static void put_description(FILE *out, char *text)
{
	char *advice = strstr(text, "\n\n"), *end = advice ? advice + 1 : strchr(text, '\0');

	for (char *at = text; at < end; at++)
		if (*at == '\n')
			*at = '\0';
	put_paragraphs(out, text, end, true);
	fputs("<details class=\"card\"><summary>In technical terms</summary>\n"
	      "<p>Here the best choices are called <i>optimal</i> or <i>kept</i>, and the others "
	      "<i>dominated</i> or <i>dropped</i>.</p>\n",
	      out);
	put_paragraphs(out, text, end, false);
	if (advice)
		pt_html(out, "<pre>$</pre>", advice + 2);
	fputs("</details>\n", out);
}

int pt_page_sureness(const struct pt_page *page)
{
	pt_text text = { 0 };
	int status;

	if (page->study->tally.used == 0)
		return 0;
	status = page->study->evidence->describe(page->study, &text);
	if (status == 0) {
		fputs("<h2>How sure this is</h2>\n", page->out);
		if (page->study->pool)
			put_confidence(page);
		else
			put_reliance(page);
		put_description(page->out, text.at);
	}
	free(text.at);
	return status;
}
