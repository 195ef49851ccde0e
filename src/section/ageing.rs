//! The strain of each fibre of a patch that carries no stress: creep, shrinkage, heat, and that of a late start.

use crate::lanes::{Column, each_part};
use crate::law::CreepStep;
use std::iter::zip;

/// What time has done to the concrete at one level.
#[derive(Clone, Copy, Debug, Default)]
pub struct TimeStrain {
    /// Tension is positive.
    pub creep: f64,
    /// Shortening is positive.
    pub shrinkage: f64,
}

pub struct Ageing {
    /// The strain that carries no stress. Within a step of time it lacks `compliance * stress`.
    pub(super) free: Column,
    /// The creep in the step under way, for each unit of the stress at its end.
    pub(super) compliance: f64,
    /// Stresses and the strains that cause them, at the last response.
    pub(super) stresses: Column,
    pub(super) strains: Column,
    /// The fibres follow their law with its stresses and its strains scaled by these.
    pub(super) scales: [f64; 2],
    /// Each fibre's creep so far, and the shrinkage of all.
    pub(super) crept: Column,
    pub(super) shrunk: f64,
    /// The free strain at the end of the last step of time, and the stress then.
    pub(super) settled_strains: Column,
    settled_stresses: Column,
    /// The creep still to come from each unit of the chain: for the first pack of fibres, and then for the next.
    stores: Column,
}

impl Ageing {
    pub(super) fn new(fibres: usize) -> Self {
        let zeros = || Column::zeros(fibres);
        Self {
            free: zeros(),
            compliance: 0.0,
            stresses: zeros(),
            strains: zeros(),
            scales: [1.0; 2],
            crept: zeros(),
            shrunk: 0.0,
            settled_strains: zeros(),
            settled_stresses: zeros(),
            stores: Column::default(),
        }
    }

    /// Adds to the free strain of the fibre at this `place`, between steps of time.
    pub(super) fn stretch(&mut self, place: usize, strain: f64) {
        self.free[place] += strain;
        self.settled_strains[place] += strain;
    }

    /// Prepares a step from the last settled state, in place of any earlier attempt.
    pub(super) fn begin(&mut self, step: &CreepStep) {
        self.compliance = step.compliance;
        self.stores.grow(self.free.len() * step.units.len());
        each_part!(|part| for (layer, stores) in self.stores.0.chunks(step.units.len()).enumerate() {
            let mut released = part.splat(0.0);
            for (store, (left, _)) in zip(stores, &step.units) {
                released += (1.0 - left) * store.get(part);
            }
            let (strain, stress) = (self.settled_strains.0[layer].get(part), self.settled_stresses.0[layer].get(part));
            self.free.0[layer].set(part, strain + released - step.shrinkage - step.compliance * stress);
        });
    }

    /// Ends the step that was begun, at the committed stresses.
    pub(super) fn settle(&mut self, step: &CreepStep) {
        each_part!(|part| for (layer, stores) in self.stores.0.chunks_mut(step.units.len()).enumerate() {
            let stress = self.stresses.0[layer].get(part);
            let change = stress - self.settled_stresses.0[layer].get(part);
            for (store, &(left, gain)) in zip(stores, &step.units) {
                store.set(part, left * store.get(part) + gain * change);
            }
            let free = self.free.0[layer].get(part) + self.compliance * stress;
            self.crept.0[layer].add(part, free - self.settled_strains.0[layer].get(part) + step.shrinkage);
            self.free.0[layer].set(part, free);
            self.settled_strains.0[layer].set(part, free);
            self.settled_stresses.0[layer].set(part, stress);
        });
        self.shrunk += step.shrinkage;
        self.compliance = 0.0;
    }
}
