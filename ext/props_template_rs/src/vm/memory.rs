//! Turns a lack of memory into `NoMemoryError`. Left alone, Rust would abort the process.
//!
//! The engine asks before its buffers grow, and [`ensure_available`] asks before a large copy. Every other
//! allocation is small, and lives off a reserve until the next check raises.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::Relaxed};

use magnus::rb_sys::{protect, FromRawValue};
use magnus::{Error, RString, Value};
use props_engine::Error as Refusal;
use rb_sys::tracking_allocator::TrackingAllocator;

/// Allocations below this size are not asked for beforehand.
const SMALL: usize = 256 << 10;
/// The most that escaping multiplies a text by, and a copy beside it.
const EXPANSION: usize = 8;
/// Never written to, so it takes address space and no pages. At this size malloc always maps it apart, and so
/// freeing it also makes room for the pages that Ruby maps for its objects.
const RESERVE_LAYOUT: Layout = Layout::new::<[u8; 33 << 20]>();

static RESERVE: AtomicPtr<u8> = AtomicPtr::new(null_mut());
static IS_RESERVE_SPENT: AtomicBool = AtomicBool::new(false);

/// Tells Ruby's GC about Rust's allocations, and gives up the reserve when a small one fails.
struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: each call goes to the tracking allocator with its caller's arguments. A failed call changes nothing,
// so it may be repeated.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        with_reserve(layout.size(), || unsafe { TrackingAllocator.alloc(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        with_reserve(size, || unsafe { TrackingAllocator.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { TrackingAllocator.dealloc(block, layout) }
    }
}

#[inline]
fn with_reserve(size: usize, allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let block = allocate();
    if block.is_null() && size <= SMALL && spend_reserve() {
        return allocate();
    }
    block
}

#[cold]
fn spend_reserve() -> bool {
    let reserve = RESERVE.swap(null_mut(), Relaxed);
    IS_RESERVE_SPENT.store(true, Relaxed);
    // SAFETY: the swap made this call the only owner of a block with that layout.
    (!reserve.is_null()).then(|| unsafe { System.dealloc(reserve, RESERVE_LAYOUT) }).is_some()
}

/// Gives whether there was memory for it. It runs under the GVL, and only while there is no reserve.
#[cold]
pub fn set_reserve_aside() -> bool {
    // SAFETY: the layout's size is not zero.
    let reserve = unsafe { System.alloc(RESERVE_LAYOUT) };
    RESERVE.store(reserve, Relaxed);
    IS_RESERVE_SPENT.store(reserve.is_null(), Relaxed);
    !reserve.is_null()
}

/// Fails while the reserve is spent and cannot be restored.
#[inline]
pub fn check() -> Result<(), Refusal> {
    if IS_RESERVE_SPENT.load(Relaxed) && !set_reserve_aside() {
        return Err(Refusal::OutOfMemory);
    }
    Ok(())
}

/// Fails unless there is memory to copy and escape a text of `length` bytes.
#[inline]
pub fn ensure_available(length: usize) -> Result<(), Refusal> {
    let size = length.saturating_mul(EXPANSION);
    if size > SMALL {
        let mut probe = Vec::<u8>::new();
        probe.try_reserve_exact(size).map_err(|_| Refusal::OutOfMemory)?;
        // The optimiser would remove an allocation that nothing uses.
        std::hint::black_box(&probe);
    }
    check()
}

/// A new String. Ruby's `NoMemoryError` comes back as an error, so that `utf8`'s owner is dropped.
pub fn string(utf8: &[u8]) -> Result<RString, Error> {
    // SAFETY: `protect` catches the jump, Ruby copies the bytes, and the result is a String.
    unsafe {
        let string = protect(|| rb_sys::rb_utf8_str_new(utf8.as_ptr().cast(), utf8.len() as _))?;
        Ok(RString::from_value(Value::from_raw(string)).unwrap_unchecked())
    }
}
