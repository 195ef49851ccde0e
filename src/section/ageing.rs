//! The strain of each fibre of a patch that carries no stress: creep, shrinkage, heat, and that of a late start.

use crate::lanes::Column;
use crate::law::CreepStep;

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
    pub(super) stress_scale: f64,
    pub(super) strain_scale: f64,
    /// Each fibre's creep so far, and the shrinkage of all.
    pub(super) crept: Vec<f64>,
    pub(super) shrunk: f64,
    /// The free strain at the end of the last step of time, and the stress then.
    settled: Vec<(f64, f64)>,
    /// The creep still to come from each unit of the chain, fibre by fibre.
    stores: Vec<f64>,
}

impl Ageing {
    pub(super) fn new(fibres: usize) -> Self {
        let zeros = Column::filled(fibres, 0.0);
        let settled = vec![(0.0, 0.0); zeros.len()];
        Self {
            free: zeros.clone(),
            compliance: 0.0,
            stresses: zeros.clone(),
            stress_scale: 1.0,
            strain_scale: 1.0,
            crept: vec![0.0; zeros.len()],
            shrunk: 0.0,
            strains: zeros,
            settled,
            stores: Vec::new(),
        }
    }

    /// Adds to the free strain of the fibre at this `place`, between steps of time.
    pub(super) fn stretch(&mut self, place: usize, strain: f64) {
        self.free[place] += strain;
        self.settled[place].0 += strain;
    }

    /// Prepares a step from the last settled state, in place of any earlier attempt.
    pub(super) fn begin(&mut self, step: &CreepStep) {
        self.compliance = step.compliance;
        self.stores.resize(self.settled.len() * step.units.len(), 0.0);
        let fibres = self.free.iter_mut().zip(&self.settled).zip(self.stores.chunks(step.units.len()));
        for ((free, &(strain, stress)), stores) in fibres {
            let released: f64 = stores.iter().zip(&step.units).map(|(store, (left, _))| store * (1.0 - left)).sum();
            *free = strain + released - step.shrinkage - step.compliance * stress;
        }
    }

    /// Ends the step that was begun, at the committed stresses.
    pub(super) fn settle(&mut self, step: &CreepStep) {
        let fibres = self.free.iter_mut().zip(&mut self.settled).zip(self.stores.chunks_mut(step.units.len()));
        for ((((free, settled), stores), &stress), crept) in fibres.zip(self.stresses.iter()).zip(&mut self.crept) {
            for (store, (left, gain)) in stores.iter_mut().zip(&step.units) {
                *store = *store * left + gain * (stress - settled.1);
            }
            *free += self.compliance * stress;
            *crept += *free - settled.0 + step.shrinkage;
            *settled = (*free, stress);
        }
        self.shrunk += step.shrinkage;
        self.compliance = 0.0;
    }
}
