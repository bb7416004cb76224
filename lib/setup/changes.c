#include "setup/changes.h"

#include "base/text.h"

static const struct wording {
	const char *noun, *verb;
} wordings[PT_CHANGE_KINDS] = {
	[PT_VALUE_CHANGED] = { "value", "changed" },
	[PT_VALUE_ADDED] = { "value", "added" },
	[PT_DETAIL_REPLACED] = { "detail", "replaced" },
	[PT_DETAIL_ADDED] = { "detail", "added" },
	[PT_OBJECT_ADDED] = { "object", "added" },
	[PT_OBJECT_BROUGHT_BACK] = { "object", "brought back" },
	[PT_OBJECT_LEFT_WITHDRAWN] = { "object", "left withdrawn" },
};

void pt_note_change(struct pt_changes *changes, enum pt_change change, const char *object,
                    const char *criterion)
{
	char *names = changes->names[change];

	if (++changes->count[change] > PT_CHANGES_NAMED)
		return;
	if (*names)
		pt_append(names, PT_CHANGE_NAMES_SIZE, ", ");
	if (criterion)
		pt_append(names, PT_CHANGE_NAMES_SIZE, "%.60s of ", criterion);
	pt_append(names, PT_CHANGE_NAMES_SIZE, "'%.100s'", object);
}

void pt_report_changes(const struct pt_store *store, const struct pt_changes *changes)
{
	char line[PT_MESSAGE_MAX] = "";

	for (size_t change = 0; change < PT_CHANGE_KINDS; change++) {
		size_t count = changes->count[change];

		if (count == 0)
			continue;
		if (*line)
			pt_append(line, sizeof line, ", ");
		pt_append(line, sizeof line, "%zu %s%s %s", count, wordings[change].noun,
		          pt_plural(count), wordings[change].verb);
		if (count <= PT_CHANGES_NAMED)
			pt_append(line, sizeof line, " (%s)", changes->names[change]);
	}
	if (changes->count[PT_OBJECT_LEFT_WITHDRAWN] > 0)
		pt_append(line, sizeof line,
		          "; to bring one back, give pareto-init -u its name alone");
	pt_notice(store->ledger.diag, "%s: %s", store->path,
	          *line ? line : "no object or value changed");
}
