#include "ui/explorer/saving.h"

#include "live/learning.h"
#include "ui/app/dialog.h"
#include "wire/format/format.h"

static void set_hex(struct draft *draft, const char *key, const void *bytes, size_t size)
{
    AUTO_FREE struct buffer hex = {0};
    text_add_hex(&hex, bytes, size);
    draft_set(draft, "port", key, buffer_text(&hex));
}

static void take_setup(void *draft, const struct wire_entry *entry)
{
    unsigned outputs;
    if (entry->kind == WIRE_TX)
        set_hex(draft, "start", entry->bytes, entry->size);
    if (entry->kind == WIRE_NOTE && wire_note_modem(entry->note, &outputs)) {
        draft_set(draft, "port", "dtr", outputs & MODEM_DTR ? "yes" : "no");
        draft_set(draft, "port", "rts", outputs & MODEM_RTS ? "yes" : "no");
    }
}

/* What has made the device talk is kept. */
static void set_port(struct exploration *exploration)
{
    struct draft *draft = &exploration->draft;
    struct receiver *receiver = device_receiver(exploration->device);
    if (exploration->log.line.baud)
        draft_set(draft, "port", "line", line_format(exploration->log.line).text);
    if (!receiver)
        return;
    receiver_tell_setup(receiver, take_setup, draft);
    if (receiver->repeated.size) {
        set_hex(draft, "keep_alive", receiver->repeated.data, receiver->repeated.size);
        draft_set(draft, "port", "keep_alive_s", number_short(receiver->repeat_s, 3).text);
    }
}

static double measured_rate_hz(const struct exploration *exploration)
{
    return frame_stack_rate_hz(&exploration->stack, exploration->stack.profile->format->pace);
}

static void set_rates(struct exploration *exploration)
{
    const struct frame_stack *stack = &exploration->stack;
    double measured_hz = measured_rate_hz(exploration);
    double rate_hz = exploration->rate_hz > 0 ? exploration->rate_hz : measured_hz;
    double readings_hz =
        fmin(frame_stack_rate_hz(stack, CHANNEL_SPO2), frame_stack_rate_hz(stack, CHANNEL_HR));
    double interval_s = measured_hz / rate_hz / readings_hz;
    draft_set(&exploration->draft, "stream", "rate_hz",
              number_short(rate_hz, rate_hz < 10 ? 2 : 1).text);
    if (interval_s > 0) /* under a second, readings would go stale at every hiccup */
        draft_set(&exploration->draft, "stream", "reading_interval_s",
                  number_short(fmax(interval_s, 1), 1).text);
}

static bool save_as(void *state, const char *name, struct error *error)
{
    struct exploration *exploration = state;
    struct app *app = exploration->app;
    if (!app_check_device_name(app, name, error))
        return false;
    set_port(exploration);
    set_rates(exploration);
    struct profile *tried = draft_load(&exploration->draft, error);
    if (!tried)
        return false;
    profile_free(tried);
    struct learn_result result = {.outcome = LEARN_SUCCEEDED};
    notes_add_plain(&result.findings, N_("The fields were named by eye, in the field explorer."));
    draft_write(&exploration->draft, &result.format);
    AUTO_FREE char *path = learning_save_profile(&result, name, NULL, error);
    learn_result_free(&result);
    struct profile *profile = path ? profile_load(name, error) : NULL;
    if (!profile)
        return false;
    if (app->bench->device && !app->bench->recorder)
        receiver_use(device_receiver(app->bench->device), profile);
    else
        profile_free(profile);
    app_note_saved_device(app, name, path);
    app_pop(app, exploration);
    if (exploration->on_saved)
        exploration->on_saved(exploration->context);
    return true;
}

static bool take_rate(void *state, const char *answer, struct error *error)
{
    double rate_hz;
    if (!number_parse(answer, &rate_hz) || rate_hz < LOWEST_RATE_HZ || rate_hz > HIGHEST_RATE_HZ)
        return FAIL(error, _("type a number from %g to %g"), LOWEST_RATE_HZ,
                    (double)HIGHEST_RATE_HZ);
    ((struct exploration *)state)->rate_hz = rate_hz;
    explorer_save(state, PRESS_NONE);
    return true;
}

static bool take_line(void *state, const char *answer, struct error *error)
{
    struct line line;
    if (!line_parse(answer, &line, error))
        return false;
    ((struct exploration *)state)->log.line = line;
    explorer_save(state, PRESS_NONE);
    return true;
}

void explorer_save(void *state, UNUSED_KEY)
{
    struct exploration *exploration = state;
    struct app *app = exploration->app;
    if (!exploration->has_framing)
        app_say(app, "%s", _("No frames are found yet. With f you can say what they look like."));
    else if (!draft_has_values(&exploration->draft))
        app_say(app, "%s", _("Name the wave, SpO2, the pulse or the interval first."));
    else if (!(exploration->rate_hz > 0 ||
               (exploration->has_times && measured_rate_hz(exploration) > 0)))
        dialog_ask(
            app,
            (struct question){
                _("Rate"),
                _("The log does not tell how many samples of the wave, or else readings, come in a second:"),
                NULL, take_rate, state});
    else if (!exploration->log.line.baud && !exploration->device)
        dialog_ask(
            app,
            (struct question){
                _("Line settings"),
                _("The log does not tell them. Type a baud rate, or settings such as 19200 8O1."),
                NULL, take_line, state});
    else
        dialog_ask(app, (struct question){_("Save the profile"), _("The name to give to --device:"),
                                          exploration->name, save_as, state});
}
