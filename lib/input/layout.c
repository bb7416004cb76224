#include "input/layout.h"

#include <string.h>

/* The headings of a side: what is compared, with the side's word, letter or digit. */
#define SIDE_OF(thing, word, letter, digit) \
	thing letter " " thing digit " " thing word " " word thing ","
/* clang-format off */
#define SIDE(...) \
	SIDE_OF("object", __VA_ARGS__) SIDE_OF("item", __VA_ARGS__) \
	SIDE_OF("name", __VA_ARGS__) SIDE_OF("model", __VA_ARGS__) \
	SIDE_OF("system", __VA_ARGS__) SIDE_OF("condition", __VA_ARGS__) \
	SIDE_OF("stimulus", __VA_ARGS__) SIDE_OF("candidate", __VA_ARGS__) \
	SIDE_OF("player", __VA_ARGS__) SIDE_OF("option", __VA_ARGS__) \
	SIDE_OF("video", __VA_ARGS__) SIDE_OF("image", __VA_ARGS__)
/* clang-format on */

static const struct pt_field fields[PT_VOTE_FIELDS] = {
	{ "left", "left", false },
	{ "right", "right", false },
	{ "answer", "answer winner label,choice vote response result", true },
	{ "criterion", "criterion,criteria", false },
	{ "worker", "worker workerid,performer annotator annotatorid judge rater", true },
	{ "status", "assignmentstatus,status", true },
	{ "id", "id", false },
	{ "votes", "votes", false },
	{ "winner", "winner,chosen,candidatechosen,won,preferred,selected,winnertext,winnerid",
	  true },
	{ "loser", "loser,notchosen,candidatenotchosen,lost,rejected,losertext,loserid", true },
	{ NULL, "assignmentid,annotationid", true },
	{ NULL, "reject", true },
	{ NULL, "tie,draw,tied,istie,isdraw", true },
	{ NULL, SIDE("left", "a", "1") "first,a", false },
	{ NULL, SIDE("right", "b", "2") "second,b", false },
	{ NULL, "winner label,choice vote response result", true },
	{ NULL,
	  "judgeid,raterid,voterid,voter,observer,participantid,participant,prolificpid,"
	  "respondentid,respondent,assessor,evaluator,reviewer,publicusername,username,userid,user",
	  true },
};

int pt_layout_init(struct pt_layout *layout, struct pt_diag *diag, const char *map,
                   const char *codes)
{
	*layout = (struct pt_layout){ .diag = diag };
	if (pt_columns_init(diag, &layout->columns, fields, PT_VOTE_FIELDS, map) < 0)
		return -1;
	return pt_codes_init(diag, &layout->codes, codes);
}

void pt_layout_free(struct pt_layout *layout)
{
	pt_columns_free(&layout->columns);
	pt_codes_free(&layout->codes);
	free(layout->choices.at);
	free(layout->sides[PT_LEFT].at);
	free(layout->sides[PT_RIGHT].at);
	free(layout->first.at);
	free(layout->simple.at);
	free(layout->other.at);
}

static bool is_named(const struct pt_layout *layout, enum pt_vote_field field)
{
	return layout->columns.mapped[field] && *layout->columns.mapped[field];
}

static void stand_in(struct pt_layout *layout, enum pt_vote_field field, enum pt_vote_field other)
{
	if (!pt_has_field(layout, field) && !layout->columns.mapped[field])
		layout->columns.at[field] = layout->columns.at[other];
}

/* True if the sides are a winner and a loser. */
static bool find_sides(struct pt_layout *layout)
{
	pt_id *at = layout->columns.at;
	bool told = is_named(layout, PT_FIELD_WINNER) || is_named(layout, PT_FIELD_LOSER);

	layout->plain = told || pt_has_sides(layout);
	if (!pt_has_field(layout, PT_FIELD_LEFT) && !pt_has_field(layout, PT_FIELD_RIGHT)) {
		stand_in(layout, PT_FIELD_LEFT, PT_FIELD_OTHER_LEFT);
		stand_in(layout, PT_FIELD_RIGHT, PT_FIELD_OTHER_RIGHT);
	}
	if (!told && (pt_has_sides(layout) || !pt_has_field(layout, PT_FIELD_WINNER) ||
	              !pt_has_field(layout, PT_FIELD_LOSER)))
		return false;
	at[PT_FIELD_LEFT] = at[PT_FIELD_WINNER];
	at[PT_FIELD_RIGHT] = at[PT_FIELD_LOSER];
	return true;
}

static int keep_headings(struct pt_layout *layout, const struct pt_table *table)
{
	const pt_id *at = layout->columns.at;

	if (pt_simplify(layout->diag, &layout->sides[PT_LEFT], pt_cell(table, at[PT_FIELD_LEFT])) <
	        0 ||
	    pt_simplify(layout->diag, &layout->sides[PT_RIGHT],
	                pt_cell(table, at[PT_FIELD_RIGHT])) < 0)
		return -1;
	return pt_simplify(layout->diag, &layout->first, pt_cell(table, 0));
}

int pt_layout_find(struct pt_layout *layout, const struct pt_table *table)
{
	pt_id *at = layout->columns.at;
	bool ranked;

	if (pt_columns_find(&layout->columns, table) < 0)
		return -1;
	ranked = find_sides(layout);
	if (layout->worker_is_given)
		at[PT_FIELD_OTHER_WORKER] = PT_NONE;
	stand_in(layout, PT_FIELD_WORKER, PT_FIELD_OTHER_WORKER);
	layout->worker_is_guessed = pt_has_field(layout, PT_FIELD_WORKER) &&
	                            at[PT_FIELD_WORKER] == at[PT_FIELD_OTHER_WORKER];
	if (keep_headings(layout, table) < 0)
		return -1;
	if (ranked && !is_named(layout, PT_FIELD_ANSWER)) {
		at[PT_FIELD_ANSWER] = PT_NONE;
		layout->form = PT_WINNER_FIRST;
		return 0;
	}
	stand_in(layout, PT_FIELD_ANSWER, PT_FIELD_WINNER);
	if (!ranked)
		at[PT_FIELD_WINNER] = at[PT_FIELD_LOSER] = PT_NONE;
	layout->form = pt_has_field(layout, PT_FIELD_ANSWER) ? PT_ANSWER_COLUMN : PT_NO_FORM;
	return layout->form == PT_NO_FORM && pt_has_sides(layout) ? pt_find_choices(layout, table)
	                                                          : 0;
}

static int simplify_heading(struct pt_layout *layout, const struct pt_table *table,
                            enum pt_vote_field field)
{
	return pt_simplify(layout->diag, &layout->simple,
	                   pt_cell(table, layout->columns.at[field]));
}

/* An id that the user names, or that a platform files under the assignment, marks one vote. */
static int settle_ids(struct pt_layout *layout, const struct pt_table *table)
{
	pt_id *at = layout->columns.at;

	if (simplify_heading(layout, table, PT_FIELD_ASSIGNMENT) < 0)
		return -1;
	layout->by_annotation = strcmp(pt_stem(layout->simple.at), "annotationid") == 0;
	if (simplify_heading(layout, table, PT_FIELD_ID) < 0)
		return -1;
	if (layout->columns.mapped[PT_FIELD_ID] ||
	    (strstr(layout->simple.at, "assignment") && !pt_has_field(layout, PT_FIELD_ASSIGNMENT)))
		at[PT_FIELD_ASSIGNMENT] = at[PT_FIELD_ID];
	else if (at[PT_FIELD_ASSIGNMENT] == PT_TWO_COLUMNS)
		at[PT_FIELD_ID] = PT_TWO_COLUMNS;
	else if (pt_has_field(layout, PT_FIELD_ASSIGNMENT) && at[PT_FIELD_ID] == PT_TWO_COLUMNS)
		at[PT_FIELD_ID] = PT_NONE;
	return 0;
}

/* A platform that adds no prefixes returns our empty answer column beside one of its own. */
static int settle_answer(struct pt_layout *layout, const struct pt_table *table)
{
	pt_id *at = layout->columns.at, ours;
	bool exported = pt_has_field(layout, PT_FIELD_ASSIGNMENT);
	bool echoed = exported ||
	              (pt_has_field(layout, PT_FIELD_ID) && at[PT_FIELD_ANSWER] != PT_TWO_COLUMNS);

	if (pt_columns_named(&layout->columns, table, "answer", &ours) < 0 ||
	    pt_simplify(layout->diag, &layout->simple, pt_cell(table, ours)) < 0)
		return -1;
	if (echoed && !layout->columns.mapped[PT_FIELD_ANSWER] &&
	    layout->form == PT_ANSWER_COLUMN && strcmp(layout->simple.at, "answer") == 0 &&
	    at[PT_FIELD_OTHER_ANSWER] < PT_TWO_COLUMNS &&
	    (at[PT_FIELD_ANSWER] == ours || at[PT_FIELD_ANSWER] == PT_TWO_COLUMNS))
		at[PT_FIELD_ANSWER] = ours;
	else
		at[PT_FIELD_OTHER_ANSWER] = PT_NONE;
	return 0;
}

int pt_layout_take(struct pt_layout *layout, const struct pt_table *table, bool questions)
{
	size_t needed = PT_FIELD_ANSWER;

	if (pt_layout_find(layout, table) < 0 || settle_ids(layout, table) < 0 ||
	    settle_answer(layout, table) < 0 ||
	    simplify_heading(layout, table, PT_FIELD_STATUS) < 0)
		return -1;
	layout->status_is_flag = strcmp(pt_stem(layout->simple.at), "status") != 0;
	if (layout->form == PT_NO_FORM && !questions)
		needed = PT_FIELD_CRITERION;
	/* What -m named is then no column, but the start of their headings. */
	if (layout->form == PT_CHOICE_COLUMNS)
		layout->columns.at[PT_FIELD_ANSWER] = layout->choices.at[0].column;
	if (pt_columns_check(&layout->columns, table, needed) < 0)
		return -1;
	return layout->form == PT_CHOICE_COLUMNS && !questions ? pt_check_choices(layout, table)
	                                                       : 0;
}

void pt_layout_place(struct pt_layout *layout, bool has_criterion)
{
	pt_id *at = layout->columns.at, first = has_criterion;

	for (size_t f = 0; f < PT_VOTE_FIELDS; f++)
		at[f] = PT_NONE;
	if (has_criterion)
		at[PT_FIELD_CRITERION] = 0;
	at[PT_FIELD_LEFT] = first;
	at[PT_FIELD_RIGHT] = first + 1;
	at[PT_FIELD_ANSWER] = first + 2;
	at[PT_FIELD_WORKER] = first + 3;
	layout->form = PT_ANSWER_COLUMN;
	layout->worker_is_guessed = false;
	layout->sides[PT_LEFT].n = layout->sides[PT_RIGHT].n = 0;
}

/* Qualtrics follows its header with a row of labels and a row of ids. */
int pt_layout_is_legend(struct pt_layout *layout, const struct pt_table *table)
{
	const pt_id *at = layout->columns.at;

	if (strncmp(pt_cell(table, 0), "{\"ImportId\"", strlen("{\"ImportId\"")) == 0)
		return 1;
	if (pt_simplify(layout->diag, &layout->simple, pt_cell(table, 0)) < 0)
		return -1;
	if (strcmp(layout->simple.at, "startdate") == 0 &&
	    strcmp(layout->first.at, "startdate") == 0)
		return 1;
	if (pt_simplify(layout->diag, &layout->simple, pt_cell(table, at[PT_FIELD_LEFT])) < 0 ||
	    pt_simplify(layout->diag, &layout->other, pt_cell(table, at[PT_FIELD_RIGHT])) < 0)
		return -1;
	return strcmp(layout->simple.at, layout->sides[PT_LEFT].at) == 0 &&
	       strcmp(layout->other.at, layout->sides[PT_RIGHT].at) == 0;
}

enum pt_answer pt_side_named(const struct pt_layout *layout, const char *word)
{
	const char *left, *right;
	size_t last;

	if (layout->sides[PT_LEFT].n == 0 || layout->sides[PT_RIGHT].n == 0)
		return PT_NO_ANSWER;
	left = pt_stem(layout->sides[PT_LEFT].at);
	right = pt_stem(layout->sides[PT_RIGHT].at);
	if (!*left || strcmp(left, right) == 0)
		return PT_NO_ANSWER;
	last = strlen(left) - 1;
	if (strlen(word) == 1 && strlen(right) == last + 1 && strncmp(left, right, last) == 0) {
		left += last;
		right += last;
	}
	if (strcmp(word, left) == 0)
		return PT_LEFT;
	return strcmp(word, right) == 0 ? PT_RIGHT : PT_NO_ANSWER;
}
