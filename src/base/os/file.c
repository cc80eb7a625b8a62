#include "base/os/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <time.h>
#include <unistd.h>

enum { COPY_BLOCK_SIZE = 64 * 1024 };

static const char STAMP_NAME[] = "user.oxibench.output";

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool file_is_regular(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 && S_ISREG(info.st_mode);
}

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

bool file_is_stdout(const char *path)
{
    return text_equal(path, "-") || text_equal(path, "/dev/stdout");
}

double file_stream_size(FILE *stream)
{
    struct stat info;
    return fstat(fileno(stream), &info) == 0 && S_ISREG(info.st_mode) ? (double)info.st_size : 0;
}

struct names file_list(const char *folder)
{
    struct names names = {0};
    DIR *entries = opendir(folder);
    if (!entries)
        return names;
    for (const struct dirent *entry; (entry = readdir(entries));)
        if (entry->d_name[0] != '.')
            ARRAY_PUSH(&names, text_duplicate(entry->d_name));
    closedir(entries);
    return names;
}

char *file_find_in(const char *folder, const char *name)
{
    char *path = text_format("%s/%s", folder, name);
    struct names names = file_exists(path) ? (struct names){0} : file_list(folder);
    FOR_EACH (other, &names)
        if (strcasecmp(*other, name) == 0)
            memcpy(path + strlen(folder) + 1, *other, strlen(name));
    names_free(&names);
    return path;
}

bool file_make_parents(const char *path, struct error *error)
{
    AUTO_FREE char *folder = text_duplicate(path);
    bool made = true;
    for (char *slash = folder; made && *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        made = mkdir(folder, 0777) == 0 || errno == EEXIST || FAIL_ERRNO(error, folder);
        *slash = '/';
    }
    return made;
}

const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *file_parent(const char *path)
{
    char *copy = text_duplicate(path), *parent = text_duplicate(dirname(copy));
    free(copy);
    return parent;
}

char *file_stem(const char *path)
{
    char *stem = text_duplicate(file_name(path));
    char *dot = strrchr(stem, '.');
    if (dot && dot != stem)
        *dot = '\0';
    return stem;
}

char *file_resolve(const char *path)
{
    char *resolved = realpath(path, NULL);
    if (resolved)
        return resolved;
    AUTO_FREE char *parent = file_parent(path), *folder = realpath(parent, NULL);
    resolved = folder ? text_format("%s/%s", folder, file_name(path)) : text_duplicate(path);
    return resolved;
}

char *file_program_folder(void)
{
    char *program = realpath("/proc/self/exe", NULL);
    if (program)
        *strrchr(program, '/') = '\0';
    return program;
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

bool file_has_temporary_room(long long size)
{
    FILE *trial = tmpfile();
    int cause = trial ? posix_fallocate(fileno(trial), 0, size) : errno;
    if (trial)
        fclose(trial);
    errno = cause;
    return !cause;
}

bool file_check_writable(const char *path, struct error *error)
{
    if (file_is_stdout(path))
        return true;
    if (file_is_folder(path))
        return FAIL(error, _("%s is a folder; give the name of a file"), path);
    AUTO_FREE char *folder = file_parent(path);
    return access(path, W_OK) == 0 || (errno == ENOENT && access(folder, W_OK) == 0) ||
           FAIL_ERRNO(error, path);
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
    AUTO_FREE char *target = file_resolve(path), *folder = file_parent(target);
    AUTO_FREE char *beside = text_format("%s/.oxibench-%d", folder, (int)gettid());
    unlink(beside);
    FILE *to = fopen(beside, "wbxe");
    if (to && old)
        fchmod(fileno(to), old->st_mode & 0777);
    bool done = (to && copy(from, to) && fsync(fileno(to)) == 0 && rename(beside, target) == 0) ||
                FAIL_ERRNO(error, path);
    if (to)
        fclose(to);
    unlink(beside);
    return done;
}

bool file_replace_from(const char *path, FILE *contents, struct error *error)
{
    if (!file_check_writable(path, error))
        return false;
    /* Not by a rename, which would lose what a shell is appending to. */
    if (file_is_stdout(path))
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

bool file_replace(const char *path, const struct buffer *contents, struct error *error)
{
    FILE *stream = fmemopen((char *)buffer_text(contents), contents->size, "r");
    if (!stream)
        return FAIL_ERRNO(error, path);
    bool done = file_replace_from(path, stream, error);
    fclose(stream);
    return done;
}

struct stamp {
    char text[96];
};

static struct stamp stamp_for(const char *path, const char *writer)
{
    struct stat info = {0};
    struct stamp stamp = {""};
    stat(path, &info);
    snprintf(stamp.text, sizeof stamp.text, "%s %jd %jd.%09ld", writer, (intmax_t)info.st_size,
             (intmax_t)info.st_mtim.tv_sec, info.st_mtim.tv_nsec);
    return stamp;
}

void file_stamp(const char *path, const char *writer)
{
    struct stamp stamp = stamp_for(path, writer);
    setxattr(path, STAMP_NAME, stamp.text, strlen(stamp.text), 0);
}

bool file_is_stamped(const char *path, const char *writer)
{
    struct stamp found = {""};
    return getxattr(path, STAMP_NAME, found.text, sizeof found.text - 1) > 0 &&
           text_equal(found.text, stamp_for(path, writer).text);
}

char *dated_path_new(const char *parent, const char *prefix, const char *extension)
{
    char date[32];
    struct tm local;
    strftime(date, sizeof date, "%Y-%m-%d_%H-%M-%S", localtime_r(&(time_t){time(NULL)}, &local));
    AUTO_FREE char *stem =
        text_format("%s%s%s%s%s", parent, *parent ? "/" : "", prefix, *prefix ? "_" : "", date);
    char *path = text_format("%s%s", stem, extension);
    for (int number = 2; file_exists(path); number++) {
        free(path);
        path = text_format("%s_%d%s", stem, number, extension);
    }
    return path;
}
