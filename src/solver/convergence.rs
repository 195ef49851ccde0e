//! The convergence test: is what is out of balance small against the forces in play?

use super::Method;
use crate::element::{Freedom, Structure};
use crate::lanes::with_simd;
use std::iter::zip;

/// The residual that is accepted, over the greatest force that the structure has seen.
const TOLERANCE: f64 = 1e-8;
/// Rounding may excuse this many times more. Beyond that, the last correction must have been nothing too.
const EXCUSED: f64 = 100.0;
/// The relative error with which a force is computed.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

pub struct Convergence {
    /// Turns a force on each unknown into a comparable one: a moment is divided by the depth.
    weights: Vec<f64>,
    /// The same, equation by equation.
    ordered: Vec<f64>,
    /// The force that rounding an unknown's own value can leave on it, for each unit of that value.
    noise: Vec<f64>,
    /// The greatest force in any converged state.
    scale: f64,
}

pub enum Verdict {
    Converged,
    /// No worse than rounding explains, but too large to take on trust while the corrections still matter.
    Noisy,
    /// The greatest residual, as a multiple of what is accepted.
    Unbalanced(f64),
}

/// Notices iterations that have stopped getting nearer.
pub struct Stall {
    pub most_iterations: u32,
    patience: u32,
    pub least_error: f64,
    without_gain: u32,
}

impl Stall {
    pub fn new(method: Method) -> Self {
        let (most_iterations, patience) = if method == Method::Newton { (30, 4) } else { (1000, 200) };
        Self { most_iterations, patience, least_error: f64::INFINITY, without_gain: 0 }
    }

    pub fn is_stuck(&mut self, error: f64) -> bool {
        self.without_gain = if error < self.least_error { 0 } else { self.without_gain + 1 };
        self.least_error = self.least_error.min(error);
        error.is_nan() || self.without_gain >= self.patience
    }
}

impl Convergence {
    pub fn new(structure: &Structure) -> Self {
        let modes = &structure.modes;
        let weight = |freedom: Freedom| if freedom == Freedom::Rotation { structure.depth.recip() } else { 1.0 };
        let weights: Vec<f64> = modes.unknowns.iter().map(|unknown| weight(unknown.freedom)).collect();
        let mut noise = vec![0.0; weights.len()];
        for ([first, second], stiffness) in zip(modes.coupled(), structure.stiffness.iter()) {
            for &(unknown, factor) in modes.terms(first).iter().filter(|_| first == second) {
                noise[unknown] += ROUNDING * factor.powi(2) * stiffness.abs() * weights[unknown];
            }
        }
        // A structure that carries nothing is measured against the force of a strain of 1e-9.
        Self { weights, ordered: Vec::new(), noise, scale: 1e-9 * structure.least_axial_stiffness() }
    }

    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The greatest force that a converged state can owe to the tolerance alone.
    pub fn noise_floor(&self) -> f64 {
        EXCUSED * TOLERANCE * self.scale
    }

    pub fn remember(&mut self, structure: &Structure) {
        self.scale = self.scale.max(structure.intensity());
    }

    /// Takes note of the unknown of each equation.
    pub fn order(&mut self, unknowns: &[usize]) {
        self.ordered = unknowns.iter().map(|&unknown| self.weights[unknown]).collect();
    }

    /// Judges the `residual` of the equations. Rounding in the elements is an excuse only where the
    /// displacements and the correction of the `last_move` are given.
    pub fn judge(
        &self,
        structure: &Structure,
        residual: &[f64],
        loads: f64,
        last_move: Option<(&[f64], &[f64])>,
    ) -> Verdict {
        let of_masses = structure.inertia.as_ref().map_or(0.0, |inertia| inertia.rounding());
        let tolerance = (TOLERANCE * self.scale.max(loads)).max(of_masses);
        let worst = self.greatest(residual);
        if worst <= tolerance {
            return Verdict::Converged;
        }
        match last_move
            .filter(|(displacements, _)| worst <= structure.viscous_stiffening() * self.noise_at(displacements))
        {
            Some(_) if worst <= EXCUSED * tolerance => Verdict::Converged,
            Some((displacements, correction)) if self.is_nothing(correction, displacements) => Verdict::Converged,
            Some(_) => Verdict::Noisy,
            None => Verdict::Unbalanced(worst / tolerance),
        }
    }

    /// The greatest of these forces on the equations, made comparable.
    #[inline]
    pub fn greatest(&self, residual: &[f64]) -> f64 {
        // The bits of numbers without a sign are in the order of their size, with NaN above all.
        let bits = |(force, weight): (&f64, &f64)| (force * weight).abs().to_bits();
        f64::from_bits(with_simd!(|_simd| zip(residual, &self.ordered).fold(0, |most, each| bits(each).max(most))))
    }

    /// The greatest of these forces on all unknowns, made comparable.
    pub fn greatest_nodal(&self, forces: &[f64]) -> f64 {
        zip(forces, &self.weights).map(|(force, weight)| force.abs() * weight).fold(0.0, f64::max)
    }

    /// The equation that is furthest out of balance.
    pub fn worst(&self, residual: &[f64]) -> Option<usize> {
        let size = |&equation: &usize| (residual[equation] * self.ordered[equation]).abs();
        (0..self.ordered.len()).max_by(|a, b| size(a).total_cmp(&size(b)))
    }

    /// Rounding a deflection also unbalances the rotations beside it, so the greatest noise counts for all.
    fn noise_at(&self, displacements: &[f64]) -> f64 {
        zip(&self.noise, displacements).map(|(noise, value)| noise * value.abs()).fold(0.0, f64::max)
    }

    /// Whether a correction is nothing beside the displacements, counting a rotation times the depth.
    fn is_nothing(&self, correction: &[f64], displacements: &[f64]) -> bool {
        let farthest = |values: &[f64], weights: &[f64]| {
            zip(values, weights).map(|(value, weight)| value.abs() / weight).fold(0.0, f64::max)
        };
        farthest(correction, &self.ordered) <= 1e-8 * farthest(displacements, &self.weights)
    }
}
