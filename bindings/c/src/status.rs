//! Status codes, error messages, and the checks on pointers from C.

use core::ffi::{CStr, c_char, c_int};
use core::fmt::Display;
use core::mem::MaybeUninit;
use fogtab::{BatchError, Error, FormatError};

/// The status code that every function that can fail returns. FOGTAB_STATUS_OK is 0, so any
/// non-zero code is an error. Later versions may add codes.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FogtabStatus {
    /// The call succeeded, and its result was written.
    Ok = 0,
    /// A required pointer argument is NULL.
    NullPointer = 1,
    /// A value is NaN, or is outside the valid range of the table or model.
    OutOfRange = 2,
    /// The table does not contain the requested fog type, or no suitable fog table was given.
    UnknownFog = 3,
    /// No model of gaseous absorption covers the frequency.
    NoGasModel = 4,
    /// The data is not a fogtab table, is corrupt, or is in a newer format than this library reads.
    BadTable = 5,
    /// A file could not be opened or read.
    Unreadable = 6,
    /// An argument is invalid or conflicts with another one. A channel that was never prepared is
    /// an example.
    BadArgument = 7,
    /// An internal error occurred. This is a bug in fogtab.
    Internal = 8,
    /// An absorption line list or continuum file is corrupt or incomplete, or does not cover the
    /// frequency.
    BadGasData = 9,
}

/// Indexed by status code.
const MESSAGES: [&CStr; 10] = [
    c"success",
    c"a required pointer is null",
    c"a value is out of range or is NaN",
    c"the table does not contain this fog type",
    c"no model of gaseous absorption covers this frequency",
    c"the data is not a fogtab table, is corrupt, or is in a newer format",
    c"the file could not be read",
    c"an argument is invalid or conflicts with another",
    c"internal error in fogtab",
    c"the line list or continuum is invalid, or does not cover this frequency",
];

/// Returns a short English description of a `FogtabStatus` code, or "unknown status" for any other
/// number.
///
/// The string is static: it is never NULL and must not be freed. `fogtab_last_error` gives a more
/// detailed message.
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

/// Returns a detailed UTF-8 message for the last error on the calling thread. It names the input,
/// its value and its valid range, or the file and the cause.
///
/// The string is never NULL, and is empty before the first error. It belongs to the library and
/// stays valid until the thread ends, but the thread's next error overwrites it. Successful calls
/// do not clear it. Messages are truncated to 1023 bytes.
///
/// Not available in firmware builds.
#[cfg(feature = "std")]
#[unsafe(no_mangle)]
pub extern "C" fn fogtab_last_error() -> *const c_char {
    LAST_ERROR.with(|text| text.as_ptr().cast_const().cast())
}

/// An error status. Creating one also stores its message for `fogtab_last_error`.
pub(crate) struct Failure(FogtabStatus);

pub(crate) type CallResult<T = ()> = Result<T, Failure>;

impl Failure {
    #[cold]
    #[cfg_attr(not(feature = "std"), expect(unused_variables))]
    pub fn new(status: FogtabStatus, message: &dyn Display) -> Self {
        #[cfg(feature = "std")]
        LAST_ERROR.with_borrow_mut(|text| {
            use std::io::Write;
            text.fill(0);
            // A longer message is truncated, which keeps the terminating NUL.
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

/// Runs `work` and returns its status. A panic is caught, because it must not unwind into C.
#[inline]
pub(crate) fn guard(work: impl FnOnce() -> CallResult) -> FogtabStatus {
    #[cfg(feature = "std")]
    let work = || {
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or_else(|_| {
            Err(Failure::new(
                FogtabStatus::Internal,
                &"internal error: fogtab panicked; please report this bug",
            ))
        })
    };
    work().map_or_else(|failure| failure.0, |()| FogtabStatus::Ok)
}

pub(crate) fn required<T>(pointer: Option<T>, name: &str) -> CallResult<T> {
    pointer
        .ok_or_else(|| Failure::new(FogtabStatus::NullPointer, &format_args!("`{name}` is null")))
}

/// Runs `work`, and writes its result to `out` only if it succeeds. `out` may be uninitialised.
#[inline]
pub(crate) fn write_result<T>(
    out: Option<&mut MaybeUninit<T>>,
    work: impl FnOnce() -> CallResult<T>,
) -> FogtabStatus {
    guard(|| {
        required(out, "output pointer")?.write(work()?);
        Ok(())
    })
}

/// Borrows a C array as a slice. The pointer may be null if `count` is 0.
pub(crate) unsafe fn array<'a, T>(
    first: *const T,
    count: usize,
    name: &str,
) -> CallResult<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    required((!first.is_null()).then_some(()), name)?;
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(Failure::new(
            FogtabStatus::BadArgument,
            &"the element count is too large for an array",
        ));
    }
    // SAFETY: the caller promises `count` values.
    Ok(unsafe { core::slice::from_raw_parts(first, count) })
}

/// Borrows a C output array, which may be uninitialised. The pointer may be null if `count` is 0.
pub(crate) unsafe fn output_array<'a, T>(
    first: *mut T,
    count: usize,
    name: &str,
) -> CallResult<&'a mut [MaybeUninit<T>]> {
    // SAFETY: the caller promises room for `count` values.
    unsafe {
        match array(first.cast::<MaybeUninit<T>>(), count, name)? {
            [] => Ok(&mut []),
            _ => Ok(core::slice::from_raw_parts_mut(first.cast(), count)),
        }
    }
}

/// Borrows a C output array, and initialises every element to `fill`.
pub(crate) unsafe fn filled_array<'a, T: Copy>(
    first: *mut T,
    count: usize,
    fill: T,
    name: &str,
) -> CallResult<&'a mut [T]> {
    // SAFETY: the caller promises room for `count` values, and all are written before any is read.
    unsafe {
        let elements = output_array(first, count, name)?;
        elements.fill(MaybeUninit::new(fill));
        Ok(core::slice::from_raw_parts_mut(elements.as_mut_ptr().cast(), count))
    }
}

pub(crate) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> CallResult<&'a str> {
    required((!pointer.is_null()).then_some(()), name)?;
    // SAFETY: the caller promises a C string.
    unsafe { CStr::from_ptr(pointer) }.to_str().map_err(|_| {
        Failure::new(FogtabStatus::BadArgument, &format_args!("`{name}` is not valid UTF-8"))
    })
}
