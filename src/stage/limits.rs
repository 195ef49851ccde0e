//! Checks the concrete's stresses along the structure against what a stage allows.

use super::run::Run;
use crate::element::Place;
use crate::input::units::STRESS;
use crate::model::{Action, Stage, StressLimits};
use crate::results::{LimitCheck, StageResults};
use crate::section::{Face, Pour};
use indexmap::IndexMap;

/// The concrete at one face of the section at one node.
#[derive(Clone, Copy)]
pub struct NodeFace {
    pub place: Place,
    pub name: &'static str,
    pub face: Face,
    pub pour: Pour,
    /// The stress that it would have if it had not cracked.
    uncracked: f64,
}

impl Run<'_> {
    /// The faces of every section at a node, and of each part that has joined it.
    pub fn faces_at_nodes(&self) -> Vec<NodeFace> {
        let (mut faces, Some(detail)) = (Vec::new(), &self.detail) else { return Vec::new() };
        for (cell, end) in self.exposed_cells().flat_map(|cell| [(cell, 0), (cell, 1)]) {
            let (station, packs) = (detail.nodes.at(cell, end), &detail.nodes.groups.concrete);
            let place = Place::Along { member: self.mesh.cells[cell].member, x: station.x };
            for (patch, pour) in station.outer_patches().filter_map(|patch| Some((patch, patch.pour?))) {
                for (name, face) in std::iter::zip(["top", "bottom"], patch.faces(packs)) {
                    let uncracked = if face.is_cracked() { patch.modulus(packs) * face.opening } else { face.stress };
                    faces.push(NodeFace { place, name, face, pour, uncracked });
                }
            }
        }
        faces
    }

    /// A release is judged even where the stage gives no limits, if its concrete has the strength of that day.
    pub fn check_limits(&mut self, stage: &Stage, results: &mut StageResults) {
        let has_maturity = |material: usize| self.model.materials[material].maturity.is_some();
        let is_release =
            matches!(stage.action, Action::Prestress { .. }) && (0..self.model.materials.len()).any(has_maturity);
        let Some(limits) = stage.limits.or(is_release.then_some(StressLimits::AT_RELEASE)) else { return };
        // For each concrete, its most compressed face and its most stretched one.
        let mut extremes: IndexMap<Pour, [NodeFace; 2]> = IndexMap::new();
        for face in
            self.faces_at_nodes().into_iter().filter(|face| stage.limits.is_some() || has_maturity(face.pour.material))
        {
            let [least, greatest] = extremes.entry(face.pour).or_insert([face; 2]);
            *least = if face.face.stress < least.face.stress { face } else { *least };
            *greatest = if face.uncracked > greatest.uncracked { face } else { *greatest };
        }
        for (pour, [least, greatest]) in extremes {
            let strength =
                self.model.materials[pour.material].strength.map(|strength| strength * self.growth(pour).strength);
            let (compression, tension) = (limits.compression(strength), limits.tension);
            let too_squeezed = compression.filter(|&limit| -least.face.stress > limit);
            let too_stretched = tension.filter(|&limit| greatest.uncracked > limit + 1e-6);
            if let Some(limit) = too_squeezed {
                self.warn_of_limit(least, least.face.stress, -limit, strength);
            }
            if let Some(limit) = too_stretched {
                self.warn_of_limit(greatest, greatest.uncracked, limit, None);
            }
            let out = |stress: f64| self.model.file.units.out(stress, STRESS);
            let check = LimitCheck {
                material: self.model.materials.keys()[pour.material].clone(),
                part: pour.part.map(|part| self.model.parts.keys()[part].clone()),
                strength: strength.map(out),
                compression: compression.map(out),
                tension: tension.map(out),
                stress_least: out(least.face.stress),
                stress_greatest: out(greatest.uncracked),
                passes: too_squeezed.or(too_stretched).is_none(),
            };
            results.limits.extend((compression.or(tension).is_some()).then_some(check));
        }
    }

    fn warn_of_limit(&mut self, at: NodeFace, stress: f64, limit: f64, strength: Option<f64>) {
        let unit = self.model.file.units.spoken(STRESS);
        let part = at.pour.part.map_or(String::new(), |part| format!(" of {:?}", self.model.parts.keys()[part]));
        let of_day =
            strength.map_or(String::new(), |strength| format!(", with a strength of {} that day", unit.show(strength)));
        let cracked = if stress == at.face.stress { "" } else { "has cracked, and without that " };
        let message = format!(
            "the {} face{part} at {} {cracked}is stressed to {}, past the limit of {}{of_day}; change the prestress, the section or the age",
            at.name,
            self.model.describe(at.place),
            unit.show(stress),
            unit.show(limit),
        );
        self.warn(&format!("limit of {:?} at {limit} in {}", at.pour, self.stage), message);
    }
}
