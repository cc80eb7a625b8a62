#include "base/os/scratch.h"

#include <ftw.h>

enum { OPEN_FOLDERS = 16 };

char *scratch_make(struct error *error)
{
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : P_tmpdir;
    char *folder = text_format("%s/oxibench-XXXXXX", parent);
    if (mkdtemp(folder))
        return folder;
    error_set_errno(error, parent);
    free(folder);
    return NULL;
}

static int remove_entry(const char *path, const struct stat *info __attribute__((unused)),
                        int kind __attribute__((unused)), struct FTW *place __attribute__((unused)))
{
    remove(path);
    return 0;
}

void scratch_remove(char *folder)
{
    if (folder)
        nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    free(folder);
}
