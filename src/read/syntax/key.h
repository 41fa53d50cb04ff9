/* A key identifies a block. It is parsed from the many names in use: A, b_hat, bembedt, m_A_1_2. */
#ifndef GARK_READ_SYNTAX_KEY_H
#define GARK_READ_SYNTAX_KEY_H

#include "method/requirement.h"

/* Only the first six are blocks of a draft. */
typedef enum {
    STEM_A,
    STEM_B,
    STEM_BHAT,
    STEM_C,
    STEM_BDENSE,
    STEM_ALPHA,
    STEM_ERROR,   /* the difference of b and bhat */
    STEM_D,       /* SUNDIALS' bhat */
    STEM_SMALL_A, /* a, with one index */
    STEM_BETA,    /* Fehlberg's A */
    STEM_NAMED    /* one of Family.specs; it too is a block of a draft */
} Stem;

enum {
    NO_PARTITION = -1,
    EACH_PARTITION = -2 /* the literal q */,
    FIRST_STEP = -3,
    LAST_STEP = -4
};

/* The numbers at the end of a name, as in a21 or A_1_2. They may be indices or partitions. */
typedef struct {
    int count;
    char digits[2][5];
} Suffix;

typedef struct {
    Stem stem;
    char part;        /* I, E, L, D or U; t for PETSc's implicit half; ~ and ^ for accents; or 0 */
    int subscript[2]; /* of partitions */
    Suffix suffix;    /* as parsed; it does not identify the block */
    const BlockSpec *spec; /* with STEM_NAMED; the subscript is the digit in its name */
} Key;

/* Whether emitted code derives an array of this name from the blocks. */
bool key_is_derived(const char *name);

/* Sets no subscripts. With `prefixed`, words and an underscore may come first, unless the array is
   derived. */
bool key_parse(Key *key, const char *name, bool prefixed);

/* The part that a word such as "explicit" stands for, or 0. */
char key_part(const char *word);

static inline bool stem_is_vector(Stem stem) {
    return stem != STEM_A && stem != STEM_BDENSE && stem != STEM_ALPHA && stem != STEM_BETA;
}

Key key_make(Stem stem, char part, int partition);
Key key_plain(Stem stem);
bool key_equal(Key x, Key y);

typedef struct {
    char text[2 * BLOCK_NAME_SIZE];
} KeyName;

/* As a tableau file spells it. */
KeyName key_name(Key key);

#endif
