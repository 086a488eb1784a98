/* A point's value and its error, from a run without noise and up to PROBES probes. */
#ifndef FORMPLUGIN_ESTIMATE_H
#define FORMPLUGIN_ESTIMATE_H

#include <float.h>

#include "block.h"

#define PROBES 3

/* The estimate after each probe is this many times the largest change so far. One probe can land
 * next to the value by chance, so it needs a wide margin; three hardly all do. */
static const double MARGIN[PROBES + 1] = {0, 128, 10, 2};

/* The largest of so many real and imaginary parts, or infinity unless all are finite. */
static double largest_part(double (*parts)[2], int count) {
    double size = 0, zero = 0;
    for (int i = 0; i < count; i++) {
        size = fabs(parts[i][0]) > size ? fabs(parts[i][0]) : size;
        zero += 0 * parts[i][0];
    }
    return zero == 0 ? size : INFINITY;
}

/* The high or the low part. */
INLINE double lane_of(const real *x, int low, int lane) {
    return low * sizeof(lanes) < sizeof(real) ? ((const double *)x)[low * LANES + lane] : 0;
}

/* Takes the point's value from its first run, and from the others how far they are from that. */
static void record(const struct block *b, int lane, struct point *point) {
    const struct program *p = b->machine->program;
    if (!point->runs) point->invalid = b->machine->invalid[lane] != 0;
    if (!point->runs) point->shift = b->shift[lane];
    const real *parts = &b->values->re;
    double (*value)[2] = point->values;
    for (int d = 0; d <= p->diagrams; d++) {
        double spread = point->runs ? point->spread[d] : 0, zero = 0;
        for (int i = 0; i < 2 * p->orders; i++, parts++, value++) {
            double high = lane_of(parts, 0, lane), low = lane_of(parts, 1, lane);
            if (!point->runs) value[0][0] = high, value[0][1] = low;
            double change = fabs((high - value[0][0]) + (low - value[0][1]));
            spread = change > spread ? change : spread, zero += 0 * change;
        }
        point->spread[d] = zero == 0 ? spread : INFINITY;
    }
    point->runs++;
}

/* Whether a diagram's three orders are all rounding error, and known to be zero. */
static int vanishes(const struct program *p, const struct point *point, int d) {
    double (*value)[2] = point->values + 2 * d * p->orders;
    return p->vanishing[d] && largest_part(value, 6) <= MARGIN[1] * point->spread[d];
}

/* As a share of the largest order. An error of 0 marks a value that is taken for zero. */
static double error_of(const struct program *p, const struct point *point, int d) {
    double (*value)[2] = point->values + 2 * d * p->orders, spread = point->spread[d];
    if (!(spread < INFINITY)) return INFINITY;
    if (point->runs == 1) return 0;
    double size = largest_part(value, 6), pole = largest_part(value + 6, 2 * p->orders - 6);
    if (vanishes(p, point, d) && pole <= MARGIN[1] * spread) return 0;
    if (vanishes(p, point, d) || size == 0) size = pole;
    if (size == 0 && spread == 0) return 0;
    double error = MARGIN[point->runs - 1] * spread / size;
    return error < ROUNDOFF ? ROUNDOFF : error < DBL_MAX ? error : DBL_MAX;
}

static double largest_error(const struct program *p, const struct point *point) {
    double worst = 0;
    for (int d = 0; d <= p->diagrams; d++) {
        double error = error_of(p, point, d);
        if (error > worst) worst = error;
    }
    return worst;
}

/* A point is probed until it is seen to be good enough, or no further probe could show that. */
static int is_done(const struct program *p, const struct batch *batch, const struct point *point) {
    int probes = point->runs - 1;
    if (point->invalid || !(batch->tolerance > 0) || probes == PROBES) return 1;
    if (!probes) return 0;
    double worst = largest_error(p, point);
    if (worst <= batch->tolerance) return !batch->tight || (worst < 0x1p-63 && !batch->value_lows);
#ifdef DOUBLE_DOUBLE
    if (batch->tight) return 0; /* the other diagrams' estimates are final */
#endif
    return worst * MARGIN[PROBES] > batch->tolerance * MARGIN[probes];
}

static void store(const struct program *p, const struct batch *batch, const struct point *point) {
    int parts = 2 * p->orders, pending = 0;
    for (int d = 0; d <= p->diagrams; d++) {
        int64_t at = point->index * (p->diagrams + 1) + d;
        double error = point->invalid ? NAN : error_of(p, point, d);
        int probed = point->runs > 1;
        int zeros = !probed ? 0 : error == 0 ? parts : vanishes(p, point, d) ? 6 : 0;
        pending |= error > batch->tolerance;
        batch->errors[at] = batch->value_lows || !(error > 0) ? error : error + 0x1p-53;
        for (int i = 0; i < parts; i++) {
            const double *value = point->values[d * parts + i];
            batch->values[at * parts + i] = !(error < INFINITY) ? NAN : i < zeros ? 0 : value[0];
            if (batch->value_lows) batch->value_lows[at * parts + i] = i < zeros ? 0 : value[1];
        }
    }
    batch->pending[point->index] = pending;
    if (batch->shifts) batch->shifts[point->index] = point->shift;
}

#endif
