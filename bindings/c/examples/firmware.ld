/* Linker script for Arm's MPS2 AN386 board. The library has no static variables, so only the stack is in RAM. */
ENTRY(reset)
SECTIONS
{
  .text 0 : { KEEP(*(.vectors)) *(.text*) *(.rodata*) }
  .data : { *(.data*) *(.bss*) }
  /DISCARD/ : { *(.ARM.exidx*) *(.ARM.extab*) }
  ASSERT(SIZEOF(.data) == 0, "the program must not use static RAM, because no start-up code initialises it")
}
