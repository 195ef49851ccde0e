//! The passes over the fibres of a pack of patches.

use super::ageing::Ageing;
use super::fibres::Grid;
use super::{Forces, Plane, Resultant};
use crate::lanes::{Column, Lanes, Pack, Part, each_part};
use crate::law::{Concrete, Memory, Outcome, Response};
use pulp::Simd;
use std::ops::Range;

/// Packs of fibres at a plane.
pub struct Layers<'a> {
    pub grid: &'a Grid,
    pub memory: &'a mut Column,
    pub plane: &'a Plane<Pack>,
}

/// What the fibres of one `layer` remember.
#[inline(always)]
fn recall<C: Concrete, S: Simd>(memory: &[Pack], layer: usize, part: Part<S>) -> Memory<Lanes<S>> {
    let (own, mut past) = (&memory[C::REMEMBERS * layer..][..C::REMEMBERS], [part.splat(0.0); 4]);
    for field in 0..C::REMEMBERS {
        past[field] = own[field].get(part);
    }
    past
}

impl Layers<'_> {
    /// Adds their forces and their stiffness to the `sums`. Returns the packs that this may damage.
    #[inline(never)]
    pub fn integrate<C: Concrete>(self, law: &C, sums: &mut Resultant<Pack>) -> Range<usize> {
        let mut damaged = usize::MAX..0;
        each_part!(|part| {
            let (levels, plane) = (&self.grid.levels.0[..], self.plane.get(part));
            let (areas, memory) = (&self.grid.areas.0[..levels.len()], &self.memory.0[..]);
            let (mut sum, mut own) = (sums.get(part), damaged.clone());
            for layer in 0..levels.len() {
                let (level, area) = match self.grid.uniform.get(layer) {
                    Some(&(level, area)) => (part.splat(level), part.splat(area)),
                    None => (levels[layer].get(part), areas[layer].get(part)),
                };
                let strain = level.mul_add(plane.curvature, plane.strain);
                let response = match law.respond_lanes(&recall::<C, _>(memory, layer, part), strain) {
                    Outcome::Open => continue,
                    Outcome::Known(response) => response,
                    Outcome::Damaging(response) => {
                        own = own.start.min(layer)..own.end.max(layer + 1);
                        response
                    }
                };
                sum.add_layer(level, area, response);
            }
            sums.set(part, sum);
            damaged = own;
        });
        damaged
    }

    /// The same where time or heat has strained them, which notes their strains and stresses in `ageing`.
    #[inline(never)]
    pub fn integrate_aged<C: Concrete>(self, law: &C, ageing: &mut Ageing, sums: &mut Resultant<Pack>) {
        each_part!(|part| {
            let (levels, plane) = (&self.grid.levels.0[..], self.plane.get(part));
            let (mut sum, memory) = (sums.get(part), &self.memory.0[..]);
            for (layer, level) in levels.iter().enumerate() {
                let available = plane.at(level.get(part)) - ageing.free.0[layer].get(part);
                let (strain, response) = creep(law, ageing, &recall::<C, _>(memory, layer, part), available);
                ageing.strains.0[layer].set(part, strain);
                ageing.stresses.0[layer].set(part, response.stress);
                sum.add_layer(level.get(part), self.grid.areas.0[layer].get(part), response);
            }
            sums.set(part, sum);
        });
    }

    /// Lets the `damaged` packs remember the last response.
    #[inline(never)]
    pub fn commit<C: Concrete>(self, law: &C, ageing: Option<&Ageing>, damaged: Range<usize>) {
        each_part!(|part| {
            let (levels, plane) = (&self.grid.levels.0[..], self.plane.get(part));
            let memory = &mut self.memory.0[..];
            for layer in damaged.start..damaged.end.min(levels.len()) {
                let strain = match ageing {
                    Some(ageing) => ageing.strain_scale.recip() * ageing.strains.0[layer].get(part),
                    None => levels[layer].get(part).mul_add(plane.curvature, plane.strain),
                };
                let mut own = recall::<C, _>(memory, layer, part);
                law.commit_lanes(&mut own, strain);
                for field in 0..C::REMEMBERS {
                    memory[C::REMEMBERS * layer + field].set(part, own[field]);
                }
            }
        });
    }
}

/// The strain that the law sees and the response, by Newton's method on `strain + compliance * stress(strain) = available`.
#[inline(always)]
fn creep<S: Simd>(
    law: &impl Concrete,
    ageing: &Ageing,
    past: &Memory<Lanes<S>>,
    available: Lanes<S>,
) -> (Lanes<S>, Response<Lanes<S>>) {
    let per_strain = ageing.strain_scale.recip();
    let (mut strain, mut rounds) = (available, 0);
    loop {
        let Response { stress, tangent } = law.respond_lanes(past, per_strain * strain).response(strain.constant(0.0));
        let (stress, tangent) = (ageing.stress_scale * stress, ageing.stress_scale * per_strain * tangent);
        let excess = strain + ageing.compliance * stress - available;
        let per_slope = 1.0 / (1.0 + ageing.compliance * tangent).max(0.5);
        rounds += 1;
        if rounds == 50 || !excess.abs().above(1e-14 * available.abs()).any() {
            return (strain, Response { stress, tangent: tangent * per_slope });
        }
        strain = strain - excess * per_slope;
    }
}

impl Plane<Pack> {
    #[inline(always)]
    pub fn get<S: Simd>(&self, part: Part<S>) -> Plane<Lanes<S>> {
        Plane { strain: self.strain.get(part), curvature: self.curvature.get(part) }
    }
}

impl Resultant<Pack> {
    #[inline(always)]
    pub fn get<S: Simd>(&self, part: Part<S>) -> Resultant<Lanes<S>> {
        let Self { forces: Forces { axial, moment }, stiffness: [ea, es, ei] } = self;
        let forces = Forces { axial: axial.get(part), moment: moment.get(part) };
        Resultant { forces, stiffness: [ea.get(part), es.get(part), ei.get(part)] }
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, part: Part<S>, mut sum: Resultant<Lanes<S>>) {
        for (own, sum) in std::iter::zip(self.each_mut(), sum.each_mut()) {
            own.set(part, *sum);
        }
    }

    /// Of the section in one `lane`.
    pub fn lane(&self, lane: usize) -> Resultant {
        let forces = Forces { axial: self.forces.axial[lane], moment: self.forces.moment[lane] };
        Resultant { forces, stiffness: self.stiffness.each_ref().map(|pack| pack[lane]) }
    }
}

impl<S: Simd> Resultant<Lanes<S>> {
    /// Adds in each lane a fibre of `area` at `level` below the axis.
    #[inline(always)]
    pub fn add_layer(&mut self, level: Lanes<S>, area: Lanes<S>, response: Response<Lanes<S>>) {
        let (force, stiffness) = (area * response.stress, area * response.tangent);
        let (Self { forces, stiffness: [ea, es, ei] }, first_moment) = (self, stiffness * level);
        forces.axial += force;
        forces.moment = force.mul_add(level, forces.moment);
        *ea += stiffness;
        *es += first_moment;
        *ei = first_moment.mul_add(level, *ei);
    }
}
