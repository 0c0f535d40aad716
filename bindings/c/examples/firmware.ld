/* Arm's MPS2 AN386 board. The library has no variables, so only the stack is in RAM. */
ENTRY(reset)
SECTIONS
{
  .text 0 : { KEEP(*(.vectors)) *(.text*) *(.rodata*) }
  .data : { *(.data*) *(.bss*) }
  /DISCARD/ : { *(.ARM.exidx*) *(.ARM.extab*) }
  ASSERT(SIZEOF(.data) == 0, "something needs static RAM")
}
