//! Output, exit and stack measurement, over semihosting.

use cortex_m_semihosting::{debug, hio};

/// The peak stack use. QEMU starts with zeroed memory, so the lowest non-zero word marks the
/// deepest point that the stack reached.
fn stack_bytes_used() -> usize {
    unsafe extern "C" {
        static __sheap: u32;
        static _stack_start: u32;
    }
    let (mut word, top) = (&raw const __sheap, &raw const _stack_start);
    // SAFETY: the linker places everything between the two symbols in RAM.
    while word < top && unsafe { word.read_volatile() } == 0 {
        word = word.wrapping_add(1);
    }
    top.addr() - word.addr()
}

pub fn print(bytes: &[u8]) {
    // Without a debugger there is nowhere to report a failure.
    let _ = hio::hstdout().and_then(|mut out| out.write_all(bytes));
}

pub fn print_number(number: u64, end: u8) {
    if number >= 10 {
        print_number(number / 10, b'0' + (number % 10) as u8);
    } else {
        print(&[b'0' + number as u8]);
    }
    print(&[end]);
}

pub fn exit(has_succeeded: bool) -> ! {
    print(b"# stack bytes: ");
    print_number(stack_bytes_used() as u64, b'\n');
    loop {
        debug::exit(if has_succeeded { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

/// Calls a function that does not exist, so the program links only if nothing in it can panic.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn a_panic_is_reachable() -> !;
    }
    a_panic_is_reachable()
}

/// No interrupt is enabled, so one empty vector stands in for the generic table of 240.
#[unsafe(link_section = ".vector_table.interrupts")]
#[unsafe(no_mangle)]
static __INTERRUPTS: [usize; 1] = [0];
