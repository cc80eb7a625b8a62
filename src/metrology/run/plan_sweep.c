#include "metrology/run/plan.h"

#include "base/decimal_mark.h"
#include "metrology/sweep/interlab_fit.h"

enum { RATIO_DECIMALS = 4 };

static const double INTERLAB_REACH_PERCENT = 3, INTERLAB_REACH_RATIO = 0.5;

struct sweep_run {
    struct sweep *sweep;
    struct sweep_method method;
    size_t series_wanted;
    bool is_closed;                          /* the operator has no more units */
    double moved_ratio;                      /* NaN unless the operator has chosen the next R */
    struct retakes ARRAY_OF(size_t) retakes; /* readings to take again, from the last back */
};

struct sweep_method sweep_method_curve(void)
{
    return (struct sweep_method){.title = N_("Calibration curve, by appendix B of MI 3280-2010"),
                                 .first_ratio = 0.4,
                                 .step = 0.025,
                                 .most_ratio = 1.675,
                                 .low_spo2 = 59.5,
                                 .hr = 70,
                                 .settling_s = 20};
}

/* The settling time is the longer one that is asked for when the finger simulator stays in. */
struct sweep_method sweep_method_interlab(double spo2, const struct curve *curve)
{
    double middle = curve_ratio(curve, spo2), low_spo2 = spo2 - INTERLAB_REACH_PERCENT;
    return (struct sweep_method){.title = N_("Sweeps for an interlaboratory comparison"),
                                 .has_passes = true,
                                 .series = INTERLAB_SERIES,
                                 .first_ratio = number_round(curve_ratio(curve, low_spo2), 2),
                                 .step = 0.01,
                                 .least_ratio = fmax(middle - INTERLAB_REACH_RATIO, 0.2),
                                 .most_ratio = middle + INTERLAB_REACH_RATIO,
                                 .low_spo2 = low_spo2,
                                 .high_spo2 = fmin(spo2 + INTERLAB_REACH_PERCENT, 99),
                                 .hr = 120,
                                 .settling_s = 25};
}

static const struct sweep_reading *last_reading(const struct sweep *sweep)
{
    return sweep->readings.count ? &sweep->readings.items[sweep->readings.count - 1] : NULL;
}

static bool ends_pass(const struct sweep_method *method, const struct sweep_reading *reading)
{
    if (reading->direction == PASS_UP)
        return reading->spo2 >= method->high_spo2 || reading->ratio <= method->least_ratio;
    return reading->spo2 <= method->low_spo2 || reading->ratio >= method->most_ratio;
}

/* The reading that follows `last`, but for its SpO2. Later series start where the first did. */
static struct sweep_reading follow(const struct sweep_run *run, const struct sweep_reading *last)
{
    const struct sweep_method *method = &run->method;
    struct sweep_reading next = {.direction = method->has_passes ? PASS_UP : PASS_NONE,
                                 .ratio = last ? run->sweep->readings.items[0].ratio
                                               : method->first_ratio};
    if (!last)
        return next;
    if (ends_pass(method, last) && last->direction != PASS_UP) {
        next.series = run->sweep->names.count;
        return next;
    }
    next = *last;
    if (ends_pass(method, last))
        next.direction = PASS_DOWN;
    else if (last->direction == PASS_UP)
        next.ratio = number_round(last->ratio - method->step, RATIO_DECIMALS);
    else
        next.ratio =
            number_round(fmin(last->ratio + method->step, method->most_ratio), RATIO_DECIMALS);
    return next;
}

static struct sweep_reading wanted_reading(const struct sweep_run *run)
{
    if (run->retakes.count)
        return run->sweep->readings.items[run->retakes.items[run->retakes.count - 1]];
    struct sweep_reading next = follow(run, last_reading(run->sweep));
    if (!isnan(run->moved_ratio))
        next.ratio = run->moved_ratio;
    return next;
}

static void name_pass(const struct sweep_reading *reading, char *text, size_t size)
{
    static const char *const NAMES[] = {[PASS_NONE] = N_("Unit %zu"),
                                        [PASS_UP] = N_("Series %zu, SpO2 rising"),
                                        [PASS_DOWN] = N_("Series %zu, SpO2 falling")};
    snprintf(text, size, _(NAMES[reading->direction]), reading->series + 1);
}

static bool resume(void *state, const char *path, struct error *error)
{
    struct sweep_run *run = state;
    return sweep_resume(run->sweep, path, run->method.has_passes, error);
}

static void next(void *state, struct prompt *prompt)
{
    const struct sweep_run *run = state;
    const struct sweep_reading wanted = wanted_reading(run), *last = last_reading(run->sweep);
    bool is_extra = wanted.series >= run->sweep->names.count && wanted.series >= run->series_wanted;
    *prompt = (struct prompt){.kind = PROMPT_READING,
                              .live_channel = LIVE_CHANNEL_SPO2,
                              .spo2 = NAN,
                              .ratio = wanted.ratio,
                              .hr = run->method.hr,
                              .reinserts = !last || last->series != wanted.series ||
                                           last->direction != wanted.direction,
                              .settling_s = run->method.settling_s};
    name_pass(&wanted, prompt->heading, sizeof prompt->heading);
    snprintf(prompt->text, sizeof prompt->text,
             _("Set the simulator to R = %s and a pulse of %s per minute."),
             decimal_short(wanted.ratio, RATIO_DECIMALS).text, decimal_short(prompt->hr, 0).text);
    if (is_extra) {
        prompt->kind = run->method.series || run->is_closed ? PROMPT_NONE : PROMPT_YES_NO;
        prompt->instruction = _("Type y or n. Enter alone skips it.");
        text_copy(prompt->text, sizeof prompt->text,
                  _("Is there another unit of this type to compare?"));
    }
}

static bool answer(void *state, const char *text, struct error *error)
{
    struct sweep_run *run = state;
    bool has_another = false;
    if (text && *text && !parse_yes_or_no(text, &has_another, error))
        return false;
    run->is_closed = !has_another;
    run->series_wanted = run->sweep->names.count + has_another;
    return true;
}

static void record(void *state, double value, struct provenance provenance)
{
    struct sweep_run *run = state;
    struct sweep *sweep = run->sweep;
    struct sweep_reading reading = wanted_reading(run);
    reading.spo2 = value;
    reading.origin = provenance.origin;
    reading.line = 0;
    for (size_t number = reading.series + 1; reading.series == sweep->names.count; number++)
        sweep_series(sweep, 0, number_short((double)number, 0).text);
    if (run->retakes.count)
        sweep->readings.items[run->retakes.items[--run->retakes.count]] = reading;
    else
        ARRAY_PUSH(&sweep->readings, reading);
    run->moved_ratio = NAN;
}

static bool move(void *state, double ratio, struct error *error)
{
    struct sweep_run *run = state;
    const struct sweep_reading wanted = wanted_reading(run), *last = last_reading(run->sweep);
    bool continues = last && last->series == wanted.series && last->direction == wanted.direction;
    ratio = number_round(ratio, RATIO_DECIMALS);
    if (run->retakes.count || ratio < 0.1 || ratio > 5 ||
        (continues && (wanted.direction == PASS_UP ? ratio >= last->ratio : ratio <= last->ratio)))
        return FAIL(error, _("R must be from 0.1 to 5, and go on in the direction of the sweep"));
    run->moved_ratio = ratio;
    return true;
}

static bool redo(void *state, const char *key)
{
    struct sweep_run *run = state;
    double number;
    if (!number_parse(key, &number) || number != floor(number) || number < 1 ||
        number > (double)run->sweep->readings.count)
        return false;
    ARRAY_PUSH(&run->retakes, (size_t)number - 1);
    return true;
}

static void list(const void *state, struct plan_lines *lines)
{
    const struct sweep_readings *readings = &((const struct sweep_run *)state)->sweep->readings;
    FOR_EACH (reading, readings) {
        struct plan_line line = {.verdict = VERDICT_NONE};
        char pass[128];
        name_pass(reading, pass, sizeof pass);
        snprintf(line.key, sizeof line.key, "%td", reading - readings->items + 1);
        snprintf(line.label, sizeof line.label, "%s. %s", line.key, pass);
        snprintf(line.figures, sizeof line.figures, "R %s  %s %%",
                 decimal_fixed(reading->ratio, 3).text, decimal_short(reading->spo2, 2).text);
        ARRAY_PUSH(lines, line);
    }
}

static void conclude(const void *state, struct buffer *text)
{
    (void)state;
    buffer_add_text(text, _("The sweep is complete."));
}

static bool has_origin(const void *state, enum origin origin)
{
    return sweep_has_origin(((const struct sweep_run *)state)->sweep, origin);
}

static bool save(const void *state, const char *path, struct error *error)
{
    const struct sweep_run *run = state;
    return sweep_save(run->sweep, path, run->method.has_passes, error);
}

static void close_run(void *state)
{
    free(((struct sweep_run *)state)->retakes.items);
    free(state);
}

struct plan plan_sweep(struct sweep *sweep, struct sweep_method method)
{
    static const struct plan_actions ACTIONS = {.resume = resume,
                                                .next = next,
                                                .answer = answer,
                                                .record = record,
                                                .move = move,
                                                .redo = redo,
                                                .list = list,
                                                .conclude = conclude,
                                                .has_origin = has_origin,
                                                .save = save,
                                                .close = close_run};
    struct sweep_run *run = NEW(struct sweep_run);
    *run = (struct sweep_run){.sweep = sweep,
                              .method = method,
                              .series_wanted = method.series ? method.series : 1,
                              .moved_ratio = NAN};
    return (struct plan){&ACTIONS, run, _(method.title)};
}
