//! Reinforcing bar: elastic, a yield plateau and hardening, with Ramberg and Osgood's curve after each reversal.

use super::loops::{Branch, Curve, Loops, Point, Reversing};
use super::{Law, Response};

/// The plateau's slope over the modulus. It keeps the strain of a yielding bar determinate (assumed).
const PLATEAU_SLOPE: f64 = 1e-4;
/// The exponent `r` after a vanishing plastic excursion (assumed).
const SHARPEST: f64 = 20.0;

#[derive(Clone, Copy, Debug)]
pub struct RambergOsgood {
    pub modulus: f64,
    pub yield_stress: f64,
    /// The stress that hardening tends to.
    pub strength: f64,
    /// The strain at the end of the plateau.
    pub hardening_strain: f64,
    /// The slope with which hardening starts.
    pub hardening_modulus: f64,
    /// The exponent `r` after a large plastic excursion.
    pub exponent: f64,
    /// The plastic strain that a reversal needs to regain the stress it left, over that of Masing's rule.
    pub recovery: f64,
}

/// A branch as `strain = elastic y + plastic y^r`, where `y` is the share of its stress range.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rounding {
    elastic: f64,
    plastic: f64,
    exponent: f64,
}

impl RambergOsgood {
    fn first_loading(&self, strain: f64) -> Response {
        let plastic = strain.abs() - self.yield_stress / self.modulus;
        if plastic <= 0.0 {
            return Response { stress: self.modulus * strain, tangent: self.modulus };
        }
        let mut tangent = PLATEAU_SLOPE * self.modulus;
        let mut stress = self.yield_stress + tangent * plastic;
        let (hardened, gain) = (strain.abs() - self.hardening_strain, self.strength - self.yield_stress);
        if hardened > 0.0 && gain > 0.0 {
            let left = (-self.hardening_modulus * hardened / gain).exp();
            stress += gain * (1.0 - left);
            tangent += self.hardening_modulus * left;
        }
        Response { stress: stress.copysign(strain), tangent }
    }

    fn reversed(&self, branch: &Branch<Rounding>, strain: f64) -> Response {
        let Rounding { elastic, plastic, exponent } = branch.shape;
        let travel = strain - branch.from.strain;
        if plastic <= 1e-12 * elastic || travel == 0.0 {
            return Response { stress: branch.from.stress + self.modulus * travel, tangent: self.modulus };
        }
        // Either term alone overestimates `y`, and Newton's method descends a convex curve surely.
        let mut y = (travel.abs() / elastic).min((travel.abs() / plastic).powf(exponent.recip())).min(1.0);
        let mut slope = elastic;
        for _ in 0..50 {
            let secant = plastic * y.powf(exponent - 1.0);
            slope = elastic + exponent * secant;
            let excess = ((elastic + secant) * y - travel.abs()) / slope;
            y -= excess;
            if excess <= 1e-7 * y {
                break;
            }
        }
        let range = self.modulus * elastic;
        Response { stress: branch.from.stress + (range * y).copysign(travel), tangent: range / slope }
    }
}

impl Reversing for RambergOsgood {
    type Shape = Rounding;

    fn span(&self, from: Point, abscissa: f64) -> f64 {
        let elastic = from.stress / self.modulus;
        2.0 * (elastic + self.recovery * (abscissa - elastic))
    }

    fn join(&self, from: Point, to: Point) -> Rounding {
        let elastic = ((to.stress - from.stress).abs() / self.modulus).max(1e-18);
        let plastic = ((to.strain - from.strain).abs() - elastic).max(0.0);
        let excursion = plastic * self.modulus / self.yield_stress;
        let exponent = self.exponent + (SHARPEST - self.exponent).max(0.0) / (1.0 + 10.0 * excursion);
        Rounding { elastic, plastic, exponent }
    }
}

impl Law for RambergOsgood {
    type State = Loops<Rounding>;

    #[inline]
    fn respond(&self, past: &Self::State, strain: f64) -> Response {
        match past.curve(self, strain) {
            Curve::Skeleton { shift } => self.first_loading(strain - shift),
            Curve::Branch(branch) => self.reversed(&branch, strain),
        }
    }

    #[inline]
    fn commit(&self, state: &mut Self::State, strain: f64, stress: f64) {
        state.commit(self, Point { strain, stress });
    }
}
