//! `L D L^T` for several narrow bands at once, one in each vector lane, with their height known to the compiler.

use crate::lanes::{Pack, Part, each_part};
use pulp::Simd;
use std::iter::zip;

/// The shape of the lower band, column by column, with enough blank columns after it to end the loops.
#[derive(Clone, Copy)]
pub struct LaneBand {
    pub length: usize,
    /// The length of each column: the diagonal and what lies below it.
    pub height: usize,
}

/// Calls a function for each part of a pack, with the band's height as its constant.
macro_rules! with_height {
    ($height:expr, $function:ident($($argument:expr),*)) => {
        each_part!(|part| match $height {
            6 => $function::<_, 6>(part, $($argument),*),
            8 => $function::<_, 8>(part, $($argument),*),
            10 => $function::<_, 10>(part, $($argument),*),
            _ => $function::<_, { LaneBand::WIDEST + 1 }>(part, $($argument),*),
        })
    };
}

impl LaneBand {
    /// The most entries below the diagonal.
    pub const WIDEST: usize = 15;

    pub fn new(length: usize, width: usize) -> Self {
        Self { length, height: if width < 10 { (width + 1).next_multiple_of(2).max(6) } else { Self::WIDEST + 1 } }
    }

    /// The count of its packs of entries.
    pub fn size(self) -> usize {
        (self.length + self.height - 1) * self.height
    }

    pub fn entry(self, column: usize, row: usize) -> usize {
        column * self.height + row - column
    }

    /// Leaves each column of `L` under the reciprocal of its pivot. Returns whether all pivots were positive.
    pub fn factorise(self, entries: &mut [Pack]) -> bool {
        let mut are_positive = true;
        with_height!(self.height, factorise(&mut entries[..self.size()], &mut are_positive));
        are_positive
    }

    /// `L^-1 values`, for the last rows of a vector whose earlier ones are zero.
    pub fn forward(self, factor: &[Pack], values: &mut [Pack]) {
        with_height!(self.height, forward(&factor[(self.length - values.len()) * self.height..], values));
    }

    /// `L^-T values`.
    pub fn backward(self, factor: &[Pack], values: &mut [Pack]) {
        with_height!(self.height, backward(factor, values));
    }
}

#[inline(always)]
fn factorise<S: Simd, const H: usize>(part: Part<S>, entries: &mut [Pack], are_positive: &mut bool) {
    let (columns, _) = entries.as_chunks_mut::<H>();
    for first in 0..columns.len() {
        let Some(window) = columns[first..].first_chunk_mut::<H>() else { break };
        let mut column = [part.splat(0.0); H];
        for row in 0..H {
            column[row] = window[0][row].get(part);
        }
        *are_positive &= column[0].above(f64::MIN_POSITIVE).all();
        let reciprocal = 1.0 / column[0];
        window[0][0].set(part, reciprocal);
        for later in 1..H {
            let multiplier = column[later] * reciprocal;
            window[0][later].set(part, multiplier);
            for row in later..H {
                let entry = &mut window[later][row - later];
                entry.set(part, (-multiplier).mul_add(column[row], entry.get(part)));
            }
        }
    }
}

/// The rows that one column reaches are held in a sliding window.
#[inline(always)]
fn forward<S: Simd, const H: usize>(part: Part<S>, factor: &[Pack], values: &mut [Pack]) {
    let mut taken = [part.splat(0.0); H];
    for (value, column) in zip(values, factor.as_chunks::<H>().0) {
        let reduced = value.get(part) - taken[0];
        value.set(part, reduced);
        for row in 1..H {
            taken[row - 1] = column[row].get(part).mul_add(reduced, taken[row]);
        }
    }
}

#[inline(always)]
fn backward<S: Simd, const H: usize>(part: Part<S>, factor: &[Pack], values: &mut [Pack]) {
    let mut solved = [part.splat(0.0); H];
    for (value, column) in zip(values, factor.as_chunks::<H>().0).rev() {
        let mut rest = value.get(part);
        // The nearest was found last, so it comes last.
        for row in (1..H).rev() {
            solved[row] = solved[row - 1];
            rest = (-column[row].get(part)).mul_add(solved[row], rest);
        }
        solved[0] = rest;
        value.set(part, rest);
    }
}
