//! Kent and Park's concrete: a parabola, a falling line, then level. It carries no tension.

use super::{Concrete, Damage, Memory, Outcome, Peak, Response};
use crate::lanes::Lanes;
use pulp::Simd;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KentPark {
    strength: f64,
    peak_strain: f64,
    per_peak_strain: f64,
    crushing_strain: f64,
    modulus: f64,
    falling_slope: f64,
}

impl KentPark {
    /// All four are positive, and `crushing_strain` lies beyond `peak_strain`.
    pub fn new(strength: f64, peak_strain: f64, crushed_strength: f64, crushing_strain: f64) -> Self {
        Self {
            strength,
            peak_strain,
            per_peak_strain: peak_strain.recip(),
            crushing_strain,
            modulus: 2.0 * strength / peak_strain,
            falling_slope: (crushed_strength - strength) / (crushing_strain - peak_strain),
        }
    }

    pub(super) fn peak(&self) -> Peak {
        Peak { stress: self.strength, strain: self.peak_strain }
    }

    /// Compression is positive.
    #[inline(always)]
    fn envelope<S: Simd>(&self, shortening: Lanes<S>) -> Response<Lanes<S>> {
        let x = shortening * self.per_peak_strain;
        let past_peak = shortening.min(self.crushing_strain) - self.peak_strain;
        let rising = x.below(1.0);
        let falling_slope = shortening.below(self.crushing_strain).select(self.falling_slope, 0.0);
        Response {
            stress: rising.select(self.strength * x * (2.0 - x), past_peak.mul_add(self.falling_slope, self.strength)),
            tangent: rising.select(self.modulus * (1.0 - x), falling_slope),
        }
    }
}

impl Concrete for KentPark {
    const REMEMBERS: usize = 3;

    #[inline(always)]
    fn respond_lanes<S: Simd>(&self, past: &Memory<Lanes<S>>, strain: Lanes<S>) -> Outcome<S> {
        let past = Damage::from_array(*past);
        let opening = strain + past.set;
        let open = opening.above(0.0);
        if open.all() {
            return Outcome::Open;
        }
        let slope = open.select(0.0, self.modulus - past.lost_modulus);
        let loading = (-strain).above(past.reach);
        if !loading.any() {
            return Outcome::Known(Response { stress: slope * opening, tangent: slope });
        }
        let envelope = self.envelope(-strain);
        Outcome::Damaging(Response {
            stress: loading.select(-envelope.stress, slope * opening),
            tangent: loading.select(envelope.tangent, slope),
        })
    }

    #[inline(always)]
    fn commit_lanes<S: Simd>(&self, memory: &mut Memory<Lanes<S>>, strain: Lanes<S>) {
        let mut damage = Damage::from_array(*memory);
        let shortening = -strain;
        if shortening.above(damage.reach).any() {
            let x = shortening.min(self.crushing_strain) * self.per_peak_strain;
            damage.unload_from(shortening, self.envelope(shortening).stress, x, self.peak_strain, self.modulus);
        }
        *memory = damage.into_array();
    }
}
