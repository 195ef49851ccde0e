//! Sums of unknowns, which add and scale as the displacements that they stand for do.

use std::borrow::Borrow;
use std::ops::{Add, Mul, Sub};

/// Unknowns, each with its factor.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sum(Vec<(usize, f64)>);

/// How a point moves in its member's axes: along it, across it and clockwise.
#[derive(Clone, Debug, Default)]
pub struct Motion {
    pub axial: Sum,
    pub deflection: Sum,
    pub rotation: Sum,
}

impl Sum {
    pub fn of(unknown: usize) -> Self {
        Self(vec![(unknown, 1.0)])
    }

    pub fn terms(&self) -> &[(usize, f64)] {
        &self.0
    }

    /// The unknown that it is, if it is just one.
    pub fn unknown(&self) -> Option<usize> {
        match self.0[..] {
            [(unknown, 1.0)] => Some(unknown),
            _ => None,
        }
    }

    pub fn value(&self, displacements: &[f64]) -> f64 {
        self.0.iter().map(|&(unknown, factor)| factor * displacements[unknown]).sum::<f64>() + 0.0
    }

    /// Adds to `nodal` the forces that do the work of a `force` on this sum.
    pub fn load(&self, force: f64, nodal: &mut [f64]) {
        for &(unknown, factor) in &self.0 {
            nodal[unknown] += factor * force;
        }
    }

    fn plus(mut self, factor: f64, other: &Self) -> Self {
        for &(unknown, part) in &other.0 {
            match self.0.iter_mut().find(|term| term.0 == unknown) {
                Some(term) => term.1 += factor * part,
                None => self.0.push((unknown, factor * part)),
            }
        }
        self.0.retain(|term| term.1 != 0.0);
        self
    }
}

impl From<&[(usize, f64)]> for Sum {
    fn from(terms: &[(usize, f64)]) -> Self {
        Self(terms.to_vec())
    }
}

impl<T: Borrow<Sum>> Add<T> for Sum {
    type Output = Self;

    fn add(self, other: T) -> Self {
        self.plus(1.0, other.borrow())
    }
}

impl<T: Borrow<Sum>> Sub<T> for Sum {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self.plus(-1.0, other.borrow())
    }
}

impl Sub for &Sum {
    type Output = Sum;

    fn sub(self, other: Self) -> Sum {
        self.clone() - other
    }
}

impl Mul<f64> for Sum {
    type Output = Self;

    fn mul(mut self, factor: f64) -> Self {
        for term in &mut self.0 {
            term.1 *= factor;
        }
        self.0.retain(|term| term.1 != 0.0);
        self
    }
}

impl Mul<f64> for &Sum {
    type Output = Sum;

    fn mul(self, factor: f64) -> Sum {
        self.clone() * factor
    }
}

impl Motion {
    /// The same motion in axes that are turned clockwise, by the angle with this cosine and sine.
    pub fn turned(&self, [cosine, sine]: [f64; 2]) -> Self {
        Self {
            axial: &self.axial * cosine + &self.deflection * sine,
            deflection: &self.deflection * cosine - &self.axial * sine,
            rotation: self.rotation.clone(),
        }
    }

    /// The same motion in the axes that its own were turned from.
    pub fn turned_back(&self, [cosine, sine]: [f64; 2]) -> Self {
        self.turned([cosine, -sine])
    }

    /// The motion of a point on a rigid arm, which reaches so far `along` the axis and `across` it.
    pub fn on_arm(&self, along: f64, across: f64) -> Self {
        Self {
            axial: self.axial.clone() - &self.rotation * across,
            deflection: self.deflection.clone() + &self.rotation * along,
            rotation: self.rotation.clone(),
        }
    }

    pub fn each(&self) -> [&Sum; 3] {
        [&self.axial, &self.deflection, &self.rotation]
    }
}
