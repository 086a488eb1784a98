/* Runs of sums that have the same form. Nearly all the time is spent here.
 *
 * Most sums are so short that to read them costs as much as to compute them. So the common forms
 * have loops of their own, and each serves the slots of up to TOGETHER machines in one reading.
 */
#ifndef FORMPLUGIN_SUMS_H
#define FORMPLUGIN_SUMS_H

#include <string.h>

#include "noise.h"
#include "program.h"

#if defined DOUBLE_DOUBLE || LANES > 4
#define TOGETHER 1
#else
#define TOGETHER 3
#endif
#define EACH_MACHINE(w) _Pragma("GCC unroll 3") for (int w = 0; w < count; w++)
#define UNROLLED _Pragma("GCC unroll 4")

struct machine {
    const struct program *program;
    cplx *slots;
    struct noise *noise; /* NULL unless some lanes are probes, here or in a machine beside it */
    mask invalid;        /* the lanes in which a mass is not allowed */
};

/* So many products to add and to subtract, and single terms. */
struct form {
    int plus, minus, added, subtracted;
};

/* Two operands in one load, for loads are what the processor is short of. */
INLINE void read_pair(const int32_t *code, size_t *a, size_t *b) {
    uint64_t both;
    memcpy(&both, code, sizeof both);
    __asm__("" : "+r"(both));
    int little = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
    *a = little ? (uint32_t)both : both >> 32, *b = little ? both >> 32 : (uint32_t)both;
}

/* Half of z w goes to each of two sums, which then need not wait for each other. */
INLINE void accumulate(cplx z, cplx w, cplx *sum, cplx *other) {
    sum->re = r_accumulate(z.re, w.re, sum->re);
    sum->im = r_accumulate(z.re, w.im, sum->im);
    other->re = r_accumulate(r_neg(z.im), w.im, other->re);
    other->im = r_accumulate(z.im, w.re, other->im);
}

INLINE void product(cplx *const slots[], int count, const int32_t *code, int negative, cplx sum[],
                    cplx other[]) {
    size_t a, b;
    read_pair(code, &a, &b);
    EACH_MACHINE(w)
        accumulate(negative ? c_neg(slots[w][a]) : slots[w][a], slots[w][b], sum + w, other + w);
}

/* `common` says that the form is known when this is compiled. */
INLINE const int32_t *one_sum(cplx *const slots[], const lanes *const tables[], int count,
                              uint64_t *seed, const int32_t *code, struct form form, int common) {
    cplx z[TOGETHER], rest[TOGETHER], first[TOGETHER];
    EACH_MACHINE(w) z[w] = rest[w] = first[w] = c_real(r_const(0, 0));
    int32_t slot = *code++;
    if (seed && form.plus + form.minus)
        product(slots, count, code, !form.plus, first, first);
    else if (seed)
        EACH_MACHINE(w) first[w] = slots[w][*code];
    if (common) {
        UNROLLED for (int n = form.plus; n--; code += 2) product(slots, count, code, 0, z, z);
        UNROLLED for (int n = form.minus; n--; code += 2) product(slots, count, code, 1, z, z);
    } else {
        cplx *other = sizeof(real) > sizeof(lanes) ? z : rest;
        for (int n = form.plus; n--; code += 2) product(slots, count, code, 0, z, other);
        for (int n = form.minus; n--; code += 2) product(slots, count, code, 1, z, other);
        if (other != z) EACH_MACHINE(w) z[w] = c_add(z[w], other[w]);
    }
    EACH_MACHINE(w) z[w] = (cplx){r_total(z[w].re), r_total(z[w].im)};
    for (int n = form.added; n--; code++) EACH_MACHINE(w) z[w] = c_add(z[w], slots[w][*code]);
    for (int n = form.subtracted; n--; code++) EACH_MACHINE(w) z[w] = c_sub(z[w], slots[w][*code]);
    uint64_t bits = seed ? advance(seed) : 0;
    int alone = common && form.plus + form.minus + form.added + form.subtracted == 1;
    EACH_MACHINE(w) {
        const lanes *share = seed ? two_shares(tables[w], bits) : NULL;
        if (seed) z[w] = alone ? c_jittered(z[w], share) : c_jittered_sum(z[w], first[w], share);
        slots[w][slot] = z[w];
    }
    return code;
}

#define KEY(plus, minus, added, subtracted) (plus + 5 * minus + 25 * added + 125 * subtracted)
#define COMMON(...)                                                                         \
    case KEY(__VA_ARGS__):                                                                  \
        do code = one_sum(slots, tables, count, seed, code, (struct form){__VA_ARGS__}, 1); \
        while (--left);                                                                     \
        continue;

/* All the runs that follow each other from `code` on, on machines that are `apart` by so many. */
INLINE const int32_t *runs(const struct machine *m, int apart, int count, uint64_t *seed,
                           const int32_t *code) {
    cplx *slots[TOGETHER];
    const lanes *tables[TOGETHER];
    EACH_MACHINE(w) slots[w] = m[w * apart].slots, tables[w] = seed ? m[w * apart].noise->table : 0;
    do {
        int left = code[1];
        struct form f = {code[2], code[3], code[4], code[5]};
        code += 6;
#ifndef DOUBLE_DOUBLE
        if ((f.plus < 5) & (f.minus < 5) & (f.added < 5) & (f.subtracted < 2))
            switch (KEY(f.plus, f.minus, f.added, f.subtracted)) {
                COMMON(1, 0, 0, 0) COMMON(2, 0, 0, 0) COMMON(3, 0, 0, 0) COMMON(4, 0, 0, 0)
                COMMON(0, 1, 0, 0) COMMON(1, 1, 0, 0) COMMON(2, 1, 0, 0) COMMON(3, 1, 0, 0)
                COMMON(1, 2, 0, 0) COMMON(2, 2, 0, 0) COMMON(3, 2, 0, 0) COMMON(2, 3, 0, 0)
                COMMON(4, 1, 0, 0) COMMON(1, 0, 1, 0) COMMON(2, 0, 1, 0) COMMON(0, 1, 1, 0)
                COMMON(1, 0, 0, 1) COMMON(0, 0, 0, 1) COMMON(0, 0, 1, 1) COMMON(0, 0, 2, 0)
            }
#endif
        do code = one_sum(slots, tables, count, seed, code, f, 0);
        while (--left);
    } while (*code == SUMS);
    return code;
}

/* A single machine without probes is rare, and stands in for all to save a copy of the loops. */
static const int32_t *sums(struct machine *m, int count, const int32_t *code) {
    if (!m->noise) return runs(m, count > 1, TOGETHER, 0, code);
    uint64_t seed = m->noise->seed;
    code = count < TOGETHER ? runs(m, 1, 1, &seed, code) : runs(m, 1, TOGETHER, &seed, code);
    for (int w = 0; w < count; w++) m[w].noise->seed = seed;
    return code;
}

INLINE const int32_t *copies(const struct machine *m, int count, const int32_t *code) {
    cplx *slots[TOGETHER];
    EACH_MACHINE(w) slots[w] = m[w].slots;
    int32_t left = code[1];
    for (code += 2; left--; code += 2) {
        size_t to, from;
        read_pair(code, &to, &from);
        EACH_MACHINE(w) c_copy(slots[w] + to, slots[w] + from);
    }
    return code;
}

#endif
