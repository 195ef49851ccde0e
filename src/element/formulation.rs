//! What sets the four elements apart.

use super::sum::{Motion, Sum};

/// Three Gauss points on -1..1, with weights that sum to 1.
const GAUSS: [(f64, f64); 3] =
    [(-0.774_596_669_241_483_4, 5.0 / 18.0), (0.0, 8.0 / 18.0), (0.774_596_669_241_483_4, 5.0 / 18.0)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formulation {
    /// Ueda's eq. 35.
    Exact,
    /// Ueda's eq. 36, which takes the tendon to be as long as the member.
    Simplified,
    /// Ueda's element with the strain projected on the tendon, bond at the nodes and an axial bulge.
    Projected,
    /// Sumida's divided element: one section stands for its whole length.
    Block,
}

/// What an element joins.
pub struct Extent<'a> {
    pub ends: &'a [Motion; 2],
    /// The length over which it strains.
    pub length: f64,
    /// The lengths over which the rotation of each end carries the far node across. They are half
    /// of `length` each, unless a block has its section somewhere else than its middle.
    pub levers: [f64; 2],
}

impl Formulation {
    /// Where the sections lie, from -1 at the start to 1 at the end, and the share of the length of each.
    pub fn stations(self) -> &'static [(f64, f64)] {
        if self == Self::Block { &[(0.0, 1.0)] } else { &GAUSS }
    }

    /// Whether bond is integrated at the nodes, which keeps a stiff bond from making slip oscillate.
    pub fn lumps_bond(self) -> bool {
        matches!(self, Self::Projected | Self::Block)
    }

    /// `J` as this element takes it, from the tendon's true length in a unit of `x`.
    pub fn stretch(self, true_stretch: f64) -> f64 {
        if self == Self::Simplified { 1.0 } else { true_stretch }
    }

    /// `c`, the share of the concrete's strain that a tendon with this `J` feels.
    pub fn projection(self, stretch: f64) -> f64 {
        match self {
            Self::Exact | Self::Simplified => 1.0,
            Self::Projected | Self::Block => stretch.powi(-2),
        }
    }

    /// The consistent forces on deflection and rotation at both ends, of a load that runs linearly between them.
    pub fn line_load(self, length: f64, [start, end]: [f64; 2]) -> [[f64; 2]; 2] {
        if self == Self::Block {
            return [[length * (2.0 * start + end) / 6.0, 0.0], [length * (start + 2.0 * end) / 6.0, 0.0]];
        }
        [
            [length * (7.0 * start + 3.0 * end) / 20.0, length * length * (3.0 * start + 2.0 * end) / 60.0],
            [length * (3.0 * start + 7.0 * end) / 20.0, -length * length * (2.0 * start + 3.0 * end) / 60.0],
        ]
    }

    /// The mean strain and the mean curvature, and for Ueda's elements the rise of each from the middle to the end.
    /// The shear strain comes last: a block always has one, and the others if they have an unknown for their
    /// displacement in `shear`. The rise of strain is that of their unknown `bulge`, if they have one.
    pub fn modes(self, extent: &Extent, bulge: Option<Sum>, shear: Option<Sum>) -> Vec<Sum> {
        let [start, end] = extent.ends;
        let per_length = extent.length.recip();
        let strain = (&end.axial - &start.axial) * per_length;
        let curvature = (&start.rotation - &end.rotation) * per_length;
        // The chord's rotation beyond the mean of the two ends'.
        let carried = &start.rotation * extent.levers[0] + &end.rotation * extent.levers[1];
        let chord = (&end.deflection - &start.deflection - carried) * per_length;
        if self == Self::Block {
            return vec![strain, curvature, chord];
        }
        let [bulge, shear] = [bulge, shear].map(|unknown| unknown.map(|unknown| unknown * per_length));
        let curvature_rise = (chord - shear.clone().unwrap_or_default()) * (6.0 * per_length);
        [strain, curvature, bulge.unwrap_or_default(), curvature_rise].into_iter().chain(shear).collect()
    }

    /// The sagging moments at the two ends that do the work of the `forces` on an element's own modes.
    pub fn end_moments(self, extent: &Extent, forces: [f64; 4]) -> [f64; 2] {
        let moment = forces[1] / extent.length;
        let shear = if self == Self::Block { forces[2] } else { 6.0 * forces[3] / extent.length } / extent.length;
        [moment - shear * extent.levers[0], moment + shear * extent.levers[1]]
    }
}
