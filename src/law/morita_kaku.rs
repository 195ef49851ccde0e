//! Morita and Kaku's cyclic bond: a two-line envelope, and a friction plateau after each reversal.

use super::{Law, Response};

/// Slips or stresses that differ by less than this share of those at yield are the same.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MoritaKaku {
    pub yield_stress: f64,
    pub yield_slip: f64,
    /// The envelope's second slope over its first.
    pub hardening: f64,
    /// The plateau over the stress that was left.
    pub friction: f64,
}

/// The way back to the envelope in one direction, with that direction counted positive.
#[derive(Clone, Copy, Debug)]
struct Reloading {
    plateau: f64,
    /// The slip at which the plateau ends.
    knee: f64,
    slope: f64,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// The slip that elastic unloading would leave.
    set: f64,
    /// The furthest slip yet, backwards and forwards, each counted positive.
    reach: [f64; 2],
    /// Backwards and forwards; `None` until the bond has slid the other way.
    reloading: [Option<Reloading>; 2],
    /// The sign of the last sliding, or 0 before the first, and the furthest slip reached that way since.
    heading: f64,
    front: f64,
}

impl MoritaKaku {
    fn stiffness(&self) -> f64 {
        self.yield_stress / self.yield_slip
    }

    /// The envelope's second line, level before the yield slip.
    fn envelope(&self, slip: f64) -> Response {
        let tangent = if slip > self.yield_slip { self.hardening * self.stiffness() } else { 0.0 };
        Response { stress: self.yield_stress + tangent * (slip - self.yield_slip), tangent }
    }

    /// The most that the bond can carry in the direction of `reloading`.
    fn bound(&self, reloading: Option<Reloading>, slip: f64) -> Response {
        let envelope = self.envelope(slip);
        let Some(Reloading { plateau, knee, slope }) = reloading else { return envelope };
        let tangent = if slip > knee { slope } else { 0.0 };
        let stress = plateau + tangent * (slip - knee);
        if stress < envelope.stress { Response { stress, tangent } } else { envelope }
    }

    /// The way towards the extreme `ahead`, from the elastic line through `set`.
    fn reloading(&self, plateau: f64, set: f64, ahead: f64, behind: f64) -> Reloading {
        let stiffness = self.stiffness();
        let arrival = set + plateau / stiffness;
        if ahead <= self.yield_slip * (1.0 + ROUNDING) {
            return Reloading { plateau, knee: arrival.max(plateau / stiffness), slope: stiffness };
        }
        let knee = arrival.max(0.5 * (ahead - behind));
        let reduction = (0.9 - 0.44 * (ahead - 0.05)).clamp(0.70, 0.9);
        let rise = (reduction * self.envelope(ahead).stress - plateau).max(0.0);
        let slope = if rise < stiffness * (ahead - knee) { rise / (ahead - knee) } else { stiffness };
        Reloading { plateau, knee, slope }
    }
}

/// The index and the sign of the direction in which `value` points.
fn direction(value: f64) -> (usize, f64) {
    if value < 0.0 { (0, -1.0) } else { (1, 1.0) }
}

impl Law for MoritaKaku {
    type State = State;

    #[inline]
    fn respond(&self, past: &State, slip: f64) -> Response {
        let elastic = self.stiffness() * (slip - past.set);
        let (side, sign) = direction(elastic);
        let bound = self.bound(past.reloading[side], sign * slip);
        if elastic.abs() <= bound.stress {
            Response { stress: elastic, tangent: self.stiffness() }
        } else {
            Response { stress: sign * bound.stress, tangent: bound.tangent }
        }
    }

    #[inline]
    fn commit(&self, state: &mut State, slip: f64, stress: f64) {
        state.reach = [state.reach[0].max(-slip), state.reach[1].max(slip)];
        let set = slip - stress / self.stiffness();
        let has_slid = (set - state.set).abs() > 1e-12 * (self.yield_slip + slip.abs());
        // Reloading can be as steep as unloading. The set then stays, but the stress that will be left still grows.
        let advances = state.heading * (slip - state.front) > 0.0;
        if !has_slid && !advances {
            return;
        }
        let (side, sign) = direction(if has_slid { set - state.set } else { state.heading });
        // Sliding on a plateau meets the same friction on the way back.
        let sliding =
            state.reloading[side].is_some_and(|path| stress.abs() <= path.plateau + ROUNDING * self.yield_stress);
        let plateau = if sliding { stress.abs() } else { self.friction * stress.abs() };
        let back = 1 - side;
        state.reloading[back] = Some(self.reloading(plateau, -sign * set, state.reach[back], state.reach[side]));
        state.set = set;
        state.heading = sign;
        state.front = slip;
    }
}
