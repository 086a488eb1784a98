/* A vector of points on its way into a machine, and their values on the way out. */
#ifndef FORMPLUGIN_BLOCK_H
#define FORMPLUGIN_BLOCK_H

#include <fenv.h>
#include <stdlib.h>
#include <string.h>

#include "interpreter.h"
#include "settle.h"

#define SMALLEST 0x1p-960 /* below this, rounding errors underflow */

/* A topology at one point: see rescue.h. */
struct topology {
    double sample[2]; /* of its tensor integrals, without noise */
    int rescued;
};

struct point {
    int64_t index;
    int runs, done, invalid;
    double shift;
    double (*values)[2]; /* [diagrams + 1][orders][2], as high and low */
    double *spread;      /* [diagrams + 1] */
    struct topology *topologies;
    double worst; /* of the topologies' estimates */
    int spent;    /* of the budget for their rescue */
};

struct block {
    struct machine *machine;
    struct noise noise;
    struct point *points[LANES];
    int probes[LANES];
    lanes largest; /* component of a leg, in the units of the machine */
    lanes shift;   /* that settling took */
    lanes unit;    /* the power of two that the momenta are multiplied by */
    mask doubtful; /* the lanes whose point only exact arithmetic can settle */
    cplx *values;  /* [diagrams + 1][orders] */
};

static int point_slots(const struct program *p) {
    return 4 * (p->legs + p->lightlike) + 1 + p->numbers;
}

static cplx rescaled(cplx z, lanes unit, int power) {
    if (power < 0) unit = 1 / unit;
    for (power = abs(power); power--;) z = c_scale(z, unit);
    return z;
}

INLINE real gather(const struct block *b, const struct batch *batch, int width, int column) {
    lanes high = {0}, low = {0};
    UNROLLED EACH_LANE(l) high[l] = batch->points[b->points[l]->index * width + column];
    if (sizeof(real) > sizeof(lanes) && batch->point_lows)
        EACH_LANE(l) low[l] = batch->point_lows[b->points[l]->index * width + column];
    return r_pair(high, low);
}

/* Reads the points, in units of their largest momentum, and settles them. */
static void load(struct block *b, const struct batch *batch, struct noise *noise) {
    struct machine *m = b->machine;
    const struct program *p = m->program;
    int scale = 4 * (p->legs + p->lightlike), count = point_slots(p), width = count + p->numbers;
    cplx *slots = m->slots;
    lanes largest = l_const(0), zero = l_const(0);
    for (int i = 0, column = 0; i < count; i++) {
        slots[i] = c_real(gather(b, batch, width, column++));
        if (i > scale) slots[i].im = gather(b, batch, width, column++);
        if (i < 4 * p->legs) largest = l_max(largest, c_size(slots[i]));
        zero += 0 * r_lead(slots[i].re) + 0 * r_lead(slots[i].im);
    }
    lanes muR2 = r_lead(slots[scale].re);
    m->invalid = (zero != 0) | (muR2 <= 0);
    b->unit = p->scalable ? unit_of(l_select(largest > 0, largest, l_sqrt(muR2))) : l_const(1);
    for (int i = 0; i < count; i++) slots[i] = rescaled(slots[i], b->unit, p->dimensions[i]);
    m->noise = NULL;
    run(m, 1, p->code);
    for (int i = 0; i < p->bounded; i++)
        m->invalid |= r_lead(slots[p->squares + p->legs + i].im) > 0;
    cplx(*vectors)[4] = (cplx(*)[4])slots, given[scale + 1];
    if (batch->shifts) memcpy(given, slots, scale * sizeof(cplx));
    b->largest = largest * b->unit, b->shift = l_const(0), b->doubtful = (mask){0};
    if (p->legs)
        m->invalid |= settle_legs(p->legs, vectors, slots + p->squares, noise, &b->doubtful);
    for (int i = 0; i < p->lightlike; i++) m->invalid |= settle_lightlike(vectors[p->legs + i]);
    for (int i = 0; batch->shifts && i < scale; i++) {
        lanes distance = c_size(c_sub(slots[i], given[i])), size = size_of(given + i / 4 * 4);
        mask moved = distance > 256 * ROUNDOFF * size;
        b->shift = l_select(moved, l_max(b->shift, distance / size), b->shift);
    }
    if ((m->noise = noise)) noise->seed = 1;
    for (int i = 0; i < count; i++) jitter(slots + i, noise);
}

/* A formula has no value where its loop diverges, nor within rounding of such a point. */
static void refuse_divergent(struct block *b) {
    const struct program *p = b->machine->program;
    cplx *slots = b->machine->slots;
    lanes rounding = 64 * ROUNDOFF * b->largest * b->largest;
    for (const int32_t *region = p->regions; *region >= 0; region += 2 + region[1]) {
        mask closed = ~(mask){0};
        for (int i = 0; i < region[1] && any(closed); i++) {
            int gap = region[2 + i];
            closed &= c_size(slots[p->gaps + gap / 2]) <= (gap % 2 ? rounding : l_const(0));
        }
        cplx *orders = slots + p->results + *region * p->orders;
        if (any(closed)) *orders = c_select(closed, c_real(r_const(NAN, 0)), *orders);
    }
}

/* Infinite unless all are finite. */
static lanes largest_of(const cplx *z, int count) {
    lanes size = l_const(0), zero = l_const(0);
    for (int i = 0; i < count; i++) {
        size = l_max(size, c_size(z[i]));
        zero += 0 * r_lead(z[i].re) + 0 * r_lead(z[i].im);
    }
    return l_select(zero == 0, size, l_const(INFINITY));
}

/* The diagrams in the user's units, and their sum. They are NaN where there is no value. */
static void collect(struct block *b) {
    struct machine *m = b->machine;
    const struct program *p = m->program;
    int count = point_slots(p);
    refuse_divergent(b);
    cplx *total = b->values + p->diagrams * p->orders, nothing = c_real(r_const(NAN, 0));
    memset(total, 0, p->orders * sizeof(cplx));
    for (int d = 0; d < p->diagrams; d++) {
        cplx *result = m->slots + p->results + d * p->orders, *value = b->values + d * p->orders;
        for (int i = 0; i < p->orders; i++)
            value[i] = rescaled(result[i], b->unit, -p->dimensions[count + d]);
        lanes before = largest_of(result, p->orders), after = largest_of(value, p->orders);
        mask tiny = (before < SMALLEST) | (after < SMALLEST), lost = b->doubtful;
        if (!p->vanishing[d] && any(tiny)) /* a zero counts only if nothing has underflowed */
            lost |= fetestexcept(FE_UNDERFLOW) ? tiny : tiny & (before > 0);
        for (int i = 0; i < p->orders; i++) {
            value[i] = c_select(lost, nothing, value[i]);
            total[i] = c_add(total[i], value[i]);
        }
    }
}

#endif
