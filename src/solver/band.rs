//! `L D L^T` for a narrow band, with the width known to the compiler.
//!
//! The chain of elements gives a band a few unknowns wide. At that size a general sparse solver
//! spends most of its time on indices, and this spends none. Tests hold it to faer's answers.

use crate::lanes::with_simd;
use pulp::Simd;
use std::iter::zip;

/// The widest band, counted as the entries below the diagonal. Wider matrices go to faer.
const WIDEST: usize = 15;

pub struct Band {
    /// The length of each row: the diagonal and what lies before it.
    height: usize,
    /// The lower band, row by row from the diagonal back, with enough blank rows before and after it to fill a window.
    /// Factorising leaves the reciprocal of each pivot, and then its row of `L`.
    pub rows: Vec<f64>,
}

/// Calls a function with the band's height as its constant.
macro_rules! with_height {
    ($height:expr, $function:ident($($argument:expr),*)) => {
        with_simd!(|simd| match $height {
            6 => $function::<_, 6>(simd, $($argument),*),
            8 => $function::<_, 8>(simd, $($argument),*),
            10 => $function::<_, 10>(simd, $($argument),*),
            12 => $function::<_, 12>(simd, $($argument),*),
            14 => $function::<_, 14>(simd, $($argument),*),
            _ => $function::<_, { WIDEST + 1 }>(simd, $($argument),*),
        })
    };
}

/// Does `$body` for each distance from the widest down to 1. The compiler would leave so long a loop rolled up, and slow.
macro_rules! written_out {
    (|$distance:ident| $body:expr) => {
        written_out!($distance, $body, 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1)
    };
    ($distance:ident, $body:expr, $($value:literal)*) => {{
        $(let $distance: usize = $value; $body;)*
    }};
}

impl Band {
    /// A matrix with entries up to `width` from its diagonal, if that is narrow.
    pub fn new(size: usize, width: usize) -> Option<Self> {
        let height = (width + 1).next_multiple_of(2).max(6);
        (width <= WIDEST).then(|| Self { height, rows: vec![0.0; (size + 2 * (height - 1)) * height] })
    }

    /// Where an entry of the upper triangle goes.
    pub fn entry(&self, row: usize, column: usize) -> usize {
        (column + self.height - 1) * self.height + column - row
    }

    /// Returns whether the matrix was positive definite. If not, there is nothing to solve with.
    pub fn factorise(&mut self) -> bool {
        with_height!(self.height, factorise(&mut self.rows))
    }

    pub fn solve(&self, vector: &mut [f64]) {
        with_height!(self.height, solve(&self.rows, vector));
    }
}

/// `a * b + c`, in one instruction on the processors that have vectors, all of which have that too.
#[inline(always)]
fn fused<S: Simd>(a: f64, b: f64, c: f64) -> f64 {
    if S::F64_LANES > 1 { a.mul_add(b, c) } else { a * b + c }
}

/// Row by row, so that each entry is one sum and is written once. In every sum the term that was found last comes last.
#[inline(always)]
fn factorise<S: Simd, const H: usize>(_: S, values: &mut [f64]) -> bool {
    let (rows, _) = values.as_chunks_mut::<H>();
    for first in 0..rows.len() - 2 * (H - 1) {
        let Some(window) = rows[first..].first_chunk_mut::<H>() else { break };
        // The row of `L D`, by the distance from the diagonal.
        let mut scaled = window[H - 1];
        written_out!(|near| if near < H {
            let earlier = &window[H - 1 - near];
            for far in (near + 1..H).rev() {
                scaled[near] = fused::<S>(-scaled[far], earlier[far - near], scaled[near]);
            }
            let multiplier = scaled[near] * earlier[0];
            scaled[0] = fused::<S>(-scaled[near], multiplier, scaled[0]);
            window[H - 1][near] = multiplier;
        });
        if scaled[0].is_nan() || scaled[0] <= f64::MIN_POSITIVE {
            return false;
        }
        window[H - 1][0] = scaled[0].recip();
    }
    true
}

/// Forward and back, each with the values that one row reaches held in a sliding window.
#[inline(always)]
fn solve<S: Simd, const H: usize>(_: S, values: &[f64], vector: &mut [f64]) {
    let rows = &values.as_chunks::<H>().0[H - 1..];
    let mut known = [0.0; H];
    for (entry, row) in zip(&mut *vector, rows) {
        let mut rest = *entry;
        for distance in (1..H).rev() {
            known[distance] = known[distance - 1];
            rest = fused::<S>(-row[distance], known[distance], rest);
        }
        known[0] = rest;
        *entry = rest * row[0];
    }
    let mut known = [0.0; H];
    for (entry, window) in zip(vector, rows.array_windows::<H>()).rev() {
        let mut rest = *entry;
        for distance in (1..H).rev() {
            known[distance] = known[distance - 1];
            rest = fused::<S>(-window[distance][distance], known[distance], rest);
        }
        known[0] = rest;
        *entry = rest;
    }
}
