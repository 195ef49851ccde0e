//! A structure part of the way through its stages.

use crate::element::{Groups, Station, Structure};
use crate::input::Dimension;
use crate::lanes::Column;
use crate::mesh::{LineLoad, Loads, Mesh};
use crate::model::Model;
use crate::numeric::signed_greatest;
use crate::results::{Envelope, Loading, Losses, NodeSections, Overload, Snapshot, StageResults, State, Uncracked};
use crate::section::Newcomer;
use crate::solver::Solver;
use indexmap::IndexMap;
use std::iter::zip;

pub type Watch<'a> = &'a mut dyn FnMut(usize, &Structure);

pub struct Run<'a> {
    pub model: &'a Model,
    pub mesh: Mesh,
    pub solver: Solver,
    pub loading: Loading,
    /// What only the tables need. A run that is watched has none.
    pub detail: Option<Detail>,
    pub watch: Option<Watch<'a>>,
    pub stage: usize,
    /// The concrete's age now, and at the last sudden change of stress.
    pub age: f64,
    pub disturbed: f64,
    /// For each part that has joined, the age of the rest when its own was 0.
    pub births: Vec<Option<f64>>,
    /// The forces that `displace` stages have left on.
    pub pushes: Vec<Push>,
    pub warnings: Warnings,
}

pub struct Detail {
    pub nodes: NodeSections,
    pub uncracked: Uncracked,
    pub envelope: Envelope,
    pub losses: Losses,
    /// The secondary forces on the modes, when the tables were last read.
    pub secondary: Option<Column>,
    /// The first that the sections at the nodes have met in this stage. It damages them, so later ones say less.
    pub overload: Option<Overload>,
}

/// A force that a `displace` stage has left on.
pub struct Push {
    pub unknown: usize,
    pub pattern: Loads,
    pub factor: f64,
    /// The deflection at the start of the stage.
    pub origin: f64,
    /// The last value of `to` that is not zero, and the displacements before any force that is still on.
    pub turn: f64,
    pub rest: std::rc::Rc<[f64]>,
    pub step: f64,
    /// Whether the pattern is one point load on the driven unknown.
    pub is_point: bool,
    /// What the factor is reported as: a force for a unit point load, else a plain number.
    pub dimension: Dimension,
}

/// Warnings by their subject, so that each is given once.
pub struct Warnings(IndexMap<String, String>);

impl Warnings {
    pub fn has(&self, subject: &str) -> bool {
        self.0.contains_key(subject)
    }

    pub fn mention(&self, words: &str) -> bool {
        self.0.values().any(|warning| warning.contains(words))
    }

    pub fn list(&self) -> Vec<String> {
        self.0.values().cloned().collect()
    }
}

impl<'a> Run<'a> {
    pub fn new(model: &'a Model, watch: Option<Watch<'a>>) -> Self {
        let (mesh, structure) = Mesh::build(model);
        let unloaded = vec![LineLoad::default(); mesh.cells.len()];
        let age = model.file.age.unwrap_or_default();
        let mut run = Self {
            model,
            mesh,
            solver: Solver::new(structure),
            loading: Loading { dead: unloaded.clone(), pattern: unloaded },
            detail: None,
            watch,
            stage: 0,
            age,
            disturbed: age,
            births: model.parts.values().map(|part| (!part.is_cast_later).then_some(0.0)).collect(),
            pushes: Vec::new(),
            warnings: Warnings(model.warnings().iter().map(|text| (text.clone(), text.clone())).collect()),
        };
        run.mesh.set_tendons_aside(&mut run.solver.structure);
        run.solver.restore();
        if run.watch.is_none() {
            let nodes = NodeSections::new(model, &run.mesh);
            run.detail = Some(Detail {
                nodes,
                uncracked: Uncracked::new(run.state()),
                envelope: Envelope::new(run.state()),
                losses: Losses::new(run.state()),
                secondary: None,
                overload: None,
            });
        }
        run.harden();
        run.cast_tendons_in();
        run
    }

    pub fn state(&self) -> State<'_> {
        State { model: self.model, mesh: &self.mesh, solver: &self.solver, loading: &self.loading }
    }

    /// The state, beside what only the tables need.
    pub fn with_detail(&mut self) -> Option<(State<'_>, &mut Detail)> {
        let state = State { model: self.model, mesh: &self.mesh, solver: &self.solver, loading: &self.loading };
        Some((state, self.detail.as_mut()?))
    }

    /// Warns of the present stage, unless there is a warning on this `subject` already.
    pub fn warn(&mut self, subject: &str, message: impl std::fmt::Display) {
        self.warnings.0.entry(subject.into()).or_insert_with(|| format!("stages.{}: {message}", self.stage));
    }

    pub fn tendons_named<'b>(&self, names: impl IntoIterator<Item = &'b String>) -> Vec<usize> {
        names.into_iter().filter_map(|name| self.model.file.tendons.get_index_of(name)).collect()
    }

    /// Leaves the present loads on, but for `factor` times a new `pattern`, and rebuilds the
    /// equations for the supports and tendons as they now stand.
    pub fn vary(&mut self, pattern: Loads, factor: f64, driven: Option<usize>) {
        let Loading { dead, pattern: earlier } = &mut self.loading;
        for (dead, (earlier, new)) in zip(dead, zip(&*earlier, &pattern.spread)) {
            *dead = dead.plus(self.solver.converged.factor, *earlier).plus(-factor, *new);
        }
        *earlier = pattern.spread;
        self.solver.vary(pattern.nodal, factor);
        self.solver.constrain(&self.mesh.held(), driven);
    }

    /// Changes every station alike, in the structure and at the nodes. Each comes with the index of its cell.
    pub fn each_station(&mut self, mut change: impl FnMut(usize, &mut Station, &mut Groups)) {
        self.solver.structure.each_station(&mut change);
        if let Some(detail) = &mut self.detail {
            detail.nodes.each_station(change);
        }
    }

    /// Lets a newcomer join every section as it now lies, free of stress.
    pub fn bring_in(&mut self, newcomer: Newcomer) {
        self.follow(None);
        self.each_station(|_, station, groups| station.bring_in(newcomer, groups));
        self.solver.restore();
        self.solver.turn();
    }

    /// Makes a `change` to the parts, the supports or the hinges, and tells all that knows the structure's stiffness.
    pub fn rebuild(&mut self, change: impl FnOnce(&mut Self)) {
        if let Some((state, detail)) = self.with_detail() {
            detail.uncracked.lock_in(state);
        }
        change(self);

        let (mut mesh, mut at_rest) = Mesh::build(self.model);
        for (fresh, own) in zip(&mut mesh.supports, &self.mesh.supports) {
            fresh.stand(own.stands, &mut at_rest);
        }
        for part in (0..self.births.len()).filter(|&part| self.births[part].is_some()) {
            at_rest.each_station(|_, station, groups| station.bring_in(Newcomer::Part(part), groups));
        }
        let (zeros, mut nodal) = (vec![0.0; mesh.unknowns], vec![0.0; mesh.unknowns]);
        at_rest.respond(&zeros, &mut nodal);
        self.solver.restiffen(at_rest.stiffness.clone());
        mesh.set_tendons_aside(&mut at_rest);
        at_rest.respond(&zeros, &mut nodal);
        if let Some((state, detail)) = self.with_detail() {
            detail.uncracked.renew(state, at_rest.stiffness);
        }
    }

    /// The deflection of greatest size, with its sign.
    pub fn greatest_deflection(&self) -> f64 {
        let nodes = self.mesh.members.iter().flat_map(|member| member.nodes(&self.mesh.cells));
        signed_greatest(nodes.map(|(_, motion)| motion.deflection.value(&self.solver.converged.displacements)))
    }

    /// Brings the sections at the nodes to the forces of an earlier `snapshot`, or else to the present ones.
    pub fn follow(&mut self, snapshot: Option<&Snapshot>) {
        let Some((state, Detail { nodes, overload, .. })) = self.with_detail() else { return };
        let found = match snapshot {
            Some(snapshot) => nodes.follow(state, snapshot),
            None => {
                nodes.follow_ruptures(state);
                nodes.follow(state, &Snapshot::of(state.solver))
            }
        };
        *overload = overload.or(found);
    }

    /// Reads the present state into tables.
    pub fn tabulate(&mut self, results: &mut StageResults) {
        results.age = self.age;
        self.follow(None);
        if let Some((state, detail)) = self.with_detail() {
            detail.envelope.note(state);
            detail.secondary = detail.uncracked.secondary(state);
            results.tabulate(state, &detail.nodes, detail.secondary.as_deref(), &detail.envelope, &detail.losses);
        }
    }
}
