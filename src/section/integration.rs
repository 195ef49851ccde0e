//! The passes over the fibres of a pack of patches.

use super::ageing::Ageing;
use super::fibres::{Grid, Layer};
use super::{Forces, Plane, Resultant};
use crate::lanes::{Column, Lanes, Pack, Part, each_part, prefetch_beyond};
use crate::law::{Concrete, Memory, Outcome, Response};
use pulp::Simd;
use std::iter::zip;
use std::ops::Range;

const HARDENING_ROUNDS: usize = 30;
/// Stretched packs are passed over in runs of this many.
const RUN: usize = 8;

/// Packs of fibres at a plane.
pub struct Layers<'a> {
    pub grid: &'a Grid,
    pub memory: &'a mut Column,
    pub plane: &'a Plane<Pack>,
}

/// What a pack of fibres remembers, from its `fields`.
#[inline(always)]
fn recall<C: Concrete, S: Simd>(fields: &[Pack], part: Part<S>) -> Memory<Lanes<S>> {
    prefetch_beyond(&fields[..C::REMEMBERS]);
    let mut past = [part.splat(0.0); 4];
    for field in 0..C::REMEMBERS {
        past[field] = fields[field].get(part);
    }
    past
}

impl Layers<'_> {
    /// Adds their forces and their stiffness to the `sums`. Returns the packs that this may damage.
    #[inline(never)]
    pub fn integrate<C: Concrete>(self, law: &C, sums: &mut Resultant<Pack>) -> Range<usize> {
        let mut damaged = self.grid.levels.0.len()..0;
        each_part!(|part| {
            let Grid { levels, areas, uniform, is_in_order } = self.grid;
            let range =
                if law.opens_freely() && *is_in_order { self.not_all_stretched(part) } else { 0..levels.0.len() };
            if uniform.is_empty() {
                let layers = zip(&levels.0[range.clone()], &areas.0[range.clone()]).map(
                    #[inline(always)]
                    |(level, area)| Layer::new(level.get(part), area.get(part)),
                );
                self.add_up(law, part, (range.start, layers), sums, &mut damaged);
            } else {
                let layers = uniform[range.clone()].iter().map(
                    #[inline(always)]
                    |&Layer { level, moments: [area, first, second] }| Layer {
                        level: part.splat(level),
                        moments: [part.splat(area), part.splat(first), part.splat(second)],
                    },
                );
                self.add_up(law, part, (range.start, layers), sums, &mut damaged);
            }
        });
        damaged
    }

    /// The packs that are left when runs that are stretched in every lane are taken off the top and the bottom.
    #[inline(always)]
    fn not_all_stretched<S: Simd>(&self, part: Part<S>) -> Range<usize> {
        let (plane, mut left) = (self.plane.get(part), 0..self.grid.levels.0.len());
        while left.len() > RUN && self.are_stretched(part, plane, [left.start, left.start + RUN - 1]) {
            left.start += RUN;
        }
        while left.len() > RUN && self.are_stretched(part, plane, [left.end - RUN, left.end - 1]) {
            left.end -= RUN;
        }
        left
    }

    /// Of fibres that lie in order, those between two that are stretched are stretched too.
    #[inline(always)]
    fn are_stretched<S: Simd>(&self, part: Part<S>, plane: Plane<Lanes<S>>, [first, last]: [usize; 2]) -> bool {
        let levels = &self.grid.levels.0;
        plane.at(levels[first].get(part)).min(plane.at(levels[last].get(part))).above(0.0).all()
    }

    /// For the `layers` from the pack `start` on.
    #[inline(always)]
    fn add_up<C: Concrete, S: Simd>(
        &self,
        law: &C,
        part: Part<S>,
        (start, layers): (usize, impl Iterator<Item = Layer<Lanes<S>>>),
        sums: &mut Resultant<Pack>,
        damaged: &mut Range<usize>,
    ) {
        let (plane, mut sum, mut memory) =
            (self.plane.get(part), sums.get(part), &self.memory.0[C::REMEMBERS * start..]);
        let (mut first, mut end) = (damaged.start, 0);
        for (index, layer) in zip(start.., layers) {
            let Some(fields) = memory.split_off(..C::REMEMBERS) else { break };
            match law.respond_lanes(&recall::<C, S>(fields, part), layer.level.mul_add(plane.curvature, plane.strain)) {
                Outcome::Open => continue,
                Outcome::Known(response) => {
                    sum.add_layer(layer, response);
                    continue;
                }
                Outcome::Opening => {}
                Outcome::Damaging(response) => sum.add_layer(layer, response),
            }
            (first, end) = (first.min(index), index + 1);
        }
        sums.set(part, sum);
        *damaged = first..end.max(damaged.end);
    }

    /// The same where time or heat has strained them, which notes their strains and stresses in `ageing`.
    #[inline(never)]
    pub fn integrate_aged<C: Concrete>(self, law: &C, ageing: &mut Ageing, sums: &mut Resultant<Pack>) {
        each_part!(|part| {
            let (levels, plane) = (&self.grid.levels.0[..], self.plane.get(part));
            let (mut sum, memory) = (sums.get(part), &self.memory.0[..]);
            for (layer, level) in levels.iter().enumerate() {
                let available = plane.at(level.get(part)) - ageing.free.0[layer].get(part);
                let (strain, response) =
                    creep(law, ageing, &recall::<C, _>(&memory[C::REMEMBERS * layer..], part), available);
                ageing.strains.0[layer].set(part, strain);
                ageing.stresses.0[layer].set(part, response.stress);
                sum.add_layer(Layer::new(level.get(part), self.grid.areas.0[layer].get(part)), response);
            }
            sums.set(part, sum);
        });
    }

    /// Frees the strain that each needs no more for its stress, now that `ageing` has other scales and this `modulus`.
    #[inline(never)]
    pub fn keep_stresses<C: Concrete>(self, law: &C, modulus: f64, ageing: &mut Ageing) {
        each_part!(|part| for layer in 0..self.grid.levels.0.len() {
            let past = recall::<C, _>(&self.memory.0[C::REMEMBERS * layer..], part);
            let (before, stress) = (ageing.strains.0[layer].get(part), ageing.stresses.0[layer].get(part));
            let mut strain = before;
            for _ in 0..HARDENING_ROUNDS {
                let excess = at_age(law, ageing.scales, &past, strain).stress - stress;
                let is_off = excess.abs().above(1e-9 * stress.abs());
                if !is_off.any() {
                    break;
                }
                strain = is_off.select(strain - modulus.recip() * excess, strain);
            }
            ageing.strains.0[layer].set(part, strain);
            ageing.free.0[layer].add(part, before - strain);
            ageing.settled_strains.0[layer].add(part, before - strain);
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
                    Some(ageing) => ageing.scales[1].recip() * ageing.strains.0[layer].get(part),
                    None => levels[layer].get(part).mul_add(plane.curvature, plane.strain),
                };
                let mut own = recall::<C, _>(&memory[C::REMEMBERS * layer..], part);
                law.commit_lanes(&mut own, strain);
                for field in 0..C::REMEMBERS {
                    memory[C::REMEMBERS * layer + field].set(part, own[field]);
                }
            }
        });
    }
}

/// The law at an age that multiplies its stresses and its strains by these scales.
#[inline(always)]
pub fn at_age<S: Simd>(
    law: &impl Concrete,
    [of_stress, of_strain]: [f64; 2],
    past: &Memory<Lanes<S>>,
    strain: Lanes<S>,
) -> Response<Lanes<S>> {
    let per_strain = of_strain.recip();
    let Response { stress, tangent } = law.respond_lanes(past, per_strain * strain).response(strain.constant(0.0));
    Response { stress: of_stress * stress, tangent: of_stress * per_strain * tangent }
}

/// The strain that the law sees and the response, by Newton's method on `strain + compliance * stress(strain) = available`.
#[inline(always)]
fn creep<S: Simd>(
    law: &impl Concrete,
    ageing: &Ageing,
    past: &Memory<Lanes<S>>,
    available: Lanes<S>,
) -> (Lanes<S>, Response<Lanes<S>>) {
    let (mut strain, mut rounds) = (available, 0);
    loop {
        let Response { stress, tangent } = at_age(law, ageing.scales, past, strain);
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
    #[inline(always)]
    pub fn add_layer(&mut self, layer: Layer<Lanes<S>>, Response { stress, tangent }: Response<Lanes<S>>) {
        let (Self { forces, stiffness: [ea, es, ei] }, [area, first, second]) = (self, layer.moments);
        forces.axial = stress.mul_add(area, forces.axial);
        forces.moment = stress.mul_add(first, forces.moment);
        *ea = tangent.mul_add(area, *ea);
        *es = tangent.mul_add(first, *es);
        *ei = tangent.mul_add(second, *ei);
    }
}
