//! What some forces alone would cause in the structure before it cracked.

use super::state::State;
use crate::element::Modes;
use crate::lanes::Column;
use crate::numeric::dot;
use crate::solver::Linear;
use std::iter::zip;

/// The rounds of the power method that looks for buckling.
const BUCKLING_ROUNDS: usize = 6;

pub struct Uncracked {
    /// Its stiffness and its held unknowns, until it is first asked and they are factorised.
    waiting: Option<(Column, Vec<bool>)>,
    linear: Option<Linear>,
    /// What the tendons had caused in the concrete and the supports when the structure last changed.
    locked_in: Option<Column>,
}

/// A first round of what second order would add to a linear state.
pub struct SecondOrderEffect {
    /// With the rotations whose squares it would add.
    pub modes: Modes,
    /// The forces that compression and tension put on those.
    pub geometric: Column,
    /// The forces on the modes once the structure has taken those up, and how it moves in doing so.
    pub forces: Column,
    pub movement: Vec<f64>,
    /// Whether the axial forces would buckle even the uncracked structure.
    pub buckles: bool,
}

impl Uncracked {
    /// Takes the structure at rest, with every tendon out of action.
    pub fn new(state: State) -> Self {
        Self { waiting: Some((state.structure().stiffness.clone(), state.mesh.held())), linear: None, locked_in: None }
    }

    /// Keeps what the tendons have caused so far, as the structure is about to change.
    pub fn lock_in(&mut self, state: State) {
        let of_tendons = tendon_forces(state);
        self.locked_in = self.balance(state, of_tendons.clone());
        for (whole, own) in zip(self.locked_in.iter_mut().flat_map(|whole| whole.iter_mut()), of_tendons.iter()) {
            *whole -= own;
        }
    }

    /// Takes the structure as it has become, with this `stiffness` at rest.
    pub fn renew(&mut self, state: State, stiffness: Column) {
        self.waiting = Some((stiffness, state.mesh.held_without_slip()));
        let gone = state.mesh.supports.iter().filter(|support| !support.stands).flat_map(|support| &support.ways);
        if let Some(locked_in) = &mut self.locked_in {
            gone.filter_map(|way| way.spring).for_each(|mode| locked_in[mode] = 0.0);
        }
    }

    fn linear(&mut self, state: State) -> Option<&mut Linear> {
        if let Some((stiffness, held)) = self.waiting.take() {
            self.linear = Linear::new(state.structure(), stiffness, &held);
        }
        self.linear.as_mut()
    }

    /// The forces on the modes that the tendons' present forces cause through the supports.
    /// It is `None` where statics leaves them none to cause.
    pub fn secondary(&mut self, state: State) -> Option<Column> {
        if state.mesh.tendons.is_empty() || state.mesh.is_determinate(state.model) {
            return None;
        }
        self.balance(state, tendon_forces(state))
    }

    fn balance(&mut self, state: State, mut forces: Column) -> Option<Column> {
        for (force, locked_in) in forces.iter_mut().zip(self.locked_in.iter().flat_map(|locked_in| locked_in.iter())) {
            *force += locked_in;
        }
        self.linear(state)?.balance(&state.structure().modes, &mut forces);
        Some(forces)
    }

    /// `None` if there is no axial force for second order to work on.
    pub fn second_order(&mut self, state: State) -> Option<SecondOrderEffect> {
        let structure = state.structure();
        let has_axial_force = structure
            .beams
            .iter()
            .any(|beam| structure.forces[beam.first_mode].abs() > state.solver.noise() * beam.length);
        if !has_axial_force {
            return None;
        }
        let mut modes = structure.modes.clone();
        let squares = state.mesh.squares(state.model, &structure.beams, &mut modes);
        let mut deformations = modes.zeros();
        modes.measure(state.displacements(), &mut deformations);
        let geometric = squares.forces(&deformations, &structure.forces);
        let mut forces = geometric.clone();
        let movement = self.linear(state)?.balance(&modes, &mut forces);

        // A straight column has no sway to grow. Any shape, amplified again and again, turns into its first mode.
        let mut growth = 0.0;
        let mut shape = modes.zeros();
        for (mode, value) in shape.iter_mut().enumerate() {
            *value = 1.0 + (mode as f64).powi(2).sin();
        }
        for _ in 0..BUCKLING_ROUNDS {
            let pushes = squares.forces(&shape, &structure.forces);
            let before = std::mem::replace(&mut shape, modes.zeros());
            let moved = self.linear(state)?.balance(&modes, &mut pushes.clone());
            modes.measure(&moved, &mut shape);
            growth = dot(&pushes, &shape) / dot(&pushes, &before);
        }
        Some(SecondOrderEffect { modes, geometric, forces, movement, buckles: growth >= 1.0 })
    }
}

/// What the tendons alone put on the modes.
fn tendon_forces(state: State) -> Column {
    let structure = state.structure();
    let mut forces = structure.modes.zeros();
    for beam in structure.beams.iter() {
        for (nth, force) in zip(0..beam.own_modes(), beam.tendon_forces(&structure.groups)) {
            forces[beam.mode(nth)] = force;
        }
    }
    for chord in state.mesh.tendons.iter().flat_map(|tendon| &tendon.pieces).filter_map(|piece| piece.chord.as_ref()) {
        forces[chord.mode] = structure.forces[chord.mode];
    }
    forces
}
