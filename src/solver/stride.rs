//! Step control: how far to go at once, and what to try when that fails.

use super::newton::Method;
use super::{Goal, Solver, Trouble};
use crate::element::Freedom;

/// Newton's method is given steps down to this share before descent takes over.
const DESCEND_BELOW: f64 = 1.0 / 8.0;
/// A step that converges is taken at this share, however far it leaps.
const LEAP_BELOW: f64 = 1.0 / 64.0;
/// Trouble at this share is the end.
const SHORTEST: f64 = 1.0 / 4096.0;
/// The shortening at mid-depth at which a section under axial load has collapsed.
const SQUASHED: f64 = 0.1;

/// Whether a face's strain changes by so much that the step could miss a turn that fibres take
/// inside it. Near crushing, that includes the choice of the element in which softening gathers.
fn leaps(from: f64, to: f64) -> bool {
    let share = if from.min(to) < -1.5e-3 { 0.05 } else { 0.25 };
    (to - from).abs() > share * (4e-3 + from.abs())
}

/// Progress from 0 to 1 through one step, in shorter strides where it needs them.
pub struct Stride {
    done: f64,
    length: f64,
}

impl Stride {
    pub fn new() -> Self {
        Self { done: 0.0, length: 1.0 }
    }

    /// The progress to try for next, until all is done.
    pub fn aim(&self) -> Option<f64> {
        (self.done < 1.0).then(|| (self.done + self.length).min(1.0))
    }

    pub fn done(&self) -> f64 {
        self.done
    }

    pub fn halve(&mut self) {
        self.length = 0.5 * self.length.min(1.0 - self.done);
    }
}

impl Solver {
    /// Tries to reach `goal`, which lies at the stride's aim. Returns whether it was reached and
    /// accepted; if not, the stride is shorter now.
    pub fn stride(&mut self, stride: &mut Stride, goal: Goal) -> Result<bool, Trouble> {
        let mut outcome = if stride.length > DESCEND_BELOW && !self.linear {
            self.attempt(goal, Method::Newton)
        } else {
            self.solve(goal)
        };
        if stride.length <= SHORTEST
            && self.newton.spreads()
            && matches!((outcome, goal), (Err(Trouble::Unbalanced(_)), Goal::Displacement(_)))
        {
            outcome = self.attempt(goal, Method::Snap);
        }
        match outcome {
            Ok(()) if self.linear || stride.length <= LEAP_BELOW || !self.structure.any_face(leaps) => {
                self.accept();
                stride.done = (stride.done + stride.length).min(1.0);
                stride.length *= 2.0;
                return Ok(true);
            }
            // A linear member that fails in one step would fail in any.
            Err(trouble) if self.linear || stride.length <= SHORTEST => return Err(trouble),
            Ok(()) => self.restore(),
            Err(_) => {}
        }
        stride.halve();
        Ok(false)
    }

    /// Reaches `goal` in one step by any method, and leaves it as the trial state.
    pub fn solve(&mut self, goal: Goal) -> Result<(), Trouble> {
        self.attempt(goal, Method::Newton).or_else(|_| self.attempt(goal, Method::Descent))
    }

    fn attempt(&mut self, goal: Goal, method: Method) -> Result<(), Trouble> {
        let outcome = self.iterate(goal, method).and_then(|()| self.collapse().map_or(Ok(()), Err));
        if outcome.is_err() {
            self.restore();
            self.turn();
        }
        outcome
    }

    /// A failure that the laws would carry on through, on hardening steel alone.
    fn collapse(&self) -> Option<Trouble> {
        let structure = &self.structure;
        if self.refuses_rupture
            && let Some(point) = structure.ruptures().next()
        {
            return Some(Trouble::Rupture(point));
        }
        let squashed = structure.beams.iter().find(|beam| {
            let shortened = !self.linear && beam.middle().plane.at(0.5 * (beam.faces[0] + beam.faces[1])) < -SQUASHED;
            shortened
                && beam.shares(&structure.groups).iter().map(|share| share[0]).sum::<f64>()
                    < -1e-3 * self.balance.scale()
        });
        // Compression that only the supports cause eases as the concrete gives way.
        let is_axial_load = |&unknown: &usize| {
            structure.modes.unknowns[unknown].freedom == Freedom::Axial
                && self.dead[unknown] + self.trial.factor * self.pattern[unknown] != 0.0
        };
        squashed.filter(|_| self.system.free().iter().any(is_axial_load)).map(|beam| Trouble::Squashed(beam.middle().x))
    }
}
