//! The fibres of a patch in vector lanes: their response, its sum, and what they remember of it.

use super::ageing::Ageing;
use super::{Fibres, Forces, Plane, Resultant};
use crate::lanes::{Column, Lanes, WIDEST};
use crate::law::{Concrete, Memory, Outcome, Response};
use pulp::{Simd, WithSimd};
use std::iter::zip;
use std::ops::Range;
use std::sync::Arc;

/// The numbers in a fibre's [`Memory`].
const FIELDS: usize = 4;

pub struct FibreStates {
    pub fibres: Arc<Fibres>,
    /// Their [`Memory`] in the order that it is visited: each field of the first [`WIDEST`] fibres, and then of the next.
    memory: Column,
    /// The vectors of fibres that the last response may have damaged.
    pub damaged: Range<usize>,
    pub ageing: Option<Box<Ageing>>,
}

impl FibreStates {
    pub fn new(fibres: Arc<Fibres>) -> Self {
        Self { memory: Column::filled(FIELDS * fibres.levels.len(), 0.0), fibres, damaged: 0..0, ageing: None }
    }

    pub fn aged(&mut self) -> &mut Ageing {
        self.ageing.get_or_insert_with(|| Box::new(Ageing::new(self.fibres.count)))
    }

    /// The greatest shortening that any has seen.
    pub fn reach(&self) -> f64 {
        self.memory.chunks(FIELDS * WIDEST).flat_map(|pack| &pack[..WIDEST]).copied().fold(0.0, f64::max)
    }

    #[inline(always)]
    pub fn view<S: Simd>(&self, simd: S) -> View<'_, S> {
        let levels = self.fibres.levels.vectors::<S>();
        View {
            simd,
            levels,
            memory: &self.memory.vectors::<S>()[..FIELDS * levels.len()],
            ageing: self.ageing.as_deref(),
        }
    }
}

/// Where the fields of the `i`th vector of fibres lie in the memory.
#[inline(always)]
fn fields<S: Simd>(i: usize) -> [usize; FIELDS] {
    let stride = WIDEST / S::F64_LANES;
    let first = i / stride * stride * FIELDS + i % stride;
    [first, first + stride, first + 2 * stride, first + 3 * stride]
}

#[inline(always)]
fn recalled<S: Simd>(simd: S, memory: &[S::f64s], i: usize) -> Memory<Lanes<S>> {
    let [a, b, c, d] = fields::<S>(i);
    let fields = &memory[..=d];
    [Lanes::new(simd, fields[a]), Lanes::new(simd, fields[b]), Lanes::new(simd, fields[c]), Lanes::new(simd, fields[d])]
}

/// A patch's columns as vectors of `S`.
pub struct View<'a, S: Simd> {
    simd: S,
    levels: &'a [S::f64s],
    memory: &'a [S::f64s],
    pub ageing: Option<&'a Ageing>,
}

impl<S: Simd> View<'_, S> {
    #[inline(always)]
    fn damage(&self, i: usize) -> Memory<Lanes<S>> {
        recalled(self.simd, self.memory, i)
    }

    #[inline(always)]
    fn strain(&self, i: usize, plane: Plane) -> Lanes<S> {
        Lanes::new(self.simd, self.levels[i]).mul_add(plane.curvature, plane.strain)
    }

    /// The shortening that is left at zero stress.
    #[inline(always)]
    pub fn set(&self, i: usize) -> Lanes<S> {
        self.damage(i)[1] * self.ageing.map_or(1.0, |ageing| ageing.strain_scale)
    }

    /// The law at the age that it has reached.
    #[inline(always)]
    pub fn scaled(&self, law: &impl Concrete, ageing: &Ageing, i: usize, strain: Lanes<S>) -> Response<Lanes<S>> {
        let per_strain = ageing.strain_scale.recip();
        let Response { stress, tangent } =
            law.respond_lanes(&self.damage(i), per_strain * strain).response(Lanes::splat(self.simd, 0.0));
        Response { stress: ageing.stress_scale * stress, tangent: ageing.stress_scale * per_strain * tangent }
    }

    /// The strain that the law sees in the `i`th vector of fibres, and the response.
    #[inline(always)]
    pub fn respond(&self, law: &impl Concrete, i: usize, plane: Plane) -> (Lanes<S>, Response<Lanes<S>>) {
        let (total, past, zero) = (self.strain(i, plane), self.damage(i), Lanes::splat(self.simd, 0.0));
        let Some(ageing) = self.ageing else { return (total, law.respond_lanes(&past, total).response(zero)) };

        // Newton's method on `strain + compliance * stress(strain) = available`.
        let available = total - Lanes::new(self.simd, ageing.free.vectors::<S>()[i]);
        let (mut strain, mut rounds) = (available, 0);
        loop {
            let Response { stress, tangent } = self.scaled(law, ageing, i, strain);
            let excess = strain + ageing.compliance * stress - available;
            let slope = (1.0 + ageing.compliance * tangent).max(0.5);
            rounds += 1;
            if rounds == 50 || !excess.abs().above(1e-14 * available.abs()).any() {
                return (strain, Response { stress, tangent: tangent / slope });
            }
            strain = strain - excess / slope;
        }
    }
}

/// A [`Resultant`] while it is still spread over the lanes.
struct Sums<S: Simd>([Lanes<S>; 5]);

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn add(&mut self, level: Lanes<S>, area: Lanes<S>, Response { stress, tangent }: Response<Lanes<S>>) {
        let ([axial, moment, ea, es, ei], first_moment) = (self.0, area * level);
        self.0 = [
            stress.mul_add(area, axial),
            stress.mul_add(first_moment, moment),
            tangent.mul_add(area, ea),
            tangent.mul_add(first_moment, es),
            tangent.mul_add(first_moment * level, ei),
        ];
    }
}

pub struct Integrate<'a, C>(pub &'a C, pub &'a mut FibreStates, pub Plane);

impl<C: Concrete> WithSimd for Integrate<'_, C> {
    type Output = Resultant;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Resultant {
        let Self(law, states, plane) = self;
        let view = states.view(simd);
        let areas = &states.fibres.areas.vectors::<S>()[..view.levels.len()];
        let (mut sums, mut damaged) = (Sums([Lanes::splat(simd, 0.0); 5]), 0..areas.len());
        if view.ageing.is_some() {
            for (i, (&level, &area)) in zip(view.levels, areas).enumerate() {
                sums.add(Lanes::new(simd, level), Lanes::new(simd, area), view.respond(law, i, plane).1);
            }
        } else {
            damaged = areas.len()..0;
            let stride = WIDEST / S::F64_LANES;
            let packs = zip(
                zip(view.levels.chunks_exact(stride), areas.chunks_exact(stride)),
                view.memory.chunks_exact(FIELDS * stride),
            );
            for (pack, ((levels, areas), memory)) in packs.enumerate() {
                for within in 0..stride {
                    let (i, level) = (pack * stride + within, Lanes::new(simd, levels[within]));
                    let strain = level.mul_add(plane.curvature, plane.strain);
                    let response = match law.respond_lanes(&recalled(simd, memory, within), strain) {
                        Outcome::Open => continue,
                        Outcome::Known(response) => response,
                        Outcome::Damaging(response) => {
                            damaged = damaged.start.min(i)..i + 1;
                            response
                        }
                    };
                    sums.add(level, Lanes::new(simd, areas[within]), response);
                }
            }
        }
        states.damaged = damaged;
        let [axial, moment, ea, es, ei] = sums.0;
        Resultant {
            forces: Forces { axial: axial.sum(), moment: moment.sum() },
            stiffness: [ea.sum(), es.sum(), ei.sum()],
        }
    }
}

pub struct Commit<'a, C>(pub &'a C, pub &'a mut FibreStates, pub Plane);

impl<C: Concrete> WithSimd for Commit<'_, C> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(law, states, plane) = self;
        for i in states.damaged.clone() {
            let view = states.view(simd);
            let (mut damage, mut strain) = (view.damage(i), view.strain(i, plane));
            let aged = if view.ageing.is_some() { Some(view.respond(law, i, plane)) } else { None };
            if let (Some(ageing), Some((mechanical, response))) = (&mut states.ageing, aged) {
                ageing.stresses.vectors_mut::<S>()[i] = response.stress.raw;
                ageing.strains.vectors_mut::<S>()[i] = mechanical.raw;
                strain = ageing.strain_scale.recip() * mechanical;
            }
            law.commit_lanes(&mut damage, strain);
            let memory = states.memory.vectors_mut::<S>();
            for (place, field) in zip(fields::<S>(i), damage) {
                memory[place] = field.raw;
            }
        }
    }
}
