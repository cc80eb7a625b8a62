#include "live/connection.h"

#include "port/serial.h"
#include "sim/demo.h"

static bool open_port(struct connection *connection, const struct source_choice *choice,
                      struct error *error)
{
    const struct profile *profile = connection->profile;
    struct serial_setup setup = {choice->port, .dtr = true, .rts = true};
    if (profile && profile->format)
        setup = (struct serial_setup){choice->port, profile->line, profile->dtr, profile->rts};
    if (choice->line.baud)
        setup.line = choice->line;
    connection->source = serial_open(setup, error);
    return connection->source != NULL;
}

static bool open_demo(struct connection *connection, const struct source_choice *choice,
                      struct error *error)
{
    const char *device = choice->device ? choice->device : DEMO_DEVICE;
    if (!connection->profile && !(connection->profile = profile_load(device, error)))
        return false;
    if (!profile_require_format(connection->profile, error) ||
        !(connection->played = profile_load(device, error)))
        return false;
    connection->subject = subject_new(choice->seed, connection->curve,
                                      volunteer_choose(&connection->volunteer, choice->seed));
    connection->source = demo_open(connection->played, connection->subject);
    return true;
}

static bool open_replay(struct connection *connection, const char *path, struct error *error)
{
    connection->source = playback_open(&connection->playback, path, &connection->profile, error);
    return connection->source != NULL;
}

bool connection_open(struct connection *connection, const struct source_choice *choice,
                     struct error *error)
{
    *connection = (struct connection){0};
    connection->curve = curve_load(choice->curve ? choice->curve : CURVE_DEFAULT, error);
    bool good = connection->curve &&
                (!choice->device || (connection->profile = profile_load(choice->device, error)));
    if (good && choice->demo)
        good = open_demo(connection, choice, error);
    else if (good && choice->replay)
        good = open_replay(connection, choice->replay, error);
    else if (good)
        good = open_port(connection, choice, error);
    if (!good)
        connection_close(connection);
    return good;
}

void connection_close(struct connection *connection)
{
    source_close(connection->source);
    if (connection->subject)
        subject_free(connection->subject);
    profile_free(connection->profile);
    profile_free(connection->played);
    curve_free(connection->curve);
    playback_free(&connection->playback);
    *connection = (struct connection){0};
}
