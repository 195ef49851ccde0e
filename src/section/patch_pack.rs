//! Patches of one concrete in vector lanes: their response, its sum, and what their fibres remember of it.
//!
//! Eight sections take a lane each. Fewer take several lanes each, so that a single one has eight of its fibres in a pack.

use super::ageing::Ageing;
use super::fibres::Grid;
use super::integration::{Layers, at_age};
use super::patch::{Patch, Pour, Seat};
use super::{Plane, Resultant};
use crate::lanes::{Column, Pack, WIDEST, single};
use crate::law::{AnyLaw, Concrete, CreepStep, Growth, Memory, Response};
use std::iter::zip;
use std::ops::Range;
use std::sync::Arc;

pub struct PatchPack {
    law: Arc<AnyLaw>,
    pub pour: Option<Pour>,
    pub(super) is_absent: bool,
    pub(super) grid: Arc<Grid>,
    /// The patches that lie side by side, with those that idle. The `i`th fibre of each is that many places after its first.
    pub(super) width: usize,
    /// The count of those that do not idle, and for each lane the lane of its section among all.
    count: usize,
    sections: [u8; WIDEST],
    /// In its own lanes, at the last response.
    plane: Plane<Pack>,
    /// The fibres' [`Memory`] in the order that it is visited: so many `fields` of the first pack, and then of the next.
    memory: Column,
    fields: usize,
    /// The packs of fibres that the last response may have damaged.
    damaged: Range<usize>,
    pub(super) ageing: Option<Box<Ageing>>,
}

/// Evaluates `$body` with `$law` bound to the law inside `$any`, which is a concrete.
macro_rules! with_concrete {
    ($any:expr, $law:ident => $body:expr) => {
        match $any {
            AnyLaw::Elastic($law) => $body,
            AnyLaw::KentPark($law) => $body,
            AnyLaw::NewRc($law) => $body,
            AnyLaw::Hysteretic($law) => $body,
            _ => Default::default(),
        }
    };
}

fn remembers<C: Concrete>(_: &C) -> usize {
    C::REMEMBERS
}

impl PatchPack {
    /// Puts `patches`, each with the lane of its section, into as few new `packs` as they can share.
    pub fn seat<'a>(patches: impl Iterator<Item = (usize, &'a mut Patch)>, packs: &mut Vec<Self>) {
        let mut kinds: Vec<Vec<(usize, &mut Patch)>> = Vec::new();
        for (lane, patch) in patches {
            match kinds.iter_mut().find(|kind| kind.last().is_some_and(|last| last.0 != lane && last.1.is_like(patch)))
            {
                Some(kind) => kind.push((lane, patch)),
                None => kinds.push(vec![(lane, patch)]),
            }
        }
        for mut kind in kinds {
            for (first, (_, patch)) in kind.iter_mut().enumerate() {
                patch.seat = Seat { pack: packs.len(), first };
            }
            packs.push(Self::new(&kind));
        }
    }

    fn new(patches: &[(usize, &mut Patch)]) -> Self {
        let (first, count, width) = (&patches[0].1, patches.len(), patches.len().next_power_of_two());
        let in_lane = |lane: usize| &patches[(lane % width).min(count - 1)];
        let grid = Grid::of(&(0..width).map(|lane| &*in_lane(lane).1.fibres).collect::<Vec<_>>());
        let fields = with_concrete!(&*first.law, law => remembers(law));
        Self {
            law: Arc::clone(&first.law),
            pour: first.pour,
            is_absent: first.is_absent(),
            memory: Column::zeros(fields * grid.levels.len()),
            fields,
            grid,
            width,
            count,
            sections: std::array::from_fn(|lane| in_lane(lane).0 as u8),
            plane: Plane::default(),
            damaged: 0..0,
            ageing: None,
        }
    }

    /// Adds to `sections` the forces at their `planes`, reached directly from the converged state.
    #[inline]
    pub fn respond(&mut self, planes: &Plane<Pack>, sections: &mut Resultant<Pack>) {
        if self.is_absent {
            return;
        }
        if self.count == WIDEST {
            self.plane = *planes;
            return self.integrate(sections);
        }
        for (lane, section) in self.sections.into_iter().enumerate() {
            self.plane.strain[lane] = planes.strain[section as usize % WIDEST];
            self.plane.curvature[lane] = planes.curvature[section as usize % WIDEST];
        }
        let mut own = Resultant::default();
        self.integrate(&mut own);
        match self.width {
            1 => self.fold::<1>(&mut own, sections),
            2 => self.fold::<2>(&mut own, sections),
            4 => self.fold::<4>(&mut own, sections),
            _ => self.fold::<WIDEST>(&mut own, sections),
        }
    }

    /// Adds its `own` sums, in which each patch comes round every `W` lanes, to those of the `sections`.
    fn fold<const W: usize>(&self, own: &mut Resultant<Pack>, sections: &mut Resultant<Pack>) {
        let mut whole = sections.each_mut();
        for patch in 0..self.count.min(W) {
            for (whole, own) in zip(&mut whole, own.each_mut()) {
                whole[self.sections[patch] as usize % WIDEST] +=
                    (0..WIDEST / W).map(|round| own[round * W + patch]).sum::<f64>();
            }
        }
    }

    /// Adds what the fibres in each lane give to that lane of the `sums`.
    fn integrate(&mut self, sums: &mut Resultant<Pack>) {
        let Self { grid, plane, memory, damaged, .. } = self;
        let layers = Layers { grid, memory, plane };
        if let Some(ageing) = &mut self.ageing {
            *damaged = 0..grid.levels.0.len();
            with_concrete!(&*self.law, law => layers.integrate_aged(law, ageing, sums));
        } else {
            *damaged = with_concrete!(&*self.law, law => layers.integrate(law, sums));
        }
    }

    /// Makes the last response its converged state.
    #[inline]
    pub fn commit(&mut self) {
        let Self { grid, plane, memory, damaged, ageing, .. } = self;
        if !Range::is_empty(damaged) {
            with_concrete!(&*self.law, law => Layers { grid, memory, plane }.commit(law, ageing.as_deref(), damaged.clone()));
        }
    }

    /// The strain that the law saw at the last response, in the fibre at this `place`.
    pub(super) fn strain(&self, place: usize) -> f64 {
        let plane =
            Plane { strain: self.plane.strain[place % WIDEST], curvature: self.plane.curvature[place % WIDEST] };
        self.ageing.as_ref().map_or(plane.at(self.grid.levels[place]), |ageing| ageing.strains[place])
    }

    pub(super) fn memory(&self, place: usize) -> Memory<f64> {
        let own = &self.memory.0[place / WIDEST * self.fields..][..self.fields];
        std::array::from_fn(|field| own.get(field).map_or(0.0, |pack| pack[place % WIDEST]))
    }

    /// Of the fibre at this `place`, at the age that it has reached.
    pub(super) fn response(&self, place: usize, strain: f64) -> Response {
        let (past, strain) = (self.memory(place).map(single), single(strain));
        with_concrete!(&*self.law, law => at_age(law, self.scales(), &past, strain).single())
    }

    /// What its age multiplies its law's stresses and strains by.
    pub(super) fn scales(&self) -> [f64; 2] {
        self.ageing.as_ref().map_or([1.0; 2], |ageing| ageing.scales)
    }

    pub(super) fn aged(&mut self) -> &mut Ageing {
        self.ageing.get_or_insert_with(|| Box::new(Ageing::new(self.grid.levels.len())))
    }

    /// Gives it the strength and the modulus of another age. Hardening under load changes neither its stress nor its length.
    pub fn harden(&mut self, growth: Growth) {
        if self.is_absent {
            return;
        }
        let modulus = self.law.modulus() * growth.modulus;
        let Self { grid, plane, memory, ageing, .. } = self;
        let ageing = ageing.get_or_insert_with(|| Box::new(Ageing::new(grid.levels.len())));
        ageing.scales = [growth.strength, growth.strength / growth.modulus];
        with_concrete!(&*self.law, law => Layers { grid, memory, plane }.keep_stresses(law, modulus, ageing));
    }

    /// Prepares a step of time from the converged state, in place of any earlier attempt.
    pub fn begin_ageing(&mut self, step: &CreepStep) {
        if !self.is_absent {
            self.aged().begin(step);
        }
    }

    /// Ends the step of time that was begun and then committed.
    pub fn settle_ageing(&mut self, step: &CreepStep) {
        if let Some(ageing) = &mut self.ageing {
            ageing.settle(step);
        }
    }
}
