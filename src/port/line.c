#include "port/line.h"

#include <ctype.h>

enum { SLOWEST_BAUD = 50, FASTEST_BAUD = 4000000 };

bool line_parse(const char *text, struct line *line, struct error *error)
{
    char *rest;
    long baud = strtol(text, &rest, 10);
    rest += strspn(rest, " ,-/");
    const char *frame = *rest ? rest : "8N1";
    if (baud < SLOWEST_BAUD || baud > FASTEST_BAUD || strlen(frame) != 3 ||
        !strchr("5678", frame[0]) || !strchr("NEOMSneoms", frame[1]) || !strchr("12", frame[2]))
        return FAIL(error, _("'%s' is no line setting; write it like '19200 8O1'"), text);
    *line = (struct line){.baud = (int)baud,
                          .data_bits = frame[0] - '0',
                          .parity = (char)toupper((unsigned char)frame[1]),
                          .stop_bits = frame[2] - '0'};
    return true;
}

struct line_text line_format(struct line line)
{
    struct line_text result = {""};
    if (line.baud)
        snprintf(result.text, sizeof result.text, "%d %c%c%c", line.baud, '0' + line.data_bits,
                 line.parity, '0' + line.stop_bits);
    return result;
}

bool line_equal(struct line a, struct line b)
{
    return a.baud == b.baud && a.data_bits == b.data_bits && a.parity == b.parity &&
           a.stop_bits == b.stop_bits;
}
