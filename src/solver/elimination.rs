//! `L D L^T` for the inner unknowns of several members at once, one in each vector lane.
//!
//! Along a member the matrix is a band, with a border of the joint unknowns that it meets. Each column
//! holds its pivot, the band below that, and as much of the border as has been met so far. All members
//! end in the last column, so a short one starts with columns that idle.

use super::band::fused;
use crate::lanes::WIDEST;
use pulp::{Arch, Simd, WithSimd};
use std::iter::zip;
use std::ops::Range;

pub const LANES: usize = WIDEST;
/// The equation of a lane that idles.
const IDLE: u32 = u32::MAX;

type Pack = [f64; LANES];

/// The shape of one member's matrix.
#[derive(Clone, Default)]
pub struct Profile {
    pub equations: Vec<usize>,
    /// The last row that each column has an entry in.
    last_rows: Vec<usize>,
    /// Each joint equation that it meets, after the first column that does.
    pub border: Vec<(usize, usize)>,
}

pub struct Elimination {
    columns: Vec<Extent>,
    /// The equation in each lane, for each column and then for each row of the border.
    equations: Vec<[u32; LANES]>,
    /// The rows of the border.
    border: usize,
    /// What the elimination adds between them, as a square of which the upper triangle is used.
    corner: Vec<Pack>,
    /// A value for each of the `equations`.
    values: Vec<Pack>,
    arch: Arch,
}

/// Where a column lies among the packs of entries.
#[derive(Clone, Copy)]
struct Extent {
    pivot: usize,
    border: usize,
    end: usize,
}

impl Extent {
    #[inline(always)]
    fn band(self) -> Range<usize> {
        self.pivot + 1..self.border
    }
}

impl Profile {
    /// Returns its column.
    pub fn add(&mut self, equation: usize) -> usize {
        self.equations.push(equation);
        self.last_rows.push(0);
        self.equations.len() - 1
    }

    pub fn couple(&mut self, column: usize, row: usize) {
        self.last_rows[column] = self.last_rows[column].max(row);
    }

    pub fn meet(&mut self, column: usize, joint_equation: usize) {
        match self.border.iter_mut().find(|(_, known)| *known == joint_equation) {
            Some((first, _)) => *first = column.min(*first),
            None => self.border.push((column, joint_equation)),
        }
    }
}

impl Elimination {
    pub fn new(profiles: &[Profile]) -> Self {
        let length = profiles.iter().map(|profile| profile.equations.len()).max().unwrap_or(0);
        let border = profiles.iter().map(|profile| profile.border.len()).max().unwrap_or(0);
        let mut equations = vec![[IDLE; LANES]; length + border];
        let (mut last_rows, mut met) = (vec![0; length], vec![0; length]);
        for (lane, profile) in profiles.iter().enumerate() {
            let first = length - profile.equations.len();
            for (column, (&equation, last_row)) in zip(first.., zip(&profile.equations, &profile.last_rows)) {
                equations[column][lane] = equation as u32;
                last_rows[column] = last_rows[column].max(first + last_row);
            }
            for (row, &(column, equation)) in profile.border.iter().enumerate() {
                equations[length + row][lane] = equation as u32;
                met[first + column] = met[first + column].max(row + 1);
            }
        }
        // Eliminating a column fills the later ones as far as its own entries reach.
        let (mut columns, mut last_row, mut rows_met, mut end) = (Vec::new(), 0, 0, 0);
        for column in 0..length {
            last_row = last_rows[column].max(last_row).max(column);
            rows_met = met[column].max(rows_met);
            let band_end = end + last_row - column + 1;
            columns.push(Extent { pivot: end, border: band_end, end: band_end + rows_met });
            end = band_end + rows_met;
        }
        let zeros = |count: usize| vec![[0.0; LANES]; count];
        Self {
            columns,
            equations,
            border,
            corner: zeros(border * border),
            values: zeros(length + border),
            arch: Arch::new(),
        }
    }

    /// The count of its entries.
    pub fn size(&self) -> usize {
        LANES * self.columns.last().map_or(0, |column| column.end)
    }

    /// The column, the lane and the equation of each inner unknown.
    pub fn inner_equations(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let places = (0..self.columns.len()).flat_map(|column| (0..LANES).map(move |lane| (column, lane)));
        places.filter_map(|(column, lane)| Some((column, lane, self.equation(column, lane)?)))
    }

    /// Each place in [`Self::condensed`] that counts, with the two joint equations that it couples.
    pub fn corner(&self) -> impl Iterator<Item = (usize, [usize; 2])> {
        let pairs = (0..self.border).flat_map(|a| (a..self.border).map(move |b| [a, b]));
        pairs.flat_map(move |[a, b]| {
            (0..LANES).filter_map(move |lane| {
                let [first, second] = [a, b].map(|row| self.equation(self.columns.len() + row, lane));
                Some((LANES * (a * self.border + b) + lane, [first?, second?]))
            })
        })
    }

    pub fn condensed(&self) -> &[f64] {
        self.corner.as_flattened()
    }

    fn equation(&self, row: usize, lane: usize) -> Option<usize> {
        Some(self.equations[row][lane]).filter(|&equation| equation != IDLE).map(|equation| equation as usize)
    }

    pub fn band_entry(&self, lane: usize, column: usize, row: usize) -> usize {
        LANES * (self.columns[column].pivot + row - column) + lane
    }

    pub fn border_entry(&self, lane: usize, column: usize, joint_equation: usize) -> usize {
        let row =
            (0..self.border).position(|row| self.equation(self.columns.len() + row, lane) == Some(joint_equation));
        LANES * (self.columns[column].border + row.unwrap_or(0)) + lane
    }

    /// Gives each lane that idles a pivot of 1.
    pub fn fill_idle_lanes(&self, entries: &mut [f64]) {
        for (column, equations) in zip(&self.columns, &self.equations) {
            for lane in (0..LANES).filter(|&lane| equations[lane] == IDLE) {
                entries[LANES * column.pivot + lane] = 1.0;
            }
        }
    }

    /// Leaves each column of `L` under the reciprocal of its pivot. Returns whether all pivots were positive.
    pub fn factorise(&mut self, entries: &mut [f64]) -> bool {
        let arch = self.arch;
        arch.dispatch(Factorise(self, entries.as_chunks_mut().0))
    }

    /// Passes the forces in `vector` from the inner unknowns on to the joints.
    pub fn forward(&mut self, entries: &[f64], vector: &mut [f64]) {
        let (length, arch) = (self.columns.len(), self.arch);
        self.gather(0..length, vector);
        self.values[length..].fill([0.0; LANES]);
        arch.dispatch(Forward(self, entries.as_chunks().0));
        for (value, &equation) in zip(self.values[length..].as_flattened(), self.equations[length..].as_flattened()) {
            if let Some(force) = vector.get_mut(equation as usize) {
                *force += value;
            }
        }
    }

    /// Finds the inner displacements, once `vector` holds those of the joints.
    pub fn backward(&mut self, entries: &[f64], vector: &mut [f64]) {
        let (length, arch) = (self.columns.len(), self.arch);
        self.gather(length..length + self.border, vector);
        arch.dispatch(Backward(self, entries.as_chunks().0));
        for (value, &equation) in zip(self.values[..length].as_flattened(), self.equations.as_flattened()) {
            if let Some(displacement) = vector.get_mut(equation as usize) {
                *displacement = *value;
            }
        }
    }

    fn gather(&mut self, rows: Range<usize>, vector: &[f64]) {
        for (value, &equation) in zip(self.values[rows.clone()].as_flattened_mut(), self.equations[rows].as_flattened())
        {
            *value = vector.get(equation as usize).copied().unwrap_or(0.0);
        }
    }
}

#[inline(always)]
fn product(a: Pack, b: Pack) -> Pack {
    let mut product = a;
    for lane in 0..LANES {
        product[lane] *= b[lane];
    }
    product
}

/// `from - a * b`.
#[inline(always)]
fn less<S: Simd>(mut from: Pack, a: Pack, b: Pack) -> Pack {
    for lane in 0..LANES {
        from[lane] = fused::<S>(-a[lane], b[lane], from[lane]);
    }
    from
}

/// Takes `factor` times each of `sources` off the `targets`.
#[inline(always)]
fn subtract<S: Simd>(targets: &mut [Pack], factor: Pack, sources: &[Pack]) {
    for (target, source) in zip(targets, sources) {
        *target = less::<S>(*target, factor, *source);
    }
}

struct Factorise<'a>(&'a mut Elimination, &'a mut [Pack]);
struct Forward<'a>(&'a mut Elimination, &'a [Pack]);
struct Backward<'a>(&'a mut Elimination, &'a [Pack]);

impl WithSimd for Factorise<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> bool {
        let Self(Elimination { columns, corner, border: size, .. }, entries) = self;
        corner.fill([0.0; LANES]);
        let mut are_positive = true;
        for (index, column) in columns.iter().enumerate() {
            let (own, later) = entries.split_at_mut(column.end);
            let (band, border) = own[column.pivot..].split_at_mut(column.border - column.pivot);
            let mut reciprocal = band[0];
            for pivot in &mut reciprocal {
                are_positive &= *pivot > f64::MIN_POSITIVE;
                *pivot = pivot.recip();
            }
            band[0] = reciprocal;
            for (row, target) in zip(1..band.len(), &columns[index + 1..]) {
                let multiplier = product(band[row], reciprocal);
                subtract::<S>(&mut later[target.pivot - column.end..], multiplier, &band[row..]);
                subtract::<S>(&mut later[target.border - column.end..], multiplier, border);
                band[row] = multiplier;
            }
            for row in 0..border.len() {
                let multiplier = product(border[row], reciprocal);
                subtract::<S>(&mut corner[row * *size + row..], multiplier, &border[row..]);
                border[row] = multiplier;
            }
        }
        are_positive
    }
}

impl WithSimd for Forward<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self(Elimination { columns, values, .. }, entries) = self;
        for (index, column) in columns.iter().enumerate() {
            let force = values[index];
            subtract::<S>(&mut values[index + 1..], force, &entries[column.band()]);
            subtract::<S>(&mut values[columns.len()..], force, &entries[column.border..column.end]);
            values[index] = product(force, entries[column.pivot]);
        }
    }
}

impl WithSimd for Backward<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self(Elimination { columns, values, .. }, entries) = self;
        for (index, column) in columns.iter().enumerate().rev() {
            let mut value = values[index];
            for (multiplier, known) in zip(&entries[column.border..column.end], &values[columns.len()..]) {
                value = less::<S>(value, *multiplier, *known);
            }
            // The nearest was found last, so it comes last.
            for (multiplier, known) in zip(&entries[column.band()], &values[index + 1..]).rev() {
                value = less::<S>(value, *multiplier, *known);
            }
            values[index] = value;
        }
    }
}
