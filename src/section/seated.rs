//! One patch at its seat in a pack: what can be read of it there, and what can be done to it alone.

use super::{Patch, PatchPack, Plane, TimeStrain};

/// An opening that is not rounding, and the share of its modulus that uncracked concrete has in tension.
const OPENED: f64 = 1e-6;
const UNCRACKED: f64 = 0.5;
/// A crack that has just grown lies where the law turns, so its stiffness is tried at this much more strain.
const NUDGE: f64 = 1e-10;

/// The concrete at one face of a section.
#[derive(Clone, Copy, Debug, Default)]
pub struct Face {
    /// Without creep and shrinkage.
    pub strain: f64,
    /// The same, counted from the shortening that is left at zero stress.
    pub opening: f64,
    pub stress: f64,
    /// Whether it has lost its stiffness against more strain.
    pub is_soft: bool,
}

impl Face {
    pub fn is_cracked(self) -> bool {
        self.opening > OPENED && self.is_soft
    }
}

impl Patch {
    /// Comes into a section that lies at `plane`, free of stress.
    pub fn join(&mut self, packs: &mut [PatchPack], plane: Plane) {
        self.awaits = None;
        packs[self.seat.pack].is_absent = false;
        self.stretch_freely(packs, |level| plane.at(level));
    }

    /// Gives the fibres a further strain that carries no stress, by their level.
    pub fn stretch_freely(&self, packs: &mut [PatchPack], strain: impl Fn(f64) -> f64) {
        let pack = &mut packs[self.seat.pack];
        for place in self.places(pack).filter(|_| !self.is_absent()) {
            let strain = strain(pack.grid.levels[place]);
            pack.aged().stretch(place, strain);
        }
    }

    /// The first and the last fibre, at the last response.
    pub fn faces(&self, packs: &[PatchPack]) -> [Face; 2] {
        if self.is_absent() {
            return Default::default();
        }
        let pack = &packs[self.seat.pack];
        self.ends(pack).map(|place| {
            let (strain, [_, set, ..], [_, of_strain]) = (pack.strain(place), pack.memory(place), pack.scales());
            let is_soft = pack.response(place, strain + NUDGE).tangent < UNCRACKED * self.modulus(packs);
            Face { strain, opening: strain + of_strain * set, stress: pack.response(place, strain).stress, is_soft }
        })
    }

    /// The modulus that it has now.
    pub fn modulus(&self, packs: &[PatchPack]) -> f64 {
        let [of_stress, of_strain] = packs[self.seat.pack].scales();
        self.law.modulus() * (of_stress / of_strain)
    }

    /// The levels of its first and its last fibre.
    pub fn reach(&self) -> [f64; 2] {
        [0, self.fibres.list.len() - 1].map(|fibre| self.fibres.list[fibre].0)
    }

    /// Linear between its two faces.
    pub fn time_strain(&self, packs: &[PatchPack], level: f64) -> TimeStrain {
        let pack = &packs[self.seat.pack];
        let Some(ageing) = &pack.ageing else { return TimeStrain::default() };
        let ([top, bottom], [first, last]) = (self.reach(), self.ends(pack).map(|place| ageing.crept[place]));
        TimeStrain { creep: first + (last - first) * (level - top) / (bottom - top), shrinkage: ageing.shrunk }
    }

    /// The greatest shortening that any fibre has seen, over that at the law's peak.
    pub fn crushing(&self, packs: &[PatchPack]) -> f64 {
        let pack = &packs[self.seat.pack];
        self.law
            .peak_strain()
            .map_or(0.0, |peak| self.places(pack).map(|place| pack.memory(place)[0]).fold(0.0, f64::max) / peak)
    }

    /// Where its fibres lie in its `pack`, with the padding that shadows the last.
    fn places(&self, pack: &PatchPack) -> impl Iterator<Item = usize> + use<> {
        (self.seat.first..pack.grid.levels.len()).step_by(pack.width)
    }

    fn ends(&self, pack: &PatchPack) -> [usize; 2] {
        [0, self.fibres.list.len() - 1].map(|fibre| self.seat.first + fibre * pack.width)
    }
}
