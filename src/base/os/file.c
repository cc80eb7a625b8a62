#include "base/os/file.h"

#include <errno.h>
#include <libgen.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/core/language.h"
#include "base/core/text.h"

enum { COPY_BLOCK_SIZE = 64 * 1024 };

bool file_is_folder(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 && S_ISDIR(info.st_mode);
}

bool file_is_same(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool file_make_parents(const char *path, struct error *error)
{
    char *folder = text_duplicate(path);
    bool made = true;
    for (char *slash = folder; made && *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        made = mkdir(folder, 0777) == 0 || errno == EEXIST || FAIL_ERRNO(error, folder);
        *slash = '/';
    }
    free(folder);
    return made;
}

char *file_parent(const char *path)
{
    char *copy = text_duplicate(path), *parent = text_duplicate(dirname(copy));
    free(copy);
    return parent;
}

char *file_stem(const char *path)
{
    const char *slash = strrchr(path, '/');
    char *stem = text_duplicate(slash ? slash + 1 : path);
    char *dot = strrchr(stem, '.');
    if (dot && dot != stem)
        *dot = '\0';
    return stem;
}

char *file_expand_home(const char *path)
{
    const char *home = text_starts_with(path, "~/") ? getenv("HOME") : NULL;
    return home ? text_format("%s%s", home, path + 1) : text_duplicate(path);
}

bool file_read(const char *path, size_t limit, struct buffer *bytes, struct error *error)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return FAIL_ERRNO(error, path);
    char block[BUFSIZ];
    for (size_t size; bytes->size <= limit && (size = fread(block, 1, sizeof block, file));)
        buffer_add(bytes, block, size);
    bool read = !ferror(file) || FAIL_ERRNO(error, path);
    fclose(file);
    if (bytes->size > limit)
        return FAIL(error, _("%s: larger than the limit of %zu KiB"), path, limit / 1024);
    return read;
}

/* Under another name too: a rename would lose what a shell is appending to. */
static bool is_stdout(const char *path)
{
    return text_equal(path, "-") || text_equal(path, "/dev/stdout");
}

static bool check_target(const char *path, struct error *error)
{
    if (is_stdout(path))
        return true;
    if (file_is_folder(path))
        return FAIL(error, _("%s is a folder; give the name of a file"), path);
    char *folder = file_parent(path);
    bool may_write = access(path, W_OK) == 0 || (errno == ENOENT && access(folder, W_OK) == 0) ||
                     FAIL_ERRNO(error, path);
    free(folder);
    return may_write;
}

static bool copy(FILE *from, FILE *to)
{
    char block[COPY_BLOCK_SIZE];
    for (size_t size; (size = fread(block, 1, sizeof block, from));)
        if (fwrite(block, 1, size, to) != size)
            return false;
    return !ferror(from) && fflush(to) == 0;
}

static bool copy_to_device(FILE *from, const char *path, struct error *error)
{
    FILE *to = fopen(path, "wbe");
    bool copied = (to && copy(from, to)) || FAIL_ERRNO(error, path);
    if (to)
        fclose(to);
    return copied;
}

/* `old` is the file that is replaced, or NULL. */
static bool copy_and_rename(FILE *from, const char *path, const struct stat *old,
                            struct error *error)
{
    char *linked = realpath(path, NULL), *folder = file_parent(linked ? linked : path);
    char *beside = text_format("%s/.oxibench-%d", folder, (int)gettid());
    unlink(beside);
    FILE *to = fopen(beside, "wbxe");
    if (to && old)
        fchmod(fileno(to), old->st_mode & 0777);
    bool done = (to && copy(from, to) && fsync(fileno(to)) == 0 &&
                 rename(beside, linked ? linked : path) == 0) ||
                FAIL_ERRNO(error, path);
    if (to)
        fclose(to);
    unlink(beside);
    free(beside);
    free(folder);
    free(linked);
    return done;
}

static bool replace_with(FILE *contents, const char *path, struct error *error)
{
    if (is_stdout(path))
        return copy(contents, stdout) || FAIL_ERRNO(error, _("standard output"));
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return copy_to_device(contents, path, error);
    /* Signals wait, so that none leaves the copy lying beside the target. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    bool done = copy_and_rename(contents, path, exists ? &old : NULL, error);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return done;
}

bool replacement_begin(struct replacement *file, const char *path, struct error *error)
{
    if (!check_target(path, error))
        return false;
    *file = (struct replacement){.stream = tmpfile(), .target = path};
    if (!file->stream)
        return FAIL_ERRNO(error, P_tmpdir);
    snprintf(file->draft, sizeof file->draft, "/dev/fd/%d", fileno(file->stream));
    return true;
}

static bool rewind_draft(const struct replacement *file, struct error *error)
{
    return (fseek(file->stream, 0, SEEK_SET) == 0 && !ferror(file->stream)) ||
           FAIL(error, _("%s: %s; its draft needs room in %s"), file->target, error_cause(errno),
                P_tmpdir);
}

bool replacement_end(struct replacement *file, bool is_drafted, struct error *error)
{
    bool done =
        is_drafted && rewind_draft(file, error) && replace_with(file->stream, file->target, error);
    fclose(file->stream);
    return done;
}

bool file_replace(const char *path, const struct buffer *contents, struct error *error)
{
    if (!check_target(path, error))
        return false;
    FILE *stream = fmemopen((char *)buffer_text(contents), contents->size, "r");
    if (!stream)
        return FAIL_ERRNO(error, path);
    bool done = replace_with(stream, path, error);
    fclose(stream);
    return done;
}
