#include <errno.h>
#include <string.h>

#include "base/utf8.h"
#include "web.h"

/* Even of hexadecimal digits, the shortest secret is 64 bits. */
#define SECRET_MIN 16
#define SECRET_MAX 128
#define UNRESERVED "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~"

/* The file's first line, without the white space and byte-order mark that editors add. */
static const char *read_secret(const char *path)
{
	static const char mark[] = "\xef\xbb\xbf";
	static char line[2 * SECRET_MAX];
	FILE *file = fopen(path, "r");
	char *secret = line;
	size_t length;

	if (!file || (!fgets(line, sizeof line, file) && ferror(file)))
		cli_check(PT_FAIL(&cli_diag, "%s: %s", path, strerror(errno)));
	if (file)
		fclose(file);
	if (strncmp(line, mark, strlen(mark)) == 0)
		secret += strlen(mark);
	secret[strcspn(secret, "\r\n")] = '\0';
	secret = pt_trim(secret);
	length = strlen(secret);
	if (length < SECRET_MIN || length > SECRET_MAX || strspn(secret, UNRESERVED) < length)
		cli_check(PT_FAIL(
		    &cli_diag, "%s:1: a secret is %d to %d ASCII letters, digits and any of -._~",
		    path, SECRET_MIN, SECRET_MAX));
	return secret;
}

/* The time that this takes does not tell how much of a guess was right. */
static bool is_secret(const char *guess, const char *secret)
{
	size_t length = strlen(secret), difference = strlen(guess) ^ length;

	for (size_t i = 0; guess[i]; i++)
		difference |= (unsigned char)(guess[i] ^ secret[i % length]);
	return difference == 0;
}

void web_admit(const struct web *web)
{
	const struct web_request *request = &web->request;
	const char *key = request->fields[WEB_KEY];

	if (web->secret_path && !is_secret(key ? key : "", read_secret(web->secret_path)))
		web_refuse(WEB_FORBIDDEN, "This study is open only to those with its link. "
		                          "Check that you have copied the whole of it.");
	if (web->by_login && !*request->login) {
		pt_notice(&cli_diag,
		          "-U needs a server that asks for a login and sets REMOTE_USER");
		web_refuse(WEB_FORBIDDEN, "This study is open only to those who have logged in.");
	}
	if (request->method == WEB_POST && request->cross_site)
		web_refuse(WEB_FORBIDDEN, "That form came from another site, and was not counted.");
}

bool web_identify(struct web *web, const char **problem)
{
	static char worker[PT_NAME_MAX + 1];
	char *const *fields = web->request.fields;
	char *given = fields[WEB_WORKER] ? fields[WEB_WORKER] : fields[WEB_PROLIFIC_WORKER];
	const char *name = web->request.login, *spelling;

	*problem = "";
	if (!web->by_login) {
		if (!given)
			return false;
		name = pt_trim(given);
		*problem = "That name is too long.";
		if (strlen(name) > WEB_NAME_MAX)
			return false;
		*problem = "A name needs some letters or digits, and no control characters.";
		if (!*name || pt_check_text(&cli_diag, "name", name, WEB_NAME_MAX) < 0)
			return false;
	}
	cli_check(pt_spell_worker(&web->voter.session->store.ledger, name, &spelling));
	snprintf(worker, sizeof worker, "%s", spelling);
	web->voter.request.worker = worker;
	return true;
}

void web_make_token(char token[WEB_TOKEN_SIZE])
{
	static const char source[] = "/dev/urandom";
	unsigned char bytes[WEB_TOKEN_SIZE / 2] = { 0 };
	FILE *file = fopen(source, "r");

	if (!file || fread(bytes, sizeof bytes, 1, file) != 1)
		cli_check(PT_FAIL(&cli_diag, "%s: %s", source, strerror(errno)));
	if (file)
		fclose(file);
	for (size_t i = 0; i < sizeof bytes; i++)
		snprintf(token + 2 * i, WEB_TOKEN_SIZE - 2 * i, "%02x", bytes[i]);
}

/* The value that each link and form carries on, or NULL. */
static const char *carried(const struct web *web, enum web_field field)
{
	if (field == WEB_KEY)
		return web->secret_path ? web->request.fields[WEB_KEY] : NULL;
	return web->by_login ? NULL : web->voter.request.worker;
}

void web_put_inputs(const struct web *web)
{
	for (enum web_field field = WEB_KEY; field <= WEB_WORKER; field++)
		if (carried(web, field))
			pt_html(stdout, "<input type=\"hidden\" name=\"$\" value=\"$\">\n",
			        web_field_names[field], carried(web, field));
}

void web_put_query(const struct web *web, const char *joint)
{
	for (enum web_field field = WEB_KEY; field <= WEB_WORKER; field++) {
		const char *value = carried(web, field);

		if (!value)
			continue;
		printf("%s=", web_field_names[field]);
		for (; *value; value++)
			if (strchr(UNRESERVED, *value))
				putchar(*value);
			else
				printf("%%%02X", (unsigned char)*value);
		fputs(joint, stdout);
	}
}
