#define KERNEL static
#include "dsp/loops.h"

const sayso_dsp *sayso_portable_dsp(void) {
    static const sayso_dsp dsp = {LOOPS};
    return &dsp;
}

const sayso_dsp *sayso_best_dsp(void) {
    const sayso_dsp *dsp = sayso_avx2_dsp();
    return dsp ? dsp : sayso_portable_dsp();
}
