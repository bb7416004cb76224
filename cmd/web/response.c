#include <signal.h>
#include <string.h>

#include "web.h"

/* The seconds for which a request may wait, as for another program's lock. */
#define PATIENCE 15

static const struct meaning {
	enum web_status status;
	const char *phrase, *reason;
} meanings[] = {
	{ WEB_OK, "OK", "" },
	{ WEB_PARTIAL, "Partial Content", "" },
	{ WEB_SEE_OTHER, "See Other", "" },
	{ WEB_BAD_REQUEST, "Bad Request", "That link or form is incomplete or damaged." },
	{ WEB_FORBIDDEN, "Forbidden", "That is not open to you." },
	{ WEB_NOT_FOUND, "Not Found", "This study has no such file." },
	{ WEB_BAD_METHOD, "Method Not Allowed", "Only GET, HEAD and POST are served." },
	{ WEB_BODY_TOO_LONG, "Content Too Large", "That form is too long." },
	{ WEB_QUERY_TOO_LONG, "URI Too Long", "That link is too long." },
	{ WEB_BAD_TYPE, "Unsupported Media Type", "A form must be URL-encoded." },
	{ WEB_BAD_RANGE, "Range Not Satisfiable", "" },
	{ WEB_NOT_NOW, "Service Unavailable", "A page is not fetched ahead of time." },
	{ WEB_FAULT, "Internal Server Error",
	  "Something is wrong on the server. If you have just answered, reload to try again: it "
	  "will not count twice. Whoever runs the study will find the cause in the server's log." },
};

static bool begun;

static const struct meaning *meaning_of(enum web_status status)
{
	size_t i = 0;

	while (meanings[i].status != status)
		i++;
	return &meanings[i];
}

/* busybox httpd knows a status only on the first line. */
void web_put_status(enum web_status status)
{
	alarm(0);
	begun = true;
	printf("Status: %d %s\r\n", (int)status, meaning_of(status)->phrase);
	fputs("X-Content-Type-Options: nosniff\r\n"
	      "Cross-Origin-Resource-Policy: same-origin\r\n"
	      "X-Robots-Tag: noindex\r\n",
	      stdout);
}

static bool wants_body(void)
{
	const char *method = getenv("REQUEST_METHOD");

	return !method || strcmp(method, "HEAD") != 0;
}

void web_end_headers(void)
{
	fputs("\r\n", stdout);
	if (!wants_body())
		cli_exit(CLI_YES);
}

/* Under no-referrer, browsers would send our own forms with "Origin: null", as a forger can. */
static void put_page_headers(enum web_status status, const char *nonce)
{
	web_put_status(status);
	fputs("Content-Type: text/html; charset=utf-8\r\n"
	      "Cache-Control: no-store\r\n"
	      "Referrer-Policy: same-origin\r\n"
	      "Content-Security-Policy: default-src 'none'; style-src 'unsafe-inline'; "
	      "img-src 'self' data: http: https:; media-src 'self' http: https:; "
	      "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
	      stdout);
	if (nonce)
		printf("; connect-src 'self'; script-src 'nonce-%s'", nonce);
	fputs("\r\n", stdout);
}

const char *web_put_page_headers(enum web_status status)
{
	static char nonce[WEB_TOKEN_SIZE];

	web_make_token(nonce);
	put_page_headers(status, nonce);
	return nonce;
}

static void put_refusal(enum web_status status, const char *reason)
{
	put_page_headers(status, NULL);
	if (status == WEB_BAD_METHOD)
		fputs("Allow: GET, HEAD, POST\r\n", stdout);
	fputs("\r\n", stdout);
	if (!wants_body())
		return;
	pt_html_begin(stdout, meaning_of(status)->phrase, web_style);
	pt_html(stdout, "<section class=\"card notice\">\n<h1>Sorry</h1>\n<p>$</p>\n</section>\n",
	        reason ? reason : meaning_of(status)->reason);
	pt_html_end(stdout);
}

void web_refuse(enum web_status status, const char *reason)
{
	pt_notice(&cli_diag, "refused with status %d: %s", (int)status,
	          reason ? reason : meaning_of(status)->reason);
	put_refusal(status, reason);
	cli_exit(CLI_YES);
}

static void respond_at_exit(void)
{
	if (!begun)
		put_refusal(WEB_FAULT, NULL);
}

/* To end at any moment is safe for the study, as in a crash. */
static void give_up(int number)
{
	static const char page[] =
	    "Status: 503 Service Unavailable\r\n"
	    "Content-Type: text/plain; charset=utf-8\r\nCache-Control: no-store\r\n\r\n"
	    "The study is busy. Reload to try again: an answer will not count twice.\n";
	static const char cause[] =
	    "pareto-web: gave up waiting: another program may be stuck with the study's lock\n";

	(void)number;
	(void)!write(STDOUT_FILENO, page, sizeof page - 1);
	(void)!write(STDERR_FILENO, cause, sizeof cause - 1);
	_exit(CLI_ERROR);
}

void web_expect_response(void)
{
	atexit(respond_at_exit);
	signal(SIGALRM, give_up);
	alarm(PATIENCE);
}
