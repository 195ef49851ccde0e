//! Reinforcing bar: elastic, a yield plateau and hardening, with Ramberg and Osgood's curve after each reversal.

use super::loops::{Branch, Course, Curve, Loops, Point, Reversing};
use super::track::{Curves, Numbers};
use super::{Law, Response};
use crate::lanes::Lanes;
use pulp::Simd;

/// The plateau's slope over the modulus. It keeps the strain of a yielding bar determinate (assumed).
const PLATEAU_SLOPE: f64 = 1e-4;
/// The exponent `r` after a vanishing plastic excursion (assumed).
const SHARPEST: f64 = 20.0;
/// The least range of strain that a branch has.
const SHORTEST: f64 = 1e-18;

#[derive(Clone, Copy, Debug, PartialEq)]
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
    #[inline(always)]
    fn first_loading<S: Simd>(&self, strain: Lanes<S>) -> Response<Lanes<S>> {
        let elastic = Response { stress: self.modulus * strain, tangent: strain.constant(self.modulus) };
        let plastic = strain.abs() - self.yield_stress / self.modulus;
        if !plastic.above(0.0).any() {
            return elastic;
        }
        let mut tangent = strain.constant(PLATEAU_SLOPE * self.modulus);
        let mut stress = self.yield_stress + tangent * plastic;
        let (hardened, gain) = (strain.abs() - self.hardening_strain, self.strength - self.yield_stress);
        if gain > 0.0 && hardened.above(0.0).any() {
            let left = (-self.hardening_modulus / gain * hardened).exp();
            stress += hardened.above(0.0).select(gain * (1.0 - left), 0.0);
            tangent += hardened.above(0.0).select(self.hardening_modulus * left, 0.0);
        }
        Response::select(
            plastic.above(0.0),
            Response { stress: strain.below(0.0).select(-stress, stress), tangent },
            elastic,
        )
    }

    /// The response `travel` along a branch, counted from its start. Newton's method descends its convex curve surely,
    /// from a `y` that is too high.
    #[inline(always)]
    fn reversed<S: Simd>(&self, branch: Numbers<Lanes<S>>, travel: Lanes<S>, mut y: Lanes<S>) -> Response<Lanes<S>> {
        let [_, _, elastic, plastic, exponent] = branch;
        let line = Response { stress: self.modulus * travel, tangent: travel.constant(self.modulus) };
        if !plastic.above(0.0).any() {
            return line;
        }
        let (elastic, mut per_slope) = (elastic.max(SHORTEST), travel.constant(0.0));
        for _ in 0..50 {
            let secant = plastic * y.powf(exponent - 1.0);
            per_slope = 1.0 / exponent.mul_add(secant, elastic);
            let excess = ((elastic + secant) * y - travel.abs()) * per_slope;
            y = y - excess;
            if !excess.above(1e-7 * y).any() {
                break;
            }
        }
        let range = self.modulus * elastic;
        let curve = Response { stress: range * travel.below(0.0).select(-y, y), tangent: range * per_slope };
        Response::select(plastic.above(0.0), curve, line)
    }
}

impl Reversing for RambergOsgood {
    type Shape = Rounding;

    fn span(&self, from: Point, abscissa: f64) -> f64 {
        let elastic = from.stress / self.modulus;
        2.0 * (elastic + self.recovery * (abscissa - elastic))
    }

    fn join(&self, from: Point, to: Point) -> Rounding {
        let elastic = ((to.stress - from.stress).abs() / self.modulus).max(SHORTEST);
        let plastic = ((to.strain - from.strain).abs() - elastic).max(0.0);
        let excursion = plastic * self.modulus / self.yield_stress;
        let exponent = self.exponent + (SHARPEST - self.exponent).max(0.0) / (1.0 + 10.0 * excursion);
        Rounding { elastic, plastic, exponent }
    }
}

impl Law for RambergOsgood {
    type State = Loops<Rounding>;

    fn respond(&self, past: &Self::State, strain: f64) -> Response {
        self.respond_alone(past, strain)
    }

    fn commit(&self, state: &mut Self::State, strain: f64, stress: f64) {
        state.commit(self, Point { strain, stress });
    }
}

/// A branch's numbers are the strain and the stress of its reversal, and its [`Rounding`]. The first-loading curve has
/// its shift, and no elastic range.
impl Curves for RambergOsgood {
    fn course(&self, past: &Self::State, strain: f64) -> Course<Numbers<f64>> {
        past.course(self, strain, |curve| match curve {
            Curve::Skeleton { shift } => [shift, 0.0, 0.0, 0.0, 1.0],
            Curve::Branch(Branch { from, shape: Rounding { elastic, plastic, exponent }, .. }) => {
                [from.strain, from.stress, elastic, if plastic > 1e-12 * elastic { plastic } else { 0.0 }, exponent]
            }
        })
    }

    fn position(&self, state: &Self::State) -> Point {
        state.at
    }

    /// The `y` that either term alone would give, which is too high.
    #[inline(always)]
    fn first_power<S: Simd>(&self, curve: Numbers<Lanes<S>>, strain: Lanes<S>) -> Lanes<S> {
        let [from_strain, _, elastic, plastic, exponent] = curve;
        let travel = (strain - from_strain).abs();
        if !plastic.above(0.0).any() {
            return travel;
        }
        (travel / elastic.max(SHORTEST)).min((travel / plastic.max(1e-30)).powf(1.0 / exponent)).min(1.0)
    }

    #[inline(always)]
    fn on_curve<S: Simd>(&self, curve: Numbers<Lanes<S>>, strain: Lanes<S>, y: Lanes<S>) -> Response<Lanes<S>> {
        let [from_strain, from_stress, elastic, ..] = curve;
        let (travel, is_branch) = (strain - from_strain, elastic.above(0.0));
        let Response { stress, tangent } = self.reversed(curve, travel, y);
        let on_branch = Response { stress: from_stress + stress, tangent };
        if is_branch.all() { on_branch } else { Response::select(is_branch, on_branch, self.first_loading(travel)) }
    }
}
