#include "input/faults.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"

static const char *const remedies[PT_FAULT_KINDS] = {
	[PT_FAULT_WIDTH] = "a field that holds the delimiter needs quotes",
	[PT_FAULT_CRITERION] =
	    "pareto-init -u -c adds criteria, and -m criterion= ignores the column",
	[PT_FAULT_OBJECT] = "pareto-init -u -v adds the objects of a table of votes",
	[PT_FAULT_SAMPLE] =
	    "pareto-init -u -v -m sample=COLUMN adds the samples of a table of votes",
	[PT_FAULT_ANSWER] =
	    "if these are codes, declare them with -V left=CODE,right=CODE,tie=CODE",
	[PT_FAULT_AMBIGUOUS] = "a code that is declared with -V wins over a name",
};

static void add_culprit(struct pt_fault_rows *faulty, const char *culprit)
{
	char cut[PT_CULPRIT_MAX + 1];
	size_t length = strlen(culprit);

	if (length > PT_CULPRIT_MAX) {
		length = PT_CULPRIT_MAX;
		while (length > 0 && (culprit[length] & 0xc0) == 0x80)
			length--;
	}
	snprintf(cut, sizeof cut, "%.*s", (int)length, culprit);
	for (size_t i = 0; i < PT_MIN(faulty->culprit_count, PT_FAULTS_LISTED); i++)
		if (strcmp(faulty->culprits[i], cut) == 0)
			return;
	if (faulty->culprit_count < PT_FAULTS_LISTED)
		memcpy(faulty->culprits[faulty->culprit_count], cut, sizeof cut);
	faulty->culprit_count = PT_MIN(faulty->culprit_count, PT_FAULTS_LISTED) + 1;
}

void pt_faults_add(struct pt_faults *faults, enum pt_fault fault, size_t line, const char *culprit)
{
	struct pt_fault_rows *faulty = &faults->kinds[fault];

	if (faulty->rows == 0) {
		faults->order[faults->seen++] = fault;
		memcpy(faulty->message, faults->diag->message, sizeof faulty->message);
		if (faults->live)
			pt_notice(faults->diag, "%s", faulty->message);
	}
	if (faulty->rows < PT_FAULTS_LISTED)
		faulty->lines[faulty->rows] = line;
	faulty->rows++;
	if (culprit && *culprit)
		add_culprit(faulty, culprit);
}

static void list_rows(char text[PT_MESSAGE_MAX], const struct pt_fault_rows *faulty)
{
	snprintf(text, PT_MESSAGE_MAX, "%zu such rows in all, on lines", faulty->rows);
	for (size_t i = 0; i < PT_MIN(faulty->rows, PT_FAULTS_LISTED); i++)
		pt_append(text, PT_MESSAGE_MAX, "%s %zu", i > 0 ? "," : "", faulty->lines[i]);
	if (faulty->rows > PT_FAULTS_LISTED)
		pt_append(text, PT_MESSAGE_MAX, " and more");
	if (faulty->culprit_count < 2)
		return;
	for (size_t i = 0; i < PT_MIN(faulty->culprit_count, PT_FAULTS_LISTED); i++)
		pt_append(text, PT_MESSAGE_MAX, ", %s'%s'", i > 0 ? "" : "with ",
		          faulty->culprits[i]);
	if (faulty->culprit_count > PT_FAULTS_LISTED)
		pt_append(text, PT_MESSAGE_MAX, " and others");
}

void pt_faults_report(const struct pt_faults *faults)
{
	for (size_t i = 0; i < faults->seen; i++) {
		const struct pt_fault_rows *faulty = &faults->kinds[faults->order[i]];
		const char *remedy = remedies[faults->order[i]];
		char rows[PT_MESSAGE_MAX];

		if (faulty->rows == 1) {
			if (!faults->live)
				pt_notice(faults->diag, "%s", faulty->message);
			continue;
		}
		list_rows(rows, faulty);
		if (remedy)
			pt_append(rows, sizeof rows, "; %s", remedy);
		if (faults->live)
			pt_notice(faults->diag, "the fault of line %zu came again: %s",
			          faulty->lines[0], rows);
		else
			pt_notice(faults->diag, "%s (%s)", faulty->message, rows);
	}
}
