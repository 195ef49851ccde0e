//! The convergence test: is what is out of balance small against the forces in play?

use crate::element::{Freedom, Structure};

/// The residual that is accepted, over the greatest force that the member has seen.
const TOLERANCE: f64 = 1e-8;
/// Rounding may excuse this many times more. Beyond that, the last correction must have been nothing too.
const EXCUSED: f64 = 100.0;

pub struct Balance {
    /// Turns a force on each unknown into a comparable one: a moment is divided by the depth.
    weights: Vec<f64>,
    /// The force that rounding an unknown's own value can leave on it, for each unit of that value.
    noise: Vec<f64>,
    /// The greatest force in any converged state.
    scale: f64,
}

pub enum Verdict {
    Balanced,
    /// No worse than rounding explains, but too large to take on trust.
    Noisy,
    /// The greatest residual, as a multiple of what is accepted, and its unknown.
    Unbalanced(f64, usize),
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
        Self { weights, noise, scale }
    }

    pub fn scale(&self) -> f64 {
        self.scale
    }

    pub fn remember(&mut self, structure: &Structure) {
        self.scale = self.scale.max(structure.intensity());
    }

    /// Judges the `residual` on the `free` unknowns.
    pub fn judge(&self, free: &[usize], residual: &[f64], loads: f64, displacements: &[f64]) -> Verdict {
        let tolerance = TOLERANCE * self.scale.max(loads);
        let (mut worst, mut at) = (0.0, 0);
        for (&unknown, force) in free.iter().zip(residual) {
            let force = force.abs() * self.weights[unknown];
            if force > worst || force.is_nan() {
                (worst, at) = (force, unknown);
            }
        }
        if worst <= tolerance {
            return Verdict::Balanced;
        }
        // Rounding a deflection also unbalances the rotations beside it, so the greatest noise counts for all.
        let noise = free.iter().map(|&unknown| self.noise[unknown] * displacements[unknown].abs()).fold(0.0, f64::max);
        match worst <= noise {
            true if worst <= EXCUSED * tolerance => Verdict::Balanced,
            true => Verdict::Noisy,
            false => Verdict::Unbalanced(worst / tolerance, at),
        }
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
