//! Equilibrium, step by step: sparse assembly, factorisation, Newton's method and step control.

mod assembly;
mod band;
mod collapse;
mod condensed;
mod control;
mod convergence;
mod elimination;
mod factor;
mod lane_band;
mod line_search;
mod linear;
mod newton;
mod peak;
mod residual;
mod rupture;
mod sparse;
mod stepping;
mod tangent;
mod vibration;

pub use linear::Linear;
pub use stepping::Substeps;
pub use vibration::{Vibration, vibrations};

use crate::element::{Interval, PointId, Structure};
use crate::lanes::Column;
use assembly::System;
use control::Control;
use convergence::Convergence;
use peak::PeakWatch;
use residual::Residual;
use tangent::Tangent;

/// What a step sets out to reach.
#[derive(Clone, Copy, Debug)]
pub enum Goal {
    /// This factor on the load pattern.
    Factor(f64),
    /// This value of the driven unknown, under whatever factor that takes.
    Displacement(f64),
}

/// The ways to iterate, from the fastest to the surest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    Newton,
    /// Limits each move and searches further along it, which takes it safely through a snap.
    Descent,
    /// Descent that keeps the damage of each rest on the way. Where the loads act away from the
    /// driven point, a structure that has snapped would otherwise heal each time that they ease.
    /// It cannot be undone, so it is the last resort.
    Snap,
}

/// Why a step was not taken.
#[derive(Clone, Copy, Debug)]
pub enum Failure {
    /// This unknown runs away, because nothing resists it.
    Runaway(usize),
    /// Steel breaks at this point, and the structure cannot stand without it.
    Rupture(PointId),
    /// This beam is crushed right through by an axial load.
    Squashed(usize),
    /// The state is in equilibrium, but compression has made it unstable.
    Buckling,
    /// The iterations left a force out of balance, most of all on this unknown.
    Unbalanced(usize),
    /// It has swayed beyond any return.
    Falls,
    /// The steps of time have made or lost more energy than the ground has given.
    Unstable,
    /// Its tangent is not positive definite, so it has no period.
    NoStiffness,
    /// The load pattern cannot move the driven unknown.
    Uncontrollable,
}

impl Failure {
    /// Whether it is the structure that has failed, and not the search for its equilibrium.
    pub fn is_collapse(self) -> bool {
        !matches!(self, Self::Unbalanced(_) | Self::Unstable | Self::NoStiffness | Self::Uncontrollable)
    }
}

/// Displacements, and the factor on the load pattern.
#[derive(Clone, Debug)]
pub struct State {
    pub displacements: Vec<f64>,
    pub factor: f64,
}

/// A structure in equilibrium with `dead + factor * pattern`.
pub struct Solver {
    pub structure: Structure,
    pub converged: State,
    /// The loads that stay as they are.
    pub dead: Vec<f64>,
    /// How often the structure has been asked for its response.
    pub responses: usize,
    pattern: Vec<f64>,
    trial: State,
    /// The structure's nodal forces at `trial`.
    internal: Vec<f64>,
    system: System,
    tangent: Tangent,
    residual: Residual,
    /// The change of each free unknown in the iteration under way.
    correction: Vec<f64>,
    control: Control,
    convergence: Convergence,
    peaks: Option<PeakWatch>,
    linear: bool,
    reach: Vec<f64>,
    /// Held unknowns that the next step moves, each with where to.
    settlements: Vec<(usize, f64)>,
}

impl Solver {
    /// Takes a structure at rest, with every law in action.
    pub fn new(mut structure: Structure) -> Self {
        let zeros = vec![0.0; structure.modes.unknowns.len()];
        let mut internal = zeros.clone();
        structure.respond(&zeros, &mut internal);
        let linear = structure.is_linear();
        let state = State { displacements: zeros.clone(), factor: 0.0 };
        Self {
            converged: state.clone(),
            trial: state,
            dead: zeros.clone(),
            peaks: None,
            responses: 0,
            internal,
            system: System::default(),
            tangent: Tangent::new(structure.stiffness.clone()),
            residual: Residual::default(),
            correction: Vec::new(),
            control: Control::default(),
            convergence: Convergence::new(&structure),
            linear,
            reach: collapse::reach(&structure, linear),
            settlements: Vec::new(),
            pattern: zeros,
            structure,
        }
    }

    /// Chooses the unknowns that are `held` where they are, and the one that is `driven`.
    pub fn constrain(&mut self, held: &[bool], driven: Option<usize>) {
        if !self.system.serves(held, driven) {
            self.system = System::new(&self.structure, held, driven);
            self.convergence.order(self.system.unknowns());
        }
        self.turn();
    }

    /// Leaves the present loads on as dead loads, but for `factor` times a new `pattern`.
    pub fn vary(&mut self, pattern: Vec<f64>, factor: f64) {
        for ((dead, old), new) in self.dead.iter_mut().zip(&self.pattern).zip(&pattern) {
            *dead += self.converged.factor * old - factor * new;
        }
        self.pattern = pattern;
        self.peaks = None;
        self.converged.factor = factor;
        self.trial.factor = factor;
        self.turn();
    }

    /// Takes a new `elastic` stiffness, as the structure has gained a part or its springs have changed.
    pub fn restiffen(&mut self, elastic: Column) {
        self.tangent = Tangent::new(elastic);
        self.system = System::default();
        self.restore();
    }

    /// Lets the steps from now on move these held unknowns to these values.
    pub fn settle(&mut self, settlements: Vec<(usize, f64)>) {
        self.settlements = settlements;
        self.turn();
    }

    /// Shortens driven steps where they would pass over a peak, until the pattern changes.
    pub fn look_for_peaks(&mut self) {
        self.peaks.insert(PeakWatch::default()).remember(self.converged.factor);
    }

    /// Says that the next step starts in a new direction, which the last tangent does not foretell.
    pub fn turn(&mut self) {
        self.tangent.take();
    }

    /// Brings the structure back to the converged displacements, after a failed step or a change to it.
    pub fn restore(&mut self) {
        self.trial.clone_from(&self.converged);
        self.respond();
        self.structure.beams.report();
    }

    /// Starts the next step of time from the converged state, where the ground has this acceleration at the end of that `step`.
    pub fn start_time_step(&mut self, step: Interval, ground: f64) {
        let Some(inertia) = &mut self.structure.inertia else { return };
        let goes_on = self.tangent.is_kept()
            && inertia.step.is_cautious == step.is_cautious
            && (inertia.step.seconds / step.seconds - 1.0).abs() < 1e-6;
        inertia.step = step;
        inertia.ground = ground;
        if goes_on {
            self.structure.start_step(&mut self.internal);
        } else {
            self.turn();
            self.restore();
        }
    }

    /// Makes the step just solved the converged state.
    pub fn accept(&mut self) {
        self.structure.commit();
        self.converged.displacements.copy_from_slice(&self.trial.displacements);
        self.converged.factor = self.trial.factor;
        self.convergence.remember(&self.structure);
        if let Some(peaks) = &mut self.peaks {
            peaks.remember(self.converged.factor);
        }
    }

    /// The load on an unknown beyond what the structure carries there: a reaction, if it is held.
    pub fn excess(&self, unknown: usize) -> f64 {
        self.dead[unknown] + self.trial.factor * self.pattern[unknown] - self.internal[unknown]
    }

    /// The stiffness of the undamaged structure.
    pub fn elastic(&self) -> &Column {
        &self.tangent.elastic
    }

    pub fn pattern(&self) -> &[f64] {
        &self.pattern
    }

    /// The factor of the step just solved.
    pub fn trial_factor(&self) -> f64 {
        self.trial.factor
    }

    /// A force that is nothing but the solver's tolerance.
    pub fn noise(&self) -> f64 {
        self.convergence.noise_floor()
    }

    pub fn is_linear(&self) -> bool {
        self.linear
    }

    fn respond(&mut self) {
        self.responses += 1;
        self.structure.respond(&self.trial.displacements, &mut self.internal);
    }

    #[inline]
    fn update_residual(&mut self) {
        self.residual.update(self.system.unknowns(), self.trial.factor, &self.internal);
    }
}
