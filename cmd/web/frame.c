#include "drive/effect.h"
#include "study/standings.h"
#include "web.h"

/* Of a name in a remark, which should keep to a line or two. */
#define NAME_SHOWN 40

const char *const web_ticket_result_names[PT_TICKET_RESULTS] = { "saved", "undone", "used",
	                                                         "full",  "kept",   "unknown" };

/* The share that is done of whichever ends first: the study, the budget or the quota. */
static double share_done(const struct web *web)
{
	const struct pt_voter *voter = &web->voter;
	const struct pt_study *study = &voter->session->study;
	double of_budget = (double)study->ledger->votes / fmax((double)voter->request.budget, 1);
	double of_quota = (double)pt_voter_votes(voter) / (double)voter->quota;
	struct pt_progress progress;

	if (web_is_over(web))
		return 1;
	/* One who is paid for so many votes wants to know about those. */
	if (voter->quota != SIZE_MAX)
		return fmin(of_quota, 1);
	cli_check(pt_progress(study, &progress));
	return fmax(progress.done, of_budget);
}

void web_put_top(const struct web *web, const char *title)
{
	size_t votes = pt_voter_votes(&web->voter);
	int percent = (int)(100 * share_done(web));

	pt_html_begin(stdout, title, web_style);
	pt_html(stdout,
	        "<header class=\"soft\">\n<p><span><bdi>$</bdi>: ", web->voter.request.worker);
	if (web->voter.quota != SIZE_MAX)
		printf("%zu of %zu answered</span>", votes, web->voter.quota);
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

static void put_ticket_result(const struct web *web, pt_id latest)
{
	static const char *const remarks[PT_TICKET_RESULTS] = {
		[PT_TICKET_UNDONE] = "Your last answer is withdrawn.",
		[PT_TICKET_REPEATED] =
		    "You had answered that one already. It does not count again.",
		[PT_TICKET_NO_ROOM] = "That answer was not counted: there was no room left for it.",
		[PT_TICKET_NOT_UNDONE] = "That answer was withdrawn already, or can no longer be.",
	};
	const char *name = web->request.fields[WEB_RECEIPT];
	int result = name ? pt_lookup(name, web_ticket_result_names, PT_TICKET_RESULTS) : -1;

	if (result == PT_TICKET_SAVED && latest != PT_NONE)
		put_saved(&web->voter.session->study, latest);
	else if (result >= 0 && remarks[result])
		fputs(remarks[result], stdout);
}

void web_put_foot(const struct web *web, bool undo, const char *nonce)
{
	const struct pt_ledger *ledger = &web->voter.session->store.ledger;
	pt_id latest = pt_voter_latest(&web->voter);

	fputs("<footer>\n<p class=\"soft\" role=\"status\">", stdout);
	put_ticket_result(web, latest);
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
	const struct pt_study *study = &web->voter.session->study;

	return pt_finished(study) || study->ledger->votes >= web->voter.request.budget;
}
