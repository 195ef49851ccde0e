//! Cross-sections: their outlines, and the layers of fibres that stand for them.

mod ageing;
mod fibres;
mod outline;
mod patch;

pub use fibres::Fibres;
pub use outline::{Outline, Properties};
pub use patch::{Filling, Patch};

use crate::law::Response;

/// Plane sections: the strain at the member's axis, and the curvature, sagging positive.
#[derive(Clone, Copy, Debug, Default)]
pub struct Plane {
    pub strain: f64,
    pub curvature: f64,
}

impl Plane {
    /// The strain at `level` below the axis.
    #[inline]
    pub fn at(self, level: f64) -> f64 {
        self.strain + level * self.curvature
    }
}

/// The forces on a section, about the member's axis, and their tangent.
#[derive(Clone, Copy, Debug, Default)]
pub struct Resultant {
    /// Axial force and moment.
    pub force: [f64; 2],
    /// `EA`, `ES` and `EI`.
    pub stiffness: [f64; 3],
}

impl Resultant {
    /// Adds one fibre of `area` at `level` below the axis.
    #[inline]
    pub fn add_fibre(&mut self, level: f64, area: f64, response: Response) {
        let (force, stiffness) = (area * response.stress, area * response.tangent);
        *self += Self {
            force: [force, force * level],
            stiffness: [stiffness, stiffness * level, stiffness * level * level],
        };
    }
}

impl std::ops::AddAssign for Resultant {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.force = std::array::from_fn(|i| self.force[i] + other.force[i]);
        self.stiffness = std::array::from_fn(|i| self.stiffness[i] + other.stiffness[i]);
    }
}
