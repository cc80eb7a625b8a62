#include "base/core/language.h"

#include <iconv.h>
#include <langinfo.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/core/memory.h"
#include "base/core/text.h"

const char *language_code(void)
{
    /* TRANSLATORS: the two-letter code of your language. */
    return _("en");
}

bool language_terminal_has_utf8(void)
{
    return text_equal(nl_langinfo(CODESET), "UTF-8");
}

static const char *locale_variable(const char *category)
{
    const char *const names[] = {"LC_ALL", category, "LANG"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *value = getenv(names[i]);
        if (value && *value)
            return value;
    }
    return "";
}

static void select_characters(void)
{
    const char *asked = locale_variable("LC_CTYPE");
    bool asks_utf8 = text_ends_with(asked, "UTF-8") || text_ends_with(asked, "utf8");
    if (!setlocale(LC_CTYPE, "") && asks_utf8)
        setlocale(LC_CTYPE, "C.UTF-8");

    /* Not translated, since without the module only ASCII can be shown. */
    iconv_t converter = iconv_open("UTF-8", nl_langinfo(CODESET));
    if ((intptr_t)converter != -1)
        iconv_close(converter);
    else
        fprintf(stderr, "oxibench: this system's iconv has no module for %s; use a UTF-8 locale\n",
                nl_langinfo(CODESET));
}

/* gettext obeys LANGUAGE under any locale but C, so any that is installed will serve. Newer glibc
 * counts C.UTF-8 as C by its name, but loads the same locale under the last name here. */
static void force_messages(const char *code)
{
    static const char *const CARRIERS[] = {"ru_RU.UTF-8", "", "C.UTF-8", "/C.utf8"};
    setenv("LANGUAGE", code, 1);
    for (size_t i = 0; i < COUNT_OF(CARRIERS); i++)
        if (setlocale(LC_MESSAGES, CARRIERS[i]) && text_equal(language_code(), code))
            return;
}

bool language_select(const char *code, const char *catalog_folder, struct error *error)
{
    bindtextdomain(PACKAGE, catalog_folder);
    bind_textdomain_codeset(PACKAGE, "UTF-8");
    textdomain(PACKAGE);
    select_characters();

    bool installed = setlocale(LC_MESSAGES, "");
    if (!code && !installed && text_starts_with(locale_variable("LC_MESSAGES"), "ru"))
        code = "ru";
    if (!code)
        return true;
    if (!text_equal(code, "en") && !text_equal(code, "ru"))
        return FAIL(error, _("--lang takes en or ru, not '%s'"), code);
    force_messages(code);
    /* Whoever asks for Russian under the C locale has a terminal that shows more than ASCII. */
    if (text_equal(code, "ru") && text_equal(setlocale(LC_CTYPE, NULL), "C"))
        setlocale(LC_CTYPE, "C.UTF-8");
    return true;
}
