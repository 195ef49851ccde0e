//! The loads and the residual, equation by equation.

use super::assembly::System;
use super::convergence::Convergence;
use std::iter::zip;

#[derive(Default)]
pub struct Residual {
    /// What is out of balance. The last entry belongs to the driven unknown.
    pub forces: Vec<f64>,
    /// Whether the pattern loads any equation, and not just the driven unknown.
    pub loads_free_unknowns: bool,
    pub greatest_of_pattern: f64,
    greatest_dead: f64,
    dead: Vec<f64>,
    pub pattern: Vec<f64>,
}

impl Residual {
    /// Puts loads on all unknowns into the order of the equations.
    pub fn order(&mut self, system: &System, dead: &[f64], pattern: &[f64], convergence: &Convergence) {
        self.forces.resize(system.free().len() + 1, 0.0);
        self.dead = system.unknowns().iter().map(|&unknown| dead[unknown]).collect();
        self.pattern = system.unknowns().iter().map(|&unknown| pattern[unknown]).collect();
        self.loads_free_unknowns = system.free().iter().any(|&unknown| pattern[unknown] != 0.0);
        self.greatest_dead = convergence.greatest_nodal(dead);
        self.greatest_of_pattern = convergence.greatest_nodal(pattern);
    }

    /// `r = dead + factor * pattern - internal`.
    #[inline]
    pub fn update(&mut self, unknowns: &[usize], factor: f64, internal: &[f64]) {
        for ((force, &unknown), (dead, pattern)) in zip(zip(&mut self.forces, unknowns), zip(&self.dead, &self.pattern))
        {
            *force = dead + factor * pattern - internal[unknown];
        }
    }

    /// Follows a `change` of the factor.
    pub fn add_load(&mut self, change: f64) {
        for (force, pattern) in zip(&mut self.forces, &self.pattern) {
            *force += change * pattern;
        }
    }

    pub fn greatest_load(&self, factor: f64) -> f64 {
        self.greatest_dead.max(factor.abs() * self.greatest_of_pattern)
    }
}
