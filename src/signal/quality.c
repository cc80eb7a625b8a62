#include "signal/analyzer.h"

#include "base/core/language.h"
#include "base/core/text.h"

static const struct {
    const char *name, *label;
} QUALITIES[QUALITY_COUNT] = {
    [QUALITY_UNKNOWN] = {"", N_("not known yet")},
    [QUALITY_GOOD] = {"good", N_("good signal")},
    [QUALITY_MOTION] = {"motion", N_("motion")},
    [QUALITY_RATIO_SPREAD] = {"ratio-spread", N_("R is unsteady")},
    [QUALITY_OFF_CURVE] = {"off-curve", N_("R is off scale")},
    [QUALITY_WEAK] = {"weak", N_("weak pulse")},
    [QUALITY_CLIPPED] = {"clipped", N_("clipped wave")},
    [QUALITY_AMBIENT] = {"ambient-light", N_("ambient light")},
    [QUALITY_NO_PULSE] = {"no-pulse", N_("no pulse")},
};

const char *quality_name(enum quality quality)
{
    return QUALITIES[quality].name;
}

bool quality_parse(const char *name, enum quality *quality)
{
    for (enum quality known = 0; known < QUALITY_COUNT; known++) {
        if (text_equal(name, QUALITIES[known].name)) {
            *quality = known;
            return true;
        }
    }
    return false;
}

const char *quality_label(enum quality quality)
{
    return _(QUALITIES[quality].label);
}
