//! Many points that follow one law: the bars of one steel, a tendon, or its bond.

use super::{AnyLaw, Law, Relaxation, Response, with_law};
use crate::lanes::Scratch;
use crate::threads;
use rayon::prelude::*;
use std::iter::zip;

/// The tangent of broken steel, over its modulus. It carries nothing, but keeps its slips determinate.
const BROKEN_TANGENT: f64 = 1e-9;
/// So many points take about as long as a section, and a thread takes this many at once.
const POINTS_IN_SECTION: usize = 4;
const RUN: usize = 512;

pub struct Points {
    pub law: AnyLaw,
    states: Box<dyn States>,
    /// What the law sees: the strain that the member imposes, plus the offset.
    strains: Vec<f64>,
    offsets: Vec<f64>,
    responses: Vec<Response>,
    /// While false, the points keep the stresses that they were given and have no stiffness.
    active: bool,
    /// The points that have ruptured.
    broken: Vec<usize>,
    relaxing: Option<Relaxing>,
    scratch: Box<Scratch>,
}

struct Relaxing {
    law: Relaxation,
    /// The stress of each point at the last commit, and how much it had lost by then.
    past: Vec<(f64, f64)>,
    /// The further loss in the step under way.
    pending: Vec<f64>,
}

/// The states of all points, with the law's type hidden so that it is chosen once for all of them.
trait States: Send + Sync {
    fn push(&mut self);
    /// Of the points from the `first` on.
    fn respond(&self, first: usize, strains: &[f64], responses: &mut [Response], scratch: &mut Scratch);
    fn respond_at(&self, point: usize, strain: f64) -> Response;
    fn commit(&mut self, strains: &[f64], responses: &[Response]);
}

impl<L: Law<State: Send + Sync> + Send + Sync> States for (L, Vec<L::State>) {
    fn push(&mut self) {
        self.1.push(L::State::default());
    }

    fn respond(&self, first: usize, strains: &[f64], responses: &mut [Response], scratch: &mut Scratch) {
        self.0.respond_all(&self.1[first..][..strains.len()], strains, responses, scratch);
    }

    fn respond_at(&self, point: usize, strain: f64) -> Response {
        self.0.respond(&self.1[point], strain)
    }

    fn commit(&mut self, strains: &[f64], responses: &[Response]) {
        for ((state, &strain), response) in self.1.iter_mut().zip(strains).zip(responses) {
            self.0.commit(state, strain, response.stress);
        }
    }
}

impl Points {
    pub fn new(law: AnyLaw, relaxation: Option<Relaxation>) -> Self {
        Self {
            states: with_law!(law.clone(), law => Box::new((law, Vec::new()))),
            law,
            strains: Vec::new(),
            offsets: Vec::new(),
            responses: Vec::new(),
            active: true,
            broken: Vec::new(),
            scratch: Box::default(),
            relaxing: relaxation.map(|law| Relaxing { law, past: Vec::new(), pending: Vec::new() }),
        }
    }

    /// Adds an unstrained point and returns its index.
    pub fn push(&mut self) -> usize {
        self.states.push();
        self.strains.push(0.0);
        self.offsets.push(0.0);
        self.responses.push(Response::default());
        if let Some(relaxing) = &mut self.relaxing {
            relaxing.past.push((0.0, 0.0));
            relaxing.pending.push(0.0);
        }
        self.strains.len() - 1
    }

    /// Sets the strain that the member gives each point.
    #[inline]
    pub fn impose(&mut self, strains: impl IntoIterator<Item = f64>) {
        for ((seen, offset), strain) in zip(&mut self.strains, &self.offsets).zip(strains) {
            *seen = strain + offset;
        }
    }

    #[inline]
    pub fn response(&self, point: usize) -> Response {
        self.responses[point]
    }

    pub fn strains(&self) -> &[f64] {
        &self.strains
    }

    /// The stress that a point has lost by relaxation.
    pub fn relaxed(&self, point: usize) -> f64 {
        self.relaxing.as_ref().map_or(0.0, |relaxing| relaxing.past[point].1)
    }

    pub fn is_active(&self) -> bool {
        self.active
    }

    /// Finds the responses at the strains imposed.
    pub fn respond(&mut self) -> &[Response] {
        if self.active && threads::are_worth_it(self.strains.len() / POINTS_IN_SECTION) {
            self.responses.par_chunks_mut(RUN).enumerate().for_each(|(run, responses)| {
                let strains = &self.strains[run * RUN..][..responses.len()];
                self.states.respond(run * RUN, strains, responses, &mut Scratch::default());
            });
        } else if self.active {
            self.states.respond(0, &self.strains, &mut self.responses, &mut self.scratch);
        }
        for &point in &self.broken {
            self.responses[point] = self.broken_response();
        }
        &self.responses
    }

    /// Imposes a strain on one point alone, and finds its response.
    pub fn respond_at(&mut self, point: usize, strain: f64) -> Response {
        self.strains[point] = strain + self.offsets[point];
        if self.is_broken(point) {
            self.responses[point] = self.broken_response();
        } else if self.active {
            self.responses[point] = self.states.respond_at(point, self.strains[point]);
        }
        self.responses[point]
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
        self.states.commit(&self.strains, &self.responses);
        if let Some(relaxing) = &mut self.relaxing {
            for ((past, pending), response) in relaxing.past.iter_mut().zip(&mut relaxing.pending).zip(&self.responses)
            {
                *past = (response.stress, past.1 + std::mem::take(pending));
            }
        }
    }

    /// Takes the points out of action, each holding a stress whatever its strain.
    pub fn hold(&mut self, stress: impl Fn(usize) -> f64) {
        self.active = false;
        for (point, response) in self.responses.iter_mut().enumerate() {
            *response = Response { stress: stress(point), tangent: 0.0 };
        }
    }

    /// Counts each point's present deformation as the given strain.
    pub fn rebase(&mut self, strain: impl Fn(usize) -> f64) {
        for (point, (now, offset)) in self.strains.iter_mut().zip(&mut self.offsets).enumerate() {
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
        let strain = |response: &Response| self.law.strain_at(response.stress, f64::MAX).unwrap_or(0.0);
        let strains: Vec<f64> = self.responses.iter().map(strain).collect();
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
