//! Says in an engineer's words why a stage stopped short.

use super::run::Run;
use crate::element::{Freedom, Place};
use crate::input::{Dimension, Units, plain};
use crate::numeric::first_greatest;
use crate::results::StageResults;
use crate::solver::Failure;

pub struct Stop {
    pub failure: Failure,
    pub progress: Progress,
}

/// How far a stage came.
#[derive(Clone, Copy)]
pub enum Progress {
    /// This share of its loads.
    Share(f64),
    /// This deflection, under this factor, which is reported with this dimension.
    Deflection(f64, f64, Dimension),
    Age(f64),
    /// These seconds.
    Time(f64),
}

impl Progress {
    pub fn in_words(self, units: Units) -> String {
        match self {
            Self::Share(share) => format!("load factor {} ({:.1} % of its load)", plain(share), 100.0 * share),
            Self::Deflection(deflection, factor, dimension) => {
                let unit = units.spoken(dimension);
                let what = if unit.label.is_empty() { "load factor" } else { "a force of" };
                format!("a deflection of {} under {what} {}", units.movement().show(deflection), unit.tell(factor))
            }
            Self::Time(time) => format!("{} s", plain(time)),
            Self::Age(age) => format!("an age of {} days", plain(age)),
        }
    }
}

impl Run<'_> {
    pub fn explain(&self, stop: &Stop, stage: &StageResults) -> String {
        let progress = stop.progress.in_words(self.model.file.units);
        let name =
            if stage.name == stage.kind { stage.kind.clone() } else { format!("{}, {:?}", stage.kind, stage.name) };
        format!("stage {} ({name}) stopped at {progress}: {}", self.stage, self.cause(stop.failure))
    }

    fn cause(&self, failure: Failure) -> String {
        let structure = &self.solver.structure;
        let hinge = structure.most_strained();
        let is_crushed = structure.beams[hinge].crushing(&structure.groups) >= 1.0;
        let at_hinge = self.describe_cell(hinge);
        let at_unknown = |unknown: usize| self.model.describe(structure.modes.unknowns[unknown].place);
        let collapses = if structure.is_chain { "the member collapses" } else { "the frame collapses" };
        match failure {
            Failure::Rupture(point) => {
                let at = self.model.describe(structure.groups.place(point));
                format!("{collapses}, as {} ruptures at {at}", self.steel_name(point.group))
            }
            Failure::Squashed(beam) => {
                format!("{collapses}, as the axial load crushes the section at {}", self.describe_cell(beam))
            }
            Failure::Runaway(_) if is_crushed => format!("{collapses}, as the concrete crushes at {at_hinge}"),
            Failure::Buckling => format!(
                "{collapses}, as it buckles; it is most slender for its load at {}",
                self.describe_cell(self.most_slender())
            ),
            Failure::Runaway(_) if self.is_compressed() => format!(
                "{collapses}, as it buckles: its sway grows without end under the axial load, and it bends most at {at_hinge}"
            ),
            Failure::Runaway(unknown) => match structure.modes.unknowns[unknown].freedom {
                Freedom::Slip(steel) => {
                    format!(
                        "{} pulls out at {}, as nothing holds it any more",
                        self.steel_name(steel),
                        at_unknown(unknown)
                    )
                }
                Freedom::Axial => {
                    format!(
                        "{collapses} along its axis: the section at {at_hinge} has no stiffness left against the load"
                    )
                }
                _ => format!(
                    "{collapses} as a mechanism: its displacements are no longer small, \
                     as the section at {at_hinge} has no stiffness to speak of against the load"
                ),
            },
            Failure::Unbalanced(unknown) => format!(
                "no equilibrium was found beyond it; the strain is greatest at {at_hinge}, and the forces are out of balance at {}",
                at_unknown(unknown)
            ),
            Failure::Falls => format!("{collapses}, as it sways by a fifth of its height; it bends most at {at_hinge}"),
            Failure::Unstable => {
                "the steps of time no longer keep the balance of energy, so what follows would mean nothing; \
                give `damping` with two periods, or a shorter `step`"
                    .into()
            }
            Failure::NoStiffness => format!(
                "it has no period, as its tangent has no stiffness left; the strain is greatest at {at_hinge}. Unload it first"
            ),
            Failure::Uncontrollable => "its loads do not move the point that is driven; drive another point".into(),
        }
    }

    /// Whether second order has an axial load to work on.
    fn is_compressed(&self) -> bool {
        let structure = &self.solver.structure;
        let beam = &structure.beams[self.most_slender()];
        !structure.second_order.is_empty()
            && structure.forces[beam.first_mode] < -1e3 * self.solver.noise() * beam.length
    }

    /// The cell with the greatest `P L^2 / EI`, roughly.
    fn most_slender(&self) -> usize {
        let structure = &self.solver.structure;
        let slenderness = std::iter::zip(&self.mesh.cells, structure.beams.iter()).map(|(cell, beam)| {
            -structure.forces[beam.first_mode] / beam.length * self.model.frame.members[cell.member].length.powi(2)
                / beam.depth().powi(4)
        });
        first_greatest(slenderness).unwrap_or(0)
    }

    pub fn describe_cell(&self, cell: usize) -> String {
        let cell = &self.mesh.cells[cell];
        self.model.describe(Place::Along { member: cell.member, x: cell.station(0.0) })
    }

    pub fn steel_name(&self, group: usize) -> String {
        let tendon =
            std::iter::zip(self.model.file.tendons.keys(), &self.mesh.tendons).find(|(_, mesh)| mesh.steel == group);
        let material =
            std::iter::zip(self.model.materials.keys(), &self.mesh.steel_groups).find(|(_, of)| **of == Some(group));
        match (tendon, material) {
            (Some((name, _)), _) => format!("the tendon {name:?}"),
            (_, Some((name, _))) => format!("the steel {name:?}"),
            _ => "steel".into(),
        }
    }
}
