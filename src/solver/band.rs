//! `L D L^T` for a narrow band, with the width known to the compiler.
//!
//! The chain of elements gives a band a few unknowns wide. At that size a general sparse solver
//! spends most of its time on indices, and this spends none. Tests hold it to faer's answers.

use pulp::{Arch, Simd, WithSimd};

/// The widest band, counted as the entries below the diagonal. Wider matrices go to faer.
const WIDEST: usize = 15;

pub struct Band {
    /// The length of each column: the diagonal and what lies below it.
    height: usize,
    /// The lower band, column by column, and then enough blank columns to end the loops.
    /// Factorising leaves each column of `L` under the reciprocal of its pivot.
    pub columns: Vec<f64>,
    arch: Arch,
}

/// Calls a function with the band's height as its constant.
macro_rules! with_height {
    ($height:expr, $function:ident $arguments:tt) => {
        match $height {
            6 => $function::<S, 6> $arguments,
            8 => $function::<S, 8> $arguments,
            10 => $function::<S, 10> $arguments,
            12 => $function::<S, 12> $arguments,
            14 => $function::<S, 14> $arguments,
            _ => $function::<S, { WIDEST + 1 }> $arguments,
        }
    };
}

impl Band {
    /// A matrix with entries up to `width` from its diagonal, if that is narrow.
    pub fn new(size: usize, width: usize) -> Option<Self> {
        let height = (width + 1).next_multiple_of(2).max(6);
        (width <= WIDEST).then(|| Self { height, columns: vec![0.0; (size + height) * height], arch: Arch::new() })
    }

    /// Where an entry of the upper triangle goes.
    pub fn entry(&self, row: usize, column: usize) -> usize {
        row * self.height + column - row
    }

    /// Returns whether the matrix was positive definite. If not, there is nothing to solve with.
    pub fn factorise(&mut self) -> bool {
        self.arch.dispatch(Factorise(self))
    }

    pub fn solve(&self, vector: &mut [f64]) {
        self.arch.dispatch(Solve(self, vector));
    }
}

struct Factorise<'a>(&'a mut Band);
struct Solve<'a>(&'a Band, &'a mut [f64]);

impl WithSimd for Factorise<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> bool {
        with_height!(self.0.height, factorise(&mut self.0.columns))
    }
}

impl WithSimd for Solve<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        with_height!(self.0.height, solve(&self.0.columns, self.1));
    }
}

/// `a * b + c`, in one instruction on the processors that have vectors, all of which have that too.
#[inline(always)]
fn fused<S: Simd>(a: f64, b: f64, c: f64) -> f64 {
    if S::F64_LANES > 1 { a.mul_add(b, c) } else { a * b + c }
}

#[inline(always)]
fn factorise<S: Simd, const H: usize>(values: &mut [f64]) -> bool {
    let (columns, _) = values.as_chunks_mut::<H>();

    for first in 0..columns.len() - H {
        let Some(window) = columns[first..].first_chunk_mut::<H>().filter(|window| window[0][0] > f64::MIN_POSITIVE)
        else {
            return false;
        };
        let column = window[0];
        let reciprocal = column[0].recip();

        window[0][0] = reciprocal;
        for later in 1..H {
            let multiplier = column[later] * reciprocal;
            window[0][later] = multiplier;
            for row in later..H {
                window[later][row - later] = fused::<S>(-multiplier, column[row], window[later][row - later]);
            }
        }
    }
    true
}

/// Forward and back, each with the rows that one column reaches held in a sliding window.
#[inline(always)]
fn solve<S: Simd, const H: usize>(values: &[f64], vector: &mut [f64]) {
    let (columns, _) = values.as_chunks::<H>();
    let mut taken = [0.0; H];
    for (entry, column) in vector.iter_mut().zip(columns) {
        let reduced = *entry - taken[0];
        *entry = reduced * column[0];
        for row in 1..H {
            taken[row - 1] = fused::<S>(column[row], reduced, taken[row]);
        }
    }
    let mut solved = [0.0; H];
    for (entry, column) in vector.iter_mut().zip(columns).rev() {
        for row in (1..H).rev() {
            solved[row] = solved[row - 1];
            *entry = fused::<S>(-column[row], solved[row], *entry);
        }
        solved[0] = *entry;
    }
}
