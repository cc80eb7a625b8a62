/* An INI file in memory, with errors that name its lines. It owns every string that it returns.
 *
 * Lookups mark what they find, so that ini_check_all_used() can refuse a misspelt key.
 * Section names and keys match in any case. Comments start a line with '#' or ';', or follow
 * " ;". A translation stands under `key[ru]`. A repeated key is kept: walk the entries for it.
 * A value goes on in lines that are indented under its key and hold no '=' or ':'. */
#pragma once

#include "base/core/core.h"

enum { INI_FILE_LIMIT = 256 * 1024, INI_LINE_LIMIT = 4096 };

struct ini_entry {
    char *key, *value; /* the key in lower case */
    int line;
    bool used;
};

struct ini_section {
    char *name; /* in lower case; "" for keys above the first heading */
    int line;
    struct ini_entries ARRAY_OF(struct ini_entry) entries;
};

struct ini_file {
    char *path;
    struct ini_sections ARRAY_OF(struct ini_section) sections;
};

struct ini_file *ini_file_load(const char *path, struct error *error);
struct ini_file *ini_file_parse(const char *path, const void *bytes, size_t size,
                                struct error *error);
void ini_file_free(struct ini_file *file);

/* These return NULL for what is absent, and take a NULL section. */
struct ini_section *ini_find_section(const struct ini_file *file, const char *name);
struct ini_entry *ini_find(const struct ini_section *section, const char *key);
const char *ini_text(const struct ini_section *section, const char *key);
const char *ini_translated(const struct ini_section *section, const char *key,
                           const char *language);

/* In the interface's language; `otherwise` if it is absent or empty. */
const char *ini_local_text(const struct ini_section *section, const char *key,
                           const char *otherwise);

/* These leave `value` as it is when the key is absent. */
bool ini_number(const struct ini_file *file, const struct ini_section *section, const char *key,
                double low, double high, double *value, struct error *error);
bool ini_flag(const struct ini_file *file, const struct ini_section *section, const char *key,
              bool *value, struct error *error);
/* The index of the value in `choices`, which ends with NULL. */
bool ini_choice(const struct ini_file *file, const struct ini_section *section, const char *key,
                const char *const *choices, int *value, struct error *error);

bool ini_check_all_used(const struct ini_file *file, struct error *error);

/* "path:line: ..." */
void ini_error(const struct ini_file *file, int line, struct error *error, const char *format, ...)
    PRINTF_LIKE(4, 5);
#define INI_FAIL(...) (ini_error(__VA_ARGS__), false)
