//! The points of steel and bond and the patches of concrete, gathered by law so that each law responds in one pass.

use super::modes::Place;
use crate::lanes::{Column, WIDEST, with_simd};
use crate::law::{Points, Response};
use crate::section::PatchPack;
use std::iter::zip;
use std::ops::{Index, IndexMut};

/// Steel that is slack could lie anywhere. Once it is shorter than it was made, the structure feels this share of its
/// modulus, which keeps its strain and its slips determinate.
const SLACK_STIFFNESS: f64 = 1e-5;

/// The points of one law: the bars of one steel, a tendon, or its bond.
pub struct Group {
    pub points: Points,
    pub sites: Vec<Site>,
    /// The tensile strain at which it breaks.
    pub rupture: f64,
    /// Its strain for a degree, if it has one of its own.
    pub expansion: Option<f64>,
    /// The stress of a strand that the casting bed still holds, and the concrete does not feel.
    pub bed_stress: f64,
    /// Whether it slides freely, so that a break anywhere leaves all of it slack.
    pub slides: bool,
    /// Where the structure finds each point.
    slots: Vec<u32>,
}

/// Where a point lies, and how it breaks.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub place: Place,
    /// Its element and its layer. The points of one piece break together, when their mean strain is too much.
    pub piece: [usize; 2],
    /// Its weight in that mean, which is 0 for a point without steel of its own.
    pub weight: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PointId {
    pub group: usize,
    pub index: usize,
}

#[derive(Default)]
pub struct Groups {
    groups: Vec<Group>,
    pub concrete: Vec<PatchPack>,
    /// Slot by slot, the strain that the structure imposes on each point, and what that gives it. The slots lie in packs, as the modes do.
    pub(super) strains: Column,
    pub stresses: Column,
    pub(super) tangents: Column,
}

impl Groups {
    pub fn add(&mut self, points: Points, rupture: f64, expansion: Option<f64>) -> usize {
        let sites = Vec::new();
        self.groups.push(Group {
            points,
            sites,
            rupture,
            expansion,
            bed_stress: 0.0,
            slides: false,
            slots: Vec::new(),
        });
        self.groups.len() - 1
    }

    pub fn add_point(&mut self, group: usize, site: Site) -> PointId {
        self[group].sites.push(site);
        self[group].slots.push(0);
        PointId { group, index: self[group].points.push() }
    }

    /// Adds so many `packs` of empty slots, and returns the first.
    pub(super) fn add_slots(&mut self, packs: usize) -> usize {
        let first = self.strains.0.len();
        for column in [&mut self.strains, &mut self.stresses, &mut self.tangents] {
            column.grow(WIDEST * (first + packs));
        }
        first
    }

    pub(super) fn seat(&mut self, point: PointId, slot: usize) {
        self[point.group].slots[point.index] = slot as u32;
    }

    pub fn slot(&self, point: PointId) -> usize {
        self[point.group].slots[point.index] as usize
    }

    pub fn iter(&self) -> impl Iterator<Item = &Group> {
        self.groups.iter()
    }

    /// The stress in a point, with what a bed holds of it.
    pub fn stress(&self, point: PointId) -> f64 {
        self[point.group].points.response(point.index).stress
    }

    /// The strain that a point's law sees.
    pub fn strain(&self, point: PointId) -> f64 {
        self[point.group].points.strains()[point.index]
    }

    /// Gives a point a further `strain` that carries no stress.
    pub fn stretch_freely(&mut self, point: PointId, strain: f64) {
        self[point.group].points.stretch_freely(point.index, strain);
    }

    pub fn place(&self, point: PointId) -> Place {
        self[point.group].sites[point.index].place
    }

    pub fn is_broken(&self, point: PointId) -> bool {
        self[point.group].points.is_broken(point.index)
    }

    pub fn set_broken(&mut self, point: PointId, is_broken: bool) {
        self[point.group].points.set_broken(point.index, is_broken);
    }

    /// Whether a point is whole, and strained past its rupture.
    pub fn is_overstrained(&self, point: PointId) -> bool {
        self.strain(point) > self[point.group].rupture && self[point.group].can_break(point.index)
    }

    /// Finds every response at the strains imposed.
    #[inline]
    pub(super) fn respond(&mut self) {
        let strains = &self.strains[..];
        let (stresses, tangents) = (&mut self.stresses[..strains.len()], &mut self.tangents[..strains.len()]);
        for group in &mut self.groups {
            let Group { points, slots, bed_stress, .. } = group;
            points.impose(slots.iter().map(|&slot| strains[slot as usize]));
            points.respond();
            let bed_stress = *bed_stress;
            for (&slot, (stress, &tangent)) in zip(&*slots, zip(points.stresses(), points.tangents())) {
                stresses[slot as usize] = stress - bed_stress;
                tangents[slot as usize] = tangent;
            }
            if points.law.goes_slack() && points.is_active() && any_outside(points.strains(), [0.0, f64::INFINITY]) {
                group.steady_slack(stresses, tangents);
            }
        }
    }

    /// What one point alone gives the structure at this `strain`.
    pub(super) fn respond_at(&mut self, point: PointId, strain: f64) -> Response {
        let group = &mut self.groups[point.group];
        let response = group.points.respond_at(point.index, strain);
        Response { stress: response.stress - group.bed_stress, ..response }
    }

    pub fn commit(&mut self) {
        for group in &mut self.groups {
            group.points.commit();
        }
    }

    /// Lets all steel relax for `days` from the last commit, in place of any earlier attempt.
    pub fn relax(&mut self, days: f64) {
        for group in &mut self.groups {
            group.points.relax(days);
        }
    }

    /// A point of the whole piece that is furthest past its rupture strain, and its strain over that.
    pub fn most_overstrained(&self) -> Option<(PointId, f64)> {
        let mut worst = None;
        for (id, group) in self.groups.iter().enumerate().filter(|(_, group)| group.rupture.is_finite()) {
            let strains = group.points.strains();
            if !any_outside(strains, [f64::NEG_INFINITY, group.rupture]) {
                continue;
            }
            for (index, strain) in strains.iter().enumerate() {
                if *strain > group.rupture && group.can_break(index) {
                    let excess = group.mean_strain(group.sites[index].piece) / group.rupture;
                    // Of two that differ only by rounding, the first breaks.
                    if excess > 1.0 && worst.is_none_or(|(_, most)| excess > most + 1e-6) {
                        worst = Some((PointId { group: id, index }, excess));
                    }
                }
            }
        }
        worst
    }

    /// The whole points that go slack when this one breaks.
    pub fn breaking_with(&self, point: PointId) -> Vec<PointId> {
        let group = &self[point.group];
        let piece = group.sites[point.index].piece;
        let indices = (0..group.sites.len()).filter(|&index| group.slides || group.sites[index].piece == piece);
        let points = indices.map(|index| PointId { index, ..point });
        points.filter(|&point| !self.is_broken(point)).collect()
    }
}

impl Group {
    /// Adds the [`SLACK_STIFFNESS`] in its slots. The steel's own stress, which is what results show, stays 0.
    fn steady_slack(&self, stresses: &mut [f64], tangents: &mut [f64]) {
        let stiffness = SLACK_STIFFNESS * self.points.law.modulus();
        for (point, (&slot, &strain)) in zip(&self.slots, self.points.strains()).enumerate() {
            if strain < 0.0 && !self.points.is_broken(point) {
                stresses[slot as usize] += stiffness * strain;
                tangents[slot as usize] += stiffness;
            }
        }
    }

    fn mean_strain(&self, piece: [usize; 2]) -> f64 {
        let own = || zip(&self.sites, self.points.strains()).filter(|(site, _)| site.piece == piece);
        own().map(|(site, strain)| site.weight * strain).sum::<f64>() / own().map(|(site, _)| site.weight).sum::<f64>()
    }

    fn can_break(&self, index: usize) -> bool {
        self.points.is_active() && self.sites[index].weight > 0.0 && !self.points.is_broken(index)
    }
}

impl Index<usize> for Groups {
    type Output = Group;

    fn index(&self, group: usize) -> &Group {
        &self.groups[group]
    }
}

impl IndexMut<usize> for Groups {
    fn index_mut(&mut self, group: usize) -> &mut Group {
        &mut self.groups[group]
    }
}

/// It never stops early, and so runs in vector lanes.
fn any_outside(strains: &[f64], [least, most]: [f64; 2]) -> bool {
    with_simd!(|_simd| strains.iter().fold(false, |any, &strain| any | (strain < least) | (strain > most)))
}
