#include "input/voted.h"

#include <string.h>
#include <strings.h>

#include "input/layout.h"
#include "input/match.h"

/* The names of one kind: those that the study has, and those that were found. */
struct kind {
	struct pt_matcher old, found;
};

struct reader {
	struct pt_diag *diag;
	struct pt_table table;
	struct pt_layout layout;
	struct pt_object_list *list;
	struct pt_names *criterion_names;
	struct kind objects, criteria;
	size_t width;     /* of the header; 0 without one */
	size_t first_row; /* its line, if the survey ended there */
	const char *map;
};

/* Whether the cells from `left` on are two sides and an answer. */
static bool is_vote(const struct pt_table *table, size_t left)
{
	const char *answer = pt_cell(table, left + 2);

	for (enum pt_answer a = 0; a < PT_NO_ANSWER; a++)
		if (strcasecmp(answer, pt_answer_names[a]) == 0)
			return true;
	return *answer &&
	       (pt_firm_word(answer) != PT_NO_ANSWER || strcmp(answer, pt_cell(table, left)) == 0 ||
	        strcmp(answer, pt_cell(table, left + 1)) == 0);
}

/* No name is known yet, so only its answer shows that a line is a row. */
static int classify(struct pt_layout *layout, const struct pt_table *table)
{
	if (pt_layout_find(layout, table) < 0)
		return -1;
	if (pt_has_sides(layout) && layout->plain && layout->form != PT_NO_FORM)
		return PT_LIKE_HEADER;
	if (pt_has_sides(layout) && layout->form == PT_WINNER_FIRST &&
	    layout->columns.at[PT_FIELD_LEFT] == 0)
		return PT_LIKE_HEADER;
	if (!pt_columns_mapped(&layout->columns) && (is_vote(table, 0) || is_vote(table, 1)))
		return PT_LIKE_DATA;
	return pt_has_sides(layout) ? PT_LIKE_HEADER : PT_LIKE_TITLE;
}

static int survey(void *context, const struct pt_table *table)
{
	struct reader *reader = context;
	int looks = classify(&reader->layout, table);

	if (looks == PT_LIKE_DATA)
		reader->first_row = table->line;
	return looks;
}

static int take_header(struct reader *reader)
{
	reader->width = reader->table.cells.n;
	return pt_layout_take(&reader->layout, &reader->table, true);
}

static int begin(struct reader *reader)
{
	struct pt_table *table = &reader->table;

	if (pt_table_survey(table, survey, reader) < 0)
		return -1;
	if (table->header)
		return pt_table_row(table) == PT_GOT ? take_header(reader) : -1;
	if (table->json)
		return PT_FAIL(reader->diag, "%s:1: " PT_VOTES_AS_JSON, reader->list->file);
	if (table->widest.cells == 0)
		return 0;
	if (pt_columns_mapped(&reader->layout.columns))
		return pt_columns_missed(table);
	/* Rows must start at the top: a line above them would be a header. */
	return reader->first_row > 0 && reader->first_row <= table->widest.line
	           ? 0
	           : pt_layout_refuse(table);
}

static int add_object(struct reader *reader, const char *name)
{
	struct pt_matcher *found = &reader->objects.found;
	pt_id id;

	if (pt_names_find(found->names, name) != PT_NONE)
		return 0;
	if (pt_match_quietly(&reader->objects.old, name, &id) < 0)
		return -1;
	if (id == PT_NONE && pt_match_folded(found, name, PT_FOLD_FORM, &id) < 0)
		return -1;
	if (id != PT_NONE)
		return 0;
	if (pt_match_folded(found, name, PT_FOLD_CASE, &id) < 0)
		return -1;
	if (id < found->names->n)
		pt_notice(reader->diag, "%s:%zu: taking '%.200s' as another object than '%.200s'",
		          reader->list->file, reader->table.line, name, found->names->at[id]);
	return pt_objects_add(reader->diag, reader->list, name, "", reader->table.line);
}

static int add_criterion(struct reader *reader, const char *name)
{
	pt_id old, id;

	if (!reader->criterion_names || !*name)
		return 0;
	if (pt_match_quietly(&reader->criteria.old, name, &old) < 0 ||
	    pt_match_quietly(&reader->criteria.found, name, &id) < 0)
		return -1;
	if (old != PT_NONE || id != PT_NONE)
		return 0;
	if (reader->criterion_names->n == PT_CRITERIA_MAX)
		return PT_FAIL(
		    reader->diag,
		    "more than %d criteria; if that column holds something else, give -m criterion=",
		    PT_CRITERIA_MAX);
	if (pt_check_text(reader->diag, "criterion", name, PT_NAME_MAX) < 0)
		return -1;
	return pt_names_add(reader->diag, reader->criterion_names, name, &id);
}

static const char *field(const struct reader *reader, enum pt_vote_field f)
{
	return pt_cell(&reader->table, reader->layout.columns.at[f]);
}

static bool is_listed(const struct reader *reader, const char *name)
{
	return pt_names_find(&reader->list->names, name) != PT_NONE ||
	       pt_names_find(reader->objects.old.names, name) != PT_NONE;
}

/* 1 if a row of a table describes the columns, which it may change, and is no vote. */
static int is_heading(struct reader *reader)
{
	struct pt_layout trial;
	int looks;

	if (is_listed(reader, field(reader, PT_FIELD_LEFT)) &&
	    is_listed(reader, field(reader, PT_FIELD_RIGHT)))
		return 0;
	looks = pt_layout_init(&trial, reader->diag, reader->map, NULL);
	if (looks == 0)
		looks = classify(&trial, &reader->table);
	if (looks == PT_LIKE_HEADER && trial.form == PT_NO_FORM)
		looks = PT_LIKE_TITLE;
	pt_layout_free(&trial);
	if (looks == PT_LIKE_HEADER)
		return take_header(reader) < 0 ? -1 : 1;
	return looks < 0 ? -1 : pt_layout_is_legend(&reader->layout, &reader->table);
}

/* Between tabs a name keeps its quotes only if the study has it so, as when votes are recorded. */
static void unquote_names(struct reader *reader)
{
	for (size_t c = 0; c < reader->table.cells.n; c++) {
		char *cell = reader->table.cells.at[c];

		if (pt_names_find(reader->objects.old.names, cell) == PT_NONE &&
		    pt_names_find(reader->criteria.old.names, cell) == PT_NONE)
			pt_unquote(cell);
	}
}

static int add_row(struct reader *reader)
{
	const struct pt_table *table = &reader->table;
	const char *left, *right;

	if (!table->quoted)
		unquote_names(reader);
	if (!reader->width) {
		if (table->cells.n < 3)
			return PT_FAIL(reader->diag, "'%.200s' is neither a header nor a vote",
			               pt_cell(table, 0));
		pt_layout_place(&reader->layout,
		                table->cells.n > 3 && (is_vote(table, 1) || !is_vote(table, 0)));
	} else if (table->cells.n > reader->width) {
		return PT_FAIL(reader->diag, "%zu fields, where the header has %zu", table->cells.n,
		               reader->width);
	}
	left = field(reader, PT_FIELD_LEFT);
	right = field(reader, PT_FIELD_RIGHT);
	if (!*left || !*right || strcmp(left, right) == 0)
		return 0;
	if (add_object(reader, left) < 0 || add_object(reader, right) < 0)
		return -1;
	return add_criterion(reader, field(reader, PT_FIELD_CRITERION));
}

static int read_rows(struct reader *reader)
{
	enum pt_read status;

	while ((status = pt_table_row(&reader->table)) == PT_GOT) {
		int heading = reader->width ? is_heading(reader) : 0;

		if (heading < 0)
			return -1;
		if (!heading && add_row(reader) < 0)
			return pt_table_blame(&reader->table, PT_FAILED);
	}
	return status == PT_END ? 0 : -1;
}

int pt_voted_read(struct pt_object_list *objects, struct pt_names *criteria,
                  const struct pt_ledger *ledger, const struct pt_input *input, const char *map)
{
	struct pt_diag *diag = ledger->diag;
	struct reader reader = {
		.diag = diag,
		.map = map,
		.list = objects,
		.criterion_names = criteria,
		.objects = { pt_object_matcher(ledger),
		             { .diag = diag, .names = &objects->names } },
		.criteria = { pt_criterion_matcher(ledger), { .diag = diag, .names = criteria } },
	};
	int status = -1;

	objects->file = input->name;
	pt_table_init(&reader.table, diag, input);
	reader.table.lines.forgiving = true;
	if (pt_layout_init(&reader.layout, diag, map, NULL) == 0 && begin(&reader) == 0)
		status = read_rows(&reader);
	pt_table_free(&reader.table);
	pt_layout_free(&reader.layout);
	pt_matcher_free(&reader.objects.old);
	pt_matcher_free(&reader.objects.found);
	pt_matcher_free(&reader.criteria.old);
	pt_matcher_free(&reader.criteria.found);
	return status;
}
