//! Hooke's law, with or without tension.

use super::{Concrete, Memory, Outcome, Response};
use crate::lanes::Lanes;
use pulp::Simd;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Elastic {
    pub modulus: f64,
    pub tension: bool,
}

impl Concrete for Elastic {
    const REMEMBERS: usize = 0;

    #[inline(always)]
    fn opens_freely(&self) -> bool {
        !self.tension
    }

    #[inline(always)]
    fn respond_lanes<S: Simd>(&self, _: &Memory<Lanes<S>>, strain: Lanes<S>) -> Outcome<S> {
        let in_tension = if self.tension { self.modulus } else { 0.0 };
        let tangent = strain.above(0.0).select(in_tension, self.modulus);
        Outcome::Known(Response { stress: tangent * strain, tangent })
    }

    #[inline(always)]
    fn commit_lanes<S: Simd>(&self, _: &mut Memory<Lanes<S>>, _: Lanes<S>) {}
}
