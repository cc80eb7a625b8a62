#include "base/os/process.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/os/clock.h"
#include "base/os/file.h"
#include "base/os/wait.h"

static const double LOOK_EVERY_S = 0.01;

/* The portable archive's launcher points these at files that suit only the bundled libraries. */
static bool is_for_bundle(const char *variable)
{
    return getenv("OXIBENCH_HOME") &&
           (text_starts_with(variable, "GCONV_PATH=") || text_starts_with(variable, "LOCPATH=") ||
            text_starts_with(variable, "FONTCONFIG_FILE="));
}

/* Returns 0, or an errno. It leads a process group, so that its children can be killed with it. */
static int start(const struct process_setup *setup, pid_t *child)
{
    AUTO_FREE struct names environment = {0};
    for (char **variable = environ; *variable; variable++)
        if (!is_for_bundle(*variable))
            ARRAY_PUSH(&environment, *variable);
    ARRAY_PUSH(&environment, NULL);

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, fileno(setup->input), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&files, fileno(setup->output), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, fileno(setup->errors), STDERR_FILENO);
    sigset_t all;
    sigfillset(&all);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    int cause = posix_spawnp(child, setup->arguments[0], &files, &attributes,
                             (char *const *)setup->arguments, environment.items);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return cause;
}

/* It is not reaped here, so that its group's number stays its own until the group is killed. */
static struct process_end watch(const struct process_setup *setup, pid_t child)
{
    double deadline_s = clock_monotonic_s() + setup->longest_s;
    for (;;) {
        siginfo_t info = {0};
        waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT);
        if (file_stream_size(setup->output) + file_stream_size(setup->errors) > setup->most_bytes)
            return (struct process_end){.outcome = PROCESS_TOO_MUCH_OUTPUT};
        if (info.si_pid)
            return (struct process_end){
                info.si_code == CLD_EXITED ? PROCESS_EXITED : PROCESS_CRASHED, info.si_status};
        if (clock_monotonic_s() > deadline_s)
            return (struct process_end){.outcome = PROCESS_TOO_SLOW};
        if (wait_for(NULL, 0, LOOK_EVERY_S).finish)
            return (struct process_end){.outcome = PROCESS_INTERRUPTED};
    }
}

bool process_run(const struct process_setup *setup, struct process_end *end, struct error *error)
{
    signals_watch();
    signal(SIGCHLD, SIG_DFL); /* if it is ignored, no exit status is kept */
    pid_t child;
    errno = start(setup, &child);
    if (errno)
        return FAIL_ERRNO(error, setup->arguments[0]);
    *end = watch(setup, child);
    kill(-child, SIGKILL);
    kill(child, SIGKILL); /* it may have left its group */
    waitpid(child, NULL, 0);
    return true;
}
