//! The New RC concrete: Sakino and Sun's envelope for plain or confined concrete, with cracking.

use super::{Concrete, Damage, Memory, Outcome, Peak, Response};
use crate::lanes::Lanes;
use pulp::Simd;

/// A crack carries nothing at this multiple of the cracking strain (assumed).
pub(super) const OPEN_CRACK: f64 = 10.0;
/// Below these values of `A` and `D` the curve can have a pole (assumed).
const LEAST_A: f64 = 1.1;
const LEAST_D: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NewRc {
    strength: f64,
    peak_strain: f64,
    per_peak_strain: f64,
    a: f64,
    d: f64,
    /// The strain ratio at which the envelope has fallen to zero.
    spent: f64,
    pub(super) modulus: f64,
    open_strain: f64,
    /// Whether `A` or `D` fell outside the fitted range and was held at its edge.
    pub held: bool,
}

/// The hoops around a confined core.
#[derive(Clone, Copy, Debug)]
pub struct Confinement {
    pub diameter: f64,
    pub spacing: f64,
    pub yield_stress: f64,
    /// Volume of hoops over volume of core.
    pub ratio: f64,
    pub core_width: f64,
    /// The unsupported length of a leg, or `None` for circular hoops.
    pub unsupported: Option<f64>,
}

impl Confinement {
    /// `K`, the confined strength over the `plain` one.
    fn gain(&self, plain: f64) -> f64 {
        let arching = (1.0 - self.spacing / (2.0 * self.core_width)).max(0.0);
        let kappa = match self.unsupported {
            Some(leg) => 11.5 * self.diameter / leg * arching,
            None => 2.09 * arching * arching,
        };
        1.0 + kappa * self.ratio * self.yield_stress.min(686.0) / plain
    }
}

impl NewRc {
    /// The strength that the equations start from: circular hoops act on 0.8 of the cylinder's.
    fn plain_strength(cylinder: f64, hoops: Option<&Confinement>) -> f64 {
        if hoops.is_some_and(|hoops| hoops.unsupported.is_none()) { 0.8 * cylinder } else { cylinder }
    }

    pub fn usual_modulus(cylinder: f64, hoops: Option<&Confinement>) -> f64 {
        39_483.0 * (Self::plain_strength(cylinder, hoops) / 100.0).cbrt()
    }

    pub fn usual_tensile_strength(cylinder: f64) -> f64 {
        0.33 * cylinder.sqrt()
    }

    pub fn new(cylinder: f64, modulus: f64, tensile_strength: f64, hoops: Option<&Confinement>) -> Self {
        let plain = Self::plain_strength(cylinder, hoops);
        let k = hoops.map_or(1.0, |hoops| hoops.gain(plain));
        let stretch = if k <= 1.5 { 1.0 + 4.7 * (k - 1.0) } else { 3.35 + 20.0 * (k - 1.5) };
        let (strength, peak_strain) = (k * plain, stretch * 0.94e-3 * plain.powf(0.25));
        let d = 1.5 - 0.0171 * plain + 1.6 * ((k - 1.0) * plain / 23.0).sqrt();
        Self::through(Peak { stress: strength, strain: peak_strain }, modulus, d, tensile_strength)
    }

    /// The envelope through a `peak`, where hoops add `gain` to a `plain` strength. The part of `D` that
    /// plain concrete gives is at least 1, so that strong concrete which is held in never falls to nothing.
    pub(super) fn restrained(plain: f64, gain: f64, peak: Peak, modulus: f64) -> Self {
        let d = (1.5 - 0.0171 * plain).max(1.0) + 1.6 * (gain.max(0.0) / 23.0).sqrt();
        Self::through(peak, modulus, d, 0.0)
    }

    fn through(
        Peak { stress: strength, strain: peak_strain }: Peak,
        modulus: f64,
        d: f64,
        tensile_strength: f64,
    ) -> Self {
        let a = modulus * peak_strain / strength;
        let held = a < LEAST_A || d < LEAST_D;
        let (a, d) = (a.max(LEAST_A), d.max(LEAST_D));
        let modulus = a * strength / peak_strain;
        Self {
            strength,
            peak_strain,
            per_peak_strain: peak_strain.recip(),
            a,
            d,
            spent: if d < 1.0 { a / (1.0 - d) } else { f64::MAX },
            modulus,
            open_strain: OPEN_CRACK * tensile_strength / modulus,
            held,
        }
    }

    pub(super) fn without_tension(self) -> Self {
        Self { open_strain: 0.0, ..self }
    }

    pub(super) fn tensile_strength(&self) -> f64 {
        self.modulus * self.open_strain / OPEN_CRACK
    }

    pub(super) fn peak(&self) -> Peak {
        Peak { stress: self.strength, strain: self.peak_strain }
    }

    /// Compression is positive. The denominator `1 + (A - 2) X + D X^2` is the numerator plus `(1 - X)^2`.
    #[inline(always)]
    pub(super) fn envelope<S: Simd>(&self, shortening: Lanes<S>) -> Response<Lanes<S>> {
        let x = (shortening * self.per_peak_strain).max(0.0).min(self.spent);
        let numerator = (x * x.mul_add(self.d - 1.0, self.a)).max(0.0);
        let gap = 1.0 - x;
        let inverse = 1.0 / gap.mul_add(gap, numerator);
        let slope = gap * x.mul_add(self.a + 2.0 * (self.d - 1.0), self.a) * inverse * inverse;
        Response {
            stress: self.strength * numerator * inverse,
            tangent: x.below(self.spent).select(slope * (self.strength * self.per_peak_strain), 0.0),
        }
    }

    /// The softening line in tension, as stress over modulus.
    #[inline(always)]
    fn softening<S: Simd>(&self, opening: Lanes<S>) -> Lanes<S> {
        ((self.open_strain - opening) * (OPEN_CRACK - 1.0).recip()).max(0.0)
    }
}

impl Concrete for NewRc {
    /// Tension starts from the set on the unloading slope, so crushed concrete carries little of it.
    #[inline(always)]
    fn respond_lanes<S: Simd>(&self, past: &Memory<Lanes<S>>, strain: Lanes<S>) -> Outcome<S> {
        let past = Damage::from_array(*past);
        let opening = strain + past.set;
        let (slope, open, loading) =
            (self.modulus - past.lost_modulus, opening.above(0.0), (-strain).above(past.reach));
        let (mut stress, mut tangent, mut cracks) = (slope * opening, slope, false);
        if open.any() {
            if past.cracked.below(1.0).select(0.0, opening).above(0.0).all() {
                return Outcome::Open;
            }
            let intact = open.select(1.0 - past.cracked, 1.0);
            let (secant, softening) = (intact * opening, self.softening(opening));
            let (cracking, softening_slope) =
                (secant.above(softening), softening.above(0.0).select(-(OPEN_CRACK - 1.0).recip(), 0.0));
            (stress, tangent, cracks) =
                (slope * secant.min(softening), slope * cracking.select(softening_slope, intact), cracking.any());
        }
        if !loading.any() {
            let response = Response { stress, tangent };
            return if cracks { Outcome::Damaging(response) } else { Outcome::Known(response) };
        }
        let envelope = self.envelope(-strain);
        Outcome::Damaging(Response {
            stress: loading.select(-envelope.stress, stress),
            tangent: loading.select(envelope.tangent, tangent),
        })
    }

    #[inline(always)]
    fn commit_lanes<S: Simd>(&self, memory: &mut Memory<Lanes<S>>, strain: Lanes<S>) {
        let mut damage = Damage::from_array(*memory);
        let (shortening, opening) = (-strain, strain + damage.set);
        let softening = self.softening(opening);
        let cracking = ((1.0 - damage.cracked) * opening).above(softening);
        if cracking.any() {
            damage.cracked = cracking.select(1.0 - softening / opening, damage.cracked);
        }
        if shortening.above(damage.reach).any() {
            let x = shortening * self.per_peak_strain;
            damage.unload_from(shortening, self.envelope(shortening).stress, x, self.peak_strain, self.modulus);
        }
        *memory = damage.into_array();
    }
}
