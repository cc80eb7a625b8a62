#include "metrology/run/verification_run.h"

#include "base/decimal_mark.h"

static const double DEMO_MOVE_S = 1.5; /* how long the simulated operator takes over a move */

static double now_s(const struct verification_run *run)
{
    return run->device && !device_has_ended(run->device) ? live_now_s(run->live)
                                                         : live_clock_s(run->live);
}

bool verification_run_reads_port(const struct verification_run *run)
{
    const struct receiver *receiver = device_receiver(run->device);
    return run->prompt.live_channel && receiver && !device_has_ended(run->device) &&
           !receiver_needs_learning(receiver);
}

/* NaN while the oximeter shows none. What the bench computes is rounded as a display would. */
static double shown_value(const struct verification_run *run)
{
    const struct trend_row *row = device_present(run->device);
    double value = run->prompt.live_channel == LIVE_CHANNEL_HR ? row->hr : row->spo2;
    return row->computed ? rint(value) : value;
}

static bool finger_is_out(const struct verification_run *run)
{
    enum status status = device_present(run->device)->status;
    return status > STATUS_POOR && status != STATUS_NO_DATA;
}

static void move_demo(const struct verification_run *run)
{
    struct subject_controls *demo = device_demo_controls(run->device);
    const struct prompt *prompt = &run->prompt;
    if (!demo || prompt->kind != PROMPT_READING || !prompt->live_channel)
        return;
    demo->finger_out = prompt->reinserts && run->stage <= STAGE_SET;
    demo->hr = prompt->hr;
    demo->spo2 =
        isnan(prompt->ratio) ? prompt->spo2 : curve_spo2(device_curve(run->device), prompt->ratio);
}

static void enter_stage(struct verification_run *run, enum stage stage)
{
    run->stage = stage;
    run->since_s = now_s(run);
    run->stages++;
    run->watch = steadiness_start(run->since_s, shown_value(run));
    run->is_flagged = false;
    run->doubted = NAN;
    move_demo(run);
}

static void begin_reading(struct verification_run *run)
{
    bool sees_finger = run->prompt.reinserts && verification_run_reads_port(run);
    enter_stage(run, !run->prompt.live_channel ? STAGE_READ
                     : sees_finger             ? STAGE_TAKE_OUT
                                               : STAGE_SET);
}

static void advance(struct verification_run *run)
{
    struct prompt before = run->prompt, *prompt = &run->prompt;
    run->plan.actions->next(run->plan.state, prompt);
    run->resumes_by_itself =
        run->stage == STAGE_READ && prompt->spo2 == before.spo2 && prompt->hr == before.hr;
    if (prompt->kind == PROMPT_READING)
        begin_reading(run);
    else
        enter_stage(run, prompt->kind == PROMPT_NONE ? STAGE_DONE : STAGE_ASK);
}

static void save_and_advance(struct verification_run *run)
{
    if (run->plan.actions->save(run->plan.state, run->lock.path, &run->unsaved))
        run->unsaved.text[0] = '\0';
    advance(run);
}

/* Says that run->note has been written. */
static void post_note(struct verification_run *run, bool is_bad)
{
    run->note_is_bad = is_bad;
    run->notes++;
}

/* Until its device is found, a port may yet turn out to be the simulator. */
static bool check_origins(const struct verification_run *run, struct error *error)
{
    const struct plan *plan = &run->plan;
    const struct receiver *receiver = device_receiver(run->device);
    bool has_real = plan->actions->has_origin(plan->state, ORIGIN_PORT) ||
                    plan->actions->has_origin(plan->state, ORIGIN_TYPED);
    bool has_simulated = plan->actions->has_origin(plan->state, ORIGIN_SIMULATED);
    bool may_wait = receiver && receiver->prober && run->stage != STAGE_READ;
    return !(device_is_simulated(run->device) ? has_real : has_simulated && !may_wait) ||
           FAIL(error, _("%s: simulated and real readings cannot share a file; name a new one"),
                run->path);
}

static bool recall(struct verification_run *run, struct error *error)
{
    const struct plan *plan = &run->plan;
    run->notes++;
    return !plan->actions->recall || plan->actions->recall(plan->state, &run->note) ||
           FAIL(error, "%s: %s", run->path, run->note.text);
}

/* Once the device is found, it may bring other limits and another settling time. */
static bool identify(struct verification_run *run)
{
    return run->plan.actions->identify && run->plan.actions->identify(run->plan.state, run->device);
}

struct verification_run *verification_run_start(struct plan plan, struct live *live,
                                                const char *path, struct error *error)
{
    struct verification_run *run = NEW(struct verification_run);
    *run = (struct verification_run){
        .plan = plan, .live = live, .device = live_device(live, 0), .path = text_duplicate(path)};
    struct subject_controls *demo = device_demo_controls(run->device);
    if (demo) {
        run->demo_before = *demo;
        *demo = subject_default_controls();
        demo->steady = true;
    }
    bool is_free =
        lock_take(&run->lock, path) ||
        FAIL(error, _("%s is in use by another guided run; end that run, or name another file"),
             path);
    if (!is_free || !plan.actions->resume(plan.state, path, error) || !check_origins(run, error) ||
        !recall(run, error)) {
        verification_run_free(run);
        return NULL;
    }
    identify(run);
    advance(run);
    return run;
}

void verification_run_free(struct verification_run *run)
{
    if (!run)
        return;
    struct subject_controls *demo = device_demo_controls(run->device);
    if (demo)
        *demo = run->demo_before;
    run->plan.actions->close(run->plan.state);
    lock_release(&run->lock);
    free(run->path);
    free(run);
}

/* The note says why. */
static void ask_again(struct verification_run *run)
{
    post_note(run, true);
    run->resumes_by_itself = false;
    begin_reading(run);
}

static void record(struct verification_run *run, double value, enum origin origin)
{
    if (!check_origins(run, &run->note)) {
        ask_again(run);
        return;
    }
    struct provenance provenance = {
        .origin = device_is_simulated(run->device) ? ORIGIN_SIMULATED : origin,
        .is_flagged = run->is_flagged,
        .is_computed = origin == ORIGIN_PORT && device_present(run->device)->computed,
        .time = date_now()};
    run->plan.actions->record(run->plan.state, value, provenance);
    error_set(&run->note,
              run->is_flagged ? _("Written down: %s. The oximeter itself flags it as doubtful.")
                              : _("Written down: %s"),
              decimal_short(value, 6).text);
    post_note(run, run->is_flagged);
    save_and_advance(run);
}

static void refuse_unsteady(struct verification_run *run)
{
    error_set(&run->note, "%s",
              _("Refused: the reading moves by two or more. Likely causes: the finger simulator "
                "is badly placed in the sensor or does not suit it, stray light, or electrical "
                "interference. Correct that and try again."));
    ask_again(run);
}

static void watch_port(struct verification_run *run)
{
    double taken;
    run->is_flagged |= device_present(run->device)->status == STATUS_POOR;
    enum steadiness_state state =
        steadiness_push(&run->watch, now_s(run), shown_value(run), &taken);
    if (state == STEADINESS_TAKEN)
        record(run, taken, ORIGIN_PORT);
    else if (state == STEADINESS_REFUSED)
        refuse_unsteady(run);
}

/* An oximeter that loses the pulse starts its averaging anew, and so must the wait. */
static void step_reading(struct verification_run *run)
{
    if (isnan(shown_value(run))) {
        if (!isnan(run->watch.last))
            enter_stage(run, STAGE_READ);
    } else if (isnan(run->watch.last)) {
        enter_stage(run, STAGE_SETTLE);
    } else {
        watch_port(run);
    }
}

static void step_finger_move(struct verification_run *run)
{
    bool is_demo = device_demo_controls(run->device) != NULL;
    bool is_done = run->stage == STAGE_TAKE_OUT
                       ? finger_is_out(run)
                       : run->resumes_by_itself && !isnan(shown_value(run));
    if (is_demo ? now_s(run) >= run->since_s + DEMO_MOVE_S : is_done)
        enter_stage(run, run->stage + 1);
}

/* The time counts from when the finger simulator is really in. */
static void step_settling(struct verification_run *run)
{
    enum status status = device_present(run->device)->status;
    if (status == STATUS_NO_PATIENT || status == STATUS_SENSOR_OFF)
        run->since_s = now_s(run);
    else if (verification_run_settling_left_s(run) <= 0)
        enter_stage(run, STAGE_READ);
}

void verification_run_step(struct verification_run *run)
{
    if (run->stage != STAGE_DONE && identify(run)) {
        enum prompt_kind asked = run->prompt.kind;
        run->plan.actions->next(run->plan.state, &run->prompt);
        run->stages++;
        if (run->prompt.kind != asked)
            advance(run);
    }
    if (run->stage == STAGE_SETTLE)
        step_settling(run);
    else if (run->stage == STAGE_READ && verification_run_reads_port(run))
        step_reading(run);
    else if ((run->stage == STAGE_TAKE_OUT || run->stage == STAGE_SET) &&
             verification_run_reads_port(run))
        step_finger_move(run);
}

static bool can_be_shown(const struct verification_run *run, double value)
{
    double most = live_channel_most(run->prompt.live_channel);
    return value <= most && value >= (run->prompt.live_channel ? 0 : -most);
}

/* No oximeter errs by half; a dropped or a doubled digit does. */
static bool is_implausible(const struct verification_run *run, double value)
{
    double set = run->prompt.live_channel == LIVE_CHANNEL_HR ? run->prompt.hr : run->prompt.spo2;
    return run->prompt.live_channel && fabs(value - set) > set / 2 && value != run->doubted;
}

static void take_typed(struct verification_run *run, const char *text)
{
    double low, high, value;
    bool is_read = run->prompt.live_channel ? parse_shown(text, &low, &high)
                                            : number_parse(text, &low) && number_parse(text, &high);
    if (!is_read || !can_be_shown(run, low) || !can_be_shown(run, high)) {
        error_set(&run->note, _("'%.60s' is no reading that the device could show"), text);
        post_note(run, true);
    } else if (!flicker_judge(low, high, &value)) {
        refuse_unsteady(run);
    } else if (is_implausible(run, value)) {
        run->doubted = value;
        error_set(
            &run->note,
            _("%.60s looks like a typo. Type the right value, or the same one to confirm it."),
            text);
        post_note(run, true);
    } else {
        record(run, value, ORIGIN_TYPED);
    }
}

static void take_answer(struct verification_run *run, const char *text)
{
    bool taken = run->plan.actions->answer(run->plan.state, text, &run->note);
    if (taken)
        run->note.text[0] = '\0';
    post_note(run, !taken);
    if (taken)
        (text ? save_and_advance : advance)(run);
}

void verification_run_enter(struct verification_run *run, const char *text)
{
    if (run->stage == STAGE_ASK) {
        take_answer(run, text);
    } else if (run->stage == STAGE_READ && *text) {
        take_typed(run, text);
    } else if (run->stage < STAGE_READ && *text) {
        error_set(&run->note, "%s", _("Not yet: the reading is taken after the settling time."));
        post_note(run, true);
    } else if (run->stage < STAGE_SETTLE) {
        run->resumes_by_itself = false;
        enter_stage(run, run->stage + 1);
    }
}

void verification_run_skip_questions(struct verification_run *run)
{
    while (run->stage == STAGE_ASK)
        take_answer(run, NULL);
}

bool verification_run_move(struct verification_run *run, const char *setpoint, struct error *error)
{
    double value;
    if (run->prompt.kind != PROMPT_READING)
        return FAIL(error, _("there is no setpoint to change now"));
    if (!number_parse(setpoint, &value) || !can_be_shown(run, value))
        return FAIL(error, _("'%.60s' is no value that could be set"), setpoint);
    if (!run->plan.actions->move(run->plan.state, number_round(value, 4), error))
        return false;
    save_and_advance(run);
    return true;
}

struct plan_lines verification_run_lines(const struct verification_run *run)
{
    struct plan_lines lines = {0};
    run->plan.actions->list(run->plan.state, &lines);
    return lines;
}

bool verification_run_redo(struct verification_run *run, const char *key)
{
    AUTO_FREE struct plan_lines lines = verification_run_lines(run);
    const char *wanted = !*key && lines.count ? lines.items[lines.count - 1].key : key;
    bool found = run->plan.actions->redo(run->plan.state, wanted);
    error_set(&run->note, found ? _("To be done again: %.60s") : _("there is no '%.60s' to redo"),
              wanted);
    post_note(run, !found);
    if (found)
        save_and_advance(run);
    return found;
}

bool verification_run_needs_line(const struct verification_run *run)
{
    if (run->stage == STAGE_SETTLE || run->stage == STAGE_DONE)
        return false;
    if (run->stage == STAGE_ASK || !verification_run_reads_port(run))
        return true;
    return run->stage == STAGE_SET && !run->resumes_by_itself && !device_demo_controls(run->device);
}

bool verification_run_takes_line(const struct verification_run *run)
{
    return verification_run_needs_line(run) ||
           (run->stage < STAGE_SETTLE && !device_demo_controls(run->device));
}

bool verification_run_save(struct verification_run *run, struct error *error)
{
    return !*run->unsaved.text || run->plan.actions->save(run->plan.state, run->lock.path, error);
}

double verification_run_settling_left_s(const struct verification_run *run)
{
    return run->since_s + run->prompt.settling_s - now_s(run);
}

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
        return run->prompt.instruction;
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
