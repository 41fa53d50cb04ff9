/* The table of a family: what the existing ones say, and a new one that is defined here alone. */
#include <string.h>

#include "base/memory.h"
#include "check/check.h"
#include "report/json.h"
#include "support.h"

static const struct {
    const Family *family;
    const char *name;
    bool has;
} BLOCKS[] = {{&FAMILY_RK, "bdense", true},       {&FAMILY_RK, "b{1}", false},
              {&FAMILY_RK, "AI", false},          {&FAMILY_ARK, "bhat{12}", true},
              {&FAMILY_ARK, "A", false},          {&FAMILY_GARK, "A{10,2}", true},
              {&FAMILY_GARK, "A{0,q}", false},    {&FAMILY_GARK, "c", false},
              {&FAMILY_ADI, "c{2}", true},        {&FAMILY_ADI, "b{2}", false},
              {&FAMILY_LDU, "bhat{0}", true},     {&FAMILY_FSRK, "bhat", false},
              {&FAMILY_SPLITTING, "alpha", true}, {&FAMILY_FLOWS, "c", false}};

START_TEST(a_family_has_its_own_blocks) {
    ck_assert(family_has_block(BLOCKS[_i].family, BLOCKS[_i].name) == BLOCKS[_i].has);
}
END_TEST

/* A field that a new family forgets must fail here, and not in a user's hands. */
static void check_complete(const Family *family) {
    ck_assert(family->name && (family->blocks || family->specs) && family->layout);
    ck_assert(family->assemble || family->conditions);
    const ConditionSet *own = family->conditions;
    ck_assert(!own || (own->visit && own->count && own->print && !own->trees == !own->norm));
    for (int q = !family->repeating; family->assemble && family->blocks && q <= 2; q++)
        for (int m = !family->repeating; m <= 2; m++) {
            char name[BLOCK_NAME_SIZE];
            family_matrix_name(name, family, q, m);
            ck_assert_msg(family_has_block(family, name), "%s lacks %s", family->name, name);
        }
}

START_TEST(every_table_is_complete) {
    for (const Family *const *family = FAMILIES; *family; family++) {
        ck_assert((*family)->blocks_in_words);
        check_complete(*family);
        if ((*family)->without_weights)
            check_complete((*family)->without_weights);
    }
}
END_TEST

/* Quadrature rules on [-1, 1]: the sum of b c^(k-1) is 2/k for odd k, and 0 for even k. */
static void visit_moment(const Tableau *tableau, ConditionQuery query, ConditionVisitor visit,
                         void *state) {
    int order = query.order;
    const Ring *ring = tableau->ring;
    Matrix b = tableau_matrix(tableau, tableau_block(tableau, query.embedded ? "bhat" : "b"));
    Matrix c = tableau_matrix(tableau, tableau_block(tableau, "c"));
    FamilyCondition moment = {.order = order, .right = {2L * (order % 2), (uint64_t)order}};
    Number *x = vector_new(2, ring);
    number_set_fraction(&x[0], -moment.right.numerator, moment.right.density, ring);
    for (int j = 0; j < b.columns; j++) {
        number_pow(&x[1], &c.entries[j], (unsigned long)order - 1, ring);
        number_addmul(&x[0], &b.entries[j], &x[1], ring);
    }
    visit(state, &moment, &x[0]);
    vector_free(x, 2, ring);
}

static double count_moments(const Tableau *tableau, ConditionQuery query) {
    (void)tableau, (void)query;
    return 1;
}

static void print_moment(Text *out, const FamilyCondition *moment) {
    text_printf(out, "m%d", moment->order - 1);
}

/* Simpson's rule is exact to degree 3, and gives 2/3 for x^4; the midpoint rule to degree 1. */
START_TEST(a_new_family_brings_conditions_with_any_right_side) {
    Family quadrature = FAMILY_RK;
    quadrature.conditions =
        &(ConditionSet){visit_moment, count_moments, print_moment, .products = 1};
    Tableau *rule = tableau_from("A = 0; 0; 0\nb = 1/3, 4/3, 1/3\nbhat = 0, 2, 0\nc = -1, 0, 1");
    rule->family = &quadrature;
    Error error;
    CheckResult *result =
        check_run(rule, &(CheckOptions){.only_order = true, .conditions = true}, &error);
    ck_assert_int_eq(result->order.main.order, 4);
    ck_assert_int_eq(result->order.embedded.order, 2);
    ck_assert(result->order.main.exact);
    Text json = {0};
    write_json(&json, result);
    ck_assert(strstr(text_string(&json), "\"m3\", \"expected\": \"0\", \"value\": 0"));
    ck_assert(strstr(text_string(&json), "\"m4\", \"expected\": \"2/5\", \"value\": 0.666666"));
    text_clear(&json);
    check_free(result);
    tableau_free(rule);
}
END_TEST

void test_cases(TCase *cases) {
    tcase_add_loop_test(cases, a_family_has_its_own_blocks, 0, COUNT_OF(BLOCKS));
    tcase_add_test(cases, every_table_is_complete);
    tcase_add_test(cases, a_new_family_brings_conditions_with_any_right_side);
}
