//! `L D L^T` for the inner unknowns of several members at once, one in each vector lane.
//!
//! Along a member the matrix is a band, with a border of the joint unknowns that it meets. Each column
//! holds its pivot, the band below that, and as much of the border as has been met so far. All members
//! end in the last column, so a short one starts with columns that idle.

use crate::lanes::{Lanes, Pack, Part, WIDEST, each_part};
use pulp::Simd;
use std::iter::zip;
use std::ops::Range;

pub const LANES: usize = WIDEST;
/// The equation of a lane that idles.
const IDLE: u32 = u32::MAX;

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
        let zeros = |count: usize| vec![Pack::ZERO; count];
        Self { columns, equations, border, corner: zeros(border * border), values: zeros(length + border) }
    }

    /// The count of its packs of entries.
    pub fn size(&self) -> usize {
        self.columns.last().map_or(0, |column| column.end)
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
        bytemuck::cast_slice(&self.corner)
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
    pub fn fill_idle_lanes(&self, entries: &mut [Pack]) {
        for (column, equations) in zip(&self.columns, &self.equations) {
            for lane in (0..LANES).filter(|&lane| equations[lane] == IDLE) {
                entries[column.pivot][lane] = 1.0;
            }
        }
    }

    /// Leaves each column of `L` under the reciprocal of its pivot. Returns whether all pivots were positive.
    pub fn factorise(&mut self, entries: &mut [Pack]) -> bool {
        let Self { columns, corner, border: size, .. } = self;
        corner.fill(Pack::ZERO);
        let mut are_positive = true;
        each_part!(|part| for (index, column) in columns.iter().enumerate() {
            let (own, later) = entries.split_at_mut(column.end);
            let (band, border) = own[column.pivot..].split_at_mut(column.border - column.pivot);
            are_positive &= band[0].get(part).above(f64::MIN_POSITIVE).all();
            let reciprocal = 1.0 / band[0].get(part);
            band[0].set(part, reciprocal);
            for (row, target) in zip(1..band.len(), &columns[index + 1..]) {
                let multiplier = band[row].get(part) * reciprocal;
                subtract(part, &mut later[target.pivot - column.end..], multiplier, &band[row..]);
                subtract(part, &mut later[target.border - column.end..], multiplier, border);
                band[row].set(part, multiplier);
            }
            for row in 0..border.len() {
                let multiplier = border[row].get(part) * reciprocal;
                subtract(part, &mut corner[row * *size + row..], multiplier, &border[row..]);
                border[row].set(part, multiplier);
            }
        });
        are_positive
    }

    /// Takes the forces on its inner unknowns from `vector`, and passes them on towards the joints.
    pub fn forward(&mut self, entries: &[Pack], vector: &[f64]) {
        self.gather(0..self.columns.len(), vector);
        let Self { columns, values, .. } = self;
        values[columns.len()..].fill(Pack::ZERO);
        each_part!(|part| for (index, column) in columns.iter().enumerate() {
            let force = values[index].get(part);
            subtract(part, &mut values[index + 1..], force, &entries[column.band()]);
            subtract(part, &mut values[columns.len()..], force, &entries[column.border..column.end]);
            values[index].set(part, force * entries[column.pivot].get(part));
        });
    }

    /// Adds to `vector` the forces that have reached the joints.
    pub fn load_joints(&self, vector: &mut [f64]) {
        self.scatter(self.columns.len()..self.values.len(), vector, |force, value| *force += value);
    }

    /// Finds the inner displacements, once `vector` holds those of the joints.
    pub fn backward(&mut self, entries: &[Pack], vector: &[f64]) {
        self.gather(self.columns.len()..self.values.len(), vector);
        let Self { columns, values, .. } = self;
        each_part!(|part| for (index, column) in columns.iter().enumerate().rev() {
            let mut value = values[index].get(part);
            for (multiplier, known) in zip(&entries[column.border..column.end], &values[columns.len()..]) {
                value = (-multiplier.get(part)).mul_add(known.get(part), value);
            }
            // The nearest was found last, so it comes last.
            for (multiplier, known) in zip(&entries[column.band()], &values[index + 1..]).rev() {
                value = (-multiplier.get(part)).mul_add(known.get(part), value);
            }
            values[index].set(part, value);
        });
    }

    /// Puts the inner displacements into `vector`.
    pub fn deliver(&self, vector: &mut [f64]) {
        self.scatter(0..self.columns.len(), vector, |displacement, value| *displacement = value);
    }

    fn gather(&mut self, rows: Range<usize>, vector: &[f64]) {
        for (values, equations) in zip(&mut self.values[rows.clone()], &self.equations[rows]) {
            values.0 = equations.map(|equation| vector.get(equation as usize).copied().unwrap_or(0.0));
        }
    }

    fn scatter(&self, rows: Range<usize>, vector: &mut [f64], put: impl Fn(&mut f64, f64)) {
        for (values, equations) in zip(&self.values[rows.clone()], &self.equations[rows]) {
            for (&value, &equation) in zip(&values.0, equations) {
                if let Some(place) = vector.get_mut(equation as usize) {
                    put(place, value);
                }
            }
        }
    }
}

/// Takes `factor` times each of `sources` off the `targets`.
#[inline(always)]
fn subtract<S: Simd>(part: Part<S>, targets: &mut [Pack], factor: Lanes<S>, sources: &[Pack]) {
    for (target, source) in zip(targets, sources) {
        target.set(part, (-factor).mul_add(source.get(part), target.get(part)));
    }
}
