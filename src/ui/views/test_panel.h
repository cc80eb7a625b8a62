/* A functional test on the screen: its caution, prompts and result, over any numbered view. */
#pragma once

#include "ui/app/app.h"

/* Their state is the app. */
extern const struct key_binding TEST_KEYS[];

void test_panel_draw_banner(const struct app *app, struct area line);
void test_panel_draw(const struct app *app, struct area area);

/* Whether test_panel_draw() hides a part of the view. */
bool test_panel_covers(const struct app *app);
