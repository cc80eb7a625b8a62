#include "live/learning.h"

#include "base/data.h"
#include "base/ini_file.h"
#include "base/os/file.h"
#include "sim/simulation.h"
#include "store/output.h"

static const char *const LOG_NAMES[] = {"wire.csv", NULL};
static const double FRESH_BYTE_S = 2.5, GLIMPSE_S = 5;

const struct learning_step LEARNING_STEPS[LEARNING_STEP_COUNT] = {
    {N_("Rest"), N_("Put a finger in the sensor, sit still, and wait for steady numbers."), 12,
     ACTIVITY_REST, false},
    {N_("Rest"), N_("Keep still."), 6, ACTIVITY_REST, false},
    {N_("Finger out"), N_("Take the finger out, and wait for the display to go blank."), 12,
     ACTIVITY_REST, true},
    {N_("Finger in"), N_("Put the finger back, and wait for steady numbers."), 15, ACTIVITY_REST,
     false},
    {N_("Breath-hold"),
     N_("Breathe out and hold your breath. Stop when it gets unpleasant, and press Enter."), 25,
     ACTIVITY_HOLD_EMPTY, false},
    {N_("Breathe"), N_("Breathe as usual. SpO2 is at its lowest about now."), 10, ACTIVITY_REST,
     false},
    {N_("Squats"), N_("Do ten squats, with the hand on a support. Stop if you feel unwell."), 30,
     ACTIVITY_SQUATS, false},
    {N_("Rest"), N_("Sit down, and keep still."), 8, ACTIVITY_REST, false},
};

static bool is_recording(const struct learning *run)
{
    return run->stage < LEARNING_STUDY;
}

static void log_entry(void *context, const struct wire_entry *heard)
{
    struct learning *run = context;
    struct wire_entry entry = *heard;
    run->logged_s = entry.time_s = fmax(run->logged_s, heard->time_s - run->origin_s);
    wire_log_add(journal_rows(run->journal, 0), &entry);
    if (is_recording(run))
        learn_input_add(&run->input, &entry);
}

/* From when the finger goes out until the device has had time to find it again, the two differ. */
static void log_reference(void *context, const struct trend_row *row)
{
    struct learning *run = context;
    bool is_out =
        run->stage == LEARNING_ACT && (LEARNING_STEPS[run->step].finger_out ||
                                       (run->step > 0 && LEARNING_STEPS[run->step - 1].finger_out));
    if (run->stage != LEARNING_LISTEN && is_recording(run) && !is_out && !isnan(row->spo2) &&
        !isnan(row->hr))
        log_entry(run, &(struct wire_entry){live_now_s(run->live), WIRE_DISPLAY,
                                            .spo2 = round(row->spo2), .hr = round(row->hr)});
}

static struct journal *create_log(const char *parent, struct error *error)
{
    AUTO_FREE char *folder = dated_path_new(parent, "learn", "");
    struct journal *journal = journal_create(folder, LOG_NAMES, error);
    if (journal) {
        struct rows heading = {0};
        row_heading(&heading, WIRE_LOG_HEADING);
        journal_add_preamble(journal, 0, &heading);
    }
    return journal;
}

struct learning *learning_begin(struct live *live, const char *parent, bool line_is_known,
                                struct error *error)
{
    struct journal *journal = create_log(parent, error);
    if (!journal)
        return NULL;
    struct learning *run = NEW(struct learning);
    *run =
        (struct learning){.live = live,
                          .device = live_device(live, 0),
                          .reference = live_device(live, 1),
                          .origin_s = live_now_s(live),
                          .journal = journal,
                          .log_path = text_format("%s/%s", journal_folder(journal), LOG_NAMES[0])};
    struct receiver *receiver = device_receiver(run->device);
    receiver_tell_setup(receiver, log_entry, run);
    if (run->reference) {
        log_entry(run,
                  &(struct wire_entry){live_now_s(live), WIRE_NOTE, .note = WIRE_NOTE_REFERENCE});
        device_listen(run->reference, (struct listener){.on_row = log_reference, .context = run});
    }
    device_listen(run->device, (struct listener){.on_wire = log_entry, .context = run});
    if (receiver->profile && !receiver->decoder && !line_is_known)
        receiver_search(receiver, false, true);
    return run;
}

static void enter(struct learning *run, enum learning_stage stage)
{
    struct live *live = run->live;
    run->stage = stage;
    run->since_s = live_now_s(live);
    const struct learning_step *step = &LEARNING_STEPS[run->step];
    struct subject_controls *demo = device_demo_controls(run->device);
    if (demo) {
        demo->activity = stage == LEARNING_ACT ? step->activity : ACTIVITY_REST;
        demo->hr = SCRIPT_LEARN_HR;
        demo->finger_out = stage <= LEARNING_ASK && step->finger_out;
    }
    /* A clock that waits for nothing else must wait for the typing. */
    if (live_runs_at_full_speed(live))
        live_run_until(live, live_now_s(live) + (stage == LEARNING_ACT   ? step->duration_s
                                                 : stage == LEARNING_ASK ? 0
                                                                         : GLIMPSE_S));
}

bool learning_end(struct learning *run, struct error *error)
{
    struct live *live = run->live;
    enter(run, LEARNING_RESULT);
    live_run_until(live, INFINITY);
    device_unlisten(run->device, run);
    if (run->reference)
        device_unlisten(run->reference, run);
    if (run->is_trying)
        receiver_search(device_receiver(run->device), true, true);
    bool is_kept = journal_close(run->journal, error);
    learn_input_free(&run->input);
    learn_result_free(&run->result);
    free(run->log_path);
    free(run);
    return is_kept;
}

double learning_left_s(const struct learning *run)
{
    return fmax(0, run->since_s + LEARNING_STEPS[run->step].duration_s - live_now_s(run->live));
}

void learning_step(struct learning *run)
{
    const struct receiver *receiver = device_receiver(run->device);
    journal_step(run->journal);
    if (is_recording(run) && device_has_ended(run->device))
        enter(run, LEARNING_STUDY);
    else if (run->stage == LEARNING_LISTEN && !receiver->prober &&
             (!run->reference || !isnan(device_present(run->reference)->spo2)) &&
             live_now_s(run->live) < receiver->byte_s + FRESH_BYTE_S)
        enter(run, LEARNING_ACT);
    else if (run->stage == LEARNING_ACT && learning_left_s(run) < 1e-6)
        learning_proceed(run);
}

void learning_proceed(struct learning *run)
{
    bool ends_step = run->stage == LEARNING_ASK || (run->stage == LEARNING_ACT && run->reference);
    if (ends_step && run->reference && LEARNING_STEPS[run->step].finger_out)
        log_entry(
            run, &(struct wire_entry){live_now_s(run->live), WIRE_DISPLAY, .spo2 = NAN, .hr = NAN});
    if (run->stage == LEARNING_ACT && !ends_step) {
        enter(run, LEARNING_ASK);
    } else if (ends_step && run->step + 1 < LEARNING_STEP_COUNT) {
        run->step++;
        enter(run, LEARNING_ACT);
    } else if (ends_step || run->stage == LEARNING_EXTRA) {
        enter(run, LEARNING_STUDY);
    } else if (run->stage == LEARNING_RESULT) {
        enter(run, LEARNING_EXTRA);
    }
}

static bool parse_reading(const char *text, struct wire_entry *entry)
{
    return wire_display_parse_typed(text, entry) &&
           ((isnan(entry->spo2) && isnan(entry->hr)) ||
            (typed_is_plausible(CHANNEL_SPO2, entry->spo2) &&
             typed_is_plausible(CHANNEL_HR, entry->hr)));
}

bool learning_take_reading(struct learning *run, const char *text, struct error *error)
{
    struct wire_entry entry = {.time_s = live_now_s(run->live), .kind = WIRE_DISPLAY};
    if (!parse_reading(text, &entry))
        return FAIL(error,
                    _("Type SpO2 and then the pulse, such as 97 71, or - for a blank display."));
    log_entry(run, &entry);
    if (run->stage == LEARNING_ASK)
        learning_proceed(run);
    return true;
}

void learning_study(struct learning *run)
{
    learn_result_free(&run->result);
    run->result = learn(&run->input);
}

void learning_conclude(struct learning *run)
{
    enter(run, LEARNING_RESULT);
}

bool learning_try(struct learning *run, const char *name, struct error *error)
{
    AUTO_FREE struct buffer text = {0};
    learn_result_write_profile(&run->result, name, &text);
    struct profile *profile = profile_parse(name, text.data, text.size, error);
    if (profile)
        receiver_use(device_receiver(run->device), profile);
    run->is_trying |= profile != NULL;
    return profile != NULL;
}

char *learning_save(struct learning *run, const char *name, struct error *error)
{
    char *path = learning_save_profile(&run->result, name, NULL, error);
    struct profile *profile = path ? profile_load(name, error) : NULL;
    if (!profile) {
        free(path);
        return NULL;
    }
    receiver_use(device_receiver(run->device), profile);
    run->is_trying = false;
    return path;
}

bool learning_replace_file(const char *path, const struct buffer *profile, struct error *error)
{
    AUTO_FREE struct buffer earlier = {0};
    AUTO_FREE char *old = text_format("%s.old", path);
    return (!file_is_regular(path) || (file_read(path, INI_FILE_LIMIT, &earlier, error) &&
                                       output_write(old, &earlier, error))) &&
           output_write(path, profile, error);
}

char *learning_save_profile(const struct learn_result *result, const char *name, const char *path,
                            struct error *error)
{
    if (!path && !profile_name_check(name, error))
        return NULL;
    char *target = path ? text_duplicate(path) : data_user_path("devices/%s.ini", name);
    AUTO_FREE struct buffer profile = {0};
    learn_result_write_profile(result, name, &profile);
    if ((path || file_make_parents(target, error)) &&
        learning_replace_file(target, &profile, error))
        return target;
    free(target);
    return NULL;
}
