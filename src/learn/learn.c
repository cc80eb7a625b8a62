#include "learn/learn.h"

#include "learn/profile_writer.h"

#define NOTABLY_BAD 0.02

/* What comes of one framing. */
struct framing_trial {
    struct learn_result result;
    int vitals;          /* that it finds */
    size_t missed;       /* readings */
    bool doubts_a_field; /* it decodes the log, but the log does not identify a field */
};

static struct framing_trial try_framing(const struct framing *framing)
{
    struct format_hypothesis hypothesis = hypothesis_make(framing);
    struct framing_trial trial = {.vitals = hypothesis_vitals(&hypothesis)};
    hypothesis_describe(&hypothesis, &trial.result.findings);
    hypothesis_assess(&hypothesis, &trial.result);
    FOR_TYPED_CHANNELS (channel) {
        trial.missed += hypothesis.fields[channel].best.missed;
        trial.doubts_a_field |= trial.result.format.size > 0 &&
                                hypothesis_field(&hypothesis, channel) &&
                                !hypothesis_identifies(&hypothesis, channel);
    }
    hypothesis_free(&hypothesis);
    return trial;
}

static struct learn_result explain_no_frames(const struct learn_input *input)
{
    struct learn_result result = {0};
    if (input->bytes.count < FEWEST_BYTES)
        notes_add(&result.problems,
                  N_("The device sent almost nothing. Check the cable (straight or null-modem) "
                     "and that its output is switched on; it may also need a start command."));
    else
        notes_add(&result.problems,
                  N_("These bytes have no frames: they look like noise. The baud rate is probably "
                     "wrong; find it with 'oxibench detect --port PATH' and record again."));
    return result;
}

/* Frames that pass a checksum are real, and a framing without them is wrong. So is one far more
 * costly. */
static bool loses_frames(const struct framing *framing, const struct framing *best)
{
    return framing->cost_bits > 2 * best->cost_bits ||
           framing->coverage <
               best->coverage - (best->tables.items[0].check.checksum ? 0.003 : 0.05);
}

/* Doubt about a field is not to be settled by a worse framing that happens to hide it. */
static bool may_be_misframed(const struct framing_trial *trial)
{
    return trial->vitals < 2 ||
           (trial->result.outcome != LEARN_SUCCEEDED && !trial->doubts_a_field);
}

/* To find no vital is no success, if another framing has one. */
static void keep_better(struct framing_trial *best, struct framing_trial other)
{
    bool is_surer = other.result.outcome > best->result.outcome && other.missed <= best->missed &&
                    !best->doubts_a_field;
    bool is_better = other.result.format.size > 0 &&
                     (other.vitals == best->vitals ? is_surer : other.vitals > best->vitals);
    learn_result_free(is_better ? &best->result : &other.result);
    if (is_better)
        *best = other;
}

static void check_parity(const struct learn_input *input, struct learn_result *result)
{
    double share = 0;
    FOR_EACH (is_bad, &input->bad)
        share += *is_bad / (double)input->bad.count;
    if (share > NOTABLY_BAD)
        notes_add(
            result->outcome == LEARN_SUCCEEDED ? &result->doubts : &result->problems,
            N_("%s %% of the bytes failed the parity check, and their frames were skipped. The parity may be set wrongly."),
            number_short(100 * share, 0).text);
}

struct learn_result learn(const struct learn_input *input)
{
    struct framings framings = framings_find(input, SPLIT_TYPES);
    struct framing_trial best = framings.count
                                    ? try_framing(framings.items)
                                    : (struct framing_trial){.result = explain_no_frames(input)};
    /* A flag that comes with the beats, or the high bits of a number, can pass for a slot or type.
     */
    if (framings.count && framings.items[0].is_split && may_be_misframed(&best)) {
        struct framings unsplit = framings_find(input, KEEP_TYPES);
        if (unsplit.count && !loses_frames(unsplit.items, framings.items))
            keep_better(&best, try_framing(unsplit.items));
        framings_free(&unsplit);
    }
    for (size_t i = 1; i < framings.count && may_be_misframed(&best); i++)
        if (!loses_frames(&framings.items[i], framings.items))
            keep_better(&best, try_framing(&framings.items[i]));
    framings_free(&framings);
    check_parity(input, &best.result);
    return best.result;
}

struct names learn_drafts(const struct learn_input *input)
{
    struct names drafts = {0};
    struct framings framings = framings_find(input, SPLIT_TYPES);
    FOR_EACH (framing, &framings) {
        struct format_hypothesis hypothesis = hypothesis_make(framing);
        struct buffer text = {0};
        write_profile_format(&hypothesis, true, &text);
        ARRAY_PUSH(&drafts, text.data);
        hypothesis_free(&hypothesis);
    }
    framings_free(&framings);
    return drafts;
}
