/* Runs a program's code on a vector of points in each of a few machines. */
#ifndef FORMPLUGIN_INTERPRETER_H
#define FORMPLUGIN_INTERPRETER_H

#include "logarithms.h"
#include "sums.h"

#ifdef DOUBLE_DOUBLE
#define INTEGRALS integrals_double_double
#else
#define INTEGRALS integrals_double
#endif

INLINE cplx c_scale(cplx z, lanes power) {
    return (cplx){r_scale(z.re, power), r_scale(z.im, power)};
}

INLINE lanes c_size(cplx z) { return l_max(l_abs(r_lead(z.re)), l_abs(r_lead(z.im))); }

/* The power of two that takes x to [1, 2). */
INLINE lanes unit_of(lanes x) {
    return (lanes)(((int64_t)0x7fe << 52) - ((mask)x & (int64_t)0x7ff << 52));
}

INLINE cplx inverse(cplx z) {
    lanes unit = unit_of(c_size(z));
    return c_scale(c_inv(c_scale(z, unit)), unit);
}

static cplx square_root(cplx z) { return c_unless_doubtful(z, c_sqrt(z)); }

/* Two entries of the angle spinor, then two of the square one. */
static void spinors(const cplx p[4], cplx out[4]) {
    real zero = r_const(0, 0), plus = r_add(p[0].re, p[3].re), minus = r_sub(p[0].re, p[3].re);
    cplx across = {p[1].re, p[2].re};
    plus = r_select(r_lt(r_abs(plus), r_abs(minus)), r_div(c_norm(across), minus), plus);
    mask backward = r_lead(plus) == 0;
    real square = r_select(backward, minus, plus), root = r_sqrt(r_abs(square));
    real reciprocal = r_div(r_const(1, 0), root);
    mask negative = r_lead(square) < 0;
    cplx first = c_select(negative, (cplx){zero, root}, c_real(root));
    cplx over = c_select(negative, (cplx){zero, r_neg(reciprocal)}, c_real(reciprocal));
    out[0] = out[2] = c_select(backward, c_real(zero), first);
    out[1] = c_select(backward, first, c_mul(across, over));
    out[3] = c_select(backward, first, c_mul(c_conj(across), over));
}

static cplx dot(const cplx p[4], const cplx q[4]) {
    cplx space = c_fma(p[1], q[1], c_fma(p[2], q[2], c_mul(p[3], q[3])));
    return c_fma(p[0], q[0], c_neg(space));
}

/* <ab>[ba]/2 loses half as many digits as the components do when a and b are nearly collinear. */
static cplx light_dot(const cplx a[4], const cplx b[4]) {
    cplx angle = c_sub(c_mul(a[1], b[0]), c_mul(a[0], b[1]));
    cplx square = c_sub(c_mul(b[2], a[3]), c_mul(b[3], a[2]));
    return c_real(r_scale(c_mul(angle, square).re, l_const(0.5)));
}

/* In other units, an integral's own sums round in other ways. */
static void in_other_units(struct machine *m, int kind, int lines, const cplx *arguments, real muR2,
                           cplx out[3]) {
    int count = lines * (lines + 1) / 2;
    real unit = r_from(l_select(m->noise->probing, 1.5 + draw(m->noise) / 3, l_const(1)));
    real back = lines == 1 ? r_div(r_const(1, 0), unit) : r_const(1, 0);
    cplx scaled[10];
    for (int i = 0; i < count; i++) {
        mask invariant = i < count - lines ? m->noise->probing : (mask){0};
        scaled[i] = c_times(c_select(invariant, c_real(arguments[i].re), arguments[i]), unit);
    }
    muR2 = r_mul(muR2, unit);
    m->program->INTEGRALS(kind, scaled, &muR2, out);
    for (int i = 2; i < lines; i++) back = r_mul(back, unit);
    for (int i = 0; i < 3; i++) out[i] = c_times(out[i], back);
}

/* A probe makes the integral's rounding errors louder, as the difference between two units. */
static void integral(struct machine *m, const int32_t *code, cplx out[3]) {
    const struct program *program = m->program;
    int kind = code[0], lines = code[1], count = lines * (lines + 1) / 2;
    real muR2 = m->slots[4 * (program->legs + program->lightlike)].re;
    cplx arguments[10], other[3];
    for (int i = 0; i < count; i++) c_copy(arguments + i, m->slots + code[2 + i]);
    for (int i = count - lines; i < count; i++) m->invalid |= r_lead(arguments[i].im) > 0;
    if (!m->noise) {
        program->INTEGRALS(kind, arguments, &muR2, out);
        return;
    }
    in_other_units(m, kind, lines, arguments, muR2, out);
    in_other_units(m, kind, lines, arguments, muR2, other);
    for (int i = 0; i < 3; i++) {
        cplx louder = c_add(out[i], c_scale(c_sub(other[i], out[i]), l_const(LOUDNESS / 2)));
        out[i] = c_select(m->noise->probing, louder, out[i]);
        jitter(out + i, m->noise);
    }
}

/* Any instruction that fills slots of its own. Returns the next. */
static const int32_t *step(struct machine *m, const int32_t *code) {
    cplx *slots = m->slots, *out = slots + code[1];
    int operands = 1;
    switch (code[0]) {
    case CONSTANT: {
        const double *x = m->program->constants + 4 * code[2];
        *out = (cplx){r_const(x[0], x[1]), r_const(x[2], x[3])};
        return code + 3;
    }
    case CONJUGATE:
        *out = c_conj(slots[code[2]]);
        return code + 3;
    case LARGER:
        *out = c_real(r_from(l_select(c_size(slots[code[2]]) > c_size(slots[code[3]]), l_const(1),
                                      l_const(0))));
        return code + 4;
    case INTEGRAL:
        integral(m, code + 2, out);
        return code + 4 + code[3] * (code[3] + 1) / 2;
    case INVERSE:
        *out = inverse(slots[code[2]]);
        break;
    case ROOT:
        *out = square_root(slots[code[2]]);
        break;
    case LOGARITHM:
        *out = logarithm(slots[code[2]]);
        break;
    case DILOGARITHM:
        *out = dilogarithm(slots[code[2]]);
        break;
    case SPINORS:
        spinors(slots + code[2], out);
        for (int i = 1; i < 4; i++) jitter(out + i, m->noise);
        break;
    case DOT:
        *out = dot(slots + code[2], slots + code[3]), operands = 2;
        break;
    default: /* LIGHT_DOT */
        *out = light_dot(slots + code[2], slots + code[3]), operands = 2;
    }
    jitter(out, m->noise);
    return code + 2 + operands;
}

/* Runs `count` machines up to the next END or TOPOLOGY, and returns that. */
static const int32_t *run(struct machine *m, int count, const int32_t *code) {
    while (*code != END && *code != TOPOLOGY)
        if (*code == SUMS) {
            code = sums(m, count, code);
        } else if (*code == COPY) {
            code = count < TOGETHER ? copies(m, 1, code) : copies(m, TOGETHER, code);
        } else if (*code == CALL) {
            run(m, count, m->program->code + code[1]);
            code += 2;
        } else {
            for (int w = 1; w < count; w++) step(m + w, code);
            code = step(m, code);
        }
    return code;
}

#endif
