//! All the elements, responding together.

use super::beam::Beam;
use super::beam_pack::NewBeam;
use super::beams::Beams;
use super::group::{Groups, PointId};
use super::inertia::{Inertia, PointMass};
use super::modes::Modes;
use super::second_order::SecondOrder;
use super::springs::Springs;
use super::station::Station;
use super::sum::Sum;
use super::viscosity::Viscosity;
use crate::lanes::{Column, Pack, WIDEST, each_part};
use crate::numeric::first_greatest;
use std::iter::zip;

/// Rayleigh's factors on the mass and on the stiffness.
#[derive(Clone, Copy, Default)]
pub struct Rayleigh {
    pub of_mass: f64,
    pub of_stiffness: f64,
}

#[derive(Default)]
pub struct Structure {
    pub modes: Modes,
    pub groups: Groups,
    pub beams: Beams,
    pub second_order: SecondOrder,
    /// The count of the packs of couplings that its elements set. Those of masses and of second order follow.
    pub material_couplings: usize,
    /// While the ground shakes.
    pub inertia: Option<Inertia>,
    viscosity: Option<Viscosity>,
    /// Whether a stage damps it in proportion to stiffness, which changes even its elastic couplings.
    pub is_viscous: bool,
    /// The force on each mode and the stiffness of each coupling, at the last response.
    pub forces: Column,
    pub stiffness: Column,
    /// The overall length, and the greatest depth of a section.
    pub length: f64,
    pub depth: f64,
    /// Whether it is one member, so that its unknowns have an order along it.
    pub is_chain: bool,
    /// The team of each member. The elements of a team lie side by side, and so it is best eliminated side by side too.
    pub teams: Vec<usize>,
    /// Patches of bond and lengths of steel outside the sections, which each follow a law.
    springs: Springs,
    elastic: Springs,
    /// They carry nothing at rest.
    masses: Springs,
    deformations: Column,
}

impl Structure {
    pub fn new(length: f64, depth: f64, is_chain: bool) -> Self {
        Self { length, depth, is_chain, ..Self::default() }
    }

    /// Takes all its beams.
    pub fn set_beams(&mut self, new_beams: Vec<NewBeam>) {
        self.beams = Beams::new(new_beams, &mut self.modes, &mut self.groups);
        for (pack, stiffness) in self.beams.rigid_shears() {
            self.elastic.add_pack(&mut self.modes, pack, stiffness);
        }
    }

    /// Puts a point of a law on a new mode, and returns that. Its `size` is the area of a bond, or the volume of a steel.
    pub fn add_spring(&mut self, strain: &Sum, point: PointId, size: f64) -> usize {
        let (pack, lane) = self.springs.add(&mut self.modes, strain, size);
        if lane == 0 {
            pack.slots = self.groups.add_slots(1);
        }
        self.groups.seat(point, WIDEST * pack.slots + lane);
        pack.mode(lane)
    }

    /// Adds a mode that stays elastic, and returns it.
    pub fn add_elastic(&mut self, strain: &Sum, stiffness: f64) -> usize {
        let (pack, lane) = self.elastic.add(&mut self.modes, strain, stiffness);
        pack.mode(lane)
    }

    /// Changes the `stiffness` of an elastic `mode`.
    pub fn set_elastic(&mut self, mode: usize, stiffness: f64) {
        self.elastic.resize(mode, stiffness);
    }

    /// Keeps the curvatures of two beams alike, with an elastic spring between them.
    pub fn add_tie(&mut self, beams: [usize; 2], stiffness: f64) {
        let [first, second] = beams.map(|beam| Sum::from(self.modes.terms(self.beams[beam].mode(1))));
        let tie = self.add_elastic(&(first - second), stiffness);
        for (beam, sign) in zip(beams, [1.0, -1.0]) {
            self.beams[beam].ties.push((tie, sign));
        }
    }

    /// Adds a mode for the mass that a `displacement` along `heading` may carry.
    pub fn add_mass(&mut self, displacement: &Sum, heading: [f64; 2]) -> PointMass {
        let (pack, lane) = self.masses.add(&mut self.modes, displacement, 0.0);
        PointMass { mode: pack.mode(lane), coupling: pack.coupling(lane), mass: 0.0, heading }
    }

    /// The packs of couplings whose stiffness never changes, with that stiffness.
    pub fn constant_couplings(&self) -> impl Iterator<Item = (usize, Pack)> {
        self.elastic.packs.iter().filter(|_| !self.is_viscous).map(|pack| (pack.couplings, pack.sizes))
    }

    /// Finds the `nodal` forces and the tangent at `displacements`, reached directly from the converged state.
    pub fn respond(&mut self, displacements: &[f64], nodal: &mut [f64]) {
        self.deformations.grow(WIDEST * self.modes.packs());
        self.forces.grow(WIDEST * self.modes.packs());
        self.stiffness.grow(WIDEST * self.modes.couplings.len());

        self.modes.measure(displacements, &mut self.deformations);
        if !self.second_order.is_empty() {
            self.second_order.add_squares(&mut self.deformations.0);
        }
        self.beams.deform(&self.deformations, &mut self.groups);
        for pack in &self.springs.packs {
            self.groups.strains.0[pack.slots] = self.deformations.0[pack.modes];
        }

        self.groups.respond();
        self.beams.integrate(&self.groups, &mut self.forces, &mut self.stiffness);
        self.integrate_springs();
        if let (Some(viscosity), Some(inertia)) = (&mut self.viscosity, &self.inertia) {
            viscosity.respond(
                &self.modes,
                inertia.step.seconds,
                &self.deformations,
                &mut self.forces,
                &mut self.stiffness,
            );
        }
        if !self.second_order.is_empty() {
            self.second_order.apply_chain_rule(&mut self.forces.0, &mut self.stiffness.0);
        }
        if let Some(inertia) = &mut self.inertia {
            inertia.respond(&self.deformations, &mut self.forces, &mut self.stiffness);
        }
        self.modes.distribute(&self.forces, nodal);
    }

    fn integrate_springs(&mut self) {
        let (forces, stiffness) = (&mut self.forces.0[..], &mut self.stiffness.0[..]);
        each_part!(|part| {
            for pack in &self.springs.packs {
                forces[pack.modes].set(part, pack.sizes.get(part) * self.groups.stresses.0[pack.slots].get(part));
                stiffness[pack.couplings]
                    .set(part, pack.sizes.get(part) * self.groups.tangents.0[pack.slots].get(part));
            }
            for springs in [&self.elastic, &self.masses] {
                for pack in &springs.packs {
                    forces[pack.modes].set(part, pack.sizes.get(part) * self.deformations.0[pack.modes].get(part));
                    stiffness[pack.couplings].set(part, pack.sizes.get(part));
                }
            }
        });
    }

    /// Lets these `masses` move from rest at the last response, on ground that moves along `heading`.
    pub fn set_moving(
        &mut self,
        displacements: &[f64],
        masses: &[PointMass],
        heading: [f64; 2],
        ground: f64,
        damping: Rayleigh,
    ) {
        self.inertia = Some(Inertia::new(masses, heading, ground, damping.of_mass, &self.deformations));
        if damping.of_stiffness > 0.0 {
            self.viscosity = Some(Viscosity::new(damping.of_stiffness, &self.modes, self.material_couplings));
            self.respond(displacements, &mut vec![0.0; displacements.len()]);
            self.advance_viscosity();
        }
    }

    /// Ends a step of time at the last response.
    pub fn advance(&mut self) {
        let viscous_work = self.advance_viscosity();
        if let Some(inertia) = &mut self.inertia {
            inertia.advance(viscous_work);
        }
    }

    /// Brings the `nodal` forces to the start of the next step of time. Nothing has moved, so the materials need not be asked.
    pub fn start_step(&mut self, nodal: &mut [f64]) {
        if let Some(viscosity) = &self.viscosity {
            for (force, viscous) in zip(self.forces.iter_mut(), viscosity.last_forces().iter()) {
                *force -= viscous;
            }
            self.second_order.take_back(&viscosity.last_forces().0, &mut self.forces.0);
        }
        if let Some(inertia) = &mut self.inertia {
            inertia.respond(&self.deformations, &mut self.forces, &mut self.stiffness);
        }
        self.modes.distribute(&self.forces, nodal);
    }

    fn advance_viscosity(&mut self) -> f64 {
        let Some(viscosity) = &mut self.viscosity else { return 0.0 };
        viscosity.advance(|stiffness| {
            self.beams.clear_softening(stiffness);
            for pack in &self.springs.packs {
                stiffness.0[pack.couplings].0.iter_mut().for_each(|stiffness| *stiffness = stiffness.max(0.0));
            }
        })
    }

    /// How many times its own stiffness it has in a step of time, with its viscosity.
    pub fn viscous_stiffening(&self) -> f64 {
        self.viscosity
            .as_ref()
            .zip(self.inertia.as_ref())
            .map_or(1.0, |(viscosity, inertia)| 1.0 + viscosity.factor / inertia.step.seconds)
    }

    pub fn stop_moving(&mut self) {
        self.inertia = None;
        self.viscosity = None;
    }

    /// Makes the last response the converged state.
    pub fn commit(&mut self) {
        self.groups.commit();
        self.beams.commit(&mut self.groups.concrete);
    }

    /// Visits every station, with the points of steel.
    pub fn each_station(&mut self, mut visit: impl FnMut(usize, &mut Station, &mut Groups)) {
        for index in 0..self.beams.len() {
            for station in &mut self.beams[index].stations {
                visit(index, station, &mut self.groups);
            }
        }
    }

    pub fn is_linear(&self) -> bool {
        let mut patches = self.beams.iter().flat_map(|beam| &beam.stations).flat_map(|station| &station.patches);
        self.second_order.is_empty()
            && self.groups.iter().all(|group| group.points.law.is_linear() || group.sites.is_empty())
            && patches.all(|patch| patch.law.is_linear())
    }

    /// The greatest force in the concrete of any section, counting a moment over the depth.
    pub fn intensity(&self) -> f64 {
        self.beams.intensity(self.depth)
    }

    /// The least `EA` of any element, at the last response.
    pub fn least_axial_stiffness(&self) -> f64 {
        self.beams.least_axial_stiffness(&self.stiffness)
    }

    /// The greatest change of strain at a face that a `movement` of the unknowns would bring.
    pub fn strain_of(&self, movement: &[f64]) -> f64 {
        let mut deformations = self.modes.zeros();
        self.modes.measure(movement, &mut deformations);
        self.beams.greatest_strain(&deformations)
    }

    /// The index of the element whose faces are strained most.
    pub fn most_strained(&self) -> usize {
        let strain = |beam: &Beam| {
            let at_faces = beam.stations.iter().flat_map(|station| beam.faces.map(|level| station.plane.at(level)));
            at_faces.map(f64::abs).fold(0.0, f64::max)
        };
        first_greatest(self.beams.iter().map(strain)).unwrap_or(0)
    }
}
