#if defined(__GNUC__) && (defined(__SSE2__) || defined(__ARM_NEON) || defined(__wasm_simd128__))
#define LANES 4
#else
#define LANES 1
#endif

#if defined(__GNUC__) && defined(__ARM_FEATURE_FMA)
#if LANES == 4
#include <arm_neon.h>
#define FUSED(a, b, c) vfmaq_f32(c, a, b)
#elif __ARM_FP & 4
#define FUSED __builtin_fmaf
#endif
#endif

#define LOOP static
#include "dsp/loops.h"

const sayso_dsp *sayso_portable_dsp(void) {
    static const sayso_dsp dsp = {0, LOOPS};
    return &dsp;
}

const sayso_dsp *sayso_best_dsp(void) {
    const sayso_dsp *dsp = sayso_avx512_dsp();
    if (!dsp) dsp = sayso_avx2_dsp();
    return dsp ? dsp : sayso_portable_dsp();
}
