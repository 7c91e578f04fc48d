/* Runs the tests that the stand-in for Criterion has gathered. */
#include "cross/criterion/criterion.h"
#include "kernels/kernel.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

static test_entry *entries;
static const test_entry *current;
static bool failed;
static jmp_buf stopped;

void test_register(test_entry *entry)
{
    entry->next = entries;
    entries = entry;
}

void test_fail(const char *file, int line, const char *check, const char *format, ...)
{
    printf("%s:%d: %s/%s: %s: ", file, line, current->suite, current->name, check);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format + 1, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
    failed = true;
}

void test_stop(void)
{
    longjmp(stopped, 1);
}

static void call(void (*step)(void))
{
    if (!step)
        return;
    if (setjmp(stopped) == 0)
        step();
}

static bool passes(const test_entry *test)
{
    test_entry suite = {0};
    for (const test_entry *entry = entries; entry; entry = entry->next)
        if (!entry->run && strcmp(entry->suite, test->suite) == 0)
            suite = *entry;
    current = test;
    failed = false;
    call(suite.init);
    call(test->init);
    if (!failed)
        call(test->run);
    call(test->fini);
    call(suite.fini);
    return !failed;
}

static bool is_among(const char *name, char **names)
{
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names != NULL;
}

/* The arguments name tests to leave out. */
int main(int argc, char **argv)
{
    printf("Kernels:");
    for (int i = 0; st_kernel_at(i); i++)
        printf(" %s", st_kernel_at(i)->name);
    putchar('\n');
    int passed = 0;
    int run = 0;
    for (const test_entry *entry = entries; entry; entry = entry->next) {
        if (entry->run && !is_among(entry->name, argv + 1)) {
            run++;
            passed += passes(entry);
        }
    }
    printf("%d passed, %d failed, %d left out\n", passed, run - passed, argc - 1);
    return run > 0 && passed == run ? EXIT_SUCCESS : EXIT_FAILURE;
}
