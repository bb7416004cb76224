/*
 * Finding the name that a person or a spreadsheet meant.  An exact name always
 * wins.  Failing that, spellings that differ only in form, case or spacing
 * match if just one name fits.  Anything further off is only ever suggested.
 */
#ifndef PT_MATCH_H
#define PT_MATCH_H

#include "base/fold.h"
#include "base/names.h"

#define PT_AMBIGUOUS (PT_NONE - 1)

/* Set the first three members and zero the rest.  The names may grow meanwhile. */
struct pt_matcher {
	struct pt_diag *diag;
	const struct pt_names *names;
	const char *what; /* they are names of, for messages */
	struct pt_spellings {
		struct pt_names folded;
		pt_ids owner; /* of each folded spelling, or PT_AMBIGUOUS */
		size_t done;  /* names */
	} levels[PT_FOLD_ACCENTS];
	pt_text bare, folded;
	unsigned suggestions;
};

void pt_matcher_free(struct pt_matcher *matcher);

/* Sets *id to a name, PT_NONE or PT_AMBIGUOUS, overlooking what one level of folding does. */
int pt_match_folded(struct pt_matcher *matcher, const char *text, enum pt_fold level, pt_id *id);

/* Likewise by all the rules.  It fails only for want of memory. */
int pt_match_quietly(struct pt_matcher *matcher, const char *text, pt_id *id);

/* Fails with a helpful message unless just one name fits. */
int pt_match(struct pt_matcher *matcher, const char *text, pt_id *id);

/* Whether text is a likely slip for name. */
bool pt_is_near(const char *text, const char *name);

/* The name that fits, or else the text itself; NULL for want of memory. */
const char *pt_usual_spelling(struct pt_matcher *matcher, const char *text);

#endif
