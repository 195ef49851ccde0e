//! What many points of one law remember, with the law's type hidden so that it is chosen once for all of them.

use super::{Law, Response};
use crate::lanes::Column;
use std::iter::zip;

/// The strain of each point, and its response.
#[derive(Default)]
pub struct Trial {
    pub strains: Column,
    pub stresses: Column,
    pub tangents: Column,
}

pub trait States: Send + Sync {
    fn push(&mut self);
    fn respond(&mut self, trial: &mut Trial);
    fn respond_at(&mut self, point: usize, strain: f64) -> Response;
    fn commit(&mut self, trial: &Trial);
}

/// For a law that takes its points one at a time.
pub fn one_by_one<L: Law<State: Send + Sync> + Send + Sync + 'static>(law: L) -> Box<dyn States> {
    Box::new(OneByOne { law, states: Vec::new() })
}

struct OneByOne<L: Law> {
    law: L,
    states: Vec<L::State>,
}

impl<L: Law<State: Send + Sync> + Send + Sync> States for OneByOne<L> {
    fn push(&mut self) {
        self.states.push(L::State::default());
    }

    fn respond(&mut self, Trial { strains, stresses, tangents }: &mut Trial) {
        let responses = zip(stresses.iter_mut(), tangents.iter_mut());
        for ((past, &strain), (stress, tangent)) in zip(zip(&self.states, strains.iter()), responses) {
            let response = self.law.respond(past, strain);
            (*stress, *tangent) = (response.stress, response.tangent);
        }
    }

    fn respond_at(&mut self, point: usize, strain: f64) -> Response {
        self.law.respond(&self.states[point], strain)
    }

    fn commit(&mut self, trial: &Trial) {
        for (state, (&strain, &stress)) in zip(&mut self.states, zip(trial.strains.iter(), trial.stresses.iter())) {
            self.law.commit(state, strain, stress);
        }
    }
}

impl Trial {
    pub fn set(&mut self, point: usize, response: Response) {
        self.stresses[point] = response.stress;
        self.tangents[point] = response.tangent;
    }
}
