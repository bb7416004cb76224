#include "input/answers.h"

#include <string.h>

#include "base/utf8.h"
#include "input/answers-parts.h"

int pt_answers_init(struct pt_answers *reader, const struct pt_ledger *ledger,
                    const struct pt_input *input, const struct pt_answer_options *options)
{
	*reader = (struct pt_answers){
		.ledger = ledger,
		.options = *options,
		.criteria = pt_criterion_matcher(ledger),
		.objects = pt_object_matcher(ledger),
		.criterion = PT_NONE,
	};
	pt_table_init(&reader->table, ledger->diag, input);
	reader->table.lines.forgiving = true;
	if (pt_layout_init(&reader->layout, ledger->diag, options->map, options->codes) < 0)
		return -1;
	reader->layout.worker_is_given = options->worker != NULL;
	return options->criterion
	           ? pt_match(&reader->criteria, options->criterion, &reader->criterion)
	           : 0;
}

void pt_answers_free(struct pt_answers *reader)
{
	pt_table_free(&reader->table);
	pt_layout_free(&reader->layout);
	pt_matcher_free(&reader->criteria);
	pt_matcher_free(&reader->objects);
	free(reader->folded.at);
	free(reader->other.at);
}

static enum pt_read read_name(struct pt_answers *reader, struct pt_reply *reply,
                              enum pt_vote_field field, pt_id *id)
{
	bool criterion = field == PT_FIELD_CRITERION;
	const char *text = pt_field_text(reader, field);
	enum pt_read status =
	    pt_match_cell(criterion ? &reader->criteria : &reader->objects, text, id);

	if (status != PT_BAD)
		return status;
	reply->foreign = true;
	return pt_bad_row(reply, criterion ? PT_FAULT_CRITERION : PT_FAULT_OBJECT, text);
}

static enum pt_read refuse_same_sides(struct pt_answers *reader, struct pt_reply *reply)
{
	const char *name = pt_field_text(reader, PT_FIELD_LEFT);

	pt_blame(reader->ledger->diag,
	         "'%.200s' is on both sides: a question needs two different objects", name);
	return pt_bad_row(reply, PT_FAULT_SAME_SIDES, name);
}

static enum pt_read read_question(struct pt_answers *reader, struct pt_reply *reply)
{
	const struct pt_ledger *ledger = reader->ledger;
	const char *left = pt_field_text(reader, PT_FIELD_LEFT);
	struct pt_question q = { pt_default_criterion(reader), 0, 0 };
	enum pt_read status = PT_GOT;

	if (reader->width && *left && strcmp(left, pt_field_text(reader, PT_FIELD_RIGHT)) == 0)
		return refuse_same_sides(reader, reply);
	if (*pt_field_text(reader, PT_FIELD_CRITERION) || q.criterion == PT_NONE)
		status = read_name(reader, reply, PT_FIELD_CRITERION, &q.criterion);
	if (status == PT_GOT)
		status = read_name(reader, reply, PT_FIELD_LEFT, &q.left);
	if (status == PT_GOT)
		status = read_name(reader, reply, PT_FIELD_RIGHT, &q.right);
	if (status != PT_GOT)
		return status;
	if (q.left == q.right)
		return refuse_same_sides(reader, reply);
	/* An export may still hold the votes from before the criterion became a number. */
	if (ledger->measures[q.criterion].role == PT_KNOWN &&
	    pt_ledger_find(ledger, q) == PT_NONE) {
		pt_blame(ledger->diag, "'%.200s' is a known number, and is not voted on",
		         ledger->criteria.at[q.criterion]);
		reply->foreign = true;
		return pt_bad_row(reply, PT_FAULT_NUMBER, ledger->criteria.at[q.criterion]);
	}
	reply->question = q;
	return PT_GOT;
}

static enum pt_read read_labels(struct pt_answers *reader, struct pt_reply *reply)
{
	struct pt_diag *diag = reader->ledger->diag;
	const struct pt_layout *layout = &reader->layout;
	const char *assignment = pt_field_text(reader, PT_FIELD_ASSIGNMENT);
	uint64_t votes;

	if (*pt_field_text(reader, PT_FIELD_WORKER)) {
		reply->worker = pt_field_text(reader, PT_FIELD_WORKER);
		reply->late_worker =
		    layout->worker_is_guessed || layout->columns.mapped[PT_FIELD_WORKER];
	}
	reply->echoed_id = pt_field_text(reader, PT_FIELD_ID);
	reply->own_source = *assignment != '\0';
	reply->source = reply->own_source ? assignment : reply->echoed_id;
	reply->late_source = reply->own_source && (layout->columns.mapped[PT_FIELD_ID] ||
	                                           (layout->by_annotation && !*reply->echoed_id));
	if (pt_parse_count(pt_field_text(reader, PT_FIELD_VOTES), PT_VOTES_MAX, &votes))
		reply->votes = (uint32_t)votes;
	if (pt_check_text(diag, "worker name", reply->worker, PT_NAME_MAX) < 0 ||
	    pt_check_text(diag, "row id", reply->source, PT_NAME_MAX) < 0)
		return pt_bad_row(reply, PT_FAULT_LABEL, NULL);
	return PT_GOT;
}

static enum pt_read read_reply(struct pt_answers *reader, struct pt_reply *reply)
{
	const struct pt_table *table = &reader->table;
	const pt_id *at = reader->layout.columns.at;
	size_t width = reader->width ? reader->width : at[PT_FIELD_WORKER] + 1;
	enum pt_read status = read_labels(reader, reply);

	if (status != PT_GOT)
		return status;
	if (!reader->width && table->cells.n <= at[PT_FIELD_RIGHT]) {
		pt_blame(
		    reader->ledger->diag,
		    "'%.200s' is neither a header nor criterion, left, right and answer, parted by tabs",
		    pt_cell(table, 0));
		return pt_bad_row(reply, PT_FAULT_NOT_A_ROW, NULL);
	}
	status = read_question(reader, reply);
	if (status != PT_GOT || reader->options.questions)
		return status;
	if (table->cells.n > width) {
		pt_blame(reader->ledger->diag, "%zu fields, where there should be at most %zu",
		         table->cells.n, width);
		return pt_bad_row(reply, PT_FAULT_WIDTH, NULL);
	}
	return pt_read_answer(reader, reply);
}

/* A row with text only in columns that are not ours. */
static bool is_remark(const struct pt_answers *reader)
{
	for (enum pt_vote_field f = 0; f <= PT_FIELD_ASSIGNMENT; f++)
		if (*pt_field_text(reader, f))
			return false;
	/* All in one cell could be a real row with another delimiter. */
	return reader->table.cells.n > 1 && !*pt_cell(&reader->table, 0);
}

/* 1 if a row of a table that could not be read was not meant as a vote. */
static int is_no_vote(struct pt_answers *reader, const struct pt_reply *reply)
{
	int status;

	if (reply->fault == PT_FAULT_SAME_SIDES) {
		reader->left_out++;
		return 1;
	}
	status = pt_answers_new_header(reader);
	return status == 0 ? pt_layout_is_legend(&reader->layout, &reader->table) : status;
}

/* What is wrong with the input as a whole is more use than what that did to the row. */
static enum pt_read refuse_row(const struct pt_answers *reader, struct pt_reply *reply)
{
	const struct pt_table *table = &reader->table;
	struct pt_diag *diag = reader->ledger->diag;
	bool bare = !reader->width && reply->question.criterion == PT_NONE;

	if (bare && (table->json || strncmp(pt_cell(table, 0), "{\"", strlen("{\"")) == 0)) {
		pt_blame(diag, PT_VOTES_AS_JSON);
		reply->foreign = false;
		return pt_table_blame(table, pt_bad_row(reply, PT_FAULT_JSON, NULL));
	}
	if (bare && reader->strange_header && table->line == table->widest.line) {
		pt_layout_refuse(table);
		return pt_bad_row(reply, PT_FAULT_HEADER, NULL);
	}
	for (enum pt_vote_field f = 0; f <= PT_FIELD_ASSIGNMENT; f++)
		if (!pt_utf8_valid(pt_field_text(reader, f))) {
			pt_blame(diag, "invalid UTF-8 in '%.200s'", pt_field_text(reader, f));
			reply->foreign = false;
			return pt_table_blame(table, pt_bad_row(reply, PT_FAULT_TEXT, NULL));
		}
	return pt_table_blame(table, PT_BAD);
}

/* While a stream waits, the ledger may learn of new names. */
static void see_renames(struct pt_answers *reader)
{
	if (reader->revision != reader->ledger->revision && reader->ledger->former.n > 0)
		pt_matcher_forget(&reader->objects);
	reader->revision = reader->ledger->revision;
}

enum pt_read pt_answers_next(struct pt_answers *reader, struct pt_reply *reply)
{
	if (!reader->surveyed) {
		reader->surveyed = true;
		if (pt_answers_begin(reader) < 0)
			return PT_FAILED;
	}
	for (;;) {
		enum pt_read status = pt_table_row(&reader->table);
		int passed;

		*reply = (struct pt_reply){
			.question.criterion = PT_NONE,
			.answer = PT_NO_ANSWER,
			.worker = reader->options.worker ? reader->options.worker : "",
			.source = "",
			.echoed_id = "",
			.votes = 1,
			.line = reader->table.line,
			.fault = PT_FAULT_TEXT,
		};
		if (status != PT_GOT)
			return status;
		see_renames(reader);
		if (reader->width && is_remark(reader))
			continue;
		if (!reader->width && pt_answers_place_fields(reader) < 0)
			return PT_FAILED;
		status = read_reply(reader, reply);
		if (status != PT_BAD)
			return status;
		passed = reader->width ? is_no_vote(reader, reply) : 0;
		if (passed <= 0)
			return passed < 0 ? PT_FAILED : refuse_row(reader, reply);
	}
}
