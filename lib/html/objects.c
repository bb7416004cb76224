#include "html/objects.h"

#include <inttypes.h>
#include <unistd.h>

#include "report/prose.h"

/* In characters, and of a text file in bytes: what a card or a row has room for. */
#define NAME_SHOWN 120
#define DETAIL_SHOWN 300
#define TEXT_SHOWN 2000

/* A picture the size of a stamp is not worth more bytes, unless it is of an optimal object. */
#define THUMBNAIL_MAX (256 << 10)

/* In percent: the worst rank still has a stub, which shows where the bars start. */
#define BAR_MIN 4

void pt_page_count(const struct pt_page *page, uint64_t count)
{
	uint64_t unit = 1;

	while (count / unit >= 1000)
		unit *= 1000;
	fprintf(page->out, "%" PRIu64, count / unit);
	for (unit /= 1000; unit > 0; unit /= 1000)
		fprintf(page->out, ",%03" PRIu64, count / unit % 1000);
}

void pt_page_rank(const struct pt_page *page, uint32_t rank)
{
	static const char *const endings[] = { "th", "st", "nd", "rd" };
	bool regular = rank % 10 >= PT_COUNT(endings) || rank / 10 % 10 == 1;

	pt_page_count(page, rank);
	fputs(endings[regular ? 0 : rank % 10], page->out);
}

double pt_page_share(const struct pt_page *page, uint32_t rank)
{
	double n = (double)pt_taking_part(page->study);

	if (pt_page_is_logarithmic(page))
		return 1 - log(rank) / log(n);
	return n > 1 ? (n - rank) / (n - 1) : 1;
}

void pt_page_name(const struct pt_page *page, pt_id object)
{
	fputs("<bdi>", page->out);
	pt_html_short(page->out, page->study->ledger->objects.at[object], NAME_SHOWN);
	fputs("</bdi>", page->out);
}

void pt_page_standing(const struct pt_page *page, pt_id object, pt_id criterion)
{
	const char *value = pt_value_of(page->study->ledger, object, criterion);
	struct pt_rank rank = pt_rank_of(&page->summary.standings, object, criterion);

	if (value) {
		pt_html_text(page->out, value);
		return;
	}
	if (!rank.grounded) {
		fputs("not compared", page->out);
		return;
	}
	if (rank.estimate)
		putc('~', page->out);
	pt_page_rank(page, rank.rank);
}

void pt_page_criteria(const struct pt_page *page, uint32_t set)
{
	const char *joint = "";

	for (pt_id c = 0; set != 0; c++, set >>= 1) {
		uint32_t rest = set >> 1;

		if (!(set & 1))
			continue;
		pt_html(page->out, "$<bdi>$</bdi>", joint, page->study->ledger->criteria.at[c]);
		joint = rest & (rest - 1) ? ", " : " and ";
	}
}

static void put_base64(FILE *out, const unsigned char *bytes, size_t count)
{
	static const char digits[] =
	    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

	for (size_t i = 0; i < count; i += 3) {
		uint32_t group = 0;

		for (size_t j = 0; j < 3; j++)
			group = group << 8 | (i + j < count ? bytes[i + j] : 0U);
		for (size_t j = 0; j < 4; j++)
			putc(i + j <= count ? digits[group >> (18 - 6 * j) & 63] : '=', out);
	}
}

/* False, with nothing written, if it is too large or cannot be read. */
static bool embed(struct pt_page *page, const struct pt_medium *medium, size_t limit)
{
	size_t size = (size_t)medium->status.st_size;
	unsigned char *bytes;
	bool whole;

	if (medium->status.st_size > (off_t)PT_MIN(limit, page->room))
		return false;
	bytes = malloc(size + 1);
	whole = bytes && pread(medium->fd, bytes, size, 0) == (ssize_t)size;
	if (whole) {
		page->room -= size;
		fprintf(page->out, "<img alt=\"\" src=\"data:%s;base64,", medium->type);
		put_base64(page->out, bytes, size);
		fputs("\">", page->out);
	}
	free(bytes);
	return whole;
}

void pt_page_thumbnail(struct pt_page *page, pt_id object)
{
	struct pt_medium medium = pt_medium_open(page->folder, page->study->ledger, object);
	bool optimal = pt_verdict(page->study, object) == PT_OPTIMAL;

	if (medium.kind == PT_PICTURE && medium.fd >= 0)
		embed(page, &medium, optimal ? PT_PICTURE_MAX : THUMBNAIL_MAX);
	pt_medium_close(&medium);
}

/* True if the page then shows what the name or detail stands for. */
static bool put_medium(struct pt_page *page, const struct pt_medium *medium)
{
	if (medium->kind == PT_TEXT_FILE) {
		fputs("<pre dir=\"auto\" tabindex=\"0\">\n", page->out);
		fputs(pt_html_file(page->out, medium, TEXT_SHOWN) ? "&hellip;</pre>" : "</pre>",
		      page->out);
		return true;
	}
	if (medium->kind != PT_PICTURE)
		return false;
	if (medium->fd < 0) {
		pt_html(page->out, "<img alt=\"\" referrerpolicy=\"no-referrer\" src=\"$\">",
		        medium->source);
		return false;
	}
	if (embed(page, medium, PT_PICTURE_MAX))
		return true;
	fputs("<p class=\"soft\">Its picture is too large to include.</p>", page->out);
	return false;
}

static void put_bars(const struct pt_page *page, pt_id object)
{
	fputs("<dl>\n", page->out);
	for (size_t i = 0; i < page->summary.criteria_count; i++) {
		pt_id c = page->summary.criteria[i];
		struct pt_rank rank = pt_rank_of(&page->summary.standings, object, c);
		long length = 0;

		if (rank.grounded)
			length = lround(BAR_MIN + (100 - BAR_MIN) * pt_page_share(page, rank.rank));
		fprintf(page->out, "<div style=\"--share:%ld%%\">", length);
		pt_html(page->out, "<dt>$</dt><dd>", page->study->ledger->criteria.at[c]);
		pt_page_standing(page, object, c);
		fputs("</dd></div>\n", page->out);
	}
	fputs("</dl>\n", page->out);
}

void pt_page_card(struct pt_page *page, size_t position)
{
	const struct pt_study *study = page->study;
	pt_id object = page->front.at[position];
	const char *detail = pt_detail(study->ledger, object);
	struct pt_medium medium = pt_medium_open(page->folder, study->ledger, object);
	bool open = pt_verdict(study, object) == PT_UNDECIDED, shown;

	fprintf(page->out, "<article class=\"card%s\">\n", open ? " open" : "");
	shown = put_medium(page, &medium);
	fprintf(page->out, "<h3><span class=\"mark\">%c</span> ", (int)('A' + position));
	pt_page_name(page, object);
	fputs("</h3>\n", page->out);
	if (*detail && !(shown && medium.source == detail)) {
		fputs("<p class=\"soft detail\" dir=\"auto\">", page->out);
		if (pt_is_link(detail))
			pt_html_linked(page->out, detail);
		else
			pt_html_short(page->out, detail, DETAIL_SHOWN);
		fputs("</p>\n", page->out);
	}
	if (page->summary.so_far && pt_is_kept(study, object))
		fputs("<p><b>Among the best so far</b></p>\n", page->out);
	if (page->summary.chances)
		fprintf(page->out,
		        "<p class=\"soft\">Chance that it is truly one of the best: %d%%</p>\n",
		        pt_chance_percent(study->contenders[object].chance));
	put_bars(page, object);
	fputs("</article>\n", page->out);
	pt_medium_close(&medium);
}

void pt_page_table(const struct pt_page *page, const char *last_heading)
{
	fputs("<div class=\"table\" tabindex=\"0\"><table>\n<tr><th>Name", page->out);
	for (size_t i = 0; i < page->summary.criteria_count; i++)
		pt_html(page->out, "<th>$",
		        page->study->ledger->criteria.at[page->summary.criteria[i]]);
	fprintf(page->out, "<th>%s\n", last_heading);
}

void pt_page_row(const struct pt_page *page, pt_id object)
{
	fputs("<tr><td>", page->out);
	pt_page_name(page, object);
	for (size_t i = 0; i < page->summary.criteria_count; i++) {
		fputs("<td>", page->out);
		pt_page_standing(page, object, page->summary.criteria[i]);
	}
	fputs("<td>", page->out);
}
