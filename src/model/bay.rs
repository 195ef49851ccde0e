//! The bays of a member, between its supports, and what the mesh needs to know of each.

use super::CrossSection;

/// A derived hinge is at most this share of its shear span. A longer one, read at its end, is too flexible while elastic.
const LONGEST_HINGE: f64 = 0.25;

/// The part of a member between two supports, hinges or ends.
#[derive(Clone, Debug)]
pub struct Bay {
    pub start: f64,
    pub end: f64,
    pub ends: [BayEnd; 2],
    /// Whether a load is ever spread across it.
    pub is_loaded: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BayEnd {
    Free,
    Pinned,
    /// A support that the member runs on over, with one moment on both sides.
    Continuous,
    /// Held against turning by a support or by other members.
    Clamped,
}

impl BayEnd {
    pub fn takes_moment(self) -> bool {
        matches!(self, Self::Continuous | Self::Clamped)
    }
}

impl Bay {
    /// Whether its moment may peak anywhere between its ends.
    pub fn sags(&self) -> bool {
        self.is_loaded && !self.ends.contains(&BayEnd::Free)
    }

    /// The length over which the moment falls from a peak to nothing, as near as the supports tell.
    pub fn shear_span(&self) -> f64 {
        let is_cantilever = self.ends[0].takes_moment() != self.ends[1].takes_moment();
        (self.end - self.start)
            / if self.sags() {
                3.0
            } else if is_cantilever {
                1.0
            } else {
                2.0
            }
    }

    /// The length over which a `section` in it softens.
    pub fn hinge(&self, section: &CrossSection) -> f64 {
        let shear_span = self.shear_span();
        section.hinge.unwrap_or(section.hinge_length(shear_span).min(LONGEST_HINGE * shear_span))
    }
}
