//! Gives our code the floating-point state that Rust assumes, whatever the caller's is.
//!
//! Delphi, Free Pascal and Visual Basic unmask exceptions, so that an infinity or a NaN, which sound arithmetic may
//! pass through, would end the program. Others change the rounding. The threads that a call starts need nothing
//! more: on Linux they copy the state that is set here, and on Windows they begin with the default one.

#![allow(unsafe_code)]

/// Runs `body` in the default state, and then puts the present state back.
#[inline]
pub(crate) fn with_default<T>(body: impl FnOnce() -> T) -> T {
    let _saved = Saved::unless_default();
    apart(body)
}

/// Runs a caller's callback, which may leave any state behind, and returns to the default one.
pub(crate) fn around_callback<T>(callback: impl FnOnce() -> T) -> T {
    let result = apart(callback);
    // The state that the callback left is not wanted back.
    let _abandoned = std::mem::ManuallyDrop::new(Saved::unless_default());
    result
}

/// The compiler does not know that arithmetic depends on the state, and might move some across a change of it.
#[inline(never)]
fn apart<T>(body: impl FnOnce() -> T) -> T {
    body()
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
use x86::Saved;

/// Other processors seldom trap, and no runtime that we know of asks them to.
#[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
struct Saved;

#[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
impl Saved {
    fn unless_default() -> Option<Self> {
        None
    }
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod x86 {
    use std::arch::asm;

    /// All exceptions masked, rounding to nearest, and extended precision.
    const X87_DEFAULT: u16 = 0x037F;
    /// The masks, the rounding, and the bit that makes the precision at least double.
    const X87_THAT_MATTERS: u16 = 0x0E3F;
    /// All exceptions masked, rounding to nearest, and denormal numbers kept.
    const SSE_DEFAULT: u32 = 0x1F80;
    /// The bits that only record which exceptions have happened.
    const SSE_FLAGS: u32 = 0x3F;

    /// A state that was replaced, and that comes back when this is dropped.
    pub(super) struct Saved {
        /// As `fnstenv` stores it.
        x87: [u32; 7],
        sse: u32,
    }

    impl Saved {
        /// Sets the default state. Most callers have it already, and pay only for reading two registers.
        #[inline]
        pub(super) fn unless_default() -> Option<Self> {
            let mut x87 = 0u16;
            let mut sse = 0u32;
            // SAFETY: each instruction only stores a register in the variable that it is given.
            unsafe {
                asm!("fnstcw [{}]", "stmxcsr [{}]", in(reg) &mut x87, in(reg) &mut sse, options(nostack));
            }
            let x87_is_default = (x87 ^ X87_DEFAULT) & X87_THAT_MATTERS == 0;
            let sse_is_default = sse & !SSE_FLAGS == SSE_DEFAULT;
            if x87_is_default && sse_is_default { None } else { Some(Self::replace(sse)) }
        }

        #[cold]
        fn replace(sse: u32) -> Self {
            let mut saved = Self { x87: [0; 7], sse };
            // SAFETY: `fnstenv` stores 28 bytes, and the state that is loaded is the one that Rust assumes.
            unsafe {
                asm!(
                    "fnstenv [{}]",
                    "fnclex",
                    "fldcw [{}]",
                    "ldmxcsr [{}]",
                    in(reg) &mut saved.x87,
                    in(reg) &X87_DEFAULT,
                    in(reg) &SSE_DEFAULT,
                    options(nostack),
                );
            }
            saved
        }
    }

    impl Drop for Saved {
        fn drop(&mut self) {
            // The whole environment comes back, flags too: an x87 flag of ours would trap once it was unmasked.
            // SAFETY: the x87 stack is empty, as it was when this was stored, and only a return follows.
            unsafe {
                asm!("fldenv [{}]", "ldmxcsr [{}]", in(reg) &self.x87, in(reg) &self.sse, options(nostack));
            }
        }
    }
}
