//! The fibres of one concrete at one section.

use super::ageing::TimeStrain;
use super::integration::{Commit, FibreStates, Integrate};
use super::{Fibres, Plane, Resultant};
use crate::lanes::Lanes;
use crate::law::{AnyLaw, Creep, CreepStep, Growth, Response};
use pulp::{Arch, Scalar};
use std::sync::Arc;

/// An opening that is not rounding, and the share of its modulus that uncracked concrete has in tension.
const OPENED: f64 = 1e-6;
const UNCRACKED: f64 = 0.5;
const HARDENING_ROUNDS: usize = 30;

/// A material as a section holds it.
#[derive(Debug)]
pub struct FibreMaterial {
    pub law: AnyLaw,
    pub creep: Option<Creep>,
}

/// One concrete of one age: the indices of its material and, unless it is a section's own, of its part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pour {
    pub material: usize,
    pub part: Option<usize>,
}

pub struct Patch {
    /// One of the concrete laws.
    pub law: Arc<AnyLaw>,
    /// The concrete that it ages with, if it ages.
    pub pour: Option<Pour>,
    states: FibreStates,
    /// Until it joins its section, it carries nothing.
    is_absent: bool,
}

/// Evaluates `$body` with `$law` bound to the patch's law.
macro_rules! with_concrete {
    ($patch:expr, $law:ident => $body:expr) => {
        match &*$patch.law {
            AnyLaw::Elastic($law) => $body,
            AnyLaw::KentPark($law) => $body,
            AnyLaw::NewRc($law) => $body,
            AnyLaw::Hysteretic($law) => $body,
            _ => Default::default(),
        }
    };
}

/// The concrete at one face of a section.
#[derive(Clone, Copy, Debug, Default)]
pub struct Face {
    /// Without creep and shrinkage.
    pub strain: f64,
    /// The same, counted from the shortening that is left at zero stress.
    pub opening: f64,
    pub stress: f64,
    pub tangent: f64,
}

impl Patch {
    pub fn new(law: Arc<AnyLaw>, pour: Option<Pour>, fibres: Arc<Fibres>) -> Self {
        Self { law, pour, states: FibreStates::new(fibres), is_absent: false }
    }

    /// Leaves it out until it [`join`](Self::join)s.
    pub fn leave_out(&mut self) {
        self.is_absent = true;
    }

    pub fn is_absent(&self) -> bool {
        self.is_absent
    }

    /// Comes into a section that lies at `plane`, free of stress.
    pub fn join(&mut self, plane: Plane) {
        self.is_absent = false;
        self.stretch_freely(|level| plane.at(level));
    }

    /// Gives the fibres a further strain that carries no stress, by their level.
    pub fn stretch_freely(&mut self, strain: impl Fn(f64) -> f64) {
        if !self.is_absent {
            let fibres = Arc::clone(&self.states.fibres);
            let strains = fibres.levels.iter().map(|&level| strain(level));
            self.states.aged().stretch(strains);
        }
    }

    /// Whether a patch can follow this law.
    pub fn takes(law: &AnyLaw) -> bool {
        law.peak_strain().is_some() || matches!(law, AnyLaw::Elastic(_))
    }

    /// The forces at `plane`, reached directly from the converged state.
    #[inline]
    pub fn respond(&mut self, arch: Arch, plane: Plane) -> Resultant {
        if self.is_absent {
            return Resultant::default();
        }
        with_concrete!(self, law => arch.dispatch(Integrate(law, &mut self.states, plane)))
    }

    /// Makes `plane`, where the patch last responded, its converged state.
    #[inline]
    pub fn commit(&mut self, arch: Arch, plane: Plane) {
        if !self.states.damaged.is_empty() {
            with_concrete!(self, law => arch.dispatch(Commit(law, &mut self.states, plane)));
        }
    }

    /// The first and the last fibre at the converged `plane`.
    pub fn faces(&self, plane: Plane) -> [Face; 2] {
        if self.is_absent {
            return Default::default();
        }
        [0, self.states.fibres.count - 1].map(|fibre| {
            with_concrete!(self, law => {
                let view = self.states.view(Scalar);
                let (strain, Response { stress, tangent }) = view.respond(law, fibre, plane);
                Face { strain: strain.raw, opening: strain.raw + view.set(fibre).raw, stress: stress.raw, tangent: tangent.raw }
            })
        })
    }

    /// The modulus that it has now.
    pub fn modulus(&self) -> f64 {
        self.law.modulus() * self.states.ageing.as_ref().map_or(1.0, |ageing| ageing.stress_scale / ageing.strain_scale)
    }

    /// Whether one of its faces is open, and has lost its stiffness.
    pub fn is_cracked(&self, face: Face) -> bool {
        face.opening > OPENED && self.has_lost_stiffness(face)
    }

    pub fn has_lost_stiffness(&self, face: Face) -> bool {
        face.tangent < UNCRACKED * self.modulus()
    }

    /// The levels of its first and its last fibre.
    pub fn reach(&self) -> [f64; 2] {
        [0, self.states.fibres.count - 1].map(|fibre| self.states.fibres.levels[fibre])
    }

    /// Linear between its two faces.
    pub fn time_strain(&self, level: f64) -> TimeStrain {
        let Some(ageing) = &self.states.ageing else { return TimeStrain::default() };
        let ([top, bottom], [first, last]) =
            (self.reach(), [0, self.states.fibres.count - 1].map(|fibre| ageing.crept[fibre]));
        TimeStrain { creep: first + (last - first) * (level - top) / (bottom - top), shrinkage: ageing.shrunk }
    }

    /// Gives it the strength and the modulus of another age. Hardening under load changes neither its stress nor its length.
    pub fn harden(&mut self, growth: Growth) {
        if self.is_absent {
            return;
        }
        let ageing = self.states.aged();
        ageing.stress_scale = growth.strength;
        ageing.strain_scale = growth.strength / growth.modulus;
        let (view, modulus) = (self.states.view(Scalar), self.modulus());
        let Some(ageing) = view.ageing else { return };
        let freed: Vec<f64> = with_concrete!(self, law => (0..self.states.fibres.count).map(|fibre| {
            let mut strain = ageing.strains[fibre];
            for _ in 0..HARDENING_ROUNDS {
                let excess = view.scaled(law, ageing, fibre, Lanes::new(Scalar, strain)).stress.raw - ageing.stresses[fibre];
                strain -= excess / modulus;
                if excess.abs() <= 1e-9 * ageing.stresses[fibre].abs() {
                    break;
                }
            }
            ageing.strains[fibre] - strain
        }).collect());
        if let Some(ageing) = &mut self.states.ageing {
            ageing.strains.iter_mut().zip(&freed).for_each(|(strain, freed)| *strain -= freed);
            ageing.stretch(freed.into_iter());
        }
    }

    /// The greatest shortening that any fibre has seen, over that at the law's peak.
    pub fn crushing(&self) -> f64 {
        self.law.peak_strain().map_or(0.0, |peak| self.states.reach() / peak)
    }

    /// Prepares a step of time from the converged state, in place of any earlier attempt.
    pub fn begin_ageing(&mut self, step: &CreepStep) {
        if !self.is_absent {
            self.states.aged().begin(step);
        }
    }

    /// Ends the step of time that was begun and then committed.
    pub fn settle_ageing(&mut self, step: &CreepStep) {
        if let Some(ageing) = &mut self.states.ageing {
            ageing.settle(step);
        }
    }
}
