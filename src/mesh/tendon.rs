//! One tendon in the mesh: its slips, its bond, and its steel from node to node.

use super::cells::{Cell, Crossing, Kind};
use super::chord::{Attachment, Chord};
use super::member::MemberMesh;
use crate::element::{Formulation, Freedom, Gradient, Groups, PointId, Site, Strand, Structure, Sum};
use crate::law::Points;
use crate::model::{Bond, Cable, Model, limits};
use crate::numeric::dot;
use crate::tendon::Jacked;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Not yet stressed, or on the jack.
    Absent,
    Ungrouted,
    Grouted,
}

pub struct TendonMesh {
    index: usize,
    pub status: Status,
    /// The groups of its steel and of its bond.
    pub steel: usize,
    pub bond: Option<usize>,
    pub slips: Vec<SlipNode>,
    /// Each lies between the slip node of its own index and the next.
    pub pieces: Vec<Piece>,
    pub anchored: [bool; 2],
    pub is_perfect: bool,
    is_debonded: bool,
    pub waits_for_grout: bool,
    /// Whether it cannot slip for now, as its force is being changed.
    pub is_held: bool,
    /// The force in its bed or at its jack, and the force along it, when it was last stressed.
    pub jack_force: f64,
    pub jacked: Option<Arc<Jacked>>,
    /// For each point of its steel, the `x` at which it takes the force of jacking.
    pub jacked_at: Vec<f64>,
    /// For each point of its steel, its share of the tendon's length.
    shares: Vec<f64>,
}

pub struct SlipNode {
    pub x: f64,
    pub unknown: usize,
    /// The point of bond there, if the bond has a law.
    pub bond: Option<PointId>,
    /// The surface of tendon that lies nearer to this node than to any other, and as much as would bond alike at full strength.
    pub surface: f64,
    pub bonded_surface: f64,
    /// The slip at grouting.
    pub datum: f64,
}

#[derive(Default)]
pub struct Piece {
    /// The cell that it crosses and which of the cell's strands it is, unless the concrete there does not deform.
    pub strand: Option<(usize, usize)>,
    pub is_buried: bool,
    /// Its straight line, if it is external.
    pub chord: Option<Chord>,
    /// Its points of steel, each with its share of the piece.
    pub points: Vec<(PointId, f64)>,
}

impl TendonMesh {
    /// Lays a tendon through the cells, and tells each that it crosses. Its steel there comes with their stations.
    pub fn new(
        model: &Model,
        index: usize,
        members: &[MemberMesh],
        cells: &mut [Cell],
        structure: &mut Structure,
    ) -> Self {
        let (tendon, cable) = (&model.file.tendons[index], &model.cables[index]);
        let material = &model.materials[&tendon.material];
        let groups = &mut structure.groups;
        let mut mesh = Self {
            index,
            status: Status::Absent,
            steel: groups.add(
                Points::new(material.filling.law.clone(), material.relaxation),
                material.rupture,
                material.expansion,
            ),
            bond: cable.bond.clone().map(|law| groups.add(Points::new(law, None), f64::INFINITY, None)),
            slips: Vec::new(),
            pieces: Vec::new(),
            anchored: cable.anchored,
            is_perfect: matches!(tendon.bond(), Bond::Perfect),
            is_debonded: !cable.debonded.is_empty(),
            waits_for_grout: model.waits_for_grout(index),
            is_held: false,
            jack_force: tendon.force(),
            jacked: cable.jacked.clone(),
            jacked_at: Vec::new(),
            shares: Vec::new(),
        };
        if tendon.external {
            mesh.stretch_over_deviators(model, members, cells, structure);
        } else {
            mesh.thread_through_cells(model, members, cells, structure);
        }
        mesh
    }

    /// From anchor to anchor, each piece is a straight bar whose ends are carried by the members and slide.
    fn stretch_over_deviators(
        &mut self,
        model: &Model,
        members: &[MemberMesh],
        cells: &[Cell],
        structure: &mut Structure,
    ) {
        let (cable, frame) = (&model.cables[self.index], &model.frame);
        let mut last: Option<Attachment> = None;
        for x in cable.profile.joints() {
            let (leg, level) = (cable.leg(x), cable.level(frame, x));
            let member = &frame.members[leg.member];
            let here = Attachment {
                position: frame.position(cable.place(x), level),
                arm: member.to_global(0.0, level),
                base: members[leg.member].motion_at(member, cells, leg.along_member(x)).turned_back(member.direction),
            };
            self.add_node(cable, x, structure);
            if let Some(last) = last.replace(here.clone()) {
                let piece = self.pieces.len();
                self.pieces.push(Piece::default());
                let mut chord = Chord::new([last, here], None);
                let point = self.add_point(cable, piece, self.middle(piece), chord.length, &mut structure.groups);
                chord.add_steel(&self.slip_growth(piece), point, model.file.tendons[self.index].area, structure);
                self.pieces[piece].chord = Some(chord);
            }
        }
    }

    fn thread_through_cells(
        &mut self,
        model: &Model,
        members: &[MemberMesh],
        cells: &mut [Cell],
        structure: &mut Structure,
    ) {
        let cable = &model.cables[self.index];
        let crossed = crossed_cells(cable, members, cells);
        let mut beside = &crossed[0];
        let is_embedded =
            beside.from - cable.reach[0] > 2.0 * model.frame.members[cells[beside.cell].member].resolution;
        self.add_node(cable, if is_embedded { cable.reach[0] } else { beside.from }, structure);
        for next in &crossed {
            let cell = &mut cells[next.cell];
            self.run_on(model, next.from, cell, structure);
            let strand = Some((next.cell, cell.crossings.len()));
            cell.crossings.push(Crossing { tendon: self.index, leg: next.leg, piece: self.pieces.len() });
            self.pieces.push(Piece { strand, is_buried: cell.kind == Kind::Buried, ..Piece::default() });
            self.add_node(cable, next.to, structure);
            beside = next;
        }
        self.run_on(model, cable.reach[1], &cells[beside.cell], structure);
        self.add_bond(model, structure);
    }

    fn add_node(&mut self, cable: &Cable, x: f64, structure: &mut Structure) {
        let unknown = structure.modes.add_unknown(cable.place(x), Freedom::Slip(self.steel));
        let bond = self.bond.map(|group| structure.groups.add_point(group, site(cable, x, 0)));
        self.slips.push(SlipNode { x, unknown, bond, surface: 0.0, bonded_surface: 0.0, datum: 0.0 });
    }

    /// Runs on to `to` through concrete that does not deform, in pieces like those of the segment `beside`.
    fn run_on(&mut self, model: &Model, to: f64, beside: &Cell, structure: &mut Structure) {
        let (cable, member) = (&model.cables[self.index], &model.frame.members[beside.member]);
        let from = self.slips[self.slips.len() - 1].x;
        if to - from <= 2.0 * member.resolution {
            return;
        }
        let count = ((to - from) / member.spans[beside.span].element_length() - 1e-6).ceil();
        let count = count.clamp(1.0, limits::ELEMENTS as f64);
        for node in 1..=count as u32 {
            self.add_node(cable, from + (to - from) * f64::from(node) / count, structure);
            let piece = self.pieces.len();
            self.pieces.push(Piece::default());
            let length: f64 = self.parts(model, piece).map(|(_, length)| length).sum();
            let point = self.add_point(cable, piece, self.middle(piece), length, &mut structure.groups);
            let volume = model.file.tendons[self.index].area * length;
            structure.add_spring(&(self.slip_growth(piece) * length.recip()), point, volume);
        }
    }

    fn add_bond(&mut self, model: &Model, structure: &mut Structure) {
        let (cable, is_lumped) = (&model.cables[self.index], model.file.element.formulation().lumps_bond());
        for piece in 0..self.pieces.len() {
            for (place, length) in self.parts(model, piece) {
                let surface = cable.perimeter * length;
                let bonded_surface = surface * cable.bond_between(self.slips[piece].x, self.slips[piece + 1].x);
                for node in &mut self.slips[piece..=piece + 1] {
                    node.surface += 0.5 * surface;
                    node.bonded_surface += 0.5 * bonded_surface;
                }
                if let Some(group) = self.bond.filter(|_| !is_lumped) {
                    let point = structure.groups.add_point(group, site(cable, self.middle(piece), piece));
                    let slip = Sum::of(self.slips[piece].unknown) + self.slip_growth(piece) * (0.5 * (1.0 + place));
                    structure.add_spring(&slip, point, bonded_surface);
                }
            }
        }
        // Where bond is integrated inside the elements, the points at the nodes only report it.
        for node in &self.slips {
            if let Some(point) = node.bond {
                structure.add_spring(&Sum::of(node.unknown), point, if is_lumped { node.bonded_surface } else { 0.0 });
            }
        }
    }

    /// The place of each station in a piece, and the length of tendon that it stands for.
    fn parts<'a>(&self, model: &'a Model, piece: usize) -> impl Iterator<Item = (f64, f64)> + use<'a> {
        let (profile, formulation) = (&model.cables[self.index].profile, model.file.element.formulation());
        let (middle, run) = (self.middle(piece), self.run(piece));
        formulation.stations().iter().map(move |&(place, share)| {
            (place, share * run * formulation.stretch(profile.stretch(middle + 0.5 * run * place)))
        })
    }

    fn add_point(&mut self, cable: &Cable, piece: usize, x: f64, length: f64, groups: &mut Groups) -> PointId {
        let point = groups.add_point(self.steel, Site { weight: length, ..site(cable, x, piece) });
        self.pieces[piece].points.push((point, length));
        self.jacked_at.push(x);
        self.shares.push(if self.pieces[piece].is_buried { 0.0 } else { length });
        point
    }

    /// The tendon at a station of a cell, which has this `place` and this `share` of the cell's length.
    pub fn add_strand(
        &mut self,
        model: &Model,
        cell: &Cell,
        crossing: Crossing,
        (place, share): (f64, f64),
        groups: &mut Groups,
    ) -> Strand {
        let cable = &model.cables[self.index];
        // It is read on the cell's own side of a kink.
        let inside = cell.station(place) + 1e-9 * (cell.at(0.0) - cell.station(place));
        let x = cable.route[crossing.leg].along_tendon(inside).clamp(
            cable.reach[0].min(self.slips[crossing.piece].x),
            cable.reach[1].max(self.slips[crossing.piece + 1].x),
        );
        let length = share * cell.length() * cell.formulation.stretch(cable.profile.stretch(x));
        // A tendon that can slide between two nodes has one force there, so it is jacked to one.
        let has_one_force = self.waits_for_grout || cell.reading.is_some() || self.grip(model, cell) < 1.0;
        let jacked_at = if has_one_force { self.middle(crossing.piece) } else { x };
        let point = self.add_point(cable, crossing.piece, jacked_at, length, groups);
        strand(model, cell, crossing, x, point)
    }

    /// Turns the lengths of its points into shares, once it has them all.
    pub fn finish(&mut self) {
        let length: f64 = self.shares.iter().sum();
        for share in &mut self.shares {
            *share /= length;
        }
        for piece in &mut self.pieces {
            let length: f64 = piece.points.iter().map(|point| point.1).sum();
            for (_, share) in &mut piece.points {
                *share /= length;
            }
        }
    }

    /// How firmly its bond, once grouted, holds it between the two nodes of a cell, from 0 to 1.
    ///
    /// A parabola of slip between the nodes would meet the stiffness `8/15 K p L` of the bond, and
    /// `16/3 E A / L` of the steel. The default element gives each its share; Ueda's own have no such slip.
    pub fn grip(&self, model: &Model, cell: &Cell) -> f64 {
        let (tendon, cable) = (&model.file.tendons[self.index], &model.cables[self.index]);
        let mut own = cell.crossings.iter().filter(|crossing| crossing.tendon == self.index);
        let is_debonded = own.any(|crossing| cable.is_debonded_at(self.middle(crossing.piece)));
        match &cable.bond {
            _ if !tendon.bond().grips() || is_debonded => 0.0,
            Some(law) if cell.formulation == Formulation::Projected => {
                let of_bond = law.modulus() * cable.perimeter * cell.length().powi(2);
                let of_steel = 10.0 * model.materials[&tendon.material].filling.law.modulus() * tendon.area;
                of_bond / (of_bond + of_steel)
            }
            _ => 1.0,
        }
    }

    /// The `x` of the middle of a piece.
    pub fn middle(&self, piece: usize) -> f64 {
        0.5 * (self.slips[piece].x + self.slips[piece + 1].x)
    }

    /// The piece at the middle of its length.
    pub fn middle_piece(&self) -> usize {
        let middle = 0.5 * (self.slips[0].x + self.slips[self.pieces.len()].x);
        self.slips.partition_point(|node| node.x < middle) - 1
    }

    /// What its last jacking left at `x`. A pretensioned tendon has none.
    pub fn jacked_force(&self, x: f64) -> f64 {
        self.jacked.as_ref().map_or(0.0, |jacked| jacked.force(x))
    }

    /// The growth of `x` over a piece.
    pub fn run(&self, piece: usize) -> f64 {
        self.slips[piece + 1].x - self.slips[piece].x
    }

    /// The slip at the end of a piece, less that at its start.
    pub fn slip_growth(&self, piece: usize) -> Sum {
        Sum::of(self.slips[piece + 1].unknown) - Sum::of(self.slips[piece].unknown)
    }

    /// The mean stress over its length.
    pub fn mean_stress(&self, groups: &Groups) -> f64 {
        dot(&self.shares, groups[self.steel].points.stresses())
    }

    /// Whether it can slip nowhere.
    pub fn is_fast(&self) -> bool {
        self.status == Status::Grouted && self.is_perfect && !self.is_debonded
    }

    /// Whether a perfect bond holds one of its nodes.
    pub fn holds_fast(&self, node: &SlipNode) -> bool {
        self.status == Status::Grouted && self.is_perfect && node.bonded_surface > 0.0
    }

    /// The slips that cannot change now.
    pub fn held(&self) -> impl Iterator<Item = usize> {
        let is_held = move |node: usize| {
            self.status == Status::Absent
                || self.is_held
                || self.holds_fast(&self.slips[node])
                || (node == 0 && self.anchored[0])
                || (node + 1 == self.slips.len() && self.anchored[1])
        };
        (0..self.slips.len()).filter(move |&node| is_held(node)).map(|node| self.slips[node].unknown)
    }
}

impl Piece {
    /// The point at its middle.
    pub fn middle(&self) -> PointId {
        self.points[self.points.len() / 2].0
    }
}

/// A tendon's geometry at its own `x` in a cell, around a `point` of its steel.
pub fn strand(model: &Model, cell: &Cell, crossing: Crossing, x: f64, point: PointId) -> Strand {
    let (cable, member) = (&model.cables[crossing.tendon], &model.frame.members[cell.member]);
    let leg = cable.route[crossing.leg];
    let stretch = cell.formulation.stretch(cable.profile.stretch(x));
    Strand {
        level: leg.depth_in(member, cable.profile.depth(x.clamp(leg.start, leg.end))) - member.axis,
        area: model.file.tendons[crossing.tendon].area,
        slope: cable.profile.slope(x),
        stretch,
        projection: cell.formulation.projection(stretch),
        gradient: Gradient::default(),
        point,
    }
}

fn site(cable: &Cable, x: f64, piece: usize) -> Site {
    Site { place: cable.place(x), piece: [piece, 0], weight: 1.0 }
}

/// A cell that a tendon crosses, between two values of the tendon's own `x`.
struct Crossed {
    cell: usize,
    leg: usize,
    from: f64,
    to: f64,
}

/// The cells that a tendon crosses, in its own order. One that reaches a footing runs through it.
fn crossed_cells(cable: &Cable, members: &[MemberMesh], cells: &[Cell]) -> Vec<Crossed> {
    let [first, last] = cable.profile.ends();
    let mut crossed = Vec::new();
    for (index, leg) in cable.route.iter().enumerate() {
        let member = &members[leg.member];
        for cell in member.cells.clone() {
            let exposed = &cells[cell.clamp(member.exposed.start, member.exposed.end - 1)];
            if (first..=last).contains(&leg.along_tendon(exposed.at(0.0))) {
                let [start, end] = [cells[cell].start, cells[cell].end].map(|x| leg.along_tendon(x));
                crossed.push(Crossed { cell, leg: index, from: start.min(end), to: start.max(end) });
            }
        }
    }
    crossed.sort_by(|a, b| a.from.total_cmp(&b.from));
    crossed
}
