//! The structure with one stiffness that never changes, for asking what some forces alone would cause.

use super::assembly::System;
use crate::element::{Modes, Structure};
use crate::lanes::Column;
use std::iter::zip;

/// A fine mesh loses digits in one solution, which solving again for the residual wins back.
const REFINEMENTS: usize = 3;

pub struct Linear {
    system: System,
    stiffness: Column,
}

impl Linear {
    /// `None` if the structure cannot stand with this `stiffness` and these unknowns `held`.
    pub fn new(structure: &Structure, stiffness: Column, held: &[bool]) -> Option<Self> {
        let mut system = System::new(structure, held, None);
        system.factorise(&stiffness).then_some(Self { system, stiffness })
    }

    /// Lets the structure move until these `forces` on its modes are in balance, and returns how it moved.
    pub fn balance(&mut self, modes: &Modes, forces: &mut Column) -> Vec<f64> {
        let mut total = vec![0.0; modes.unknowns.len()];
        let mut nodal = total.clone();
        let mut movement = total.clone();
        let mut deformations = modes.zeros();
        for _ in 0..REFINEMENTS {
            modes.distribute(forces, &mut nodal);
            let mut correction: Vec<f64> = self.system.free().iter().map(|&unknown| -nodal[unknown]).collect();
            self.system.solve(&mut correction);
            for (&unknown, correction) in zip(self.system.free(), correction) {
                movement[unknown] = correction;
                total[unknown] += correction;
            }
            modes.measure(&movement, &mut deformations);
            modes.add_elastic_forces(&self.stiffness, &deformations, forces);
        }
        total
    }
}
