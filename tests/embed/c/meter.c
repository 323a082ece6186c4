/* Measures the firmware example from inside the emulator. The linker puts each __wrap_ function in
 * the way of the real one, so the example and the library are as a user builds them. What the meter
 * itself spends is counted too. It writes three files of 32-bit numbers:
 *
 *   choices.bin   the unit and leaf of each choice, and whether it ran on
 *   totals.bin    the fields of `totals`, in __wrap_main
 *   profile.bin   if there is a file called "profile": where the program was, at even intervals
 */
#include "../../../examples/cortex-m/semihosting.h"
#include "synth/synth.h"

/* Under "-icount shift=0", the board's clocks advance by a nanosecond for each instruction. */
typedef volatile struct { uint32_t control, value, reload; } board_timer;
typedef volatile struct { uint32_t control, reload, value; } system_timer;
#define TIMER ((board_timer *)0x40000000)
#define SYSTEM_TIMER ((system_timer *)0xE000E010)

enum { ENABLE = 1, INTERRUPT = 2, PROCESSOR_CLOCK = 4, TICKS_PER_PROFILE_SAMPLE = 251 };
enum { PAINT = 0x5A150A5A, CALIBRATION_LOOPS = 100000 };

extern uint32_t data_start[], bss_end[], stack_top[];
static int choices_file, profile_file;

int __real_main(void);
int __real_sayso_selector_next(sayso_selector *selector, sayso_choice *choice);

int __wrap_sayso_selector_next(sayso_selector *selector, sayso_choice *choice) {
    const int status = __real_sayso_selector_next(selector, choice);
    if (status > 0 && choice->target.phone.kind != SAYSO_GAP) {
        const int32_t row[] = {(int32_t)choice->unit, (int32_t)choice->leaf, choice->is_natural};
        host_move(HOST_WRITE, choices_file, row, sizeof row);
    }
    return status;
}

/* The processor has pushed r0 to r3, r12, lr and then the address that was interrupted. */
__attribute__((used)) static void note_address(const uint32_t *frame) {
    host_move(HOST_WRITE, profile_file, &frame[6], sizeof *frame);
}

__attribute__((naked)) void system_tick(void) { __asm__("mov r0, sp\nb note_address"); }

static void start_profile(void) {
    profile_file = host_open("profile.bin", FOR_WRITING);
    SYSTEM_TIMER->reload = TICKS_PER_PROFILE_SAMPLE - 1;
    SYSTEM_TIMER->control = ENABLE | INTERRUPT | PROCESSOR_CLOCK;
}

/* A loop of two instructions, which shows how many go to a tick. */
static uint32_t ticks_of_known_loop(void) {
    const uint32_t start = TIMER->value;
    uint32_t n = CALIBRATION_LOOPS;
    __asm__ volatile("1: subs %0, #1\nbne 1b" : "+r"(n) : : "cc");
    return start - TIMER->value;
}

int __wrap_main(void) {
    volatile uint32_t *word = bss_end, *stack;
    __asm__("mov %0, sp" : "=r"(stack));
    while (word < stack) *word++ = PAINT;
    choices_file = host_open("choices.bin", FOR_WRITING);
    TIMER->reload = UINT32_MAX;
    TIMER->control = ENABLE;
    const uint32_t known_ticks = ticks_of_known_loop();
    if (host_open("profile", FOR_READING) >= 0) start_profile();

    const uint32_t start = TIMER->value;
    const int status = __real_main();
    const uint32_t ticks = start - TIMER->value;

    SYSTEM_TIMER->control = 0;
    for (word = bss_end; *word == PAINT;) word++;
    const uint32_t totals[] = {ticks,
                               2 * CALIBRATION_LOOPS / known_ticks,
                               (uintptr_t)bss_end - (uintptr_t)data_start,
                               (uintptr_t)stack_top - (uintptr_t)word,
                               sayso_voice_bytes(),
                               sayso_synth_bytes()};
    host_move(HOST_WRITE, host_open("totals.bin", FOR_WRITING), totals, sizeof totals);
    return status;
}
