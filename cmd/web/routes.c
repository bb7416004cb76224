#include "html/result.h"
#include "web.h"

static void send_result(struct web *web)
{
	if (!web->shows_result)
		web_refuse(WEB_FORBIDDEN, "The result of this study is not open to its judges.");
	cli_check(pt_session_update(web->voter.session));
	/* To see how it stands would sway them. */
	if (!web_is_over(web))
		web_refuse(WEB_FORBIDDEN, "The result is shown when the study is done.");
	web_put_page_headers(WEB_OK);
	web_end_headers();
	cli_check(pt_put_result(stdout, &web->voter.session->study, &web->folder));
}

static int act_on_form(struct web *web)
{
	char *const *fields = web->request.fields;
	int answer = -1;

	if (fields[WEB_UNDO] && !fields[WEB_ANSWER]) {
		/* The votes that a completion code was given for must stay. */
		if (web->code && pt_voter_votes(&web->voter) >= web->voter.quota)
			return PT_TICKET_NOT_UNDONE;
		return pt_ticket_undo(&web->voter, fields[WEB_UNDO]);
	}
	if (fields[WEB_ANSWER])
		answer = pt_lookup(fields[WEB_ANSWER], pt_answer_names, PT_NO_ANSWER);
	if (answer < 0 || !fields[WEB_TICKET] || fields[WEB_UNDO])
		web_refuse(WEB_BAD_REQUEST, NULL);
	return pt_ticket_answer(&web->voter, fields[WEB_TICKET], (enum pt_answer)answer);
}

/* The next page comes by a redirect, so that to reload it sends no form. */
static void take_form(struct web *web)
{
	int result = cli_check(act_on_form(web));

	if (result == PT_TICKET_UNKNOWN)
		web_refuse(WEB_FORBIDDEN,
		           "That question was not handed to you. Open your link again.");
	web_put_page_headers(WEB_SEE_OTHER);
	/* Only the browser knows the scheme and host for sure, so the address is relative. */
	fputs("Location: ?", stdout);
	web_put_query(web, "&");
	printf("receipt=%s\r\nContent-Length: 0\r\n", web_ticket_result_names[result]);
	web_end_headers();
}

static void send_page(struct web *web)
{
	pt_id reservation;

	/* One who only asks for the headers is handed no question. */
	if (web->request.method == WEB_HEAD) {
		web_put_page_headers(WEB_OK);
		web_end_headers();
		return;
	}
	cli_check(pt_ticket_issue(&web->voter, &reservation));
	if (reservation == PT_NONE)
		web_put_idle(web);
	else
		web_put_question(web, reservation);
}

void web_respond(struct web *web)
{
	static char ticket[WEB_TOKEN_SIZE];
	bool posted = web->request.method == WEB_POST;
	const char *problem;

	web_make_token(ticket);
	web->voter.request.ticket = ticket;
	if (!posted && web->request.fields[WEB_OBJECT])
		web_send_file(web, web->request.fields[WEB_OBJECT]);
	else if (!posted && web->request.fields[WEB_RESULT])
		send_result(web);
	else if (!web_identify(web, &problem))
		web_put_name_form(web, posted ? "That answer had no name, and was not counted."
		                              : problem);
	else if (posted)
		take_form(web);
	else
		send_page(web);
}
