//! Unknowns, and the measures of deformation that are linear in them.
//!
//! Modes that are alike lie side by side in packs, one in each lane, and so do their couplings. The mode in `lane` of
//! `pack` has the index `WIDEST * pack + lane`. A lane that idles measures nothing.

use super::linear_map::{Entry, LinearMap};
use super::sum::Sum;
use crate::lanes::{Column, WIDEST, each_part};
use std::iter::zip;
use std::sync::OnceLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freedom {
    Axial,
    Deflection,
    /// Of a joint of a frame, to the right or down.
    Translation,
    Rotation,
    /// The slip of the tendon whose steel is the group with this index.
    Slip(usize),
    /// A length that belongs to one element: its axial bulge or its shear displacement.
    Internal,
}

/// Where in the structure something is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Joint(usize),
    Along { member: usize, x: f64 },
}

impl Place {
    pub fn member(self) -> Option<usize> {
        match self {
            Self::Joint(_) => None,
            Self::Along { member, .. } => Some(member),
        }
    }

    /// Its distance along its member, which is 0 for a joint.
    pub fn x(self) -> f64 {
        match self {
            Self::Joint(_) => 0.0,
            Self::Along { x, .. } => x,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Unknown {
    pub place: Place,
    pub freedom: Freedom,
}

#[derive(Clone, Default)]
pub struct Modes {
    pub unknowns: Vec<Unknown>,
    /// The pairs of packs that have a stiffness between them, lane by lane. Each pair stands once.
    pub couplings: Vec<[usize; 2]>,
    /// The unknowns and the factors of all modes, and where those of each start and end.
    terms: Vec<(usize, f64)>,
    spans: Vec<[u32; 2]>,
    /// From the unknowns to the modes, and back.
    maps: OnceLock<[LinearMap; 2]>,
}

impl Modes {
    pub fn add_unknown(&mut self, place: Place, freedom: Freedom) -> usize {
        self.unknowns.push(Unknown { place, freedom });
        self.maps.take();
        self.unknowns.len() - 1
    }

    /// Adds a pack of modes that idle, and returns its index.
    pub fn add_pack(&mut self) -> usize {
        self.spans.extend([[0; 2]; WIDEST]);
        self.maps.take();
        self.packs() - 1
    }

    /// Lets a mode that idles measure this sum of unknowns.
    pub fn set(&mut self, mode: usize, sum: &Sum) {
        let start = self.terms.len();
        self.terms.extend(sum.terms());
        self.spans[mode] = [start as u32, self.terms.len() as u32];
        self.maps.take();
    }

    /// Couples two packs, and returns the pack of those couplings.
    pub fn couple(&mut self, first: usize, second: usize) -> usize {
        self.couplings.push([first, second]);
        self.couplings.len() - 1
    }

    pub fn packs(&self) -> usize {
        self.spans.len() / WIDEST
    }

    /// A zero for each mode.
    pub fn zeros(&self) -> Column {
        Column::zeros(self.spans.len())
    }

    /// The two modes of each coupling.
    pub fn coupled(&self) -> impl Iterator<Item = [usize; 2]> {
        self.couplings.iter().flat_map(|packs| (0..WIDEST).map(move |lane| packs.map(|pack| WIDEST * pack + lane)))
    }

    /// The unknowns in a mode, each with its factor.
    pub fn terms(&self, mode: usize) -> &[(usize, f64)] {
        let [start, end] = self.spans[mode];
        &self.terms[start as usize..end as usize]
    }

    /// The value of each mode at these `displacements`.
    pub fn measure(&self, displacements: &[f64], deformations: &mut [f64]) {
        self.maps()[0].apply(displacements, deformations);
    }

    /// The nodal forces that do the same work as these forces on the modes.
    pub fn distribute(&self, forces: &[f64], nodal: &mut [f64]) {
        self.maps()[1].apply(forces, nodal);
    }

    /// Adds to `forces` those of these `deformations` of the modes, for this `stiffness` of the first couplings.
    pub fn add_elastic_forces(&self, stiffness: &Column, deformations: &Column, forces: &mut Column) {
        let (deformations, forces) = (&deformations.0[..], &mut forces.0[..]);
        each_part!(|part| for (&[first, second], stiffness) in zip(&self.couplings, &stiffness.0) {
            forces[first].add(part, stiffness.get(part) * deformations[second].get(part));
            if first != second {
                forces[second].add(part, stiffness.get(part) * deformations[first].get(part));
            }
        });
    }

    fn maps(&self) -> &[LinearMap; 2] {
        self.maps.get_or_init(|| {
            let (modes, unknowns) = (self.spans.len(), self.unknowns.len());
            let mut entries = Vec::with_capacity(self.terms.len());
            for mode in 0..modes {
                let entry =
                    |&(unknown, factor): &(usize, f64)| Entry { row: mode as u32, column: unknown as u32, factor };
                entries.extend(self.terms(mode).iter().map(entry));
            }
            let to_modes = LinearMap::new([modes, unknowns], &entries, &[]);
            for Entry { row, column, .. } in &mut entries {
                std::mem::swap(row, column);
            }
            [to_modes, LinearMap::new([unknowns, modes], &entries, &[])]
        })
    }
}
