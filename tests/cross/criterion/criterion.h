/* A stand-in for the part of Criterion that tests/unit uses, for systems that Criterion is not
 * packaged for. All tests run in one process. A macro that is missing here fails the build. */
#ifndef STRUCK_TESTS_CRITERION_H
#define STRUCK_TESTS_CRITERION_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* A test, or with no `name` and `run`, the fixture of a suite. */
typedef struct test_entry {
    const char *suite, *name;
    void (*run)(void);
    void (*init)(void);
    void (*fini)(void);
    double timeout; /* not enforced */
    struct test_entry *next;
} test_entry;

void test_register(test_entry *entry);
/* `format` starts with one character that is not printed. */
void test_fail(const char *file, int line, const char *check, const char *format, ...);
_Noreturn void test_stop(void);

#define TEST_ENTRY(id, ...)                                                                        \
    static test_entry id##_entry = {__VA_ARGS__};                                                  \
    __attribute__((constructor)) static void id##_register(void)                                   \
    {                                                                                              \
        test_register(&id##_entry);                                                                \
    }

#define TestSuite(of, ...) TEST_ENTRY(of##_suite, .suite = #of, __VA_ARGS__) extern int test_unused
#define Test(of, what, ...)                                                                        \
    static void of##_##what##_test(void);                                                          \
    TEST_ENTRY(of##_##what, .suite = #of, .name = #what, .run = of##_##what##_test, __VA_ARGS__)   \
    static void of##_##what##_test(void)

#define TEST_CHECK(then, holds, ...)                                                               \
    do {                                                                                           \
        if (!(holds)) {                                                                            \
            test_fail(__FILE__, __LINE__, #holds, " " __VA_ARGS__);                                \
            then;                                                                                  \
        }                                                                                          \
    } while (0)

#define cr_expect(holds, ...) TEST_CHECK((void)0, holds, __VA_ARGS__)
#define cr_assert(holds, ...) TEST_CHECK(test_stop(), holds, __VA_ARGS__)

#define cr_expect_fail(...) cr_expect(false, __VA_ARGS__)
#define cr_expect_not(a, ...) cr_expect(!(a), __VA_ARGS__)
#define cr_expect_null(a, ...) cr_expect((a) == NULL, __VA_ARGS__)
#define cr_expect_not_null(a, ...) cr_expect((a) != NULL, __VA_ARGS__)
#define cr_expect_eq(a, b, ...) cr_expect((a) == (b), __VA_ARGS__)
#define cr_expect_neq(a, b, ...) cr_expect((a) != (b), __VA_ARGS__)
#define cr_expect_lt(a, b, ...) cr_expect((a) < (b), __VA_ARGS__)
#define cr_expect_leq(a, b, ...) cr_expect((a) <= (b), __VA_ARGS__)
#define cr_expect_gt(a, b, ...) cr_expect((a) > (b), __VA_ARGS__)
#define cr_expect_geq(a, b, ...) cr_expect((a) >= (b), __VA_ARGS__)
#define cr_expect_float_eq(a, b, gap, ...) cr_expect(test_near(a, b, gap), __VA_ARGS__)
#define cr_expect_str_eq(a, b, ...) cr_expect(strcmp(a, b) == 0, __VA_ARGS__)
#define cr_expect_arr_eq(a, b, size, ...) cr_expect(memcmp(a, b, size) == 0, __VA_ARGS__)
#define cr_expect_arr_neq(a, b, size, ...) cr_expect(memcmp(a, b, size) != 0, __VA_ARGS__)

#define cr_assert_fail(...) cr_assert(false, __VA_ARGS__)
#define cr_assert_not(a, ...) cr_assert(!(a), __VA_ARGS__)
#define cr_assert_null(a, ...) cr_assert((a) == NULL, __VA_ARGS__)
#define cr_assert_not_null(a, ...) cr_assert((a) != NULL, __VA_ARGS__)
#define cr_assert_eq(a, b, ...) cr_assert((a) == (b), __VA_ARGS__)
#define cr_assert_neq(a, b, ...) cr_assert((a) != (b), __VA_ARGS__)
#define cr_assert_lt(a, b, ...) cr_assert((a) < (b), __VA_ARGS__)
#define cr_assert_leq(a, b, ...) cr_assert((a) <= (b), __VA_ARGS__)
#define cr_assert_gt(a, b, ...) cr_assert((a) > (b), __VA_ARGS__)
#define cr_assert_geq(a, b, ...) cr_assert((a) >= (b), __VA_ARGS__)
#define cr_assert_float_eq(a, b, gap, ...) cr_assert(test_near(a, b, gap), __VA_ARGS__)
#define cr_assert_str_eq(a, b, ...) cr_assert(strcmp(a, b) == 0, __VA_ARGS__)
#define cr_assert_arr_eq(a, b, size, ...) cr_assert(memcmp(a, b, size) == 0, __VA_ARGS__)
#define cr_assert_arr_neq(a, b, size, ...) cr_assert(memcmp(a, b, size) != 0, __VA_ARGS__)

static inline bool test_near(double a, double b, double gap)
{
    return fabs(a - b) <= gap;
}

#endif
