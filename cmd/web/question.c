#include <string.h>

#include "web.h"

/* Of a text file.  Nobody compares more than some twenty pages, and a link leads to the rest. */
#define TEXT_SHOWN 65536

/* More bytes than this do not fit beside others on a phone, and read badly when centred. */
#define NARROW_TEXT 120

struct side {
	const char *answer, *key;
	pt_id object;
	const char *name, *detail;
	struct pt_medium medium;
};

static void put_with_address(const struct web *web, const struct side *side, const char *before)
{
	fputs(before, stdout);
	web_put_address(web, side->object, &side->medium);
	putchar('"');
}

static void put_text_file(const struct web *web, const struct side *side)
{
	bool more;

	pt_html(stdout, "<pre dir=\"auto\" tabindex=\"0\" role=\"group\" aria-label=\"$\">\n",
	        side->name);
	more = pt_html_file(stdout, &side->medium, TEXT_SHOWN);
	fputs("</pre>\n", stdout);
	if (more) {
		put_with_address(web, side, "<p><a target=\"_blank\" href=\"");
		fputs(">This is only the start. Read it all</a></p>\n", stdout);
	}
}

static void put_medium(const struct web *web, const struct side *side)
{
	const char *element = side->medium.kind == PT_SOUND ? "audio" : "video";

	switch (side->medium.kind) {
	case PT_PICTURE:
		/* A click on a button's label is a click on the button. */
		printf("<label for=\"%s\">", side->answer);
		put_with_address(web, side, "<img referrerpolicy=\"no-referrer\" src=\"");
		pt_html(stdout, " alt=\"$\"></label>\n", side->name);
		break;
	case PT_BLIND_LINK:
		/* With an empty alt, what proves to be no picture takes no room. */
		put_with_address(
		    web, side,
		    "<img class=\"blind\" alt=\"\" referrerpolicy=\"no-referrer\" src=\"");
		fputs(">\n", stdout);
		break;
	case PT_SOUND:
	case PT_VIDEO:
		printf("<%s controls playsinline preload=\"metadata\"", element);
		put_with_address(web, side, " src=\"");
		pt_html(stdout, " aria-label=\"$\"></$>\n", side->name, element);
		break;
	case PT_TEXT_FILE:
		put_text_file(web, side);
		break;
	default:
		break;
	}
}

static void put_words(const struct web *web, const struct side *side)
{
	const struct pt_medium *medium = &side->medium;
	bool shown = medium->kind >= PT_TEXT_FILE;

	printf("<h2 dir=\"auto\"%s>", shown ? " class=\"soft\"" : "");
	if (medium->kind == PT_PICTURE) {
		put_with_address(
		    web, side,
		    "<a title=\"Full size\" target=\"_blank\" rel=\"noreferrer\" href=\"");
		pt_html(stdout, ">$</a>", side->name);
	} else {
		pt_html_linked(stdout, side->name);
	}
	fputs("</h2>\n", stdout);
	if (*side->detail && !(shown && medium->source == side->detail)) {
		printf("<p dir=\"auto\"%s>",
		       strlen(side->detail) > NARROW_TEXT ? " class=\"long\"" : "");
		pt_html_linked(stdout, side->detail);
		fputs("</p>\n", stdout);
	}
}

static void put_side(const struct web *web, const struct side *side)
{
	printf("<section class=\"card\" aria-label=\"The %s one\">\n<div class=\"shown\">\n",
	       side->answer);
	put_medium(web, side);
	put_words(web, side);
	printf("</div>\n<button class=\"main\" id=\"%s\" name=\"answer\" value=\"%s\" "
	       "accesskey=\"%c\" ",
	       side->answer, side->answer, *side->answer);
	pt_html(stdout, "aria-label=\"This one, the $: $\">", side->answer, side->name);
	printf("This one<kbd>%s</kbd></button>\n</section>\n", side->key);
}

static struct side open_side(const struct web *web, enum pt_answer answer, pt_id object)
{
	const struct pt_ledger *ledger = &web->voter.session->store.ledger;

	return (struct side){
		.answer = pt_answer_names[answer],
		.key = answer == PT_LEFT ? "&larr;" : "&rarr;",
		.object = object,
		.name = ledger->objects.at[object],
		.detail = pt_detail(ledger, object),
		.medium = pt_medium_open(&web->folder, ledger, object),
	};
}

static bool is_wide(const struct side *side)
{
	if (side->medium.kind >= PT_TEXT_FILE)
		return side->medium.kind != PT_PICTURE;
	return strlen(side->name) + strlen(side->detail) > NARROW_TEXT;
}

/* After a long stay on one criterion, it is easy to go on answering about that. */
static bool is_new_criterion(const struct web *web, pt_id criterion)
{
	const struct pt_ledger *ledger = &web->voter.session->store.ledger;
	pt_id latest = pt_voter_latest(&web->voter);

	return latest != PT_NONE &&
	       ledger->entries.at[ledger->ballots.at[latest].entry].question.criterion != criterion;
}

void web_put_question(const struct web *web, pt_id reservation)
{
	const struct pt_ledger *ledger = &web->voter.session->store.ledger;
	struct pt_question question = pt_reserved_question(ledger, reservation);
	const char *criterion = ledger->criteria.at[question.criterion];
	struct side left = open_side(web, PT_LEFT, question.left);
	struct side right = open_side(web, PT_RIGHT, question.right);
	const char *nonce = web_put_page_headers(WEB_OK);
	char title[PT_NAME_MAX + sizeof "Which is better on ?"];

	web_end_headers();
	snprintf(title, sizeof title, "Which is better on %s?", criterion);
	web_put_top(web, title);
	pt_html(stdout, "<h1>Which is better on <b><bdi>$</bdi></b>?", criterion);
	puts(is_new_criterion(web, question.criterion) ? " <mark>New criterion</mark></h1>"
	                                               : "</h1>");
	fputs("<form method=\"post\" action=\"?\">\n", stdout);
	web_put_inputs(web);
	pt_html(stdout, "<input type=\"hidden\" name=\"ticket\" value=\"$\">\n",
	        ledger->sources.at[ledger->reservations.at[reservation].ticket]);
	printf("<div class=\"pair%s\">\n", is_wide(&left) || is_wide(&right) ? " wide" : "");
	put_side(web, &left);
	put_side(web, &right);
	fputs("</div>\n<div class=\"neither\">\n"
	      "<button id=\"tie\" name=\"answer\" value=\"tie\" accesskey=\"t\">It is a tie"
	      "<kbd aria-hidden=\"true\">T</kbd></button>\n"
	      "<button id=\"skip\" name=\"answer\" value=\"skip\" accesskey=\"s\">Skip"
	      "<kbd aria-hidden=\"true\">S</kbd></button>\n</div>\n</form>\n",
	      stdout);
	web_put_foot(web, true, nonce);
	pt_medium_close(&left.medium);
	pt_medium_close(&right.medium);
}
