//! Mander, Priestley and Park's envelope for plain or confined concrete.

use super::{Peak, Response};
use crate::lanes::Lanes;
use pulp::Simd;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mander {
    pub(super) peak: Peak,
    pub(super) modulus: f64,
    /// Popovics's exponent `r`.
    exponent: f64,
    /// The shortening from which plain concrete falls on a line, and that at which it has spalled.
    spalling: Option<[f64; 2]>,
}

impl Peak {
    /// The peak under an effective lateral `pressure`, equal both ways.
    pub fn confined(self, pressure: f64) -> Self {
        let share = pressure / self.stress;
        let gain = -1.254 + 2.254 * (1.0 + 7.94 * share).sqrt() - 2.0 * share;
        Self { stress: gain * self.stress, strain: self.strain * (1.0 + 5.0 * (gain - 1.0)) }
    }
}

impl Mander {
    /// The `modulus` is above the secant to the `peak`, and any `spalled` strain is beyond twice the peak's.
    pub fn new(peak: Peak, modulus: f64, spalled: Option<f64>) -> Self {
        let exponent = modulus / (modulus - peak.stress / peak.strain);
        Self { peak, modulus, exponent, spalling: spalled.map(|spalled| [2.0 * peak.strain, spalled]) }
    }

    /// Compression is positive.
    #[inline(always)]
    pub(super) fn envelope<S: Simd>(&self, shortening: Lanes<S>) -> Response<Lanes<S>> {
        let Some([start, end]) = self.spalling else { return self.popovics(shortening) };
        let curve = self.popovics(shortening.min(start));
        let slope = shortening.below(end).select(curve.stress * (start - end).recip(), 0.0);
        let line = Response { stress: slope * (shortening - end), tangent: slope };
        Response::select(shortening.below(start), curve, line)
    }

    /// `stress = fcc x r / (r - 1 + x^r)`.
    #[inline(always)]
    fn popovics<S: Simd>(&self, shortening: Lanes<S>) -> Response<Lanes<S>> {
        let r = self.exponent;
        let x = (shortening * self.peak.strain.recip()).max(1e-30);
        let power = x.powf(x.constant(r));
        let inverse = 1.0 / (power + (r - 1.0));
        let secant = inverse * (r * self.peak.stress / self.peak.strain);
        Response { stress: secant * shortening, tangent: secant * ((1.0 - power) * inverse) * (r - 1.0) }
    }
}
