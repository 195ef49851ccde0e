//! Steel in vector lanes.
//!
//! In nearly every step a point stays on the curve that it is on. So each keeps that curve's numbers at hand, with the
//! strains between which it holds, and its law's memory is asked only when it leaves them.

use super::loops::{Course, Point, ROUNDING};
use super::states::{States, Trial};
use super::{Law, Response};
use crate::lanes::{Lanes, Mask, Pack, Part, WIDEST, single, with_simd};
use crate::threads;
use pulp::Simd;
use std::iter::zip;

/// The packs of points that are taken together.
const RUN: usize = 16;
/// So many points take about as long as a section.
const POINTS_IN_SECTION: usize = 8;

/// The numbers that fix one curve of a law.
pub type Numbers<T> = [T; 5];

/// A law that is made of curves of one form.
pub trait Curves: Law {
    /// The curve on which a direct move to `strain` ends.
    fn course(&self, past: &Self::State, strain: f64) -> Course<Numbers<f64>>;

    /// The last point that was committed.
    fn position(&self, state: &Self::State) -> Point;

    /// What the response starts from. A power is a long chain of operations, so all points take their first before any goes on.
    fn first_power<S: Simd>(&self, curve: Numbers<Lanes<S>>, strain: Lanes<S>) -> Lanes<S>;

    fn on_curve<S: Simd>(&self, curve: Numbers<Lanes<S>>, strain: Lanes<S>, power: Lanes<S>) -> Response<Lanes<S>>;

    /// Where a response lies off its curve, so that there is more to remember than the point.
    #[inline(always)]
    fn is_off_curve<S: Simd>(&self, strain: Lanes<S>, _stress: Lanes<S>) -> Mask<S> {
        strain.above(f64::INFINITY)
    }

    /// The response of one point.
    fn respond_alone(&self, past: &Self::State, strain: f64) -> Response {
        let (curve, strain) = (self.course(past, strain).curve.map(single), single(strain));
        self.on_curve(curve, strain, self.first_power(curve, strain)).single()
    }
}

pub struct Tracks<L: Curves> {
    law: L,
    /// They lag behind the tracks, until a point leaves its curve.
    states: Vec<L::State>,
    tracks: Vec<Track>,
}

/// The [`Course`] of each of a pack of points, and where it was last committed.
#[derive(Clone, Default)]
struct Track {
    low: Pack,
    high: Pack,
    curve: Numbers<Pack>,
    direction: Pack,
    strain: Pack,
    stress: Pack,
}

impl Track {
    fn set(&mut self, lane: usize, Course { curve, range: [low, high], direction }: Course<Numbers<f64>>) {
        for (pack, number) in zip(&mut self.curve, curve) {
            pack[lane] = number;
        }
        (self.low[lane], self.high[lane], self.direction[lane]) = (low, high, direction);
    }

    #[inline(always)]
    fn curve<S: Simd>(&self, part: Part<S>) -> Numbers<Lanes<S>> {
        let [a, b, c, d, e] = &self.curve;
        [a.get(part), b.get(part), c.get(part), d.get(part), e.get(part)]
    }

    #[inline(always)]
    fn is_left_at<S: Simd>(&self, part: Part<S>, strain: Lanes<S>) -> Mask<S> {
        strain.below(self.low.get(part)) | strain.above(self.high.get(part))
    }

    /// Brings a point's `state` to where its track has come.
    fn catch_up<L: Curves>(&self, law: &L, lane: usize, state: &mut L::State) {
        if law.position(state).strain != self.strain[lane] {
            law.commit(state, self.strain[lane], self.stress[lane]);
        }
    }

    /// Finds the curves of the points whose `strains` have left their ranges.
    #[cold]
    fn find_curves<L: Curves>(&mut self, law: &L, states: &mut [L::State], strains: &Pack) {
        for (lane, (state, strain)) in zip(states, strains.0).enumerate() {
            if strain < self.low[lane] || strain > self.high[lane] {
                self.catch_up(law, lane, state);
                self.set(lane, law.course(state, strain));
            }
        }
    }

    /// Commits in full the points that have `turned`, which is 1 in their lanes.
    #[cold]
    fn turn<L: Curves>(&mut self, law: &L, states: &mut [L::State], turned: &Pack, [strains, stresses]: [&Pack; 2]) {
        for (lane, state) in states.iter_mut().enumerate().filter(|&(lane, _)| turned[lane] == 1.0) {
            self.catch_up(law, lane, state);
            law.commit(state, strains[lane], stresses[lane]);
            let at = law.position(state);
            (self.strain[lane], self.stress[lane]) = (at.strain, at.stress);
            self.set(lane, law.course(state, at.strain));
        }
    }
}

impl<L: Curves> Tracks<L> {
    pub fn new(law: L) -> Self {
        Self { law, states: Vec::new(), tracks: Vec::new() }
    }

    fn runs(&mut self) -> impl Iterator<Item = Run<'_, L>> {
        let lists = zip(self.tracks.chunks_mut(RUN), self.states.chunks_mut(RUN * WIDEST));
        lists.map(|(tracks, states)| Run { law: &self.law, tracks, states })
    }
}

impl<L: Curves<State: Send + Sync> + Send + Sync> States for Tracks<L> {
    fn push(&mut self) {
        let (lane, course) = (self.states.len() % WIDEST, self.law.course(&L::State::default(), 0.0));
        if lane == 0 {
            // A lane that idles never leaves its curve.
            let mut track = Track::default();
            (0..WIDEST).for_each(|lane| track.set(lane, Course { range: [-1.0, 1.0], direction: 1.0, ..course }));
            self.tracks.push(track);
        }
        self.tracks[self.states.len() / WIDEST].set(lane, course);
        self.states.push(L::State::default());
    }

    fn respond(&mut self, Trial { strains, stresses, tangents }: &mut Trial) {
        let sections = self.states.len() / POINTS_IN_SECTION;
        let lists = zip(strains.0.chunks(RUN), zip(stresses.0.chunks_mut(RUN), tangents.0.chunks_mut(RUN)));
        threads::for_each(sections, zip(self.runs(), lists), |(run, (strains, (stresses, tangents)))| {
            with_simd!(|simd| run.respond(simd, strains, stresses, tangents));
        });
    }

    fn respond_at(&mut self, point: usize, strain: f64) -> Response {
        let (track, state) = (&mut self.tracks[point / WIDEST], &mut self.states[point]);
        track.catch_up(&self.law, point % WIDEST, state);
        track.direction[point % WIDEST] = 0.0;
        self.law.respond(state, strain)
    }

    fn commit(&mut self, trial: &Trial) {
        let sections = self.states.len() / POINTS_IN_SECTION;
        let lists = zip(trial.strains.0.chunks(RUN), trial.stresses.0.chunks(RUN));
        threads::for_each(sections, zip(self.runs(), lists), |(run, (strains, stresses))| {
            with_simd!(|simd| run.commit(simd, strains, stresses));
        });
    }
}

struct Run<'a, L: Curves> {
    law: &'a L,
    tracks: &'a mut [Track],
    states: &'a mut [L::State],
}

impl<L: Curves> Run<'_, L> {
    #[inline(always)]
    fn respond<S: Simd>(&mut self, simd: S, strains: &[Pack], stresses: &mut [Pack], tangents: &mut [Pack]) {
        let Self { law, tracks, states } = self;
        for (track, (states, strains)) in zip(tracks.iter_mut(), zip(states.chunks_mut(WIDEST), strains)) {
            for part in Part::all(simd) {
                if track.is_left_at(part, strains.get(part)).any() {
                    track.find_curves(*law, states, strains);
                }
            }
        }
        for (track, (strains, powers)) in zip(tracks.iter(), zip(strains, &mut *stresses)) {
            for part in Part::all(simd) {
                powers.set(part, law.first_power(track.curve(part), strains.get(part)));
            }
        }
        for ((track, strains), (stresses, tangents)) in zip(zip(tracks.iter(), strains), zip(stresses, tangents)) {
            for part in Part::all(simd) {
                let power = stresses.get(part);
                let response = law.on_curve(track.curve(part), strains.get(part), power);
                stresses.set(part, response.stress);
                tangents.set(part, response.tangent);
            }
        }
    }

    #[inline(always)]
    fn commit<S: Simd>(&mut self, simd: S, strains: &[Pack], stresses: &[Pack]) {
        let Self { law, tracks, states } = self;
        let points = zip(tracks.iter_mut(), states.chunks_mut(WIDEST));
        for ((track, states), (strains, stresses)) in zip(points, zip(strains, stresses)) {
            let (mut turned, mut any_turned) = (Pack::ZERO, false);
            for part in Part::all(simd) {
                let (strain, stress) = (strains.get(part), stresses.get(part));
                let (last, direction) = (track.strain.get(part), track.direction.get(part));
                let has_turned =
                    direction.abs().below(0.5) | track.is_left_at(part, strain) | law.is_off_curve(strain, stress);
                turned.set(part, has_turned.select(1.0, 0.0));
                any_turned |= has_turned.any();

                let stays_put = has_turned | ((strain - last) * direction).below(0.0);
                let at = stays_put.select(last, strain);
                track.strain.set(part, at);
                track.stress.set(part, stays_put.select(track.stress.get(part), stress));
                let behind = at - ROUNDING * direction;
                track.low.set(part, direction.above(0.0).select(behind, track.low.get(part)));
                track.high.set(part, direction.below(0.0).select(behind, track.high.get(part)));
            }
            if any_turned {
                track.turn(*law, states, &turned, [strains, stresses]);
            }
        }
    }
}
