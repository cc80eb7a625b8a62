#include "store/output.h"

#include <errno.h>
#include <regex.h>

#include "base/os/file.h"
#include "store/session/parts.h"

enum { HEAD_SIZE = 16 * 1024 };

/* How the bench's outputs begin, narrowly enough to tell them from other programs' files of the
 * same type. A pattern sees a NUL as ~, any other byte that is not ASCII text as @, and ; as a
 * comma, so that one serves both dialects of CSV. */
static const struct signature {
    const char *pattern;
    bool is_document; /* a page or a chart, which holds no data */
} SIGNATURES[] = {
    {"^<!DOCTYPE html>\n.*@bottom-center [{] content: counter[(]page[)], font", true},
    {"^<[?]xml [^>]*>\n<svg [^>]*>\n<title>[^<]*</title>\n<desc>", true},
    {"^@PNG.{33}bKGD.{14}IDAT", true},
    {"^%PDF-1..\n%@@@@\n[0-9]+ 0 obj\n<< /Length [0-9]+ 0 R\n   /Filter", true},
    {"^PK.{28}[[]Content_Types].xml<[?]xml [^>]*>\n<!-- oxibench -->", true},
    {"^PK@@@~~~@~~~!~.{14}~~[[]Content_Types]", false},
    {"^0 .* EDF[+]C .*EDF Annotations {160}.*(a[.]u[.] |bpm .* 400 ).* -32768 ", false},
    {"^@*time_s,spo2,hr,pi,status,phase,amplitude,", false},
    {"^@*time_s,pleth(,red,ir)?(,simulated)?@?\n(-?[0-9]+[.,][0-9]{4},[^\n]*\n){2}", false},
    {"^@*time_s,interval_s,rate,amplitude,", false},
    {"^@*time_s,kind,text", false},
    {"^@*exercise,quantity,value,unit", false},
    {"^@*time_s,elapsed,duration_s,baseline,", false},
    {"^@*session,subject,start,flags,", false},
    {"^time_s,red,ir,spo2,hr,simulated\n0.00,[^\n]*,yes\n", false},
    {"^r,spo2,(spread,control|rms_error,pairs),", false},
    {"^@*date,procedure,number,model,serial,owner,verdict,", false},
    {"^time_s,kind,data\n0.000,line,[^\n]*\n0.000,note,simulated\n", false},
    {"(^|\n)[[](device|port|stream|limits)]", false},
};

struct contents {
    char head[HEAD_SIZE];
    size_t size;
    const struct signature *signature; /* NULL if it has none of them */
};

static bool matches(const char *text, const char *pattern)
{
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) != 0)
        abort();
    bool found = regexec(&compiled, text, 0, NULL, 0) == 0;
    regfree(&compiled);
    return found;
}

static void inspect(FILE *stream, struct contents *contents)
{
    *contents = (struct contents){0};
    contents->size = fread(contents->head, 1, HEAD_SIZE, stream);
    char text[HEAD_SIZE + 1] = "";
    for (size_t i = 0; i < contents->size; i++) {
        int byte = (unsigned char)contents->head[i];
        bool is_text = byte == '\n' || (byte >= ' ' && byte <= '~');
        text[i] = (char)(byte == ';' ? ',' : is_text ? byte : byte ? '@' : '~');
    }
    for (size_t i = 0; !contents->signature && i < COUNT_OF(SIGNATURES); i++)
        if (matches(text, SIGNATURES[i].pattern))
            contents->signature = &SIGNATURES[i];
}

/* A table may be all that is left of a recording, so only the very same table replaces it. Raw
 * bytes have no signature, but the same simulation gives them again. */
static bool may_replace(const struct contents *old, const struct contents *draft)
{
    if (old->signature)
        return !draft || old->signature->is_document || old->signature == draft->signature;
    return !old->size ||
           (draft && old->size <= draft->size && memcmp(old->head, draft->head, old->size) == 0);
}

/* Without a `draft`: whether any output at all could replace it. */
static bool check_contents(const char *path, const struct contents *draft, struct error *error)
{
    if (file_is_stdout(path) || !file_is_regular(path))
        return true;
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return FAIL_ERRNO(error, path);
    struct contents old;
    inspect(stream, &old);
    fclose(stream);
    return may_replace(&old, draft) ||
           FAIL(error,
                _("%s is not an earlier output of this kind, and is never overwritten; choose "
                  "another name, or delete it first"),
                path);
}

bool output_check_place(const char *path, struct error *error)
{
    AUTO_FREE char *session = file_is_stdout(path) ? NULL : session_of_part(path);
    bool is_free =
        !session ||
        FAIL(error, _("%s is part of a session, and is never overwritten; choose another name"),
             path);
    return is_free && file_check_writable(path, error);
}

bool output_check(const char *path, struct error *error)
{
    return output_check_place(path, error) && check_contents(path, NULL, error);
}

bool output_check_input(const char *path, const char *input, struct error *error)
{
    AUTO_FREE char *target = file_resolve(path), *folder = file_parent(target),
                   *own = file_resolve(input);
    bool is_input = text_equal(target, own) || file_is_same(path, input) ||
                    (file_is_same(folder, input) && part_named(target) < PART_COUNT);
    bool is_stream = file_is_stdout(path) || (file_exists(path) && !file_is_regular(path));
    return is_stream || !is_input ||
           FAIL(error, _("%s is part of the input, and is never overwritten; choose another name"),
                path);
}

bool output_begin(struct output *output, const char *path, const char *command, struct error *error)
{
    if (!output_check_place(path, error))
        return false;
    *output = (struct output){.stream = tmpfile(), .path = path, .command = command};
    if (!output->stream)
        return FAIL_ERRNO(error, P_tmpdir);
    snprintf(output->draft, sizeof output->draft, "/dev/fd/%d", fileno(output->stream));
    return true;
}

/* `stream` is at its start. */
static bool check_draft(FILE *stream, const char *path, struct error *error)
{
    struct contents draft;
    inspect(stream, &draft);
    rewind(stream);
    return check_contents(path, &draft, error);
}

static bool deliver(const struct output *output, struct error *error)
{
    const char *path = output->path;
    if (fseek(output->stream, 0, SEEK_SET) != 0 || ferror(output->stream))
        return FAIL(error, _("%s: %s; its draft needs room in %s"), path, error_cause(errno),
                    P_tmpdir);
    bool done =
        (file_is_stamped(path, output->command) || check_draft(output->stream, path, error)) &&
        file_replace_from(path, output->stream, error);
    if (done && !file_is_stdout(path))
        file_stamp(path, output->command);
    return done;
}

bool output_end(struct output *output, bool is_drafted, struct error *error)
{
    bool done = is_drafted && deliver(output, error);
    fclose(output->stream);
    return done;
}

bool output_write(const char *path, const struct buffer *contents, struct error *error)
{
    FILE *stream = fmemopen((char *)buffer_text(contents), contents->size, "r");
    if (!stream)
        return FAIL_ERRNO(error, path);
    bool done = output_check_place(path, error) && check_draft(stream, path, error) &&
                file_replace_from(path, stream, error);
    fclose(stream);
    return done;
}

bool output_update(const char *path, const struct buffer *contents, struct error *error)
{
    return output_check_place(path, error) && file_replace(path, contents, error);
}
