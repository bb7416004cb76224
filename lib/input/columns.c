#include "input/columns.h"

#include <string.h>

#include "base/fold.h"
#include "base/utf8.h"

static int map_field(struct pt_diag *diag, struct pt_columns *columns, char *pair)
{
	char *equals = strchr(pair, '='), names[128] = "";

	if (equals)
		*equals = '\0';
	pair = pt_trim(pair);
	for (size_t f = 0; f < columns->n; f++) {
		if (equals && strcmp(pair, columns->fields[f].name) == 0) {
			columns->mapped[f] = pt_trim(equals + 1);
			return 0;
		}
		strncat(names, " ", sizeof names - strlen(names) - 1);
		strncat(names, columns->fields[f].name, sizeof names - strlen(names) - 1);
	}
	return PT_FAIL(diag, "cannot map '%s': give FIELD=COLUMN, with FIELD one of%s", pair,
	               names);
}

int pt_columns_init(struct pt_diag *diag, struct pt_columns *columns, const struct pt_field *fields,
                    size_t n, const char *map)
{
	*columns = (struct pt_columns){ .fields = fields, .n = n };
	if (!map)
		return 0;
	columns->map = pt_copy(diag, map);
	for (char *pair = columns->map, *comma; pair; pair = comma + 1) {
		/* A comma with no = before the next one belongs to a heading. */
		comma = strchr(pair, ',');
		while (comma && comma[1 + strcspn(comma + 1, ",=")] != '=')
			comma = strchr(comma + 1, ',');
		if (comma)
			*comma = '\0';
		if (map_field(diag, columns, pair) < 0)
			return -1;
		if (!comma)
			return 0;
	}
	return -1;
}

void pt_columns_free(struct pt_columns *columns)
{
	free(columns->map);
	free(columns->heading.at);
	free(columns->wanted.at);
}

bool pt_columns_mapped(const struct pt_columns *columns)
{
	for (size_t f = 0; f < columns->n; f++)
		if (columns->mapped[f] && *columns->mapped[f])
			return true;
	return false;
}

static int simplify(struct pt_diag *diag, pt_text *simple, const char *heading)
{
	size_t kept = 0;

	if (pt_fold(diag, simple, heading, PT_FOLD_CASE) < 0)
		return -1;
	for (size_t i = 0; i < simple->n; i++)
		if (!strchr(" _-", simple->at[i]))
			simple->at[kept++] = simple->at[i];
	simple->at[kept] = '\0';
	return 0;
}

/* The rank, from 0, of the first `length` bytes of word in a list like pt_field's; or -1. */
static int rank_in(const char *list, const char *word, size_t length)
{
	for (int rank = 0; *list;) {
		size_t n = strcspn(list, " ,");

		if (n == length && n > 0 && memcmp(list, word, n) == 0)
			return rank;
		rank += list[n] == ',';
		list += n + (list[n] != '\0');
	}
	return -1;
}

/* What follows a platform's prefix, as in Input.left or OUTPUT:answer. */
static const char *stem_of(const char *heading)
{
	const char *stem = heading;

	for (const char *s = heading; *s; s++)
		if ((*s == '.' || *s == ':') && s[1])
			stem = s + 1;
	return stem;
}

/* How well a simplified heading fits a field: the higher the better, and 0 for not at all. */
static int fit_by_name(const struct pt_field *field, const char *heading)
{
	enum {
		WRONG_PREFIX = 10,
		NO_PREFIX = 20,
		RIGHT_PREFIX = 30
	}; /* further apart than ranks */
	enum { INPUT, OUTPUT, NEITHER };
	const char *stem = stem_of(heading);
	int rank = rank_in(field->headings, stem, strcspn(stem, ".:"));
	int side =
	    rank_in("input data,answer output result,assignment", heading, strcspn(heading, ".:"));

	if (rank < 0)
		return 0;
	if (stem == heading || side == NEITHER)
		return NO_PREFIX - rank;
	if (side == (field->output ? OUTPUT : INPUT))
		return RIGHT_PREFIX - rank;
	/* Other prefixes, like GOLDEN:, hold something else under the same name. */
	return side == OUTPUT ? WRONG_PREFIX - rank : 0;
}

static int fit(struct pt_diag *diag, struct pt_columns *columns, size_t f, const char *cell)
{
	const char *mapped = columns->mapped[f], *heading = columns->heading.at;

	if (!mapped)
		return fit_by_name(&columns->fields[f], heading);
	if (!*mapped)
		return 0;
	if (strcmp(cell, mapped) == 0)
		return 3;
	if (simplify(diag, &columns->wanted, mapped) < 0)
		return -1;
	if (strcmp(heading, columns->wanted.at) == 0)
		return 2;
	return strcmp(stem_of(heading), columns->wanted.at) == 0;
}

int pt_columns_find(struct pt_columns *columns, const struct pt_table *table)
{
	struct pt_diag *diag = table->lines.diag;
	int best[PT_FIELDS_MAX] = { 0 };

	for (size_t f = 0; f < columns->n; f++)
		columns->at[f] = PT_NONE;
	for (pt_id c = 0; c < table->cells.n; c++) {
		if (simplify(diag, &columns->heading, pt_cell(table, c)) < 0)
			return -1;
		for (size_t f = 0; f < columns->n; f++) {
			int value = fit(diag, columns, f, pt_cell(table, c));

			if (value < 0)
				return -1;
			if (value > 0 && value >= best[f])
				columns->at[f] = value == best[f] ? PT_TWO_COLUMNS : c;
			best[f] = PT_MAX(best[f], value);
		}
	}
	/* A column that the user gave to one field is not also another's by name. */
	for (size_t f = 0; f < columns->n; f++)
		for (size_t g = 0; g < columns->n; g++)
			if (columns->mapped[f] && !columns->mapped[g] &&
			    columns->at[g] == columns->at[f])
				columns->at[g] = PT_NONE;
	return 0;
}

int pt_columns_check(const struct pt_columns *columns, const struct pt_table *table, size_t needed)
{
	struct pt_diag *diag = table->lines.diag;

	for (size_t f = 0; f < columns->n; f++) {
		const char *name = columns->fields[f].name, *mapped = columns->mapped[f];

		if (columns->at[f] == PT_TWO_COLUMNS)
			pt_blame(diag, "two columns could be the %s; choose one with -m %s=COLUMN",
			         name, name);
		else if (columns->at[f] == PT_NONE && mapped && *mapped)
			pt_blame(diag, "the header has no column '%s' for the %s", mapped, name);
		else if (columns->at[f] == PT_NONE && f < needed)
			pt_blame(diag, "the header has no %s column; name it with -m %s=COLUMN",
			         name, name);
		else
			continue;
		return pt_table_blame(table, PT_FAILED);
	}
	return 0;
}
