//! The state that results are read from.

use super::table::Table;
use crate::element::{Formulation, Structure};
use crate::lanes::Column;
use crate::mesh::{LineLoad, Mesh};
use crate::model::Model;
use crate::section::Forces;
use crate::solver::Solver;

/// A structure in equilibrium, and what maps it to its model.
#[derive(Clone, Copy)]
pub struct State<'a> {
    pub model: &'a Model,
    pub mesh: &'a Mesh,
    pub solver: &'a Solver,
    pub loading: &'a Loading,
}

/// What is spread along each cell: `dead + factor * pattern`, as the solver has it at the nodes.
pub struct Loading {
    pub dead: Vec<LineLoad>,
    pub pattern: Vec<LineLoad>,
}

/// The forces inside the structure at one moment of a stage.
#[derive(Clone, Default)]
pub struct Snapshot {
    pub factor: f64,
    pub on_modes: Column,
    /// Of all points of steel and bond, slot by slot.
    pub stresses: Column,
}

/// The forces on a member's section and its internal tendons, at one end of a cell.
#[derive(Clone, Copy, Debug, Default)]
pub struct EndForces {
    pub forces: Forces,
    /// The slope of the moment.
    pub shear: f64,
}

impl Snapshot {
    pub fn of(solver: &Solver) -> Self {
        let mut snapshot = Self::default();
        snapshot.retake(solver);
        snapshot
    }

    pub fn retake(&mut self, solver: &Solver) {
        self.factor = solver.converged.factor;
        self.on_modes.clone_from(&solver.structure.forces);
        self.stresses.clone_from(&solver.structure.groups.stresses);
    }
}

impl<'a> State<'a> {
    pub fn structure(self) -> &'a Structure {
        &self.solver.structure
    }

    pub fn displacements(self) -> &'a [f64] {
        &self.solver.converged.displacements
    }

    pub(super) fn table(self) -> Table {
        Table::new(self.model.file.units)
    }

    pub fn line_load(self, cell: usize, snapshot: &Snapshot) -> LineLoad {
        self.loading.dead[cell].plus(snapshot.factor, self.loading.pattern[cell])
    }

    pub fn end_forces(self, cell: usize, snapshot: &Snapshot) -> [EndForces; 2] {
        self.in_equilibrium(cell, &snapshot.on_modes, self.line_load(cell, snapshot))
    }

    /// The forces at both ends of a cell that balance these forces on the modes and the `load` along it.
    pub fn in_equilibrium(self, index: usize, on_modes: &[f64], load: LineLoad) -> [EndForces; 2] {
        let (cell, own) = (&self.mesh.cells[index], self.structure().beams[index].forces(on_modes));
        let length = cell.length();
        let [[_, on_start], [_, on_end]] = cell.formulation.line_load(length, load.across);
        let [of_start, of_end] = cell.formulation.end_moments(&cell.extent(), own);
        let moments = [of_start - on_start, of_end + on_end];

        let axial = own[0] / length;
        let [[along_start, _], [along_end, _]] = Formulation::Block.line_load(length, load.along);
        let axials = [axial + along_start, axial - along_end];
        let shear = (moments[1] - moments[0]) / length;
        let [start, end] = load.across;
        let shears = [shear + length * (2.0 * start + end) / 6.0, shear - length * (start + 2.0 * end) / 6.0];
        [0, 1].map(|end| EndForces { forces: Forces { axial: axials[end], moment: moments[end] }, shear: shears[end] })
    }
}
