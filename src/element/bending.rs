//! One section on its own, bent until it carries given forces.

use super::group::Groups;
use super::station::Station;
use crate::law::Response;
use crate::numeric::{Excess, seek};
use crate::section::{Forces, Plane, Resultant};

/// A search strides by at most this strain, plus this share of the strain that it has reached.
const STRIDE: f64 = 4e-4;
const STRIDE_SHARE: f64 = 0.1;
/// No section is followed beyond this shortening or this opening at a face.
const DOMAIN: std::ops::RangeInclusive<f64> = -0.1..=1.0;

/// A station with its points, and the levels of its faces.
pub struct Bending<'a> {
    pub station: &'a mut Station,
    pub groups: &'a mut Groups,
    pub faces: [f64; 2],
    /// Whether all its laws are linear, so that no strain is too large for it.
    pub is_linear: bool,
    /// The force that may be left out of balance.
    pub tolerance: f64,
}

impl Bending<'_> {
    /// Bends it from its converged state until it carries `forces`, or else to its strength under
    /// that axial force. Returns that strength, if it falls short.
    pub fn carry(&mut self, forces: Forces) -> Option<f64> {
        let depth = self.faces[1] - self.faces[0];
        let (start, is_linear) = (self.station.committed, self.is_linear);
        let mut tried = vec![start];
        let longest = |curvature: f64| stride(curvature * depth, is_linear) / depth;
        let outcome = seek(start.curvature, self.tolerance * depth, longest, |curvature| {
            let section = self.balance(forces.axial, curvature, tried[tried.len() - 1])?;
            tried.push(self.station.plane);
            let [ea, es, ei] = section.stiffness;
            Some(Excess { value: section.forces.moment - forces.moment, slope: ei - es * es / ea })
        });
        let curvature = outcome.err()?;
        let strongest = tried.iter().rfind(|plane| plane.curvature == curvature).copied().unwrap_or(start);
        let moment = self.respond(strongest).forces.moment;
        // If no plane carries the axial force, there is no strength to speak of.
        (tried.len() > 1).then_some(moment)
    }

    /// Finds the plane of this `curvature` that carries an `axial` force, starting `near` another.
    pub fn balance(&mut self, axial: f64, curvature: f64, near: Plane) -> Option<Resultant> {
        // Turning about the face that is shortened most keeps the first guess short of crushing.
        let pivot = self.faces[usize::from(near.curvature < 0.0)];
        let guess = near.at(pivot) - pivot * curvature;
        let (faces, is_linear) = (self.faces, self.is_linear);
        let reach = curvature * (faces[1] - faces[0]);
        let mut section = Resultant::default();
        let found = seek(
            guess,
            self.tolerance,
            |strain| stride(strain.abs().max(reach.abs()), is_linear),
            |strain| {
                let plane = Plane { strain, curvature };
                if !is_linear && !faces.iter().all(|&level| DOMAIN.contains(&plane.at(level))) {
                    return None;
                }
                section = self.respond(plane);
                Some(Excess { value: section.forces.axial - axial, slope: section.stiffness[0] })
            },
        );
        let is_whole = !self.station.points().any(|point| self.groups.is_overstrained(point));
        (found.is_ok() && is_whole).then_some(section)
    }

    /// The forces at `plane`. A strand that is in action follows the concrete, and any other holds its stress.
    pub fn respond(&mut self, plane: Plane) -> Resultant {
        let (station, groups) = (&mut *self.station, &mut *self.groups);
        let mut section = station.respond_alone(plane, groups);
        for layer in &station.layers {
            section.add_fibre(layer.level, layer.area, groups.respond_at(layer.point, plane.at(layer.level)));
        }
        station.concrete = section.forces;
        let bars = station.bars.iter().map(|bar| (bar.point, bar.level, bar.area, bar.share));
        let strands = station
            .strands
            .iter()
            .map(|strand| (strand.point, strand.level, strand.effective_area(), strand.projection));
        for (point, level, area, share) in bars.chain(strands) {
            let Response { stress, tangent } = groups.respond_at(point, share * plane.at(level));
            section.add_fibre(level, area, Response { stress, tangent: share * tangent });
        }
        section
    }
}

fn stride(strain: f64, is_linear: bool) -> f64 {
    if is_linear { f64::MAX } else { STRIDE + STRIDE_SHARE * strain.abs() }
}
