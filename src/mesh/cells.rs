//! The cells of a member: the place of each of its elements, and what kind each is.

use super::spacing::{Spacing, Wanted, wanted_nodes};
use super::zones::{self, Actions, Reading, Zone};
use crate::element::{Extent, Formulation, Motion, Place};
use crate::model::{CrossSection, Member, Model};
use std::borrow::Cow;
use std::iter::zip;

/// One element's place in its member.
#[derive(Clone, Debug)]
pub struct Cell {
    pub member: usize,
    pub start: f64,
    pub end: f64,
    /// The index of its segment.
    pub span: usize,
    pub kind: Kind,
    pub formulation: Formulation,
    /// Where it has its section, about which it turns, if it lies in a zone.
    pub reading: Option<Reading>,
    /// The length of the hinge or the dry joint in which it lies.
    pub zone: Option<f64>,
    /// The length of the zone, if it bends as one with the cell before it.
    pub tied_over: Option<f64>,
    /// Whether a support, a load, a tendon or the section may change at its start.
    pub starts_afresh: bool,
    pub ends: [Motion; 2],
    /// The tendons that cross it.
    pub crossings: Vec<Crossing>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Plain,
    /// In a footing, where it adds rotation but no lever arm.
    Buried,
    /// Beside the dry joint with this index.
    Dry(usize),
}

/// A tendon in a cell: its index, and those of the leg of its route and of its piece there.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub tendon: usize,
    pub leg: usize,
    pub piece: usize,
}

impl Cell {
    /// The `x` at `place`, which runs from -1 to 1.
    pub fn at(&self, place: f64) -> f64 {
        0.5 * ((1.0 - place) * self.start + (1.0 + place) * self.end)
    }

    /// The `x` of the station at `place`.
    pub fn station(&self, place: f64) -> f64 {
        match self.reading.filter(|_| place == 0.0) {
            Some(Reading::At(x)) => x,
            Some(Reading::Shifted(shift)) => self.at(0.0) + shift,
            None => self.at(place),
        }
    }

    /// Whether it lies in a hinge or at a dry joint that is read at `x`.
    pub fn is_read_at(&self, x: f64) -> bool {
        matches!(self.reading, Some(Reading::At(own)) if (own - x).abs() <= 1e-3 * self.length())
    }

    /// An `x` that is at one of its ends, but on its own side of a kink there.
    pub fn just_inside(&self, end: usize) -> f64 {
        self.at([-1.0, 1.0][end] * (1.0 - 1e-9))
    }

    pub fn length(&self) -> f64 {
        self.end - self.start
    }

    pub fn middle(&self) -> Place {
        Place::Along { member: self.member, x: self.at(0.0) }
    }

    pub fn extent(&self) -> Extent<'_> {
        let levers = match self.kind {
            Kind::Buried => [0.0; 2],
            _ if self.reading.is_some() => [self.station(0.0) - self.start, self.end - self.station(0.0)],
            _ => [0.5 * self.length(); 2],
        };
        Extent { ends: &self.ends, length: self.length(), levers }
    }

    pub fn section_at<'a>(&self, model: &'a Model, x: f64) -> Cow<'a, CrossSection> {
        model.frame.members[self.member].spans[self.span].section_at(&model.sections, x)
    }

    pub fn section<'a>(&self, model: &'a Model) -> &'a String {
        &model.frame.members[self.member].spans[self.span].section
    }
}

/// The elements of every member, in order along it.
pub fn divide(model: &Model) -> Vec<Vec<Cell>> {
    let each = zip(wanted_nodes(model), zones::actions(model)).enumerate();
    each.map(|(member, (wanted, actions))| divide_member(model, member, &wanted, actions)).collect()
}

fn divide_member(model: &Model, index: usize, wanted: &Wanted, actions: Actions) -> Vec<Cell> {
    let member = &model.frame.members[index];
    let zones = zones::zones(model, member, actions);
    let spacing = Spacing { model, member, wanted, zones: &zones };
    let mut cells = Vec::new();
    for (span_index, span) in member.spans.iter().enumerate() {
        cells.extend(spacing.nodes(span).windows(2).map(|pair| Cell {
            member: index,
            start: pair[0].0,
            end: pair[1].0,
            span: span_index,
            kind: Kind::Plain,
            formulation: model.file.element.formulation(),
            reading: None,
            zone: None,
            tied_over: None,
            starts_afresh: pair[0].1,
            ends: Default::default(),
            crossings: Vec::new(),
        }));
    }
    for zone in zones {
        bend_as_one(&mut cells, zone, Kind::Plain);
    }
    for contact in &member.contacts {
        let zone = Zone { start: contact.start, end: contact.end, reading: Reading::At(contact.x) };
        bend_as_one(&mut cells, zone, Kind::Dry(contact.index));
    }
    add_footings(model, member, &mut cells);
    cells
}

fn bend_as_one(cells: &mut [Cell], zone: Zone, kind: Kind) {
    let [first, beyond] = [zone.start, zone.end].map(|x| cells.partition_point(|cell| cell.at(0.0) < x));
    for (order, cell) in cells[first..beyond].iter_mut().enumerate() {
        cell.kind = kind;
        cell.formulation = Formulation::Block;
        cell.zone = Some(zone.end - zone.start);
        cell.tied_over = cell.zone.filter(|_| order > 0);
        cell.reading = Some(zone.reading);
    }
}

/// Adds a buried cell at each end whose bars slip from a footing.
fn add_footings(model: &Model, member: &Member, cells: &mut Vec<Cell>) {
    for support in &model.file.supports {
        let Some(depth) = support.penetration.filter(|&depth| depth > member.resolution) else { continue };
        let joint = model.frame.joint_at(support.place(&model.frame));
        let buried = |beside: &Cell, start: f64| Cell {
            start,
            end: start + depth,
            kind: Kind::Buried,
            formulation: Formulation::Block,
            reading: None,
            zone: None,
            tied_over: None,
            ..beside.clone()
        };
        if joint == Some(member.joints[0]) {
            cells.insert(0, buried(&cells[0], -depth));
        } else if joint == Some(member.joints[1]) {
            cells.push(buried(&cells[cells.len() - 1], member.length));
        }
    }
}
