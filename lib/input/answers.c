#include "input/answers.h"

#include <string.h>

#include "base/utf8.h"

/* The first ones are needed; -m takes them all. */
enum field { LEFT, RIGHT, ANSWER, CRITERION, WORKER, STATUS, ID, VOTES, FIELDS };

static const struct pt_field fields[FIELDS] = {
	{ "left", "left", false },
	{ "right", "right", false },
	{ "answer", "answer winner label,choice vote response result", true },
	{ "criterion", "criterion,criteria", false },
	{ "worker", "worker workerid,performer annotator annotatorid judge rater", true },
	{ "status", "assignmentstatus,status", true },
	{ "id", "assignmentid,id", false },
	{ "votes", "votes", false },
};

static const struct word {
	const char *text;
	enum pt_answer answer;
} words[] = {
	{ "left", PT_LEFT }, { "right", PT_RIGHT }, { "tie", PT_TIE },
	{ "skip", PT_SKIP }, { ">", PT_LEFT },      { "<", PT_RIGHT },
	{ "=", PT_TIE },     { "~", PT_TIE },       { "?", PT_SKIP },
};

static const char *const good_statuses[] = {
	"",     "approved", "accepted", "submitted", "pending", "complete", "completed",
	"done", "ok",       "finished", "active",    "expired", "skipped",  "open",
};

int pt_answers_init(struct pt_answers *reader, const struct pt_ledger *ledger,
                    const struct pt_source *source, const struct pt_answer_options *options)
{
	struct pt_diag *diag = ledger->diag;

	*reader = (struct pt_answers){
		.ledger = ledger,
		.options = *options,
		.criteria = { .diag = diag, .names = &ledger->criteria, .what = "criterion" },
		.objects = pt_object_matcher(ledger),
		.criterion = PT_NONE,
	};
	pt_table_init(&reader->table, diag, source);
	reader->table.lines.forgiving = true;
	if (pt_columns_init(diag, &reader->columns, fields, FIELDS, options->map) < 0)
		return -1;
	return options->criterion
	           ? pt_match(&reader->criteria, options->criterion, &reader->criterion)
	           : 0;
}

void pt_answers_free(struct pt_answers *reader)
{
	pt_table_free(&reader->table);
	pt_columns_free(&reader->columns);
	pt_matcher_free(&reader->criteria);
	pt_matcher_free(&reader->objects);
	free(reader->folded.at);
	free(reader->other.at);
}

static pt_id default_criterion(const struct pt_answers *reader)
{
	return reader->ledger->criteria.n == 1 ? 0 : reader->criterion;
}

/* 1 if the study knows a cell as a criterion or an object. */
static int is_known(struct pt_answers *reader, const char *cell)
{
	pt_id criterion, object;

	if (pt_match_quietly(&reader->criteria, cell, &criterion) < 0 ||
	    pt_match_quietly(&reader->objects, cell, &object) < 0)
		return -1;
	return criterion != PT_NONE || object != PT_NONE;
}

static int survey(void *context, const struct pt_table *table)
{
	struct pt_answers *reader = context;
	const pt_id *at = reader->columns.at;
	int known = 0, named = 0;

	if (pt_columns_find(&reader->columns, table) < 0)
		return -1;
	if (at[LEFT] != PT_NONE && at[RIGHT] != PT_NONE && at[ANSWER] != PT_NONE)
		return PT_LIKE_HEADER;
	for (size_t c = 0; c < table->cells.n; c++) {
		int status = is_known(reader, pt_cell(table, c));

		if (status < 0)
			return -1;
		known += status;
	}
	if (known >= 2 && table->cells.n >= 3 - (size_t)reader->options.questions)
		return PT_LIKE_DATA;
	/* A header that lacks a column should be told so. */
	for (size_t f = 0; f < FIELDS; f++)
		named += at[f] != PT_NONE;
	return named >= 2 ? PT_LIKE_HEADER : PT_LIKE_TITLE;
}

static int take_header(struct pt_answers *reader)
{
	const struct pt_table *table = &reader->table;

	reader->width = table->cells.n;
	if (pt_columns_find(&reader->columns, table) < 0 ||
	    pt_columns_check(&reader->columns, table,
	                     reader->options.questions ? ANSWER : CRITERION) < 0)
		return -1;
	if (reader->columns.at[CRITERION] == PT_NONE && default_criterion(reader) == PT_NONE) {
		pt_blame(reader->ledger->diag,
		         "the header has no criterion column; name the column "
		         "with -m criterion=COLUMN, or the criterion with -c");
		return pt_table_blame(table, PT_FAILED);
	}
	if (pt_fold(reader->ledger->diag, &reader->folded, pt_cell(table, reader->columns.at[ID]),
	            PT_FOLD_CASE) < 0)
		return -1;
	reader->answer_column = reader->columns.at[ANSWER];
	reader->own_source = strstr(reader->folded.at, "assignment") || reader->columns.mapped[ID];
	return 0;
}

/* Without a header the fields come in the usual order, the criterion first if it is there. */
static int place_fields(struct pt_answers *reader)
{
	const struct pt_table *table = &reader->table;
	pt_id *at = reader->columns.at, criterion, object, next = 0;

	if (pt_match_quietly(&reader->criteria, pt_cell(table, 0), &criterion) < 0 ||
	    pt_match_quietly(&reader->objects, pt_cell(table, 0), &object) < 0)
		return -1;
	for (size_t f = 0; f < FIELDS; f++)
		at[f] = PT_NONE;
	if (criterion != PT_NONE || object == PT_NONE || default_criterion(reader) == PT_NONE)
		at[CRITERION] = next++;
	at[LEFT] = next++;
	at[RIGHT] = next++;
	at[ANSWER] = next++;
	at[WORKER] = next;
	return 0;
}

static const char *field(const struct pt_answers *reader, enum field f)
{
	return pt_cell(&reader->table, reader->columns.at[f]);
}

static int read_question(struct pt_answers *reader, struct pt_reply *reply)
{
	struct pt_question q = { default_criterion(reader), 0, 0 };
	const char *criterion = field(reader, CRITERION);

	if (!reader->width && reader->table.cells.n <= reader->columns.at[RIGHT])
		return PT_FAIL(reader->ledger->diag,
		               "'%.200s' is neither a header nor criterion, left, right and "
		               "answer, parted by tabs",
		               pt_cell(&reader->table, 0));
	reply->foreign = true;
	if (((*criterion || q.criterion == PT_NONE) &&
	     pt_match(&reader->criteria, criterion, &q.criterion) < 0) ||
	    pt_match(&reader->objects, field(reader, LEFT), &q.left) < 0 ||
	    pt_match(&reader->objects, field(reader, RIGHT), &q.right) < 0)
		return -1;
	reply->foreign = false;
	if (q.left == q.right)
		return PT_FAIL(reader->ledger->diag,
		               "'%.200s' is on both sides: a question needs two different objects",
		               field(reader, LEFT));
	reply->question = q;
	return 0;
}

/* The side, or a bit for each side, whose object the text names. */
static int sides_named(struct pt_answers *reader, struct pt_question q, const char *text)
{
	const pt_id objects[] = { q.left, q.right };
	struct pt_diag *diag = reader->ledger->diag;
	int sides = 0;
	pt_id id;

	if (pt_match_quietly(&reader->objects, text, &id) < 0)
		return -1;
	if (id != PT_AMBIGUOUS)
		return (id == q.left) << PT_LEFT | (id == q.right) << PT_RIGHT;
	for (int side = PT_LEFT; side <= PT_RIGHT; side++) {
		if (pt_fold(diag, &reader->folded, text, PT_FOLD_CASE) < 0 ||
		    pt_fold(diag, &reader->other, reader->ledger->objects.at[objects[side]],
		            PT_FOLD_CASE) < 0)
			return -1;
		sides |= (strcmp(reader->folded.at, reader->other.at) == 0) << side;
	}
	return sides;
}

/* A bit for each answer that the text could be. */
static int readings(struct pt_answers *reader, struct pt_question q, const char *text)
{
	int found = sides_named(reader, q, text);

	if (found < 0 || pt_fold(reader->ledger->diag, &reader->folded, text + (*text == '\''),
	                         PT_FOLD_CASE) < 0)
		return -1;
	pt_unquote(reader->folded.at);
	/* Language models end even one word with a full stop. */
	if (reader->folded.n > 2 && reader->folded.at[reader->folded.n - 1] == '.')
		reader->folded.at[reader->folded.n - 1] = '\0';
	for (size_t i = 0; i < PT_COUNT(words); i++)
		if (strcmp(reader->folded.at, words[i].text) == 0)
			found |= 1 << words[i].answer;
	return found;
}

const char *pt_answers_word(struct pt_answers *reader, struct pt_question question,
                            enum pt_answer answer)
{
	for (size_t i = 0; i < PT_COUNT(words); i++)
		if (words[i].answer == answer &&
		    readings(reader, question, words[i].text) == 1 << answer)
			return words[i].text;
	if (answer > PT_RIGHT)
		return NULL;
	return reader->ledger->objects.at[answer == PT_LEFT ? question.left : question.right];
}

static int read_answer(struct pt_answers *reader, struct pt_reply *reply)
{
	const char *text = field(reader, ANSWER);
	struct pt_diag *diag = reader->ledger->diag;
	int found = readings(reader, reply->question, text);

	if (found < 0)
		return -1;
	for (enum pt_answer answer = 0; answer < PT_NO_ANSWER; answer++)
		if (found == 1 << answer)
			reply->answer = answer;
	if (reply->answer != PT_NO_ANSWER || reply->rejected || !*text)
		return 0;
	reply->unreadable = true;
	if (found)
		return PT_FAIL(diag,
		               "the answer '%.200s' is ambiguous, as it is also an object's name; "
		               "say it another way: left or >, right or <, tie or ~, skip or ?",
		               text);
	for (int side = LEFT; side <= RIGHT; side++) {
		const char *name =
		    reader->ledger->objects
		        .at[side == LEFT ? reply->question.left : reply->question.right];

		if (pt_is_near(text, name))
			return PT_FAIL(diag, "unknown answer '%.200s'; did you mean '%.300s'?",
			               text, name);
	}
	return PT_FAIL(
	    diag, "unknown answer '%.200s'; expected left, right, tie, skip or the winner's name",
	    text);
}

static int read_status(struct pt_answers *reader, struct pt_reply *reply)
{
	const char *text = field(reader, STATUS);

	if (pt_fold(reader->ledger->diag, &reader->folded, text, PT_FOLD_CASE) < 0)
		return -1;
	reply->rejected = strcmp(reader->folded.at, "rejected") == 0;
	reply->approved = strcmp(reader->folded.at, "approved") == 0;
	if (reply->rejected || !*field(reader, ANSWER) ||
	    pt_lookup(reader->folded.at, good_statuses, PT_COUNT(good_statuses)) >= 0)
		return 0;
	return PT_FAIL(reader->ledger->diag,
	               "unknown status '%.200s'; make it approved or rejected, or ignore the "
	               "column with -m status=",
	               text);
}

static int read_reply(struct pt_answers *reader, struct pt_reply *reply)
{
	struct pt_diag *diag = reader->ledger->diag;
	size_t width = reader->width ? reader->width : reader->columns.at[WORKER] + 1;
	uint64_t votes;

	if (*field(reader, WORKER))
		reply->worker = field(reader, WORKER);
	reply->source = field(reader, ID);
	if (pt_parse_count(field(reader, VOTES), PT_VOTES_MAX, &votes))
		reply->votes = (uint32_t)votes;
	if (pt_check_text(diag, "worker name", reply->worker, PT_NAME_MAX) < 0 ||
	    pt_check_text(diag, "row id", reply->source, PT_NAME_MAX) < 0 ||
	    read_question(reader, reply) < 0)
		return -1;
	if (reader->options.questions)
		return 0;
	if (reader->table.cells.n > width)
		return PT_FAIL(diag, "%zu fields, where there should be at most %zu",
		               reader->table.cells.n, width);
	return read_status(reader, reply) < 0 ? -1 : read_answer(reader, reply);
}

/* Exports that were joined repeat their header, perhaps in another order.  1 if this row is one. */
static int is_new_header(struct pt_answers *reader)
{
	pt_id before[FIELDS];
	const pt_id *at = reader->columns.at;

	memcpy(before, at, sizeof before);
	if (pt_columns_find(&reader->columns, &reader->table) < 0)
		return -1;
	if (at[LEFT] != PT_NONE && at[RIGHT] != PT_NONE && at[ANSWER] != PT_NONE)
		return 1;
	memcpy(reader->columns.at, before, sizeof before);
	return 0;
}

/* A row with text only in columns that are not ours. */
static bool is_remark(const struct pt_answers *reader)
{
	for (enum field f = 0; f < FIELDS; f++)
		if (*field(reader, f))
			return false;
	/* All in one cell could be a real row with another delimiter. */
	return reader->table.cells.n > 1 && !*pt_cell(&reader->table, 0);
}

static enum pt_read refuse_row(const struct pt_answers *reader, struct pt_reply *reply)
{
	for (enum field f = 0; f < FIELDS; f++)
		if (!pt_utf8_valid(field(reader, f))) {
			pt_blame(reader->ledger->diag, "invalid UTF-8 in '%.200s'",
			         field(reader, f));
			reply->foreign = false;
			break;
		}
	return pt_table_blame(&reader->table, PT_BAD);
}

static int begin(struct pt_answers *reader)
{
	struct pt_table *table = &reader->table;

	reader->surveyed = true;
	if (pt_table_survey(table, survey, reader) < 0)
		return -1;
	if (table->header)
		return pt_table_row(table) == PT_GOT ? take_header(reader) : -1;
	if (pt_columns_mapped(&reader->columns) && table->held.n > 0)
		return PT_FAIL(reader->ledger->diag,
		               "%s:1: no header has the columns that -m names",
		               table->lines.source.name);
	return 0;
}

enum pt_read pt_answers_next(struct pt_answers *reader, struct pt_reply *reply)
{
	if (!reader->surveyed && begin(reader) < 0)
		return PT_FAILED;
	for (;;) {
		enum pt_read status = pt_table_row(&reader->table);
		int header;

		*reply = (struct pt_reply){
			.question.criterion = PT_NONE,
			.answer = PT_NO_ANSWER,
			.worker = reader->options.worker ? reader->options.worker : "",
			.source = "",
			.echoed_id = "",
			.own_source = reader->own_source,
			.votes = 1,
			.line = reader->table.line,
		};
		if (status != PT_GOT)
			return status;
		if (reader->width && is_remark(reader))
			continue;
		if (!reader->width && place_fields(reader) < 0)
			return PT_FAILED;
		if (read_reply(reader, reply) == 0)
			return PT_GOT;
		header = reader->width ? is_new_header(reader) : 0;
		if (header == 0)
			return refuse_row(reader, reply);
		if (header < 0 || take_header(reader) < 0)
			return PT_FAILED;
	}
}
