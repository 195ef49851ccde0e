//! A length of a member: plane sections at one or three stations, and the tendons that slip through them.
//!
//! Its modes are the mean strain and curvature; with three stations, the linear rise of each; the
//! shear strain, if it has one; then `s'` for each tendon.

use super::group::Groups;
use super::station::{Gradient, Station, Strand};
use crate::lanes::WIDEST;
use crate::section::{Forces, Patch};
use std::iter::zip;

/// The shortening at mid-depth at which a section under axial load has collapsed.
pub const SQUASHED: f64 = 0.1;

pub struct Beam {
    pub stations: Vec<Station>,
    /// The levels of the top and bottom faces below the axis.
    pub faces: [f64; 2],
    pub length: f64,
    /// The concrete's resistance to shear. The patch takes the shear strain for its curvature and gives
    /// the shear force as its moment, so that it creeps as concrete does but does not shrink.
    pub shear: Option<Patch>,
    /// The stiffness in shear that counts as rigid, which a block without that patch has.
    pub rigid_shear: f64,
    /// The shortening at mid-depth, as a strain, at which an axial load has crushed it right through.
    pub squashing_strain: f64,
    /// Its mean strain. Each of its other modes lies in the same lane of the next pack.
    pub first_mode: usize,
    /// The modes that tie its curvature to those beside it, each with the sign that it has in them.
    pub ties: Vec<(usize, f64)>,
}

/// The forces on a section, by what carries them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shares {
    pub concrete: Forces,
    pub bars: Forces,
    pub tendons: Forces,
}

impl Shares {
    pub fn total(self) -> Forces {
        self.concrete + self.bars + self.tendons
    }
}

impl Beam {
    /// It has yet to [`grip`](Self::grip) its tendons, and to be given its modes.
    pub fn new(stations: Vec<Station>, shear: Option<Patch>, rigid_shear: f64, faces: [f64; 2]) -> Self {
        let length = stations.iter().map(|station| station.length).sum();
        Self {
            stations,
            faces,
            length,
            shear,
            rigid_shear,
            squashing_strain: SQUASHED,
            first_mode: 0,
            ties: Vec::new(),
        }
    }

    /// Says how firmly a tendon is held between the nodes. At 1 it follows the concrete at each
    /// station. At 0 it slides, and takes the element's mean strain at all of them.
    pub fn grip(&mut self, strand: usize, grip: f64) {
        let is_block = self.is_block();
        let local = |station: &Station| gradient(&station.strands[strand], station.place, is_block);
        let length = |station: &Station| station.length * station.strands[strand].stretch;
        let whole_length: f64 = self.stations.iter().map(length).sum();
        let mut mean = Gradient::default();
        for station in &self.stations {
            mean = blend(mean, 1.0, local(station), length(station) / whole_length);
        }
        for station in &mut self.stations {
            station.strands[strand].gradient = blend(local(station), grip, mean, 1.0 - grip);
        }
    }

    /// Says that it lies in a `hinge` with a confined core. The hinge gathers into its own length a crushing
    /// that runs for a depth or more, so its shortening is judged as if spread over the depth.
    pub fn confine(&mut self, hinge: f64) {
        self.squashing_strain = SQUASHED * (self.depth() / hinge).clamp(1.0, 3.0);
    }

    pub fn is_block(&self) -> bool {
        self.stations.len() == 1
    }

    pub fn middle(&self) -> &Station {
        &self.stations[self.stations.len() / 2]
    }

    /// The shortening at mid-depth, as a strain.
    pub fn shortening(&self) -> f64 {
        -self.middle().plane.at(0.5 * (self.faces[0] + self.faces[1]))
    }

    pub fn depth(&self) -> f64 {
        self.faces[1] - self.faces[0]
    }

    /// The greatest shortening yet, over that at which its concrete peaks.
    pub fn crushing(&self, groups: &Groups) -> f64 {
        self.stations.iter().map(|station| station.crushing(groups)).fold(0.0, f64::max)
    }

    /// The index of its `nth` mode.
    pub fn mode(&self, nth: usize) -> usize {
        self.first_mode + WIDEST * nth
    }

    /// The count of the modes that its sections feel.
    pub(super) fn section_modes(&self) -> usize {
        if self.is_block() { 2 } else { 4 }
    }

    /// The same, with that of shear if its concrete deforms in shear.
    pub fn own_modes(&self) -> usize {
        self.section_modes() + usize::from(self.shear.is_some())
    }

    /// Of the forces on all modes, those that its ends must balance.
    pub fn forces(&self, on_modes: &[f64]) -> [f64; 4] {
        let mut own = [0.0; 4];
        for (nth, force) in own.iter_mut().enumerate().take(self.section_modes().max(3)) {
            *force = on_modes[self.mode(nth)];
        }
        for &(tie, sign) in &self.ties {
            own[1] += sign * on_modes[tie];
        }
        own
    }

    /// What its tendons alone put on each of its own modes.
    pub fn tendon_forces(&self, groups: &Groups) -> [f64; 5] {
        let mut forces = [0.0; 5];
        for station in &self.stations {
            for strand in &station.strands {
                let pull = strand.area * strand.stretch * station.length * groups.stresses[groups.slot(strand.point)];
                for (force, part) in zip(&mut forces, strand.gradient.modes) {
                    *force += pull * part;
                }
            }
        }
        forces
    }

    /// The element's mean forces.
    pub fn shares(&self, groups: &Groups) -> Shares {
        let [axial, moment, ..] = self.tendon_forces(groups);
        let tendons = Forces { axial, moment }.times(self.length.recip());
        let mut shares = Shares { tendons, ..Shares::default() };
        for station in &self.stations {
            let weight = station.length / self.length;
            shares.concrete = shares.concrete + station.concrete.times(weight);
            for bar in &station.bars {
                shares.bars = shares.bars + Forces::at(bar.level, weight * bar.area * groups.stress(bar.point));
            }
        }
        shares
    }
}

/// `es = c (e0 + h k + h' gamma) + s' / J`, for a strand that follows the concrete at its station.
fn gradient(strand: &Strand, place: f64, is_block: bool) -> Gradient {
    let &Strand { level, slope, projection, stretch, .. } = strand;
    let modes = if is_block { [1.0, level, slope, 0.0, 0.0] } else { [1.0, level, place, level * place, slope] };
    Gradient { modes: modes.map(|part| projection * part), slip: stretch.recip() }
}

fn blend(first: Gradient, of_first: f64, second: Gradient, of_second: f64) -> Gradient {
    Gradient {
        modes: std::array::from_fn(|mode| of_first * first.modes[mode] + of_second * second.modes[mode]),
        slip: of_first * first.slip + of_second * second.slip,
    }
}
