#include "wire/detect/baud.h"

static const int BAUDS[] = {LOWEST_BAUD, 2400,  4800,  9600,  14400,
                            19200,       28800, 38400, 57600, HIGHEST_BAUD};

/* Beyond this a start bit outlasts a whole received byte, and all of them are 0. */
static const double LONGEST_STRETCH = 8.5;

/* A receiver samples bit i at i + 0.5 of its own bit times after the start, which is `late` of them
 * after the sender's edge. Samples that fall within one bit of a slower sender must agree. */
static bool could_be_stretched(unsigned byte, double stretch, int late)
{
    unsigned levels = byte << 1;
    for (int i = 0; i < 8; i++)
        if (floor((late + i + 0.5) / stretch) == floor((late + i + 1.5) / stretch) &&
            (levels >> i & 1) != (levels >> (i + 1) & 1))
            return false;
    return true;
}

static void count_bytes(const uint8_t *bytes, size_t size, double counts[256])
{
    for (size_t i = 0; i < size; i++)
        counts[bytes[i]]++;
}

/* A 16550 takes a low stop bit for the next start bit, wherever the sender is in its own. So only a
 * byte that follows a high bit or a break is sure to start at an edge. */
static double count_stretched(const uint8_t *bytes, size_t size, double stretch)
{
    bool at_edge[256] = {0}, anywhere[256] = {0};
    for (unsigned byte = 1; byte < 256; byte++) {
        at_edge[byte] = could_be_stretched(byte, stretch, 0);
        for (int late = 0; late < stretch; late++)
            anywhere[byte] |= could_be_stretched(byte, stretch, late);
    }
    double stretched = 0;
    for (size_t i = 0; i < size; i++)
        stretched += (i && bytes[i - 1] && bytes[i - 1] < 0x80 ? anywhere : at_edge)[bytes[i]];
    return stretched;
}

struct baud_guess baud_guess(const uint8_t *bytes, size_t size, int baud)
{
    double counts[256] = {0};
    count_bytes(bytes, size, counts);
    double nonzero = (double)size - counts[0];
    struct baud_guess far = {BAUD_FAR_TOO_HIGH, 0};
    for (size_t i = 0; i < COUNT_OF(BAUDS) && BAUDS[i] < baud; i++) {
        double stretch = (double)baud / BAUDS[i];
        if (stretch > LONGEST_STRETCH)
            far.baud = BAUDS[i];
        else if (stretch >= 2 && nonzero > 0.03 * (double)size &&
                 count_stretched(bytes, size, stretch) >= 0.92 * nonzero)
            return (struct baud_guess){BAUD_TOO_HIGH, BAUDS[i]};
    }
    return nonzero > 0.03 * (double)size ? (struct baud_guess){BAUD_PLAUSIBLE, baud} : far;
}

struct line line_with_parity_seen(struct line line, const uint8_t *bytes, size_t size)
{
    double counts[256] = {0}, odd = 0, kinds = 0;
    count_bytes(bytes, size, counts);
    for (unsigned byte = 0; byte < 256; byte++) {
        odd += __builtin_parity(byte) * counts[byte];
        kinds += counts[byte] > 0;
    }
    double odd_share = odd / (double)size;
    if (line.baud && line.data_bits == 8 && kinds >= 8 && fabs(odd_share - 0.5) > 0.49)
        return (struct line){line.baud, 7, odd_share > 0.5 ? 'O' : 'E', 1};
    return line;
}

bool bytes_look_random(const uint8_t *bytes, size_t size)
{
    double counts[256] = {0}, pairs = 0;
    count_bytes(bytes, size, counts);
    for (int byte = 0; byte < 256; byte++)
        pairs += counts[byte] * (counts[byte] - 1);
    double by_chance = (double)size * ((double)size - 1) / 256;
    return size >= 200 && pairs < by_chance * (1.05 + 80 / (double)size);
}

bool bytes_look_like_text(const uint8_t *bytes, size_t size)
{
    double line_ends = 0, printable = 0;
    for (size_t i = 0; i < size; i++) {
        line_ends += bytes[i] == '\r' || bytes[i] == '\n';
        printable += bytes[i] == '\t' || (bytes[i] >= ' ' && bytes[i] <= '~');
    }
    return line_ends > 0 && line_ends + printable >= 0.95 * (double)size;
}
