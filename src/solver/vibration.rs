//! The slowest modes of free vibration, by subspace iteration on the flexibility at the masses.

use super::Linear;
use crate::element::{PointMass, Structure};
use crate::lanes::Column;
use faer::{Mat, Side};
use std::f64::consts::TAU;

/// The subspace has this many vectors beyond twice those asked for.
const SPARE: usize = 6;
const MOST_ROUNDS: usize = 100;
const SETTLED: f64 = 1e-10;
/// A mode whose flexibility is under this share of the first's is that of a mass on a support.
const RIGID: f64 = 1e-13;

pub struct Vibration {
    pub period: f64,
    /// Of every unknown, scaled so that its generalised mass is 1.
    pub shape: Vec<f64>,
    /// `shape . M . 1`, for the ground moving to the right and down.
    pub participation: [f64; 2],
}

/// Up to `count` modes, or `None` if this `stiffness` is not stable.
pub fn vibrations(
    structure: &Structure,
    stiffness: Column,
    held: &[bool],
    masses: &[PointMass],
    count: usize,
) -> Option<Vec<Vibration>> {
    let (modes, size) = (&structure.modes, masses.len());
    let mut linear = Linear::new(structure, stiffness, held)?;
    let width = size.min(2 * count + SPARE);
    if width == 0 {
        return Some(Vec::new());
    }
    // With `x = sqrt(M) u`, the matrix `sqrt(M) K^-1 sqrt(M)` is symmetric, and its eigenvalues are `1 / omega^2`.
    let mut moved_by = |basis: &Mat<f64>, column: usize| {
        let mut forces = modes.zeros();
        for (row, point) in masses.iter().enumerate() {
            forces[point.mode] = -point.mass.sqrt() * basis[(row, column)];
        }
        let shape = linear.balance(modes, &mut forces);
        modes.measure(&shape, &mut forces);
        (masses.iter().map(|point| point.mass.sqrt() * forces[point.mode]).collect::<Vec<f64>>(), shape)
    };
    let mut images = Mat::from_fn(size, width, |row, column| (((row + 1) * (column + 2)) as f64).powf(1.5).sin());
    let (mut vectors, mut flexibilities) = (Mat::new(), vec![0.0; width]);
    for _ in 0..MOST_ROUNDS {
        let basis = images.qr().compute_thin_Q();
        let columns: Vec<Vec<f64>> = (0..width).map(|column| moved_by(&basis, column).0).collect();
        images = Mat::from_fn(size, width, |row, column| columns[column][row]);
        let eigen = (basis.transpose() * &images).self_adjoint_eigen(Side::Lower).ok()?;
        vectors = &basis * eigen.U();
        let before = std::mem::replace(&mut flexibilities, (0..width).map(|index| eigen.S()[index]).collect());
        if (width.saturating_sub(count)..width).all(|index| {
            (flexibilities[index] - before[index]).abs()
                <= SETTLED * flexibilities[index] + RIGID * flexibilities[width - 1]
        }) {
            break;
        }
    }
    let slowest =
        (0..width).rev().take(count).filter(|&index| flexibilities[index] > RIGID * flexibilities[width - 1].max(0.0));
    let vibration = |index: usize| {
        let along = |way: usize| {
            masses
                .iter()
                .enumerate()
                .map(|(row, point)| point.mass.sqrt() * vectors[(row, index)] * point.heading[way])
                .sum()
        };
        let shape = moved_by(&vectors, index).1.into_iter().map(|value| value / flexibilities[index]).collect();
        Vibration { period: TAU * flexibilities[index].sqrt(), shape, participation: [along(0), along(1)] }
    };
    Some(slowest.map(vibration).collect())
}
