#include "metrology/run/advice.h"

#include "base/core/language.h"

static const char *instruction_to_set(const struct verification_run *run)
{
    if (!run->prompt.reinserts)
        return verification_run_needs_line(run) ? _("Press Enter when it is set.")
                                                : _("The demo sets it.");
    if (!verification_run_reads_port(run))
        return _("Take the finger simulator out of the sensor, put it back, and press Enter.");
    return verification_run_needs_line(run)
               ? _("Put the finger simulator into the sensor, and press Enter.")
               : _("Put the finger simulator into the sensor.");
}

static const char *instruction_to_read(const struct verification_run *run)
{
    if (!run->prompt.live_channel)
        return _("Type the reading.");
    if (!verification_run_reads_port(run))
        return _("Type the reading; if it flickers, both values, such as 74-75.");
    return isnan(run->watch.last) ? _("Waiting for the oximeter to show a value.")
                                  : _("Waiting for a steady value.");
}

const char *verification_run_instruction(const struct verification_run *run)
{
    switch (run->stage) {
    case STAGE_ASK:
        return run->prompt.kind == PROMPT_YES_NO ? _("Type y or n. Enter alone passes it over.")
                                                 : _("Type it. Enter alone passes it over.");
    case STAGE_TAKE_OUT:
        return _(
            "Take the finger simulator out of the sensor. If that goes unnoticed, press Enter.");
    case STAGE_SET:
        return instruction_to_set(run);
    case STAGE_SETTLE:
        return _("Wait while the oximeter settles.");
    case STAGE_READ:
        return instruction_to_read(run);
    default:
        return "";
    }
}

const char *verification_run_problem(const struct verification_run *run)
{
    if (*run->unsaved.text)
        return run->unsaved.text;
    return device_receiver(run->device) ? receiver_advice(device_receiver(run->device)) : NULL;
}
