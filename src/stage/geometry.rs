//! Warns where the model's `geometry` does not suit its displacements.

use super::run::Run;
use crate::element::Place;
use crate::mesh::LineLoad;
use crate::model::Geometry;
use crate::numeric::{dot, first_greatest, greatest_magnitude};
use crate::results::{SecondOrderEffect, Snapshot, State};

/// A linear run warns when second order would change its answer by more than this share.
const NOTICEABLE: f64 = 0.05;
/// The rotation up to which half its square is within 0.2 % of the true shortening, and the lever within 0.4 %.
const MODERATE_ROTATION: f64 = 0.15;

impl Run<'_> {
    /// Looks at the present state. A `driven` stage gives its displacements at the start, and its greatest factor.
    pub fn warn_of_geometry(&mut self, driven: Option<(&[f64], f64)>) {
        match self.model.file.geometry {
            _ if self.detail.is_none() => {}
            Geometry::Linear => self.warn_of_second_order(driven),
            Geometry::SecondOrder => {
                self.warn_of_large_rotation();
                if driven.is_some() && self.solver.has_buckled() {
                    let message = "the structure is unstable with the driven point held, so it would buckle elsewhere and carry less; \
                        give it a small load sideways, so that it can";
                    self.warn("buckling", message);
                }
            }
        }
    }

    fn warn_of_second_order(&mut self, driven: Option<(&[f64], f64)>) {
        if self.warnings.has("second order") {
            return;
        }
        let Some((state, detail)) = self.with_detail() else { return };
        let Some(effect) = detail.uncracked.second_order(state) else { return };
        let (cell, of_moments) = change_of_moments(state, &effect);
        let change = match driven {
            Some((start, peak)) => change_of_factor(state, &effect, start) / peak,
            None => change_of_displacements(state, &effect).max(f64::from(effect.buckles)),
        };
        let change = if change.is_finite() { change.max(of_moments) } else { of_moments };
        // Each round of sway brings another: 1 / (1 - change) in all.
        let amplified = if driven.is_some() || change >= 1.0 { change } else { change / (1.0 - change) };
        if amplified > NOTICEABLE {
            let size = if amplified < 1.0 {
                format!("by about {:.0} %", 100.0 * amplified)
            } else {
                "wholly, or buckle it".into()
            };
            let message = format!(
                "axial forces acting through the displacements (P-delta) would change these results {size}, most at {}; \
                 set \"geometry\": \"second-order\"",
                self.describe_cell(cell)
            );
            self.warn("second order", message);
        }
    }

    fn warn_of_large_rotation(&mut self) {
        let displacements = &self.solver.converged.displacements;
        let nodes = self.mesh.cells.iter().map(|cell| (cell, cell.ends[1].rotation.value(displacements).abs()));
        let worst = first_greatest(nodes.clone().map(|node| node.1)).and_then(|worst| nodes.clone().nth(worst));
        if let Some((cell, rotation)) = worst.filter(|node| node.1 > MODERATE_ROTATION) {
            let message = format!(
                "the rotation at {} is {rotation:.2}, and second order holds only up to about {MODERATE_ROTATION}; take what lies beyond as rough",
                self.model.describe(Place::Along { member: cell.member, x: cell.end })
            );
            self.warn("large rotation", message);
        }
    }
}

/// The cell whose moment would change most, and that change over the greatest moment anywhere.
fn change_of_moments(state: State, effect: &SecondOrderEffect) -> (usize, f64) {
    let (structure, now) = (state.structure(), Snapshot::of(state.solver));
    let mut scale = 1e3 * state.solver.noise() * structure.depth;
    let mut changes = Vec::new();
    for (cell, beam) in structure.beams.iter().enumerate() {
        let moments = state.end_forces(cell, &now).map(|end| end.forces.moment);
        scale = scale.max(greatest_magnitude(&moments)).max(beam.middle().concrete.moment.abs());
        changes.push(greatest_magnitude(
            &state.in_equilibrium(cell, &effect.forces, LineLoad::default()).map(|end| end.forces.moment),
        ));
    }
    let cell = first_greatest(changes.iter().copied()).unwrap_or(0);
    (cell, changes[cell] / scale)
}

/// The greater of the shares by which the sway and the sag would grow, of those that are worth the name.
fn change_of_displacements(state: State, effect: &SecondOrderEffect) -> f64 {
    let greatest = |displacements: &[f64]| {
        let mut greatest = [0.0_f64; 2];
        for cell in &state.mesh.cells {
            for end in &cell.ends {
                let moved = state.model.frame.members[cell.member]
                    .to_global(end.axial.value(displacements), end.deflection.value(displacements));
                greatest = [0, 1].map(|way| greatest[way].max(moved[way].abs()));
            }
        }
        greatest
    };
    let [now, change] = [state.displacements(), &effect.movement].map(greatest);
    let floor = 0.2 * now[0].max(now[1]);
    (change[0] / now[0].max(floor)).max(change[1] / now[1].max(floor))
}

/// By virtual work on the movement since the `start`: what the axial forces do, the loads need not.
fn change_of_factor(state: State, effect: &SecondOrderEffect, start: &[f64]) -> f64 {
    let moved: Vec<f64> = std::iter::zip(state.displacements(), start).map(|(now, start)| now - start).collect();
    let mut deformations = effect.modes.zeros();
    effect.modes.measure(&moved, &mut deformations);
    (dot(&effect.geometric, &deformations) / dot(state.solver.pattern(), &moved)).abs()
}
