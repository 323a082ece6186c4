/* All that ../c/firmware.c needs of a board: start-up, text in and samples out. Here those are the
 * files text.txt and speech.raw, in the folder where the emulator runs:
 *
 *     qemu-system-arm -M mps2-an386 -display none -semihosting -kernel firmware.elf
 */
#include <unistd.h>

#include "semihosting.h"

#define COPROCESSOR_ACCESS (*(volatile uint32_t *)0xE000ED88)
enum { FULL_ACCESS_TO_FPU = 0xF << 20, APPLICATION_EXIT = 0x20026, FAULT_STATUS = 99 };

extern char data_start[], data_end[], data_in_flash[], bss_start[], bss_end[], stack_top[];
int main(void);

static int files[2];

_READ_WRITE_RETURN_TYPE read(int file, void *data, size_t size) {
    return host_move(HOST_READ, files[file], data, size);
}

_READ_WRITE_RETURN_TYPE write(int file, const void *data, size_t size) {
    return host_move(HOST_WRITE, files[file], data, size);
}

static void halt(int status) { ask_host(HOST_EXIT, APPLICATION_EXIT, (uintptr_t)status, 0); }

static void fault(void) { halt(FAULT_STATUS); }

void reset(void) {
    COPROCESSOR_ACCESS |= FULL_ACCESS_TO_FPU;
    __asm__ volatile("dsb\nisb");
    memcpy(data_start, data_in_flash, (uintptr_t)data_end - (uintptr_t)data_start);
    memset(bss_start, 0, (uintptr_t)bss_end - (uintptr_t)bss_start);
    files[STDIN_FILENO] = host_open("text.txt", FOR_READING);
    files[STDOUT_FILENO] = host_open("speech.raw", FOR_WRITING);
    halt(main());
}

void system_tick(void) __attribute__((weak, alias("fault")));

/* Faults that are not enabled, as none is, arrive as the hard fault. */
__attribute__((section(".vectors"), used)) static const struct {
    char *stack;
    void (*reset)(void), (*nmi)(void), (*hard_fault)(void), (*unused[11])(void), (*tick)(void);
} VECTORS = {stack_top, reset, fault, fault, {0}, system_tick};
