//! libtiff's codec on a file in memory, so that a timed call is one strip through the codec and nothing else.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::slice;

use annokit_ccitt::{Bitmap, PixelFormat, Scheme};

type Handle = *mut c_void;
type File = Cursor<Vec<u8>>;

#[expect(improper_ctypes, reason = "libtiff only hands a `File` pointer back")]
#[link(name = "tiff")]
unsafe extern "C" {
    fn TIFFGetVersion() -> *const c_char;
    fn TIFFOpen(name: *const c_char, mode: *const c_char) -> Handle;
    fn TIFFClientOpen(
        name: *const c_char,
        mode: *const c_char,
        file: *mut File,
        read: unsafe extern "C" fn(*mut File, *mut u8, isize) -> isize,
        write: unsafe extern "C" fn(*mut File, *mut u8, isize) -> isize,
        seek: unsafe extern "C" fn(*mut File, u64, c_int) -> u64,
        close: extern "C" fn(*mut File) -> c_int,
        size: unsafe extern "C" fn(*mut File) -> u64,
        map: unsafe extern "C" fn(*mut File, *mut *mut u8, *mut u64) -> c_int,
        unmap: extern "C" fn(*mut File, *mut u8, u64),
    ) -> Handle;
    fn TIFFClose(tiff: Handle);
    fn TIFFFlush(tiff: Handle) -> c_int;
    fn TIFFGetField(tiff: Handle, tag: u32, ...) -> c_int;
    fn TIFFSetField(tiff: Handle, tag: u32, ...) -> c_int;
    fn TIFFReadEncodedStrip(tiff: Handle, strip: u32, pixels: *mut u8, len: isize) -> isize;
    fn TIFFReadRawStrip(tiff: Handle, strip: u32, data: *mut u8, len: isize) -> isize;
    fn TIFFWriteEncodedStrip(tiff: Handle, strip: u32, pixels: *const u8, len: isize) -> isize;
}

const WIDTH: u32 = 256;
const HEIGHT: u32 = 257;
const BITS_PER_SAMPLE: u32 = 258;
const COMPRESSION: u32 = 259;
const PHOTOMETRIC: u32 = 262;
const ROWS_PER_STRIP: u32 = 278;
const Y_RESOLUTION: u32 = 283;
const T4_OPTIONS: u32 = 292;

// SAFETY, for all five: libtiff passes back the `File` it was opened with, and buffers as long as it says.
unsafe extern "C" fn read(file: *mut File, to: *mut u8, len: isize) -> isize {
    unsafe { (*file).read(slice::from_raw_parts_mut(to, len as usize)).map_or(-1, |n| n as isize) }
}

unsafe extern "C" fn write(file: *mut File, from: *mut u8, len: isize) -> isize {
    unsafe { (*file).write(slice::from_raw_parts(from, len as usize)).map_or(-1, |n| n as isize) }
}

unsafe extern "C" fn seek(file: *mut File, offset: u64, whence: c_int) -> u64 {
    let place = match whence {
        0 => SeekFrom::Start(offset),
        1 => SeekFrom::Current(offset as i64),
        _ => SeekFrom::End(offset as i64),
    };
    unsafe { (*file).seek(place).unwrap_or(u64::MAX) }
}

unsafe extern "C" fn size(file: *mut File) -> u64 {
    unsafe { (*file).get_ref().len() as u64 }
}

unsafe extern "C" fn map(file: *mut File, base: *mut *mut u8, len: *mut u64) -> c_int {
    unsafe { (*base, *len) = ((*file).get_mut().as_mut_ptr(), size(file)) };
    1
}

extern "C" fn close(_: *mut File) -> c_int {
    0
}

extern "C" fn unmap(_: *mut File, _: *mut u8, _: u64) {}

pub fn version() -> String {
    // SAFETY: the text is static.
    let text = unsafe { CStr::from_ptr(TIFFGetVersion()) }.to_string_lossy();
    text.lines().next().unwrap_or_default().to_owned()
}

/// The pixels of a bilevel file of one strip.
pub fn load(path: &Path) -> Bitmap {
    let name = CString::new(path.as_os_str().as_encoded_bytes()).expect("a path without NUL");
    // SAFETY: the strings end in NUL, and both tags are 32-bit.
    let (mut tiff, width, height) = unsafe {
        let handle = TIFFOpen(name.as_ptr(), c"r".as_ptr());
        assert!(!handle.is_null(), "cannot open {}", path.display());
        let mut width = 0u32;
        let mut height = 0u32;
        TIFFGetField(handle, WIDTH, &raw mut width);
        TIFFGetField(handle, HEIGHT, &raw mut height);
        (Tiff { handle, file: Box::into_raw(Box::default()) }, width, height)
    };
    let mut pixels = vec![0; (width.div_ceil(8) * height) as usize];
    tiff.decode(&mut pixels);
    Bitmap::from_data(width, height, PixelFormat::Bilevel, pixels).expect("a whole image")
}

/// An open file of one strip.
pub struct Tiff {
    handle: Handle,
    file: *mut File,
}

impl Tiff {
    fn open(bytes: Vec<u8>, mode: &CStr) -> Self {
        let file = Box::into_raw(Box::new(Cursor::new(bytes)));
        let mode = mode.as_ptr();
        // SAFETY: `file` lives until the handle is closed.
        let handle = unsafe {
            TIFFClientOpen(
                c"memory".as_ptr(),
                mode,
                file,
                read,
                write,
                seek,
                close,
                size,
                map,
                unmap,
            )
        };
        assert!(!handle.is_null());
        Self { handle, file }
    }

    /// A file to [`encode`](Self::encode) into. At 200 dpi, libtiff's MR has a k of 4.
    pub fn create(bitmap: &Bitmap, scheme: Scheme) -> Self {
        let tiff = Self::open(Vec::new(), c"w");
        let mut fields = vec![
            (WIDTH, bitmap.width()),
            (HEIGHT, bitmap.height()),
            (ROWS_PER_STRIP, bitmap.height()),
            (BITS_PER_SAMPLE, 1),
            (PHOTOMETRIC, 0),
            (COMPRESSION, if scheme == Scheme::Mmr { 4 } else { 3 }),
        ];
        fields.extend((scheme == Scheme::Mr).then_some((T4_OPTIONS, 1)));
        // SAFETY: each tag gets the type it is read as.
        unsafe {
            for (tag, value) in fields {
                assert_eq!(TIFFSetField(tiff.handle, tag, value), 1);
            }
            assert_eq!(TIFFSetField(tiff.handle, Y_RESOLUTION, 200f64), 1);
        }
        tiff
    }

    /// What has been written, opened for reading, and its strip's data.
    pub fn reopen(self) -> (Self, Vec<u8>) {
        // SAFETY: the handles are open, libtiff is not using the file, and the buffer is as long as is said.
        unsafe {
            assert_eq!(TIFFFlush(self.handle), 1);
            let mut data = (*self.file).get_ref().clone();
            let tiff = Self::open(data.clone(), c"r");
            let len = TIFFReadRawStrip(tiff.handle, 0, data.as_mut_ptr(), data.len() as isize);
            data.truncate(len.try_into().expect("a strip"));
            (tiff, data)
        }
    }

    pub fn encode(&mut self, pixels: &[u8]) {
        let len = pixels.len() as isize;
        // SAFETY: the buffer is as long as is said, and libtiff does not change bilevel pixels.
        assert_eq!(unsafe { TIFFWriteEncodedStrip(self.handle, 0, pixels.as_ptr(), len) }, len);
    }

    pub fn decode(&mut self, pixels: &mut [u8]) {
        let len = pixels.len() as isize;
        // SAFETY: the buffer is as long as is said.
        assert_eq!(unsafe { TIFFReadEncodedStrip(self.handle, 0, pixels.as_mut_ptr(), len) }, len);
    }
}

impl Drop for Tiff {
    fn drop(&mut self) {
        // SAFETY: both were made for this value alone.
        unsafe {
            TIFFClose(self.handle);
            drop(Box::from_raw(self.file));
        }
    }
}
