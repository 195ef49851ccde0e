//! One member in the mesh: its cells, and how their ends move.

use super::cells::{Cell, Kind};
use crate::element::{Freedom, Motion, Place, Structure, Sum};
use crate::model::Member;
use std::iter::zip;
use std::ops::Range;

pub struct MemberMesh {
    pub cells: Range<usize>,
    /// The cells that are not buried in a footing.
    pub exposed: Range<usize>,
    /// How its two joints move, in its own axes.
    pub ends: [Motion; 2],
    /// The unknown by which each of its hinges turns.
    pub turns: Vec<usize>,
}

/// The unknowns of a new joint, which lie in its member's axes unless it `is_in_frame`.
pub fn add_joint(place: Place, is_in_frame: bool, structure: &mut Structure) -> Motion {
    let [first, second] = if is_in_frame { [Freedom::Translation; 2] } else { [Freedom::Axial, Freedom::Deflection] };
    let mut unknown = |freedom: Freedom| Sum::of(structure.modes.add_unknown(place, freedom));
    Motion { axial: unknown(first), deflection: unknown(second), rotation: unknown(Freedom::Rotation) }
}

/// Gives each of `cells` that follows another in its member a node between them. Unknowns of one kind come together, in this `order`.
pub fn add_inner_nodes(cells: &mut [Cell], order: &[usize], structure: &mut Structure) {
    let inner: Vec<usize> =
        order.iter().copied().filter(|&cell| cell > 0 && cells[cell - 1].member == cells[cell].member).collect();
    let unknowns = |freedom: Freedom| -> Vec<Sum> {
        let places = inner.iter().map(|&cell| Place::Along { member: cells[cell].member, x: cells[cell].start });
        places.map(|place| Sum::of(structure.modes.add_unknown(place, freedom))).collect()
    };
    let [axials, deflections, rotations] = [Freedom::Axial, Freedom::Deflection, Freedom::Rotation].map(unknowns);
    for (after, (axial, (deflection, rotation))) in zip(inner, zip(axials, zip(deflections, rotations))) {
        let node = Motion { axial, deflection, rotation };
        cells[after - 1].ends[1] = node.clone();
        cells[after].ends[0] = node;
    }
}

impl MemberMesh {
    /// Joins a member's `own` cells, of which the `first` has this index among all, to its joints and its hinges.
    pub fn new(member: &Member, own: &mut [Cell], first: usize, joints: &[Motion], structure: &mut Structure) -> Self {
        let ends = member.joints.map(|joint| joints[joint].turned(member.direction));
        let [flexible_start, flexible_end] = member.flexible();
        let last = own.len() - 1;
        own[0].ends[0] = ends[0].on_arm(flexible_start, 0.0);
        own[last].ends[1] = ends[1].on_arm(flexible_end - member.length, 0.0);
        let mut turns = Vec::new();
        for &x in &member.hinges {
            let after = own.partition_point(|cell| cell.at(0.0) < x);
            let turn = structure.modes.add_unknown(Place::Along { member: own[0].member, x }, Freedom::Rotation);
            let beyond = if after <= last { &mut own[after].ends[0] } else { &mut own[last].ends[1] };
            beyond.rotation = beyond.rotation.clone() + Sum::of(turn);
            turns.push(turn);
        }
        let all = first..first + own.len();
        let [before, after] = [0, last].map(|cell| usize::from(own[cell].kind == Kind::Buried));
        Self { exposed: all.start + before..all.end - after, cells: all, ends, turns }
    }

    /// The `x` and the motion of each node that is not buried.
    pub fn nodes<'a>(&self, cells: &'a [Cell]) -> impl Iterator<Item = (f64, &'a Motion)> + Clone + use<'a> {
        let exposed = &cells[self.exposed.clone()];
        let last = exposed.last().map(|cell| (cell.end, &cell.ends[1]));
        exposed.iter().map(|cell| (cell.start, &cell.ends[0])).chain(last)
    }

    /// The motion of the node nearest to `x`, or of that point of a rigid end. At a hinge it is that of the left side.
    pub fn motion_at(&self, member: &Member, cells: &[Cell], x: f64) -> Motion {
        let [flexible_start, flexible_end] = member.flexible();
        if x < flexible_start - member.resolution {
            return self.ends[0].on_arm(x, 0.0);
        } else if x > flexible_end + member.resolution {
            return self.ends[1].on_arm(x - member.length, 0.0);
        }
        let exposed = &cells[self.exposed.clone()];
        match exposed.partition_point(|cell| cell.at(0.0) < x) {
            0 => exposed[0].ends[0].clone(),
            after => exposed[after - 1].ends[1].clone(),
        }
    }
}
