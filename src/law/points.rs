//! Many points that follow one law: the bars of one steel, a tendon, or its bond.

use super::states::{States, Trial, one_by_one};
use super::track::Tracks;
use super::{AnyLaw, Relaxation, Response};
use std::iter::zip;

/// The tangent of broken steel, over its modulus. It carries nothing, but keeps its slips determinate.
const BROKEN_TANGENT: f64 = 1e-9;

pub struct Points {
    pub law: AnyLaw,
    states: Box<dyn States>,
    /// Its strains are what the law sees: those that the member imposes, plus the offsets.
    trial: Trial,
    offsets: Vec<f64>,
    /// While false, the points keep the stresses that they were given and have no stiffness.
    active: bool,
    /// The points that have ruptured.
    broken: Vec<usize>,
    relaxing: Option<Relaxing>,
}

struct Relaxing {
    law: Relaxation,
    /// The stress of each point at the last commit, and how much it had lost by then.
    past: Vec<(f64, f64)>,
    /// The further loss in the step under way.
    pending: Vec<f64>,
}

/// Those of no point yet.
fn states_of(law: &AnyLaw) -> Box<dyn States> {
    match law.clone() {
        AnyLaw::MenegottoPinto(law) => Box::new(Tracks::new(law)),
        AnyLaw::RambergOsgood(law) => Box::new(Tracks::new(law)),
        AnyLaw::Elastic(law) => one_by_one(law),
        AnyLaw::KentPark(law) => one_by_one(law),
        AnyLaw::NewRc(law) => one_by_one(law),
        AnyLaw::Hysteretic(law) => one_by_one(law),
        AnyLaw::SteelTable(law) => one_by_one(law),
        AnyLaw::Bilinear(law) => one_by_one(law),
        AnyLaw::MoritaKaku(law) => one_by_one(law),
    }
}

impl Points {
    pub fn new(law: AnyLaw, relaxation: Option<Relaxation>) -> Self {
        Self {
            states: states_of(&law),
            law,
            trial: Trial::default(),
            offsets: Vec::new(),
            active: true,
            broken: Vec::new(),
            relaxing: relaxation.map(|law| Relaxing { law, past: Vec::new(), pending: Vec::new() }),
        }
    }

    /// Adds an unstrained point and returns its index.
    pub fn push(&mut self) -> usize {
        self.states.push();
        self.offsets.push(0.0);
        for column in [&mut self.trial.strains, &mut self.trial.stresses, &mut self.trial.tangents] {
            column.grow(self.offsets.len());
        }
        if let Some(relaxing) = &mut self.relaxing {
            relaxing.past.push((0.0, 0.0));
            relaxing.pending.push(0.0);
        }
        self.offsets.len() - 1
    }

    /// Sets the strain that the member gives each point.
    #[inline]
    pub fn impose(&mut self, strains: impl IntoIterator<Item = f64>) {
        for ((seen, offset), strain) in zip(self.trial.strains.iter_mut(), &self.offsets).zip(strains) {
            *seen = strain + offset;
        }
    }

    #[inline]
    pub fn response(&self, point: usize) -> Response {
        Response { stress: self.trial.stresses[point], tangent: self.trial.tangents[point] }
    }

    pub fn strains(&self) -> &[f64] {
        &self.trial.strains[..self.offsets.len()]
    }

    pub fn stresses(&self) -> &[f64] {
        &self.trial.stresses[..self.offsets.len()]
    }

    pub fn tangents(&self) -> &[f64] {
        &self.trial.tangents[..self.offsets.len()]
    }

    /// The stress that a point has lost by relaxation.
    pub fn relaxed(&self, point: usize) -> f64 {
        self.relaxing.as_ref().map_or(0.0, |relaxing| relaxing.past[point].1)
    }

    pub fn is_active(&self) -> bool {
        self.active
    }

    /// Finds the responses at the strains imposed.
    pub fn respond(&mut self) {
        if self.active {
            self.states.respond(&mut self.trial);
        }
        for &point in &self.broken {
            self.trial.set(point, self.broken_response());
        }
    }

    /// Imposes a strain on one point alone, and finds its response.
    pub fn respond_at(&mut self, point: usize, strain: f64) -> Response {
        self.trial.strains[point] = strain + self.offsets[point];
        if self.is_broken(point) {
            self.trial.set(point, self.broken_response());
        } else if self.active {
            self.trial.set(point, self.states.respond_at(point, self.trial.strains[point]));
        }
        self.response(point)
    }

    fn broken_response(&self) -> Response {
        Response { stress: 0.0, tangent: BROKEN_TANGENT * self.law.modulus() }
    }

    pub fn is_broken(&self, point: usize) -> bool {
        self.broken.binary_search(&point).is_ok()
    }

    /// From now on this point carries nothing, or else is whole again.
    pub fn set_broken(&mut self, point: usize, is_broken: bool) {
        match (self.broken.binary_search(&point), is_broken) {
            (Err(place), true) => self.broken.insert(place, point),
            (Ok(place), false) => _ = self.broken.remove(place),
            _ => {}
        }
    }

    /// Makes the last responses the converged state.
    pub fn commit(&mut self) {
        if !self.active {
            return;
        }
        self.states.commit(&self.trial);
        if let Some(relaxing) = &mut self.relaxing {
            for ((past, pending), &stress) in
                zip(zip(&mut relaxing.past, &mut relaxing.pending), self.trial.stresses.iter())
            {
                *past = (stress, past.1 + std::mem::take(pending));
            }
        }
    }

    /// Takes the points out of action, each holding a stress whatever its strain.
    pub fn hold(&mut self, stress: impl Fn(usize) -> f64) {
        self.active = false;
        for point in 0..self.offsets.len() {
            self.trial.set(point, Response { stress: stress(point), tangent: 0.0 });
        }
    }

    /// Counts each point's present deformation as the given strain.
    pub fn rebase(&mut self, strain: impl Fn(usize) -> f64) {
        for (point, (now, offset)) in self.trial.strains.iter_mut().zip(&mut self.offsets).enumerate() {
            let strain = strain(point);
            *offset += strain - *now;
            *now = strain;
        }
    }

    /// Gives a point a further `strain` that carries no stress.
    pub fn stretch_freely(&mut self, point: usize, strain: f64) {
        self.offsets[point] -= strain;
    }

    /// Puts the points into action, loaded along the virgin curve to their present strains.
    pub fn activate(&mut self) {
        self.active = true;
        self.respond();
        self.commit();
    }

    /// Puts points that hold a stress into action, strained along the virgin curve to that stress.
    pub fn lock_off(&mut self) {
        let strain = |&stress: &f64| self.law.strain_at(stress, f64::MAX).unwrap_or(0.0);
        let strains: Vec<f64> = self.stresses().iter().map(strain).collect();
        self.rebase(|point| strains[point]);
        self.activate();
    }

    /// Takes every point to have relaxed as far as those of `other` have, on average.
    pub fn inherit_relaxation(&mut self, other: &Self) {
        if let (Some(own), Some(other)) = (&mut self.relaxing, &other.relaxing) {
            let lost = other.past.iter().map(|past| past.1).sum::<f64>() / other.past.len() as f64;
            own.past.iter_mut().for_each(|past| past.1 = lost);
        }
    }

    /// Lets the steel relax for `days` from the last commit, in place of any earlier attempt.
    pub fn relax(&mut self, days: f64) {
        let Some(relaxing) = &mut self.relaxing else { return };
        let modulus = self.law.modulus();
        for ((&(stress, lost), pending), offset) in
            relaxing.past.iter().zip(&mut relaxing.pending).zip(&mut self.offsets)
        {
            let loss = relaxing.law.further_loss(stress, lost, days);
            *offset -= (loss - *pending) / modulus;
            *pending = loss;
        }
    }
}
