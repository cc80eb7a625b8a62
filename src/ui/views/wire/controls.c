#include "ui/views/wire/controls.h"

#include <string.h>

#include "base/core/language.h"
#include "base/core/text.h"
#include "ui/app/device_menu.h"
#include "ui/app/dialog.h"

static struct receiver *receiver_of(const struct wire_controls *controls)
{
    return controls->app->live->receiver;
}

static bool set_line(void *context, const char *answer, struct error *error)
{
    struct line line;
    return line_parse(answer, &line, error) && receiver_set_line(receiver_of(context), line, error);
}

void wire_controls_ask_line(struct wire_controls *controls)
{
    char *text = text_format(_("Now %s. Type a baud rate, or settings such as 19200 8O1."),
                             line_format(receiver_of(controls)->source->line).text);
    dialog_ask(controls->app,
               (struct question){_("Line settings"), text, NULL, set_line, controls});
    free(text);
}

void wire_controls_toggle_modem(struct wire_controls *controls, enum modem_line which)
{
    struct source *source = receiver_of(controls)->source;
    unsigned raised;
    if (!source_modem(source, &raised) || !source_set_modem(source, which, !(raised & which)))
        app_say(controls->app, _("%s has no DTR and RTS lines"), source->name);
}

/* Hex, or text in quotes with hex after it: "START" 0d 0a. */
static bool parse_typed_bytes(const char *typed, struct buffer *bytes)
{
    const char *quote_end = *typed == '"' ? strrchr(typed + 1, '"') : NULL;
    if (quote_end)
        buffer_add(bytes, typed + 1, (size_t)(quote_end - typed - 1));
    return text_parse_hex(quote_end ? quote_end + 1 : typed, bytes) && bytes->size;
}

static bool send_bytes(void *context, const char *answer, struct error *error)
{
    struct wire_controls *controls = context;
    struct receiver *receiver = receiver_of(controls);
    struct buffer bytes = {0};
    bool sent = (parse_typed_bytes(answer, &bytes) ||
                 FAIL(error, _("type two hex digits for each byte, or text in double quotes"))) &&
                (receiver_send(receiver, bytes.data, bytes.size) ||
                 FAIL(error, _("nothing can be sent to %s"), receiver->source->name));
    if (sent)
        text_copy(controls->last_sent, sizeof controls->last_sent, answer);
    buffer_free(&bytes);
    return sent;
}

void wire_controls_ask_bytes(struct wire_controls *controls)
{
    dialog_ask(
        controls->app,
        (struct question){
            _("Send bytes"),
            _("In hex, such as 7d 81 a1, or as \"TEXT\" 0d 0a. Take care: an unknown command "
              "can erase a device's memory."),
            controls->last_sent, send_bytes, controls});
}

static void use_device(void *context, const char *name)
{
    struct wire_controls *controls = context;
    struct error error;
    struct profile *profile = *name ? profile_load(name, &error) : NULL;
    if (profile)
        receiver_use(receiver_of(controls), profile);
    else if (*name)
        dialog_fail(controls->app, &error);
    else
        receiver_search(receiver_of(controls), false, true);
}

void wire_controls_choose_device(struct wire_controls *controls)
{
    device_menu_open(controls->app, _("Read the bytes as"), use_device, controls);
}
