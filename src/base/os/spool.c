#include "base/os/spool.h"

#include <sys/stat.h>

bool spool_create(struct spool *spool, struct error *error)
{
    spool->file = tmpfile();
    if (!spool->file)
        return FAIL_ERRNO(error, P_tmpdir);
    snprintf(spool->path, sizeof spool->path, "/dev/fd/%d", fileno(spool->file));
    return true;
}

static bool copy(FILE *from, const char *name, struct spool *spool, struct error *error)
{
    if (!spool_create(spool, error))
        return false;
    char block[BUFSIZ];
    for (size_t size, total = 0; (size = fread(block, 1, sizeof block, from));) {
        if ((total += size) > (size_t)SPOOL_LIMIT_MB << 20)
            return FAIL(error, _("%s: more than %d MB through a pipe; save it as a file"), name,
                        SPOOL_LIMIT_MB);
        if (fwrite(block, 1, size, spool->file) != size)
            return FAIL_ERRNO(error, P_tmpdir);
    }
    if (ferror(from))
        return FAIL_ERRNO(error, name);
    return fflush(spool->file) == 0 || FAIL_ERRNO(error, P_tmpdir);
}

bool spool_open(struct spool *spool, const char *path, struct error *error)
{
    *spool = (struct spool){0};
    if (text_equal(path, "-"))
        return copy(stdin, path, spool, error);
    struct stat status;
    if (stat(path, &status) != 0)
        return FAIL_ERRNO(error, path);
    if (S_ISREG(status.st_mode) || S_ISDIR(status.st_mode))
        return true;
    if (!S_ISFIFO(status.st_mode))
        return FAIL(error, _("%s: neither a file nor a pipe"), path);
    FILE *pipe = fopen(path, "rbe");
    if (!pipe)
        return FAIL_ERRNO(error, path);
    bool copied = copy(pipe, path, spool, error);
    fclose(pipe);
    return copied;
}

void spool_close(struct spool *spool)
{
    if (spool->file)
        fclose(spool->file);
}

bool spool_blame(const struct spool *spool, const char *name, struct error *error)
{
    if (spool->file && text_starts_with(error->text, spool->path))
        error_set(error, "%s%s", name, error->text + strlen(spool->path));
    return false;
}
