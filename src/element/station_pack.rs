//! One station of each of the beams in a pack.

use super::beam::Beam;
use super::group::Groups;
use super::station::{Bar, Station, Strand};
use crate::lanes::{Lanes, Pack, Part, WIDEST};
use crate::law::Response;
use crate::section::{Forces, Layer, PatchPack, Plane, Resultant};
use pulp::Simd;
use std::iter::{repeat, zip};

#[derive(Default)]
pub struct StationPack {
    pub place: f64,
    pub length: Pack,
    /// Each has a pack of slots, in this order. The first bars are the layers of a section that is made of steel.
    pub bars: Vec<BarPack>,
    pub strands: Vec<StrandPack>,
    layers: usize,
    /// The count of its packs of concrete, and what they gave at the last response.
    pub patches: usize,
    of_patches: Resultant<Pack>,
    pub plane: Plane<Pack>,
    pub committed: Plane<Pack>,
    /// The forces in the patches and the layers.
    pub concrete: Forces<Pack>,
}

#[derive(Clone, Default)]
pub struct BarPack {
    pub level: Pack,
    pub area: Pack,
    pub share: Pack,
}

#[derive(Clone, Default)]
pub struct StrandPack {
    pub volume: Pack,
    /// Their strain for a unit of their own `s'`, and of each of the beams' modes.
    pub of_slip: Pack,
    pub of_modes: [Pack; 5],
}

impl StationPack {
    /// Of the stations with this `index`, whose patches and points of steel it seats.
    pub fn new(beams: &mut [Beam], index: usize, groups: &mut Groups) -> Self {
        let first_patch = groups.concrete.len();
        let patches =
            beams.iter_mut().enumerate().flat_map(|(lane, beam)| zip(repeat(lane), &mut beam.stations[index].patches));
        PatchPack::seat(patches, &mut groups.concrete);

        let each = || beams.iter().map(|beam| &beam.stations[index]);
        let most = |count: fn(&Station) -> usize| each().map(count).max().unwrap_or(0);
        let layers = most(|station| station.layers.len());
        let mut stations = Self {
            place: beams[0].stations[index].place,
            length: Pack::of(beams, |beam| beam.stations[index].length),
            bars: vec![BarPack::default(); layers + most(|station| station.bars.len())],
            strands: vec![StrandPack::default(); most(|station| station.strands.len())],
            layers,
            patches: groups.concrete.len() - first_patch,
            ..Self::default()
        };
        let first = groups.add_slots(stations.slots());
        for (lane, station) in each().enumerate() {
            let of_bars = stations.in_packs(station).map(|(pack, bar)| (pack, bar.point));
            let of_strands = zip(stations.bars.len().., station.strands.iter().map(|strand| strand.point));
            for (pack, point) in of_bars.chain(of_strands) {
                groups.seat(point, WIDEST * (first + pack) + lane);
            }
        }
        stations.read_steel(beams, index);
        stations
    }

    pub fn read_steel(&mut self, beams: &[Beam], index: usize) {
        for (lane, station) in beams.iter().map(|beam| &beam.stations[index]).enumerate() {
            for (pack, bar) in self.in_packs(station) {
                let bars = &mut self.bars[pack];
                (bars.level[lane], bars.area[lane], bars.share[lane]) = (bar.level, bar.area, bar.share);
            }
            for (strands, Strand { area, stretch, gradient, .. }) in zip(&mut self.strands, &station.strands) {
                strands.volume[lane] = area * stretch * station.length;
                strands.of_slip[lane] = gradient.slip;
                for (pack, part) in zip(&mut strands.of_modes, gradient.modes) {
                    pack[lane] = part;
                }
            }
        }
    }

    /// The layers and the bars of one `station`, each with the pack that it lies in.
    fn in_packs<'a>(&self, station: &'a Station) -> impl Iterator<Item = (usize, &'a Bar)> + use<'a> {
        zip(0.., &station.layers).chain(zip(self.layers.., &station.bars))
    }

    /// The count of its packs of slots.
    #[inline(always)]
    pub fn slots(&self) -> usize {
        self.bars.len() + self.strands.len()
    }

    /// Lets its `patches` respond to its plane.
    #[inline(always)]
    pub fn respond_in_concrete(&mut self, patches: &mut [PatchPack]) {
        self.of_patches = Resultant::default();
        for pack in patches {
            pack.respond(&self.plane, &mut self.of_patches);
        }
    }

    /// The forces and the stiffness of all but the tendons, with `stresses` and `tangents` that start at its slots.
    #[inline(always)]
    pub fn sections<S: Simd>(&mut self, part: Part<S>, stresses: &[Pack], tangents: &[Pack]) -> Resultant<Lanes<S>> {
        let mut section = self.of_patches.get(part);
        let mut concrete = section.forces;
        for (pack, (bars, (stress, tangent))) in zip(&self.bars, zip(stresses, tangents)).enumerate() {
            let response = Response { stress: stress.get(part), tangent: bars.share.get(part) * tangent.get(part) };
            section.add_layer(Layer::new(bars.level.get(part), bars.area.get(part)), response);
            if pack < self.layers {
                concrete = section.forces;
            }
        }
        self.concrete.axial.set(part, concrete.axial);
        self.concrete.moment.set(part, concrete.moment);
        section
    }

    /// Tells the stations with this `index` of the last response.
    #[inline(always)]
    pub fn report(&self, beams: &mut [Beam], index: usize) {
        for (lane, beam) in zip(0..WIDEST, beams) {
            let station = &mut beam.stations[index];
            station.plane = Plane { strain: self.plane.strain[lane], curvature: self.plane.curvature[lane] };
            station.concrete = Forces { axial: self.concrete.axial[lane], moment: self.concrete.moment[lane] };
        }
    }
}
