#include <stddef.h>

#include "dsp/dsp.h"

#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define KERNEL __attribute__((target("avx2"))) static inline
#include "dsp/loops.h"

const sayso_dsp *sayso_avx2_dsp(void) {
    static const sayso_dsp dsp = {LOOPS};
    return __builtin_cpu_supports("avx2") ? &dsp : NULL;
}

#else
const sayso_dsp *sayso_avx2_dsp(void) { return NULL; }
#endif
