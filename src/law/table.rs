//! A user's own curve, and the steel that follows it.

use super::loops::{Curve, Loops, Point, Reversing};
use super::{Law, Peak, Response};
use crate::lanes::Lanes;
use pulp::Simd;
use std::sync::Arc;

/// A level part of a steel's curve has this slope over the modulus, which keeps its strain determinate.
const LEAST_SLOPE: f64 = 1e-6;

/// Straight lines from the origin through points of growing strain, and level beyond the last.
#[derive(Clone, Debug, PartialEq)]
pub struct Polyline(Arc<[Piece]>);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Piece {
    from: Point,
    slope: f64,
}

impl Polyline {
    /// From pairs of strain and stress, without the origin.
    pub fn new(points: &[[f64; 2]]) -> Self {
        let (mut pieces, mut from) = (Vec::new(), Point::default());
        for &[strain, stress] in points {
            pieces.push(Piece { from, slope: (stress - from.stress) / (strain - from.strain) });
            from = Point { strain, stress };
        }
        pieces.push(Piece { from, slope: 0.0 });
        Self(pieces.into())
    }

    pub fn modulus(&self) -> f64 {
        self.0[0].slope
    }

    /// The first point of greatest stress.
    pub fn peak(&self) -> Peak {
        let points = self.0.iter().map(|piece| piece.from);
        let top = points.fold(Point::default(), |top, point| if point.stress > top.stress { point } else { top });
        Peak { stress: top.stress, strain: top.strain }
    }

    /// For a positive `strain`.
    fn at(&self, strain: f64) -> Response {
        let Piece { from, slope } = self.0[self.0.partition_point(|piece| piece.from.strain < strain).max(1) - 1];
        Response { stress: from.stress + slope * (strain - from.strain), tangent: slope }
    }

    #[inline(always)]
    pub(super) fn at_lanes<S: Simd>(&self, strain: Lanes<S>) -> Response<Lanes<S>> {
        let mut response = Response { stress: strain * self.modulus(), tangent: strain.constant(self.modulus()) };
        for &Piece { from, slope } in &self.0[1..] {
            let is_beyond = strain.above(from.strain);
            if !is_beyond.any() {
                break;
            }
            let stress = (strain - from.strain).mul_add(slope, from.stress);
            response = Response::select(is_beyond, Response { stress, tangent: strain.constant(slope) }, response);
        }
        response
    }
}

/// Steel with the same rising curve in tension and compression. By Masing's rule a reversal follows
/// that curve at twice its size.
#[derive(Clone, Debug, PartialEq)]
pub struct SteelTable(Polyline);

impl SteelTable {
    pub fn new(points: &[[f64; 2]]) -> Self {
        let mut pieces = Polyline::new(points).0.to_vec();
        let least = LEAST_SLOPE * pieces[0].slope;
        for index in 1..pieces.len() {
            let Piece { from, slope } = pieces[index - 1];
            let piece = &mut pieces[index];
            piece.from.stress = from.stress + slope * (piece.from.strain - from.strain);
            piece.slope = piece.slope.max(least);
        }
        Self(Polyline(pieces.into()))
    }

    /// The strain at which first loading reaches a tensile `stress`.
    pub(super) fn strain_at(&self, stress: f64) -> f64 {
        let pieces = &self.0.0;
        let Piece { from, slope } = pieces[pieces.partition_point(|piece| piece.from.stress < stress).max(1) - 1];
        from.strain + (stress - from.stress) / slope
    }

    /// The stress at a plastic strain of 0.2 %.
    pub(super) fn proof_stress(&self) -> f64 {
        let (pieces, modulus) = (&self.0.0, self.0.modulus());
        let to_go = |point: Point| 0.002 - (point.strain - point.stress / modulus);
        let Piece { from, slope } = pieces[pieces.partition_point(|piece| to_go(piece.from) > 0.0).max(1) - 1];
        from.stress + slope * to_go(from) / (1.0 - slope / modulus)
    }
}

impl Reversing for SteelTable {
    type Shape = ();

    fn span(&self, _: Point, abscissa: f64) -> f64 {
        2.0 * abscissa
    }

    fn join(&self, _: Point, _: Point) {}
}

impl Law for SteelTable {
    type State = Loops<()>;

    fn respond(&self, past: &Self::State, strain: f64) -> Response {
        let (from, size) = match past.curve(self, strain) {
            Curve::Skeleton { shift } => (Point { strain: shift, stress: 0.0 }, 1.0),
            Curve::Branch(branch) => (branch.from, 2.0),
        };
        let travel = strain - from.strain;
        let Response { stress, tangent } = self.0.at(travel.abs() / size);
        Response { stress: from.stress + (size * stress).copysign(travel), tangent }
    }

    fn commit(&self, state: &mut Self::State, strain: f64, stress: f64) {
        state.commit(self, Point { strain, stress });
    }
}
