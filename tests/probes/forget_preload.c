/* Preloaded after a sanitizer, this keeps it from the programs that Pd starts, such as its GUI. */
#include <stdlib.h>

__attribute__((constructor)) static void forget_preload(void)
{
    unsetenv("LD_PRELOAD");
}
