//! `L D L^T` for the inner unknowns of several members at once, one in each vector lane.
//!
//! Along a member the matrix is a band `K_ii`, with a border `K_ij` of the joint unknowns that it meets:
//!
//! ```text
//! K_ii = L D L^T        Y = L^-1 K_ij        K_ji K_ii^-1 K_ij = Y^T D^-1 Y
//! ```
//!
//! All members end in the last column, so a short one starts with columns that idle.

use super::lane_band::LaneBand;
use crate::lanes::{Pack, WIDEST, each_part};
use std::iter::zip;

pub const LANES: usize = WIDEST;
/// The equation of a lane that idles.
const IDLE: u32 = u32::MAX;

/// The shape of one member's matrix.
#[derive(Clone, Default)]
pub struct Profile {
    pub equations: Vec<usize>,
    /// The most rows by which an entry lies below the diagonal.
    pub width: usize,
    /// Each joint equation that it meets, after the first column that does.
    pub border: Vec<(usize, usize)>,
}

/// Its entries are those of the band, and then each row of the border in turn.
pub struct Elimination {
    band: LaneBand,
    border: Vec<BorderRow>,
    /// The equation in each lane, for each column and then for each row of the border.
    equations: Vec<[u32; LANES]>,
    /// A value for each of those.
    values: Vec<Pack>,
    /// What the elimination adds between the rows of the border, as a square of which the upper triangle is used.
    corner: Vec<Pack>,
}

/// A row has nothing before its `first` column.
#[derive(Clone, Copy)]
struct BorderRow {
    first: usize,
    /// Where its entries start and end.
    start: usize,
    end: usize,
}

impl Profile {
    /// Returns its column.
    pub fn add(&mut self, equation: usize) -> usize {
        self.equations.push(equation);
        self.equations.len() - 1
    }

    pub fn meet(&mut self, column: usize, joint_equation: usize) {
        match self.border.iter_mut().find(|(_, known)| *known == joint_equation) {
            Some((first, _)) => *first = column.min(*first),
            None => self.border.push((column, joint_equation)),
        }
    }
}

impl Elimination {
    /// For `profiles` whose borders are in order, and whose bands are no wider than [`LaneBand::WIDEST`].
    pub fn new(profiles: &[Profile]) -> Self {
        let most = |of: fn(&Profile) -> usize| profiles.iter().map(of).max().unwrap_or(0);
        let (length, rows) = (most(|profile| profile.equations.len()), most(|profile| profile.border.len()));
        let mut equations = vec![[IDLE; LANES]; length + rows];
        let mut firsts = vec![length; rows];
        for (lane, profile) in profiles.iter().enumerate() {
            let first = length - profile.equations.len();
            for (column, &equation) in zip(first.., &profile.equations) {
                equations[column][lane] = equation as u32;
            }
            for (row, &(column, equation)) in profile.border.iter().enumerate() {
                equations[length + row][lane] = equation as u32;
                firsts[row] = firsts[row].min(first + column);
            }
        }
        let band = LaneBand::new(length, most(|profile| profile.width));
        let (mut border, mut end) = (Vec::new(), band.size());
        for first in firsts {
            border.push(BorderRow { first, start: end, end: end + length - first });
            end += length - first;
        }
        Self { band, border, equations, values: vec![Pack::ZERO; length + rows], corner: vec![Pack::ZERO; rows * rows] }
    }

    /// The count of its packs of entries.
    pub fn size(&self) -> usize {
        self.border.last().map_or(self.band.size(), |row| row.end)
    }

    /// The column, the lane and the equation of each inner unknown.
    pub fn inner_equations(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let places = (0..self.band.length).flat_map(|column| (0..LANES).map(move |lane| (column, lane)));
        places.filter_map(|(column, lane)| Some((column, lane, self.equation(column, lane)?)))
    }

    /// Each place in [`Self::condensed`] that counts, with the two joint equations that it couples.
    pub fn corner(&self) -> impl Iterator<Item = (usize, [usize; 2])> {
        let rows = self.border.len();
        let pairs = (0..rows).flat_map(move |a| (a..rows).map(move |b| [a, b]));
        pairs.flat_map(move |[a, b]| {
            (0..LANES).filter_map(move |lane| {
                let [first, second] = [a, b].map(|row| self.equation(self.band.length + row, lane));
                Some((LANES * (a * rows + b) + lane, [first?, second?]))
            })
        })
    }

    pub fn condensed(&self) -> &[f64] {
        bytemuck::cast_slice(&self.corner)
    }

    fn equation(&self, row: usize, lane: usize) -> Option<usize> {
        Some(self.equations[row][lane]).filter(|&equation| equation != IDLE).map(|equation| equation as usize)
    }

    pub fn band_entry(&self, lane: usize, column: usize, row: usize) -> usize {
        LANES * self.band.entry(column, row) + lane
    }

    pub fn border_entry(&self, lane: usize, column: usize, joint_equation: usize) -> usize {
        let mut rows = zip(&self.border, &self.equations[self.band.length..]);
        let row = rows.find(|(_, equations)| equations[lane] == joint_equation as u32);
        row.map_or(0, |(row, _)| LANES * (row.start + column - row.first) + lane)
    }

    /// Gives each lane that idles a pivot of 1.
    pub fn fill_idle_lanes(&self, entries: &mut [Pack]) {
        for (column, equations) in self.equations[..self.band.length].iter().enumerate() {
            for lane in (0..LANES).filter(|&lane| equations[lane] == IDLE) {
                entries[self.band.entry(column, column)][lane] = 1.0;
            }
        }
    }

    /// Leaves the factor in the band, and `D^-1 Y` in the border. Returns whether all pivots were positive.
    pub fn factorise(&mut self, entries: &mut [Pack]) -> bool {
        let Self { band, border, values, corner, .. } = self;
        let is_definite = band.factorise(entries);
        for (a, row) in border.iter().enumerate().rev() {
            let (factor, rest) = entries.split_at_mut(row.start);
            let reduced = &mut values[row.first..band.length];
            reduced.copy_from_slice(&rest[..reduced.len()]);
            band.forward(factor, reduced);
            let pivots = factor[band.entry(row.first, row.first)..].chunks_exact(band.height);
            each_part!(|part| for (entry, (value, pivots)) in zip(&mut *rest, zip(&*reduced, pivots.clone())) {
                entry.set(part, value.get(part) * pivots[0].get(part));
            });
            for (b, later) in border.iter().enumerate().skip(a) {
                corner[a * border.len() + b] = less_product(reduced, &entries[later.start..later.end]);
            }
        }
        is_definite
    }

    /// Takes the forces on its inner unknowns from `vector`, and passes them on towards the joints.
    pub fn forward(&mut self, entries: &[Pack], vector: &[f64]) {
        let (inner, on_joints) = self.values.split_at_mut(self.band.length);
        gather(inner, &self.equations, vector);
        self.band.forward(entries, inner);
        for (force, row) in zip(on_joints, &self.border) {
            *force = less_product(inner, &entries[row.start..row.end]);
        }
    }

    /// Adds to `vector` the forces that have reached the joints.
    pub fn load_joints(&self, vector: &mut [f64]) {
        let length = self.band.length;
        scatter(&self.values[length..], &self.equations[length..], vector, |force, value| *force += value);
    }

    /// Finds the inner displacements, once `vector` holds those of the joints.
    pub fn backward(&mut self, entries: &[Pack], vector: &[f64]) {
        let (inner, of_joints) = self.values.split_at_mut(self.band.length);
        gather(of_joints, &self.equations[inner.len()..], vector);
        each_part!(|part| {
            for (value, pivots) in zip(&mut *inner, entries.chunks_exact(self.band.height)) {
                value.set(part, value.get(part) * pivots[0].get(part));
            }
            for (moved, row) in zip(&*of_joints, &self.border) {
                for (value, share) in zip(&mut inner[row.first..], &entries[row.start..row.end]) {
                    value.set(part, (-moved.get(part)).mul_add(share.get(part), value.get(part)));
                }
            }
        });
        self.band.backward(entries, inner);
    }

    /// Puts the inner displacements into `vector`.
    pub fn deliver(&self, vector: &mut [f64]) {
        scatter(&self.values[..self.band.length], &self.equations, vector, |displacement, value| *displacement = value);
    }
}

/// `-a . b` in each lane, for two lists that end together.
fn less_product(a: &[Pack], b: &[Pack]) -> Pack {
    let mut product = Pack::ZERO;
    each_part!(|part| {
        // Two sums take turns, so that neither waits for its last addition.
        let mut sums = [part.splat(0.0); 2];
        for (a, b) in zip(a.iter().rev(), b.iter().rev()) {
            sums = [sums[1], a.get(part).mul_add(b.get(part), sums[0])];
        }
        product.set(part, -(sums[0] + sums[1]));
    });
    product
}

fn gather(values: &mut [Pack], equations: &[[u32; LANES]], vector: &[f64]) {
    for (values, equations) in zip(values, equations) {
        values.0 = equations.map(|equation| vector.get(equation as usize).copied().unwrap_or(0.0));
    }
}

fn scatter(values: &[Pack], equations: &[[u32; LANES]], vector: &mut [f64], put: impl Fn(&mut f64, f64)) {
    for (values, equations) in zip(values, equations) {
        for (&value, &equation) in zip(&values.0, equations) {
            if let Some(place) = vector.get_mut(equation as usize) {
                put(place, value);
            }
        }
    }
}
