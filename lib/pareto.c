/* The public interface, over the same parts that the programs use. */
#include "pareto.h"

#include "drive/session.h"
#include "record/amend.h"

_Static_assert((int)PARETO_OPTIMAL == PT_OPTIMAL && (int)PARETO_DOMINATED == PT_DOMINATED &&
                   (int)PARETO_OUTSIDE == PT_OUTSIDE,
               "verdicts are passed on as they are");

struct pareto {
	struct pt_diag diag;
	struct pt_names objects, criteria; /* copies for callers, which outlive a reload */
	bool stale;                        /* the next call must read the file afresh */
	bool useless; /* it could not make its file, and the path may be another study's */
	struct pt_session session;
};

/* The way out of a failed write. */
static int unload(pareto *p)
{
	pt_store_unlock(&p->session.store);
	p->stale = true;
	return PARETO_ERROR;
}

static int catch_up(pareto *p)
{
	const struct pt_names *objects = &p->session.store.ledger.objects;
	pt_id id;

	if (p->useless)
		return PARETO_ERROR;
	if (p->stale && pt_session_reopen(&p->session, PT_WRITE_OR_READ) < 0)
		return PARETO_ERROR;
	p->stale = false;
	if (pt_store_refresh(&p->session.store) < 0)
		return unload(p);
	for (size_t o = p->objects.n; o < objects->n; o++)
		if (pt_names_add(&p->diag, &p->objects, objects->at[o], &id) < 0)
			return PARETO_ERROR;
	return 0;
}

static int prepare_to_write(pareto *p)
{
	if (catch_up(p) < 0)
		return PARETO_ERROR;
	if (p->session.store.access != PT_WRITE)
		return PT_FAIL(&p->diag, "%s: the file is read-only", p->session.store.path);
	return 0;
}

static int new_handle(pareto **study, const char *path, enum pt_access access)
{
	struct pt_diag unheard = { 0 };

	*study = pt_alloc(&unheard, 1, sizeof **study);
	if (!*study)
		return PARETO_ERROR;
	if (pt_session_open(&(*study)->session, &(*study)->diag, path, access) < 0)
		return unload(*study);
	return 0;
}

int pareto_open(pareto **study, const char *path)
{
	return new_handle(study, path, PT_WRITE_OR_READ) < 0 ? PARETO_ERROR : catch_up(*study);
}

static int describe(pareto *p, struct pt_amendment *amendment, const char *const criteria[],
                    const char *const objects[])
{
	for (; *criteria; criteria++)
		if (pt_amend_criterion(&p->diag, amendment, *criteria) < 0)
			return -1;
	amendment->objects.file = "objects";
	for (size_t i = 0; objects[i]; i++)
		if (pt_objects_add(&p->diag, &amendment->objects, objects[i], "", i + 1) < 0)
			return -1;
	return 0;
}

int pareto_create(pareto **study, const char *path, const char *const criteria[],
                  const char *const objects[])
{
	struct pt_amendment amendment = { 0 };
	bool made;

	made = new_handle(study, path, PT_CREATE) == 0 &&
	       describe(*study, &amendment, criteria, objects) == 0 &&
	       pt_amend(&(*study)->session.store, &amendment) == 0;
	pt_amendment_free(&amendment);
	if (!*study)
		return PARETO_ERROR;
	(*study)->useless = !made;
	(*study)->stale = true;
	return catch_up(*study);
}

void pareto_close(pareto *study)
{
	if (!study)
		return;
	pt_session_close(&study->session);
	pt_names_free(&study->objects);
	pt_names_free(&study->criteria);
	free(study);
}

const char *pareto_error(const pareto *study)
{
	return study ? study->diag.message : PT_OUT_OF_MEMORY;
}

int pareto_set(pareto *study, const char *setting, const char *value)
{
	struct pt_event event = { PT_EVENT_SET, .name = setting, .detail = value };

	if (prepare_to_write(study) < 0)
		return PARETO_ERROR;
	if (pt_store_begin(&study->session.store) < 0 ||
	    pt_store_add(&study->session.store, event) < 0 ||
	    pt_store_commit(&study->session.store, PT_ALL_OR_NONE) < 0)
		return unload(study);
	return 0;
}

int pareto_next(pareto *study, const char *worker, const char **criterion, const char **left,
                const char **right)
{
	struct pt_request request = PT_DEFAULT_REQUEST;
	struct pt_question q;
	pt_id id;

	if (catch_up(study) < 0 ||
	    pt_spell_worker(&study->session.store.ledger, worker, &request.worker) < 0 ||
	    pt_session_plan(&study->session, request) < 0)
		return PARETO_ERROR;
	if (study->session.round.lines == 0)
		return study->session.round.idle == PT_IDLE_FINISHED ? PARETO_FINISHED
		                                                     : PARETO_WAIT;
	q = study->session.round.asks.at[0].question;
	if (pt_names_add(&study->diag, &study->criteria,
	                 study->session.store.ledger.criteria.at[q.criterion], &id) < 0)
		return PARETO_ERROR;
	*criterion = study->criteria.at[id];
	*left = study->objects.at[q.left];
	*right = study->objects.at[q.right];
	return PARETO_ASK;
}

static int find(pareto *p, const struct pt_names *names, const char *what, const char *name,
                pt_id *id)
{
	*id = pt_names_find(names, name);
	return *id == PT_NONE ? PT_FAIL(&p->diag, "unknown %s '%.200s'", what, name) : 0;
}

int pareto_record(pareto *study, const char *criterion, const char *left, const char *right,
                  const char *answer, const char *worker)
{
	const struct pt_ledger *ledger = &study->session.store.ledger;
	int word = pt_lookup(answer, pt_answer_names, PT_NO_ANSWER), status;
	struct pt_question q;

	if (word < 0)
		return PT_FAIL(&study->diag,
		               "unknown answer '%.200s'; expected left, right, tie or skip",
		               answer);
	if (prepare_to_write(study) < 0 ||
	    find(study, &ledger->criteria, "criterion", criterion, &q.criterion) < 0 ||
	    find(study, &ledger->objects, "object", left, &q.left) < 0 ||
	    find(study, &ledger->objects, "object", right, &q.right) < 0)
		return PARETO_ERROR;
	status = pt_save_one(&study->session.store, PT_RECORD, q, (enum pt_answer)word,
	                     worker ? worker : "");
	return status < 0 ? unload(study) : !status;
}

const char *pareto_object(const pareto *study, size_t number)
{
	return number < study->objects.n ? study->objects.at[number] : NULL;
}

int pareto_verdict(pareto *study, const char *object)
{
	pt_id id;

	if (catch_up(study) < 0 ||
	    find(study, &study->session.store.ledger.objects, "object", object, &id) < 0 ||
	    pt_study_update(&study->session.study) < 0)
		return PARETO_ERROR;
	return (int)pt_verdict(&study->session.study, id);
}
