//! Warns of results that need care: where, why, and how to mend it.

use super::limits::NodeFace;
use super::run::Run;
use crate::element::{Beam, SQUASHED};
use crate::input::units::{FORCE, LENGTH, MOMENT, STRESS};
use crate::mesh::SupportMesh;
use crate::model::Action;
use crate::numeric::first_greatest;
use crate::results::Snapshot;

/// Blocks between these shares of the depth are as long as the zone in which concrete crushes.
const USUAL_BLOCK: std::ops::RangeInclusive<f64> = 0.3..=0.8;
/// A strain at which a face is plainly cracked.
const OPEN_CRACK: f64 = 1e-3;
/// Creep is in proportion to stress up to this share of the strength: EN 1992-1-1 3.1.4(4).
const LINEAR_CREEP: f64 = 0.45;
/// The share of a tendon's force that the supports and the other members may take without a warning.
const RESTRAINED: f64 = 0.2;

impl Run<'_> {
    pub fn warn_after(&mut self, action: &Action) {
        if self.detail.is_none() {
            return;
        }
        if matches!(action, Action::Prestress { .. }) {
            self.warn_of_cracking();
            self.warn_of_restraint();
        }
        self.warn_of_overload();
        self.warn_of_uplift();
        if matches!(action, Action::Prestress { .. } | Action::Load { .. } | Action::Cast(_) | Action::Support(_)) {
            self.warn_of_coarse_mesh(&Snapshot::of(&self.solver));
        }
        if !matches!(action, Action::Displace(_) | Action::Release(_) | Action::Grout { .. }) {
            self.warn_of_geometry(None);
        }
        self.warn_of_softening();
        self.warn_of_squashed_core();
    }

    pub fn exposed_cells(&self) -> impl Iterator<Item = usize> + Clone {
        self.mesh.members.iter().flat_map(|member| member.exposed.clone())
    }

    /// Falsework cannot pull, but a support does.
    fn warn_of_uplift(&mut self) {
        let lifted = |support: &&SupportMesh| {
            let is_temporary =
                self.model.file.stages[self.stage..].iter().any(|stage| stage.action.removes(&support.name));
            is_temporary && self.state().reaction(support)[1] < -1e3 * self.solver.noise()
        };
        let Some(support) = self.mesh.standing().find(lifted) else { return };
        let (name, pull) = (support.name.clone().unwrap_or_default(), -self.state().reaction(support)[1]);
        let pull = self.model.file.units.spoken(FORCE).show(pull);
        let message = format!(
            "the support {name:?} holds the structure down with {pull}; if that can lift off it, as off falsework, remove it before this stage"
        );
        self.warn(&format!("uplift at {name}"), message);
    }

    fn warn_of_cracking(&mut self) {
        let cell = self.solver.structure.most_strained();
        let beam = &self.solver.structure.beams[cell];
        let can_crack = beam.middle().patches.iter().any(|patch| !patch.law.is_linear());
        if can_crack && beam.faces.iter().any(|&level| beam.middle().plane.at(level) > OPEN_CRACK) {
            let message = format!(
                "the member is cracked wide at {} after stressing; if its weight acts by then, give that in this stage's `loads`",
                self.describe_cell(cell)
            );
            self.warn(&format!("cracking in {}", self.stage), message);
        }
    }

    /// Concrete that cannot shorten is not compressed.
    fn warn_of_restraint(&mut self) {
        let Some(secondary) = self.detail.as_ref().and_then(|detail| detail.secondary.as_deref()) else { return };
        let structure = &self.solver.structure;
        let taken = |cell: usize| {
            let whole = self.state().secondary_forces(cell, Some(secondary))[0].forces.axial;
            let own = self.state().in_equilibrium(cell, secondary, Default::default())[0].forces.axial;
            let prestress = structure.beams[cell].shares(&structure.groups).tendons.axial + whole - own;
            if prestress > 1e3 * self.solver.noise() { whole / prestress } else { 0.0 }
        };
        let worst = first_greatest((0..self.mesh.cells.len()).map(taken)).filter(|&cell| taken(cell) > RESTRAINED);
        if let Some(cell) = worst.filter(|_| !self.warnings.mention("take its prestress")) {
            let message = format!(
                "the member cannot shorten freely at {}, so the supports and what is joined to it take its prestress: {:.0} % \
                 of the tendons' force never reaches the concrete there; let a support slide, or allow for that",
                self.describe_cell(cell),
                100.0 * taken(cell)
            );
            self.warn("restraint", message);
        }
    }

    fn warn_of_overload(&mut self) {
        let overload = self.detail.as_mut().and_then(|detail| detail.overload.take());
        let Some(overload) = overload else { return };
        let unit = self.model.file.units.spoken(MOMENT);
        let message = format!(
            "the moment at {} reaches {}, but the section there can carry only {}; \
             the elements beside it are too long to notice, so the results are too strong; use shorter ones there",
            self.model.describe(overload.place),
            unit.show(overload.moment),
            unit.show(overload.strength),
        );
        // A later stage is worth its own warning if it is another tenth worse.
        self.warn(&format!("overload of {} tenths", (10.0 * overload.excess()).min(10.0).floor()), message);
    }

    fn warn_of_softening(&mut self) {
        let beams = &self.solver.structure.beams;
        let is_doubtful = |beam: &Beam| !beam.is_block() || !USUAL_BLOCK.contains(&(beam.length / beam.depth()));
        let is_meant = |cell: usize| self.mesh.cells[cell].reading.is_some();
        let softened = self.exposed_cells().find(|&cell| {
            !is_meant(cell) && is_doubtful(&beams[cell]) && beams[cell].crushing(&self.solver.structure.groups) > 1.0
        });
        if let Some(cell) = softened {
            let own = &self.mesh.cells[cell];
            let mend = if self.model.frame.members[own.member].spans[own.span].has_hinge {
                "no hinge reaches into a strand's transfer length, so give the strand an anchor or an `embedment` there"
                    .into()
            } else {
                let half = self.model.file.units.show(0.5 * beams[cell].depth(), LENGTH);
                format!("leave `elements` out, or give the section a `hinge` of about half its depth ({half})")
            };
            let message = format!(
                "concrete has passed its peak stress at {}, and the damage gathers in one element, so from there on the \
                 results depend on the mesh; {mend}",
                self.describe_cell(cell),
            );
            self.warn("softening", message);
        }
    }

    fn warn_of_squashed_core(&mut self) {
        let beams = &self.solver.structure.beams;
        let is_squashed = |beam: &Beam| beam.squashing_strain > SQUASHED && beam.shortening() > SQUASHED;
        let Some(cell) = beams.iter().position(is_squashed) else { return };
        let message = format!(
            "the core at {} has shortened by {:.0} %; hoops never break and bars never buckle here, so a real member \
             may have collapsed by now; add hoops, or lower the axial load",
            self.describe_cell(cell),
            100.0 * beams[cell].shortening(),
        );
        self.warn("squashed core", message);
    }

    pub fn warn_of_nonlinear_creep(&mut self) {
        let against_strength = |at: NodeFace| {
            let strength =
                self.model.file.materials[at.pour.material].strength_for_creep()? * self.growth(at.pour).strength;
            Some((at.place, -at.face.stress, strength))
        };
        let faces: Vec<_> = self.faces_at_nodes().into_iter().filter_map(against_strength).collect();
        let worst =
            first_greatest(faces.iter().map(|(_, stress, strength)| stress / strength)).map(|worst| faces[worst]);
        if let Some((place, stress, strength)) = worst.filter(|(_, stress, strength)| *stress > LINEAR_CREEP * strength)
        {
            let message = format!(
                "the concrete at {} creeps under {}, which is {:.0} % of its strength; above {:.0} % it creeps faster than \
                 in proportion to stress, so creep and losses are too small here; lower the stress or enlarge the section",
                self.model.describe(place),
                self.model.file.units.spoken(STRESS).show(stress),
                100.0 * stress / strength,
                100.0 * LINEAR_CREEP,
            );
            self.warn("nonlinear creep", message);
        }
    }
}
