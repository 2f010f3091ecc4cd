//! The similarity of two files, through the C interface.
//!
//!     rustc similarity.rs -L PREFIX/lib     # where libtabsketch.so is
//!     ./similarity a.txt b.txt

use std::ffi::CStr;
use std::os::raw::{c_char, c_int, c_uint, c_void};
use std::{env, fs, process, ptr};

#[repr(C)]
#[derive(Default)]
struct Estimate {
    value: f64,
    low: f64,
    high: f64,
}

#[link(name = "tabsketch")]
extern "C" {
    fn tabsketch_last_error() -> *const c_char;
    fn tabsketch_text_sketcher_new(
        kind: *const c_char,
        size: usize,
        seed: u64,
        hash: *const c_char,
        width: usize,
        flags: c_uint,
        sketcher: *mut *mut c_void,
    ) -> c_int;
    fn tabsketch_text_sketcher_free(sketcher: *mut c_void);
    fn tabsketch_sketch_text(
        sketcher: *const c_void,
        text: *const u8,
        length: usize,
        sketch: *mut *mut c_void,
    ) -> c_int;
    fn tabsketch_sketch_free(sketch: *mut c_void);
    fn tabsketch_jaccard(a: *const c_void, b: *const c_void, estimate: *mut Estimate) -> c_int;
}

fn check(status: c_int) -> Result<(), String> {
    match status {
        0 => Ok(()),
        _ => Err(unsafe { CStr::from_ptr(tabsketch_last_error()) }.to_string_lossy().into()),
    }
}

/// A handle of the library, and the call that frees it.
struct Handle(*mut c_void, unsafe extern "C" fn(*mut c_void));

impl Drop for Handle {
    fn drop(&mut self) {
        unsafe { (self.1)(self.0) }
    }
}

fn sketch_file(sketcher: &Handle, path: &str) -> Result<Handle, String> {
    let text = fs::read(path).map_err(|error| format!("{}: {}", path, error))?;
    let mut sketch = Handle(ptr::null_mut(), tabsketch_sketch_free);
    check(unsafe { tabsketch_sketch_text(sketcher.0, text.as_ptr(), text.len(), &mut sketch.0) })?;
    Ok(sketch)
}

fn run(paths: &[String]) -> Result<(), String> {
    if paths.len() != 2 {
        return Err("usage: similarity A B".into());
    }
    // Zeros and a null pointer ask for the defaults, which are those of `tabsketch compare`.
    let mut sketcher = Handle(ptr::null_mut(), tabsketch_text_sketcher_free);
    let kind = b"fast\0".as_ptr().cast();
    check(unsafe { tabsketch_text_sketcher_new(kind, 0, 0, ptr::null(), 0, 0, &mut sketcher.0) })?;

    let (a, b) = (sketch_file(&sketcher, &paths[0])?, sketch_file(&sketcher, &paths[1])?);
    let mut estimate = Estimate::default();
    check(unsafe { tabsketch_jaccard(a.0, b.0, &mut estimate) })?;
    println!("{} (95% interval {:.3} to {:.3})", estimate.value, estimate.low, estimate.high);
    Ok(())
}

fn main() {
    if let Err(message) = run(&env::args().skip(1).collect::<Vec<_>>()) {
        eprintln!("{}", message);
        process::exit(1);
    }
}
