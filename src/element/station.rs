//! One plane section of a member: its concrete, its bars, and the tendons that cross it.

use super::group::{Groups, PointId};
use crate::lanes::Pack;
use crate::section::{Face, Forces, Newcomer, Patch, PatchPack, Plane, Resultant, TimeStrain};
use std::ops::Range;

#[derive(Default)]
pub struct Station {
    pub x: f64,
    /// From -1 at the start of its element to 1 at the end.
    pub place: f64,
    /// The length that it stands for.
    pub length: f64,
    pub patches: Vec<Patch>,
    /// The layers of a section that is made of steel.
    pub layers: Vec<Bar>,
    /// The points that read the faces, where those are of steel.
    pub steel_faces: Option<[PointId; 2]>,
    pub bars: Vec<Bar>,
    pub strands: Vec<Strand>,
    /// Those of its patches and bars that join it after the start.
    pub additions: Vec<Addition>,
    /// At the last converged state or, if it responds alone, at the last response.
    pub plane: Plane,
    /// Its last converged plane, if it responds alone.
    pub committed: Plane,
    /// The forces in the patches and the layers, at that plane.
    pub concrete: Forces,
}

pub struct Addition {
    pub of: Newcomer,
    pub patches: Range<usize>,
    pub bars: Range<usize>,
}

pub struct Bar {
    pub level: f64,
    pub area: f64,
    /// Its strain over the section's. It is less than 1 where it is debonded beyond its element.
    pub share: f64,
    pub point: PointId,
}

/// A tendon where it crosses a station.
pub struct Strand {
    pub level: f64,
    pub area: f64,
    /// The growth of `level` with `x`.
    pub slope: f64,
    /// `J`, its length in a unit of `x`.
    pub stretch: f64,
    /// `c`, the share of the concrete's strain that it feels.
    pub projection: f64,
    pub gradient: Gradient,
    pub point: PointId,
}

/// A strand's strain for a unit of each of its element's modes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gradient {
    /// Of the section's modes, and of the shear after them.
    pub modes: [f64; 5],
    /// Of its own `s'`.
    pub slip: f64,
}

impl Strand {
    /// The area of a bar that would act on the section as the tendon does.
    pub fn effective_area(&self) -> f64 {
        self.area * self.stretch * self.projection
    }
}

impl Station {
    /// Gives its patches packs of their own, so that it can respond alone.
    pub fn seat_alone(&mut self, groups: &mut Groups) {
        PatchPack::seat(self.patches.iter_mut().map(|patch| (0, patch)), &mut groups.concrete);
    }

    /// Lies at `plane` on its own, and gives the forces and the stiffness of its patches.
    pub(super) fn respond_alone(&mut self, plane: Plane, groups: &mut Groups) -> Resultant {
        self.plane = plane;
        let planes = Plane { strain: Pack::splat(plane.strain), curvature: Pack::splat(plane.curvature) };
        let mut sections = Resultant::default();
        for patch in &self.patches {
            groups.concrete[patch.pack()].respond(&planes, &mut sections);
        }
        sections.lane(0)
    }

    /// Makes the last response of its concrete, on its own, the converged state.
    pub fn commit_alone(&mut self, groups: &mut Groups) {
        self.committed = self.plane;
        for patch in &self.patches {
            groups.concrete[patch.pack()].commit();
        }
    }

    pub fn leave_out(&mut self, addition: &Addition) {
        self.patches[addition.patches.clone()].iter_mut().for_each(|patch| patch.awaits = Some(addition.of));
        self.bars[addition.bars.clone()].iter_mut().for_each(|bar| bar.share = 0.0);
    }

    /// The patch whose first and last fibres are the faces of a part, if it has that part.
    pub fn patch_of(&self, part: usize) -> Option<&Patch> {
        Some(&self.patches[self.additions.iter().find(|addition| addition.of == Newcomer::Part(part))?.patches.start])
    }

    /// The patches that have the faces of its own concrete, and of each part that has joined it.
    pub fn outer_patches(&self) -> impl Iterator<Item = &Patch> {
        let parts = self.additions.iter().filter(|addition| matches!(addition.of, Newcomer::Part(_)));
        let own = self.patches.first().filter(|_| self.steel_faces.is_none());
        own.into_iter().chain(parts.map(|part| &self.patches[part.patches.start])).filter(|patch| !patch.is_absent())
    }

    /// Of the concrete at this level, or else of the first.
    pub fn time_strain(&self, groups: &Groups, level: f64) -> TimeStrain {
        let around = self.outer_patches().find(|patch| (patch.reach()[0]..=patch.reach()[1]).contains(&level));
        around
            .or(self.outer_patches().next())
            .map(|patch| patch.time_strain(&groups.concrete, level))
            .unwrap_or_default()
    }

    /// Lets a newcomer join it as it now lies, free of stress.
    pub fn bring_in(&mut self, newcomer: Newcomer, groups: &mut Groups) {
        for addition in self.additions.iter().filter(|addition| addition.of == newcomer) {
            for patch in &mut self.patches[addition.patches.clone()] {
                patch.join(&mut groups.concrete, self.plane);
            }
            for bar in self.bars[addition.bars.clone()].iter_mut().filter(|bar| bar.area > 0.0) {
                bar.share = 1.0;
                groups.stretch_freely(bar.point, self.plane.at(bar.level));
            }
        }
    }

    /// The top and the bottom face.
    pub fn faces(&self, groups: &Groups) -> [Face; 2] {
        match self.steel_faces {
            Some(points) => points.map(|point| {
                let strain = groups.strain(point);
                Face { strain, opening: strain, stress: groups.stress(point), is_soft: false }
            }),
            None => self.patches[0].faces(&groups.concrete),
        }
    }

    /// The greatest shortening yet, over that at which its concrete peaks.
    pub fn crushing(&self, groups: &Groups) -> f64 {
        self.patches.iter().map(|patch| patch.crushing(&groups.concrete)).fold(0.0, f64::max)
    }

    /// Its points of steel.
    pub fn points(&self) -> impl Iterator<Item = PointId> {
        let of_bars = self.bars.iter().chain(&self.layers).map(|bar| bar.point);
        of_bars.chain(self.strands.iter().map(|strand| strand.point))
    }
}
