//! Menegotto and Pinto's steel in Filippou's form, with or without memory and slack.

use super::lanes::{Lanes, WIDEST, single};
use super::loops::{Curve, Loops, Point, Reversing};
use super::{Law, Response};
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
    /// Without memory: the last reversal, if there was one, and its knee.
    branch: Option<(Point, Knee)>,
    /// Without memory, only its present point is kept up.
    loops: Loops<Knee>,
}

impl MenegottoPinto {
    fn first_loading(&self) -> (Point, Knee) {
        (Point::default(), Knee { nearness: self.modulus / self.yield_stress, sharpness: self.sharpness[0] })
    }

    /// The knee where the elastic line from a reversal meets the asymptote that lies in `direction`.
    fn knee_ahead(&self, from: Point, direction: f64, reach: [f64; 2]) -> Knee {
        let [r0, c1, c2] = self.sharpness;
        let yield_strain = self.yield_stress / self.modulus;
        let meeting = direction * yield_strain + (from.strain - from.stress / self.modulus) / (1.0 - self.hardening);
        let furthest = if direction > 0.0 { reach[1].max(yield_strain) } else { reach[0].min(-yield_strain) };
        let xi = (furthest - meeting).abs() / yield_strain;
        Knee { nearness: (meeting - from.strain).abs().max(1e-15).recip(), sharpness: r0 * (1.0 - c1 * xi / (c2 + xi)) }
    }

    /// The origin and the knee of the curve on which a direct move to `strain` ends.
    #[inline]
    fn branch(&self, past: &State, strain: f64) -> (Point, Knee) {
        if self.memory {
            return match past.loops.locate(&Remembering(self, past.reach), strain).0 {
                Curve::Skeleton { .. } => self.first_loading(),
                Curve::Branch(branch) => (branch.from, branch.shape),
            };
        }
        let (at, current) = (past.loops.at, past.branch.unwrap_or_else(|| self.first_loading()));
        if (strain - at.strain) * (at.strain - current.0.strain) < 0.0 {
            (at, self.knee_ahead(at, (strain - at.strain).signum(), past.reach))
        } else {
            current
        }
    }

    /// The response at the strain `travel` from a reversal at the stress `origin`.
    #[inline(always)]
    fn curve<S: Simd>(&self, [travel, origin, nearness, sharpness]: [Lanes<S>; 4]) -> Response<Lanes<S>> {
        let (asymptote, fading) = (self.hardening * self.modulus, (1.0 - self.hardening) * self.modulus);
        let base = 1.0 + (travel * nearness).abs().powf(sharpness);
        let secant = fading * base.powf(-1.0 / sharpness);
        let (stress, tangent) = (origin + travel * (asymptote + secant), asymptote + secant / base);
        if self.slack {
            Response { stress: stress.max(0.0), tangent: stress.below(0.0).select(0.0, tangent) }
        } else {
            Response { stress, tangent }
        }
    }

    #[inline]
    fn arguments(&self, past: &State, strain: f64) -> [f64; 4] {
        let (from, knee) = self.branch(past, strain);
        [strain - from.strain, from.stress, knee.nearness, knee.sharpness]
    }

    /// Where the stress runs out on the way from `past` to a `slack` strain.
    fn last_taut(&self, past: &State, mut slack: f64) -> f64 {
        let mut taut = past.loops.at.strain;
        for _ in 0..60 {
            let middle = 0.5 * (taut + slack);
            *(if self.respond(past, middle).stress > 0.0 { &mut taut } else { &mut slack }) = middle;
        }
        taut
    }
}

/// The law together with the furthest strains that one point has seen.
struct Remembering<'a>(&'a MenegottoPinto, [f64; 2]);

impl Reversing for Remembering<'_> {
    type Shape = Knee;

    fn span(&self, _: Point, abscissa: f64) -> f64 {
        2.0 * abscissa
    }

    /// Keeps Filippou's `R`, and solves the branch's equation for the knee.
    fn join(&self, from: Point, to: Point) -> Knee {
        let Self(law, reach) = *self;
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
        let Response { stress, tangent } = self.curve(self.arguments(past, strain).map(single));
        Response { stress: stress.raw, tangent: tangent.raw }
    }

    #[inline]
    fn commit(&self, state: &mut State, mut strain: f64, stress: f64) {
        if self.slack && stress <= 0.0 {
            if state.loops.at.stress <= 0.0 {
                return;
            }
            strain = self.last_taut(state, strain);
        }
        if self.memory {
            state.loops.commit(&Remembering(self, state.reach), Point { strain, stress });
        } else {
            state.branch = Some(self.branch(state, strain));
            state.loops.at = Point { strain, stress };
        }
        state.reach = [state.reach[0].min(strain), state.reach[1].max(strain)];
    }

    fn respond_all(&self, past: &[State], strains: &[f64], responses: &mut [Response]) {
        Arch::new().dispatch(InLanes { law: self, past, strains, responses });
    }
}

/// Finds each point's branch in turn, then takes the powers of a batch of them in vector lanes.
struct InLanes<'a> {
    law: &'a MenegottoPinto,
    past: &'a [State],
    strains: &'a [f64],
    responses: &'a mut [Response],
}

impl WithSimd for InLanes<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        const BATCH: usize = 4 * WIDEST;
        let (mut columns, mut stresses, mut tangents) = ([[1.0; BATCH]; 4], [0.0; BATCH], [0.0; BATCH]);
        let batches = self.past.chunks(BATCH).zip(self.strains.chunks(BATCH));
        for ((past, strains), responses) in batches.zip(self.responses.chunks_mut(BATCH)) {
            for (i, (past, &strain)) in past.iter().zip(strains).enumerate() {
                [columns[0][i], columns[1][i], columns[2][i], columns[3][i]] = self.law.arguments(past, strain);
            }
            for i in 0..strains.len().div_ceil(S::F64_LANES) {
                let mut arguments = [Lanes::splat(simd, 0.0); 4];
                for (argument, column) in arguments.iter_mut().zip(&columns) {
                    argument.raw = S::as_simd_f64s(column).0[i];
                }
                let response = self.law.curve(arguments);
                S::as_mut_simd_f64s(&mut stresses).0[i] = response.stress.raw;
                S::as_mut_simd_f64s(&mut tangents).0[i] = response.tangent.raw;
            }
            for (i, response) in responses.iter_mut().enumerate() {
                *response = Response { stress: stresses[i], tangent: tangents[i] };
            }
        }
    }
}
