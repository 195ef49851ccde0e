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
            self.add_pack(modes, pack);
            self.idle = WIDEST;
        }
        let (last, lane) = (self.packs.len() - 1, WIDEST - self.idle);
        self.idle -= 1;
        modes.set(WIDEST * self.packs[last].modes + lane, strain);
        self.packs[last].sizes[lane] = size;
        (&mut self.packs[last], lane)
    }

    /// Gives the spring on a `mode` this `size`. If the mode has none yet, it gets one.
    pub fn set(&mut self, modes: &mut Modes, mode: usize, size: f64) {
        let index = self.packs.iter().rposition(|pack| pack.modes == mode / WIDEST).unwrap_or_else(|| {
            self.add_pack(modes, mode / WIDEST);
            self.idle = 0;
            self.packs.len() - 1
        });
        self.packs[index].sizes[mode % WIDEST] = size;
    }

    fn add_pack(&mut self, modes: &mut Modes, pack: usize) {
        self.packs.push(SpringPack { modes: pack, couplings: modes.couple(pack, pack), slots: 0, sizes: Pack::ZERO });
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
