#include "setup/amend.h"

#include <string.h>

#include "base/utf8.h"
#include "input/match.h"
#include "log/roster.h"
#include "setup/known-numbers.h"
#include "setup/rename.h"

static int add_settings(struct pt_store *store, const struct pt_amendment *amendment)
{
	for (size_t i = 0; i < PT_SETTINGS; i++) {
		struct pt_event event = { PT_EVENT_SET, .name = pt_setting_names[i],
			                  .detail = amendment->settings[i] };

		if (!event.detail && store->access == PT_CREATE)
			event.detail = pt_setting_defaults[i];
		if (event.detail && pt_store_add(store, event) < 0)
			return -1;
	}
	return 0;
}

/*
 * Finds a name among the `old` ones of the study, up to the form of its accents.
 * Two names that look alike could not be told apart, so it must not be a new one.
 */
static int find_old(struct pt_matcher *matcher, size_t old, const char *name, pt_id *id)
{
	const char *first = name, *last = *name ? pt_utf8_last(name, name + strlen(name)) : name;
	pt_id near;

	if (*name && (pt_is_space(pt_utf8_next(&first)) || pt_is_space(pt_utf8_next(&last))))
		return PT_FAIL(matcher->diag, "the %s '%.200s' starts or ends with a space",
		               matcher->what, name);
	if (pt_match_folded(matcher, name, PT_FOLD_FORM, id) < 0)
		return -1;
	if (*id == PT_NONE && old > 0) {
		if (pt_match_folded(matcher, name, PT_FOLD_CASE, &near) < 0)
			return -1;
		if (near < old)
			pt_notice(matcher->diag, "adding '%.200s' as a new %s, beside '%.200s'",
			          name, matcher->what, matcher->names->at[near]);
	}
	if (*id != PT_NONE && *id >= old)
		return PT_FAIL(matcher->diag,
		               "duplicate %s '%.200s': it differs from an earlier one only in how "
		               "its accents are encoded",
		               matcher->what, name);
	return 0;
}

static int add_criterion(struct pt_store *store, struct pt_matcher *matcher, size_t old,
                         const char *name)
{
	const struct pt_ledger *ledger = &store->ledger;
	pt_id id;

	if (find_old(matcher, old, name, &id) < 0)
		return -1;
	if (id == PT_NONE)
		return pt_store_add(store, (struct pt_event){ PT_EVENT_CRITERION, .name = name });
	if (ledger->measures[id].role != PT_RETIRED)
		return 0;
	if (ledger->measures[id].values.n > 0)
		return pt_restore_number(store, id);
	return pt_store_add(
	    store, (struct pt_event){ PT_EVENT_CRITERION, .name = ledger->criteria.at[id] });
}

static int withdraw_criterion(struct pt_store *store, struct pt_matcher *matcher, const char *name)
{
	struct pt_event event = { .kind = PT_EVENT_RETIRE };

	if (pt_match(matcher, name, &event.question.criterion) < 0)
		return -1;
	if (store->ledger.measures[event.question.criterion].role == PT_RETIRED)
		return 0;
	return pt_store_add(store, event);
}

static int change_criteria(struct pt_store *store, const struct pt_amendment *amendment)
{
	struct pt_matcher matcher = pt_criterion_matcher(&store->ledger);
	size_t old = matcher.names->n;
	int status = 0;

	for (size_t i = 0; i < amendment->criteria.n && status == 0; i++)
		if (amendment->enrolment == PT_WITHDRAW_OBJECTS)
			status = withdraw_criterion(store, &matcher, amendment->criteria.at[i]);
		else
			status = add_criterion(store, &matcher, old, amendment->criteria.at[i]);
	pt_matcher_free(&matcher);
	return status;
}

/*
 * A plain list says who takes part, and a name in it is new unless it is exact.
 * A table of values is about the objects that the study has: its names match as
 * those in answers do, and it brings none back.
 */
struct listing {
	struct pt_store *store;
	const struct pt_amendment *amendment;
	struct pt_changes *changes;
	struct pt_matcher matcher;
	bool values;    /* the list is a table of them */
	pt_id *objects; /* by row; PT_NONE until it is known */
	size_t *lines;  /* by old object: the line that names it, or 0 */
};

/* Finds the row's object among the old ones, before any is added. */
static int find_object(struct listing *listing, size_t row)
{
	const struct pt_object_list *list = &listing->amendment->objects;
	const struct pt_ledger *ledger = &listing->store->ledger;
	const char *name = list->names.at[row];
	pt_id id, *object = &listing->objects[row];

	if (listing->amendment->enrolment == PT_WITHDRAW_OBJECTS)
		return pt_match(&listing->matcher, name, object);
	if (pt_match_folded(&listing->matcher, name, PT_FOLD_FORM, object) < 0)
		return -1;
	if (*object == PT_NONE && listing->values) {
		if (pt_match_quietly(&listing->matcher, name, &id) < 0)
			return -1;
		if (id == PT_AMBIGUOUS)
			return pt_match(&listing->matcher, name, &id);
		/* A table that has both spellings means two objects. */
		if (id != PT_NONE && pt_names_find(&list->names, ledger->objects.at[id]) == PT_NONE)
			*object = id;
	}
	if (*object >= listing->changes->old) {
		*object = PT_NONE;
		return 0;
	}
	if (listing->values && listing->lines[*object] > 0)
		return PT_FAIL(ledger->diag, "duplicate object '%.200s', first on line %zu",
		               ledger->objects.at[*object], listing->lines[*object]);
	listing->lines[*object] = list->about.at[row].line;
	return 0;
}

/* A new name may be a slip for an old one that the list lacks. */
static int suggest_object(struct listing *listing, size_t row)
{
	const struct pt_object_list *list = &listing->amendment->objects;
	const struct pt_ledger *ledger = &listing->store->ledger;
	const char *name = list->names.at[row], *missing;
	pt_id near;

	if (listing->objects[row] != PT_NONE || list->columns.n == 0)
		return 0;
	if (pt_match_near(&listing->matcher, name, &near) < 0)
		return -1;
	if (near == PT_NONE || listing->lines[near] > 0)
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

static int change_old_object(struct listing *listing, pt_id id, struct pt_event event)
{
	const struct pt_ledger *ledger = &listing->store->ledger;
	const char *detail = pt_detail(ledger, id);
	bool outside = ledger->about.at[id].outside;
	bool new_detail = *event.detail && strcmp(event.detail, detail) != 0;

	if (pt_names_find(&ledger->objects, event.name) == PT_NONE &&
	    pt_names_find(&ledger->former, event.name) != PT_NONE)
		pt_notice(ledger->diag, "taking '%.200s' as the former name of '%.200s'",
		          event.name, ledger->objects.at[id]);
	if (listing->amendment->enrolment == PT_ENROL_OUTSIDE && !outside)
		return PT_FAIL(ledger->diag, "'%.200s' takes part in the study; -d withdraws it",
		               event.name);
	event.name = ledger->objects.at[id];
	if (outside && listing->values) {
		event.kind = PT_EVENT_OUTSIDE;
		pt_note_change(listing->changes, PT_OBJECT_LEFT_WITHDRAWN, event.name, NULL);
	} else if (outside && event.kind == PT_EVENT_OBJECT) {
		pt_note_change(listing->changes, PT_OBJECT_BROUGHT_BACK, event.name, NULL);
	}
	if (new_detail)
		pt_note_change(listing->changes, *detail ? PT_DETAIL_REPLACED : PT_DETAIL_ADDED,
		               event.name, NULL);
	if (!new_detail && outside == (event.kind == PT_EVENT_OUTSIDE))
		return 0;
	return pt_store_add(listing->store, event);
}

static int change_object(struct listing *listing, size_t row)
{
	const struct pt_object_list *list = &listing->amendment->objects;
	struct pt_event event = { PT_EVENT_OBJECT, .name = list->names.at[row],
		                  .detail = list->about.at[row].detail };
	pt_id *object = &listing->objects[row];

	if (listing->amendment->enrolment != PT_ENROL)
		event.kind = PT_EVENT_OUTSIDE;
	if (*object == PT_NONE &&
	    find_old(&listing->matcher, listing->changes->old, event.name, object) < 0)
		return -1;
	if (*object != PT_NONE)
		return change_old_object(listing, *object, event);
	*object = (pt_id)listing->store->ledger.objects.n;
	pt_note_change(listing->changes, PT_OBJECT_ADDED, event.name, NULL);
	return pt_store_add(listing->store, event);
}

static int each_row(struct listing *listing, int (*step)(struct listing *listing, size_t row))
{
	const struct pt_object_list *list = &listing->amendment->objects;

	for (size_t row = 0; row < list->names.n; row++)
		if (step(listing, row) < 0)
			return PT_FAIL_AT(listing->matcher.diag, list->file,
			                  list->about.at[row].line);
	return 0;
}

static int apply_listing(struct listing *listing)
{
	if (pt_check_spare_columns(&listing->store->ledger, listing->amendment) < 0 ||
	    each_row(listing, find_object) < 0 || each_row(listing, suggest_object) < 0 ||
	    each_row(listing, change_object) < 0)
		return -1;
	if (listing->amendment->enrolment == PT_WITHDRAW_OBJECTS)
		return 0;
	return pt_add_numbers(listing->store, listing->amendment, listing->objects,
	                      listing->changes);
}

/* Adds or withdraws the objects of the amendment's list, and adds their values. */
static int change_objects(struct pt_store *store, const struct pt_amendment *amendment,
                          struct pt_changes *changes)
{
	const struct pt_ledger *ledger = &store->ledger;
	struct listing listing = { .store = store,
		                   .amendment = amendment,
		                   .changes = changes,
		                   .matcher = pt_object_matcher(ledger),
		                   .values = pt_objects_have_values(&amendment->objects) };
	int status;

	changes->old = ledger->objects.n;
	listing.objects =
	    pt_alloc(ledger->diag, amendment->objects.names.n, sizeof *listing.objects);
	listing.lines = pt_alloc(ledger->diag, changes->old, sizeof *listing.lines);
	status = listing.objects && listing.lines ? apply_listing(&listing) : -1;
	pt_matcher_free(&listing.matcher);
	free(listing.objects);
	free(listing.lines);
	return status;
}

static int check_study(const struct pt_store *store)
{
	const struct pt_ledger *ledger = &store->ledger;
	bool anyone = false;

	for (size_t o = 0; o < ledger->about.n; o++)
		anyone |= !ledger->about.at[o].outside;
	if (pt_count_criteria(ledger, PT_RETIRED) == ledger->criteria.n || !anyone)
		return PT_FAIL(ledger->diag, "%s: a study needs at least one %s", store->path,
		               anyone ? "criterion" : "object");
	return pt_roster_check(ledger);
}

int pt_amend(struct pt_store *store, const struct pt_amendment *amendment)
{
	const struct pt_object_list *list = &amendment->objects;
	struct pt_changes changes = { 0 };
	int status;

	if (pt_store_begin(store) < 0 || add_settings(store, amendment) < 0 ||
	    change_criteria(store, amendment) < 0)
		return -1;
	if (amendment->enrolment == PT_RENAME_OBJECTS)
		status = pt_rename_objects(store, list);
	else
		status = change_objects(store, amendment, &changes);
	if (status < 0 || check_study(store) < 0 || pt_store_commit(store, PT_ALL_OR_NONE) < 0)
		return -1;
	if (amendment->enrolment == PT_ENROL && changes.old > 0 && list->names.n > 0 &&
	    list->columns.n > 0)
		pt_report_changes(store, &changes);
	return 0;
}
