#include "learn/learn.h"
#include "targets.h"
#include "wire/format/profile.h"

static bool learn_from(const char *path, struct error *error)
{
    struct evidence evidence = {0};
    bool loaded = evidence_load(&evidence, path, error);
    if (loaded) {
        struct lesson lesson = learn(&evidence);
        struct buffer text = {0};
        lesson_explain(&lesson, 80, &text);
        require(text.size > 0, "a lesson explains itself");
        buffer_clear(&text);
        if (lesson.format.size) {
            lesson_write_profile(&lesson, "fuzzed", &text);
            struct profile *profile = profile_parse("fuzzed.ini", text.data, text.size, error);
            require(profile && profile->format, "a learned profile loads");
            profile_free(profile);
        }
        buffer_free(&text);
        lesson_free(&lesson);
    }
    evidence_free(&evidence);
    return loaded;
}

void fuzz_learn(const uint8_t *data, size_t size)
{
    as_file(data, size, learn_from);
}
