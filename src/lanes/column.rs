//! Lists of numbers that split into whole vectors.

use super::WIDEST;
use bytemuck::{Pod, Zeroable};
use pulp::{Scalar, Simd};
use std::ops::{Deref, DerefMut};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C, align(64))]
struct Pack([f64; WIDEST]);

/// A list of numbers, aligned and padded so that it splits into whole vectors of any width.
#[derive(Clone, Debug, Default)]
pub struct Column(Vec<Pack>);

impl Column {
    pub fn filled(len: usize, value: f64) -> Self {
        Self(vec![Pack([value; WIDEST]); len.div_ceil(WIDEST)])
    }

    /// `values`, followed by zeros.
    pub fn padded(values: &[f64]) -> Self {
        let mut column = Self::filled(values.len(), 0.0);
        column[..values.len()].copy_from_slice(values);
        column
    }

    #[inline(always)]
    pub fn vectors<S: Simd>(&self) -> &[S::f64s] {
        bytemuck::cast_slice(&self.0)
    }

    #[inline(always)]
    pub fn vectors_mut<S: Simd>(&mut self) -> &mut [S::f64s] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

impl Deref for Column {
    type Target = [f64];
    fn deref(&self) -> &[f64] {
        self.vectors::<Scalar>()
    }
}

impl DerefMut for Column {
    fn deref_mut(&mut self) -> &mut [f64] {
        self.vectors_mut::<Scalar>()
    }
}
