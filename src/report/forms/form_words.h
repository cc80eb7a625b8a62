/* The words that every verification form shares. They are a table and not in the catalog, because
 * a form is in the language of its procedure, whatever that of the interface. */
#pragma once

enum form_word {
    WORD_NUMBER,
    WORD_SETPOINT,
    WORD_READINGS,
    WORD_DEVIATIONS,
    WORD_MEAN,
    WORD_ERROR,
    WORD_RELATIVE,
    WORD_LARGEST,
    WORD_SPREAD,
    WORD_SD,
    WORD_EXPANDED,
    WORD_LIMIT,
    WORD_REFERENCE_LIMIT,
    WORD_ALLOWED,
    WORD_VERDICT,
    WORD_MET,
    WORD_NOT_MET,
    WORD_INCOMPLETE,
    WORD_NOT_DONE,
    WORD_SET_PULSE,
    WORD_SET_SPO2,
    WORD_REFERENCE_SD,
    WORD_FEW_POINTS,
    WORD_BUNCHED,
    WORD_BUDGET,
    WORD_RESOLUTION,
    WORD_REPEATABILITY,
    WORD_COMBINED,
    WORD_BUDGET_NOTE,
    WORD_UNCERTAINTY,
    WORD_CONCLUSION,
    WORD_CALIBRATED,
    WORD_PASSED,
    WORD_UNFINISHED,
    WORD_FAILED,
    WORD_ENDED_AT,
    WORD_ONLY_CHANNELS,
    WORD_UNANSWERED,
    WORD_LIMITS_SOURCE,
    WORD_UNSIGNED,
    WORD_SIMULATED,
    WORD_PAGE,
    WORD_COLON,
    WORD_COUNT
};

/* `language` is "en", "ru" or "zh". */
const char *form_word(enum form_word word, const char *language);
