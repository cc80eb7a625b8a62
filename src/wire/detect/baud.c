#include "wire/detect/baud.h"

static const int USUAL_BAUDS[] = {300,   600,   1200,  2400,   4800,   9600,   14400, 19200,
                                  28800, 38400, 57600, 115200, 230400, 460800, 921600};

/* What the common crystals divide down to. */
static const int RARE_BAUDS[] = {1800,  3600,  7200,   10400,  15625, 31250,
                                 62500, 76800, 125000, 250000, 500000};

static const double GRID_START = 270, GRID_STEP = 1.005, GRID_END = 1e6;
static const double EDGE_JITTER = 0.06; /* in the receiver's bits */
static const double MISFIT_SHARE = 0.02, NONZERO_SHARE = 0.03;

/* Beyond this a start bit outlasts a whole received byte, and all of them are 0. */
static const double LONGEST_STRETCH = 8.5;

/* With less, a few kinds of bytes may look stretched by chance. With more, too few edges are seen.
 */
static const double LEAST_STRETCH = 1.7, LEAST_STRETCH_IF_VARIED = 1.3, BEST_STRETCH = 4.3;
enum { VARIED_KINDS = 24 };
static const double NARROW = 1.06, NEAR = 1.2; /* ratios of two rates */

static void count_bytes(const uint8_t *bytes, size_t size, double counts[256])
{
    for (size_t i = 0; i < size; i++)
        counts[bytes[i]]++;
}

static unsigned edges_of(unsigned byte)
{
    return (byte ^ byte << 1) & 0xFF;
}

/* Bytes that use nearly every mix of some edges would have used any other that there was. */
static unsigned find_absent_edges(const float counts[256])
{
    unsigned seen = 0, kinds = 0;
    for (unsigned byte = 0; byte < 256; byte++) {
        seen |= counts[byte] > 0 ? edges_of(byte) : 0;
        kinds += counts[byte] > 0;
    }
    int edges = __builtin_popcount(seen);
    return edges >= 3 && kinds >= 0.85 * (1 << edges) ? ~seen : 0;
}

/* A 16550 takes a low stop bit for the next start bit, wherever the sender is in its own. So only a
 * byte that follows a high bit or a break is sure to start at an edge. */
void baud_survey_add(struct baud_survey *survey, const uint8_t *bytes, size_t size, int baud)
{
    size_t place = 0;
    while (place < survey->count && survey->items[place].baud != baud)
        place++;
    if (place == BAUD_SURVEY_LIMIT || !size || !baud)
        return;
    survey->count += place == survey->count;
    struct baud_sample *sample = &survey->items[place];
    *sample = (struct baud_sample){.baud = baud, .is_text = bytes_look_like_text(bytes, size)};
    size_t sure = 0;
    for (size_t i = 1; i < size; i++)
        sure += !bytes[i - 1] || bytes[i - 1] >= 0x80;
    for (size_t i = 0; i < size; i++) {
        sample->all_counts[bytes[i]]++;
        if (sure < size / 8 || !i || !bytes[i - 1] || bytes[i - 1] >= 0x80)
            sample->counts[bytes[i]]++;
    }
    sample->absent_edges = find_absent_edges(sample->all_counts);
}

/* The receiver samples bit i at i + 1.5 of its own bit times after the start. Bit i of the result
 * is set if one of the sender's edges falls just before that. */
static unsigned possible_edges(double stretch, double jitter)
{
    unsigned edges = 0;
    for (int bit = 1; bit * stretch + jitter < LONGEST_STRETCH; bit++)
        edges |= 1U << (int)fmax(bit * stretch + jitter - 0.5, 0);
    return edges;
}

static double count_nonzero(const struct baud_sample *sample)
{
    double count = 0;
    for (unsigned byte = 1; byte < 256; byte++)
        count += sample->counts[byte];
    return count;
}

static bool is_all_zeros(const struct baud_sample *sample)
{
    return count_nonzero(sample) < NONZERO_SHARE * sample->counts[0];
}

static bool fits(const struct baud_sample *sample, double baud)
{
    double stretch = sample->baud / baud, misfits = 0;
    if (is_all_zeros(sample))
        return stretch > LONGEST_STRETCH - 1;
    if (stretch < LEAST_STRETCH_IF_VARIED)
        return true;
    unsigned early = possible_edges(stretch, -EDGE_JITTER),
             late = possible_edges(stretch, EDGE_JITTER);
    for (unsigned byte = 1; byte < 256; byte++) {
        unsigned edges = edges_of(byte);
        misfits += edges & ~early && edges & ~late ? sample->counts[byte] : 0;
    }
    return !(early & late & sample->absent_edges) &&
           misfits <= MISFIT_SHARE * count_nonzero(sample);
}

static bool fits_all(const struct baud_survey *survey, double baud)
{
    FOR_EACH (sample, survey)
        if (!fits(sample, baud))
            return false;
    return true;
}

static double least_stretch(const struct baud_sample *sample)
{
    int kinds = 0;
    for (unsigned byte = 0; byte < 256; byte++)
        kinds += sample->counts[byte] > 0;
    return kinds >= VARIED_KINDS ? LEAST_STRETCH_IF_VARIED : LEAST_STRETCH;
}

/* The highest of the list within the range, or 0. */
static int listed_within(const int *bauds, size_t count, double low, double high)
{
    while (count-- > 0)
        if (bauds[count] >= low && bauds[count] <= high)
            return bauds[count];
    return 0;
}

static int usual_within(double low, double high)
{
    return listed_within(USUAL_BAUDS, COUNT_OF(USUAL_BAUDS), low, high);
}

static int to_three_figures(double baud)
{
    double unit = pow(10, floor(log10(baud)) - 2);
    return (int)(round(baud / unit) * unit);
}

static bool has_heard_at(const struct baud_survey *survey, double low, double high)
{
    FOR_EACH (sample, survey)
        if (sample->baud >= low && sample->baud <= high)
            return true;
    return false;
}

/* Bytes that happen to lack an edge look a little slower than they are. */
static int listed_near(const struct baud_survey *survey, const int *bauds, size_t count, double low,
                       double high)
{
    int within = listed_within(bauds, count, low, high),
        above = listed_within(bauds, count, high, low * NEAR);
    return within ? within : above && fits_all(survey, above) ? above : 0;
}

static struct baud_guess guess_within(const struct baud_survey *survey, double low, double high)
{
    int usual = listed_near(survey, USUAL_BAUDS, COUNT_OF(USUAL_BAUDS), low, high);
    int rare = listed_near(survey, RARE_BAUDS, COUNT_OF(RARE_BAUDS), low, high);
    int baud = usual ? usual : rare ? rare : to_three_figures(sqrt(low * high));
    /* A usual rate is checked at a usual one, which any adapter has. Any other is closed in on by
     * halves: at this stretch the sender's fourth edge falls on the last sample. */
    int next = usual ? 2 * usual : to_three_figures(sqrt(low * high) * LONGEST_STRETCH / 4);
    bool is_measured = usual ? has_heard_at(survey, LEAST_STRETCH * usual, BEST_STRETCH * usual)
                             : high / low < NARROW || has_heard_at(survey, next, next);
    return (struct baud_guess){is_measured ? BAUD_MEASURED : BAUD_ROUGHLY, baud,
                               is_measured ? 0 : next};
}

/* Finds the lowest run of rates that fit, if one begins from `*low` to `most`. */
static bool find_run(const struct baud_survey *survey, double most, double *low, double *high)
{
    while (*low <= most && !fits_all(survey, *low))
        *low *= GRID_STEP;
    for (*high = *low; *high < NEAR * most && fits_all(survey, *high * GRID_STEP);)
        *high *= GRID_STEP;
    return *low <= most;
}

/* Twice the true rate fits as well as the true one does, so the lowest that fits is believed. */
struct baud_guess baud_survey_guess(const struct baud_survey *survey)
{
    const struct baud_sample *fastest = NULL; /* of those that are more than zeros */
    double slowest = INFINITY;
    FOR_EACH (sample, survey) {
        if (sample->is_text)
            return (struct baud_guess){BAUD_MEASURED, sample->baud, 0};
        if (!is_all_zeros(sample) && (!fastest || sample->baud > fastest->baud))
            fastest = sample;
        slowest = fmin(slowest, sample->baud);
    }
    if (!fastest)
        return (struct baud_guess){
            BAUD_AT_MOST, survey->count ? usual_within(0, slowest / LONGEST_STRETCH) : 0, 0};
    double low = GRID_START, high, most = fmin(fastest->baud / least_stretch(fastest), GRID_END);
    if (!find_run(survey, most, &low, &high))
        return (struct baud_guess){BAUD_AT_LEAST, fastest->baud,
                                   usual_within(1.4 * fastest->baud, 2.7 * fastest->baud)};
    /* On any port but a 16550 all the bytes fit, and they tell more. */
    struct baud_survey whole = *survey;
    FOR_EACH (sample, &whole)
        memcpy(sample->counts, sample->all_counts, sizeof sample->counts);
    double whole_low = low, whole_high;
    if (find_run(&whole, fmax(high, low * NEAR), &whole_low, &whole_high))
        return guess_within(&whole, whole_low / GRID_STEP, whole_high * GRID_STEP);
    return guess_within(survey, low / GRID_STEP, high * GRID_STEP);
}

struct baud_guess baud_guess(const uint8_t *bytes, size_t size, int baud)
{
    struct baud_survey survey = {0};
    baud_survey_add(&survey, bytes, size, baud);
    return baud_survey_guess(&survey);
}

/* Whether they are text once their top bits, which must all be set, are gone. */
static bool is_marked_text(const uint8_t *bytes, size_t size)
{
    AUTO_FREE struct buffer plain = {0};
    for (size_t i = 0; i < size; i++)
        buffer_add_byte(&plain, bytes[i] ^ 0x80);
    return size && bytes_look_like_text((const uint8_t *)plain.data, size);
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
    if (line.baud && line.data_bits == 8 && is_marked_text(bytes, size))
        return (struct line){line.baud, 7, 'M', 1};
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

/* Letters above 127 prove nothing themselves, so there must be digits and short lines too. */
bool bytes_look_like_text(const uint8_t *bytes, size_t size)
{
    double line_ends = 0, printable = 0, digits = 0, high = 0;
    for (size_t i = 0; i < size; i++) {
        line_ends += bytes[i] == '\r' || bytes[i] == '\n';
        printable += bytes[i] == '\t' || (bytes[i] >= ' ' && bytes[i] <= '~');
        digits += bytes[i] >= '0' && bytes[i] <= '9';
        high += bytes[i] > 127;
    }
    bool is_russian = digits >= 0.08 * (double)size && line_ends >= 0.01 * (double)size &&
                      line_ends + printable + high >= 0.99 * (double)size &&
                      memmem(bytes, size, "\r\n", 2);
    return is_russian || (line_ends > 0 && line_ends + printable >= 0.95 * (double)size);
}
