//! Damping in proportion to stiffness, as a viscous stress in each element.
//!
//! ```text
//! force = c K_last (e - e_last) / dt
//! ```
//!
//! `K_last` is the materials' tangent at the start of the step, so an open joint or a yielded hinge has no damping to
//! resist it. The strains `e` are those of second order, so a rigid rotation has none either.

use super::modes::Modes;
use crate::lanes::{Column, Pack, each_part};
use crate::numeric::dot;
use std::iter::zip;

pub struct Viscosity {
    /// `c`, in seconds.
    pub(super) factor: f64,
    /// The state at the start of the step under way, and at the last response.
    last: Sample,
    trial: Sample,
    /// The change of each strain within the step.
    changes: Column,
}

#[derive(Clone)]
struct Sample {
    strains: Column,
    stiffness: Column,
    viscous: Column,
}

impl Viscosity {
    /// For these `modes`, and so many packs of `couplings`. It starts from rest at its first [`advance`](Self::advance).
    pub(super) fn new(factor: f64, modes: &Modes, couplings: usize) -> Self {
        let zeros = modes.zeros();
        let last =
            Sample { strains: zeros.clone(), stiffness: Column(vec![Pack::ZERO; couplings]), viscous: zeros.clone() };
        Self { factor, trial: last.clone(), last, changes: zeros }
    }

    /// Adds its forces and its stiffness to the materials' own, in a `step` of so many seconds.
    pub(super) fn respond(
        &mut self,
        modes: &Modes,
        step: f64,
        strains: &Column,
        forces: &mut Column,
        stiffness: &mut Column,
    ) {
        let per_step = self.factor / step;
        let Self { last, trial, changes, .. } = self;
        trial.strains.clone_from(strains);
        each_part!(|part| for (change, (now, last)) in zip(&mut changes.0, zip(&strains.0, &last.strains.0)) {
            change.set(part, now.get(part) - last.get(part));
        });
        trial.viscous.fill(0.0);
        modes.add_elastic_forces(&last.stiffness, changes, &mut trial.viscous);
        each_part!(|part| {
            for (force, viscous) in zip(&mut forces.0, &mut trial.viscous.0) {
                viscous.set(part, per_step * viscous.get(part));
                force.add(part, viscous.get(part));
            }
            for ((own, kept), last) in zip(zip(&mut stiffness.0, &mut trial.stiffness.0), &last.stiffness.0) {
                kept.set(part, own.get(part));
                own.add(part, per_step * last.get(part));
            }
        });
    }

    /// Its forces on the modes at the end of the last step.
    pub(super) fn last_forces(&self) -> &Column {
        &self.last.viscous
    }

    /// Ends the step at the last response, and returns the work that it took. A negative stiffness would
    /// feed the motion, so `spare_softening` is given the tangent, to take out all that softens.
    pub(super) fn advance(&mut self, spare_softening: impl FnOnce(&mut Column)) -> f64 {
        std::mem::swap(&mut self.last, &mut self.trial);
        spare_softening(&mut self.last.stiffness);
        0.5 * (dot(&self.last.viscous, &self.changes) + dot(&self.trial.viscous, &self.changes))
    }
}
