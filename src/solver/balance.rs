//! The convergence test: is what is out of balance small against the forces in play?

use crate::element::{Freedom, Structure};

/// The residual that is accepted, over the greatest force that the member has seen.
const TOLERANCE: f64 = 1e-8;
/// Rounding may excuse this many times more. Beyond that, the last correction must have been nothing too.
const EXCUSED: f64 = 100.0;

pub struct Balance {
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
    Balanced,
    /// No worse than rounding explains, but too large to take on trust.
    Noisy,
    /// The greatest residual, as a multiple of what is accepted.
    Unbalanced(f64),
}

impl Balance {
    pub fn new(structure: &Structure) -> Self {
        let modes = &structure.modes;
        let weight = |freedom: Freedom| if freedom == Freedom::Rotation { structure.size[1].recip() } else { 1.0 };
        let weights: Vec<f64> = modes.unknowns.iter().map(|unknown| weight(unknown.freedom)).collect();
        let mut noise = vec![0.0; weights.len()];
        for (pair, stiffness) in modes.couplings.iter().zip(&structure.stiffness).filter(|(pair, _)| pair[0] == pair[1])
        {
            for term in modes.terms(pair[0]) {
                noise[term.unknown as usize] +=
                    8.0 * f64::EPSILON * term.factor.powi(2) * stiffness.abs() * weights[term.unknown as usize];
            }
        }
        // A member that carries nothing is measured against the force of a strain of 1e-9.
        let stiffest = modes.unknowns.iter().zip(&noise).filter(|(unknown, _)| unknown.freedom == Freedom::Axial);
        let axial = stiffest.map(|(_, noise)| noise / (8.0 * f64::EPSILON)).fold(f64::INFINITY, f64::min);
        let scale = 1e-9 * axial * structure.size[0] / structure.beams.len() as f64;
        Self { weights, ordered: Vec::new(), noise, scale }
    }

    pub fn scale(&self) -> f64 {
        self.scale
    }

    pub fn remember(&mut self, structure: &Structure) {
        self.scale = self.scale.max(structure.intensity());
    }

    /// Takes note of the unknown of each equation.
    pub fn order(&mut self, unknowns: &[usize]) {
        self.ordered = unknowns.iter().map(|&unknown| self.weights[unknown]).collect();
    }

    /// Judges the `residual` of the equations. Rounding is an excuse only at the `displacements` that are given.
    pub fn judge(&self, residual: &[f64], loads: f64, displacements: Option<&[f64]>) -> Verdict {
        let tolerance = TOLERANCE * self.scale.max(loads);
        let worst = self.greatest_of(residual);
        if worst <= tolerance {
            return Verdict::Balanced;
        }
        // Rounding a deflection also unbalances the rotations beside it, so the greatest noise counts for all.
        let noise = self
            .noise
            .iter()
            .zip(displacements.unwrap_or_default())
            .map(|(noise, value)| noise * value.abs())
            .fold(0.0, f64::max);
        match worst <= noise {
            true if worst <= EXCUSED * tolerance => Verdict::Balanced,
            true => Verdict::Noisy,
            false => Verdict::Unbalanced(worst / tolerance),
        }
    }

    /// The greatest of these forces on the equations, made comparable.
    #[inline]
    pub fn greatest_of(&self, residual: &[f64]) -> f64 {
        // The bits of numbers without a sign are in the order of their size, with NaN above all.
        f64::from_bits(
            residual
                .iter()
                .zip(&self.ordered)
                .map(|(force, weight)| (force * weight).abs().to_bits())
                .max()
                .unwrap_or(0),
        )
    }

    /// The equation that is furthest out of balance.
    pub fn worst(&self, residual: &[f64]) -> Option<usize> {
        let size = |&equation: &usize| (residual[equation] * self.ordered[equation]).abs();
        (0..self.ordered.len()).max_by(|a, b| size(a).total_cmp(&size(b)))
    }

    /// The greatest of these nodal forces, made comparable.
    pub fn greatest(&self, forces: impl Iterator<Item = f64>) -> f64 {
        forces.zip(&self.weights).map(|(force, weight)| force.abs() * weight).fold(0.0, f64::max)
    }

    /// The greatest of these displacements, counting a rotation times the depth.
    pub fn farthest(&self, displacements: impl Iterator<Item = (usize, f64)>) -> f64 {
        displacements.map(|(unknown, value)| value.abs() / self.weights[unknown]).fold(0.0, f64::max)
    }
}
