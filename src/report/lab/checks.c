/* For the teacher, before all else: who is flagged, and what was skipped. */
#include "report/common/describe.h"
#include "report/lab/sections.h"

static void add_list(struct block *page, const char *opening, const struct names *lines)
{
    if (!lines->count)
        return;
    doc_paragraph(page, DOC_WITH_NEXT, "%s", opening);
    struct block *list = doc_block(page, BLOCK_LIST, 0);
    FOR_EACH (line, lines)
        doc_run(doc_block(list, BLOCK_ITEM, 0), 0, "%s", *line);
}

static void add_flags(struct block *page, const struct roster *roster)
{
    struct block *table = NULL;
    for (size_t i = 0; i < roster->entries.count; i++) {
        const struct roster_entry *entry = &roster->entries.items[i];
        AUTO_FREE char *flags = roster_flags(entry, true);
        if (!*flags)
            continue;
        if (!table) {
            table = doc_table(page, DOC_LABELLED, _("Flagged sessions"));
            doc_mention(page, _("Table %d lists the sessions that were flagged."));
            doc_row(doc_block(table, BLOCK_TABLE_HEAD, 0), DOC_HEADER, _("Subject"), _("Session"),
                    _("Flags"), NULL);
        }
        doc_row(table, 0, describe_member(entry->recording, i).text, entry->name, flags, NULL);
    }
}

void section_checks(struct block *page, const struct roster *roster)
{
    bool is_class = roster->entries.count > 1;
    if (!is_class && !roster->skipped.count)
        return;
    doc_heading(page, 2, 0, _("What was handed in"));
    doc_paragraph(page, 0, _("Recordings read: %zu. Files and folders skipped: %zu."),
                  roster->entries.count, roster->skipped.count);
    add_list(page, _("These were skipped:"), &roster->skipped);
    if (!is_class)
        return;
    add_flags(page, roster);
    add_list(page, _("The checks found this:"), &roster->findings);
    doc_paragraph(page, DOC_NOTE, "%s", _(ROSTER_CAVEAT));
}
