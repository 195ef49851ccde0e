//! The fibres of one concrete at one section.

use super::Fibres;
use crate::law::{AnyLaw, Creep};
use std::sync::Arc;

/// A material as a section holds it.
#[derive(Debug)]
pub struct FibreMaterial {
    pub law: AnyLaw,
    pub creep: Option<Creep>,
}

/// One concrete of one age: the indices of its material and, unless it is a section's own, of its part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pour {
    pub material: usize,
    pub part: Option<usize>,
}

/// What may join a section that is already strained.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Newcomer {
    /// The part with this index.
    Part(usize),
    /// The grout of the tendon with this index.
    Grout(usize),
}

/// Its state lies in a [`PatchPack`](super::PatchPack), beside that of its like in other sections.
pub struct Patch {
    /// One of the concrete laws.
    pub law: Arc<AnyLaw>,
    /// The concrete that it ages with, if it ages.
    pub pour: Option<Pour>,
    /// Until this joins its section, it carries nothing.
    pub awaits: Option<Newcomer>,
    pub(super) fibres: Arc<Fibres>,
    pub(super) seat: Seat,
}

/// The index of a patch's pack, and the place there of its first fibre.
#[derive(Clone, Copy, Default)]
pub(super) struct Seat {
    pub pack: usize,
    pub first: usize,
}

impl Patch {
    /// It has yet to be given a [seat](super::PatchPack::seat).
    pub fn new(law: Arc<AnyLaw>, pour: Option<Pour>, fibres: Arc<Fibres>) -> Self {
        Self { law, pour, awaits: None, fibres, seat: Seat::default() }
    }

    /// Whether a patch can follow this law.
    pub fn takes(law: &AnyLaw) -> bool {
        law.peak_strain().is_some() || matches!(law, AnyLaw::Elastic(_))
    }

    pub fn is_absent(&self) -> bool {
        self.awaits.is_some()
    }

    /// Whether the two can share a pack.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        (self.pour, self.awaits) == (other.pour, other.awaits)
            && (Arc::ptr_eq(&self.law, &other.law) || self.law == other.law)
    }

    /// The index of its pack.
    pub fn pack(&self) -> usize {
        self.seat.pack
    }
}
