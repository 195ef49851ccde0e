//! A length of the member: plane sections at one or three stations, and the tendons that slip through them.
//!
//! Its modes are the mean strain and curvature; with three stations, the linear rise of each; then
//! `s'` for each tendon.

use super::{Group, Modes, PointId};
use crate::section::{Patch, Plane, Resultant};
use pulp::Arch;

pub struct Beam {
    pub stations: Vec<Station>,
    /// The levels of the top and bottom faces below the axis.
    pub faces: [f64; 2],
    first_mode: usize,
    /// The mode `s'` of the first tendon.
    first_slip: usize,
    first_coupling: usize,
}

pub struct Station {
    pub x: f64,
    /// From -1 at the start of the element to 1 at its end.
    pub place: f64,
    /// The length that it stands for.
    pub length: f64,
    pub patches: Vec<Patch>,
    pub bars: Vec<Bar>,
    pub strands: Vec<Strand>,
    pub plane: Plane,
    pub committed: Plane,
    /// The axial force and the moment in the patches.
    pub concrete: [f64; 2],
}

pub struct Bar {
    pub level: f64,
    pub area: f64,
    pub point: PointId,
}

/// A tendon where it crosses a station.
pub struct Strand {
    pub level: f64,
    pub area: f64,
    /// `J`, and its reciprocal.
    pub stretch: f64,
    pub per_stretch: f64,
    /// `c`.
    pub projection: f64,
    pub point: PointId,
}

impl Strand {
    /// The area of a bar that would act on the section as the tendon does.
    pub fn effective_area(&self) -> f64 {
        self.area * self.stretch * self.projection
    }
}

impl Beam {
    /// Takes the section's modes from `first_mode` on, and adds the `slip_rates` of its tendons.
    pub fn new(
        modes: &mut Modes,
        first_mode: usize,
        slip_rates: &[[(usize, f64); 2]],
        stations: Vec<Station>,
        faces: [f64; 2],
    ) -> Self {
        let beam =
            Self { stations, faces, first_mode, first_slip: modes.count(), first_coupling: modes.couplings.len() };
        let section_modes = first_mode..first_mode + if beam.is_block() { 2 } else { 4 };
        for row in section_modes.clone() {
            (row..section_modes.end).for_each(|column| _ = modes.couple(row, column));
        }
        for terms in slip_rates {
            let slip = modes.add(terms);
            section_modes.clone().chain([slip]).for_each(|other| _ = modes.couple(other, slip));
        }
        beam
    }

    pub fn is_block(&self) -> bool {
        self.stations.len() == 1
    }

    pub fn middle(&self) -> &Station {
        &self.stations[self.stations.len() / 2]
    }

    pub fn length(&self) -> f64 {
        self.stations.iter().map(|station| station.length).sum()
    }

    /// The plane section at `place`, for these values of all modes.
    #[inline]
    pub(super) fn plane(&self, deformations: &[f64], place: f64) -> Plane {
        let mode = |index: usize| deformations[self.first_mode + index];
        if self.is_block() {
            Plane { strain: mode(0), curvature: mode(1) }
        } else {
            Plane { strain: mode(0) + place * mode(2), curvature: mode(1) + place * mode(3) }
        }
    }

    /// Passes the strains on to the bars and the tendons.
    #[inline]
    pub(super) fn deform(&mut self, deformations: &[f64], groups: &mut [Group]) {
        for index in 0..self.stations.len() {
            let plane = self.plane(deformations, self.stations[index].place);
            let station = &mut self.stations[index];
            station.plane = plane;
            for bar in &station.bars {
                bar.point.impose(groups, plane.at(bar.level));
            }
            for (strand, slip_rate) in station.strands.iter().zip(&deformations[self.first_slip..]) {
                strand
                    .point
                    .impose(groups, strand.projection * plane.at(strand.level) + slip_rate * strand.per_stretch);
            }
        }
    }

    /// Adds the forces on its modes and the stiffness of its couplings.
    #[inline]
    pub(super) fn integrate(&mut self, arch: Arch, groups: &[Group], forces: &mut [f64], stiffness: &mut [f64]) {
        if self.is_block() {
            self.integrate_modes::<2>(arch, groups, forces, stiffness);
        } else {
            self.integrate_modes::<4>(arch, groups, forces, stiffness);
        }
    }

    /// Even modes of the `N` are strains and odd ones curvatures.
    #[inline]
    fn integrate_modes<const N: usize>(
        &mut self,
        arch: Arch,
        groups: &[Group],
        forces: &mut [f64],
        stiffness: &mut [f64],
    ) {
        let (of_section, of_slips) = stiffness[self.first_coupling..].split_at_mut(N * (N + 1) / 2);
        for station in &mut self.stations {
            let shape: [f64; N] = std::array::from_fn(|mode| if mode < 2 { 1.0 } else { station.place });
            let mut section = Resultant::default();
            for patch in &mut station.patches {
                section += patch.respond(arch, station.plane);
            }
            station.concrete = section.force;
            for bar in &station.bars {
                section.add_fibre(bar.level, bar.area, bar.point.response(groups));
            }
            for (index, strand) in station.strands.iter().enumerate() {
                let mut response = strand.point.response(groups);
                let (volume, couplings) = (strand.area * station.length, &mut of_slips[index * (N + 1)..][..N + 1]);
                forces[self.first_slip + index] += volume * response.stress;
                couplings[N] += volume * response.tangent * strand.per_stretch;
                response.tangent *= strand.projection;
                for mode in 0..N {
                    couplings[mode] += volume * response.tangent * [1.0, strand.level][mode % 2] * shape[mode];
                }
                section.add_fibre(strand.level, strand.effective_area(), response);
            }
            let (forces, mut coupling) = (&mut forces[self.first_mode..][..N], 0);
            for row in 0..N {
                let weight = station.length * shape[row];
                forces[row] += weight * section.force[row % 2];
                for column in row..N {
                    of_section[coupling] += weight * shape[column] * section.stiffness[row % 2 + column % 2];
                    coupling += 1;
                }
            }
        }
    }

    #[inline]
    pub(super) fn commit(&mut self, arch: Arch) {
        for station in &mut self.stations {
            station.committed = station.plane;
            station.patches.iter_mut().for_each(|patch| patch.commit(arch, station.plane));
        }
    }

    /// The element's mean axial force and moment in its concrete, its bars and its tendons.
    pub fn shares(&self, groups: &[Group]) -> [[f64; 2]; 3] {
        let mut shares = [Resultant::default(); 3];
        let length = self.length();
        for station in &self.stations {
            let weight = station.length / length;
            shares[0] += Resultant { force: station.concrete.map(|force| weight * force), ..Resultant::default() };
            for bar in &station.bars {
                shares[1].add_fibre(bar.level, weight * bar.area, bar.point.response(groups));
            }
            for strand in &station.strands {
                shares[2].add_fibre(strand.level, weight * strand.effective_area(), strand.point.response(groups));
            }
        }
        shares.map(|share| share.force)
    }
}
