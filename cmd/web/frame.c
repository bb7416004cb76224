#include "drive/effect.h"
#include "study/standings.h"
#include "web.h"

/* Of a name in a remark, which should keep to a line or two. */
#define NAME_SHOWN 40

const char *const web_receipt_names[PT_RECEIPTS] = { "saved", "undone", "used",
	                                             "full",  "kept",   "unknown" };

/* The share that is done of whichever ends first: the study, the budget or the quota. */
static double share_done(const struct web *web)
{
	const struct pt_desk *desk = &web->desk;
	const struct pt_study *study = &desk->session->study;
	double of_budget = (double)study->ledger->votes / fmax((double)desk->request.budget, 1);
	double of_quota = (double)pt_desk_votes(desk) / (double)desk->quota;
	struct pt_progress progress;

	if (web_is_over(web))
		return 1;
	/* One who is paid for so many votes wants to know about those. */
	if (desk->quota != SIZE_MAX)
		return fmin(of_quota, 1);
	cli_check(pt_progress(study, &progress));
	return fmax(progress.done, of_budget);
}

void web_put_top(const struct web *web, const char *title)
{
	size_t votes = pt_desk_votes(&web->desk);
	int percent = (int)(100 * share_done(web));

	pt_html_begin(stdout, title, web_style);
	pt_html(stdout,
	        "<header class=\"soft\">\n<p><span><bdi>$</bdi>: ", web->desk.request.worker);
	if (web->desk.quota != SIZE_MAX)
		printf("%zu of %zu answered</span>", votes, web->desk.quota);
	else
		printf("%zu answer%s</span> <span>Study %s%d%% done</span>", votes,
		       pt_plural(votes), percent % 100 ? "about " : "", percent);
	printf("</p>\n<progress aria-label=\"Progress\" max=\"100\" value=\"%d\"></progress>\n"
	       "</header>\n",
	       percent);
}

static void put_saved(const struct pt_study *study, pt_id ballot)
{
	struct pt_event vote = pt_ballot_event(study->ledger, ballot, PT_EVENT_VOTE);
	pt_id chosen = vote.answer == PT_LEFT ? vote.question.left : vote.question.right;
	enum pt_effect effect = pt_effect_of(study, ballot);

	if (vote.answer == PT_SKIP) {
		fputs("Skipped.", stdout);
	} else if (vote.answer == PT_TIE) {
		fputs("Saved: a tie.", stdout);
	} else {
		fputs("Saved: you chose <bdi>", stdout);
		pt_html_short(stdout, study->ledger->objects.at[chosen], NAME_SHOWN);
		fputs("</bdi>.", stdout);
	}
	if (pt_effect_text(effect))
		pt_html(stdout, " $", pt_effect_text(effect));
}

static void put_receipt(const struct web *web, pt_id latest)
{
	static const char *const remarks[PT_RECEIPTS] = {
		[PT_RECEIPT_UNDONE] = "Your last answer is withdrawn.",
		[PT_RECEIPT_USED] = "You had answered that one already. It does not count again.",
		[PT_RECEIPT_FULL] = "That answer was not counted: there was no room left for it.",
		[PT_RECEIPT_KEPT] = "That answer was withdrawn already, or can no longer be.",
	};
	const char *name = web->request.fields[WEB_RECEIPT];
	int receipt = name ? pt_lookup(name, web_receipt_names, PT_RECEIPTS) : -1;

	if (receipt == PT_RECEIPT_SAVED && latest != PT_NONE)
		put_saved(&web->desk.session->study, latest);
	else if (receipt >= 0 && remarks[receipt])
		fputs(remarks[receipt], stdout);
}

void web_put_foot(const struct web *web, bool undo, const char *nonce)
{
	const struct pt_ledger *ledger = &web->desk.session->store.ledger;
	pt_id latest = pt_desk_latest(&web->desk);

	fputs("<footer>\n<p class=\"soft\" role=\"status\">", stdout);
	put_receipt(web, latest);
	fputs("</p>\n", stdout);
	if (undo && latest != PT_NONE) {
		fputs("<form method=\"post\" action=\"?\">\n", stdout);
		web_put_inputs(web);
		pt_html(stdout,
		        "<button id=\"undo\" name=\"undo\" value=\"$\" accesskey=\"u\">Undo"
		        "<kbd aria-hidden=\"true\">U</kbd></button>\n</form>\n",
		        ledger->sources.at[ledger->ballots.at[latest].source]);
	}
	printf("</footer>\n<script nonce=\"%s\">\n%s</script>\n", nonce, web_script);
	pt_html_end(stdout);
}

bool web_is_over(const struct web *web)
{
	const struct pt_study *study = &web->desk.session->study;

	return pt_finished(study) || study->ledger->votes >= web->desk.request.budget;
}
