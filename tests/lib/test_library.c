/* libgark through its public header alone. */
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "gark.h"
#include "support.h"

static gark_result *checked(gark_tableau *tableau, unsigned flags) {
    ck_assert_ptr_nonnull(tableau);
    gark_error *error = NULL;
    gark_result *result = gark_check(tableau, flags, &error);
    ck_assert_msg(result && !error, "%s", gark_error_message(error));
    gark_tableau_free(tableau);
    return result;
}

static void expect_error(const gark_tableau *tableau, gark_error *const *error, const char *words) {
    ck_assert_ptr_null(tableau);
    const char *message = gark_error_message(*error);
    ck_assert_msg(strstr(message, words), "no '%s' in: %s", words, message);
    gark_error_free(*error);
}

START_TEST(a_catalogue_method_is_read_and_queried) {
    gark_result *result = checked(gark_read_file(source_path("tableaux/adi-gark4.txt"), NULL), 0);
    ck_assert_int_eq(gark_order(result), 4);
    ck_assert_int_eq(gark_embedded_order(result), -1);
    ck_assert_double_eq_tol(gark_error_norm(result), 0.0352080, 1e-7);
    for (int property = GARK_CLAIMS_HOLD; property <= GARK_STABILITY_IS_PROVED; property++) {
        ck_assert(gark_knows(result, (gark_property)property));
        ck_assert_int_eq(gark_holds(result, (gark_property)property), property != GARK_L_STABLE);
    }
    ck_assert(strstr(gark_report(result), "order 4") && gark_json(result)[0] == '{');
    gark_result_free(result);
}
END_TEST

START_TEST(dyadic_doubles_are_exact) {
    const double A[] = {0, 0, 0.5, 0.5}, b[] = {0.5, 0.5}, bhat[] = {-3, 4};
    gark_result *result = checked(gark_from_butcher(2, A, b, bhat, NULL, NULL), 0);
    ck_assert(gark_order(result) == 2 && gark_embedded_order(result) == 1);
    ck_assert(gark_holds(result, GARK_EXACT) && gark_max_residual(result) == 0);
    ck_assert(gark_holds(result, GARK_A_STABLE) && gark_holds(result, GARK_STABILITY_IS_PROVED));
    gark_result_free(result);
}
END_TEST

static gark_result *sdirk(double g) {
    const double A[] = {g, 0, 1 - 2 * g, g}, b[] = {0.5, 0.5};
    return checked(gark_from_butcher(2, A, b, NULL, NULL, NULL), GARK_CHECK_ONLY_ORDER);
}

START_TEST(other_doubles_hold_sixteen_digits) {
    gark_result *result = sdirk((3 + sqrt(3)) / 6);
    ck_assert(gark_order(result) == 3 && !gark_holds(result, GARK_EXACT));
    ck_assert(gark_max_residual(result) < 1e-15);
    ck_assert(!gark_knows(result, GARK_A_STABLE) && !gark_holds(result, GARK_A_STABLE));
    gark_result_free(result);
    const double too_short[] = {0.788675, 0.78867513F};
    for (int k = 0; k < 2; k++) {
        result = sdirk(too_short[k]);
        ck_assert_int_eq(gark_order(result), 2);
        gark_result_free(result);
    }
}
END_TEST

START_TEST(wrong_nodes_lower_the_order) {
    const double A[] = {0, 0, 1, 0}, b[] = {0.5, 0.5}, c[] = {0, 0.5};
    gark_result *result = checked(gark_from_butcher(2, A, b, NULL, c, NULL), 0);
    ck_assert(gark_order(result) == 1 && gark_order_autonomous(result) == 2);
    gark_result_free(result);
}
END_TEST

/* Douglas's method has order 2 for theta = 1/2 alone, in ADI form and as an additive pair. */
START_TEST(partitioned_methods_are_built_from_blocks) {
    for (int k = 0; k < 4; k++) {
        double theta = k % 2 ? 0.5 : 0.6;
        const double implicit[] = {0, 0, 1 - theta, theta}, explicit[] = {0, 0, 1, 0};
        const gark_block blocks[] = {{k < 2 ? "AI" : "A{2}", 2, 2, implicit},
                                     {k < 2 ? "AE" : "A{1}", 2, 2, explicit},
                                     {"b", 1, 2, implicit + 2}};
        const char *lines = k < 2 ? "structure = adi\norder = 2" : "order = 2";
        gark_result *result = checked(gark_from_blocks(lines, blocks, 3, NULL), 0);
        ck_assert_int_eq(gark_order(result), 1 + k % 2);
        ck_assert_int_eq(gark_holds(result, GARK_CLAIMS_HOLD), k % 2);
        gark_result_free(result);
    }
}
END_TEST

/* y + h f(t + c h, y + h/2 f(t, y)), where the context holds c. */
static int midpoint_step(const gark_system *system, double t, double h, double *y, double *error,
                         void *context) {
    double slope[16], middle[16];
    system->f(system, 0, t, y, slope);
    for (int k = 0; k < system->n; k++) {
        middle[k] = y[k] + h / 2 * slope[k];
        error[k] = -h * slope[k];
    }
    system->f(system, 0, t + *(double *)context * h, middle, slope);
    for (int k = 0; k < system->n; k++) {
        y[k] += h * slope[k];
        error[k] += h * slope[k];
    }
    return *(double *)context < 0 ? 7 : 0;
}

START_TEST(a_step_function_is_probed) {
    gark_result *result =
        checked(gark_from_step("order = 2", midpoint_step, &(double){0.5}, 1, NULL), 0);
    ck_assert(gark_order(result) == 2 && gark_embedded_order(result) == 1);
    ck_assert(gark_holds(result, GARK_CLAIMS_HOLD) && !gark_holds(result, GARK_EXACT));
    gark_result_free(result);
    result =
        checked(gark_from_step("name = mine\norder = 2", midpoint_step, &(double){1}, 1, NULL), 0);
    ck_assert(gark_order(result) == 1 && !gark_holds(result, GARK_CLAIMS_HOLD));
    ck_assert(strstr(gark_report(result), "c[2] is 1; 1/2 restores order 2"));
    gark_result_free(result);
    gark_error *error;
    expect_error(gark_from_step(NULL, midpoint_step, &(double){-1}, 1, &error), &error,
                 "it returned 7");
    expect_error(gark_from_step("\norder = x", midpoint_step, &(double){1}, 1, &error), &error,
                 "step:2:");
    expect_error(gark_from_step(NULL, midpoint_step, NULL, 9, &error), &error, "8 partitions");
    expect_error(gark_from_step(NULL, NULL, NULL, 1, &error), &error, "give a step function");
}
END_TEST

START_TEST(errors_are_values) {
    gark_error *error = NULL;
    const double one[] = {1}, infinite[] = {INFINITY};
    gark_tableau *tableau = gark_read_text("A = 0\nb = 1/0\n", &error);
    ck_assert_int_eq(gark_error_line(error), 2);
    expect_error(tableau, &error, "zero");
    expect_error(gark_read_file("no/such/file", &error), &error, "no/such/file");
    expect_error(gark_from_butcher(1, infinite, one, NULL, NULL, &error), &error, "not finite");
    expect_error(gark_from_butcher(1, NULL, one, NULL, NULL, &error), &error, "A has no values");
    expect_error(gark_from_butcher(-1, one, one, NULL, NULL, &error), &error, "from 1 to");
    expect_error(gark_from_blocks(NULL, &(gark_block){"b\n", 1, 1, one}, 1, &error), &error,
                 "name");
    expect_error(gark_from_blocks(NULL, NULL, 0, &error), &error, "no blocks");
    ck_assert_ptr_null(gark_read_text(NULL, NULL));
    tableau = gark_read_text("A = 0\nb = 1\n", &error);
    ck_assert(tableau && !error && !gark_check(tableau, 64, NULL));
    gark_tableau_free(tableau);
    gark_tableau_free(NULL);
    gark_result_free(NULL);
    gark_error_free(NULL);
}
END_TEST

/* Heun's method. Embedded weights that do not sum to 1 have order 0. */
START_TEST(warnings_are_listed) {
    const double A[] = {0, 0, 1, 0}, b[] = {0.5, 0.5}, sound[] = {1, 0}, weak[] = {1, 1};
    gark_result *result = checked(gark_from_butcher(2, A, b, weak, NULL, NULL), 0);
    ck_assert_int_eq(gark_embedded_order(result), 0);
    ck_assert_int_eq(gark_warning_count(result), 1);
    ck_assert_str_eq(gark_warning_code(result, 0), "weak-embedded");
    ck_assert_ptr_nonnull(strstr(gark_warning_text(result, 0), "order 0"));
    ck_assert_int_ge(gark_warning_line(result, 0), 0);
    for (int index = -1; index <= 1; index += 2) {
        ck_assert(!gark_warning_code(result, index) && !gark_warning_text(result, index));
        ck_assert_int_eq(gark_warning_line(result, index), 0);
    }
    ck_assert(gark_knows(result, GARK_PARTIAL) && !gark_holds(result, GARK_PARTIAL));
    ck_assert(!gark_knows(result, (gark_property)1000) && !gark_holds(result, (gark_property)1000));
    gark_result_free(result);
    result = checked(gark_from_butcher(2, A, b, sound, NULL, NULL), 0);
    ck_assert_int_eq(gark_warning_count(result), 0);
    gark_result_free(result);
}
END_TEST

START_TEST(a_dash_is_standard_input) {
    static const char midpoint[] = "A = 1/2\nb = 1\n";
    int ends[2];
    ck_assert(pipe(ends) == 0 && write(ends[1], midpoint, strlen(midpoint)) > 0);
    ck_assert(close(ends[1]) == 0 && dup2(ends[0], STDIN_FILENO) == STDIN_FILENO);
    gark_result *result = checked(gark_read_file("-", NULL), 0);
    ck_assert_int_eq(gark_order(result), 2);
    gark_result_free(result);
}
END_TEST

START_TEST(strings_come_back_as_utf8) {
    gark_error *error = NULL;
    const double one[] = {1};
    expect_error(gark_read_file("γ-N\xF8rsett", &error), &error, "γ-Nørsett: ");
    expect_error(gark_from_blocks(NULL, &(gark_block){"\xB5", 1, 1, one}, 1, &error), &error,
                 "'µ'");
    const gark_block blocks[] = {{"A", 1, 1, one}, {"b", 1, 1, one}};
    gark_result *result = checked(gark_from_blocks("name = N\xF8rsett", blocks, 2, NULL), 0);
    ck_assert(strstr(gark_report(result), "Nørsett") && strstr(gark_json(result), "Nørsett"));
    gark_result_free(result);
}
END_TEST

/* Where no such locale is installed, test_library_locale.sh builds one and runs this again. */
START_TEST(the_callers_locale_has_no_effect) {
    gark_result *plain = sdirk((3 + sqrt(3)) / 6);
    const char *wanted = getenv("GARK_TEST_LOCALE");
    bool commas = setlocale(LC_ALL, wanted ? wanted : "de_DE.UTF-8") != NULL;
    ck_assert(commas || !wanted);
    gark_result *local = sdirk((3 + sqrt(3)) / 6);
    ck_assert_str_eq(gark_report(local), gark_report(plain));
    ck_assert_str_eq(gark_json(local), gark_json(plain));
    ck_assert_str_eq(localeconv()->decimal_point, commas ? "," : ".");
    gark_result *probed = checked(gark_from_step(NULL, midpoint_step, &(double){0.5}, 1, NULL), 0);
    ck_assert_int_eq(gark_order(probed), 2);
    setlocale(LC_ALL, "C");
    gark_result_free(probed);
    gark_result_free(local);
    gark_result_free(plain);
}
END_TEST

void test_cases(TCase *cases) {
    tcase_add_test(cases, a_catalogue_method_is_read_and_queried);
    tcase_add_test(cases, dyadic_doubles_are_exact);
    tcase_add_test(cases, other_doubles_hold_sixteen_digits);
    tcase_add_test(cases, wrong_nodes_lower_the_order);
    tcase_add_test(cases, partitioned_methods_are_built_from_blocks);
    tcase_add_test(cases, a_step_function_is_probed);
    tcase_add_test(cases, errors_are_values);
    tcase_add_test(cases, warnings_are_listed);
    tcase_add_test(cases, a_dash_is_standard_input);
    tcase_add_test(cases, strings_come_back_as_utf8);
    tcase_add_test(cases, the_callers_locale_has_no_effect);
}
