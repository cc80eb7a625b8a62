/* The entry point for libFuzzer. FUZZ_TARGET names the target. */
#include <stdlib.h>

#include "base/core/text.h"
#include "targets.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct fuzz_target *target = FUZZ_TARGETS;
    while (target->name && !text_equal(target->name, getenv("FUZZ_TARGET")))
        target++;
    if (!target->name)
        abort();
    target->run(data, size);
    return 0;
}
