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
    /// The parabola is `stress = modulus * strain + bow * strain^2`.
    bow: f64,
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
            bow: strength / (peak_strain * peak_strain),
            falling_slope: (crushed_strength - strength) / (crushing_strain - peak_strain),
        }
    }

    pub(super) fn peak(&self) -> Peak {
        Peak { stress: self.strength, strain: self.peak_strain }
    }

    /// At a `strain` that is a shortening.
    #[inline(always)]
    fn envelope<S: Simd>(&self, strain: Lanes<S>) -> Response<Lanes<S>> {
        let secant = strain.mul_add(self.bow, self.modulus);
        let parabola = Response { stress: secant * strain, tangent: strain.mul_add(self.bow, secant) };
        let falling = strain.below(-self.peak_strain);
        if !falling.any() {
            return parabola;
        }
        let line = Response {
            stress: (strain.max(-self.crushing_strain) + self.peak_strain).mul_add(self.falling_slope, -self.strength),
            tangent: strain.above(-self.crushing_strain).select(self.falling_slope, 0.0),
        };
        Response::select(falling, line, parabola)
    }
}

impl Concrete for KentPark {
    const REMEMBERS: usize = 3;

    #[inline(always)]
    fn opens_freely(&self) -> bool {
        true
    }

    #[inline(always)]
    fn respond_lanes<S: Simd>(&self, past: &Memory<Lanes<S>>, strain: Lanes<S>) -> Outcome<S> {
        let past = Damage::from_array(*past);
        let opening = strain + past.set;
        let open = opening.above(0.0);
        if open.all() {
            return Outcome::Open;
        }
        let slope = open.select(0.0, self.modulus - past.lost_modulus);
        let (unloading, loading) = (Response { stress: slope * opening, tangent: slope }, (-strain).above(past.reach));
        if !loading.any() {
            return Outcome::Known(unloading);
        }
        Outcome::Damaging(Response::select(loading, self.envelope(strain), unloading))
    }

    #[inline(always)]
    fn commit_lanes<S: Simd>(&self, memory: &mut Memory<Lanes<S>>, strain: Lanes<S>) {
        let mut damage = Damage::from_array(*memory);
        let shortening = -strain;
        if shortening.above(damage.reach).any() {
            let x = shortening.min(self.crushing_strain) * self.per_peak_strain;
            damage.unload_from(shortening, -self.envelope(strain).stress, x, self.peak_strain, self.modulus);
        }
        *memory = damage.into_array();
    }
}
