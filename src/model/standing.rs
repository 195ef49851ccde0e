//! Finds each member's bays from its supports, and the slip of the bars at its fixed ends.

use super::support::{Restraint, SupportKind, footing_of};
use super::{Bay, BayEnd, CrossSection, Derived, Frame, Member, ModelFile, Support};
use crate::element::Place;
use crate::input::units::LENGTH;
use indexmap::IndexMap;

/// The supports and the hinges as the last stage leaves them.
pub(super) struct Standing {
    pub supports: Vec<Support>,
    pub frame: Frame,
}

/// Gives every member its bays, and every fixed end the slip of its bars. Returns what that derived.
pub(super) fn lay_out(
    file: &mut ModelFile,
    frame: &mut Frame,
    last: &Standing,
    sections: &IndexMap<String, CrossSection>,
) -> Vec<Derived> {
    let mut derived = derive_penetration(file, frame, sections);
    let is_loaded = loaded_members(file, frame);
    for (index, mut ends) in bay_ends(file, frame, last).into_iter().enumerate() {
        let member = &mut frame.members[index];
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        ends.dedup_by(|later, earlier| later.0 - earlier.0 <= 2.0 * member.resolution);
        let bay = |pair: &[(f64, BayEnd)]| Bay {
            start: pair[0].0,
            end: pair[1].0,
            ends: [pair[0].1, pair[1].1],
            is_loaded: is_loaded[index],
        };
        member.bays = ends.windows(2).map(bay).collect();
        for span in &mut member.spans {
            let section = &sections[&span.section];
            span.has_hinge = !section.is_linear && (section.has_hinge() || span.elements.is_none());
        }
    }
    derived.extend(derived_hinges(frame, sections));
    derived
}

/// For each member, where its bays end. Of two at one place, the first counts.
fn bay_ends(file: &ModelFile, frame: &Frame, last: &Standing) -> Vec<Vec<(f64, BayEnd)>> {
    let pins = |(member, last): (&Member, &Member)| {
        member
            .hinges
            .iter()
            .map(|&x| (x, if last.hinges.contains(&x) { BayEnd::Pinned } else { BayEnd::Clamped }))
            .collect()
    };
    let mut ends: Vec<Vec<(f64, BayEnd)>> = std::iter::zip(&frame.members, &last.frame.members).map(pins).collect();
    let meetings = frame.meetings();
    let mut at_joints: Vec<BayEnd> =
        meetings.iter().map(|meeting| if meeting.len() > 1 { BayEnd::Clamped } else { BayEnd::Free }).collect();
    for (joint, arm) in file.links.values().flat_map(|link| link.ends(frame)) {
        if at_joints[joint] != BayEnd::Clamped {
            at_joints[joint] = if arm == [0.0; 2] { BayEnd::Pinned } else { BayEnd::Clamped };
        }
    }
    for support in &last.supports {
        let (place, clamps) = (support.place(frame), support.restraints()[2] != Restraint::Free);
        match (frame.joint_at(place), place) {
            (Some(joint), _) if clamps => at_joints[joint] = BayEnd::Clamped,
            (Some(joint), _) if at_joints[joint] == BayEnd::Free => at_joints[joint] = BayEnd::Pinned,
            (None, Place::Along { member, x }) => {
                ends[member].push((x, if clamps { BayEnd::Clamped } else { BayEnd::Continuous }))
            }
            _ => {}
        }
    }
    for (member, ends) in std::iter::zip(&frame.members, &mut ends) {
        ends.extend([0, 1].map(|end| (member.flexible()[end], at_joints[member.joints[end]])));
    }
    ends
}

fn loaded_members(file: &ModelFile, frame: &Frame) -> Vec<bool> {
    let mut is_loaded = vec![false; frame.members.len()];
    for load in file.stages.iter().flat_map(|stage| stage.action.loads()) {
        if load.is_spread() {
            is_loaded[frame.member(&load.member)] |= load.heading(frame)[1].abs() > 1e-6;
        }
        for member in load.weighed(frame) {
            is_loaded[member] |= frame.members[member].direction[0].abs() > 1e-6;
        }
    }
    is_loaded
}

fn derive_penetration(file: &mut ModelFile, frame: &Frame, sections: &IndexMap<String, CrossSection>) -> Vec<Derived> {
    let (meetings, mut derived) = (frame.meetings(), Vec::new());
    for (index, support) in file.supports.iter_mut().enumerate() {
        let is_open = support.penetration.is_none() && matches!(support.kind, SupportKind::Fixed | SupportKind::Guided);
        let Some(joint) = frame.joint_at(support.place(frame)).filter(|_| is_open) else { continue };
        let Some(member) = footing_of(frame, &meetings[joint]).map(|member| &frame.members[member]) else { continue };
        let x = if member.joints[0] == joint { 0.0 } else { member.length };
        let mut joints = member.hinges.iter().copied().chain(member.contacts.iter().map(|contact| contact.x));
        let is_whole = !joints.any(|other| (other - x).abs() <= member.resolution);
        if let Some(depth) = sections[&member.span_at(x).section].penetration.filter(|_| is_whole) {
            support.penetration = Some(depth.min(member.length));
            derived.push(Derived::new(
                format_args!("supports.{index}.penetration"),
                depth.min(member.length),
                LENGTH,
                "that of the section beside it",
            ));
        }
    }
    derived
}

/// Each section's derived hinge, once for each length that it has.
fn derived_hinges(frame: &Frame, sections: &IndexMap<String, CrossSection>) -> Vec<Derived> {
    let mut found = IndexMap::new();
    for (index, member) in frame.members.iter().enumerate() {
        for span in member.spans.iter().filter(|span| span.has_hinge && sections[&span.section].hinge.is_none()) {
            for bay in member.bays.iter().filter(|bay| bay.start < span.end && span.start < bay.end) {
                let length = bay.hinge(&sections[&span.section]);
                let within =
                    frame.member_names.get_index(index).map_or(String::new(), |name| format!(", as in {name}"));
                found.entry((&span.section, length.round() as u64)).or_insert_with(|| {
                    let source = match sections[&span.section].hoop_spacing {
                        Some(_) => "EN 1998-3's 0.2 depth + shear span / 30, at least the hoops' spacing and a third of the depth",
                        None => "Mattock's 0.45 depth + shear span / 20",
                    };
                    let rule = format!("{source}, and at most a quarter of the shear span{within}");
                    Derived::new(format_args!("sections.{}.hinge", span.section), length, LENGTH, rule)
                });
            }
        }
    }
    found.into_values().collect()
}
