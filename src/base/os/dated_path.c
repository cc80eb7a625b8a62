#include "base/os/dated_path.h"

#include <time.h>
#include <unistd.h>

char *dated_path_new(const char *parent, const char *prefix, const char *extension)
{
    char date[32];
    struct tm local;
    strftime(date, sizeof date, "%Y-%m-%d_%H-%M-%S", localtime_r(&(time_t){time(NULL)}, &local));
    AUTO_FREE char *stem =
        text_format("%s%s%s%s%s", parent, *parent ? "/" : "", prefix, *prefix ? "_" : "", date);
    char *path = text_format("%s%s", stem, extension);
    for (int number = 2; access(path, F_OK) == 0; number++) {
        free(path);
        path = text_format("%s_%d%s", stem, number, extension);
    }
    return path;
}
