//! The tangent that is factorised: the structure's own, stiffened where it is not positive definite.

use super::assembly::System;
use crate::lanes::Column;
use std::iter::zip;

/// The least and the greatest share of the elastic stiffness that is added to a tangent which needs some.
const LEAST_STIFFENING: f64 = 1e-10;
const MOST_STIFFENING: f64 = 1e3;
/// A stiffness within this share of the elastic one is zero.
const NEUTRAL: f64 = 1e-6;

pub struct Tangent {
    /// The stiffness of the undamaged structure, coupling by coupling.
    pub elastic: Column,
    stiffened: Vec<f64>,
    /// The share of the elastic stiffness that was last needed.
    stiffening: f64,
    /// Whether the last factorisation still foretells the next step.
    is_current: bool,
}

impl Tangent {
    pub fn new(elastic: Column) -> Self {
        Self { elastic, stiffened: Vec::new(), stiffening: 0.0, is_current: false }
    }

    /// Keeps the last factorisation for the first guess of the next step.
    pub fn keep(&mut self) {
        self.is_current = true;
    }

    pub fn is_kept(&self) -> bool {
        self.is_current
    }

    /// Whether a factorisation was kept. It serves once.
    pub fn take(&mut self) -> bool {
        std::mem::take(&mut self.is_current)
    }

    pub fn restart(&mut self) {
        self.stiffening = 0.0;
    }

    /// Factorises `K + stiffening * K_elastic`, with as little stiffening as makes it positive definite.
    pub fn factorise(&mut self, system: &mut System, stiffness: &[f64]) -> bool {
        if system.factorise(stiffness) {
            return true;
        }
        self.stiffening = (self.stiffening / 16.0).max(LEAST_STIFFENING);
        while self.stiffening < MOST_STIFFENING {
            if self.factorise_stiffened(system, stiffness, self.stiffening) {
                return true;
            }
            self.stiffening *= 4.0;
        }
        false
    }

    /// Whether a stiffness is positive definite, or fails to be only where it is zero.
    pub fn is_stable(&mut self, system: &mut System, stiffness: &[f64]) -> bool {
        self.factorise_stiffened(system, stiffness, NEUTRAL)
    }

    fn factorise_stiffened(&mut self, system: &mut System, stiffness: &[f64], share: f64) -> bool {
        self.stiffened.clear();
        self.stiffened.extend(zip(stiffness, self.elastic.iter()).map(|(now, elastic)| now + share * elastic));
        system.factorise(&self.stiffened)
    }
}
