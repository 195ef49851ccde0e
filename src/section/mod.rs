//! Cross-sections: their outlines, and the layers of fibres that stand for them.

mod ageing;
mod fibres;
mod integration;
mod outline;
mod patch;
mod patch_pack;
mod seated;
#[cfg(test)]
mod tests;

pub use ageing::TimeStrain;
pub use fibres::{Fibres, Layer};
pub use outline::{Outline, Properties};
pub use patch::{FibreMaterial, Newcomer, Patch, Pour};
pub use patch_pack::PatchPack;
pub use seated::Face;

use crate::law::Response;
use std::ops::{Add, Mul};

/// Plane sections: the strain at the member's axis, and the curvature, sagging positive.
#[derive(Clone, Copy, Debug, Default)]
pub struct Plane<T = f64> {
    pub strain: T,
    pub curvature: T,
}

impl<T: Add<Output = T> + Mul<Output = T>> Plane<T> {
    /// The strain at `level` below the axis.
    #[inline(always)]
    pub fn at(self, level: T) -> T {
        self.strain + level * self.curvature
    }
}

/// An axial force, and a sagging moment about the member's axis.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Forces<T = f64> {
    pub axial: T,
    pub moment: T,
}

impl Forces {
    /// A `force` that acts at `level` below the axis.
    #[inline]
    pub fn at(level: f64, force: f64) -> Self {
        Self { axial: force, moment: force * level }
    }

    #[inline]
    pub fn times(self, factor: f64) -> Self {
        Self { axial: factor * self.axial, moment: factor * self.moment }
    }
}

impl Add for Forces {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { axial: self.axial + other.axial, moment: self.moment + other.moment }
    }
}

/// The forces on a section, and their tangent.
#[derive(Clone, Copy, Debug, Default)]
pub struct Resultant<T = f64> {
    pub forces: Forces<T>,
    /// `EA`, `ES` and `EI`.
    pub stiffness: [T; 3],
}

impl<T> Resultant<T> {
    #[inline(always)]
    fn each_mut(&mut self) -> [&mut T; 5] {
        let Self { forces: Forces { axial, moment }, stiffness: [ea, es, ei] } = self;
        [axial, moment, ea, es, ei]
    }
}

impl Resultant {
    /// Adds one fibre of `area` at `level` below the axis.
    pub fn add_fibre(&mut self, level: f64, area: f64, response: Response) {
        let (stiffness, [ea, es, ei]) = (area * response.tangent, self.stiffness);
        self.forces = self.forces + Forces::at(level, area * response.stress);
        self.stiffness = [ea + stiffness, es + stiffness * level, ei + stiffness * level * level];
    }
}
