#include "setup/amend.h"

#include <string.h>

#include "base/utf8.h"
#include "log/roster.h"
#include "setup/amend-parts.h"

int pt_amend_criterion(struct pt_diag *diag, struct pt_amendment *amendment, const char *name)
{
	pt_id id;

	if (pt_names_find(&amendment->criteria, name) != PT_NONE)
		return PT_FAIL(diag, "duplicate criterion '%.200s'", name);
	return pt_names_add(diag, &amendment->criteria, name, &id);
}

void pt_amendment_free(struct pt_amendment *amendment)
{
	pt_names_free(&amendment->criteria);
	pt_objects_free(&amendment->objects);
	free(amendment->numbers.at);
}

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

int pt_find_old(struct pt_matcher *matcher, size_t old, const char *name, pt_id *id)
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

	if (pt_find_old(matcher, old, name, &id) < 0)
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
		status = pt_change_objects(store, amendment, &changes);
	if (status < 0 || check_study(store) < 0 || pt_store_commit(store, PT_ALL_OR_NONE) < 0)
		return -1;
	if (amendment->enrolment == PT_ENROL && changes.old > 0 && list->names.n > 0 &&
	    list->columns.n > 0)
		pt_report_changes(store, &changes);
	return 0;
}
