//! Standard output, notes on standard error, progress bars and signal handling.

use crate::failure::{Failure, Outcome};
use fogtab_generator::Progress;
use fogtab_input::{CommandLine, Message};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::borrow::Borrow;
use std::io::{self, Write};
use std::process::ExitCode;

/// Writes results to standard output. A closed pipe ends the run without an error message.
pub fn print(text: &str) -> Outcome {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::Quiet(0),
        _ => Failure::Other(format!("cannot write the output: {error}")),
    })
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if the stream is closed.
pub fn print_stderr(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Prints the one-line error message and returns the exit status.
pub fn report_failure(failure: Failure) -> ExitCode {
    let (code, message) = match failure {
        Failure::BadInput(message) => (2, message),
        Failure::Scenario(error) => (if error.is_bad_input() { 2 } else { 1 }, error.to_string()),
        Failure::Other(message) => (1, message),
        Failure::Quiet(code) => return code.into(),
    };
    print_stderr(&format!("error: {}", message.replace(char::is_control, " ")));
    code.into()
}

pub fn note(text: &str) {
    print_stderr(&format!("note: {text}"));
}

/// Prints notes that refer to inputs, naming each input by its flag.
pub fn notes(messages: impl IntoIterator<Item = impl Borrow<Message>>) {
    messages.into_iter().for_each(|message| note(&message.borrow().render(&CommandLine)));
}

/// Returns a callback that updates a progress bar. The bar appears only on a terminal, and is cleared when dropped.
pub fn progress_bar() -> impl Fn(Progress) + Sync {
    let style =
        ProgressStyle::with_template("{msg:9} {wide_bar} {pos}/{len} wavelengths, {elapsed}");
    let bar = ProgressBar::new(0)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear);
    move |progress| {
        if progress.done == 1 {
            bar.set_length(progress.total as u64);
            bar.set_message(progress.activity);
        }
        bar.set_position(progress.done as u64);
    }
}

/// Like [`progress_bar`], but counts rows of weather station data, whose total is not known in advance.
pub fn row_counter() -> impl FnMut(fogtab_scenario::weather::Progress) -> bool {
    let style = ProgressStyle::with_template("{spinner} {msg} {human_pos} rows, {elapsed}");
    let bar = ProgressBar::no_length()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        .with_finish(ProgressFinish::AndClear);
    move |progress| {
        bar.set_position(progress.rows as u64);
        bar.set_message(progress.activity);
        true
    }
}

/// Installs signal handlers that remove partly written files before an interrupt ends the run.
#[cfg(not(windows))]
pub fn clean_up_on_interrupt() -> Outcome {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
        // Under nohup, SIGHUP must stay ignored.
        let watched = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ]
            .into_iter()
            .filter(|&signal| signal != SIGHUP || !is_ignored(signal));
        // Catching SIGXFSZ turns an exceeded file size limit into an ordinary write error.
        let mut signals = signal_hook::iterator::Signals::new(watched).map_err(|error| {
            Failure::Other(format!("cannot install the interrupt handler: {error}"))
        })?;
        std::thread::spawn(move || {
            for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
                fogtab_generator::atomic::remove_unfinished(|| {
                    drop(signal_hook::low_level::emulate_default_handler(signal))
                });
            }
        });
    }
    Ok(())
}

/// Installs a handler that removes partly written files before Ctrl-C or a closed console ends the run.
#[cfg(windows)]
pub fn clean_up_on_interrupt() -> Outcome {
    const STATUS_CONTROL_C_EXIT: i32 = 0xc000_013a_u32.cast_signed();
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn SetConsoleCtrlHandler(handler: extern "system" fn(u32) -> i32, adds: i32) -> i32;
    }
    extern "system" fn end(_event: u32) -> i32 {
        fogtab_generator::atomic::remove_unfinished(|| std::process::exit(STATUS_CONTROL_C_EXIT));
        1
    }
    match SetConsoleCtrlHandler(end, 1) {
        0 => Err(Failure::Other(format!(
            "cannot install the interrupt handler: {}",
            io::Error::last_os_error()
        ))),
        _ => Ok(()),
    }
}

#[cfg(unix)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: with no new action this only reads the present one, into a struct for which zero is valid.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
