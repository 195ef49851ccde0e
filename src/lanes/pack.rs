//! Eight numbers that go through the same arithmetic, and lists of them.

use super::{Lanes, WIDEST};
use bytemuck::{Pod, Zeroable};
use pulp::Simd;
use std::ops::{Deref, DerefMut, Index, IndexMut};

/// One number for each of [`WIDEST`] things that are alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Pack(pub [f64; WIDEST]);

/// As many lanes of a pack as one vector of `S` holds. With the widest vectors, that is all of them.
#[derive(Clone, Copy)]
pub struct Part<S> {
    simd: S,
    index: usize,
}

impl<S: Simd> Part<S> {
    #[inline(always)]
    pub fn all(simd: S) -> impl Iterator<Item = Self> {
        (0..WIDEST / S::F64_LANES).map(
            #[inline(always)]
            move |index| Self { simd, index },
        )
    }

    #[inline(always)]
    pub fn splat(self, value: f64) -> Lanes<S> {
        Lanes::splat(self.simd, value)
    }

    /// Its lanes of numbers that lie anywhere in a list.
    #[inline(always)]
    pub fn read(self, numbers: &[f64]) -> Lanes<S> {
        let own = &numbers[..WIDEST][self.index * S::F64_LANES..][..S::F64_LANES];
        Lanes::new(self.simd, bytemuck::pod_read_unaligned(bytemuck::cast_slice(own)))
    }

    #[inline(always)]
    pub fn write(self, numbers: &mut [f64; WIDEST], value: Lanes<S>) {
        numbers[self.index * S::F64_LANES..][..S::F64_LANES].copy_from_slice(bytemuck::cast_slice(&[value.raw]));
    }
}

impl Pack {
    pub const ZERO: Self = Self::splat(0.0);

    pub const fn splat(value: f64) -> Self {
        Self([value; WIDEST])
    }

    /// One value for each of `items`, and zeros in the lanes that are left.
    pub fn of<T>(items: &[T], value: impl Fn(&T) -> f64) -> Self {
        Self(std::array::from_fn(|lane| items.get(lane).map_or(0.0, &value)))
    }

    #[inline(always)]
    pub fn get<S: Simd>(&self, part: Part<S>) -> Lanes<S> {
        Lanes::new(part.simd, bytemuck::cast_slice(std::slice::from_ref(self))[part.index])
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, part: Part<S>, value: Lanes<S>) {
        bytemuck::cast_slice_mut(std::slice::from_mut(self))[part.index] = value.raw;
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, part: Part<S>, value: Lanes<S>) {
        self.set(part, self.get(part) + value);
    }
}

impl Index<usize> for Pack {
    type Output = f64;
    #[inline(always)]
    fn index(&self, lane: usize) -> &f64 {
        &self.0[lane]
    }
}

impl IndexMut<usize> for Pack {
    #[inline(always)]
    fn index_mut(&mut self, lane: usize) -> &mut f64 {
        &mut self.0[lane]
    }
}

/// A list of numbers, padded so that it splits into whole packs.
#[derive(Debug, Default)]
pub struct Column(pub Vec<Pack>);

impl Column {
    pub fn zeros(len: usize) -> Self {
        Self(vec![Pack::ZERO; len.div_ceil(WIDEST)])
    }

    /// Adds zeros until it has `len` numbers or more.
    pub fn grow(&mut self, len: usize) {
        self.0.resize(len.div_ceil(WIDEST).max(self.0.len()), Pack::ZERO);
    }
}

impl Clone for Column {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }

    /// Keeps its memory, which the derived one would not.
    fn clone_from(&mut self, source: &Self) {
        self.0.clone_from(&source.0);
    }
}

impl Deref for Column {
    type Target = [f64];
    #[inline(always)]
    fn deref(&self) -> &[f64] {
        bytemuck::cast_slice(&self.0)
    }
}

impl DerefMut for Column {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lanes::with_simd;

    fn add_from_list<S: Simd>(simd: S) -> [f64; WIDEST] {
        let (list, mut sum) = ([0.0, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0], [0.0; WIDEST]);
        let mut pack = Pack::of(&[1.0, 2.0, 3.0], |&value| value);
        for part in Part::all(simd) {
            pack.add(part, part.read(&list[1..]));
            part.write(&mut sum, pack.get(part));
        }
        sum
    }

    #[test]
    fn the_parts_of_a_pack_cover_it_once_at_any_width() {
        let expected = [11.0, 22.0, 33.0, 40.0, 50.0, 60.0, 70.0, 80.0];
        assert_eq!(with_simd!(|simd| add_from_list(simd)), expected);
        assert_eq!(add_from_list(pulp::Scalar), expected);
    }
}
