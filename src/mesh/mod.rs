//! Turns members, tendons and supports into elements, and keeps the map from one to the other.

mod beams;
mod cells;
mod chord;
mod layout;
mod loads;
mod mass;
mod member;
mod order;
mod section;
mod spacing;
mod squares;
mod support;
mod tendon;
mod zones;

pub use cells::{Cell, Kind};
pub use chord::Chord;
pub use loads::{LineLoad, Loads};
pub use member::MemberMesh;
pub use section::Stations;
pub use support::{Storey, SupportMesh};
pub use tendon::{Status, TendonMesh, strand};

use crate::element::{Freedom, Motion, Place, PointId, SecondOrder, Site, Structure, Sum};
use crate::model::{Action, Damping, Displace, Geometry, Model, Probe};
use beams::RIGID_SHEAR;
use chord::Attachment;

#[derive(Default)]
pub struct Mesh {
    /// One for each beam of the structure.
    pub cells: Vec<Cell>,
    pub members: Vec<MemberMesh>,
    /// How each joint moves: to the right, down and clockwise.
    pub joints: Vec<Motion>,
    /// All that ever stand.
    pub supports: Vec<SupportMesh>,
    pub tendons: Vec<TendonMesh>,
    /// Each link, with its point of steel.
    pub links: Vec<(Chord, PointId)>,
    /// Only where a stage needs masses.
    carriers: Vec<mass::Carrier>,
    pub storeys: Vec<Storey>,
    /// The displacements that are driven but are sums of unknowns, each with the unknown that is tied to it.
    gauges: Vec<(Sum, usize)>,
    /// The rotations of joints that nothing turns, and of hinges that are locked.
    stopped: Vec<usize>,
    /// The group of each material that bars or layers are made of.
    pub steel_groups: Vec<Option<usize>>,
    pub unknowns: usize,
}

impl Mesh {
    pub fn build(model: &Model) -> (Self, Structure) {
        let frame = &model.frame;
        let mut structure = Structure::new(frame.size(), frame.depth(), frame.members.len() == 1);
        let divided = cells::divide(model);

        let mut mesh = Self::default();
        for joint in 0..frame.joints.len() {
            // The joints of one member take their place in the order along it.
            let end = frame.members[0].joints.iter().position(|&end| end == joint).filter(|_| structure.is_chain);
            let x = end.map(|end| [divided[0][0].start, divided[0][divided[0].len() - 1].end][end]);
            let place = x.map_or(Place::Joint(joint), |x| Place::Along { member: 0, x });
            mesh.joints.push(member::add_joint(place, !frame.is_single, &mut structure));
        }
        mesh.cells = divided.into_iter().flatten().collect();
        let order::Order { cells: order, teams } = order::Order::new(model, &mesh.cells);
        structure.teams = teams;
        member::add_inner_nodes(&mut mesh.cells, &order, &mut structure);
        for (member, own) in std::iter::zip(&frame.members, mesh.cells.chunk_by_mut(|a, b| a.member == b.member)) {
            let first = mesh.members.last().map_or(0, |before| before.cells.end);
            mesh.members.push(MemberMesh::new(member, own, first, &mesh.joints, &mut structure));
        }
        for tendon in 0..model.cables.len() {
            mesh.tendons.push(TendonMesh::new(model, tendon, &mesh.members, &mut mesh.cells, &mut structure));
        }
        mesh.add_supports(model, &mut structure);

        let mut stations = Stations::new(model);
        mesh.add_beams(model, &order, &mut stations, &mut structure);
        for tendon in &mut mesh.tendons {
            tendon.finish();
        }
        mesh.add_links(model, &mut stations, &mut structure);
        mesh.add_gauges(model, &mut stations, &mut structure);
        structure.material_couplings = structure.modes.couplings.len();
        let actions = || model.file.stages.iter().map(|stage| &stage.action);
        let is_viscous = |damping: &Damping| damping.factors().of_stiffness > 0.0;
        structure.is_viscous = actions()
            .any(|action| matches!(action, Action::Shake(shake) if shake.damping.as_ref().is_some_and(is_viscous)));
        if actions().any(|action| matches!(action, Action::Shake(_) | Action::Modes { .. })) {
            mesh.add_carriers(model, &mut structure);
        }
        if model.file.geometry == Geometry::SecondOrder {
            let squares = mesh.squares(model, &structure.beams, &mut structure.modes);
            structure.second_order = SecondOrder::new(squares, &mut structure.modes);
        }
        mesh.storeys = support::storeys(model, &mesh.joints);
        mesh.steel_groups = stations.steel_groups;
        mesh.unknowns = structure.modes.unknowns.len();
        (mesh, structure)
    }

    /// How a joint moves, or a point of a member in the member's axes.
    pub fn motion_at(&self, model: &Model, place: Place) -> Motion {
        match place {
            Place::Joint(joint) => self.joints[joint].clone(),
            Place::Along { member, x } => self.members[member].motion_at(&model.frame.members[member], &self.cells, x),
        }
    }

    /// Takes every tendon out of action.
    pub fn set_tendons_aside(&self, structure: &mut Structure) {
        for group in self.tendons.iter().flat_map(|tendon| [Some(tendon.steel), tendon.bond]).flatten() {
            structure.groups[group].points.hold(|_| 0.0);
        }
    }

    /// The unknown that a stage drives.
    pub fn driven(&self, model: &Model, stage: &Displace) -> usize {
        let sum = self.probed(model, stage.probe());
        sum.unknown().or_else(|| self.gauges.iter().find(|gauge| gauge.0 == sum).map(|gauge| gauge.1)).unwrap_or(0)
    }

    /// The displacement that a stage drives or watches.
    pub fn probed(&self, model: &Model, probe: Probe) -> Sum {
        self.motion_at(model, probe.place(&model.frame)).each()[probe.way()].clone()
    }

    fn add_links(&mut self, model: &Model, stations: &mut Stations, structure: &mut Structure) {
        for (index, link) in model.file.links.values().enumerate() {
            let ends = link.ends(&model.frame);
            let attachments = ends.map(|(joint, arm)| Attachment {
                position: [0, 1].map(|way| model.frame.joints[joint][way] + arm[way]),
                arm,
                base: self.joints[joint].clone(),
            });
            let site = Site { place: Place::Joint(ends[0].0), piece: [self.cells.len() + index, 0], weight: 1.0 };
            let point = stations.point(model.material_index(&link.material), site, &mut structure.groups);
            let mut chord = Chord::new(attachments, link.length);
            chord.add_steel(&Sum::default(), point, link.area, structure);
            self.links.push((chord, point));
        }
    }

    /// Only one unknown can be driven, so the end of a sloping member gets one that follows its deflection.
    fn add_gauges(&mut self, model: &Model, stations: &mut Stations, structure: &mut Structure) {
        for stage in &model.file.stages {
            let Action::Displace(stage) = &stage.action else { continue };
            let (sum, place) = (self.probed(model, stage.probe()), stage.probe().place(&model.frame));
            if sum.unknown().is_none() && self.gauges.iter().all(|gauge| gauge.0 != sum) {
                let member = model.frame.member(&stage.member);
                let bending =
                    stations.layout(&self.cells[self.members[member].exposed.start], 0.0).bending_stiffness(model);
                let gauge = structure.modes.add_unknown(place, Freedom::Deflection);
                let stiffness = 10.0 * RIGID_SHEAR * bending / model.frame.members[member].length.powi(3);
                structure.add_elastic(&(Sum::of(gauge) - &sum), stiffness);
                self.gauges.push((sum, gauge));
            }
        }
    }
}
