/*
 * A list of objects, to events.  A plain list says who takes part, and a name
 * in it is new unless it is exact.  A table of values is about the objects that
 * the study has: its names match as those in answers do, and it brings none back.
 */
#include <string.h>

#include "setup/amend-parts.h"

struct job {
	struct pt_store *store;
	const struct pt_amendment *amendment;
	struct pt_changes *changes;
	struct pt_matcher matcher;
	bool values;    /* the list is a table of them */
	pt_id *objects; /* by row; PT_NONE until it is known */
	size_t *lines;  /* by old object: the line that names it, or 0 */
};

/* Finds the row's object among the old ones, before any is added. */
static int find_object(struct job *job, size_t row)
{
	const struct pt_object_list *list = &job->amendment->objects;
	const struct pt_ledger *ledger = &job->store->ledger;
	const char *name = list->names.at[row];
	pt_id id, *object = &job->objects[row];

	if (job->amendment->enrolment == PT_WITHDRAW_OBJECTS)
		return pt_match(&job->matcher, name, object);
	if (pt_match_folded(&job->matcher, name, PT_FOLD_FORM, object) < 0)
		return -1;
	if (*object == PT_NONE && job->values) {
		if (pt_match_quietly(&job->matcher, name, &id) < 0)
			return -1;
		if (id == PT_AMBIGUOUS)
			return pt_match(&job->matcher, name, &id);
		/* A table that has both spellings means two objects. */
		if (id != PT_NONE && pt_names_find(&list->names, ledger->objects.at[id]) == PT_NONE)
			*object = id;
	}
	if (*object >= job->changes->old) {
		*object = PT_NONE;
		return 0;
	}
	if (job->values && job->lines[*object] > 0)
		return PT_FAIL(ledger->diag, "duplicate object '%.200s', first on line %zu",
		               ledger->objects.at[*object], job->lines[*object]);
	job->lines[*object] = list->about.at[row].line;
	return 0;
}

/* A new name may be a slip for an old one that the list lacks. */
static int suggest_object(struct job *job, size_t row)
{
	const struct pt_object_list *list = &job->amendment->objects;
	const struct pt_ledger *ledger = &job->store->ledger;
	const char *name = list->names.at[row], *missing;
	pt_id near;

	if (job->objects[row] != PT_NONE || list->columns.n == 0)
		return 0;
	if (pt_match_near(&job->matcher, name, &near) < 0)
		return -1;
	if (near == PT_NONE || job->lines[near] > 0)
		return 0;
	missing = pt_missing_number(ledger, list);
	if (missing)
		return PT_FAIL(
		    ledger->diag,
		    "'%.200s' has no value for %.200s, which a new object needs; did you mean '%.200s'?",
		    name, missing, ledger->objects.at[near]);
	pt_notice(
	    ledger->diag,
	    "%s:%zu: adding '%.200s' as a new object; did you mean '%.200s'? -u -d withdraws it",
	    list->file, list->about.at[row].line, name, ledger->objects.at[near]);
	return 0;
}

static int change_old_object(struct job *job, pt_id id, struct pt_event event)
{
	const struct pt_ledger *ledger = &job->store->ledger;
	const char *detail = pt_detail(ledger, id);
	bool outside = ledger->about.at[id].outside;
	bool new_detail = *event.detail && strcmp(event.detail, detail) != 0;

	if (pt_names_find(&ledger->objects, event.name) == PT_NONE &&
	    pt_names_find(&ledger->former, event.name) != PT_NONE)
		pt_notice(ledger->diag, "taking '%.200s' as the former name of '%.200s'",
		          event.name, ledger->objects.at[id]);
	if (job->amendment->enrolment == PT_ENROL_OUTSIDE && !outside)
		return PT_FAIL(ledger->diag, "'%.200s' takes part in the study; -d withdraws it",
		               event.name);
	event.name = ledger->objects.at[id];
	if (outside && job->values) {
		event.kind = PT_EVENT_OUTSIDE;
		pt_note_change(job->changes, PT_OBJECT_LEFT_WITHDRAWN, event.name, NULL);
	} else if (outside && event.kind == PT_EVENT_OBJECT) {
		pt_note_change(job->changes, PT_OBJECT_BROUGHT_BACK, event.name, NULL);
	}
	if (new_detail)
		pt_note_change(job->changes, *detail ? PT_DETAIL_REPLACED : PT_DETAIL_ADDED,
		               event.name, NULL);
	if (!new_detail && outside == (event.kind == PT_EVENT_OUTSIDE))
		return 0;
	return pt_store_add(job->store, event);
}

static int change_object(struct job *job, size_t row)
{
	const struct pt_object_list *list = &job->amendment->objects;
	struct pt_event event = { PT_EVENT_OBJECT, .name = list->names.at[row],
		                  .detail = list->about.at[row].detail };
	pt_id *object = &job->objects[row];

	if (job->amendment->enrolment != PT_ENROL)
		event.kind = PT_EVENT_OUTSIDE;
	if (*object == PT_NONE &&
	    pt_find_old(&job->matcher, job->changes->old, event.name, object) < 0)
		return -1;
	if (*object != PT_NONE)
		return change_old_object(job, *object, event);
	*object = (pt_id)job->store->ledger.objects.n;
	pt_note_change(job->changes, PT_OBJECT_ADDED, event.name, NULL);
	return pt_store_add(job->store, event);
}

static int each_row(struct job *job, int (*step)(struct job *job, size_t row))
{
	const struct pt_object_list *list = &job->amendment->objects;

	for (size_t row = 0; row < list->names.n; row++)
		if (step(job, row) < 0)
			return PT_FAIL_AT(job->matcher.diag, list->file, list->about.at[row].line);
	return 0;
}

static int run(struct job *job)
{
	if (pt_check_spare_columns(&job->store->ledger, job->amendment) < 0 ||
	    each_row(job, find_object) < 0 || each_row(job, suggest_object) < 0 ||
	    each_row(job, change_object) < 0)
		return -1;
	if (job->amendment->enrolment == PT_WITHDRAW_OBJECTS)
		return 0;
	return pt_add_numbers(job->store, job->amendment, job->objects, job->changes);
}

int pt_change_objects(struct pt_store *store, const struct pt_amendment *amendment,
                      struct pt_changes *changes)
{
	const struct pt_ledger *ledger = &store->ledger;
	struct job job = { .store = store,
		           .amendment = amendment,
		           .changes = changes,
		           .matcher = pt_object_matcher(ledger),
		           .values = pt_objects_have_values(&amendment->objects) };
	int status;

	changes->old = ledger->objects.n;
	job.objects = pt_alloc(ledger->diag, amendment->objects.names.n, sizeof *job.objects);
	job.lines = pt_alloc(ledger->diag, changes->old, sizeof *job.lines);
	status = job.objects && job.lines ? run(&job) : -1;
	pt_matcher_free(&job.matcher);
	free(job.objects);
	free(job.lines);
	return status;
}
