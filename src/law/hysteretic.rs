//! Concrete that loses energy in a cycle and closes its cracks gradually, on any envelope.
//!
//! Inside the envelope the stress moves at the initial modulus, between an unloading curve below
//! and a reloading line above. Neither is steeper than that modulus, so a step of any size is exact.
//! Within this file shortening and compression are positive.

use super::newrc::OPEN_CRACK;
use super::{Concrete, Mander, Memory, NewRc, Outcome, Peak, Polyline, Response};
use crate::lanes::Lanes;
use pulp::Simd;

/// The constant in Chang and Mander's secant modulus of unloading.
const SECANT: f64 = 0.57;
/// The faces of a crack touch when it has closed to this share of its widest (assumed).
const FIRST_CONTACT: f64 = 0.2;
/// A crack is shut at this share of the stress from which the concrete unloaded (assumed).
const FULL_CONTACT: f64 = 0.2;

/// The curve of first loading in compression.
#[derive(Clone, Debug, PartialEq)]
pub enum Envelope {
    NewRc(NewRc),
    Mander(Mander),
    Table(Polyline),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hysteretic {
    pub(super) envelope: Envelope,
    pub(super) peak: Peak,
    modulus: f64,
    /// One over [`SECANT`] times the strain at the peak.
    per_knee: f64,
    /// The opening at which a crack carries nothing.
    open_strain: f64,
}

/// What a fibre remembers.
struct Past<S: Simd> {
    /// The greatest shortening yet.
    reach: Lanes<S>,
    /// The shortening that is left at zero stress.
    set: Lanes<S>,
    /// The shortening less the stress over the initial modulus.
    inelastic: Lanes<S>,
    /// The greatest opening yet, counted from the set.
    widest: Lanes<S>,
}

impl<S: Simd> Past<S> {
    #[inline(always)]
    fn of(&[reach, set, inelastic, widest]: &Memory<Lanes<S>>) -> Self {
        Self { reach, set, inelastic, widest }
    }
}

impl Hysteretic {
    pub fn new(envelope: Envelope, tensile_strength: f64) -> Self {
        let (peak, modulus) = match &envelope {
            Envelope::NewRc(curve) => (curve.peak(), curve.modulus),
            Envelope::Mander(curve) => (curve.peak, curve.modulus),
            Envelope::Table(curve) => (curve.peak(), curve.modulus()),
        };
        Self {
            envelope,
            peak,
            modulus,
            per_knee: (SECANT * peak.strain).recip(),
            open_strain: OPEN_CRACK * tensile_strength / modulus,
        }
    }

    pub(super) fn tensile_strength(&self) -> f64 {
        self.modulus * self.open_strain / OPEN_CRACK
    }

    /// Sakino and Sun's curve can start by bending upwards. It is held to the line of the modulus,
    /// as a cycle from above that line would give energy.
    #[inline(always)]
    fn first_loading<S: Simd>(&self, shortening: Lanes<S>) -> Response<Lanes<S>> {
        let curve = match &self.envelope {
            Envelope::NewRc(curve) => curve.envelope(shortening),
            Envelope::Mander(curve) => curve.envelope(shortening),
            Envelope::Table(curve) => curve.at_lanes(shortening),
        };
        let line = Response { stress: self.modulus * shortening, tangent: shortening.constant(self.modulus) };
        Response::select(curve.stress.above(line.stress), line, curve)
    }

    /// Inside the envelope.
    #[inline(always)]
    fn cyclic<S: Simd>(&self, past: &Past<S>, shortening: Lanes<S>, gap: Lanes<S>) -> Response<Lanes<S>> {
        let (closure, span) = (shortening - past.set, (past.reach - past.set).max(1e-30));
        let stiffening = self.stiffening(past);
        let per_both = 1.0 / (stiffening * span);
        let secant = self.modulus * span * per_both;
        let line = Response { stress: secant * closure, tangent: secant };
        // A parabola through the ends of the line, that starts down at the modulus if it can.
        let (bow, share) = ((stiffening - 1.0).min(1.0), closure * stiffening * per_both);
        let sag = bow.mul_add(share - 1.0, 1.0);
        let parabola = Response { stress: line.stress * sag, tangent: secant * bow.mul_add(share, sag) };

        let (mut unloading, mut reloading, is_open) = (parabola, line, closure.below(0.0));
        if is_open.any() {
            let cracked = self.tension(past.widest, -closure, secant);
            unloading = Response::select(is_open, cracked, parabola);
            reloading = Response::select(is_open, cracked, line);
        }
        if gap.above(0.0).any() {
            let shut = FULL_CONTACT * span;
            let slope = secant * shut / (gap + shut);
            let contact = Response { stress: slope * (closure + gap), tangent: slope };
            reloading = Response::select(contact.stress.above(reloading.stress.max(0.0)), contact, reloading);
        }
        let trial = self.modulus * (shortening - past.inelastic);
        let elastic = Response { stress: trial, tangent: trial.constant(self.modulus) };
        let below_line = Response::select(trial.below(reloading.stress), elastic, reloading);
        Response::select(trial.above(unloading.stress), below_line, unloading)
    }

    /// The modulus over Chang and Mander's secant from the envelope to the set, written in terms of the set.
    #[inline(always)]
    fn stiffening<S: Simd>(&self, past: &Past<S>) -> Lanes<S> {
        past.set.mul_add(self.per_knee, 1.0)
    }

    /// The opening at which the faces of a crack first touch.
    #[inline(always)]
    fn gap<S: Simd>(&self, past: &Past<S>) -> Lanes<S> {
        FIRST_CONTACT * (past.widest - self.open_strain).max(0.0)
    }

    /// For a `secant` modulus: a line to the widest opening yet, and then the softening line.
    #[inline(always)]
    fn tension<S: Simd>(&self, widest: Lanes<S>, opening: Lanes<S>, secant: Lanes<S>) -> Response<Lanes<S>> {
        let (fall, furthest) = ((OPEN_CRACK - 1.0).recip(), widest.max(opening));
        let softened = (self.open_strain - furthest) * fall;
        if furthest.below(softened).all() {
            return Response { stress: -secant * opening, tangent: secant };
        }
        let slope = secant * (softened / furthest.max(1e-30)).max(0.0).min(1.0);
        let is_softening = opening.above(widest.max(softened)) & softened.above(0.0);
        Response { stress: -slope * opening, tangent: is_softening.select(-fall * secant, slope) }
    }

    /// `None` if no fibre carries anything.
    #[inline(always)]
    fn compression<S: Simd>(&self, past: &Past<S>, shortening: Lanes<S>) -> Option<Response<Lanes<S>>> {
        // Most vectors of fibres are all on the envelope, or all stretched with any crack's faces apart.
        let is_loading = shortening.above(past.reach);
        if is_loading.all() {
            return Some(self.first_loading(shortening));
        }
        let (opening, gap) = (past.set - shortening, self.gap(past));
        if opening.above(gap).all() {
            if opening.max(past.widest).above(self.open_strain).all() {
                return None;
            }
            return Some(self.tension(past.widest, opening, self.modulus / self.stiffening(past)));
        }
        let inside = self.cyclic(past, shortening, gap);
        Some(if is_loading.any() {
            Response::select(is_loading, self.first_loading(shortening), inside)
        } else {
            inside
        })
    }
}

impl Concrete for Hysteretic {
    #[inline(always)]
    fn respond_lanes<S: Simd>(&self, past: &Memory<Lanes<S>>, strain: Lanes<S>) -> Outcome<S> {
        match self.compression(&Past::of(past), -strain) {
            Some(Response { stress, tangent }) => Outcome::Damaging(Response { stress: -stress, tangent }),
            None => Outcome::Opening,
        }
    }

    #[inline(always)]
    fn commit_lanes<S: Simd>(&self, memory: &mut Memory<Lanes<S>>, strain: Lanes<S>) {
        let (past, shortening) = (Past::of(memory), -strain);
        let elastic = self.respond_lanes(memory, strain).response(strain.constant(0.0)).stress * -self.modulus.recip();
        let (mut set, is_loading) = (past.set, shortening.above(past.reach));
        if is_loading.any() {
            // `shortening - stress / secant`, with `secant = E (stress / (E ec) + 0.57) / (shortening / ec + 0.57)`.
            let knee = SECANT * self.peak.strain;
            set = is_loading.select((knee * (shortening - elastic) / (elastic.max(0.0) + knee)).max(0.0), set);
        }
        *memory = [past.reach.max(shortening), set, shortening - elastic, past.widest.max(past.set - shortening)];
    }
}
