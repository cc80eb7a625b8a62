/* A deliberately simple oximeter, for you to improve:
 *
 *     cc starter.c -o starter -lm && oxibench evaluate -- ./starter
 *
 * It reads time_s,red,ir on stdin, and once a second prints time_s,spo2,hr. An empty cell is no
 * value. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RATE_HZ = 100, WINDOW = 6 * RATE_HZ }; /* samples that each answer is made of */

static double mean(const double *light)
{
    double sum = 0;
    for (int i = 0; i < WINDOW; i++)
        sum += light[i];
    return sum / WINDOW;
}

struct swing {
    double low, high;
};

static struct swing swing_of(const double *light)
{
    struct swing swing = {light[0], light[0]};
    for (int i = 0; i < WINDOW; i++) {
        swing.low = fmin(swing.low, light[i]);
        swing.high = fmax(swing.high, light[i]);
    }
    return swing;
}

/* AC is the swing of the whole window, DC its mean. */
static double ac_over_dc(const double *light)
{
    struct swing swing = swing_of(light);
    return (swing.high - swing.low) / mean(light);
}

static double saturation(const double *red, const double *ir)
{
    return 110 - 25 * ac_over_dc(red) / ac_over_dc(ir);
}

/* A beat is a fall of the light from the upper third of its swing into the lower third. */
static double pulse(const double *ir)
{
    struct swing swing = swing_of(ir);
    double third = (swing.high - swing.low) / 3;
    int beats = 0, first = 0, last = 0;
    bool was_high = false;
    for (int i = 0; i < WINDOW; i++) {
        if (ir[i] > swing.low + 2 * third) {
            was_high = true;
        } else if (was_high && ir[i] < swing.low + third) {
            was_high = false;
            first = beats++ ? first : i;
            last = i;
        }
    }
    return beats < 2 ? NAN : 60.0 * RATE_HZ * (beats - 1) / (last - first);
}

static void print_cell(double value)
{
    printf(isfinite(value) ? ",%.1f" : ",", value);
}

static void append(double *window, double value)
{
    memmove(window, window + 1, (WINDOW - 1) * sizeof *window);
    window[WINDOW - 1] = value;
}

int main(void)
{
    double red[WINDOW] = {0}, ir[WINDOW] = {0};
    char line[100], *rest;
    if (!fgets(line, sizeof line, stdin)) /* the heading */
        return EXIT_FAILURE;
    puts("time_s,spo2,hr");
    for (int sample = 0; fgets(line, sizeof line, stdin); sample++) {
        double time_s = strtod(line, &rest);
        append(red, strtod(rest + 1, &rest));
        append(ir, strtod(rest + 1, &rest));
        if (sample < WINDOW || sample % RATE_HZ)
            continue;
        printf("%.2f", time_s);
        print_cell(saturation(red, ir));
        print_cell(pulse(ir));
        putchar('\n');
    }
    return EXIT_SUCCESS;
}
