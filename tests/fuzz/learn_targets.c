#include "learn/learn.h"
#include "targets.h"
#include "wire/format/profile.h"

static bool learn_from(const char *path, struct error *error)
{
    struct learn_input input = {0};
    bool loaded = learn_input_load(&input, path, error);
    if (loaded) {
        struct learn_result result = learn(&input);
        struct buffer text = {0};
        learn_result_explain(&result, 80, &text);
        require(text.size > 0, "a result explains itself");
        buffer_clear(&text);
        if (result.format.size) {
            learn_result_write_profile(&result, "fuzzed", &text);
            struct profile *profile = profile_parse("fuzzed.ini", text.data, text.size, error);
            require(profile && profile->format, "a learned profile loads");
            profile_free(profile);
        }
        buffer_free(&text);
        learn_result_free(&result);
    }
    learn_input_free(&input);
    return loaded;
}

void fuzz_learn(const uint8_t *data, size_t size)
{
    as_file(data, size, learn_from);
}
