//! Refuses a mechanism: a structure that can move while every member stays rigid.

use super::ModelFile;
use super::frame::Frame;
use super::support::Restraint;
use crate::element::{Freedom, Motion, Place, Structure, Sum};
use crate::numeric::first_greatest;
use crate::solver::Linear;

/// Every constraint is a spring of stiffness 1, and every unknown is also held by one this weak.
const GROUNDING: f64 = 1e-12;

/// The members as rigid bars, with every length over the frame's size.
struct Linkage<'a> {
    frame: &'a Frame,
    size: f64,
    structure: Structure,
    joints: Vec<Motion>,
    /// For each member, the `x` and the motion of its start and of the far side of each hinge.
    pieces: Vec<Vec<(f64, Motion)>>,
}

/// How the structure is a mechanism, and the mend, if it is one.
pub(super) fn freedom(file: &ModelFile, frame: &Frame) -> Option<String> {
    if frame.is_single && file.hinges.is_empty() {
        let holds =
            |way: usize| file.supports.iter().filter(|support| support.restraints()[way] != Restraint::Free).count();
        if holds(1) + holds(2).min(1) < 2 {
            return Some(
                "the member is a mechanism, free to turn or to drop; give it a fixed support or two others".into(),
            );
        }
        return (holds(0) == 0)
            .then(|| "the member is a mechanism, free to slide along x; make one roller a pin".into());
    }
    let place = frame.describe(Linkage::new(file, frame).freest()?, file.units);
    Some(format!("the structure is a mechanism, free to move at {place}; add a support or a member, or remove a hinge"))
}

impl<'a> Linkage<'a> {
    fn new(file: &ModelFile, frame: &'a Frame) -> Self {
        let mut linkage =
            Self { frame, size: frame.size(), structure: Structure::default(), joints: Vec::new(), pieces: Vec::new() };
        for joint in (0..frame.joints.len()).map(Place::Joint) {
            let [axial, deflection, rotation] = [(); 3].map(|()| linkage.unknown(joint));
            linkage.joints.push(Motion { axial, deflection, rotation });
        }
        for member in 0..frame.members.len() {
            linkage.add_member(member);
        }
        for support in &file.supports {
            let place = support.place(frame);
            let motion = linkage.motion_at(frame.joint_at(place).map_or(place, Place::Joint));
            for (sum, _) in
                std::iter::zip(motion.each(), support.restraints()).filter(|(_, way)| *way != Restraint::Free)
            {
                linkage.hold(sum, 1.0);
            }
        }
        for link in file.links.values() {
            let [right, down] = link.run(frame);
            let [start, end] = link.ends(frame).map(|(joint, arm)| {
                let point = linkage.joints[joint].on_arm(arm[0] / linkage.size, arm[1] / linkage.size);
                point.turned([right, down].map(|part| part / right.hypot(down))).axial
            });
            linkage.hold(&(end - start), 1.0);
        }
        for &joint in &frame.unturned {
            linkage.hold(&linkage.joints[joint].rotation.clone(), 1.0);
        }
        linkage
    }

    fn add_member(&mut self, index: usize) {
        let member = &self.frame.members[index];
        self.pieces.push(vec![(0.0, self.joints[member.joints[0]].turned(member.direction))]);
        for &x in &member.hinges {
            let mut beyond = self.motion_at(Place::Along { member: index, x });
            beyond.rotation = self.unknown(Place::Along { member: index, x });
            self.pieces[index].push((x, beyond));
        }
        let (start, last) = &self.pieces[index][member.hinges.len()];
        let own = last.on_arm((member.length - start) / self.size, 0.0);
        let joint = self.joints[member.joints[1]].turned(member.direction);
        for (own, joint) in std::iter::zip(own.each(), joint.each()) {
            self.hold(&(own - joint), 1.0);
        }
    }

    fn motion_at(&self, place: Place) -> Motion {
        match place {
            Place::Joint(joint) => self.joints[joint].clone(),
            Place::Along { member, x } => {
                let pieces = &self.pieces[member];
                let (start, motion) = &pieces[pieces.partition_point(|piece| piece.0 < x).saturating_sub(1)];
                motion.on_arm((x - start) / self.size, 0.0)
            }
        }
    }

    fn unknown(&mut self, place: Place) -> Sum {
        Sum::of(self.structure.modes.add_unknown(place, Freedom::Translation))
    }

    fn hold(&mut self, sum: &Sum, stiffness: f64) -> usize {
        self.structure.add_elastic(sum, stiffness)
    }

    /// The place that moves furthest, if uneven forces on all unknowns meet nothing but the grounding.
    fn freest(mut self) -> Option<Place> {
        let count = self.structure.modes.unknowns.len();
        let grounded: Vec<usize> = (0..count).map(|unknown| self.hold(&Sum::of(unknown), GROUNDING)).collect();
        self.structure.respond(&vec![0.0; count], &mut vec![0.0; count]);
        let mut forces = self.structure.modes.zeros();
        for (unknown, mode) in grounded.into_iter().enumerate() {
            forces[mode] = 1.0 + (unknown as f64 + 1.0).powi(2).sin();
        }
        let mut linear = Linear::new(&self.structure, self.structure.stiffness.clone(), &vec![false; count])?;
        let moved = linear.balance(&self.structure.modes, &mut forces);

        let hinges = self
            .frame
            .members
            .iter()
            .enumerate()
            .flat_map(|(member, own)| own.hinges.iter().map(move |&x| Place::Along { member, x }));
        let places: Vec<Place> = (0..self.joints.len()).map(Place::Joint).chain(hinges).collect();
        let distance = |place: &Place| {
            let [along, across, turn] = self.motion_at(*place).each().map(|sum| sum.value(&moved));
            along.hypot(across) + 1e-2 * turn.abs()
        };
        let freest = places[first_greatest(places.iter().map(distance))?];
        (distance(&freest) > 1e-3 / GROUNDING).then_some(freest)
    }
}
