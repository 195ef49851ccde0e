//! Numbers in vector lanes, with ordinary arithmetic, so that a law is written once for every width.
//!
//! Everything here must inline into the function that `pulp` compiles for the processor at hand.

mod pack;
mod power;
mod prefetch;

pub use pack::{Column, Pack, Part};
pub use prefetch::prefetch_beyond;

use pulp::{Scalar, Simd};
use std::ops::{Add, AddAssign, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

/// The lanes in the widest vector.
pub const WIDEST: usize = 8;

/// Evaluates `$body`, compiled for the widest vectors that the processor has, with `$simd` as their type's token.
macro_rules! with_simd {
    (|$simd:ident| $body:expr) => {
        match pulp::Arch::new() {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            pulp::Arch::V4($simd) => $simd.vectorize($crate::lanes::once(
                #[inline(always)]
                || $body,
            )),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            pulp::Arch::V3($simd) => $simd.vectorize($crate::lanes::once(
                #[inline(always)]
                || $body,
            )),
            #[cfg(target_arch = "aarch64")]
            pulp::Arch::Neon($simd) => $simd.vectorize($crate::lanes::once(
                #[inline(always)]
                || $body,
            )),
            _ => $crate::lanes::without_vectors(|$simd| $body),
        }
    };
}

/// Does `$body` for each [`Part`] of a pack, in the widest vectors that the processor has.
macro_rules! each_part {
    (|$part:ident| $body:expr) => {
        $crate::lanes::with_simd!(|simd| for $part in $crate::lanes::Part::all(simd) {
            $body
        })
    };
}
pub(crate) use {each_part, with_simd};

/// A closure that could be called twice is called through a shim, which does not inline.
#[inline(always)]
pub fn once<T, F: FnOnce() -> T>(work: F) -> F {
    work
}

/// Kept out of line, where it does not slow the calls that never come to it.
#[cold]
#[inline(never)]
pub fn without_vectors<T>(work: impl FnOnce(Scalar) -> T) -> T {
    work(Scalar)
}

/// As many numbers as one instruction of `S` works on.
#[derive(Clone, Copy, Debug)]
pub struct Lanes<S: Simd> {
    simd: S,
    pub raw: S::f64s,
}

/// The outcome of a comparison in each lane.
#[derive(Clone, Copy)]
pub struct Mask<S: Simd> {
    simd: S,
    raw: S::m64s,
}

/// One number as a single lane.
#[inline(always)]
pub fn single(value: f64) -> Lanes<Scalar> {
    Lanes::new(Scalar, value)
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn new(simd: S, raw: S::f64s) -> Self {
        Self { simd, raw }
    }

    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self::new(simd, simd.splat_f64s(value))
    }

    /// `value` in each of the same lanes.
    #[inline(always)]
    pub fn constant(self, value: f64) -> Self {
        Self::splat(self.simd, value)
    }

    #[inline(always)]
    pub fn min(self, other: impl Operand<S>) -> Self {
        Self::new(self.simd, self.simd.min_f64s(self.raw, other.raw(self.simd)))
    }

    #[inline(always)]
    pub fn max(self, other: impl Operand<S>) -> Self {
        Self::new(self.simd, self.simd.max_f64s(self.raw, other.raw(self.simd)))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self::new(self.simd, self.simd.abs_f64s(self.raw))
    }

    /// `self * factor + addend`, in one instruction where there is one.
    #[inline(always)]
    pub fn mul_add(self, factor: impl Operand<S>, addend: impl Operand<S>) -> Self {
        let simd = self.simd;
        Self::new(simd, simd.mul_add_e_f64s(self.raw, factor.raw(simd), addend.raw(simd)))
    }

    #[inline(always)]
    pub fn below(self, other: impl Operand<S>) -> Mask<S> {
        let simd = self.simd;
        Mask { simd, raw: simd.less_than_f64s(self.raw, other.raw(simd)) }
    }

    #[inline(always)]
    pub fn above(self, other: impl Operand<S>) -> Mask<S> {
        let simd = self.simd;
        Mask { simd, raw: simd.greater_than_f64s(self.raw, other.raw(simd)) }
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.simd.reduce_sum_f64s(self.raw)
    }

    #[inline(always)]
    pub fn greatest(self) -> f64 {
        self.simd.reduce_max_f64s(self.raw)
    }
}

impl<S: Simd> Mask<S> {
    /// `then` in the lanes where the comparison held, `otherwise` in the rest.
    #[inline(always)]
    pub fn select(self, then: impl Operand<S>, otherwise: impl Operand<S>) -> Lanes<S> {
        let simd = self.simd;
        Lanes::new(simd, simd.select_f64s(self.raw, then.raw(simd), otherwise.raw(simd)))
    }

    #[inline(always)]
    pub fn all(self) -> bool {
        !(!self).any()
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        self.simd.first_true_m64s(self.raw) < S::F64_LANES
    }
}

impl<S: Simd> Not for Mask<S> {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self { simd: self.simd, raw: self.simd.not_m64s(self.raw) }
    }
}

impl<S: Simd> BitAnd for Mask<S> {
    type Output = Self;
    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self { simd: self.simd, raw: self.simd.and_m64s(self.raw, other.raw) }
    }
}

impl<S: Simd> BitOr for Mask<S> {
    type Output = Self;
    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self { simd: self.simd, raw: self.simd.or_m64s(self.raw, other.raw) }
    }
}

/// Lanes, or one number that stands for all of them.
pub trait Operand<S: Simd>: Copy {
    fn raw(self, simd: S) -> S::f64s;
}

impl<S: Simd> Operand<S> for f64 {
    #[inline(always)]
    fn raw(self, simd: S) -> S::f64s {
        simd.splat_f64s(self)
    }
}

impl<S: Simd> Operand<S> for Lanes<S> {
    #[inline(always)]
    fn raw(self, _: S) -> S::f64s {
        self.raw
    }
}

macro_rules! arithmetic {
    ($($operator:ident $method:ident $instruction:ident),*) => {$(
        impl<S: Simd, T: Operand<S>> $operator<T> for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: T) -> Self {
                Self::new(self.simd, self.simd.$instruction(self.raw, other.raw(self.simd)))
            }
        }

        impl<S: Simd> $operator<Lanes<S>> for f64 {
            type Output = Lanes<S>;
            #[inline(always)]
            fn $method(self, other: Lanes<S>) -> Lanes<S> {
                other.constant(self).$method(other)
            }
        }
    )*};
}
arithmetic!(Add add add_f64s, Sub sub sub_f64s, Mul mul mul_f64s, Div div div_f64s);

impl<S: Simd> AddAssign for Lanes<S> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<S: Simd> Neg for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(self.simd, self.simd.neg_f64s(self.raw))
    }
}
