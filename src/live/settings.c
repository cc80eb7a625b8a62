#include "live/settings.h"

#include "base/data.h"
#include "base/ini_file.h"
#include "base/os/file.h"
#include "store/output.h"

#define FILE_NAME "settings.ini"

static const char *text_or_empty(const struct ini_section *section, const char *key)
{
    const char *text = ini_text(section, key);
    return text ? text : "";
}

static bool read_settings(const struct ini_file *file, struct settings *settings,
                          struct error *error)
{
    const struct ini_section *source = ini_find_section(file, "source");
    text_copy(settings->port, sizeof settings->port, text_or_empty(source, "port"));
    text_copy(settings->device, sizeof settings->device, text_or_empty(source, "device"));
    const struct ini_entry *line = ini_find(source, "line");
    if (line && *line->value && !line_parse(line->value, &settings->line, error))
        return INI_FAIL(file, line->line, error, "%s", error->text);

    const struct ini_section *alarms = ini_find_section(file, "alarms");
    struct alarm_limits *limits = &settings->limits;
    return ini_number(file, alarms, "spo2_low", ALARM_SPO2_LOWEST, ALARM_SPO2_HIGHEST,
                      &limits->spo2_low, error) &&
           ini_number(file, alarms, "hr_low", ALARM_HR_LOWEST, ALARM_HR_HIGHEST, &limits->hr_low,
                      error) &&
           ini_number(file, alarms, "hr_high", ALARM_HR_LOWEST, ALARM_HR_HIGHEST, &limits->hr_high,
                      error) &&
           ini_flag(file, alarms, "pulse_beep", &settings->pulse_beep, error) &&
           (alarm_limits_check(*limits, error) ||
            INI_FAIL(file, alarms->line, error, "%s", error->text));
}

bool settings_load(struct settings *settings, struct error *error)
{
    struct settings read = *settings = (struct settings){.limits = ALARM_DEFAULT_LIMITS};
    AUTO_FREE char *path = data_user_path(FILE_NAME);
    bool exists = file_exists(path);
    struct ini_file *file = exists ? ini_file_load(path, error) : NULL;
    bool good = file && read_settings(file, &read, error);
    if (good)
        *settings = read;
    ini_file_free(file);
    return good || !exists;
}

bool settings_equal(const struct settings *a, const struct settings *b)
{
    return text_equal(a->port, b->port) && text_equal(a->device, b->device) &&
           line_equal(a->line, b->line) && a->limits.spo2_low == b->limits.spo2_low &&
           a->limits.hr_low == b->limits.hr_low && a->limits.hr_high == b->limits.hr_high &&
           a->pulse_beep == b->pulse_beep;
}

bool settings_save(const struct settings *settings, struct error *error)
{
    AUTO_FREE struct buffer text = {0};
    buffer_printf(&text, "[source]\nport = %s\ndevice = %s\nline = %s\n\n", settings->port,
                  settings->device, line_format(settings->line).text);
    buffer_printf(&text, "[alarms]\nspo2_low = %g\nhr_low = %g\nhr_high = %g\npulse_beep = %s\n",
                  settings->limits.spo2_low, settings->limits.hr_low, settings->limits.hr_high,
                  settings->pulse_beep ? "yes" : "no");
    AUTO_FREE char *path = data_user_path(FILE_NAME);
    return file_make_parents(path, error) && output_update(path, &text, error);
}
