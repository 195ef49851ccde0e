//! The elements, and the structure that they make together.
//!
//! An element never sees a nodal unknown. It works on *modes*: measures of deformation, such as a
//! mean curvature or a slip, that are linear in the unknowns. It gives back the force on each mode
//! and the stiffness that couples pairs of them. So one assembler serves every element.

mod beam;
mod beam_pack;
mod beams;
mod bending;
mod formulation;
mod group;
mod inertia;
mod linear_map;
mod modes;
mod second_order;
mod springs;
mod station;
mod station_pack;
mod structure;
mod sum;
mod viscosity;

pub use beam::{Beam, SQUASHED, Shares};
pub use beam_pack::NewBeam;
pub use beams::Beams;
pub use bending::Bending;
pub use formulation::{Extent, Formulation};
pub use group::{Groups, PointId, Site};
pub use inertia::{Balance, Interval, Kinematics, PointMass};
pub use linear_map::{Entry, LinearMap};
pub use modes::{Freedom, Modes, Place};
pub use second_order::{SecondOrder, Squares};
pub use station::{Addition, Bar, Gradient, Station, Strand};
pub use structure::{Rayleigh, Structure};
pub use sum::{Motion, Sum};
