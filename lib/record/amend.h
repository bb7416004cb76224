/* Setting up a study and changing it: settings, criteria and objects, to events. */
#ifndef PT_AMEND_H
#define PT_AMEND_H

#include "input/objects.h"
#include "log/store.h"

enum pt_enrolment {
	PT_ENROL,         /* add objects, or bring back ones that were withdrawn */
	PT_ENROL_OUTSIDE, /* add objects that only check questions use */
	PT_WITHDRAW_OBJECTS
};

struct pt_amendment {
	const char *settings[PT_SETTINGS]; /* NULL to keep one, or to take its default */
	struct pt_names criteria;
	struct pt_object_list objects;
	enum pt_enrolment enrolment;
};

/* Adds a criterion to the amendment, unless it is a duplicate. */
int pt_amend_criterion(struct pt_diag *diag, struct pt_amendment *amendment, const char *name);

/* Writes all of it or none.  What the study has already is passed over. */
int pt_amend(struct pt_store *store, const struct pt_amendment *amendment);

void pt_amendment_free(struct pt_amendment *amendment);

#endif
