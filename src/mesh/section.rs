//! A section of the model as a station: patches of concrete fibres, and points of steel.

use super::cells::{Cell, Kind};
use super::layout::{Layout, Region, Setting};
use super::zones::Reading;
use crate::element::{Addition, Bar, Groups, Place, PointId, Site, Station, Strand};
use crate::law::Points;
use crate::model::{Model, Restraint};
use crate::section::{Fibres, Newcomer, Patch};
use std::collections::HashMap;
use std::f64::consts::PI;
use std::iter::zip;
use std::rc::Rc;
use std::sync::Arc;

/// Makes stations, and shares what the stations of one section have in common.
pub struct Stations<'a> {
    model: &'a Model,
    /// By section, by the bits of the axis, and by setting.
    layouts: HashMap<(&'a String, u64, Setting), Rc<Layout>>,
    /// The group of each material, once bars or layers are made of it.
    pub steel_groups: Vec<Option<usize>>,
}

/// A station in the making.
struct Making<'a, 'b> {
    stations: &'b mut Stations<'a>,
    groups: &'b mut Groups,
    cell: &'b Cell,
    /// The index of its cell, and its share of that.
    index: usize,
    share: f64,
    station: Station,
}

impl<'a> Stations<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, layouts: HashMap::new(), steel_groups: vec![None; model.materials.len()] }
    }

    /// Of the section at a `place` in a cell.
    pub fn layout(&mut self, cell: &Cell, place: f64) -> Rc<Layout> {
        let (model, member) = (self.model, &self.model.frame.members[cell.member]);
        let span = &member.spans[cell.span];
        let at_footing = model.sections[&span.section].cover_at_footing.is_some() && is_at_footing(model, cell);
        let is_quiet = cell.kind == Kind::Plain
            && !matches!(cell.reading, Some(Reading::At(_)))
            && model.frame.chooses_layers(span);
        let setting = Setting { kind: cell.kind, at_footing, is_quiet };
        let new = || {
            Rc::new(Layout::new(
                model,
                &span.section_at(&model.sections, cell.station(place)),
                member.axis,
                setting,
                None,
            ))
        };
        if span.taper.is_some() {
            return new();
        }
        Rc::clone(self.layouts.entry((&span.section, member.axis.to_bits(), setting)).or_insert_with(new))
    }

    /// A new station in the cell with this `index`, at a place and with a share of its length, around its `strands`.
    pub fn station(
        &mut self,
        cell: &Cell,
        index: usize,
        (place, share): (f64, f64),
        strands: Vec<Strand>,
        groups: &mut Groups,
    ) -> Station {
        let layout = self.layout(cell, place);
        let station =
            Station { x: cell.station(place), place, length: share * cell.length(), strands, ..Station::default() };
        let mut making = Making { stations: self, groups, cell, index, share, station };
        making.add(&layout, None, &layout);
        for (part, own) in &layout.parts {
            making.add_part(own, *part, &layout);
        }
        making.station.patches.shrink_to_fit();
        making.station.bars.shrink_to_fit();
        making.station
    }

    /// A new point of a steel.
    pub fn point(&mut self, material: usize, site: Site, groups: &mut Groups) -> PointId {
        let steel = &self.model.materials[material];
        let group = self.steel_groups[material].get_or_insert_with(|| {
            groups.add(Points::new(steel.filling.law.clone(), steel.relaxation), steel.rupture, steel.expansion)
        });
        groups.add_point(*group, site)
    }
}

impl Making<'_, '_> {
    fn add_part(&mut self, layout: &Layout, part: usize, whole: &Layout) {
        let (first_patch, first_bar) = (self.station.patches.len(), self.station.bars.len());
        let own_patches = self.add(layout, Some(part), whole);
        let addition = Addition {
            of: Newcomer::Part(part),
            patches: first_patch..first_patch + own_patches,
            bars: first_bar..self.station.bars.len(),
        };
        if self.stations.model.parts[part].is_cast_later {
            self.station.leave_out(&addition);
        }
        self.station.additions.push(addition);
    }

    /// Adds the `whole` section's own bars and concrete, or those of one `part`. Returns the number of patches, short of grout.
    fn add(&mut self, layout: &Layout, part: Option<usize>, whole: &Layout) -> usize {
        let (model, first_patch) = (self.stations.model, self.station.patches.len());
        self.add_bars(layout, part);
        let mut grouts = Vec::new();
        for (which, region) in layout.regions.iter().enumerate() {
            let mut holes = Vec::new();
            let is_own = |level: f64| whole.part_at(model, level) == part && layout.region_at(level) == which;
            for (crossing, strand) in
                zip(&self.cell.crossings, &self.station.strands).filter(|(_, strand)| is_own(strand.level))
            {
                let (tendon, steel) =
                    (&model.file.tendons[crossing.tendon], layout.hole(strand.level, strand.area * strand.stretch));
                let Some(duct) = tendon.duct.map(|diameter| duct(strand, diameter)) else {
                    holes.extend(steel);
                    continue;
                };
                holes.extend(duct.map(|(level, area)| (level, -area)));
                if tendon.bond().grips() && Patch::takes(&region.law) {
                    grouts.push((crossing.tendon, patch(region, &duct.into_iter().chain(steel).collect::<Vec<_>>())));
                }
            }
            self.add_region(region, &holes, which == 0);
        }
        let own_patches = self.station.patches.len() - first_patch;
        for (tendon, grout) in grouts {
            let addition = Addition {
                of: Newcomer::Grout(tendon),
                patches: self.station.patches.len()..self.station.patches.len() + 1,
                bars: 0..0,
            };
            self.station.patches.push(grout);
            self.station.leave_out(&addition);
            self.station.additions.push(addition);
        }
        own_patches
    }

    fn add_bars(&mut self, layout: &Layout, part: Option<usize>) {
        let model = self.stations.model;
        for layer in &layout.section.bars {
            let mut bar = self.steel(model.material_index(&layer.material), layer.depth - layout.axis, layer.area);
            if let Kind::Dry(index) = self.cell.kind {
                let joint = &model.file.dry_joints[index];
                let length = joint.length.unwrap_or_default();
                let crosses = part.is_none() && layer.name.as_ref().is_some_and(|name| joint.bars.contains(name));
                bar.share = if crosses { length / (length + joint.debonded) } else { 0.0 };
                bar.area *= f64::from(crosses);
            }
            self.station.bars.push(bar);
        }
    }

    fn add_region(&mut self, region: &Region, holes: &[(f64, f64)], has_faces: bool) {
        if Patch::takes(&region.law) {
            self.station.patches.push(Patch::new(Arc::clone(&region.law), region.pour, Arc::clone(&region.fibres)));
            self.station.patches.extend((!holes.is_empty()).then(|| patch(region, holes)));
            return;
        }
        for &(level, area) in region.fibres.list.iter().chain(holes) {
            let layer = self.steel(region.material, level, area);
            self.station.layers.push(layer);
        }
        if has_faces {
            self.station.steel_faces =
                Some([0, region.fibres.list.len() - 1].map(|face| self.station.layers[face].point));
        }
    }

    fn steel(&mut self, material: usize, level: f64, area: f64) -> Bar {
        let site = Site {
            place: Place::Along { member: self.cell.member, x: self.station.x },
            piece: [self.index, self.station.bars.len() + self.station.layers.len() + 1],
            weight: self.share * area.max(0.0),
        };
        Bar { level, area, share: 1.0, point: self.stations.point(material, site, self.groups) }
    }
}

fn patch(region: &Region, fibres: &[(f64, f64)]) -> Patch {
    Patch::new(Arc::clone(&region.law), region.pour, Arc::new(Fibres::new(fibres.into())))
}

/// Two fibres a radius apart have a circle's area and inertia.
fn duct(strand: &Strand, diameter: f64) -> [(f64, f64); 2] {
    [-0.25, 0.25].map(|share| (strand.level + share * diameter, 0.125 * PI * diameter * diameter * strand.stretch))
}

/// Whether a cell lies in the hinge at an end of its member that a support clamps, or at a dry joint
/// that bears on such a support or on a rigid end.
fn is_at_footing(model: &Model, cell: &Cell) -> bool {
    let member = &model.frame.members[cell.member];
    let is_clamped = |joint: usize| {
        let mut clamps = model.file.supports.iter().filter(|support| support.restraints()[2] != Restraint::Free);
        clamps.any(|support| model.frame.joint_at(support.place(&model.frame)) == Some(joint))
    };
    let is_restrained = |end: usize| match cell.kind {
        Kind::Plain => is_clamped(member.joints[end]),
        Kind::Dry(_) => is_clamped(member.joints[end]) || member.flexible()[end] != [0.0, member.length][end],
        Kind::Buried => false,
    };
    (0..2).any(|end| cell.is_read_at(member.flexible()[end]) && is_restrained(end))
}
