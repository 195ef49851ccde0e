//! All the beams, in packs. Their parts of each list follow each other, so any run of packs can go to another thread.

use super::beam::Beam;
use super::beam_pack::{BeamPack, Counts, NewBeam};
use super::group::Groups;
use super::modes::Modes;
use super::station_pack::StationPack;
use crate::lanes::{Column, Pack, WIDEST, each_part};
use crate::section::PatchPack;
use crate::threads;
use std::collections::HashMap;
use std::iter::zip;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

#[derive(Default)]
pub struct Beams {
    packs: Vec<BeamPack>,
    /// The pack and the lane of each beam.
    places: Vec<[usize; 2]>,
    /// Where its own part of each list starts.
    first: Counts,
    sections: usize,
    /// Whether a beam may have changed since its pack last read it.
    is_stale: bool,
}

/// Takes the first `count` packs off a `list`.
fn take<'a, T>(list: &mut &'a [T], count: usize) -> &'a [T] {
    list.split_off(..count).unwrap_or_default()
}

fn take_mut<'a, T>(list: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    list.split_off_mut(..count).unwrap_or_default()
}

impl Beams {
    pub fn new(new_beams: Vec<NewBeam>, modes: &mut Modes, groups: &mut Groups) -> Self {
        let mut beams = Self {
            places: vec![[0; 2]; new_beams.len()],
            first: Counts::of(modes, groups),
            sections: new_beams.iter().map(|new| new.beam.stations.len()).sum(),
            ..Self::default()
        };
        // Those of one concrete and with as much steel share their lanes, so that few lanes idle.
        let mut concretes = HashMap::new();
        let mut kind = |beam: &Beam| {
            let (station, next) = (beam.middle(), concretes.len());
            let concrete =
                *concretes.entry(station.patches.first().map(|patch| Arc::as_ptr(&patch.law))).or_insert(next);
            [beam.own_modes(), station.strands.len(), station.points().count(), concrete]
        };
        let mut order: Vec<_> = zip(new_beams.iter().map(|new| kind(&new.beam)), 0_usize..).collect();
        order.sort_unstable();
        let mut new_beams: Vec<_> = new_beams.into_iter().map(Some).collect();
        for alike in order.chunk_by(|a, b| a.0[0] == b.0[0]).flat_map(|alike| alike.chunks(WIDEST)) {
            let own: Vec<NewBeam> = alike.iter().filter_map(|&(_, index)| new_beams[index].take()).collect();
            for (lane, new) in own.iter().enumerate() {
                beams.places[new.index] = [beams.packs.len(), lane];
            }
            beams.packs.push(BeamPack::new(own, modes, groups));
        }
        beams
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Beam> + Clone {
        self.places.iter().map(|&[pack, lane]| &self.packs[pack].beams[lane])
    }

    /// Each pack of modes that is the shear of blocks which are rigid in it, with their stiffness.
    pub(super) fn rigid_shears(&self) -> impl Iterator<Item = (usize, Pack)> {
        let rigid =
            self.packs.iter().map(|pack| &pack.beams).filter(|beams| beams[0].is_block() && beams[0].shear.is_none());
        rigid.map(|beams| (beams[0].mode(2) / WIDEST, Pack::of(beams, |beam| beam.rigid_shear * beam.length)))
    }

    /// Passes the `deformations` on to the concrete, which responds, and to the strains of the steel.
    pub(super) fn deform(&mut self, deformations: &Column, groups: &mut Groups) {
        if std::mem::take(&mut self.is_stale) {
            self.packs.iter_mut().for_each(BeamPack::reread);
        }
        let mut modes = &deformations.0[self.first.modes..];
        let mut strains = &mut groups.strains.0[self.first.slots..];
        let mut patches = &mut groups.concrete[self.first.patches..];
        let parts = self.packs.iter_mut().map(|pack| {
            let own = pack.counts;
            (pack, take(&mut modes, own.modes), take_mut(&mut strains, own.slots), take_mut(&mut patches, own.patches))
        });
        threads::for_each(self.sections, parts, |(pack, modes, strains, patches)| {
            each_part!(|part| pack.deform(part, modes, strains));
            pack.respond_in_concrete(modes, patches);
        });
    }

    /// Sets their `forces` and their `stiffness`, once the steel has responded too.
    pub(super) fn integrate(&mut self, groups: &Groups, forces: &mut Column, stiffness: &mut Column) {
        let mut stresses = &groups.stresses.0[self.first.slots..];
        let mut tangents = &groups.tangents.0[self.first.slots..];
        let mut forces = &mut forces.0[self.first.modes..];
        let mut stiffness = &mut stiffness.0[self.first.couplings..];
        let parts = self.packs.iter_mut().map(|pack| {
            let own = pack.counts;
            let steel = [take(&mut stresses, own.slots), take(&mut tangents, own.slots)];
            (pack, steel, take_mut(&mut forces, own.modes), take_mut(&mut stiffness, own.couplings))
        });
        threads::for_each(self.sections, parts, |(pack, steel, forces, stiffness)| {
            each_part!(|part| pack.integrate(part, *steel, forces, stiffness));
        });
    }

    /// Lets each beam know its planes and its forces at the last response. The iterations have no need of that.
    pub fn report(&mut self) {
        threads::for_each(self.sections, self.packs.iter_mut(), |pack| pack.report());
    }

    /// Makes the last response the converged state.
    pub(super) fn commit(&mut self, patches: &mut [PatchPack]) {
        let mut patches = &mut patches[self.first.patches..];
        let parts = self.packs.iter_mut().map(|pack| (take_mut(&mut patches, pack.counts.patches), pack));
        threads::for_each(self.sections, parts, |(patches, pack)| pack.commit(patches));
    }

    /// Clears the `stiffness` of each beam that softens.
    pub(super) fn clear_softening(&self, stiffness: &mut Column) {
        let mut stiffness = &mut stiffness.0[self.first.couplings..];
        for pack in &self.packs {
            let own = take_mut(&mut stiffness, pack.counts.couplings);
            each_part!(|part| pack.clear_softening(part, own));
        }
    }

    /// The least `EA` of any, in this `stiffness`.
    pub(super) fn least_axial_stiffness(&self, stiffness: &Column) -> f64 {
        let (mut stiffness, mut least) = (&stiffness.0[self.first.couplings..], f64::INFINITY);
        for pack in &self.packs {
            let axial = take(&mut stiffness, pack.counts.couplings)[0];
            least = zip(axial.0, &pack.beams).map(|(axial, beam)| axial.abs() / beam.length).fold(least, f64::min);
        }
        least
    }

    /// The greatest strain at any face, whatever its sign, at these `deformations`.
    pub(super) fn greatest_strain(&self, deformations: &Column) -> f64 {
        let mut greatest = 0.0_f64;
        each_part!(|part| {
            let (mut deformations, mut most) = (&deformations.0[self.first.modes..], part.splat(0.0));
            for pack in &self.packs {
                let modes = take(&mut deformations, pack.counts.modes);
                for stations in &pack.stations {
                    let plane = pack.plane(part, modes, stations.place);
                    most =
                        most.max(plane.at(pack.faces[0].get(part)).abs()).max(plane.at(pack.faces[1].get(part)).abs());
                }
            }
            greatest = greatest.max(most.greatest());
        });
        greatest
    }

    /// The greatest force in the concrete of any section, counting a moment over this `depth`.
    pub(super) fn intensity(&self, depth: f64) -> f64 {
        let mut greatest = 0.0_f64;
        each_part!(|part| {
            let mut most = part.splat(0.0);
            for pack in &self.packs {
                for StationPack { concrete, .. } in &pack.stations {
                    most =
                        most.max(concrete.axial.get(part).abs()).max(depth.recip() * concrete.moment.get(part).abs());
                }
            }
            greatest = greatest.max(most.greatest());
        });
        greatest
    }

    /// Whether the strain at any face changes by so much in the step under way that this could miss a turn that fibres take
    /// inside it. Near crushing, that includes the choice of the element in which softening gathers.
    pub fn any_leaps(&self) -> bool {
        let mut any = false;
        each_part!(|part| for pack in &self.packs {
            for StationPack { committed, plane, .. } in &pack.stations {
                for level in &pack.faces {
                    let (from, to) = (committed.get(part).at(level.get(part)), plane.get(part).at(level.get(part)));
                    let share = from.min(to).below(-1.5e-3).select(0.05, 0.25);
                    any |= (to - from).abs().above(share * (4e-3 + from.abs())).any();
                }
            }
        });
        any
    }

    /// Whether any has shortened at mid-depth by more than its squashing strain.
    pub fn any_is_squashed(&self) -> bool {
        let mut any = false;
        each_part!(|part| for BeamPack { stations, faces: [top, bottom], squashing_strain, .. } in &self.packs {
            let strain = stations[stations.len() / 2].plane.get(part).at(0.5 * (top.get(part) + bottom.get(part)));
            any |= (-strain).above(squashing_strain.get(part)).any();
        });
        any
    }
}

impl Index<usize> for Beams {
    type Output = Beam;

    fn index(&self, beam: usize) -> &Beam {
        let [pack, lane] = self.places[beam];
        &self.packs[pack].beams[lane]
    }
}

impl IndexMut<usize> for Beams {
    fn index_mut(&mut self, beam: usize) -> &mut Beam {
        self.is_stale = true;
        let [pack, lane] = self.places[beam];
        &mut self.packs[pack].beams[lane]
    }
}
