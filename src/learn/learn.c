#include "learn/learn.h"

#include "base/core/language.h"
#include "learn/draft.h"
#include "learn/findings.h"
#include "learn/verdict.h"

enum { FEWEST_BYTES = 40 };

static struct lesson study(const struct framing *framing, const struct evidence *evidence)
{
    struct lesson lesson = {0};
    struct theory theory = theory_form(framing, evidence);
    findings_list(&theory, &lesson.findings);
    if (theory_has_vitals(&theory))
        draft_write(&theory, &lesson.format);
    verdict_reach(&theory, &lesson);
    for (enum vital vital = 0; vital < VITAL_COUNT; vital++)
        lesson.has_rivals |= lesson.format.size > 0 && theory.vitals[vital].rival.digest;
    theory_free(&theory);
    return lesson;
}

static struct lesson give_up(const struct evidence *evidence)
{
    struct lesson lesson = {0};
    if (evidence->bytes.count < FEWEST_BYTES)
        notes_add(&lesson.needs,
                  N_("The device sent next to nothing. Check the cable (straight or null-modem) "
                     "and that its output is switched on; it may also need a start command."));
    else
        notes_add(&lesson.needs,
                  N_("These bytes have no frames: they look like noise. The baud rate is probably "
                     "wrong; find it with 'oxibench detect --port PATH' and record again."));
    return lesson;
}

/* Frames that a checksum has vouched for are real, and a framing without them is wrong. */
static bool loses_frames(const struct framing *framing, const struct framing *best)
{
    return framing->coverage <
           best->coverage - (best->kinds.items[0].check.checksum ? 0.003 : 0.05);
}

/* Doubt about a field is not to be settled by a worse framing that happens to hide it. */
static bool blames_framing(const struct lesson *lesson)
{
    return lesson->verdict != LESSON_LEARNED && !lesson->has_rivals;
}

static void keep_better(struct lesson *best, struct lesson other)
{
    bool is_better = other.verdict > best->verdict && other.format.size > 0;
    lesson_free(is_better ? best : &other);
    if (is_better)
        *best = other;
}

/* A flag that comes with the beats can pass for a slot number. False if there were no slots. */
static bool forget_slots(struct framing *framing)
{
    bool had_slots = false;
    FOR_EACH (kind, &framing->kinds) {
        had_slots |= kind->slotting.count > 0;
        kind->slotting = (struct slotting){0};
    }
    return had_slots;
}

struct lesson learn(const struct evidence *evidence)
{
    if (evidence->bytes.count < FEWEST_BYTES)
        return give_up(evidence);
    struct framings framings = framings_find(evidence);
    struct lesson best = framings.count ? study(framings.items, evidence) : give_up(evidence);
    if (framings.count && blames_framing(&best) && forget_slots(framings.items))
        keep_better(&best, study(framings.items, evidence));
    for (size_t i = 1; i < framings.count && blames_framing(&best); i++)
        if (!loses_frames(&framings.items[i], framings.items))
            keep_better(&best, study(&framings.items[i], evidence));
    framings_free(&framings);
    return best;
}

void lesson_free(struct lesson *lesson)
{
    notes_free(&lesson->findings);
    notes_free(&lesson->doubts);
    notes_free(&lesson->needs);
    buffer_free(&lesson->format);
}
