/* What a row says of its question: the answer, and whether it is rejected. */
#include <string.h>

#include "base/number.h"
#include "input/answers-parts.h"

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

/* A bit for each answer that the text could be, as a name or a firm word. */
static int readings(struct pt_answers *reader, struct pt_question q, const char *text)
{
	int found = sides_named(reader, q, text);
	enum pt_answer word;

	if (found < 0 || pt_fold(reader->ledger->diag, &reader->folded, text + (*text == '\''),
	                         PT_FOLD_CASE) < 0)
		return -1;
	pt_unquote(reader->folded.at);
	/* Language models end even one word with a full stop. */
	if (reader->folded.n > 2 && reader->folded.at[reader->folded.n - 1] == '.')
		reader->folded.at[reader->folded.n - 1] = '\0';
	word = pt_firm_word(reader->folded.at);
	return word == PT_NO_ANSWER ? found : found | 1 << word;
}

const char *pt_answers_word(struct pt_answers *reader, struct pt_question question,
                            enum pt_answer answer)
{
	for (size_t n = 0; pt_firm_spelling(answer, n); n++)
		if (readings(reader, question, pt_firm_spelling(answer, n)) == 1 << answer)
			return pt_firm_spelling(answer, n);
	if (answer > PT_RIGHT)
		return NULL;
	return reader->ledger->objects.at[answer == PT_LEFT ? question.left : question.right];
}

static void note_number(void *context, const struct pt_table *table)
{
	struct pt_answers *reader = context;
	const char *text = pt_cell(table, reader->layout.columns.at[PT_FIELD_ANSWER]);
	double value;

	if (!pt_parse_number(text, &value) ||
	    pt_coded_answer(&reader->layout.codes, text) != PT_NO_ANSWER)
		return;
	reader->digits.zero |= value == 0;
	reader->digits.other |= value != 0 && value != 1 && value != 2;
}

static bool is_position(const char *text)
{
	return strcmp(text, "0") == 0 || strcmp(text, "1") == 0 || strcmp(text, "2") == 0;
}

/* Only the rest of the column can show what a 1 means. */
static int study_numbers(struct pt_answers *reader, const char *text)
{
	note_number(reader, &reader->table);
	if (reader->digits.looked_ahead || !is_position(text))
		return 0;
	reader->digits.looked_ahead = true;
	return pt_table_look_ahead(&reader->table, PT_ROWS_AT_HAND, note_number, reader);
}

static void warn_of_positions(struct pt_answers *reader, const char *text)
{
	if (!is_position(text) || !reader->width || reader->digits.other || reader->digits.warned)
		return;
	reader->digits.warned = true;
	pt_notice(
	    reader->ledger->diag,
	    "%s:%zu: taking the answer %s as the winner's name; if it is a position, give -V left=1,right=2",
	    reader->table.lines.input.name, reader->table.line, text);
}

/* A side's column, a key or a loose word, if the text is not the name of any object. */
static int read_loosely(struct pt_answers *reader, const char *text, enum pt_answer *answer)
{
	bool other_codes =
	    reader->digits.zero || reader->digits.other || reader->layout.codes.sides;
	double number;
	pt_id id;

	if (pt_match_quietly(&reader->objects, text, &id) < 0 ||
	    pt_simplify(reader->ledger->diag, &reader->folded, text) < 0)
		return -1;
	if (id != PT_NONE || (pt_parse_number(text, &number) && other_codes))
		return 0;
	*answer = pt_side_named(&reader->layout, reader->folded.at);
	if (*answer == PT_NO_ANSWER)
		*answer = pt_loose_word(reader->folded.at);
	return 0;
}

static enum pt_read refuse_answer(struct pt_answers *reader, struct pt_reply *reply,
                                  const char *text, bool ambiguous)
{
	struct pt_diag *diag = reader->ledger->diag;
	const char *left = reader->ledger->objects.at[reply->question.left];
	const char *right = reader->ledger->objects.at[reply->question.right];

	reply->unreadable = true;
	if (ambiguous)
		pt_blame(diag,
		         "the answer '%.200s' is ambiguous, as it is also an object's name; "
		         "say it another way: left or >, right or <, tie or ~, skip or ?",
		         text);
	else if (pt_is_near(text, left) || pt_is_near(text, right))
		pt_blame(diag, "unknown answer '%.200s'; did you mean '%.300s'?", text,
		         pt_is_near(text, left) ? left : right);
	else
		pt_blame(
		    diag,
		    "unknown answer '%.200s'; expected left, right, tie, skip or the winner's name, or a code from -V",
		    text);
	return pt_bad_row(reply, ambiguous ? PT_FAULT_AMBIGUOUS : PT_FAULT_ANSWER, text);
}

static enum pt_read read_column(struct pt_answers *reader, struct pt_reply *reply)
{
	const struct pt_codes *codes = &reader->layout.codes;
	const char *text = pt_field_text(reader, PT_FIELD_ANSWER);
	int found;

	/* Once our own column has had an answer, it is no mere echo. */
	if (*text)
		reader->layout.columns.at[PT_FIELD_OTHER_ANSWER] = PT_NONE;
	else
		text = pt_field_text(reader, PT_FIELD_OTHER_ANSWER);
	reply->answer = pt_coded_answer(codes, text);
	if (!*text || reply->answer != PT_NO_ANSWER)
		return PT_GOT;
	if (pt_is_coded_rejection(codes, text)) {
		reply->rejected = true;
		return PT_GOT;
	}
	found = study_numbers(reader, text) < 0 ? -1 : readings(reader, reply->question, text);
	if (found < 0 || (found == 0 && read_loosely(reader, text, &reply->answer) < 0))
		return PT_FAILED;
	for (enum pt_answer answer = 0; answer < PT_NO_ANSWER; answer++)
		if (found == 1 << answer)
			reply->answer = answer;
	if (found)
		warn_of_positions(reader, text);
	if (reply->answer != PT_NO_ANSWER || reply->rejected)
		return PT_GOT;
	return refuse_answer(reader, reply, text, found != 0);
}

static enum pt_read refuse_flag(struct pt_answers *reader, struct pt_reply *reply, const char *text)
{
	if (pt_flag_of(text) == PT_ON)
		pt_blame(reader->ledger->diag, "more than one choice is ticked");
	else
		pt_blame(reader->ledger->diag, "'%.200s' is neither true nor false", text);
	reply->answer = PT_NO_ANSWER;
	reply->unreadable = !reply->rejected;
	return reply->rejected ? PT_GOT : pt_bad_row(reply, PT_FAULT_CHOICE, text);
}

static enum pt_read read_choices(struct pt_answers *reader, struct pt_reply *reply)
{
	for (size_t i = 0; i < reader->layout.choices.n; i++) {
		const struct pt_choice *choice = &reader->layout.choices.at[i];
		const char *text = pt_cell(&reader->table, choice->column);
		enum pt_flag flag = pt_flag_of(text);

		if (flag == PT_OFF)
			continue;
		if (flag == PT_NOT_A_FLAG || reply->answer != PT_NO_ANSWER)
			return refuse_flag(reader, reply, text);
		reply->answer = choice->answer;
	}
	return PT_GOT;
}

/* The row does not say which side was shown, and "left" every time would pass for a bias. */
static enum pt_read read_winner(struct pt_answers *reader, struct pt_reply *reply)
{
	const char *text = pt_field_text(reader, PT_FIELD_DRAW);
	enum pt_flag draw = pt_flag_of(text);

	if (draw == PT_NOT_A_FLAG)
		return refuse_flag(reader, reply, text);
	reply->answer =
	    draw == PT_ON ? PT_TIE : pt_turn_answer(PT_LEFT, pt_is_turned(reply->question));
	reply->question = pt_filed(reply->question);
	return PT_GOT;
}

static int read_status(struct pt_answers *reader, enum pt_row_status *status)
{
	const struct pt_layout *layout = &reader->layout;
	const char *text = pt_field_text(reader, PT_FIELD_STATUS);
	enum pt_flag flag = pt_flag_of(text);

	if (pt_simplify(reader->ledger->diag, &reader->folded, text) < 0)
		return -1;
	*status = pt_row_status_of(reader->folded.at);
	if (pt_is_coded_rejection(&layout->codes, text))
		*status = PT_ROW_REJECTED;
	else if (layout->codes.rejections && (*status == PT_ROW_UNKNOWN || flag != PT_NOT_A_FLAG))
		*status = PT_ROW_GOOD;
	else if (*status == PT_ROW_UNKNOWN && flag != PT_NOT_A_FLAG && layout->status_is_flag)
		*status = flag == PT_ON ? PT_ROW_GOOD : PT_ROW_REJECTED;
	/* A requester rejects work on Mechanical Turk by filling in this column. */
	if (*status != PT_ROW_APPROVED && !layout->columns.mapped[PT_FIELD_STATUS] &&
	    pt_flag_of(pt_field_text(reader, PT_FIELD_REJECT)) != PT_OFF)
		*status = PT_ROW_REJECTED;
	return 0;
}

enum pt_read pt_read_answer(struct pt_answers *reader, struct pt_reply *reply)
{
	const char *text = pt_field_text(reader, PT_FIELD_STATUS);
	enum pt_row_status status;
	enum pt_read read;

	if (read_status(reader, &status) < 0)
		return PT_FAILED;
	reply->rejected = status == PT_ROW_REJECTED;
	reply->approved = status == PT_ROW_APPROVED;
	if (reader->layout.form == PT_WINNER_FIRST)
		read = read_winner(reader, reply);
	else if (reader->layout.form == PT_CHOICE_COLUMNS)
		read = read_choices(reader, reply);
	else
		read = read_column(reader, reply);
	if (status != PT_ROW_UNKNOWN || read == PT_FAILED ||
	    (read == PT_GOT && reply->answer == PT_NO_ANSWER))
		return read;
	reply->answer = PT_NO_ANSWER;
	reply->unreadable = false;
	pt_blame(
	    reader->ledger->diag,
	    "unknown status '%.200s'; declare the bad ones with -V rejected=CODE, or ignore the column with -m status=",
	    text);
	return pt_bad_row(reply, PT_FAULT_STATUS, text);
}
