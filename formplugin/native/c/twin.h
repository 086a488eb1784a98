/* The tensor integrals of single topologies in double-doubles, for a block that runs in doubles. */
#ifndef FORMPLUGIN_TWIN_H
#define FORMPLUGIN_TWIN_H

#include "block.h"

/* It has the block's points and probes in the same lanes, so its own errors are probed too. */
struct twin {
    const struct program *program;
    const struct batch *batch;
    struct point *const *points;
    const int *probes;
    int loaded;  /* to be cleared when those change */
    mask usable; /* the lanes whose point could be settled */
    struct workspace *workspace; /* made on first use, and for the caller to free */
};

/* Four vectors for each integral: real and imaginary part, each as high and low. NULL if there is
 * no memory. */
const lanes *PREFIXED(twin_tensors)(struct twin *, int topology);

#ifdef DOUBLE_DOUBLE

struct workspace {
    struct machine machine;
    struct block block;
    uint8_t *done; /* [topologies] */
    cplx slots[];
};

static struct workspace *new_workspace(const struct program *p) {
    size_t size = (p->rescue_slots + p->topologies / sizeof(cplx) + 1) * sizeof(cplx);
    struct workspace *w = aligned_alloc(_Alignof(struct workspace), sizeof *w + size);
    if (w)
        *w = (struct workspace){.machine = {.program = p, .slots = w->slots},
                                .block = {.machine = &w->machine},
                                .done = (uint8_t *)(w->slots + p->rescue_slots)};
    return w;
}

static void compute(struct workspace *w, int topology) {
    if (w->done[topology]) return;
    const struct program *p = w->machine.program;
    const int32_t *code = p->code + rescue_of(p, topology).routine;
    for (; *code == TOPOLOGY; code += 3) compute(w, code[1]);
    w->block.noise.seed = 2 + topology; /* whatever the points in the other lanes have needed */
    run(&w->machine, 1, code);
    w->done[topology] = 1;
}

const lanes *PREFIXED(twin_tensors)(struct twin *twin, int topology) {
    const struct program *p = twin->program;
    if (!twin->workspace && !(twin->workspace = new_workspace(p))) return NULL;
    struct workspace *w = twin->workspace;
    if (!twin->loaded) {
        struct block *b = &w->block;
        memset(w->done, 0, p->topologies);
        memcpy(b->points, twin->points, sizeof b->points);
        set_probes(&b->noise, twin->probes), b->noise.seed = 0;
        load(b, twin->batch, &b->noise);
        twin->loaded = 1, twin->usable = ~(b->doubtful | w->machine.invalid);
    }
    compute(w, topology);
    return (const lanes *)(w->slots + rescue_of(p, topology).tensors);
}

#endif
#endif
