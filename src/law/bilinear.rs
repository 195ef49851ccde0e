//! Two straight lines with kinematic hardening, for steel or for bond.

use super::{Law, Response};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bilinear {
    pub modulus: f64,
    pub yield_stress: f64,
    /// The second slope over the first.
    pub hardening: f64,
}

impl Law for Bilinear {
    /// The plastic strain.
    type State = f64;

    #[inline]
    fn respond(&self, plastic: &f64, strain: f64) -> Response {
        let second_slope = self.hardening * self.modulus;
        let centre = second_slope * strain;
        let half_band = (1.0 - self.hardening) * self.yield_stress;
        let elastic = self.modulus * (strain - plastic);
        let stress = elastic.max(centre - half_band).min(centre + half_band);
        Response { stress, tangent: if stress == elastic { self.modulus } else { second_slope } }
    }

    #[inline]
    fn commit(&self, plastic: &mut f64, strain: f64, stress: f64) {
        *plastic = strain - stress * self.modulus.recip();
    }
}
