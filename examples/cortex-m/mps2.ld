/* Arm's MPS2 board with a Cortex-M4F (AN386), as QEMU emulates it. The board has only RAM, so two
 * of its banks stand in for a chip's own flash and for the external flash that holds the voice. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 512K
    VOICE_FLASH (r) : ORIGIN = 0x21000000, LENGTH = 16M
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = ram_bytes /* from --defsym */
}

ENTRY(reset)

SECTIONS {
    .voice : { *(.rodata.voice) } > VOICE_FLASH
    .text : { KEEP(*(.vectors)) *(.text .text.* .rodata .rodata.*) } > FLASH
    .ARM.exidx : { *(.ARM.exidx*) } > FLASH
    .data : ALIGN(8) { data_start = .; *(.data .data.*) data_end = .; } > RAM AT > FLASH
    .bss : ALIGN(8) { bss_start = .; *(.bss .bss.* COMMON) . = ALIGN(8); bss_end = .; } > RAM

    data_in_flash = LOADADDR(.data);
    /* The stack has the rest. There is no heap, so a call of malloc would fail to link. */
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
