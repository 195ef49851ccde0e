//! The fibres of one material at one section, and their integration in vector lanes.

use super::ageing::Ageing;
use super::{Fibres, Plane, Resultant};
use crate::law::lanes::{Column, Lanes};
use crate::law::{AnyLaw, Concrete, Creep, CreepStep, Damage, Points, Response};
use pulp::{Arch, Scalar, Simd, WithSimd};
use std::sync::Arc;

/// A material as a section holds it.
#[derive(Debug)]
pub struct Filling {
    pub law: AnyLaw,
    pub creep: Option<Creep>,
}

pub struct Patch {
    pub filling: Arc<Filling>,
    fibres: Arc<Fibres>,
    /// The fields of [`Damage`], for a concrete law.
    damage: [Column; 4],
    /// The fibres one by one, for any other law.
    points: Option<Box<Points>>,
    ageing: Option<Box<Ageing>>,
}

/// Evaluates `$body` with `$law` bound to the patch's concrete law, or else `$otherwise`.
macro_rules! with_concrete {
    ($patch:expr, $law:ident => $body:expr, $otherwise:expr) => {
        match $patch.filling.law {
            AnyLaw::Elastic($law) => $body,
            AnyLaw::KentPark($law) => $body,
            AnyLaw::NewRc($law) => $body,
            _ => $otherwise,
        }
    };
}

impl Patch {
    pub fn new(filling: Arc<Filling>, fibres: Arc<Fibres>) -> Self {
        let mut patch = Self { filling, fibres, damage: Default::default(), points: None, ageing: None };
        let count = patch.fibres.count;
        with_concrete!(patch, _law => patch.damage = std::array::from_fn(|_| Column::filled(count, 0.0)), {
            let points = patch.points.insert(Box::new(Points::new(patch.filling.law, None)));
            (0..count).for_each(|_| _ = points.push());
        });
        patch
    }

    /// The forces at `plane`, reached directly from the converged state.
    #[inline]
    pub fn respond(&mut self, arch: Arch, plane: Plane) -> Resultant {
        with_concrete!(self, law => arch.dispatch(Integrate(law, self, plane)), self.respond_one_by_one(plane))
    }

    /// Makes `plane`, where the patch last responded, its converged state.
    #[inline]
    pub fn commit(&mut self, arch: Arch, plane: Plane) {
        with_concrete!(self, law => arch.dispatch(Commit(law, self, plane)), self.points.iter_mut().for_each(|points| points.commit()));
    }

    /// The stress of one fibre at the converged `plane`.
    pub fn stress(&self, fibre: usize, plane: Plane) -> f64 {
        with_concrete!(
            self,
            law => self.view(Scalar).respond(&law, fibre, plane).1.stress.raw,
            self.points.as_ref().map_or(0.0, |points| points.response(fibre).stress)
        )
    }

    /// The greatest shortening that any fibre has seen, over that at the law's peak.
    pub fn crushing(&self) -> f64 {
        self.filling.law.peak_strain().map_or(0.0, |peak| self.damage[0].iter().copied().fold(0.0, f64::max) / peak)
    }

    /// Prepares a step of time from the converged state, in place of any earlier attempt.
    pub fn begin_ageing(&mut self, step: &CreepStep) {
        let count = self.fibres.count;
        self.ageing.get_or_insert_with(|| Box::new(Ageing::new(count, step.units.len()))).begin(step);
    }

    /// Ends the step of time that was begun and then committed.
    pub fn settle_ageing(&mut self, step: &CreepStep) {
        if let Some(ageing) = &mut self.ageing {
            ageing.settle(step);
        }
    }

    fn respond_one_by_one(&mut self, plane: Plane) -> Resultant {
        let mut resultant = Resultant::default();
        if let Some(points) = &mut self.points {
            let levels = &self.fibres.levels[..self.fibres.count];
            levels.iter().enumerate().for_each(|(fibre, &level)| points.impose(fibre, plane.at(level)));
            points.respond();
            for (fibre, &level) in levels.iter().enumerate() {
                resultant.add_fibre(level, self.fibres.areas[fibre], points.response(fibre));
            }
        }
        resultant
    }

    #[inline(always)]
    fn view<S: Simd>(&self, simd: S) -> View<'_, S> {
        let levels = self.fibres.levels.vectors::<S>();
        let [a, b, c, d] = &self.damage;
        let len = levels.len();
        View {
            simd,
            levels,
            damage: [
                &a.vectors::<S>()[..len],
                &b.vectors::<S>()[..len],
                &c.vectors::<S>()[..len],
                &d.vectors::<S>()[..len],
            ],
            ageing: self.ageing.as_deref(),
        }
    }
}

/// A patch's columns as vectors of `S`.
struct View<'a, S: Simd> {
    simd: S,
    levels: &'a [S::f64s],
    damage: [&'a [S::f64s]; 4],
    ageing: Option<&'a Ageing>,
}

impl<S: Simd> View<'_, S> {
    #[inline(always)]
    fn damage(&self, i: usize) -> Damage<Lanes<S>> {
        let (simd, [a, b, c, d]) = (self.simd, self.damage);
        Damage::from_array([
            Lanes::new(simd, a[i]),
            Lanes::new(simd, b[i]),
            Lanes::new(simd, c[i]),
            Lanes::new(simd, d[i]),
        ])
    }

    /// The strain that the law sees in the `i`th vector of fibres, and the response.
    #[inline(always)]
    fn respond(&self, law: &impl Concrete, i: usize, plane: Plane) -> (Lanes<S>, Response<Lanes<S>>) {
        let total = Lanes::new(self.simd, self.levels[i]).mul_add(plane.curvature, plane.strain);
        let past = self.damage(i);
        let Some(ageing) = self.ageing else { return (total, law.respond_lanes(&past, total)) };

        // Newton's method on `strain + compliance * stress(strain) = available`.
        let available = total - Lanes::new(self.simd, ageing.free.vectors::<S>()[i]);
        let (mut strain, mut rounds) = (available, 0);
        loop {
            let Response { stress, tangent } = law.respond_lanes(&past, strain);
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

struct Integrate<'a, C>(C, &'a Patch, Plane);

impl<C: Concrete> WithSimd for Integrate<'_, C> {
    type Output = Resultant;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Resultant {
        let Self(law, patch, plane) = self;
        let view = patch.view(simd);
        let areas = &patch.fibres.areas.vectors::<S>()[..view.levels.len()];
        let [mut axial, mut moment, mut ea, mut es, mut ei] = [Lanes::splat(simd, 0.0); 5];
        for (i, (&level, &area)) in view.levels.iter().zip(areas).enumerate() {
            let (level, area) = (Lanes::new(simd, level), Lanes::new(simd, area));
            let Response { stress, tangent } = view.respond(&law, i, plane).1;
            let first_moment = area * level;
            axial = stress.mul_add(area, axial);
            moment = stress.mul_add(first_moment, moment);
            ea = tangent.mul_add(area, ea);
            es = tangent.mul_add(first_moment, es);
            ei = tangent.mul_add(first_moment * level, ei);
        }
        Resultant { force: [axial.sum(), moment.sum()], stiffness: [ea.sum(), es.sum(), ei.sum()] }
    }
}

struct Commit<'a, C>(C, &'a mut Patch, Plane);

impl<C: Concrete> WithSimd for Commit<'_, C> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self(law, patch, plane) = self;
        for i in 0..patch.fibres.levels.vectors::<S>().len() {
            let view = patch.view(simd);
            let (mut damage, (strain, response)) = (view.damage(i), view.respond(&law, i, plane));
            law.commit_lanes(&mut damage, strain);
            for (column, field) in patch.damage.iter_mut().zip(damage.into_array()) {
                column.vectors_mut::<S>()[i] = field.raw;
            }
            if let Some(ageing) = &mut patch.ageing {
                ageing.stresses.vectors_mut::<S>()[i] = response.stress.raw;
            }
        }
    }
}
