//! What the concrete laws share: they are written over vector lanes, and two unload by one rule.

use super::{Law, Response};
use crate::lanes::{Lanes, Mask, single};
use pulp::{Scalar, Simd};

/// What a fibre remembers: the greatest shortening yet, that which is left at zero stress, and two numbers of
/// its law's own. All are 0 when it is new.
pub type Memory<T> = [T; 4];

/// A law for the fibres of a section, many at a time.
pub trait Concrete: Clone {
    /// How many of the numbers in a fibre's [`Memory`] it uses.
    const REMEMBERS: usize = 4;

    /// Whether a fibre that is stretched carries nothing and has nothing to remember, whatever its past.
    #[inline(always)]
    fn opens_freely(&self) -> bool {
        false
    }

    /// The response at `strain`, reached directly from the converged state `past`.
    fn respond_lanes<S: Simd>(&self, past: &Memory<Lanes<S>>, strain: Lanes<S>) -> Outcome<S>;

    /// Moves `memory` on to a converged `strain`.
    fn commit_lanes<S: Simd>(&self, memory: &mut Memory<Lanes<S>>, strain: Lanes<S>);
}

/// How one vector of fibres responds. Most of a cracked section is open, and most of the rest
/// takes no new damage, so telling them apart spares most of the work.
pub enum Outcome<S: Simd> {
    /// No fibre carries anything.
    Open,
    /// The same, but they remember how far they open.
    Opening,
    /// None has anything new to remember.
    Known(Response<Lanes<S>>),
    Damaging(Response<Lanes<S>>),
}

impl<S: Simd> Response<Lanes<S>> {
    /// `then` in the lanes where `mask` holds, `otherwise` in the rest.
    #[inline(always)]
    pub(super) fn select(mask: Mask<S>, then: Self, otherwise: Self) -> Self {
        Self {
            stress: mask.select(then.stress, otherwise.stress),
            tangent: mask.select(then.tangent, otherwise.tangent),
        }
    }
}

impl Response<Lanes<Scalar>> {
    #[inline(always)]
    pub fn single(self) -> Response {
        Response { stress: self.stress.raw, tangent: self.tangent.raw }
    }
}

impl<S: Simd> Outcome<S> {
    #[inline(always)]
    pub fn response(self, zero: Lanes<S>) -> Response<Lanes<S>> {
        match self {
            Self::Open | Self::Opening => Response { stress: zero, tangent: zero },
            Self::Known(response) | Self::Damaging(response) => response,
        }
    }
}

/// The [`Memory`] of a concrete that unloads on one line. Shortening is positive.
#[derive(Clone, Copy, Debug, Default)]
pub struct Damage<T> {
    /// The greatest shortening yet.
    pub reach: T,
    /// The shortening that is left at zero stress.
    pub set: T,
    /// How far the unloading slope has fallen below the initial modulus.
    pub lost_modulus: T,
    /// The share of the stiffness in tension that cracking has taken.
    pub cracked: T,
}

impl<S: Simd> Damage<Lanes<S>> {
    /// Draws the unloading line from a point of the envelope, in the lanes where that lies beyond
    /// `reach`. It runs to Karsan and Jirsa's set for the shortening `x * peak_strain`, but is
    /// never steeper than `modulus`.
    #[inline(always)]
    pub(super) fn unload_from(
        &mut self,
        shortening: Lanes<S>,
        stress: Lanes<S>,
        x: Lanes<S>,
        peak_strain: f64,
        modulus: f64,
    ) {
        // The two formulas part a little at 2, which is a common ratio of crushing strain to peak strain.
        let ratio = x.below(2.0 - 1e-9).select(x.mul_add(0.145, 0.13) * x, (x - 2.0).mul_add(0.707, 0.834));
        let set = (ratio * peak_strain).min(stress.mul_add(-modulus.recip(), shortening)).max(0.0);
        let slope = stress / (shortening - set).max(f64::MIN_POSITIVE);
        let further = shortening.above(self.reach);
        self.set = further.select(set, self.set);
        self.lost_modulus = further.select(modulus - slope, self.lost_modulus);
        self.reach = self.reach.max(shortening);
    }
}

impl<T> Damage<T> {
    #[inline(always)]
    pub fn from_array([reach, set, lost_modulus, cracked]: [T; 4]) -> Self {
        Self { reach, set, lost_modulus, cracked }
    }

    #[inline(always)]
    pub fn into_array(self) -> [T; 4] {
        [self.reach, self.set, self.lost_modulus, self.cracked]
    }
}

impl<C: Concrete> Law for C {
    type State = Memory<f64>;

    fn respond(&self, past: &Self::State, strain: f64) -> Response {
        self.respond_lanes(&past.map(single), single(strain)).response(single(0.0)).single()
    }

    fn commit(&self, state: &mut Self::State, strain: f64, _: f64) {
        let mut memory = state.map(single);
        self.commit_lanes(&mut memory, single(strain));
        *state = memory.map(|lane| lane.raw);
    }
}
