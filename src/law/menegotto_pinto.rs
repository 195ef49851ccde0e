//! Menegotto and Pinto's steel in Filippou's form, with or without memory, slack and a plateau at its strength.

use super::loops::{Course, Curve, Loops, Point, Reversing};
use super::track::{Curves, Numbers};
use super::{Law, Response};
use crate::lanes::{Lanes, Mask, single};
use crate::numeric::bisect;
use pulp::Simd;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MenegottoPinto {
    pub modulus: f64,
    pub yield_stress: f64,
    /// `b`, the asymptote's slope over the modulus.
    pub hardening: f64,
    /// `R0`, `cR1` and `cR2`.
    pub sharpness: [f64; 3],
    /// Whether a branch rejoins the curve that it left.
    pub memory: bool,
    /// Whether it goes slack and carries no compression.
    pub slack: bool,
    pub plateau: Option<Plateau>,
}

/// The line along which the steel flows at its strength, in tension or in compression.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plateau {
    /// Its stress at zero strain.
    intercept: f64,
    slope: f64,
}

impl Plateau {
    /// Rises just enough to keep strains determinate, and arrives at `strength` at the strain of `rupture`.
    /// A curve that does not harden needs none.
    pub fn of(law: &MenegottoPinto, strength: f64, rupture: f64) -> Option<Self> {
        let slope = (law.hardening.min(1e-4) * law.modulus).min(1e-3 * strength / rupture);
        (slope > 0.0).then_some(Self { intercept: strength - slope * rupture, slope })
    }

    /// The least and the greatest stress at this `strain`.
    #[inline(always)]
    fn bounds<S: Simd>(self, strain: Lanes<S>) -> [Lanes<S>; 2] {
        [self.slope * strain - self.intercept, self.slope * strain + self.intercept]
    }

    #[inline(always)]
    fn is_reached<S: Simd>(self, strain: Lanes<S>, stress: Lanes<S>) -> Mask<S> {
        let [least, most] = self.bounds(strain);
        !stress.above(least) | !stress.below(most)
    }
}

/// The knee of a branch.
#[derive(Clone, Copy, Debug, Default)]
pub struct Knee {
    /// `1 / |e0 - er|`: zero for a branch that stays elastic.
    nearness: f64,
    /// `R`.
    sharpness: f64,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// The least and the greatest strain yet.
    reach: [f64; 2],
    /// The strain spent on the plateau. The curves see only the rest.
    flow: f64,
    loops: Loops<Knee>,
}

impl MenegottoPinto {
    fn first_loading(&self) -> (Point, Knee) {
        (Point::default(), Knee { nearness: self.modulus / self.yield_stress, sharpness: self.sharpness[0] })
    }

    /// The knee where the elastic line from a reversal meets the asymptote that lies in `direction`.
    #[cold]
    fn knee_ahead(&self, from: Point, direction: f64, reach: [f64; 2]) -> Knee {
        let [r0, c1, c2] = self.sharpness;
        let yield_strain = self.yield_stress / self.modulus;
        let inelastic = (self.modulus * from.strain - from.stress) / (self.modulus * (1.0 - self.hardening));
        let meeting = direction * yield_strain + inelastic;
        let furthest = if direction > 0.0 { reach[1].max(yield_strain) } else { reach[0].min(-yield_strain) };
        // Filippou's `xi` is this over the yield strain.
        let excursion = (furthest - meeting).abs();
        let sharpness = r0 * (1.0 - c1 * excursion / (c2 * yield_strain + excursion));
        Knee { nearness: (meeting - from.strain).abs().max(1e-15).recip(), sharpness }
    }

    /// The response on an arc, given its `1 + |z|^R`.
    #[inline(always)]
    fn on_arc<S: Simd>(&self, arc: Numbers<Lanes<S>>, strain: Lanes<S>, base: Lanes<S>) -> Response<Lanes<S>> {
        let [from_strain, from_stress, _, _, root] = arc;
        let (asymptote, fading) = (self.hardening * self.modulus, (1.0 - self.hardening) * self.modulus);
        let secant = fading * base.inverse_root(root);
        let stress = (strain - from_strain).mul_add(asymptote + secant, from_stress);
        let tangent = secant.mul_add(1.0 / base, asymptote);
        if self.slack {
            Response { stress: stress.max(0.0), tangent: stress.below(0.0).select(0.0, tangent) }
        } else {
            Response { stress, tangent }
        }
    }

    /// Where the curves come to `stress`, on the way from `past` to a strain `beyond` that.
    #[cold]
    fn arrival(&self, past: &State, stress: f64, beyond: f64) -> f64 {
        let from = self.position(past).strain;
        let sign = (beyond - from).signum();
        let is_short = |strain: f64| {
            let (arc, strain) = (self.course(past, strain).curve.map(single), single(strain));
            sign * (stress - self.on_arc(arc, strain, self.first_power(arc, strain)).stress.raw) > 0.0
        };
        let [short, _] = bisect([from, beyond], 60, is_short);
        short
    }
}

/// The law together with the furthest strains that one point has seen.
struct Remembering<'a>(&'a MenegottoPinto, &'a [f64; 2]);

impl Reversing for Remembering<'_> {
    type Shape = Knee;

    fn span(&self, _: Point, abscissa: f64) -> f64 {
        2.0 * abscissa
    }

    fn forgetting(&self, from: Point, direction: f64) -> Option<Knee> {
        (!self.0.memory).then(|| self.0.knee_ahead(from, direction, *self.1))
    }

    /// Keeps Filippou's `R`, and solves the branch's equation for the knee.
    #[cold]
    fn join(&self, from: Point, to: Point) -> Knee {
        let Self(law, &reach) = *self;
        let travel = to.strain - from.strain;
        let sharpness = law.knee_ahead(from, travel.signum(), reach).sharpness;
        let secant = (to.stress - from.stress) / (law.modulus * travel);
        let share = ((secant - law.hardening) / (1.0 - law.hardening)).clamp(1e-9, 1.0);
        let z = (1.0 - share.powf(sharpness)).powf(sharpness.recip()) / share;
        Knee { nearness: z / travel.abs().max(1e-15), sharpness }
    }
}

impl Law for MenegottoPinto {
    type State = State;

    fn respond(&self, past: &State, strain: f64) -> Response {
        self.respond_alone(past, strain)
    }

    fn commit(&self, state: &mut State, total: f64, stress: f64) {
        let mut strain = total - state.flow;
        if self.slack && stress <= 0.0 {
            if state.loops.at.stress <= 0.0 {
                return;
            }
            strain = self.arrival(state, 0.0, total) - state.flow;
        } else if self.plateau.is_some_and(|plateau| plateau.is_reached(single(total), single(stress)).any()) {
            strain = self.arrival(state, stress, total) - state.flow;
            state.flow = total - strain;
        }
        state.loops.commit(&Remembering(self, &state.reach), Point { strain, stress });
        if strain < state.reach[0] {
            state.reach[0] = strain;
        } else if strain > state.reach[1] {
            state.reach[1] = strain;
        }
    }
}

/// An arc's numbers are the strain and the stress of its reversal, its knee's nearness, `R` and `-1 / R`.
impl Curves for MenegottoPinto {
    fn course(&self, past: &State, strain: f64) -> Course<Numbers<f64>> {
        let course = past.loops.course(&Remembering(self, &past.reach), strain - past.flow, |curve| {
            let (from, knee) = match curve {
                Curve::Skeleton { .. } => self.first_loading(),
                Curve::Branch(branch) => (branch.from, branch.shape),
            };
            [from.strain + past.flow, from.stress, knee.nearness, knee.sharpness, -knee.sharpness.recip()]
        });
        Course { range: course.range.map(|strain| strain + past.flow), ..course }
    }

    fn position(&self, state: &State) -> Point {
        Point { strain: state.loops.at.strain + state.flow, ..state.loops.at }
    }

    /// `1 + |z|^R`.
    #[inline(always)]
    fn first_power<S: Simd>(&self, arc: Numbers<Lanes<S>>, strain: Lanes<S>) -> Lanes<S> {
        let [from_strain, _, nearness, sharpness, _] = arc;
        1.0 + ((strain - from_strain) * nearness).abs().powf(sharpness)
    }

    #[inline(always)]
    fn on_curve<S: Simd>(&self, arc: Numbers<Lanes<S>>, strain: Lanes<S>, base: Lanes<S>) -> Response<Lanes<S>> {
        let on_arc = self.on_arc(arc, strain, base);
        let Some(plateau) = self.plateau else { return on_arc };
        let [least, most] = plateau.bounds(strain);
        Response {
            stress: on_arc.stress.max(least).min(most),
            tangent: plateau.is_reached(strain, on_arc.stress).select(plateau.slope, on_arc.tangent),
        }
    }

    #[inline(always)]
    fn is_off_curve<S: Simd>(&self, strain: Lanes<S>, stress: Lanes<S>) -> Mask<S> {
        let is_slack = !stress.above(if self.slack { 0.0 } else { f64::NEG_INFINITY });
        match self.plateau {
            Some(plateau) => is_slack | plateau.is_reached(strain, stress),
            None => is_slack,
        }
    }
}
