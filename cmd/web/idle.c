#include <inttypes.h>

#include "web.h"

#define MINUTE INT64_C(60000)

/* The seconds between looks: when others' answers are due at any moment, and when they are not. */
#define LOOK_SOON 3
#define LOOK_LATER 60

enum state { DONE, SPENT, QUOTA, DISCARDED, WAITING, FOR_OTHERS, STALLED };

static const struct notice {
	const char *title, *text;
	int seconds; /* until the next look; 0 for none */
} notices[] = {
	[DONE] = { "The study is done", "No more answers are needed. Thank you!", 0 },
	[SPENT] = { "The study is done", "It has all the answers that it can take. Thank you!", 0 },
	[QUOTA] = { "Your part is done", "You have given all your answers. Thank you!", 0 },
	[DISCARDED] = { "No more questions for you",
	                "Your answers cannot be used. Whoever invited you can tell you why.", 0 },
	[WAITING] = { "Waiting for other judges",
	              "The next question depends on answers that others are giving now.",
	              LOOK_SOON },
	[FOR_OTHERS] = { "Nothing for you just now",
	                 "You have answered all that you can. Come back when other judges have had "
	                 "their turn.",
	                 LOOK_LATER },
	[STALLED] = { "Nothing for you just now",
	              "The study cannot go on as it is. Come back when whoever runs it tells you to.",
	              LOOK_LATER },
};

static enum state state_of(const struct web *web)
{
	const struct pt_session *session = web->voter.session;

	if (pt_voter_is_discarded(&web->voter))
		return DISCARDED;
	if (web_is_over(web))
		return pt_finished(&session->study) ? DONE : SPENT;
	if (pt_voter_votes(&web->voter) >= web->voter.quota)
		return QUOTA;
	/* What is left of the budget is reserved, and may yet come free. */
	if (session->round.idle == PT_IDLE_OUT || session->round.idle == PT_IDLE_BUDGET)
		return WAITING;
	if (session->round.idle == PT_IDLE_ASIDE || session->round.idle == PT_IDLE_FUTILE)
		return STALLED;
	return FOR_OTHERS;
}

static void put_wait(const struct pt_store *store)
{
	pt_time wait = pt_ledger_backlog(&store->ledger, store->now).until - store->now;
	size_t minutes = (size_t)(wait / MINUTE + (wait % MINUTE > 0));
	bool long_wait = minutes > 120;
	size_t count = long_wait ? (minutes + 59) / 60 : minutes;

	printf("<p>Come back in a moment. If they do not answer, a question comes free within "
	       "%zu %s%s.</p>\n",
	       count, long_wait ? "hour" : "minute", pt_plural(count));
}

static void put_link(const struct web *web, const char *field, const char *text)
{
	fputs(" href=\"?", stdout);
	web_put_query(web, "&amp;");
	printf("%s\">%s</a></p>\n", field, text);
}

void web_put_idle(const struct web *web)
{
	enum state state = state_of(web);
	const struct notice *notice = &notices[state];
	bool earned =
	    web->code && state != DISCARDED && state != WAITING && pt_voter_votes(&web->voter) > 0;
	bool looks = notice->seconds > 0 && !earned;
	const char *nonce = web_put_page_headers(WEB_OK);

	if (looks)
		printf("Retry-After: %d\r\n", notice->seconds);
	web_end_headers();
	web_put_top(web, notice->title);
	printf("<section class=\"card notice\">\n<h1>%s</h1>\n<p>%s</p>\n", notice->title,
	       notice->text);
	if (state == WAITING)
		put_wait(&web->voter.session->store);
	if (earned)
		pt_html(stdout, "<p>Your completion code is</p>\n<p class=\"code\">$</p>\n",
		        web->code);
	if (looks) {
		printf("<p><a id=\"again\" data-seconds=\"%d\"", notice->seconds);
		put_link(web, "again", "Look again");
	}
	if (web->shows_result && web_is_over(web)) {
		fputs("<p><a", stdout);
		put_link(web, "result", "See the result");
	}
	fputs("</section>\n", stdout);
	web_put_foot(web, !earned && state != DISCARDED, nonce);
}

void web_put_name_form(const struct web *web, const char *problem)
{
	web_put_page_headers(*problem ? WEB_BAD_REQUEST : WEB_OK);
	web_end_headers();
	pt_html_begin(stdout, "Welcome", web_style);
	fputs("<section class=\"card notice\">\n<h1>Welcome</h1>\n"
	      "<p>You will see two things at a time, and say which is better. Each answer is saved "
	      "at once, so you can stop whenever you like.</p>\n<form method=\"get\">\n",
	      stdout);
	web_put_inputs(web);
	if (*problem)
		pt_html(stdout, "<p class=\"problem\" role=\"alert\">$</p>\n", problem);
	printf("<label for=\"name\">Your name</label>\n"
	       "<input id=\"name\" name=\"worker\" maxlength=\"%d\" autocomplete=\"name\" required "
	       "autofocus>\n<button class=\"main\">Start</button>\n</form>\n"
	       "<p class=\"soft\">Use the same name when you come back.</p>\n</section>\n",
	       WEB_NAME_MAX);
	pt_html_end(stdout);
}
