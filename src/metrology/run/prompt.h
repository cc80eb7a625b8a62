/* What a guided run asks of the operator at one moment. */
#pragma once

#include "metrology/procedure/step.h"

enum prompt_kind { PROMPT_NONE, PROMPT_TEXT, PROMPT_YES_NO, PROMPT_NUMBER, PROMPT_READING };

/* Its texts are translated. */
struct prompt {
    enum prompt_kind kind;
    char heading[256], text[2048];
    const char *instruction; /* how to answer a question */

    /* The rest is for a reading. */
    enum live_channel live_channel;
    double spo2, ratio, hr; /* the simulator's settings; one of the first two is NaN */
    bool reinserts;         /* the finger simulator comes out first */
    double settling_s;
};
