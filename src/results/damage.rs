//! Where the structure has cracked, yielded and opened, and how far it has swayed.

use super::state::State;
use crate::element::{Beam, Groups, PointId, Station};
use crate::mesh::Kind;
use crate::section::Face;
use std::iter::zip;

/// A material has left its straight line where its stress is under this share of that line's.
const STRAIGHT: f64 = 0.9;

/// What one element has been through.
#[derive(Clone, Copy, Debug, Default)]
pub struct Damage {
    pub cracked: bool,
    pub yielded: bool,
    pub crushed: bool,
}

/// The worst that has been seen at the turns and the ends of the stages so far.
pub struct Envelope {
    pub cells: Vec<Damage>,
    pub links: Vec<bool>,
    /// The widest opening of each dry joint.
    pub openings: Vec<f64>,
    /// The greatest drift of each storey in the present stage, with its sign.
    pub drifts: Vec<f64>,
}

impl Envelope {
    pub fn new(state: State) -> Self {
        Self {
            cells: vec![Damage::default(); state.mesh.cells.len()],
            links: vec![false; state.mesh.links.len()],
            openings: vec![0.0; state.model.file.dry_joints.len()],
            drifts: vec![0.0; state.mesh.storeys.len()],
        }
    }

    pub fn note_drifts(&mut self, state: State) {
        for (greatest, storey) in zip(&mut self.drifts, &state.mesh.storeys) {
            let drift = storey.drift.value(state.displacements());
            if drift.abs() > greatest.abs() * (1.0 + 1e-6) {
                *greatest = drift;
            }
        }
    }

    pub fn note(&mut self, state: State) {
        let groups = &state.structure().groups;
        for (damage, beam) in zip(&mut self.cells, state.structure().beams.iter()) {
            for station in &beam.stations {
                damage.cracked = damage.cracked || is_cracked(station, groups);
                damage.yielded = damage.yielded || station.points().any(|point| has_yielded(point, groups));
            }
            damage.crushed = beam.crushing(groups) > 1.0;
        }
        for (yielded, &(_, point)) in zip(&mut self.links, &state.mesh.links) {
            *yielded |= has_yielded(point, groups);
        }
        for (widest, gap) in zip(&mut self.openings, state.gaps()) {
            *widest = widest.max(gap.opening());
        }
        self.note_drifts(state);
    }
}

fn is_cracked(station: &Station, groups: &Groups) -> bool {
    station.outer_patches().any(|patch| patch.faces(&groups.concrete).into_iter().any(Face::is_cracked))
}

fn has_yielded(point: PointId, groups: &Groups) -> bool {
    let (points, strain) = (&groups[point.group].points, groups.strain(point).abs());
    points.is_active() && strain > 1e-3 && points.law.virgin(strain).stress < STRAIGHT * points.law.modulus() * strain
}

/// How far the two sides of a dry joint have parted at its top face and its bottom one, and its depth.
#[derive(Clone, Copy, Default)]
pub struct Gap {
    pub faces: [f64; 2],
    pub depth: f64,
}

impl Gap {
    pub fn opening(self) -> f64 {
        self.faces[0].max(self.faces[1]).max(0.0)
    }

    /// Sagging is positive.
    pub fn rotation(self) -> f64 {
        (self.faces[1] - self.faces[0]) / self.depth
    }

    /// The depth over which the sides touch.
    pub fn contact(self) -> f64 {
        let squeezed = (-self.faces[0].min(self.faces[1])).max(0.0);
        if self.opening() == 0.0 { self.depth } else { self.depth * squeezed / (squeezed + self.opening()) }
    }
}

impl State<'_> {
    /// Of each dry joint.
    pub(super) fn gaps(self) -> Vec<Gap> {
        let mut gaps = vec![Gap::default(); self.model.file.dry_joints.len()];
        for (cell, beam) in zip(&self.mesh.cells, self.structure().beams.iter()) {
            if let Kind::Dry(joint) = cell.kind {
                add_to_gap(&mut gaps[joint], beam, &self.structure().groups);
            }
        }
        gaps
    }
}

fn add_to_gap(gap: &mut Gap, beam: &Beam, groups: &Groups) {
    gap.depth = beam.depth();
    for (parting, face) in zip(&mut gap.faces, beam.middle().faces(groups)) {
        *parting += face.strain * beam.length;
    }
}
