#include "stability/witness.h"

#include <stdlib.h>

void witness_clear(Witness *witness) {
    free(witness->point);
    *witness = (Witness){0};
}

void modulus_print(Text *out, WideFloat excess) {
    if (wide_is_positive(excess) && wide_get_d(excess) < 1e-4)
        text_printf(out, "1 + %s", wide_format(excess, 'e', 1).text);
    else
        text_append(out, wide_format(wide_add(wide(1), excess), 'g', 6).text);
}

void witness_print(Text *out, const Witness *witness) {
    text_printf(out, "|R(%s)| = ", witness->point);
    modulus_print(out, witness->excess);
    text_append(out, witness->near_pole ? ", near a pole" : "");
}

/* Prints the midpoint, and reads back what was printed. */
static void print_part(Text *out, arb_t rounded, const arb_t x, int digits, const char *format) {
    long bits = 8L * digits + 256;
    mpfr_t value;
    mpfr_init2(value, bits);
    arf_get_mpfr(value, arb_midref(x), MPFR_RNDN);
    char *decimal = NULL;
    if (mpfr_asprintf(&decimal, "%.*Rg", digits, value) >= 0) {
        arb_set_str(rounded, decimal, bits);
        text_printf(out, format, decimal);
        mpfr_free_str(decimal);
    }
    mpfr_clear(value);
}

void complex_print(Text *out, acb_t rounded, const acb_t z, int digits) {
    bool real = !arf_is_zero(arb_midref(acb_realref(z)));
    int imaginary = arf_sgn(arb_midref(acb_imagref(z)));
    acb_get_mid(rounded, z);
    arb_ptr x = acb_realref(rounded), y = acb_imagref(rounded);
    if (real || !imaginary)
        print_part(out, x, x, digits, "%s");
    if (!imaginary)
        return;
    text_append(out, imaginary < 0 ? (real ? " - " : "-") : real ? " + " : "");
    arb_abs(y, y);
    print_part(out, y, y, digits, "%si");
    if (imaginary < 0)
        arb_neg(y, y);
}

void witness_place(Witness *witness, acb_t rounded, const acb_t z, int digits) {
    Text text = {0};
    complex_print(&text, rounded, z, digits);
    witness_clear(witness);
    witness->point = text_take(&text);
    witness->real = ball_midpoint(acb_realref(rounded));
    witness->imaginary = ball_midpoint(acb_imagref(rounded));
}
