//! One step of any stage: in the substeps that equilibrium needs, and through any steel that breaks.

use super::run::Run;
use super::stop::{Progress, Stop};
use crate::input::plain;
use crate::solver::{Goal, Substeps};

/// What a stage does in one step. A `share` of it runs from 0 to 1.
pub trait Step {
    /// Changes the structure for an attempt at this share, in place of any earlier attempt, and gives the goal.
    fn prepare(&mut self, run: &mut Run, share: f64) -> Goal;

    /// Sees the state that has been reached.
    fn arrive(&mut self, run: &mut Run, share: f64);

    /// Learns that steel is about to break at this share.
    fn breaks(&mut self, _share: f64) {}

    fn progress(&self, run: &Run, share: f64) -> Progress;
}

impl Run<'_> {
    pub fn take_step(&mut self, step: &mut impl Step, mut substeps: Substeps) -> Result<(), Stop> {
        while let Some(aim) = substeps.aim() {
            let goal = step.prepare(self, aim);
            match self.solver.substep(&mut substeps, goal) {
                Ok(true) => step.arrive(self, aim),
                Ok(false) => continue,
                Err(failure) => {
                    step.prepare(self, substeps.done());
                    return Err(Stop { failure, progress: step.progress(self, substeps.done()) });
                }
            }
            if let Some((state, detail)) = self.with_detail() {
                detail.envelope.note_drifts(state);
            }
            if self.solver.structure.groups.most_overstrained().is_some() {
                self.rupture(step, aim)?;
            }
        }
        Ok(())
    }

    fn rupture(&mut self, step: &mut impl Step, share: f64) -> Result<(), Stop> {
        let progress = step.progress(self, share);
        step.breaks(share);
        let goal = step.prepare(self, share);
        for point in self.solver.break_steel(goal).map_err(|failure| Stop { failure, progress })? {
            let groups = &self.solver.structure.groups;
            let message = format!(
                "{} ruptures at {}, at its strain of {}, at {}; from then on it carries nothing {}",
                self.steel_name(point.group),
                self.model.describe(groups.place(point)),
                plain(groups[point.group].rupture),
                progress.in_words(self.model.file.units),
                if groups[point.group].slides { "anywhere" } else { "there" },
            );
            self.warn(&format!("rupture of {} in {}", point.group, self.stage), message);
        }
        step.arrive(self, share);
        Ok(())
    }
}
