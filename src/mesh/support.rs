//! What holds the structure, and the storeys whose drift is measured from there.

use super::{Mesh, TendonMesh};
use crate::element::{Motion, Place, Structure, Sum};
use crate::model::{Model, Restraint, Support};

/// A member that rises by more than this share of its length is a column.
const STEEP: f64 = 0.7;

pub struct SupportMesh {
    pub place: Place,
    pub name: Option<String>,
    /// The index of the stage that adds it, unless it is there from the start.
    pub added_in: Option<usize>,
    pub stands: bool,
    pub ways: [Way; 3],
}

/// What a support does to one displacement of its node.
pub struct Way {
    pub restraint: Restraint,
    pub displacement: Sum,
    /// The mode of its spring.
    pub spring: Option<usize>,
    /// The displacement at which its spring carries nothing.
    pub rest: f64,
}

impl SupportMesh {
    pub fn new(
        support: &Support,
        added_in: Option<usize>,
        place: Place,
        node: &Motion,
        structure: &mut Structure,
    ) -> Self {
        let ways = [0, 1, 2].map(|way| {
            let (restraint, displacement) = (support.restraints()[way], node.each()[way].clone());
            let spring = matches!(restraint, Restraint::Spring(_)).then(|| structure.add_elastic(&displacement, 0.0));
            Way { restraint, displacement, spring, rest: 0.0 }
        });
        let mut mesh = Self { place, name: support.name.clone(), added_in, stands: false, ways };
        mesh.stand(added_in.is_none(), structure);
        mesh
    }

    /// Puts it in, or takes it away.
    pub fn stand(&mut self, stands: bool, structure: &mut Structure) {
        self.stands = stands;
        for way in &self.ways {
            if let (Restraint::Spring(stiffness), Some(spring)) = (way.restraint, way.spring) {
                structure.set_elastic(spring, if stands { stiffness } else { 0.0 });
            }
        }
    }

    pub fn held(&self) -> impl Iterator<Item = usize> {
        self.ways.iter().filter(|way| way.restraint == Restraint::Fast).filter_map(|way| way.displacement.unknown())
    }
}

impl Way {
    /// Moves the far end of its spring, if it has one, which adds to the `dead` loads.
    pub fn shift(&mut self, by: f64, dead: &mut [f64]) {
        if let Restraint::Spring(stiffness) = self.restraint {
            self.rest += by;
            self.displacement.load(stiffness * by, dead);
        }
    }
}

impl Mesh {
    pub(super) fn add_supports(&mut self, model: &Model, structure: &mut Structure) {
        for (added_in, support) in model.file.all_supports() {
            let place = support.place(&model.frame);
            let node = self.motion_at(model, model.frame.joint_at(place).map_or(place, Place::Joint));
            self.supports.push(SupportMesh::new(support, added_in, place, &node, structure));
        }
        self.supports.sort_by(|a, b| a.place.x().total_cmp(&b.place.x()));
        self.stopped = model.frame.unturned.iter().filter_map(|&joint| self.joints[joint].rotation.unknown()).collect();
    }

    /// The supports that stand now. Those along a member are in order along it.
    pub fn standing(&self) -> impl Iterator<Item = &SupportMesh> {
        self.supports.iter().filter(|support| support.stands)
    }

    pub fn standing_mut(&mut self, name: &str) -> Option<&mut SupportMesh> {
        self.supports.iter_mut().find(|support| support.stands && support.name.as_deref() == Some(name))
    }

    /// Stops the hinges of this name where they are. A joint that was pinned to everything then turns with them.
    pub fn lock(&mut self, model: &Model, name: &str) {
        for (member, hinge) in model.frame.hinges_named(name) {
            let at = Place::Along { member, x: model.frame.members[member].hinges[hinge] };
            let turned = model.frame.joint_at(at).and_then(|joint| self.joints[joint].rotation.unknown());
            self.stopped.retain(|&unknown| Some(unknown) != turned);
            self.stopped.push(self.members[member].turns[hinge]);
        }
    }

    /// Which of the unknowns the supports, the locked hinges and the tendons now hold.
    pub fn held(&self) -> Vec<bool> {
        self.held_with(self.tendons.iter().flat_map(TendonMesh::held))
    }

    /// The same, with no tendon free to slip.
    pub fn held_without_slip(&self) -> Vec<bool> {
        self.held_with(self.tendons.iter().flat_map(|tendon| &tendon.slips).map(|node| node.unknown))
    }

    fn held_with(&self, slips: impl Iterator<Item = usize>) -> Vec<bool> {
        let mut held = vec![false; self.unknowns];
        for unknown in self.standing().flat_map(SupportMesh::held).chain(self.stopped.iter().copied()).chain(slips) {
            held[unknown] = true;
        }
        held
    }

    /// Whether it is a single member whose reactions statics alone gives.
    pub fn is_determinate(&self, model: &Model) -> bool {
        let restraints =
            self.standing().flat_map(|support| &support.ways).filter(|way| way.restraint != Restraint::Free);
        model.frame.is_single && restraints.count() == 3
    }
}

/// The part of a frame between two floors.
pub struct Storey {
    /// The height of its top, and its own height.
    pub top: f64,
    pub height: f64,
    /// The mean sway of its upper floor less that of its lower one, over its height.
    pub drift: Sum,
    /// The mean sway of its upper floor.
    pub sway: Sum,
}

/// From the bottom up. A floor is a level at which columns meet a support or a beam, or end.
pub fn storeys(model: &Model, joints: &[Motion]) -> Vec<Storey> {
    let frame = &model.frame;
    let is_column = |&&(member, _): &&(usize, usize)| frame.members[member].direction[1].abs() > STEEP;
    let (depth, mut on_floors) = (frame.depth(), Vec::new());
    for (joint, meeting) in frame.meetings().iter().enumerate() {
        let columns = meeting.iter().filter(is_column).count();
        let is_held = || model.file.supports.iter().any(|support| support.place(frame) == Place::Joint(joint));
        if columns == 1 || (columns > 1 && (meeting.len() > columns || is_held())) {
            on_floors.push((-frame.joints[joint][1], joint));
        }
    }
    on_floors.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Levels nearer together than a section is deep are one floor.
    let floors = on_floors.chunk_by(|below, above| above.0 - below.0 < depth).map(|floor| {
        let share = (floor.len() as f64).recip();
        let sway = floor.iter().fold(Sum::default(), |sum, &(_, joint)| sum + &joints[joint].axial * share);
        (floor.iter().map(|(level, _)| level).sum::<f64>() * share, sway)
    });
    let floors: Vec<(f64, Sum)> = floors.collect();
    let storey = |pair: &[(f64, Sum)]| {
        let height = pair[1].0 - pair[0].0;
        Storey { top: pair[1].0, height, drift: (&pair[1].1 - &pair[0].1) * height.recip(), sway: pair[1].1.clone() }
    };
    floors.windows(2).map(storey).collect()
}
