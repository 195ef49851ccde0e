//! `L D L^T` for a narrow band, with the width known to the compiler.
//!
//! The chain of elements gives a band a few unknowns wide. At that size a general sparse solver
//! spends most of its time on indices, and this spends none. Tests hold it to faer's answers.

use nalgebra_sparse::CscMatrix;
use pulp::{Arch, Simd, WithSimd};

/// The widest band, counted as the entries below the diagonal. Wider matrices go to faer.
const WIDEST: usize = 15;

pub struct Band {
    /// The length of each column: the diagonal and what lies below it.
    height: usize,
    /// Where each entry of the sparse matrix goes.
    places: Vec<u32>,
    /// Columns of `L` under the reciprocal of their pivot, and then enough blank ones to end the loops.
    columns: Vec<f64>,
    arch: Arch,
}

/// Calls a function with the band's height as its constant.
macro_rules! with_height {
    ($height:expr, $function:ident $arguments:tt) => {
        match $height {
            6 => $function::<6> $arguments,
            8 => $function::<8> $arguments,
            10 => $function::<10> $arguments,
            12 => $function::<12> $arguments,
            14 => $function::<14> $arguments,
            _ => $function::<{ WIDEST + 1 }> $arguments,
        }
    };
}

impl Band {
    /// Takes the pattern of an upper triangle, if it is narrow.
    pub fn new(matrix: &CscMatrix<f64>) -> Option<Self> {
        let width = matrix.triplet_iter().map(|(row, column, _)| column - row).max().unwrap_or(0);
        let height = (width + 1).next_multiple_of(2).max(6);
        (width <= WIDEST).then(|| Self {
            height,
            places: matrix.triplet_iter().map(|(row, column, _)| (row * height + column - row) as u32).collect(),
            columns: vec![0.0; (matrix.ncols() + height) * height],
            arch: Arch::new(),
        })
    }

    /// Returns the count of negative pivots, or `None` if one is zero.
    pub fn factorise(&mut self, matrix: &CscMatrix<f64>) -> Option<usize> {
        self.columns.fill(0.0);
        for (&place, &value) in self.places.iter().zip(matrix.values()) {
            self.columns[place as usize] = value;
        }
        self.arch.dispatch(Factorise(self))
    }

    pub fn solve(&self, vector: &mut [f64]) {
        self.arch.dispatch(Solve(self, vector));
    }
}

struct Factorise<'a>(&'a mut Band);
struct Solve<'a>(&'a Band, &'a mut [f64]);

impl WithSimd for Factorise<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Option<usize> {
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

#[inline(always)]
fn factorise<const H: usize>(values: &mut [f64]) -> Option<usize> {
    let (columns, _) = values.as_chunks_mut::<H>();
    let mut negative = 0;
    for first in 0..columns.len() - H {
        let window = columns[first..].first_chunk_mut::<H>()?;
        let column = window[0];
        let reciprocal = column[0].recip();
        if !reciprocal.is_normal() {
            return None;
        }
        negative += usize::from(reciprocal < 0.0);
        window[0][0] = reciprocal;
        for later in 1..H {
            let multiplier = column[later] * reciprocal;
            window[0][later] = multiplier;
            for row in later..H {
                window[later][row - later] -= multiplier * column[row];
            }
        }
    }
    Some(negative)
}

/// Forward and back, each with the rows that one column reaches held in a sliding window.
#[inline(always)]
fn solve<const H: usize>(values: &[f64], vector: &mut [f64]) {
    let (columns, _) = values.as_chunks::<H>();
    let mut taken = [0.0; H];
    for (entry, column) in vector.iter_mut().zip(columns) {
        let reduced = *entry - taken[0];
        *entry = reduced * column[0];
        for row in 1..H {
            taken[row - 1] = taken[row] + column[row] * reduced;
        }
    }
    let mut solved = [0.0; H];
    for (entry, column) in vector.iter_mut().zip(columns).rev() {
        for row in (1..H).rev() {
            solved[row] = solved[row - 1];
            *entry -= column[row] * solved[row];
        }
        solved[0] = *entry;
    }
}
