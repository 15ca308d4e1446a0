//! Keeps the process near the memory that the watch really uses.

/// Once a large array has been freed, glibc puts such arrays in its heap. A watch makes and frees
/// them all the time, and the holes can double its memory. Fixed limits prevent that.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "the C library has no other way to set them in a running program")]
pub fn give_back_large_arrays() {
    // Smaller limits save little more, and cost time in page faults.
    const LARGE_BYTES: i32 = 4 << 20;
    const SPARE_BYTES: i32 = 8 << 20;

    // SAFETY: the calls take only numbers, and no other thread has started.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE_BYTES);
        libc::mallopt(libc::M_TRIM_THRESHOLD, SPARE_BYTES);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn give_back_large_arrays() {}
