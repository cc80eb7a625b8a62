/* The oximeter that made the recording, and the ELOKS-01 that the lab guide asks about. */

#include "report/common/describe.h"
#include "report/lab/sections.h"
#include "wire/format/profile.h"

static const char GUIDE_DEVICE[] = "eloks-01";

/* Numbered as in figure 10 of the lab guide. */
enum { POWERED = 18 };
static const struct diagram_box BLOCKS[] = {
    {1, 1, 0, 1, 1, N_("Red and infrared emitters"), {2}},
    {2, 0, 0, 1, 1, N_("Photodetector behind the finger"), {3}},
    {3, 0, 1, 1, 1, N_("Preamplifier"), {5}},
    {4, 2, 0, 1, 1, N_("Timing unit"), {1}},
    {5, 0, 2, 1, 1, N_("Variable-gain amplifier"), {6}},
    {6, 0, 3, 1, 2, N_("Synchronous demodulator"), {7, 8, 11}},
    {7, 1, 3, 1, 1, N_("High-pass filter"), {9}},
    {8, 1, 4, 1, 1, N_("High-pass filter"), {10}},
    {9, 2, 3, 1, 1, N_("Variable-gain amplifier"), {11}},
    {10, 2, 4, 1, 1, N_("Variable-gain amplifier"), {11}},
    {11, 3, 0, 1, 5, N_("Microcontroller with ADC"), {4, 5, 12, 14, 16}},
    {12, 4, 1, 1, 1, N_("Graphic display"), {0}},
    {13, 4, 0, 1, 1, N_("Keyboard"), {11}},
    {14, 4, 3, 1, 1, N_("Controller of the digits"), {17}},
    {15, 5, 1, 1, 3, N_("Power supply of all the blocks"), {POWERED}},
    {16, 4, 2, 1, 1, N_("RS-232C port"), {0}},
    {17, 4, 4, 1, 1, N_("Digital display"), {0}},
    {POWERED, 0, 0, 5, 5, NULL, {0}},
};
static const struct diagram DIAGRAM = {BLOCKS, COUNT_OF(BLOCKS), .shows_numbers = true};

static struct description permitted_error(const struct limit *limit)
{
    struct number_text absolute = number_short(limit->absolute, 3);
    struct number_text percent = number_short(limit->percent, 3);
    if (isnan(limit->percent))
        return describe_figure("±%s", absolute.text);
    if (isnan(limit->absolute))
        return describe_figure(_("±%s %% of the value"), percent.text);
    return describe_figure(_("±%s, or ±%s %% of the value if that is more"), absolute.text,
                           percent.text);
}

static void add_limits(struct block *table, const struct profile *profile)
{
    FOR_EACH (limit, &profile->limits) {
        struct description range = describe_figure(
            text_equal(limit->channel, "spo2") ? _("Error of SpO2 from %s to %s, %%")
                                               : _("Error of the pulse from %s to %s, /min"),
            number_short(limit->from, 3).text, number_short(limit->to, 3).text);
        doc_row(table, 0, range.text, permitted_error(limit).text, NULL);
    }
    if (!isnan(profile->settling_s))
        doc_row(table, 0, _("Settling time of a reading, s"),
                describe_figure("%s", number_short(profile->settling_s, 1).text).text, NULL);
}

static void add_specifications(struct block *page, const struct profile *profile)
{
    if (!profile->limits.count && !profile->specifications.count)
        return;
    AUTO_FREE char *caption = text_format(_("Published specifications: %s"), profile->title);
    struct block *table = doc_table(page, REPORT_TABLE, caption);
    doc_mention(page, _("Table %d gives the main specifications."));
    doc_row(table, DOC_HEADER, _("Specification"), _("Value"), NULL);
    if (!profile->specifications.count) /* which tell the limits in their own words */
        add_limits(table, profile);
    FOR_EACH (specification, &profile->specifications) {
        char *value = text_duplicate(*specification);
        AUTO_FREE char *name = strsep(&value, ":");
        doc_row(table, 0, name, value ? text_trim(value) : "", NULL);
    }
}

static void add_connection(struct block *page, const struct recording *recording,
                           const struct profile *profile)
{
    const struct session_info *info = &recording->info;
    struct block *fields = doc_block(page, BLOCK_FIELDS, 0);
    doc_field(fields, _("Recorded with"), profile ? profile->title : info->device);
    if (profile)
        doc_field(fields, _("Device profile"), profile->name);
    if (*info->line)
        doc_field(fields, _("Serial line"), info->line);
    if (recording->wave_rate_hz > 0)
        doc_field(fields, _("Sampling rate of the pulse wave, Hz"),
                  describe_figure("%s", number_short(recording->wave_rate_hz, 1).text).text);
}

static void add_guide_device(struct block *page, bool made_the_recording)
{
    struct error missing;
    struct profile *profile = profile_load(GUIDE_DEVICE, &missing);
    doc_heading(page, 3, DOC_NUMBERED, _("The ELOKS-01"));
    if (!made_the_recording)
        doc_paragraph(page, 0, "%s",
                      _("This is the oximeter of the lab guide, given for reference: the recording "
                        "is not marked as made with it."));
    doc_figure(page, (struct figure){.diagram = &DIAGRAM}, _("Block diagram of the ELOKS-01"));
    doc_mention(page, _("Figure %d shows its blocks, with the numbers that they have in the lab "
                        "guide. The demodulator separates the red and the infrared signal; the "
                        "microcontroller takes their steady parts directly, and their pulsing "
                        "parts through a filter and an amplifier each."));
    if (profile)
        add_specifications(page, profile);
    else
        doc_paragraph(page, DOC_WARNING, "%s", missing.text);
    profile_free(profile);
}

static void add_recording_device(struct block *section, const struct recording *recording)
{
    const char *name = recording->info.device;
    /* Another program's file, or a session from another computer, may name no profile here. */
    struct error unknown;
    struct profile *profile = *name ? profile_load(name, &unknown) : NULL;
    doc_heading(section, 3, DOC_NUMBERED, _("The oximeter that was used"));
    add_connection(section, recording, profile);
    if (profile && !text_equal(name, GUIDE_DEVICE))
        add_specifications(section, profile);
    profile_free(profile);
}

void section_device(struct block *page, const struct excerpts *sessions)
{
    bool is_guide_device = false, is_single = sessions->count == 1;
    FOR_EACH (session, sessions)
        is_guide_device |= text_equal(session->recording->info.device, GUIDE_DEVICE);
    struct block *section = is_single ? doc_block(page, BLOCK_SECTION, DOC_TOGETHER) : page;
    doc_heading(section, 2, DOC_NUMBERED, _("The device and its specifications"));
    if (is_single)
        add_recording_device(section, sessions->items->recording);
    add_guide_device(page, is_guide_device);
}
