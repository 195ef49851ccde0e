//! A slice under one axial force, bent one way. Nothing is committed, so every state is reached directly from its own.

use crate::element::Bending;
use crate::numeric::range;
use crate::section::{Face, Patch, Plane, Resultant};
use crate::stage::Slice;

/// The force that may be left out of balance, as the strain that would cause it.
const TOLERANCE: f64 = 1e-12;

pub struct Bend<'a> {
    pub slice: &'a mut Slice,
    pub axial: f64,
    /// 1 for sagging, and -1 for hogging.
    pub sign: f64,
    /// The levels of the top and the bottom of all that has joined.
    pub faces: [f64; 2],
    tolerance: f64,
}

/// One state of it.
#[derive(Clone, Copy)]
pub struct Bent {
    pub plane: Plane,
    pub moment: f64,
    pub neutral_axis: f64,
    /// The strain that causes stress at the face that is compressed, and the opening of the one that is stretched.
    pub compressed: f64,
    pub stretched: f64,
    pub is_cracked: bool,
    pub has_yielded: bool,
}

impl<'a> Bend<'a> {
    pub fn new(slice: &'a mut Slice, axial: f64, sign: f64) -> Self {
        let own = slice.section.faces().map(|depth| depth - slice.axis);
        let faces = range(slice.station.outer_patches().flat_map(Patch::reach).chain(own));
        let mut bend = Self { slice, axial, sign, faces, tolerance: 0.0 };
        let modulus = bend
            .slice
            .station
            .outer_patches()
            .map(|patch| patch.modulus(&bend.slice.groups.concrete))
            .fold(3e4, f64::max);
        bend.tolerance = TOLERANCE * modulus * bend.slice.section.gross.area;
        bend
    }

    pub fn depth(&self) -> f64 {
        self.faces[1] - self.faces[0]
    }

    /// The index of the face that is compressed.
    pub fn compressed_side(&self) -> usize {
        usize::from(self.sign < 0.0)
    }

    /// The shortening at which the first of its concretes peaks, if any does.
    pub fn peak_strain(&self) -> Option<f64> {
        self.slice.station.patches.iter().filter_map(|patch| patch.law.peak_strain()).reduce(f64::min)
    }

    fn bending(&mut self) -> Bending<'_> {
        Bending {
            station: &mut self.slice.station,
            groups: &mut self.slice.groups,
            faces: self.faces,
            is_linear: false,
            tolerance: self.tolerance,
        }
    }

    pub fn respond(&mut self, plane: Plane) -> Resultant {
        self.bending().respond(plane)
    }

    /// `None` if no plane of this curvature carries the axial force, or steel breaks.
    pub fn to(&mut self, curvature: f64, near: Plane) -> Option<Bent> {
        let axial = self.axial;
        let moment = self.bending().balance(axial, curvature, near)?.forces.moment;
        let (side, Slice { station, groups, .. }) = (self.compressed_side(), &*self.slice);
        let (compressed, slope) = self.face(side);
        let (stretched, _) = self.face(1 - side);
        let has_yielded = station.points().any(|point| {
            let points = &groups[point.group].points;
            points.is_active()
                && points.law.yield_stress().is_some_and(|stress| groups.strain(point) > stress / points.law.modulus())
        });
        // Short of any bending its own way, it is shortened or stretched right through.
        let depth = if self.sign * slope > 0.0 {
            -compressed.strain / slope.abs()
        } else {
            f64::INFINITY.copysign(-compressed.strain)
        };
        Some(Bent {
            plane: station.plane,
            moment,
            neutral_axis: depth.clamp(0.0, self.depth()),
            compressed: compressed.strain,
            stretched: stretched.opening,
            is_cracked: stretched.opening > 0.0 && stretched.is_soft,
            has_yielded,
        })
    }

    /// The concrete at the top or the bottom, unless that is of steel.
    pub fn outermost(&self, side: usize) -> Option<&Patch> {
        self.slice
            .station
            .outer_patches()
            .find(|patch| (patch.reach()[side] - self.faces[side]).abs() <= 1e-9 * self.depth())
    }

    /// The top or the bottom face at the last response, and the growth with depth of the strain in its part.
    pub fn face(&self, side: usize) -> (Face, f64) {
        let Slice { station, groups, section, .. } = &*self.slice;
        let (faces, depth) = match self.outermost(side) {
            Some(patch) => (patch.faces(&groups.concrete), patch.reach()[1] - patch.reach()[0]),
            None => (station.faces(groups), section.outline.depth()),
        };
        (faces[side], (faces[1].strain - faces[0].strain) / depth)
    }
}
