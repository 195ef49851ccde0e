//! Equilibrium, step by step: sparse assembly, factorisation, Newton's method and step control.

mod assembly;
mod balance;
mod band;
mod factor;
mod newton;
mod sparse;
mod stride;

pub use stride::Stride;

use crate::element::{Freedom, PointId, Structure};
use assembly::System;
use balance::Balance;

/// What a step sets out to reach.
#[derive(Clone, Copy, Debug)]
pub enum Goal {
    /// This factor on the load pattern.
    Factor(f64),
    /// This value of the driven unknown, under whatever factor that takes.
    Displacement(f64),
}

/// Why a step was not taken.
#[derive(Clone, Copy, Debug)]
pub enum Trouble {
    /// This unknown runs away, because nothing resists it.
    Runaway(usize),
    /// Steel breaks at this point.
    Rupture(PointId),
    /// The section at this `x` is crushed right through by an axial load.
    Squashed(f64),
    /// The iterations left a force out of balance, most of all on this unknown.
    Unbalanced(usize),
    /// The load pattern cannot move the driven unknown.
    Uncontrollable,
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
    /// Whether a step that breaks steel is refused.
    pub refuses_rupture: bool,
    /// How often the structure has been asked for its response.
    pub responses: usize,
    pattern: Vec<f64>,
    trial: State,
    /// The structure's nodal forces at `trial`.
    internal: Vec<f64>,
    system: System,
    balance: Balance,
    /// The tangent of the undamaged structure.
    elastic: Vec<f64>,
    linear: bool,
    reach: Vec<f64>,
    newton: newton::Workspace,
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
            refuses_rupture: false,
            responses: 0,
            internal,
            system: System::default(),
            balance: Balance::new(&structure),
            elastic: structure.stiffness.clone(),
            linear,
            reach: reach(&structure, linear),
            newton: newton::Workspace::new(zeros.len()),
            pattern: zeros,
            structure,
        }
    }

    /// Chooses the unknowns that are `held` where they are, and the one that is `driven`.
    pub fn constrain(&mut self, held: &[bool], driven: Option<usize>) {
        self.system = System::new(&self.structure, held, driven);
        self.balance.order(self.system.unknowns());
        self.turn();
    }

    /// Leaves the present loads on as dead loads, but for `factor` times a new `pattern`.
    pub fn vary(&mut self, pattern: Vec<f64>, factor: f64) {
        for ((dead, old), new) in self.dead.iter_mut().zip(&self.pattern).zip(&pattern) {
            *dead += self.converged.factor * old - factor * new;
        }
        self.pattern = pattern;
        (self.converged.factor, self.trial.factor) = (factor, factor);
        self.turn();
    }

    /// Says that the next step starts in a new direction, which the last tangent does not foretell.
    pub fn turn(&mut self) {
        self.newton.forget();
    }

    /// Brings the structure back to the converged displacements, after a failed step or a change to it.
    pub fn restore(&mut self) {
        self.trial.clone_from(&self.converged);
        self.respond();
    }

    /// Makes the step just solved the converged state.
    pub fn accept(&mut self) {
        self.structure.commit();
        self.converged.displacements.copy_from_slice(&self.trial.displacements);
        self.converged.factor = self.trial.factor;
        self.balance.remember(&self.structure);
    }

    /// The load on an unknown beyond what the structure carries there: a reaction, if it is held.
    pub fn excess(&self, unknown: usize) -> f64 {
        self.dead[unknown] + self.trial.factor * self.pattern[unknown] - self.internal[unknown]
    }

    /// The factor of the step just solved.
    pub fn trial_factor(&self) -> f64 {
        self.trial.factor
    }

    pub fn is_linear(&self) -> bool {
        self.linear
    }

    fn respond(&mut self) {
        self.responses += 1;
        self.structure.respond(&self.trial.displacements, &mut self.internal);
    }

    /// An unknown so large that the member has plainly collapsed.
    fn runaway(&self) -> Option<usize> {
        self.trial
            .displacements
            .iter()
            .zip(&self.reach)
            .position(|(value, reach)| value.is_nan() || value.abs() > *reach)
    }
}

/// How far each unknown can go before small displacements mean nothing. A linear member never collapses.
fn reach(structure: &Structure, linear: bool) -> Vec<f64> {
    let [length, depth] = structure.size;
    let reach = structure.modes.unknowns.iter().map(|unknown| match unknown.freedom {
        _ if linear => f64::MAX,
        Freedom::Rotation => 0.5,
        Freedom::Deflection | Freedom::Internal => length,
        Freedom::Axial | Freedom::Slip(_) => 0.1 * length + 0.5 * depth,
    });
    reach.collect()
}
