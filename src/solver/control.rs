//! Displacement control, where the loads act away from the driven unknown.
//!
//! Think of a prop at the driven unknown. The load factor is the one that leaves the prop with nothing to carry.

use super::{Failure, Method, Solver};
use std::iter::zip;

/// The share of the load factor by which a descent may move it at once.
const GENTLY: f64 = 0.05;
/// The share of the greatest load that the prop may carry while the structure snaps.
const HEAVY: f64 = 0.25;

#[derive(Default)]
pub struct Control {
    /// The displacements of the propped structure under the load pattern alone.
    pattern_response: Vec<f64>,
    /// The factorisation that gave them.
    solved_with: Option<usize>,
    /// The force that the pattern puts on the prop, while the structure is elastic.
    elastic_prop_force: Option<f64>,
}

impl Control {
    pub fn restart(&mut self) {
        self.solved_with = None;
        self.elastic_prop_force = None;
    }
}

impl Solver {
    /// Moves the load factor so that the driven unknown's own equation holds, by bordering:
    ///
    /// ```text
    /// du = du_residual + d_lambda * du_pattern
    /// k . du + k_dd gap = r_d + d_lambda * p_d
    /// ```
    pub(super) fn correct_load_factor(&mut self, gap: f64, method: Method) -> Result<(), Failure> {
        let last = self.system.free().len();
        let pattern_response = &mut self.control.pattern_response;
        if self.control.solved_with.replace(self.system.factorisations) != Some(self.system.factorisations) {
            pattern_response.clear();
            pattern_response.extend_from_slice(&self.residual.pattern[..last]);
            self.system.solve(pattern_response);
        }

        let border = &self.system.border;
        let imbalance = border.force(&self.correction) + border.own * gap - self.residual.forces[last];
        let prop_force = self.pattern[self.system.unknowns()[last]] - border.force(pattern_response);
        let elastic_prop_force = *self.control.elastic_prop_force.get_or_insert(prop_force);
        let mut factor_change = imbalance / prop_force;
        if method != Method::Newton && gap == 0.0 {
            factor_change = self.ease_prop(factor_change.abs(), imbalance * elastic_prop_force, method);
        }
        if !factor_change.is_finite() || elastic_prop_force.abs() <= 1e-9 * self.residual.greatest_of_pattern {
            return Err(Failure::Uncontrollable);
        }

        for (correction, per_factor) in zip(&mut self.correction, &self.control.pattern_response) {
            *correction += factor_change * per_factor;
        }
        self.trial.factor += factor_change;
        self.residual.add_load(factor_change);
        Ok(())
    }

    /// Notes the factor that the tangent expects once the `gap` is closed.
    pub(super) fn foretell_factor(&mut self, gap: f64) {
        let mut factor = self.trial.factor;
        if !self.residual.loads_free_unknowns {
            let (last, border) = (self.system.free().len(), &self.system.border);
            factor += (border.force(&self.correction) + border.own * gap) / self.pattern[self.system.unknowns()[last]];
        }
        if let Some(peaks) = &mut self.peaks {
            peaks.foretell(self.converged.factor, factor, gap);
        }
    }

    /// The change of factor in a descent. The potential holds for one factor only. So the structure
    /// first comes to rest on the prop, and the factor then moves by little, in the `direction` that eases it.
    fn ease_prop(&mut self, size: f64, direction: f64, method: Method) -> f64 {
        let last = self.system.free().len();
        let on_prop = self.residual.forces[last].abs();
        let is_resting = self.convergence.greatest(&self.residual.forces[..last]) <= 0.1 * on_prop;
        // In a snap the prop could break the structure somewhere else, before it came to rest.
        let is_overloaded =
            method == Method::Snap && on_prop > HEAVY * (self.trial.factor * self.residual.greatest_of_pattern).abs();
        if !is_resting && !is_overloaded {
            return 0.0;
        }
        if method == Method::Snap {
            self.structure.commit();
        }
        let least_factor = self.convergence.scale() * 1e-2 / self.residual.greatest_of_pattern;
        let factor = self.trial.factor.abs().max(self.converged.factor.abs()).max(least_factor);
        size.min(GENTLY * factor).copysign(direction)
    }
}
