/* Evaluates points at one precision, and estimates their errors. It is compiled once for each.
 *
 * A point is run once for its value, and then as up to PROBES probes. Each run takes a lane, so a
 * single point has its probes beside it, and only those points that need another probe get one.
 */
#include "estimate.h"
#include "rescue.h"
#include "soundness.h"

#ifdef DOUBLE_DOUBLE
#define PASS PREFIXED(pass_double_double)
#define RESCUES 0
#else
#define PASS PREFIXED(pass_double)
#define RESCUES 1
const int32_t PREFIXED(lanes) = LANES;
#endif

#define GROUP 96 /* points that are in progress together */

struct pass {
    const struct program *program;
    const struct batch *batch;
    struct machine machines[TOGETHER];
    struct block blocks[TOGETHER];
    struct twin twins[TOGETHER];
    int retry; /* whether this is the second try of rescue.h */
};

/* Gives each point the lanes for its next runs, side by side. Returns whether any is a probe. */
static int share_lanes(struct block *blocks, int used, struct point **points, int count, int last) {
    int probing = 0, before = -1, probe = 0;
    for (int w = 0; w < used; w++)
        EACH_LANE(l) {
            int number = (w * LANES + l) * count / (used * LANES);
            probe = number == before ? probe + 1 : points[number]->runs, before = number;
            blocks[w].points[l] = points[number];
            probing |= blocks[w].probes[l] = probe < last ? probe : last;
        }
    return probing;
}

/* The next run of some points. Lanes that are left over run their later probes. */
static void run_points(struct pass *pass, struct point **points, int count) {
    const struct program *p = pass->program;
    const struct batch *batch = pass->batch;
    struct block *blocks = pass->blocks;
    int last = batch->tolerance > 0 ? PROBES : 0;
    int wanted = last && !points[0]->runs ? 2 * count : count, used = wanted > LANES ? TOGETHER : 1;
    int probing = share_lanes(blocks, used, points, count, last);
    for (int w = 0; w < used; w++) {
        if (probing) set_probes(&blocks[w].noise, blocks[w].probes), blocks[w].noise.seed = 0;
        load(blocks + w, batch, probing ? &blocks[w].noise : NULL);
        pass->twins[w].loaded = 0;
    }
    const int32_t *code = p->code + p->main;
    for (; *(code = run(pass->machines, used, code)) == TOPOLOGY; code += 3 + code[2]) {
        if (!RESCUES || !last) continue;
        for (int w = 0; w < used; w++)
            estimate_topology(blocks + w, code, batch->tolerance, pass->retry);
        for (int w = 0; pass->retry && w < used; w++)
            rescue_topology(blocks + w, pass->twins + w, code);
    }
    for (struct block *b = blocks; b < blocks + used; b++) {
        collect(b);
        EACH_LANE(l) {
            struct point *point = b->points[l];
            if (point->done) continue;
            record(b, l, point);
            if ((point->done = is_done(p, batch, point))) store(p, batch, point);
        }
    }
}

/* Runs the points until all are done. */
static void finish(struct pass *pass, struct point *points, int all) {
    struct point *open[GROUP];
    for (int most = TOGETHER * LANES / (1 + pass->retry);; most = TOGETHER * LANES) {
        int count = 0;
        for (int i = 0; i < all; i++)
            if (!points[i].done) open[count++] = points + i;
        if (!count) return;
        for (int i = 0; i < count; i += most)
            run_points(pass, open + i, count - i < most ? count - i : most);
    }
}

static void run_group(struct pass *pass, struct point *points, int count) {
    const struct batch *batch = pass->batch;
    feclearexcept(FE_UNDERFLOW);
    pass->retry = 0, finish(pass, points, count);
    if (!RESCUES) return;
    for (struct point *point = points; point < points + count; point++)
        if (deserves_retry(pass->program, batch, point)) {
            point->runs = point->done = 0;
            if (batch->precision) batch->precision[point->index] = 1;
        }
    pass->retry = 1, finish(pass, points, count);
}

int PASS(const struct program *p, const struct batch *batch) {
    if (!is_sound()) return UNSOUND;
    size_t outputs = p->diagrams + 1, series = outputs * p->orders, each = 4 * series + outputs;
    size_t group = batch->count < GROUP ? batch->count : GROUP;
    size_t size = (p->slots + series) | 1; /* odd, so that equal slots do not meet in the cache */
    cplx *slots = aligned_alloc(sizeof(cplx), TOGETHER * size * sizeof(cplx));
    double *records = malloc((group * each + 1) * sizeof(double));
    struct topology *topologies = malloc((group * p->topologies + 1) * sizeof *topologies);
    if (!slots || !records || !topologies)
        return free(slots), free(records), free(topologies), NO_MEMORY;
    struct pass pass = {.program = p, .batch = batch};
    for (int w = 0; w < TOGETHER; w++) {
        struct block *b = pass.blocks + w;
        pass.machines[w] = (struct machine){.program = p, .slots = slots + w * size};
        b->machine = pass.machines + w, b->values = b->machine->slots + p->slots;
        pass.twins[w] =
            (struct twin){.program = p, .batch = batch, .points = b->points, .probes = b->probes};
    }
    struct point points[GROUP];
    for (int64_t next = 0; next < batch->count;) {
        int count = 0;
        for (; next < batch->count && count < GROUP; next++) {
            if (!batch->pending[next]) continue;
            double *own = records + count * each;
            points[count] = (struct point){.index = next,
                                           .values = (double(*)[2])own,
                                           .spread = own + 4 * series,
                                           .topologies = topologies + count * p->topologies};
            count++;
        }
        run_group(&pass, points, count);
    }
    for (int w = 0; w < TOGETHER; w++) free(pass.twins[w].workspace);
    free(slots), free(records), free(topologies);
    return 0;
}
