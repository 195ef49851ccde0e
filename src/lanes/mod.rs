//! Numbers in vector lanes, with ordinary arithmetic, so that a law is written once for every width.
//!
//! Everything here must inline into the function that `pulp` compiles for the processor at hand.

mod pack;

pub use pack::{Column, Pack, Part};

use pulp::{Scalar, Simd};
use std::f64::consts::{LN_2, LOG2_E, SQRT_2};
use std::ops::{Add, AddAssign, BitOr, Div, Mul, Neg, Not, Sub};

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

    /// `self` to the `power`, for `self >= 0`, with the result held within 2^±1000.
    #[inline(always)]
    pub fn powf(self, power: Self) -> Self {
        if S::F64_LANES == 1 {
            return self.constant(self.sum().powf(power.sum()).min(1e300));
        }
        (self.log2() * power).max(-1000.0).min(1000.0).exp2()
    }

    /// The same for `self >= 1` and a small negative `power`. Near 1 it is the binomial series, which is as exact and much shorter.
    #[inline(always)]
    pub fn inverse_root(self, power: Self) -> Self {
        let excess = self - 1.0;
        if S::F64_LANES == 1 || excess.above(0.01).any() {
            return self.powf(power);
        }
        let mut sum = self.constant(1.0);
        for term in (1..=7).rev() {
            sum = ((power - f64::from(term - 1)) * f64::from(term).recip() * excess).mul_add(sum, 1.0);
        }
        sum
    }

    /// `e` to the power of `self`, held within 2^±1000.
    #[inline(always)]
    pub fn exp(self) -> Self {
        if S::F64_LANES == 1 {
            return self.constant(self.sum().exp().min(1e300));
        }
        (self * LOG2_E).max(-1000.0).min(1000.0).exp2()
    }

    /// Splits off the exponent, and sums the series of `2 atanh((m - 1)/(m + 1))` for the rest.
    #[inline(always)]
    fn log2(self) -> Self {
        let simd = self.simd;
        let power_of_two = simd.and_f64s((self * SQRT_2).raw, simd.splat_f64s(f64::INFINITY));
        let shifted = simd.wrapping_dyn_shr_u32s(bytemuck::cast(power_of_two), simd.splat_u32s(20));
        let biased = simd.or_f64s(bytemuck::cast(shifted), simd.splat_f64s(UNIT_IN_HIGH_WORD));
        let exponent = Self::new(simd, biased) - (UNIT_IN_HIGH_WORD + EXPONENT_BIAS);
        let scale = Self::new(simd, power_of_two).max(f64::MIN_POSITIVE);
        let ratio = (self - scale) / (self + scale);
        (ratio * (2.0 * LOG2_E)).mul_add((ratio * ratio).polynomial(&ATANH_SERIES), exponent)
    }

    /// Writes the nearest whole number into the exponent, and sums Taylor's series for the rest.
    #[inline(always)]
    fn exp2(self) -> Self {
        let simd = self.simd;
        let whole = (self + ROUNDER) - ROUNDER;
        let biased = whole + (UNIT_IN_HIGH_WORD + EXPONENT_BIAS);
        let scale = simd.wrapping_dyn_shl_u32s(bytemuck::cast(biased.raw), simd.splat_u32s(20));
        ((self - whole) * LN_2).polynomial(&EXP_SERIES) * Self::new(simd, bytemuck::cast(scale))
    }

    /// Estrin's scheme: neighbouring terms are joined in pairs, again and again, so that few wait for each other.
    #[inline(always)]
    fn polynomial<const N: usize>(self, pairs: &[[f64; 2]; N]) -> Self {
        let mut terms = [self; N];
        for index in 0..N {
            terms[index] = self.mul_add(pairs[index][1], pairs[index][0]);
        }
        let mut power = self;
        for gap in [1, 2, 4] {
            power = power * power;
            for index in 0..N {
                if index % (2 * gap) == 0 && index + gap < N {
                    terms[index] = terms[index + gap].mul_add(power, terms[index]);
                }
            }
        }
        terms[0]
    }
}

/// Added to 2^20, a small whole number lands in the lowest bits of a float's upper 32.
const UNIT_IN_HIGH_WORD: f64 = 1_048_576.0;
const EXPONENT_BIAS: f64 = 1023.0;
/// Adding 1.5 * 2^52 rounds away a fraction.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
const ATANH_SERIES: [[f64; 2]; 5] = [
    [1.0, 1.0 / 3.0],
    [1.0 / 5.0, 1.0 / 7.0],
    [1.0 / 9.0, 1.0 / 11.0],
    [1.0 / 13.0, 1.0 / 15.0],
    [1.0 / 17.0, 1.0 / 19.0],
];
const EXP_SERIES: [[f64; 2]; 7] = {
    let mut pairs = [[1.0; 2]; 7];
    let mut n = 1;
    while n < 14 {
        pairs[n / 2][n % 2] = pairs[(n - 1) / 2][(n - 1) % 2] / n as f64;
        n += 1;
    }
    pairs
};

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
