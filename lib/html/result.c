#include "html/result.h"

#include <inttypes.h>
#include <unistd.h>

#include "html/html.h"
#include "report/prose.h"
#include "report/reasons.h"
#include "report/summary.h"

/* At most so many have a card, and a letter in the plots.  It fills rows of 2, 3 or 4. */
#define CARDS 24

/* Pictures are embedded as they are.  In base 64 all of them stay under 25 MB, as mail must. */
#define PICTURE_MAX (5 << 20)
#define ALL_PICTURES_MAX (16 << 20)

/* With more objects than this, ranks go on a log scale, which spreads out the best. */
#define LINEAR_MAX 60

/* In characters, and of a text file in bytes: what a card or a row has room for. */
#define NAME_SHOWN 120
#define DETAIL_SHOWN 300
#define TEXT_SHOWN 2000

/* A picture the size of a stamp is not worth more bytes, unless it is of an optimal object. */
#define THUMBNAIL_MAX (256 << 10)

/* In percent: the worst rank still has a stub, which shows where the bars start. */
#define BAR_MIN 4

struct page {
	FILE *out;
	struct pt_study *study;
	const struct pt_folder *folder;
	struct pt_summary summary;
	pt_ids front; /* the optimal, then the undecided */
	size_t cards; /* how many of those have one */
	size_t room;  /* for pictures, in bytes */
};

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

/* With commas between the thousands. */
static void put_count(const struct page *page, uint64_t count)
{
	uint64_t unit = 1;

	while (count / unit >= 1000)
		unit *= 1000;
	fprintf(page->out, "%" PRIu64, count / unit);
	for (unit /= 1000; unit > 0; unit /= 1000)
		fprintf(page->out, ",%03" PRIu64, count / unit % 1000);
}

static void put_ordinal(const struct page *page, uint32_t rank)
{
	static const char *const endings[] = { "th", "st", "nd", "rd" };
	bool regular = rank % 10 >= PT_COUNT(endings) || rank / 10 % 10 == 1;

	put_count(page, rank);
	fputs(endings[regular ? 0 : rank % 10], page->out);
}

static bool is_logarithmic(const struct page *page)
{
	return pt_taking_part(page->study) > LINEAR_MAX;
}

/* Where a rank stands between the worst, 0, and the best, 1. */
static double share_of_rank(const struct page *page, uint32_t rank)
{
	double n = (double)pt_taking_part(page->study);

	if (is_logarithmic(page))
		return 1 - log(rank) / log(n);
	return n > 1 ? (n - rank) / (n - 1) : 1;
}

static void put_name(const struct page *page, pt_id object)
{
	fputs("<bdi>", page->out);
	pt_html_short(page->out, page->study->ledger->objects.at[object], NAME_SHOWN);
	fputs("</bdi>", page->out);
}

/* Its value on a criterion, or else its rank; with a ~ if that is an estimate. */
static void put_standing(const struct page *page, pt_id object, pt_id criterion)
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
	put_ordinal(page, rank.rank);
}

/* The criteria of a set, a bit for each, as in "a, b and c". */
static void put_criteria(const struct page *page, uint32_t set)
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
static bool embed(struct page *page, const struct pt_medium *medium, size_t limit)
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

static void put_thumbnail(struct page *page, pt_id object)
{
	bool optimal = pt_verdict(page->study, object) == PT_OPTIMAL;
	struct pt_exhibit exhibit;

	pt_exhibit_object(&exhibit, page->folder, page->study->ledger, object, PT_NO_SAMPLE);
	if (exhibit.medium.kind == PT_PICTURE && exhibit.medium.fd >= 0)
		embed(page, &exhibit.medium, optimal ? PICTURE_MAX : THUMBNAIL_MAX);
	pt_exhibit_close(&exhibit);
}

/* True if the page then shows what the name or detail stands for. */
static bool put_medium(struct page *page, const struct pt_medium *medium)
{
	if (medium->kind == PT_TEXT_FILE) {
		fputs("<pre dir=\"auto\" tabindex=\"0\">\n", page->out);
		fputs(pt_html_file(page->out, page->study->diag, medium, TEXT_SHOWN)
		          ? "&hellip;</pre>"
		          : "</pre>",
		      page->out);
		return true;
	}
	if (medium->kind == PT_MISSING)
		fputs("<p class=\"warning\">Its file cannot be read.</p>", page->out);
	if (medium->kind != PT_PICTURE)
		return false;
	if (medium->fd < 0) {
		pt_html(page->out, "<img alt=\"\" referrerpolicy=\"no-referrer\" src=\"$\">",
		        medium->source);
		return false;
	}
	if (embed(page, medium, PICTURE_MAX))
		return true;
	fputs("<p class=\"soft\">Its picture is too large to include.</p>", page->out);
	return false;
}

static void put_bars(const struct page *page, pt_id object)
{
	fputs("<dl>\n", page->out);
	for (size_t i = 0; i < page->summary.criteria_count; i++) {
		pt_id c = page->summary.criteria[i];
		struct pt_rank rank = pt_rank_of(&page->summary.standings, object, c);
		long length = 0;

		if (rank.grounded)
			length = lround(BAR_MIN + (100 - BAR_MIN) * share_of_rank(page, rank.rank));
		fprintf(page->out, "<div style=\"--share:%ld%%\">", length);
		pt_html(page->out, "<dt>$</dt><dd>", page->study->ledger->criteria.at[c]);
		put_standing(page, object, c);
		fputs("</dd></div>\n", page->out);
	}
	fputs("</dl>\n", page->out);
}

static void put_card(struct page *page, size_t position)
{
	const struct pt_study *study = page->study;
	pt_id object = page->front.at[position];
	struct pt_exhibit exhibit;
	const char *detail = exhibit.detail;
	bool open = pt_verdict(study, object) == PT_UNDECIDED, shown;

	fprintf(page->out, "<article class=\"card%s\">\n", open ? " open" : "");
	pt_exhibit_object(&exhibit, page->folder, study->ledger, object, PT_NO_SAMPLE);
	shown = put_medium(page, &exhibit.medium);
	fprintf(page->out, "<h3><span class=\"mark\">%c</span> ", (int)('A' + position));
	put_name(page, object);
	fputs("</h3>\n", page->out);
	if (*detail && !(shown && exhibit.medium.source == detail)) {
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
	pt_exhibit_close(&exhibit);
}

/* Opens a table of objects with their standings; the caller writes its rows' last cells. */
static void begin_table(const struct page *page, const char *last_heading)
{
	fputs("<div class=\"table\" tabindex=\"0\"><table>\n<tr><th>Name", page->out);
	for (size_t i = 0; i < page->summary.criteria_count; i++)
		pt_html(page->out, "<th>$",
		        page->study->ledger->criteria.at[page->summary.criteria[i]]);
	fprintf(page->out, "<th>%s\n", last_heading);
}

static void begin_row(const struct page *page, pt_id object)
{
	fputs("<tr><td>", page->out);
	put_name(page, object);
	for (size_t i = 0; i < page->summary.criteria_count; i++) {
		fputs("<td>", page->out);
		put_standing(page, object, page->summary.criteria[i]);
	}
	fputs("<td>", page->out);
}

#define PLOTS 3 /* all the pairs of three criteria */
#define LABEL_SHOWN 26

/* The picture, and the square inside it that holds the points. */
enum { SIZE = 340, SIDE = 244, LEFT = 76, TOP = 22, BOTTOM = TOP + SIDE, MARK_RADIUS = 10 };

/* In whole numbers, which no locale changes. */
struct point {
	int x, y;
};

struct axis {
	pt_id criterion;
	pt_id best, worst; /* objects */
};

struct plot {
	struct axis x, y;
	double agreement; /* of the two among the front: the lower, the more of a trade-off */
};

static double share_of(const struct page *page, const struct axis *axis, pt_id object)
{
	const struct pt_criterion *measure = &page->study->ledger->measures[axis->criterion];
	double best, worst;

	if (measure->role != PT_KNOWN)
		return share_of_rank(
		    page, pt_rank_of(&page->summary.standings, object, axis->criterion).rank);
	/* Halves, so that no difference overflows. */
	best = measure->values.at[axis->best].number / 2;
	worst = measure->values.at[axis->worst].number / 2;
	return best == worst ? 1 : (measure->values.at[object].number / 2 - worst) / (best - worst);
}

static int across(double share)
{
	return LEFT + (int)lround(SIDE * share);
}

static int down(double share)
{
	return BOTTOM - (int)lround(SIDE * share);
}

static struct point point_of(const struct page *page, const struct plot *plot, pt_id object)
{
	return (struct point){ across(share_of(page, &plot->x, object)),
		               down(share_of(page, &plot->y, object)) };
}

static int make_axis(const struct page *page, pt_id criterion, struct axis *axis)
{
	pt_ids sorted = { 0 };
	int status = 0;

	*axis = (struct axis){ .criterion = criterion };
	if (page->study->ledger->measures[criterion].role == PT_KNOWN)
		status = pt_sort_by_value(page->study, criterion, &sorted);
	if (sorted.n > 0)
		*axis = (struct axis){ criterion, sorted.at[0], sorted.at[sorted.n - 1] };
	free(sorted.at);
	return status;
}

/* Draws a line of the grid, and opens the text of its label. */
static void begin_tick(FILE *out, double share, bool upright)
{
	if (upright)
		fprintf(out,
		        "<path class=\"grid\" d=\"M%d %dh%d\"/>"
		        "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">",
		        LEFT, down(share), SIDE, LEFT - MARK_RADIUS - 2, down(share) + 4);
	else
		fprintf(out, "<path class=\"grid\" d=\"M%d %dv%d\"/><text x=\"%d\" y=\"%d\">",
		        across(share), TOP, SIDE, across(share), BOTTOM + 26);
}

static void put_rank_tick(const struct page *page, uint32_t rank, bool upright)
{
	begin_tick(page->out, share_of_rank(page, rank), upright);
	put_ordinal(page, rank);
	fputs("</text>\n", page->out);
}

static void put_axis(const struct page *page, const struct axis *axis, bool upright)
{
	/* A label that is this near the last one would run into it. */
	const double crowded = is_logarithmic(page) ? 0.25 : 0.15;
	const struct pt_ledger *ledger = page->study->ledger;
	uint32_t n = (uint32_t)pt_taking_part(page->study);

	if (ledger->measures[axis->criterion].role == PT_KNOWN) {
		for (int end = 0; end < 2; end++) {
			begin_tick(page->out, end, upright);
			put_standing(page, end ? axis->best : axis->worst, axis->criterion);
			fputs("</text>\n", page->out);
		}
	} else {
		for (uint32_t rank = 1; share_of_rank(page, rank) > crowded;) {
			put_rank_tick(page, rank, upright);
			rank = is_logarithmic(page) ? 10 * rank : rank + (n + 5) / 6;
		}
		put_rank_tick(page, n, upright);
	}
	if (upright)
		fprintf(page->out,
		        "<text class=\"axis\" transform=\"translate(17 %d)rotate(-90)\">",
		        TOP + SIDE / 2);
	else
		fprintf(page->out, "<text class=\"axis\" x=\"%d\" y=\"%d\">", LEFT + SIDE / 2,
		        BOTTOM + 50);
	pt_html_short(page->out, ledger->criteria.at[axis->criterion], LABEL_SHOWN);
	fputs(": better &#8594;</text>\n", page->out);
}

/* All the objects of one verdict are one path, in which a line of no length is a dot. */
static void put_dots(const struct page *page, const struct plot *plot, enum pt_verdict verdict,
                     const char *classes)
{
	size_t count = page->study->count[verdict];
	int width = 8;

	if (count == 0)
		return;
	for (size_t many = LINEAR_MAX; count > many && width > 2; many *= 8)
		width -= 2;
	fprintf(page->out, "<path class=\"%s\" stroke-width=\"%d\" d=\"", classes, width);
	for (pt_id o = 0; o < page->study->objects; o++)
		if (pt_verdict(page->study, o) == verdict) {
			struct point dot = point_of(page, plot, o);

			fprintf(page->out, "M%d %dh0", dot.x, dot.y);
		}
	fputs("\"/>\n", page->out);
}

static bool is_free(struct point at, const struct point *taken, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (hypot(at.x - taken[i].x, at.y - taken[i].y) < 2 * MARK_RADIUS)
			return false;
	return at.x >= LEFT && at.x <= LEFT + SIDE && at.y >= TOP && at.y <= BOTTOM;
}

/* The first place on a spiral round a dot at which its mark hides no earlier one. */
static struct point find_room(struct point dot, const struct point *taken, size_t count)
{
	struct point at = dot;

	for (int step = 0; step < 2 * SIDE; step++) {
		double distance = 2 * MARK_RADIUS + step / 2.0;

		if (is_free(at, taken, count))
			return at;
		at.x = dot.x + (int)lround(distance * cos(step));
		at.y = dot.y + (int)lround(distance * sin(step));
	}
	return dot;
}

/* Lines from the marks that had to move come first, so that none is drawn over a mark. */
static void put_marks(const struct page *page, const struct plot *plot)
{
	size_t count = page->cards;
	struct point marks[CARDS];

	fputs("<path class=\"leads\" d=\"", page->out);
	for (size_t i = 0; i < count; i++) {
		struct point dot = point_of(page, plot, page->front.at[i]);

		marks[i] = find_room(dot, marks, i);
		fprintf(page->out, "M%d %dL%d %d", dot.x, dot.y, marks[i].x, marks[i].y);
	}
	fputs("\"/>\n", page->out);
	for (size_t i = 0; i < count; i++) {
		pt_id o = page->front.at[i];
		bool open = pt_verdict(page->study, o) == PT_UNDECIDED;

		fprintf(page->out, "<g%s transform=\"translate(%d %d)\">",
		        open ? " class=\"open\"" : "", marks[i].x, marks[i].y);
		pt_html(page->out, "<title>$</title>", page->study->ledger->objects.at[o]);
		fprintf(page->out, "<circle r=\"%d\"/><text y=\"4\">%c</text></g>\n", MARK_RADIUS,
		        (int)('A' + i));
	}
}

static void put_plot(const struct page *page, const struct plot *plot)
{
	char *const *names = page->study->ledger->criteria.at;

	fprintf(page->out, "<svg class=\"card\" role=\"img\" viewBox=\"0 0 %d %d\" ", SIZE + 8,
	        SIZE - 8);
	pt_html(page->out, "aria-label=\"A plot of $ against $\">\n", names[plot->y.criterion],
	        names[plot->x.criterion]);
	put_axis(page, &plot->x, false);
	put_axis(page, &plot->y, true);
	put_dots(page, plot, PT_DOMINATED, "dots");
	put_dots(page, plot, PT_UNDECIDED, "dots open");
	put_dots(page, plot, PT_OPTIMAL, "dots best");
	put_marks(page, plot);
	fputs("</svg>\n", page->out);
}

static double covariance(const struct page *page, const struct plot *plot)
{
	double n = fmax((double)page->front.n, 1), xs = 0, ys = 0, products = 0;

	for (size_t i = 0; i < page->front.n; i++) {
		double x = share_of(page, &plot->x, page->front.at[i]);
		double y = share_of(page, &plot->y, page->front.at[i]);

		xs += x;
		ys += y;
		products += x * y;
	}
	return products / n - xs / n * ys / n;
}

/* Keeps the PLOTS pairs that agree least, in that order.  There is room for one more. */
static void keep_if_least(struct plot *plots, size_t *count, struct plot plot)
{
	size_t at = *count;

	for (; at > 0 && plots[at - 1].agreement > plot.agreement; at--)
		plots[at] = plots[at - 1];
	plots[at] = plot;
	*count = PT_MIN(*count + 1, PLOTS);
}

static bool has_guesses(const struct page *page)
{
	for (size_t i = 0; i < page->summary.standings.order.n; i++)
		for (size_t c = 0; c < page->summary.criteria_count; c++)
			if (!pt_rank_of(&page->summary.standings,
			                page->summary.standings.order.at[i],
			                page->summary.criteria[c])
			         .grounded)
				return true;
	return false;
}

static void put_caption(const struct page *page)
{
	fputs("<h2>The trade-offs</h2>\n<p>Each dot is a candidate, and the top right corner is "
	      "best. ",
	      page->out);
	if (page->study->count[PT_OPTIMAL] > 0)
		fputs("The best choices are green. ", page->out);
	if (!pt_finished(page->study))
		fputs("Those still open are orange. ", page->out);
	if (has_guesses(page))
		fputs("Where one was not compared, its place is a guess. ", page->out);
	if (page->summary.criteria_count > 2)
		fputs(
		    "One that looks poor in one plot may shine on a criterion that the plot leaves "
		    "out. ",
		    page->out);
	if (page->summary.criteria_count > PLOTS)
		fputs("These are the pairs of criteria that pull hardest against each other. ",
		      page->out);
	if (is_logarithmic(page) && pt_count_criteria(page->study->ledger, PT_ASKED) > 0)
		fputs("The top ranks are spread out, so that they can be told apart.", page->out);
	fputs("</p>\n", page->out);
}

static int put_plots(const struct page *page)
{
	struct axis axes[PT_CRITERIA_MAX];
	struct plot plots[PLOTS + 1];
	size_t count = 0;

	if (page->summary.criteria_count < 2 || pt_taking_part(page->study) < 2)
		return 0;
	for (size_t i = 0; i < page->summary.criteria_count; i++) {
		if (make_axis(page, page->summary.criteria[i], &axes[i]) < 0)
			return -1;
		for (size_t j = 0; j < i; j++) {
			struct plot plot = { axes[j], axes[i], 0 };

			plot.agreement = covariance(page, &plot);
			keep_if_least(plots, &count, plot);
		}
	}
	put_caption(page);
	fputs("<div class=\"plots\">\n", page->out);
	for (size_t i = 0; i < count; i++)
		put_plot(page, &plots[i]);
	fputs("</div>\n", page->out);
	return 0;
}

/* Each list is about a screen long while it is closed. */
#define IN_FULL 10
#define GROUPS 12

static void put_leads(const struct page *page, const struct pt_comparison *comparison)
{
	static const char *const words[PT_LEADS] = { "better on ", "probably better on ",
		                                     "level on ", "too close to call on " };
	size_t better = pt_popcount(comparison->leads[PT_BETTER]);
	const char *joint = "";

	if (better == page->summary.criteria_count && better > 1) {
		fputs("better on every criterion", page->out);
		return;
	}
	for (size_t lead = 0; lead < PT_LEADS; lead++) {
		if (comparison->leads[lead] == 0)
			continue;
		fprintf(page->out, "%s%s", joint, words[lead]);
		put_criteria(page, comparison->leads[lead]);
		joint = "; ";
	}
}

static int put_votes(const struct page *page, const struct pt_comparison *comparison)
{
	char *text = NULL;
	size_t length;
	FILE *stream = open_memstream(&text, &length);
	int status;

	if (!stream)
		return PT_FAIL(page->study->diag, PT_OUT_OF_MEMORY);
	status = pt_put_comparison(stream, page->study, comparison);
	if (fclose(stream) != 0 || !text)
		status = PT_FAIL(page->study->diag, PT_OUT_OF_MEMORY);
	if (status == 0)
		pt_html(page->out, "<pre>$</pre>\n", text);
	free(text);
	return status;
}

static int put_in_full(struct page *page, pt_id winner, pt_id loser)
{
	struct pt_comparison comparison;

	if (pt_compare(page->study, winner, loser, &comparison) < 0)
		return -1;
	fputs("<details class=\"card\"><summary>", page->out);
	put_thumbnail(page, loser);
	fputs("<b>", page->out);
	put_name(page, loser);
	fputs("</b> <span class=\"soft\">Fell to ", page->out);
	put_name(page, winner);
	fputs(", which is ", page->out);
	put_leads(page, &comparison);
	fputs(".</span></summary>\n", page->out);
	if (put_votes(page, &comparison) < 0)
		return -1;
	fputs("</details>\n", page->out);
	return 0;
}

/*
 * Those of the rest that one object beats or, for PT_NONE, all
 * that are left; and crosses them off.
 */
static int put_group(struct page *page, const pt_ids *rest, pt_id *winners, pt_id winner,
                     size_t count)
{
	fputs("<details class=\"card\"><summary>", page->out);
	put_count(page, count);
	fputs(" fell to ", page->out);
	if (winner == PT_NONE)
		fputs("others", page->out);
	else
		put_name(page, winner);
	fputs("</summary>\n", page->out);
	begin_table(page, winner == PT_NONE ? "Fell to" : "The winner is");
	for (size_t i = 0; i < rest->n; i++) {
		pt_id loser = rest->at[i];
		struct pt_comparison comparison;

		if (winners[loser] == PT_NONE || (winner != PT_NONE && winners[loser] != winner))
			continue;
		if (pt_compare(page->study, winners[loser], loser, &comparison) < 0)
			return -1;
		begin_row(page, loser);
		if (winner == PT_NONE) {
			put_name(page, winners[loser]);
			fputs(": ", page->out);
		}
		put_leads(page, &comparison);
		putc('\n', page->out);
		winners[loser] = PT_NONE;
	}
	fputs("</table></div></details>\n", page->out);
	return 0;
}

static int put_groups(struct page *page, const pt_ids *rest, pt_id *winners)
{
	uint32_t *wins = pt_alloc(page->study->diag, page->study->objects, sizeof *wins);
	size_t left = rest->n;
	int status = 0;

	if (!wins)
		return -1;
	for (size_t i = 0; i < rest->n; i++)
		wins[winners[rest->at[i]]]++;
	fputs("<p>All the rest, by what they fell to:</p>\n", page->out);
	for (size_t group = 1; group < GROUPS && left > 0 && status == 0; group++) {
		pt_id most = 0;

		for (pt_id o = 0; o < page->study->objects; o++)
			if (wins[o] > wins[most])
				most = o;
		status = put_group(page, rest, winners, most, wins[most]);
		left -= wins[most];
		wins[most] = 0;
	}
	free(wins);
	if (status == 0 && left > 0)
		status = put_group(page, rest, winners, PT_NONE, left);
	return status;
}

/* Why each dominated object fell: the best of them in full, and the rest by who beat them. */
static int put_dominated(struct page *page)
{
	const struct pt_study *study = page->study;
	const pt_ids *order = &page->summary.standings.order;
	pt_id *winners = page->summary.dominators;
	size_t first = order->n - study->count[PT_DOMINATED];
	size_t end = PT_MIN(first + IN_FULL, order->n);
	pt_ids rest = { .at = order->at + end, .n = order->n - end };

	if (first == end)
		return 0;
	fprintf(page->out,
	        "<h2>Why the others fell</h2>\n<p>For each of these there is another that is %s. "
	        "%sOpen one to see why.</p>\n",
	        study->evidence->wording->lay_dominator, rest.n > 0 ? "These came closest. " : "");
	for (size_t i = first; i < end; i++)
		if (put_in_full(page, winners[order->at[i]], order->at[i]) < 0)
			return -1;
	return rest.n > 0 ? put_groups(page, &rest, winners) : 0;
}

static void put_headline(const struct page *page)
{
	size_t optimal = page->study->count[PT_OPTIMAL];

	fputs("<h1>", page->out);
	if (page->summary.so_far && page->study->tally.used > 0) {
		fputs("The best so far: ", page->out);
		put_count(page, page->summary.best.n);
		fputs(" out of ", page->out);
	} else if (!pt_finished(page->study)) {
		fputs("Not finished: ", page->out);
		put_count(page, page->front.n);
		fputs(" still in the running, of ", page->out);
	} else if (optimal == 0) {
		fputs("No best choice among ", page->out);
	} else if (optimal == 1) {
		put_name(page, page->front.at[0]);
		fputs(" is the best of ", page->out);
	} else {
		fputs("The ", page->out);
		put_count(page, optimal);
		fputs(" best choices out of ", page->out);
	}
	put_count(page, pt_taking_part(page->study));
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

static void put_lead(const struct page *page)
{
	uint32_t all = 0;

	for (size_t i = 0; i < page->summary.criteria_count; i++)
		all |= (uint32_t)1 << page->summary.criteria[i];
	fputs("<p class=\"lead\">The candidates were compared on <b>", page->out);
	put_criteria(page, all);
	fputs("</b>. ", page->out);
	if (!page->summary.chances)
		fputs(
		    "One <i>outclasses</i> another if it is better on some criterion and worse on "
		    "none. ",
		    page->out);
	put_conclusion(page->out, page->study);
	fputs("</p>\n", page->out);
}

static bool has_estimates(const struct page *page)
{
	for (size_t i = 0; i < page->study->objects * page->study->criteria; i++)
		if (page->summary.standings.ranks[i].estimate)
			return true;
	return false;
}

static void put_front(struct page *page)
{
	size_t cards = page->cards;

	if (cards == 0)
		return;
	fprintf(page->out, "<h2>%s</h2>\n<div class=\"cards\">\n",
	        pt_finished(page->study) ? "The best choices" : "In the running");
	for (size_t i = 0; i < cards; i++)
		put_card(page, i);
	fputs("</div>\n<p class=\"soft\">A longer bar is a better rank among all the candidates.",
	      page->out);
	if (has_estimates(page))
		fputs(" A rank with ~ is an estimate.", page->out);
	fputs("</p>\n", page->out);
	if (cards == page->front.n)
		return;
	fputs("<details class=\"card\"><summary><b>", page->out);
	put_count(page, page->front.n - cards);
	fprintf(page->out, " more %s</b></summary>\n",
	        pt_finished(page->study) ? "among the best" : "in the running");
	begin_table(page, "Verdict");
	for (size_t i = cards; i < page->front.n; i++) {
		pt_id object = page->front.at[i];

		begin_row(page, object);
		fputs(pt_verdict(page->study, object) == PT_OPTIMAL ? "a best choice"
		                                                    : "still open",
		      page->out);
		put_thumbnail(page, object);
		putc('\n', page->out);
	}
	fputs("</table></div></details>\n", page->out);
}

static void put_assumptions(const struct page *page)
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
		if (*notes->at[i].command)
			pt_html(out, "<pre>$</pre>\n", notes->at[i].command);
	}
	fputs("</details>\n", out);
}

/* In a sentence for anyone, and then in the words of the report. */
static void put_sureness(const struct page *page)
{
	const struct pt_study *study = page->study;

	fputs("<h2>How sure this is</h2>\n", page->out);
	if (page->summary.chances)
		fprintf(page->out,
		        "<p>All the votes were weighed together, since judges can disagree. It is "
		        "<b>%u%% sure</b> that %s.</p>\n",
		        pt_claimed_confidence(study, 100), study->evidence->wording->lay_promise);
	else
		put_assumptions(page);
	put_notes(page->out, &page->summary.notes);
}

static void put_fact(const struct page *page, uint64_t count, const char *noun, const char *rest)
{
	fputs("<p class=\"card\"><b>", page->out);
	put_count(page, count);
	fprintf(page->out, "</b> %s%s%s</p>\n", noun, count == 1 ? "" : "s", rest);
}

static void put_cost(const struct page *page)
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
	put_count(page, to_come.low);
	fputs(" to ", page->out);
	put_count(page, to_come.high);
	fputs(" votes.</p>\n", page->out);
}

/* The optimal in the order of the standings, then the undecided: the kept and likeliest first. */
static int find_front(struct page *page)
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
	page->cards = PT_MIN(PT_MAX(study->count[PT_OPTIMAL], CARDS / 2), CARDS);
	page->cards = PT_MIN(page->cards, page->front.n);
	return 0;
}

static int put_page(struct page *page)
{
	const struct pt_study *study = page->study;
	char title[PT_TITLE_SIZE];

	if (pt_summary_init(&page->summary, page->study,
	                    PT_WITH_ESTIMATE | PT_WITH_STANDINGS | PT_WITH_WORKERS | PT_WITH_NOTES |
	                        PT_WITH_DOMINATORS) < 0 ||
	    find_front(page) < 0)
		return -1;
	pt_html_begin(page->out, pt_title_of(page->folder, title), style);
	put_headline(page);
	if (pt_taking_part(study) > 0)
		put_lead(page);
	put_front(page);
	if (put_plots(page) < 0)
		return -1;
	if (study->tally.used > 0)
		put_sureness(page);
	if (put_dominated(page) < 0)
		return -1;
	if (pt_count_criteria(study->ledger, PT_ASKED) > 0)
		put_cost(page);
	pt_html_end(page->out);
	return 0;
}

int pt_put_result(FILE *out, struct pt_study *study, const struct pt_folder *folder)
{
	struct page page = { out, study, folder, .room = ALL_PICTURES_MAX };
	int status = put_page(&page);

	pt_summary_free(&page.summary);
	free(page.front.at);
	return status;
}
