/* A reduced problem as data, and the two passes that evaluate it. */
#ifndef FORMPLUGIN_PROGRAM_H
#define FORMPLUGIN_PROGRAM_H

#include <stdint.h>

/* An instruction is one of these, then the slot that it fills, then its operands. */
enum operation {
    END,         /* has no slot */
    CONSTANT,    /* number */
    SUMS,        /* a count in place of its slot; how many products each sum adds and subtracts,
                    and how many single terms; then the slot and the operands of each sum */
    INVERSE,     /* slot */
    ROOT,        /* slot */
    CONJUGATE,   /* slot */
    LARGER,      /* two slots; 1 if the first is the larger in size, else 0 */
    SPINORS,     /* first slot of a massless vector; fills two slots for each spinor */
    DOT,         /* first slots of two vectors */
    LIGHT_DOT,   /* first slots of their spinors */
    INTEGRAL,    /* kind, number of lines, slots of the arguments; fills three slots */
    COPY,        /* a count in place of its slot; so many pairs of a slot and its source */
    CALL,        /* a place in the code in place of its slot */
    LOGARITHM,   /* slot */
    DILOGARITHM, /* slot */
    TOPOLOGY,    /* its number in place of a slot; a count, and so many slots of tensor integrals */
};

/* The three orders of a scalar integral. The numbers are those of number.h. */
typedef void scalar_integrals(int kind, const void *arguments, const void *muR2, void *orders);

/* A point is a row of doubles: legs, lightlike vectors, muR2, then complex numbers. Each number of
 * it has a slot, from 0 on. */
struct program {
    int32_t legs, lightlike, numbers;
    int32_t diagrams, orders;
    int32_t squares; /* the slot from which the code at 0 leaves the squares of the legs */
    int32_t bounded; /* how many numbers follow these, none with a positive imaginary part */
    int32_t results; /* the slot from which the code at `main` leaves each order of each diagram */
    int32_t gaps;    /* and that from which it leaves the gaps of `regions` */
    int32_t main, slots;
    int32_t topologies, rescue_slots; /* how many can be rescued, and the slots that this takes */
    int32_t budget;                   /* what the rescues at one point may cost together */
    int32_t scalable; /* whether there are mass dimensions */
    const int32_t *dimensions; /* of each slot of a point, then of each diagram */
    const int32_t *vanishing;  /* whether each diagram, and the sum, is zero at a generic point */
    /* Where a loop has a power-like divergence that its formula does not show. Each region is a
     * diagram, a count, and so many gaps that all close there: twice a gap's number, plus one if
     * it holds momenta. After the last comes -1. */
    const int32_t *regions;
    const int32_t *rescues; /* the members of a `struct rescue` for each topology */
    const int32_t *code;
    const double *constants; /* real and imaginary part, each as high and low */
    scalar_integrals *integrals_double, *integrals_double_double;
};

struct rescue {
    int32_t routine; /* a place in the code. It starts with a TOPOLOGY for each one that it needs */
    int32_t tensors; /* the slot from which it leaves the tensor integrals */
    int32_t cost;    /* with all that it needs */
};

static inline struct rescue rescue_of(const struct program *p, int topology) {
    const int32_t *row = p->rescues + 3 * topology;
    return (struct rescue){row[0], row[1], row[2]};
}

/* `values` is [count][diagrams + 1][orders][2] and `errors` is [count][diagrams + 1]: the sum comes
 * last. An error is a share of the largest order. It is infinite where there is no value, and NaN
 * where the point is not valid. */
struct batch {
    int64_t count;
    double tolerance; /* 0 for a single evaluation, whose errors are 0 if it has a value */
    int64_t tight;    /* whether the estimates are wanted, and not only the tolerance */
    const double *points, *point_lows; /* the low parts may be NULL */
    double *values, *value_lows, *errors;
    uint8_t *pending; /* the points to do; cleared for those that need no more precision */
    double *shifts;   /* NULL, or how far each point was moved, as a share of a vector's size */
    int8_t *precision; /* NULL, or set to 1 where the pass in doubles turns to double-doubles */
};

/* An exported library gives these its own prefix, so that several can be linked together. */
#ifndef PREFIX
#define PREFIX formplugin_
#endif
#define PASTED(prefix, name) prefix##name
#define EXPANDED(prefix, name) PASTED(prefix, name)
#define PREFIXED(name) EXPANDED(PREFIX, name)

scalar_integrals PREFIXED(integrals_double), PREFIXED(integrals_double_double);

/* How many points a vector holds. */
extern const int32_t PREFIXED(lanes);

enum { NO_MEMORY = -1, UNSOUND = -2 };

/* They return 0, or one of those. */
int PREFIXED(pass_double)(const struct program *, const struct batch *);
int PREFIXED(pass_double_double)(const struct program *, const struct batch *);

#endif
