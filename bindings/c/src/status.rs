//! Status codes, their messages, and the guard around every call.

use core::ffi::{CStr, c_char, c_int};
use core::fmt::Display;
use core::mem::MaybeUninit;
use fogtab::{BatchError, Error, FormatError};

/// How a call went. Later versions may add codes.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FogtabStatus {
    /// The result was written.
    Ok = 0,
    /// A pointer was null.
    NullPointer = 1,
    /// A value is outside its limits, or is not a number.
    OutOfRange = 2,
    /// The table does not hold this fog.
    UnknownFog = 3,
    /// No gas model covers the frequency.
    NoGasModel = 4,
    /// The bytes are not a table, or a damaged or newer one.
    BadTable = 5,
    /// The file could not be read.
    Unreadable = 6,
    /// An argument makes no sense, such as a channel that was never prepared.
    BadArgument = 7,
    /// A fault in fogtab itself.
    Internal = 8,
    /// A line list or a continuum is damaged, or cannot serve at the frequency.
    BadGasData = 9,
}

const MESSAGES: [&CStr; 10] = [
    c"success",
    c"a pointer is null",
    c"a value is out of range or not a number",
    c"the table does not hold this fog",
    c"there is no gas model at this frequency",
    c"the table is foreign, damaged or of a newer version",
    c"the file could not be read",
    c"an argument makes no sense",
    c"a fault in fogtab itself",
    c"the line list or continuum is damaged, or cannot serve at this frequency",
];

/// What a status means. The text is never null and is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_status_message(status: c_int) -> *const c_char {
    usize::try_from(status)
        .ok()
        .and_then(|code| MESSAGES.get(code))
        .map_or(c"unknown status".as_ptr(), |message| message.as_ptr())
}

#[cfg(feature = "std")]
std::thread_local! {
    /// A fixed buffer, so that a thread has nothing to free.
    static LAST_ERROR: core::cell::RefCell<[u8; 1024]> = const { core::cell::RefCell::new([0; 1024]) };
}

/// This thread's last failure in full, as UTF-8: the axis, the value and the limits, or the file
/// and the cause. It holds until the thread's next failure. Not in a build for firmware.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_last_error() -> *const c_char {
    LAST_ERROR.with(|text| text.as_ptr().cast_const().cast())
}

/// A failure whose message has been recorded.
pub(crate) struct Failure(FogtabStatus);

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    #[cold]
    #[cfg_attr(not(feature = "std"), expect(unused_variables))]
    pub fn new(status: FogtabStatus, message: &dyn Display) -> Self {
        #[cfg(feature = "std")]
        LAST_ERROR.with_borrow_mut(|text| {
            use std::io::Write;
            text.fill(0);
            // A longer message is cut short, before the last zero.
            let _ = write!(&mut text[..1023], "{message}");
        });
        Self(status)
    }

    pub fn bad_argument(message: &str) -> Self {
        Self::new(FogtabStatus::BadArgument, &message)
    }
}

pub(crate) fn status_of(error: Error) -> FogtabStatus {
    match error {
        Error::UnknownFog | Error::NoDropletShape => FogtabStatus::UnknownFog,
        Error::NoGasModel(_) => FogtabStatus::NoGasModel,
        Error::OutsideLines { .. } | Error::MissingLines(_) | Error::InvalidGasData(_) => {
            FogtabStatus::BadGasData
        }
        Error::NoRainTable | Error::ConflictingDroplets(_) | Error::InvalidPath(_) => {
            FogtabStatus::BadArgument
        }
        _ => FogtabStatus::OutOfRange,
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::new(status_of(error), &error)
    }
}

impl From<FormatError> for Failure {
    fn from(error: FormatError) -> Self {
        Self::new(FogtabStatus::BadTable, &error)
    }
}

impl From<BatchError> for Failure {
    fn from(failure: BatchError) -> Self {
        let status = if let BatchError::Point { error, .. } = failure {
            status_of(error)
        } else {
            FogtabStatus::Internal
        };
        Self::new(status, &failure)
    }
}

/// Keeps a panic from reaching C.
#[inline]
pub(crate) fn guard(work: impl FnOnce() -> Outcome) -> FogtabStatus {
    #[cfg(feature = "std")]
    let work = || {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(work))
            .unwrap_or_else(|_| Err(Failure::new(FogtabStatus::Internal, &"fogtab panicked")))
    };
    work().map_or_else(|failure| failure.0, |()| FogtabStatus::Ok)
}

pub(crate) fn required<T>(pointer: Option<T>, name: &str) -> Outcome<T> {
    pointer
        .ok_or_else(|| Failure::new(FogtabStatus::NullPointer, &format_args!("`{name}` is null")))
}

/// Runs `work`, and writes its result to `out` if it succeeds. C need not have initialised that.
#[inline]
pub(crate) fn answer<T>(
    out: Option<&mut MaybeUninit<T>>,
    work: impl FnOnce() -> Outcome<T>,
) -> FogtabStatus {
    guard(|| {
        required(out, "the result's pointer")?.write(work()?);
        Ok(())
    })
}

/// An array from C. It may be null if it is empty.
pub(crate) unsafe fn array<'a, T>(first: *const T, count: usize, name: &str) -> Outcome<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    required((!first.is_null()).then_some(()), name)?;
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(Failure::new(FogtabStatus::BadArgument, &"the count is larger than any array"));
    }
    // SAFETY: the caller promises `count` values.
    Ok(unsafe { core::slice::from_raw_parts(first, count) })
}

/// The same, to write to. C need not have initialised it.
pub(crate) unsafe fn room<'a, T>(
    first: *mut T,
    count: usize,
    name: &str,
) -> Outcome<&'a mut [MaybeUninit<T>]> {
    // SAFETY: the caller promises room for `count` values.
    unsafe {
        match array(first.cast::<MaybeUninit<T>>(), count, name)? {
            [] => Ok(&mut []),
            _ => Ok(core::slice::from_raw_parts_mut(first.cast(), count)),
        }
    }
}

/// [`room`], with `fill` in every place.
pub(crate) unsafe fn filled_array<'a, T: Copy>(
    first: *mut T,
    count: usize,
    fill: T,
    name: &str,
) -> Outcome<&'a mut [T]> {
    // SAFETY: the caller's promise is passed on, and each value is written before it is read.
    unsafe {
        let places = room(first, count, name)?;
        places.fill(MaybeUninit::new(fill));
        Ok(core::slice::from_raw_parts_mut(places.as_mut_ptr().cast(), count))
    }
}

pub(crate) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Outcome<&'a str> {
    required((!pointer.is_null()).then_some(()), name)?;
    // SAFETY: the caller promises a C string.
    unsafe { CStr::from_ptr(pointer) }.to_str().map_err(|_| {
        Failure::new(FogtabStatus::BadArgument, &format_args!("`{name}` is not UTF-8"))
    })
}
