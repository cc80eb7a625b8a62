#include "learn/learn.h"

#include "learn/profile_writer.h"

enum { FEWEST_BYTES = 40 };

static struct learn_result try_framing(const struct framing *framing)
{
    struct learn_result result = {0};
    struct format_hypothesis hypothesis = hypothesis_make(framing);
    hypothesis_describe(&hypothesis, &result.findings);
    if (hypothesis_has_vitals(&hypothesis))
        write_profile_format(&hypothesis, &result.format);
    hypothesis_assess(&hypothesis, &result);
    FOR_TYPED_CHANNELS (channel)
        result.is_ambiguous |= result.format.size > 0 && hypothesis.alternatives[channel].slow;
    hypothesis_free(&hypothesis);
    return result;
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

/* Frames that pass a checksum are real, and a framing without them is wrong. */
static bool loses_frames(const struct framing *framing, const struct framing *best)
{
    return framing->coverage <
           best->coverage - (best->tables.items[0].check.checksum ? 0.003 : 0.05);
}

/* Doubt about a field is not to be settled by a worse framing that happens to hide it. */
static bool may_be_misframed(const struct learn_result *result)
{
    return result->outcome != LEARN_SUCCEEDED && !result->is_ambiguous;
}

static void keep_better(struct learn_result *best, struct learn_result other)
{
    bool is_better = other.outcome > best->outcome && other.format.size > 0;
    learn_result_free(is_better ? best : &other);
    if (is_better)
        *best = other;
}

/* A flag that comes with the beats can pass for a slot number. False if there were no slots. */
static bool forget_slots(struct framing *framing)
{
    bool had_slots = false;
    FOR_EACH (table, &framing->tables) {
        had_slots |= table->slotting.count > 0;
        table->slotting = (struct slotting){0};
    }
    return had_slots;
}

struct learn_result learn(const struct learn_input *input)
{
    if (input->bytes.count < FEWEST_BYTES)
        return explain_no_frames(input);
    struct framings framings = framings_find(input);
    struct learn_result best =
        framings.count ? try_framing(framings.items) : explain_no_frames(input);
    if (framings.count && may_be_misframed(&best) && forget_slots(framings.items))
        keep_better(&best, try_framing(framings.items));
    for (size_t i = 1; i < framings.count && may_be_misframed(&best); i++)
        if (!loses_frames(&framings.items[i], framings.items))
            keep_better(&best, try_framing(&framings.items[i]));
    framings_free(&framings);
    return best;
}
