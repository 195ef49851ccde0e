//! Step control: how far to go at once, and what to try when that fails.

use super::{Failure, Goal, Method, Solver};

/// Newton's method is given steps down to this share before descent takes over.
const DESCEND_BELOW: f64 = 1.0 / 8.0;
/// A step that converges is taken at this share, however far it leaps.
const LEAP_BELOW: f64 = 1.0 / 64.0;
/// A peak is looked for down to this share.
const PEAK_BELOW: f64 = 1.0 / 1024.0;
/// A failure at this share is the end.
const SHORTEST: f64 = 1.0 / 4096.0;
/// Steel may be strained this much past its rupture before it breaks.
const OVERSTRAIN: f64 = 1.001;

/// Progress from 0 to 1 through one step, in shorter substeps where it needs them.
pub struct Substeps {
    done: f64,
    length: f64,
    longest: f64,
    /// The progress at which an attempt last ran away, and how.
    runaway: Option<(f64, Failure)>,
}

impl Substeps {
    pub fn new() -> Self {
        Self::in_parts(1)
    }

    /// With at least so many substeps.
    pub fn in_parts(parts: u32) -> Self {
        let longest = f64::from(parts).recip();
        Self { done: 0.0, length: longest, longest, runaway: None }
    }

    /// The progress to try for next, until all is done.
    pub fn aim(&self) -> Option<f64> {
        (self.done < 1.0).then(|| (self.done + self.length).min(1.0))
    }

    pub fn done(&self) -> f64 {
        self.done
    }

    /// On the very brink the iterations stall. If a little more made the structure run away, that is what stops it.
    fn blame(&self, failure: Failure) -> Failure {
        match (failure, self.runaway) {
            (Failure::Unbalanced(_), Some((progress, runaway))) if progress > self.done => runaway,
            _ => failure,
        }
    }

    pub fn halve(&mut self) {
        self.length = 0.5 * self.length.min(1.0 - self.done);
    }
}

impl Solver {
    /// Tries to reach `goal`, which lies at the substeps' aim. Returns whether it was reached and
    /// accepted; if not, the next is shorter now.
    pub fn substep(&mut self, substeps: &mut Substeps, goal: Goal) -> Result<bool, Failure> {
        let mut outcome = if substeps.length > DESCEND_BELOW && !self.linear {
            self.attempt(goal, Method::Newton)
        } else {
            self.solve(goal)
        };
        if let Err(failure @ Failure::Runaway(_)) = outcome {
            substeps.runaway = Some((substeps.done + substeps.length, failure));
        }
        if substeps.length <= SHORTEST
            && self.can_snap(goal)
            && matches!(outcome, Err(Failure::Unbalanced(_) | Failure::Runaway(_)))
        {
            outcome = self.attempt(goal, Method::Snap);
        }
        match outcome {
            Ok(()) if self.linear || !self.is_too_long(substeps.length) => {
                self.accept();
                substeps.done = (substeps.done + substeps.length).min(1.0);
                substeps.length = (2.0 * substeps.length).min(substeps.longest);
                return Ok(true);
            }
            // A linear member that fails in one step would fail in any.
            Err(failure) if self.linear || substeps.length <= SHORTEST => return Err(substeps.blame(failure)),
            Ok(()) => self.restore(),
            Err(_) => {}
        }
        substeps.halve();
        Ok(false)
    }

    /// Reaches `goal` in one step by any method, and leaves it as the trial state.
    pub fn solve(&mut self, goal: Goal) -> Result<(), Failure> {
        self.attempt(goal, Method::Newton).or_else(|_| self.attempt(goal, Method::Descent))
    }

    pub(super) fn attempt(&mut self, goal: Goal, method: Method) -> Result<(), Failure> {
        let mut outcome = self.iterate(goal, method).and_then(|()| self.check_squashing());
        if outcome.is_ok() && matches!(goal, Goal::Factor(_)) && self.has_buckled() {
            outcome = Err(Failure::Buckling);
        }
        if outcome.is_err() {
            self.restore();
            self.turn();
        }
        outcome
    }

    pub(super) fn can_snap(&self, goal: Goal) -> bool {
        self.residual.loads_free_unknowns && matches!(goal, Goal::Displacement(_))
    }

    /// Whether a step of this `length`, though it has converged, may have passed over something.
    fn is_too_long(&self, length: f64) -> bool {
        let passes_rupture =
            || self.structure.groups.most_overstrained().is_some_and(|(_, excess)| excess > OVERSTRAIN);
        let passes_peak =
            || self.peaks.as_ref().is_some_and(|peaks| peaks.may_have_missed(self.converged.factor, self.trial.factor));
        (length > LEAP_BELOW && self.structure.beams.any_leaps())
            || (length > PEAK_BELOW && passes_peak())
            || (length > SHORTEST && passes_rupture())
    }
}
