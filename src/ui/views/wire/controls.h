/* What the Wire view can do to an open port. */
#pragma once

#include "ui/app/app.h"

struct wire_controls {
    struct app *app;
    char last_sent[256]; /* as it was typed, to be offered again */
};

void wire_controls_ask_line(struct wire_controls *controls);
void wire_controls_ask_bytes(struct wire_controls *controls);
void wire_controls_choose_device(struct wire_controls *controls);
void wire_controls_toggle_modem(struct wire_controls *controls, enum modem_line which);
