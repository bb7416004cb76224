/* Positions are whole numbers, which no locale changes. */
#include "html/plot.h"

#define PLOTS 3 /* all the pairs of three criteria */
#define LABEL_SHOWN 26

/* The picture, and the square inside it that holds the points. */
enum { SIZE = 340, SIDE = 244, LEFT = 76, TOP = 22, BOTTOM = TOP + SIDE, MARK_RADIUS = 10 };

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

static double share_of(const struct pt_page *page, const struct axis *axis, pt_id object)
{
	const struct pt_criterion *measure = &page->study->ledger->measures[axis->criterion];
	double best, worst;

	if (measure->role != PT_KNOWN)
		return pt_page_share(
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

static struct point point_of(const struct pt_page *page, const struct plot *plot, pt_id object)
{
	return (struct point){ across(share_of(page, &plot->x, object)),
		               down(share_of(page, &plot->y, object)) };
}

static int make_axis(const struct pt_page *page, pt_id criterion, struct axis *axis)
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

static void put_rank_tick(const struct pt_page *page, uint32_t rank, bool upright)
{
	begin_tick(page->out, pt_page_share(page, rank), upright);
	pt_page_rank(page, rank);
	fputs("</text>\n", page->out);
}

static void put_axis(const struct pt_page *page, const struct axis *axis, bool upright)
{
	/* A label that is this near the last one would run into it. */
	const double crowded = pt_page_is_logarithmic(page) ? 0.25 : 0.15;
	const struct pt_ledger *ledger = page->study->ledger;
	uint32_t n = (uint32_t)pt_taking_part(page->study);

	if (ledger->measures[axis->criterion].role == PT_KNOWN) {
		for (int end = 0; end < 2; end++) {
			begin_tick(page->out, end, upright);
			pt_page_standing(page, end ? axis->best : axis->worst, axis->criterion);
			fputs("</text>\n", page->out);
		}
	} else {
		for (uint32_t rank = 1; pt_page_share(page, rank) > crowded;) {
			put_rank_tick(page, rank, upright);
			rank = pt_page_is_logarithmic(page) ? 10 * rank : rank + (n + 5) / 6;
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
static void put_dots(const struct pt_page *page, const struct plot *plot, enum pt_verdict verdict,
                     const char *style)
{
	size_t count = page->study->count[verdict];
	int width = 8;

	if (count == 0)
		return;
	for (size_t many = PT_LINEAR_MAX; count > many && width > 2; many *= 8)
		width -= 2;
	fprintf(page->out, "<path class=\"%s\" stroke-width=\"%d\" d=\"", style, width);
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
static void put_marks(const struct pt_page *page, const struct plot *plot)
{
	size_t count = page->cards;
	struct point marks[PT_CARDS];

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

static void put_plot(const struct pt_page *page, const struct plot *plot)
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

static double covariance(const struct pt_page *page, const struct plot *plot)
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
static void consider(struct plot *plots, size_t *count, struct plot plot)
{
	size_t at = *count;

	for (; at > 0 && plots[at - 1].agreement > plot.agreement; at--)
		plots[at] = plots[at - 1];
	plots[at] = plot;
	*count = PT_MIN(*count + 1, PLOTS);
}

static bool has_guesses(const struct pt_page *page)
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

static void put_caption(const struct pt_page *page)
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
	if (pt_page_is_logarithmic(page) && pt_count_criteria(page->study->ledger, PT_ASKED) > 0)
		fputs("The top ranks are spread out, so that they can be told apart.", page->out);
	fputs("</p>\n", page->out);
}

int pt_page_plots(const struct pt_page *page)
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
			consider(plots, &count, plot);
		}
	}
	put_caption(page);
	fputs("<div class=\"plots\">\n", page->out);
	for (size_t i = 0; i < count; i++)
		put_plot(page, &plots[i]);
	fputs("</div>\n", page->out);
	return 0;
}
