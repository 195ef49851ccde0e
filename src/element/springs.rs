//! Modes that are coupled to themselves alone: points of bond, steel outside the sections, elastic springs and masses.

use super::modes::Modes;
use super::sum::Sum;
use crate::lanes::{Pack, WIDEST};

/// Those of one kind, which fill their packs one after another.
#[derive(Default)]
pub struct Springs {
    pub packs: Vec<SpringPack>,
    /// The lanes of the last pack that still idle.
    idle: usize,
}

pub struct SpringPack {
    pub modes: usize,
    pub couplings: usize,
    /// Its slots, if it follows a law.
    pub slots: usize,
    /// The area of a bond, the volume of a steel, or an elastic stiffness.
    pub sizes: Pack,
}

impl Springs {
    /// Adds one of this `size` on a new mode. Returns its pack and its lane.
    pub fn add(&mut self, modes: &mut Modes, strain: &Sum, size: f64) -> (&mut SpringPack, usize) {
        if self.idle == 0 {
            let pack = modes.add_pack();
            self.add_pack(modes, pack, Pack::ZERO);
            self.idle = WIDEST;
        }
        let (last, lane) = (self.packs.len() - 1, WIDEST - self.idle);
        self.idle -= 1;
        modes.set(WIDEST * self.packs[last].modes + lane, strain);
        self.packs[last].sizes[lane] = size;
        (&mut self.packs[last], lane)
    }

    /// Puts springs of these `sizes` on a `pack` of modes that is there already.
    pub fn add_pack(&mut self, modes: &mut Modes, pack: usize, sizes: Pack) {
        self.packs.push(SpringPack { modes: pack, couplings: modes.couple(pack, pack), slots: 0, sizes });
        self.idle = 0;
    }

    /// Gives the spring on a `mode` another `size`.
    pub fn resize(&mut self, mode: usize, size: f64) {
        if let Some(pack) = self.packs.iter_mut().find(|pack| pack.modes == mode / WIDEST) {
            pack.sizes[mode % WIDEST] = size;
        }
    }
}

impl SpringPack {
    pub fn mode(&self, lane: usize) -> usize {
        WIDEST * self.modes + lane
    }

    pub fn coupling(&self, lane: usize) -> usize {
        WIDEST * self.couplings + lane
    }
}
