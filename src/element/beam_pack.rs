//! Beams that are alike, side by side in the lanes of a pack: strains from their modes, and forces and stiffness from stresses.
//!
//! The modes of a section are a strain and a curvature, and for three stations the rise of each from the middle to the end:
//!
//! ```text
//! e(place) = e0 + place * e1        k(place) = k0 + place * k1
//! ```

use super::beam::Beam;
use super::group::Groups;
use super::modes::Modes;
use super::station_pack::StationPack;
use super::sum::Sum;
use crate::lanes::{Lanes, Mask, Pack, Part, WIDEST};
use crate::section::{PatchPack, Plane, Resultant};
use pulp::Simd;
use std::iter::zip;

/// The most modes that a beam has without its tendons.
const MOST_OWN: usize = 5;

pub struct BeamPack {
    pub beams: Vec<Beam>,
    pub stations: Vec<StationPack>,
    pub length: Pack,
    pub faces: [Pack; 2],
    pub squashing_strain: Pack,
    /// The counts of the modes that its sections feel, of those with the shear of concrete, and of its tendons.
    section_modes: usize,
    own_modes: usize,
    tendons: usize,
    /// What its concrete gave in shear at the last response.
    of_webs: Resultant<Pack>,
    /// Its packs in each of the structure's lists.
    pub counts: Counts,
}

/// So many packs in each list.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub modes: usize,
    pub couplings: usize,
    pub slots: usize,
    pub patches: usize,
}

impl Counts {
    /// All that there are so far.
    pub fn of(modes: &Modes, groups: &Groups) -> Self {
        Self {
            modes: modes.packs(),
            couplings: modes.couplings.len(),
            slots: groups.strains.0.len(),
            patches: groups.concrete.len(),
        }
    }

    fn since(self, earlier: Self) -> Self {
        Self {
            modes: self.modes - earlier.modes,
            couplings: self.couplings - earlier.couplings,
            slots: self.slots - earlier.slots,
            patches: self.patches - earlier.patches,
        }
    }
}

/// A beam, with the sums of unknowns that are its modes.
pub struct NewBeam {
    /// Its place among all beams.
    pub index: usize,
    pub beam: Beam,
    pub own: Vec<Sum>,
    /// `s'` of each of its tendons.
    pub slip_rates: Vec<Sum>,
}

impl BeamPack {
    /// Adds the modes, the couplings and the slots of beams that have as many stations and own modes as each other.
    /// One that has less steel than another leaves lanes idle.
    pub fn new(new_beams: Vec<NewBeam>, modes: &mut Modes, groups: &mut Groups) -> Self {
        let first = Counts::of(modes, groups);
        let (section_modes, own_modes) = (new_beams[0].beam.section_modes(), new_beams[0].beam.own_modes());
        let tendons = new_beams.iter().map(|new| new.slip_rates.len()).max().unwrap_or(0);
        for _ in 0..new_beams[0].own.len() + tendons {
            modes.add_pack();
        }
        let own = first.modes..first.modes + own_modes;
        for row in own.clone() {
            for column in row..own.end {
                modes.couple(row, column);
            }
        }
        for slip in modes.packs() - tendons..modes.packs() {
            for other in own.clone().chain([slip]) {
                modes.couple(other, slip);
            }
        }

        let mut beams = Vec::with_capacity(new_beams.len());
        for (lane, NewBeam { mut beam, own, slip_rates, .. }) in new_beams.into_iter().enumerate() {
            beam.first_mode = WIDEST * first.modes + lane;
            for (nth, sum) in own.iter().chain(&slip_rates).enumerate() {
                modes.set(beam.mode(nth), sum);
            }
            beams.push(beam);
        }
        let stations = (0..beams[0].stations.len()).map(|index| StationPack::new(&mut beams, index, groups)).collect();
        let webs = beams.iter_mut().filter_map(|beam| beam.shear.as_mut());
        PatchPack::seat(webs.enumerate(), &mut groups.concrete);
        Self {
            length: Pack::of(&beams, |beam| beam.length),
            faces: [0, 1].map(|face| Pack::of(&beams, |beam| beam.faces[face])),
            squashing_strain: Pack::of(&beams, |beam| beam.squashing_strain),
            beams,
            stations,
            section_modes,
            own_modes,
            tendons,
            of_webs: Resultant::default(),
            counts: Counts::of(modes, groups).since(first),
        }
    }

    /// Reads again how the steel of its beams follows them.
    pub fn reread(&mut self) {
        for (index, stations) in self.stations.iter_mut().enumerate() {
            stations.read_steel(&self.beams, index);
        }
    }

    /// The plane sections at `place`, from the values of its `modes`.
    #[inline(always)]
    pub fn plane<S: Simd>(&self, part: Part<S>, modes: &[Pack], place: f64) -> Plane<Lanes<S>> {
        let mut plane = Plane { strain: modes[0].get(part), curvature: modes[1].get(part) };
        if self.section_modes > 2 {
            plane.strain += place * modes[2].get(part);
            plane.curvature += place * modes[3].get(part);
        }
        plane
    }

    /// Passes the values of its `modes` on to its sections, and to the `strains` of its steel.
    #[inline(always)]
    pub fn deform<S: Simd>(&mut self, part: Part<S>, modes: &[Pack], strains: &mut [Pack]) {
        let (own, slip_rates) = (&modes[..self.own_modes], &modes[modes.len() - self.tendons..]);
        let mut strains = strains.iter_mut();
        for index in 0..self.stations.len() {
            let plane = self.plane(part, modes, self.stations[index].place);
            let stations = &mut self.stations[index];
            stations.plane.strain.set(part, plane.strain);
            stations.plane.curvature.set(part, plane.curvature);
            for (bars, strain) in zip(&stations.bars, &mut strains) {
                strain.set(part, bars.share.get(part) * plane.at(bars.level.get(part)));
            }
            for ((strands, slip_rate), strain) in zip(zip(&stations.strands, slip_rates), &mut strains) {
                let mut sum = strands.of_slip.get(part) * slip_rate.get(part);
                for (share, mode) in zip(&strands.of_modes, own) {
                    sum += share.get(part) * mode.get(part);
                }
                strain.set(part, sum);
            }
        }
    }

    /// Lets its `patches` respond to these values of its `modes`.
    pub fn respond_in_concrete(&mut self, modes: &[Pack], mut patches: &mut [PatchPack]) {
        for stations in &mut self.stations {
            stations.respond_in_concrete(patches.split_off_mut(..stations.patches).unwrap_or_default());
        }
        if !patches.is_empty() {
            self.of_webs = Resultant::default();
            let planes = Plane { strain: Pack::ZERO, curvature: modes[self.section_modes] };
            patches.iter_mut().for_each(|webs| webs.respond(&planes, &mut self.of_webs));
        }
    }

    /// Sets the `forces` on its modes and the `stiffness` of its couplings, once its concrete and its `steel` have responded.
    #[inline(always)]
    pub fn integrate<S: Simd>(
        &mut self,
        part: Part<S>,
        steel: [&[Pack]; 2],
        forces: &mut [Pack],
        stiffness: &mut [Pack],
    ) {
        match (self.section_modes, self.own_modes) {
            (2, 2) => self.integrate_modes::<S, 2, 2>(part, steel, forces, stiffness),
            (2, _) => self.integrate_modes::<S, 2, 3>(part, steel, forces, stiffness),
            (_, 4) => self.integrate_modes::<S, 4, 4>(part, steel, forces, stiffness),
            _ => self.integrate_modes::<S, 4, 5>(part, steel, forces, stiffness),
        }
    }

    /// For `M` modes of the section, of which the even are strains and the odd curvatures, and `N` own modes.
    #[inline(always)]
    fn integrate_modes<S: Simd, const M: usize, const N: usize>(
        &mut self,
        part: Part<S>,
        [mut stresses, mut tangents]: [&[Pack]; 2],
        forces: &mut [Pack],
        stiffness: &mut [Pack],
    ) {
        let (of_own, of_slips) = stiffness.split_at_mut(N * (N + 1) / 2);
        let (on_own, on_slips) = forces.split_at_mut(forces.len() - self.tendons);
        let zero = part.splat(0.0);
        let (mut force, mut tangent) = ([zero; N], [[zero; N]; N]);
        for (on_slip, of_slip) in zip(&mut *on_slips, of_slips.chunks_exact_mut(N + 1)) {
            on_slip.set(part, zero);
            for coupling in of_slip {
                coupling.set(part, zero);
            }
        }
        for stations in &mut self.stations {
            let section = stations.sections(part, stresses, tangents);
            let shape = [1.0, 1.0, stations.place, stations.place];
            for row in 0..M {
                let weight = shape[row] * stations.length.get(part);
                force[row] += weight * [section.forces.axial, section.forces.moment][row % 2];
                for column in row..M {
                    tangent[row][column] += shape[column] * weight * section.stiffness[row % 2 + column % 2];
                }
            }

            let slips = zip(&mut *on_slips, of_slips.chunks_exact_mut(N + 1));
            for (slot, (strands, (on_slip, of_slip))) in zip(stations.bars.len().., zip(&stations.strands, slips)) {
                let (volume, slip) = (strands.volume.get(part), strands.of_slip.get(part));
                let (pull, rigidity) = (volume * stresses[slot].get(part), volume * tangents[slot].get(part));
                on_slip.add(part, pull * slip);
                of_slip[N].add(part, rigidity * slip * slip);
                for row in 0..N {
                    let share = strands.of_modes[row].get(part);
                    force[row] += pull * share;
                    of_slip[row].add(part, rigidity * share * slip);
                    for (entry, other) in zip(&mut tangent[row][row..], &strands.of_modes[row..]) {
                        *entry += rigidity * share * other.get(part);
                    }
                }
            }
            (stresses, tangents) = (&stresses[stations.slots()..], &tangents[stations.slots()..]);
        }
        if N > M {
            let (webs, length) = (self.of_webs.get(part), self.length.get(part));
            force[N - 1] += length * webs.forces.moment;
            tangent[N - 1][N - 1] += length * webs.stiffness[2];
        }

        let mut coupling = 0;
        for row in 0..N {
            on_own[row].set(part, force[row]);
            for &entry in &tangent[row][row..] {
                of_own[coupling].set(part, entry);
                coupling += 1;
            }
        }
    }

    /// Tells its beams of the last response.
    pub fn report(&mut self) {
        for (index, stations) in self.stations.iter().enumerate() {
            stations.report(&mut self.beams, index);
        }
    }

    /// Makes the last response the converged state.
    pub fn commit(&mut self, patches: &mut [PatchPack]) {
        for stations in &mut self.stations {
            stations.committed = stations.plane;
        }
        patches.iter_mut().for_each(PatchPack::commit);
        self.report();
    }

    /// Clears the `stiffness` of each beam in which some deformation of its section would give out work: where Gauss's
    /// elimination meets a negative pivot. The tendons go first, as if free to slip, since those lend a section no stiffness.
    #[inline(always)]
    pub fn clear_softening<S: Simd>(&self, part: Part<S>, stiffness: &mut [Pack]) {
        let (size, own, zero) = (self.section_modes, self.own_modes, part.splat(0.0));
        let mut entries = stiffness.iter();
        let mut matrix = [[zero; MOST_OWN]; MOST_OWN];
        for (index, row) in matrix[..own].iter_mut().enumerate() {
            for (own, entry) in zip(&mut row[index..own], &mut entries) {
                *own = entry.get(part);
            }
        }
        let mut softens = zero.above(zero);
        for of_slip in entries.as_slice().chunks_exact(own + 1) {
            let mut row = [zero; MOST_OWN];
            for (own, entry) in zip(&mut row, of_slip) {
                *own = entry.get(part);
            }
            softens = softens | eliminate(&mut matrix, 0, &row[..size], of_slip[own].get(part));
        }
        for index in 0..size {
            let row = matrix[index];
            softens = softens | eliminate(&mut matrix, index + 1, &row[..size], row[index]);
        }
        if softens.any() {
            for entry in stiffness {
                entry.set(part, softens.select(0.0, entry.get(part)));
            }
        }
    }
}

/// Takes a `row` with this `pivot` out of the rows of `matrix` from the `first` on. Returns the lanes that are not stable.
#[inline(always)]
fn eliminate<S: Simd>(
    matrix: &mut [[Lanes<S>; MOST_OWN]; MOST_OWN],
    first: usize,
    row: &[Lanes<S>],
    pivot: Lanes<S>,
) -> Mask<S> {
    let reciprocal = pivot.above(0.0).select(1.0 / pivot, 0.0);
    let mut size = pivot.abs();
    for later in first..row.len() {
        size += row[later].abs();
        for column in later..row.len() {
            matrix[later][column] += -row[later] * reciprocal * row[column];
        }
    }
    pivot.above(0.0).select(0.0, size).above(0.0)
}
