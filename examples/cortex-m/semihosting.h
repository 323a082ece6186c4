/* Arm's semihosting, by which a program asks its debugger or emulator for input and output. */
#ifndef SEMIHOSTING_H
#define SEMIHOSTING_H

#include <stdint.h>
#include <string.h>

enum { HOST_OPEN = 0x01, HOST_WRITE = 0x05, HOST_READ = 0x06, HOST_EXIT = 0x20 };
enum { FOR_READING = 1, FOR_WRITING = 5 }; /* fopen's "rb" and "wb" */

static inline int ask_host(int operation, uintptr_t first, uintptr_t second, uintptr_t third) {
    const uintptr_t arguments[] = {first, second, third};
    register int r0 __asm__("r0") = operation;
    register const uintptr_t *r1 __asm__("r1") = arguments;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

static inline int host_open(const char *name, int mode) {
    return ask_host(HOST_OPEN, (uintptr_t)name, (uintptr_t)mode, strlen(name));
}

/* HOST_READ or HOST_WRITE. Returns how many bytes were moved. */
static inline int host_move(int operation, int file, const void *data, size_t size) {
    return (int)size - ask_host(operation, (uintptr_t)file, (uintptr_t)data, size);
}

#endif
