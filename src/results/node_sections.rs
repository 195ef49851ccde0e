//! The sections at the nodes, where moments peak but no element has a station.
//!
//! They carry nothing for the structure. Each is bent on its own to the forces that equilibrium
//! gives its node, at the peaks and the end of each stage and at each step of time, and so keeps a
//! history of cracking and creep of its own.

use super::state::{Snapshot, State};
use crate::element::{Bending, Groups, Place, Site, Station};
use crate::law::Points;
use crate::mesh::{Kind, Mesh, Stations, strand};
use crate::model::Model;
use crate::section::Forces;
use std::borrow::Cow;
use std::iter::zip;

/// The share by which the moment at a node may pass its section's strength.
const OVERLOAD: f64 = 0.02;

pub struct NodeSections {
    sections: Vec<NodeSection>,
    /// The first groups are the tendons, in order.
    pub groups: Groups,
    /// The section at each end of each cell that is not buried.
    at_ends: Vec<[usize; 2]>,
}

struct NodeSection {
    station: Station,
    /// The cells that it ends, each with which end. It serves two unless something may jump between them.
    sides: Vec<(usize, usize)>,
}

/// A moment that the section at a node cannot carry.
#[derive(Clone, Copy, Debug)]
pub struct Overload {
    pub place: Place,
    pub moment: f64,
    pub strength: f64,
}

impl Overload {
    /// The share by which the moment passes the strength.
    pub fn excess(self) -> f64 {
        ((self.moment - self.strength) / self.strength).abs()
    }
}

impl NodeSections {
    pub fn new(model: &Model, mesh: &Mesh) -> Self {
        let mut nodes =
            Self { sections: Vec::new(), groups: Groups::default(), at_ends: vec![[0; 2]; mesh.cells.len()] };
        for tendon in model.file.tendons.values() {
            let steel = &model.materials[&tendon.material];
            let group = nodes.groups.add(
                Points::new(steel.filling.law.clone(), steel.relaxation),
                steel.rupture,
                steel.expansion,
            );
            nodes.groups[group].points.hold(|_| 0.0);
        }
        let mut stations = Stations::new(model);
        for cell in mesh.members.iter().flat_map(|member| member.exposed.clone()) {
            if mesh.cells[cell].starts_afresh {
                nodes.add(model, mesh, cell, 0, &mut stations);
            }
            nodes.join(cell, 0);
            nodes.add(model, mesh, cell, 1, &mut stations);
            nodes.join(cell, 1);
        }
        nodes
    }

    fn add(&mut self, model: &Model, mesh: &Mesh, index: usize, end: usize, stations: &mut Stations) {
        let mut cell = Cow::Borrowed(&mesh.cells[index]);
        let x = [cell.start, cell.end][end];
        // Away from a dry joint itself, the concrete is whole and all the bars are there.
        if cell.kind != Kind::Plain && !cell.is_read_at(x) {
            cell.to_mut().kind = Kind::Plain;
        }
        let cell = &*cell;
        let site = Site { place: Place::Along { member: cell.member, x }, piece: [index, 0], weight: 1.0 };
        let strands = cell.crossings.iter().map(|&crossing| {
            let inside = model.cables[crossing.tendon].route[crossing.leg].along_tendon(cell.just_inside(end));
            strand(model, cell, crossing, inside, self.groups.add_point(crossing.tendon, site))
        });
        let mut station = stations.station(cell, index, ([-1.0, 1.0][end], 1.0), strands.collect(), &mut self.groups);
        station.seat_alone(&mut self.groups);
        self.sections.push(NodeSection { station, sides: Vec::new() });
    }

    /// Makes the latest section that of one end of a cell.
    fn join(&mut self, cell: usize, end: usize) {
        let latest = self.sections.len() - 1;
        self.sections[latest].sides.push((cell, end));
        self.at_ends[cell][end] = latest;
    }

    pub fn at(&self, cell: usize, end: usize) -> &Station {
        &self.sections[self.at_ends[cell][end]].station
    }

    /// Gives up the section at one end of a cell, with the points of steel.
    pub fn into_section(mut self, cell: usize, end: usize) -> (Station, Groups) {
        (self.sections.swap_remove(self.at_ends[cell][end]).station, self.groups)
    }

    /// Visits every section, with the index of a cell that it ends, and the points of steel.
    pub fn each_station(&mut self, mut visit: impl FnMut(usize, &mut Station, &mut Groups)) {
        for section in &mut self.sections {
            visit(section.sides[0].0, &mut section.station, &mut self.groups);
        }
    }

    /// Lets a tendon follow the concrete from now on, as its `points` in the structure do.
    pub fn bond(&mut self, tendon: usize, points: &Points) {
        let own = &mut self.groups[tendon].points;
        own.lock_off();
        own.inherit_relaxation(points);
    }

    /// Breaks the steel beside any that has broken in the structure.
    pub fn follow_ruptures(&mut self, state: State) {
        let structure = state.structure();
        for section in &self.sections {
            for &(cell, _) in &section.sides {
                for (own, beside) in zip(section.station.points(), structure.beams[cell].middle().points()) {
                    if structure.groups.is_broken(beside) {
                        self.groups.set_broken(own, true);
                    }
                }
            }
        }
    }

    /// Brings every section to the forces of a `snapshot`. Returns the one that falls furthest short of them.
    pub fn follow(&mut self, state: State, snapshot: &Snapshot) -> Option<Overload> {
        self.hold_sliding_tendons(state, snapshot);
        let mut worst: Option<Overload> = None;
        for NodeSection { station, sides } in &mut self.sections {
            let at_sides = sides.iter().map(|&(cell, end)| state.end_forces(cell, snapshot)[end].forces);
            let forces = at_sides.fold(Forces::default(), |sum, forces| sum + forces).times(1.0 / sides.len() as f64);
            let beam = &state.structure().beams[sides[0].0];
            let is_linear = state.solver.is_linear();
            let tolerance = 0.01 * state.solver.noise();
            let is_read_here = state.mesh.cells[sides[0].0].is_read_at(station.x);
            let mut bending = Bending { station, groups: &mut self.groups, faces: beam.faces, is_linear, tolerance };
            // At a hinge it is the structure's own section, which may soften.
            let strength = if is_read_here {
                bending.respond(beam.middle().plane);
                None
            } else {
                bending.carry(forces)
            };
            station.commit_alone(&mut self.groups);

            let place = Place::Along { member: state.mesh.cells[sides[0].0].member, x: station.x };
            let overload = strength.map(|strength| Overload { place, moment: forces.moment, strength });
            let is_real = |overload: &Overload| {
                (overload.moment - overload.strength).abs() > 1e3 * state.solver.noise() * beam.depth()
            };
            let is_worse = |overload: &Overload| worst.is_none_or(|worst| overload.excess() > worst.excess() + 1e-6);
            worst = overload.filter(|overload| overload.excess() > OVERLOAD).filter(is_real).filter(is_worse).or(worst);
        }
        self.groups.commit();
        worst
    }

    /// A tendon that can slip takes its stress from the structure, and not from the section's strain.
    fn hold_sliding_tendons(&mut self, state: State, snapshot: &Snapshot) {
        let mut stresses = vec![Vec::new(); state.mesh.tendons.len()];
        for section in &self.sections {
            let (cell, end) = section.sides[0];
            for crossing in &state.mesh.cells[cell].crossings {
                if !self.groups[crossing.tendon].points.is_active() {
                    let is_reversed = state.model.cables[crossing.tendon].route[crossing.leg].is_reversed;
                    let own_end = if is_reversed { 1 - end } else { end };
                    stresses[crossing.tendon].push(state.stress_at_end(
                        crossing.tendon,
                        crossing.piece,
                        own_end,
                        snapshot,
                    ));
                }
            }
        }
        for (index, (tendon, stresses)) in zip(&state.mesh.tendons, stresses).enumerate() {
            let group = &mut self.groups[index];
            group.bed_stress = state.structure().groups[tendon.steel].bed_stress;
            if !group.points.is_active() {
                group.points.hold(|point| stresses[point]);
            }
        }
    }
}
