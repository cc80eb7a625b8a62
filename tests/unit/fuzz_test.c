/* Replays what fuzzing has found, and the seeds, so that no finding can come back. */
#include <glob.h>
#include <stdlib.h>

#include "../fuzz/targets.h"
#include "base/core/text.h"
#include "base/os/file.h"

#include "unit.h"

TEST(every_target_survives_every_kept_input)
{
    char *seeds = text_format("%s/../tests/fuzz/seeds/*", getenv("OXIBENCH_DATA"));
    char *findings = text_format("%s/../tests/fuzz/findings/*/*", getenv("OXIBENCH_DATA"));
    glob_t kept;
    assert_int_equal(glob(seeds, 0, NULL, &kept), 0);
    glob(findings, GLOB_APPEND, NULL, &kept);
    for (size_t i = 0; i < kept.gl_pathc; i++) {
        struct buffer bytes = {0};
        assert_true(file_read(kept.gl_pathv[i], 1 << 20, &bytes, &(struct error){""}));
        for (const struct fuzz_target *target = FUZZ_TARGETS; target->name; target++)
            target->run((const uint8_t *)buffer_text(&bytes), bytes.size);
        buffer_free(&bytes);
    }
    globfree(&kept);
    free(seeds);
    free(findings);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_target_survives_every_kept_input)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
