/* Each topology has its own error estimate, and those that need it are redone in double-doubles.
 *
 * A point that falls short because of its topologies gets a second try, with its first probe
 * beside its value. So a topology is judged after those below it have been mended, and is left
 * alone if it had only inherited their errors. A bad choice costs only time, for the probes judge
 * the result as they do any other.
 */
#ifndef FORMPLUGIN_RESCUE_H
#define FORMPLUGIN_RESCUE_H

#include "estimate.h"
#include "twin.h"

#define SAMPLED 32 /* tensor integrals, at most, whose sum stands for all of a topology's */

/* `code` is a TOPOLOGY instruction, here and below. */
static void estimate_topology(struct block *b, const int32_t *code, double tolerance, int retry) {
    const struct program *p = b->machine->program;
    int number = code[1], count = code[2], cost = rescue_of(p, number).cost;
    cplx sum = c_real(r_const(0, 0));
    for (int i = count - 1, stride = 1 + count / SAMPLED; i >= 0; i -= stride)
        sum = c_add(sum, b->machine->slots[code[3 + i]]);
    EACH_LANE(l) {
        struct point *point = b->points[l];
        struct topology *topology = point->topologies + number;
        double re = r_lead(sum.re)[l], im = r_lead(sum.im)[l], *value = topology->sample;
        if (b->probes[l] == 0) value[0] = re, value[1] = im;
        if (b->probes[l] != 1) continue;
        double change = fabs(re - value[0]) + fabs(im - value[1]);
        double error = MARGIN[1] * change / (fabs(value[0]) + fabs(value[1]));
        if (error > point->worst) point->worst = error;
        topology->rescued = retry && error > tolerance && point->spent + cost <= p->budget;
        if (topology->rescued) point->spent += cost;
    }
}

static void rescue_topology(struct block *b, struct twin *twin, const int32_t *code) {
    mask wanted = {0};
    EACH_LANE(l) wanted[l] = -b->points[l]->topologies[code[1]].rescued;
    const lanes *parts = any(wanted) ? PREFIXED(twin_tensors)(twin, code[1]) : NULL;
    uint64_t seed = b->noise.seed;
    for (int i = 0; parts && i < code[2]; i++, parts += 4) {
        cplx *slot = b->machine->slots + code[3 + i], z = {r_from(parts[0]), r_from(parts[2])};
        jitter(&z, &b->noise);
        *slot = c_select(wanted & twin->usable, z, *slot);
    }
    b->noise.seed = seed; /* so that the points in the other lanes notice nothing */
}

/* If the result has lost more digits than any topology, it has lost them elsewhere. That cannot
 * be told once a topology has none left. */
static int deserves_retry(const struct program *p, const struct batch *batch,
                          const struct point *point) {
    return batch->pending[point->index] && point->worst > fmin(largest_error(p, point), MARGIN[1]);
}

#endif
