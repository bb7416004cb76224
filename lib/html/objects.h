/* How the result page shows objects: their names, standings and pictures, on cards and in rows. */
#ifndef PT_HTML_OBJECTS_H
#define PT_HTML_OBJECTS_H

#include "html/html.h"
#include "report/summary.h"

/* At most so many have a card, and a letter in the plots.  It fills rows of 2, 3 or 4. */
#define PT_CARDS 24

/* Pictures are embedded as they are.  In base 64 all of them stay under 25 MB, as mail must. */
#define PT_PICTURE_MAX (5 << 20)
#define PT_PICTURES_MAX (16 << 20)

struct pt_page {
	FILE *out;
	struct pt_study *study;
	const struct pt_folder *folder;
	struct pt_summary summary;
	pt_ids front; /* the optimal, then the undecided */
	size_t cards; /* how many of those have one */
	size_t room;  /* for pictures, in bytes */
};

/* A count with commas, a rank as an ordinal, and objects. */
void pt_page_count(const struct pt_page *page, uint64_t count);
void pt_page_rank(const struct pt_page *page, uint32_t rank);
void pt_page_name(const struct pt_page *page, pt_id object);

/* Its value on a criterion, or else its rank; with a ~ if that is an estimate. */
void pt_page_standing(const struct pt_page *page, pt_id object, pt_id criterion);

/* The card of one of the front. */
void pt_page_card(struct pt_page *page, size_t position);

/* A small picture, if the object has one and there is room. */
void pt_page_thumbnail(struct pt_page *page, pt_id object);

/* A table of the objects with their standings; the caller writes its rows' last cells. */
void pt_page_table(const struct pt_page *page, const char *last_heading);
void pt_page_row(const struct pt_page *page, pt_id object);

/* The criteria of a set, a bit for each, as in "a, b and c". */
void pt_page_criteria(const struct pt_page *page, uint32_t set);

/* With more objects than this, ranks go on a log scale, which spreads out the best. */
#define PT_LINEAR_MAX 60

static inline bool pt_page_is_logarithmic(const struct pt_page *page)
{
	return pt_taking_part(page->study) > PT_LINEAR_MAX;
}

/* Where a rank stands between the worst, 0, and the best, 1. */
double pt_page_share(const struct pt_page *page, uint32_t rank);

#endif
