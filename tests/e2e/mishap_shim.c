/* For LD_PRELOAD: mishaps that last while a file of their name is in the folder $MISHAPS.
 *
 *   clock-back  the wall clock is an hour behind
 *   slept       the computer has slept for as many seconds as the file says
 *   disk-full   files in a folder called "full" take half of each write, and then no more
 *   sync-hangs  fdatasync() does not return; it creates "sync-began" */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's own. */
#define NEXT(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

static int open_mishap(const char *name, int flags)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", getenv("MISHAPS"), name);
    return open(path, flags, 0600);
}

static bool happens(const char *mishap)
{
    int fd = open_mishap(mishap, O_RDONLY);
    return fd >= 0 && close(fd) == 0;
}

static long slept_s(void)
{
    char text[16] = "";
    int fd = open_mishap("slept", O_RDONLY);
    if (fd >= 0) {
        (void)!read(fd, text, sizeof text - 1);
        close(fd);
    }
    return strtol(text, NULL, 10);
}

int clock_gettime(clockid_t clock, struct timespec *now)
{
    int result = NEXT(clock_gettime)(clock, now);
    if (clock == CLOCK_REALTIME && happens("clock-back"))
        now->tv_sec -= 3600;
    if (clock == CLOCK_REALTIME || clock == CLOCK_BOOTTIME)
        now->tv_sec += slept_s();
    return result;
}

int gettimeofday(struct timeval *now, void *zone)
{
    (void)zone;
    struct timespec exact;
    clock_gettime(CLOCK_REALTIME, &exact);
    TIMESPEC_TO_TIMEVAL(now, &exact);
    return 0;
}

time_t time(time_t *result)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return result ? *result = now.tv_sec : now.tv_sec;
}

static bool is_on_full_disk(int fd)
{
    char link[64], path[PATH_MAX] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    return happens("disk-full") && readlink(link, path, sizeof path - 1) > 0 &&
           strstr(path, "/full/");
}

ssize_t pwrite(int fd, const void *bytes, size_t size, off_t at)
{
    static _Thread_local bool was_cut_short;
    if (!is_on_full_disk(fd))
        return NEXT(pwrite)(fd, bytes, size, at);
    if ((was_cut_short = !was_cut_short && size > 1))
        return NEXT(pwrite)(fd, bytes, size / 2, at);
    errno = ENOSPC;
    return -1;
}

int fdatasync(int fd)
{
    while (happens("sync-hangs")) {
        close(open_mishap("sync-began", O_WRONLY | O_CREAT));
        usleep(20000);
    }
    return NEXT(fdatasync)(fd);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
