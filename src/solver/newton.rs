//! One step's iterations: Newton's method with a line search, or the slower but surer descent.
//!
//! Within a step each law's stress is a function of its strain alone, so the structure has a
//! potential. The tangent is stiffened until it is positive definite, so every move goes downhill
//! and ends in a stable state. An unstable one would hold until rounding chose where to fail, and
//! the answer would depend on the steps. Descent also limits each move and searches further along
//! it, which takes it safely through a snap.

use super::balance::Verdict;
use super::{Goal, Solver, Trouble};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Newton,
    Descent,
    /// Descent that keeps the damage of each rest on the way. Where the loads act away from the
    /// driven point, a member that has snapped would otherwise heal each time that they ease.
    /// It cannot be undone, so it is the last resort.
    Snap,
}

/// The least share of the elastic stiffness that is added to a tangent which needs some.
const LEAST_STIFFENING: f64 = 1e-10;
/// The strain that one move of a descent may bring, before the line search lengthens it.
const DESCENT_STRAIN: f64 = 1e-3;

/// Vectors over the equations, kept so that an iteration allocates nothing.
pub struct Workspace {
    /// The last entry belongs to the driven unknown.
    residual: Vec<f64>,
    /// The dead load and the pattern.
    applied: Vec<[f64; 2]>,
    step: Vec<f64>,
    /// The displacements under the load pattern alone.
    sway: Vec<f64>,
    /// `step` over all unknowns.
    spread: Vec<f64>,
    stiffened: Vec<f64>,
    /// The share of the elastic stiffness that the last factorisation needed.
    stiffening: f64,
    /// Whether the last factorisation still foretells the next step.
    current: bool,
    /// Whether the pattern loads any equation, and not just the driven unknown.
    spreads: bool,
    /// The force that the pattern puts on a prop at the driven unknown, while the member is elastic.
    leverage: Option<f64>,
    /// The greatest dead load, and the greatest load of the pattern.
    loads: [f64; 2],
}

impl Workspace {
    pub fn new(unknowns: usize) -> Self {
        let [residual, step, sway, stiffened] = Default::default();
        Self {
            residual,
            applied: Vec::new(),
            step,
            sway,
            spread: vec![0.0; unknowns],
            stiffened,
            stiffening: 0.0,
            current: false,
            spreads: false,
            leverage: None,
            loads: [0.0; 2],
        }
    }

    pub fn spreads(&self) -> bool {
        self.spreads
    }

    pub fn forget(&mut self) {
        self.current = false;
    }
}

/// In four sums side by side, so that no addition waits for the one before.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let count = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..count].as_chunks::<4>(), b[..count].as_chunks::<4>());
    let sums =
        a.iter().zip(b).fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]));
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}

impl Solver {
    /// Iterates from the converged state to `goal`, and leaves the outcome as the trial state.
    pub(super) fn iterate(&mut self, goal: Goal, method: Method) -> Result<(), Trouble> {
        let mut gap = 0.0;
        match (goal, self.system.driven) {
            (Goal::Displacement(value), Some(driven)) => gap = value - self.trial.displacements[driven],
            (Goal::Displacement(_), None) => return Err(Trouble::Uncontrollable),
            (Goal::Factor(factor), _) => self.trial.factor = factor,
        }
        if !self.newton.current {
            self.start_afresh()?;
        }
        self.newton.current = false;
        self.gather_residual();

        let (mut least, mut stalled) = (f64::INFINITY, 0);
        let (rounds, patience) = if method == Method::Newton || self.linear { (30, 4) } else { (1000, 200) };
        for round in 0..rounds {
            self.find_step(gap, method)?;
            self.search_line(gap, method);
            gap = 0.0;
            let loads = self.newton.loads[0].max(self.trial.factor.abs() * self.newton.loads[1]);
            let displacements = (round > 0).then_some(&self.trial.displacements[..]);
            let verdict = self.balance.judge(&self.newton.residual, loads, displacements);
            match verdict {
                Verdict::Unbalanced(error) => {
                    stalled = if error < least { 0 } else { stalled + 1 };
                    least = least.min(error);
                    if stalled >= patience || error.is_nan() {
                        break;
                    }
                    if method != Method::Newton
                        && let Some(unknown) = self.runaway()
                    {
                        return Err(Trouble::Runaway(unknown));
                    }
                }
                Verdict::Noisy if !self.has_settled() => {}
                Verdict::Balanced | Verdict::Noisy => {
                    self.newton.current = true;
                    return self.runaway().map_or(Ok(()), |unknown| Err(Trouble::Runaway(unknown)));
                }
            }
            self.factorise()?;
        }
        Err(self.unbalanced())
    }

    /// Sizes the workspace, and takes the elastic stiffness for the first guess: after a turn the
    /// member unloads, and a yielding tangent would throw the guess far off.
    fn start_afresh(&mut self) -> Result<(), Trouble> {
        let (work, free) = (&mut self.newton, self.system.free());
        work.residual.resize(free.len() + 1, 0.0);
        work.applied.clear();
        work.applied.extend(self.system.unknowns().iter().map(|&unknown| [self.dead[unknown], self.pattern[unknown]]));
        work.step.resize(free.len(), 0.0);
        work.sway.resize(free.len(), 0.0);
        work.spreads = free.iter().any(|&unknown| self.pattern[unknown] != 0.0);
        work.loads = [&self.dead, &self.pattern].map(|loads| self.balance.greatest(loads.iter().copied()));
        (work.stiffening, work.leverage) = (0.0, None);
        let stiffness = if self.linear { &self.structure.stiffness } else { &self.elastic };
        if self.system.factorise(stiffness) { Ok(()) } else { self.factorise() }
    }

    fn gather_residual(&mut self) {
        let (work, factor, internal) = (&mut self.newton, self.trial.factor, &self.internal[..]);
        for ((residual, [dead, pattern]), &unknown) in
            work.residual.iter_mut().zip(&work.applied).zip(self.system.unknowns())
        {
            *residual = dead + factor * pattern - internal[unknown];
        }
    }

    fn unbalanced(&self) -> Trouble {
        Trouble::Unbalanced(
            self.balance.worst(&self.newton.residual).map_or(0, |equation| self.system.unknowns()[equation]),
        )
    }

    /// Factorises the tangent, stiffened by as little of the elastic one as makes it positive definite.
    fn factorise(&mut self) -> Result<(), Trouble> {
        let work = &mut self.newton;
        if self.system.factorise(&self.structure.stiffness) {
            return Ok(());
        }
        work.stiffening = (work.stiffening / 16.0).max(LEAST_STIFFENING);
        while work.stiffening < 1e3 {
            work.stiffened.clear();
            work.stiffened.extend(
                self.structure
                    .stiffness
                    .iter()
                    .zip(&self.elastic)
                    .map(|(now, elastic)| now + work.stiffening * elastic),
            );
            if self.system.factorise(&work.stiffened) {
                return Ok(());
            }
            work.stiffening *= 4.0;
        }
        Err(self.unbalanced())
    }

    /// Solves for the step that closes the driven unknown's `gap`, and moves the factor to suit.
    fn find_step(&mut self, gap: f64, method: Method) -> Result<(), Trouble> {
        let (work, count) = (&mut self.newton, self.system.free().len());
        for ((step, residual), border) in work.step.iter_mut().zip(&work.residual).zip(&self.system.border) {
            *step = residual - border * gap;
        }
        self.system.solve(&mut work.step);
        let Some(driven) = self.system.driven.filter(|_| work.spreads) else { return Ok(()) };

        work.sway.iter_mut().zip(self.system.free()).for_each(|(sway, &unknown)| *sway = self.pattern[unknown]);
        self.system.solve(&mut work.sway);
        let border = &self.system.border;
        let lacking = dot(border, &work.step) + border[count] * gap - work.residual[count];
        let leverage = self.pattern[driven] - dot(border, &work.sway);
        let first = *work.leverage.get_or_insert(leverage);
        let mut change = lacking / leverage;
        if method != Method::Newton && gap == 0.0 {
            // The potential holds for one factor only. So the member first comes to rest on a prop at
            // the driven point, and the factor then moves by little, and the way that eases the prop.
            let is_resting = self.balance.greatest_of(&work.residual[..count]) <= 0.1 * work.residual[count].abs();
            let most = 0.05
                * self
                    .trial
                    .factor
                    .abs()
                    .max(self.converged.factor.abs())
                    .max(self.balance.scale() * 1e-2 / work.loads[1]);
            if is_resting && method == Method::Snap {
                self.structure.commit();
            }
            change = if is_resting { change.abs().min(most).copysign(lacking * first) } else { 0.0 };
        }
        if !change.is_finite() || first.abs() <= 1e-9 * work.loads[1] {
            return Err(Trouble::Uncontrollable);
        }
        work.step.iter_mut().zip(&work.sway).for_each(|(step, sway)| *step += change * sway);
        self.trial.factor += change;
        self.gather_residual();
        Ok(())
    }

    /// Moves along the step to about where the residual does no more work on it.
    fn search_line(&mut self, gap: f64, method: Method) {
        // The first move of a driven step is taken whole.
        let initial = if gap == 0.0 { dot(&self.newton.step, &self.newton.residual) } else { 0.0 };
        let mut length = 1.0;
        if let Some(driven) = self.system.driven {
            self.trial.displacements[driven] += gap;
        }
        if method != Method::Newton && gap == 0.0 {
            self.newton.spread.fill(0.0);
            self.system
                .free()
                .iter()
                .zip(&self.newton.step)
                .for_each(|(&unknown, &step)| self.newton.spread[unknown] = step);
            length = (DESCENT_STRAIN / self.structure.strain_of(&self.newton.spread)).min(1.0);
        }
        self.advance(length);
        if initial <= 0.0 {
            return;
        }
        let (mut short, mut long) = ((0.0, initial), None);
        for _ in 0..if method == Method::Newton { 6 } else { 30 } {
            let slope = dot(&self.newton.step, &self.newton.residual);
            if slope.abs() <= 0.6 * initial || (slope > 0.0 && long.is_none() && method == Method::Newton) {
                return;
            }
            *(if slope > 0.0 { &mut short } else { long.insert(short) }) = (length, slope);
            let next = match long {
                Some(long) => short.0 + (long.0 - short.0) * (short.1 / (short.1 - long.1)).clamp(0.1, 0.7),
                None if self.runaway().is_some() => return,
                None => 2.0 * length,
            };
            self.advance(next - length);
            length = next;
        }
    }

    /// Moves on by `length` times the step.
    fn advance(&mut self, length: f64) {
        for (&unknown, step) in self.system.free().iter().zip(&self.newton.step) {
            self.trial.displacements[unknown] += length * step;
        }
        self.respond();
        if let Some(driven) = self.system.driven.filter(|_| !self.newton.spreads) {
            self.trial.factor = (self.internal[driven] - self.dead[driven]) / self.pattern[driven];
        }
        self.gather_residual();
    }

    /// Whether the last step was nothing beside the displacements themselves.
    fn has_settled(&self) -> bool {
        let step = self.balance.farthest(self.system.free().iter().copied().zip(self.newton.step.iter().copied()));
        step <= 1e-8 * self.balance.farthest(self.trial.displacements.iter().copied().enumerate())
    }
}
