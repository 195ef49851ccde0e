//! Menegotto and Pinto's steel in Filippou's form, with or without memory, slack and a plateau at its strength.

use super::loops::{Curve, Loops, Point, Reversing};
use super::{Law, Response};
use crate::lanes::{BATCH, Lanes, Scratch, single};
use crate::numeric::bisect;
use pulp::{Arch, Simd, WithSimd};

#[derive(Clone, Copy, Debug)]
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
#[derive(Clone, Copy, Debug)]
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

    /// The response on the plateau, if `stress` reaches it at this `strain`.
    #[inline(always)]
    fn limit(self, strain: f64, stress: f64) -> Option<Response> {
        let centre = self.slope * strain;
        let (least, most) = (centre - self.intercept, centre + self.intercept);
        (stress <= least || stress >= most)
            .then(|| Response { stress: stress.max(least).min(most), tangent: self.slope })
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

/// The strain `travel` along a branch, from a reversal at the stress `origin`.
#[derive(Clone, Copy)]
struct Arc<T> {
    travel: T,
    origin: T,
    nearness: T,
    sharpness: T,
}

impl<S: Simd> Arc<Lanes<S>> {
    #[inline(always)]
    fn new([travel, origin, nearness, sharpness]: [Lanes<S>; 4]) -> Self {
        Self { travel, origin, nearness, sharpness }
    }

    /// The `i`th vector of the first four columns.
    #[inline(always)]
    fn at(scratch: &Scratch, simd: S, i: usize) -> Self {
        Self::new([scratch.get(simd, 0, i), scratch.get(simd, 1, i), scratch.get(simd, 2, i), scratch.get(simd, 3, i)])
    }

    /// `1 + |z|^R`.
    #[inline(always)]
    fn base(self) -> Lanes<S> {
        1.0 + (self.travel * self.nearness).abs().powf(self.sharpness)
    }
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
        let meeting = direction * yield_strain + (from.strain - from.stress / self.modulus) / (1.0 - self.hardening);
        let furthest = if direction > 0.0 { reach[1].max(yield_strain) } else { reach[0].min(-yield_strain) };
        let xi = (furthest - meeting).abs() / yield_strain;
        Knee { nearness: (meeting - from.strain).abs().max(1e-15).recip(), sharpness: r0 * (1.0 - c1 * xi / (c2 + xi)) }
    }

    /// The origin and the knee of the curve on which a direct move to `strain` ends.
    #[inline(always)]
    fn branch(&self, past: &State, strain: f64) -> (Point, Knee) {
        match past.loops.curve(&Remembering(self, &past.reach), strain) {
            Curve::Skeleton { .. } => self.first_loading(),
            Curve::Branch(branch) => (branch.from, branch.shape),
        }
    }

    /// The response on an arc, given its [`Arc::base`].
    #[inline(always)]
    fn curve<S: Simd>(&self, arc: Arc<Lanes<S>>, base: Lanes<S>) -> Response<Lanes<S>> {
        let (asymptote, fading) = (self.hardening * self.modulus, (1.0 - self.hardening) * self.modulus);
        let secant = fading * base.powf(-1.0 / arc.sharpness);
        let (stress, tangent) = (arc.origin + arc.travel * (asymptote + secant), asymptote + secant * (1.0 / base));
        if self.slack {
            Response { stress: stress.max(0.0), tangent: stress.below(0.0).select(0.0, tangent) }
        } else {
            Response { stress, tangent }
        }
    }

    /// The fields of the [`Arc`] that ends at `strain`.
    #[inline(always)]
    fn arc(&self, past: &State, strain: f64) -> [f64; 4] {
        let (from, knee) = self.branch(past, strain);
        [strain - from.strain, from.stress, knee.nearness, knee.sharpness]
    }

    /// The response on the curves, at a strain that leaves out the flow.
    fn on_curve(&self, past: &State, strain: f64) -> Response {
        let arc = Arc::new(self.arc(past, strain).map(single));
        let Response { stress, tangent } = self.curve(arc, arc.base());
        Response { stress: stress.raw, tangent: tangent.raw }
    }

    /// Where the curves come to `stress`, on the way from `past` to a strain `beyond` that.
    #[cold]
    fn arrival(&self, past: &State, stress: f64, beyond: f64) -> f64 {
        let from = past.loops.at;
        let sign = (beyond - from.strain).signum();
        let is_short = |strain: f64| sign * (stress - self.on_curve(past, strain).stress) > 0.0;
        let [short, _] = bisect([from.strain, beyond], 60, is_short);
        short
    }

    #[inline(always)]
    fn on_plateau(&self, strain: f64, stress: f64) -> Option<Response> {
        self.plateau?.limit(strain, stress)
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
        let response = self.on_curve(past, strain - past.flow);
        self.on_plateau(strain, response.stress).unwrap_or(response)
    }

    #[inline]
    fn commit(&self, state: &mut State, total: f64, stress: f64) {
        let mut strain = total - state.flow;
        if self.slack && stress <= 0.0 {
            if state.loops.at.stress <= 0.0 {
                return;
            }
            strain = self.arrival(state, 0.0, strain);
        } else if self.on_plateau(total, stress).is_some() {
            strain = self.arrival(state, stress, strain);
            state.flow = total - strain;
        }
        state.loops.commit(&Remembering(self, &state.reach), Point { strain, stress });
        if strain < state.reach[0] {
            state.reach[0] = strain;
        } else if strain > state.reach[1] {
            state.reach[1] = strain;
        }
    }

    fn respond_all(&self, past: &[State], strains: &[f64], responses: &mut [Response], scratch: &mut Scratch) {
        for ((past, strains), responses) in
            past.chunks(BATCH).zip(strains.chunks(BATCH)).zip(responses.chunks_mut(BATCH))
        {
            let [travels, origins, nearnesses, sharpnesses, ..] = &mut scratch.0;
            for (i, (past, &strain)) in past.iter().zip(strains).enumerate() {
                [travels[i], origins[i], nearnesses[i], sharpnesses[i]] = self.arc(past, strain - past.flow);
            }
            Arch::new().dispatch(InLanes { law: self, count: strains.len(), scratch });
            for (i, response) in responses.iter_mut().enumerate() {
                let on_curve = Response { stress: scratch.0[4][i], tangent: scratch.0[5][i] };
                *response = self.on_plateau(strains[i], on_curve.stress).unwrap_or(on_curve);
            }
        }
    }
}

/// Turns the arcs in the first four columns into stresses and tangents in the last two.
struct InLanes<'a> {
    law: &'a MenegottoPinto,
    count: usize,
    scratch: &'a mut Scratch,
}

impl WithSimd for InLanes<'_> {
    type Output = ();

    /// Each power is a long chain of operations. With a loop for each, the vectors' chains overlap.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let vectors = 0..self.count.min(BATCH).div_ceil(S::F64_LANES);
        let scratch = self.scratch;
        for i in vectors.clone() {
            let arc = Arc::at(scratch, simd, i);
            scratch.set(4, i, arc.base());
        }
        for i in vectors {
            let arc = Arc::at(scratch, simd, i);
            let Response { stress, tangent } = self.law.curve(arc, scratch.get(simd, 4, i));
            scratch.set(4, i, stress);
            scratch.set(5, i, tangent);
        }
    }
}
