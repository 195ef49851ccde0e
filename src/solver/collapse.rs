//! States that are in equilibrium, but only because the laws know no end.

use super::{Failure, Solver};
use crate::element::{Freedom, Structure};
use crate::lanes::with_simd;
use std::iter::zip;

/// How far each unknown can go before the structure has plainly collapsed. A linear one never does.
pub(super) fn reach(structure: &Structure, linear: bool) -> Vec<f64> {
    let reach = structure.modes.unknowns.iter().map(|unknown| match unknown.freedom {
        _ if linear => f64::MAX,
        Freedom::Rotation => 0.5,
        Freedom::Deflection | Freedom::Translation | Freedom::Internal => structure.length,
        // A beam of a frame moves along its axis as the frame sways.
        Freedom::Axial if !structure.is_chain => structure.length,
        Freedom::Axial | Freedom::Slip(_) => 0.1 * structure.length + 0.5 * structure.depth,
    });
    reach.collect()
}

impl Solver {
    /// Fails if an unknown has run away.
    pub(super) fn check_reach(&self) -> Result<(), Failure> {
        let is_beyond = |(value, reach): (&f64, &f64)| value.is_nan() | (value.abs() > *reach);
        let values = || zip(&self.trial.displacements, &self.reach);
        // A search that never stops early runs in vector lanes.
        if !with_simd!(|_simd| values().fold(false, |any, value| any | is_beyond(value))) {
            return Ok(());
        }
        Err(Failure::Runaway(values().position(is_beyond).unwrap_or(0)))
    }

    /// Whether the last response is unstable, and would not be without its geometric stiffness. A
    /// straight column is in equilibrium under any load, so only its tangent can tell that it buckles.
    pub fn has_buckled(&mut self) -> bool {
        let structure = &self.structure;
        if structure.second_order.is_empty()
            || structure.inertia.is_some()
            || self.system.factorise(&structure.stiffness)
        {
            return false;
        }
        self.tangent.take();
        if self.tangent.is_stable(&mut self.system, &structure.stiffness) {
            return false;
        }
        let mut material = structure.stiffness.clone();
        structure.second_order.add_geometric(-1.0, &structure.forces.0, &mut material.0);
        self.tangent.is_stable(&mut self.system, &material)
    }

    /// Fails if an axial load has crushed a section right through, and rests on hardening steel alone.
    pub(super) fn check_squashing(&mut self) -> Result<(), Failure> {
        if self.linear || !self.structure.beams.any_is_squashed() {
            return Ok(());
        }
        self.structure.beams.report();
        let structure = &self.structure;
        let squashed = structure.beams.iter().position(|beam| {
            beam.shortening() > beam.squashing_strain
                && beam.shares(&structure.groups).total().axial < -1e-3 * self.convergence.scale()
        });
        // Compression that only the supports cause eases as the concrete gives way.
        let is_axial_load = |&unknown: &usize| {
            (!structure.is_chain
                || matches!(structure.modes.unknowns[unknown].freedom, Freedom::Axial | Freedom::Translation))
                && self.dead[unknown] + self.trial.factor * self.pattern[unknown] != 0.0
        };
        match squashed.filter(|_| self.system.free().iter().any(is_axial_load)) {
            Some(beam) => Err(Failure::Squashed(beam)),
            None => Ok(()),
        }
    }
}
