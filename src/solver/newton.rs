//! One step's iterations.
//!
//! Within a step each law's stress is a function of its strain alone, so the structure has a
//! potential. The tangent is stiffened until it is positive definite, so every move goes downhill
//! and ends in a stable state. An unstable one would hold until rounding chose where to fail, and
//! the answer would depend on the steps.

use super::convergence::{Stall, Verdict};
use super::{Failure, Goal, Method, Solver};

/// An iteration that has cut the residual so many times, and needs to do no more than that again, keeps its factorisation.
const NEARLY: f64 = 100.0;

impl Solver {
    /// Iterates from the converged state to `goal`, and leaves the outcome as the trial state.
    ///
    /// ```text
    /// r = dead + lambda * pattern - internal(u)      the residual
    /// K du = r + d_lambda * pattern                  the correction
    /// u += s du                                      with s from the line search
    /// ```
    pub(super) fn iterate(&mut self, goal: Goal, method: Method) -> Result<(), Failure> {
        let mut gap = self.aim_at(goal)?;
        let mut stall = Stall::new(if self.linear { Method::Newton } else { method });
        for iteration in 0..stall.most_iterations {
            self.find_correction(gap, method)?;
            self.search_line(gap, method);
            gap = 0.0;
            let before = stall.least_error;
            match self.judge(iteration) {
                Verdict::Converged => return self.check_reach().map(|()| self.tangent.keep()),
                Verdict::Unbalanced(error) if stall.is_stuck(error) => break,
                Verdict::Unbalanced(_) if method != Method::Newton => self.check_reach()?,
                Verdict::Unbalanced(error) if before.is_finite() && error < NEARLY.min(before / NEARLY) => continue,
                Verdict::Unbalanced(_) | Verdict::Noisy => {}
            }
            self.factorise()?;
        }
        Err(self.unbalanced())
    }

    /// Sets the step up, and returns how far the driven unknown has to go.
    fn aim_at(&mut self, goal: Goal) -> Result<f64, Failure> {
        let mut gap = 0.0;
        match (goal, self.system.driven) {
            (Goal::Displacement(value), Some(driven)) => gap = value - self.trial.displacements[driven],
            (Goal::Displacement(_), None) => return Err(Failure::Uncontrollable),
            (Goal::Factor(factor), _) => self.trial.factor = factor,
        }
        if !self.tangent.take() {
            self.start_afresh()?;
        }
        self.update_residual();
        if !self.settlements.is_empty() {
            self.follow_settlements()?;
        }
        Ok(gap)
    }

    /// Moves the supports, and the rest as the stiffness of the first guess says: `K du = r - K du_held`.
    fn follow_settlements(&mut self) -> Result<(), Failure> {
        let modes = &self.structure.modes;
        let mut moved = vec![0.0; self.dead.len()];
        for &(unknown, value) in &self.settlements {
            moved[unknown] = value - std::mem::replace(&mut self.trial.displacements[unknown], value);
        }
        let (mut deformations, mut forces) = (modes.zeros(), modes.zeros());
        modes.measure(&moved, &mut deformations);
        modes.add_elastic_forces(
            if self.linear { &self.structure.stiffness } else { &self.tangent.elastic },
            &deformations,
            &mut forces,
        );
        modes.distribute(&forces, &mut moved);
        for ((correction, residual), &unknown) in
            self.correction.iter_mut().zip(&self.residual.forces).zip(self.system.free())
        {
            *correction = residual - moved[unknown];
        }
        self.system.solve(&mut self.correction);
        self.advance(1.0);
        self.factorise()
    }

    /// Takes the elastic stiffness for the first guess: after a turn the structure unloads, and a
    /// yielding tangent would throw the guess far off.
    fn start_afresh(&mut self) -> Result<(), Failure> {
        self.residual.order(&self.system, &self.dead, &self.pattern, &self.convergence);
        self.correction.resize(self.system.free().len(), 0.0);
        self.control.restart();
        self.tangent.restart();
        let is_known = self.linear || self.structure.inertia.is_some();
        let stiffness = if is_known { &self.structure.stiffness } else { &self.tangent.elastic };
        if self.system.factorise(stiffness) { Ok(()) } else { self.factorise() }
    }

    /// Solves for the correction that closes the driven unknown's `gap`: `K du = r - k gap`, where
    /// `k` is the driven unknown's column of the tangent.
    fn find_correction(&mut self, gap: f64, method: Method) -> Result<(), Failure> {
        self.correction.copy_from_slice(&self.residual.forces[..self.system.free().len()]);
        for &(equation, stiffness) in &self.system.border.terms {
            self.correction[equation] -= stiffness * gap;
        }
        self.system.solve(&mut self.correction);
        if self.system.driven.is_some() && self.residual.loads_free_unknowns {
            self.correct_load_factor(gap, method)?;
        }
        if gap != 0.0 && self.peaks.is_some() {
            self.foretell_factor(gap);
        }
        Ok(())
    }

    fn factorise(&mut self) -> Result<(), Failure> {
        let is_definite = self.tangent.factorise(&mut self.system, &self.structure.stiffness);
        if is_definite { Ok(()) } else { Err(self.unbalanced()) }
    }

    fn judge(&self, iteration: u32) -> Verdict {
        let loads = self.residual.greatest_load(self.trial.factor);
        let last_move = (iteration > 0).then_some((&self.trial.displacements[..], &self.correction[..]));
        self.convergence.judge(&self.structure, &self.residual.forces, loads, last_move)
    }

    fn unbalanced(&self) -> Failure {
        let equation = self.convergence.worst(&self.residual.forces);
        Failure::Unbalanced(equation.map_or(0, |equation| self.system.unknowns()[equation]))
    }
}
