#include <stddef.h>

#include "dsp/dsp.h"

#ifdef SAYSO_AVX2_TARGET
#include <immintrin.h>

#define LANES 8
#define FUSED _mm256_fmadd_ps
#define LOOP __attribute__((SAYSO_AVX2_TARGET)) static
#include "dsp/loops.h"

const sayso_dsp *sayso_avx2_dsp(void) {
    static const sayso_dsp dsp = {1, LOOPS};
    const int has_all = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
    return has_all ? &dsp : NULL;
}

#else
const sayso_dsp *sayso_avx2_dsp(void) { return NULL; }
#endif
