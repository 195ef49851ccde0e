//! Powers in vector lanes, which no processor has an instruction for.

use super::Lanes;
use pulp::Simd;
use std::f64::consts::{LN_2, LOG2_E, SQRT_2};

impl<S: Simd> Lanes<S> {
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
        const { assert!(N <= 8) };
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

#[cfg(test)]
mod tests {
    use crate::lanes::{Lanes, with_simd};
    use fastrand::Rng;

    /// What `function` gives in the widest vectors, for two numbers.
    macro_rules! in_lanes {
        ($first:expr, $second:expr, $function:expr) => {
            with_simd!(|simd| $function(Lanes::splat(simd, $first), Lanes::splat(simd, $second)).greatest())
        };
    }

    #[test]
    fn the_vector_power_is_the_librarys() {
        let mut rng = Rng::with_seed(4);
        for _ in 0..10_000 {
            let (base, power) = (10_f64.powf(8.0 * rng.f64() - 5.0), 21.0 * rng.f64() - 1.0);
            assert!((in_lanes!(base, power, Lanes::powf) / base.powf(power) - 1.0).abs() < 1e-13, "{base}^{power}");
            let (base, root) = (1.0 + 0.02 * rng.f64(), -rng.f64());
            assert!(
                (in_lanes!(base, root, Lanes::inverse_root) / base.powf(root) - 1.0).abs() < 1e-15,
                "{base}^{root}"
            );
        }
        assert!(in_lanes!(0.0, 1.5, Lanes::powf) < 1e-300);
    }
}
