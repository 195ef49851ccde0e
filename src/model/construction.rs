//! The stages that change the structure: casting a part, and changing its supports.

use super::collect::Recording;
use super::load::check_loads;
use super::support::{self, Restraint};
use super::{Frame, Load, ModelFile, Support, connection, stability};
use crate::input::units::{LENGTH, RATIO, TIME};
use crate::input::{Findings, unknown_name};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Cast {
    /// The names of the parts, in every section that has them.
    #[schemars(length(min = 1))]
    pub parts: Vec<String>,
    /// Their age in days when they join. 1 by default.
    #[schemars(transform = TIME.at_least(0.0))]
    pub age: Option<f64>,
    /// Loads that come on with the wet concrete, before it can help.
    #[serde(default)]
    pub loads: Vec<Load>,
    #[serde(flatten)]
    pub recording: Recording,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct SupportChange {
    /// New supports, which hold the structure where it now lies.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub add: Vec<Support>,
    /// The names of the supports that are taken away.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub remove: Vec<String>,
    /// Supports that settle or are jacked.
    #[serde(rename = "move", skip_serializing_if = "Vec::is_empty")]
    pub moves: Vec<Move>,
    /// The names of the hinges that carry moment from now on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lock: Vec<String>,
    #[serde(flatten)]
    pub recording: Recording,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Move {
    /// The name of the support.
    pub name: String,
    /// How far it moves to the right, or along x.
    #[schemars(transform = LENGTH.any())]
    horizontal: Option<f64>,
    /// How far it moves down.
    #[schemars(transform = LENGTH.any())]
    vertical: Option<f64>,
    /// How far it turns clockwise, in radians.
    #[schemars(transform = RATIO.at_least(-0.5).at_most(0.5))]
    rotation: Option<f64>,
}

impl Move {
    /// In the order of a node's unknowns.
    pub fn ways(&self) -> [Option<f64>; 3] {
        [self.horizontal, self.vertical, self.rotation]
    }

    fn check(&self, at: &str, support: &Support, findings: &mut Findings) {
        findings.require(self.ways() != [None; 3], at, "needs one of: horizontal, vertical, rotation");
        for ((key, size), restraint) in
            ["horizontal", "vertical", "rotation"].into_iter().zip(self.ways()).zip(support.restraints())
        {
            let message = "is a way that this support does not hold, so moving it does nothing; remove it, or change the support's `type`";
            findings.require(
                size.unwrap_or(0.0) == 0.0 || restraint != Restraint::Free,
                format_args!("{at}.{key}"),
                message,
            );
        }
    }
}

impl Cast {
    /// Checks it, and adds its parts to those that are `cast`.
    pub(super) fn check(
        &mut self,
        at: &str,
        file: &ModelFile,
        frame: &Frame,
        cast: &mut Vec<String>,
        findings: &mut Findings,
    ) {
        self.age.get_or_insert(1.0);
        check_loads(&mut self.loads, at, file, frame, findings);
        let spans = frame.members.iter().flat_map(|member| &member.spans);
        let known: Vec<&str> = spans
            .filter_map(|span| file.sections.get(&span.section))
            .flat_map(|section| section.parts.keys().map(String::as_str))
            .collect();
        for (index, name) in self.parts.iter().enumerate() {
            let path = format!("{at}.parts.{index}");
            if !known.contains(&name.as_str()) {
                findings.fault(&path, unknown_name("part", name, known.iter().copied()));
            }
            findings.require(
                !cast.contains(name),
                &path,
                format_args!("{name:?} is cast already; give each pour a part of its own"),
            );
            cast.push(name.clone());
        }
    }
}

impl SupportChange {
    /// Checks it, and leaves the supports and the hinges of `file` and `frame` as they then stand.
    pub(super) fn check(&self, at: &str, file: &mut ModelFile, frame: &mut Frame, findings: &mut Findings) {
        let changes = self.add.len() + self.remove.len() + self.moves.len() + self.lock.len();
        findings.require(changes > 0, at, "needs one of: add, remove, move, lock");
        for (index, name) in self.remove.iter().enumerate() {
            if let Some(support) = find(&file.supports, name, format_args!("{at}.remove.{index}"), findings) {
                file.supports.remove(support);
            }
        }
        support::check_all(&self.add, &file.supports, &format!("{at}.add"), frame, findings);
        for (index, support) in self.add.iter().enumerate() {
            let message = "applies to a support that is there from the start; remove it";
            findings.require(support.penetration.is_none(), format_args!("{at}.add.{index}.penetration"), message);
        }
        file.supports.extend(self.add.iter().cloned());
        for (index, moved) in self.moves.iter().enumerate() {
            if let Some(support) = find(&file.supports, &moved.name, format_args!("{at}.move.{index}.name"), findings) {
                moved.check(&format!("{at}.move.{index}"), &file.supports[support], findings);
            }
        }
        for (index, name) in self.lock.iter().enumerate() {
            let open = || file.hinges.iter().filter_map(|hinge| hinge.name.as_deref());
            if !open().any(|other| other == name) {
                findings.fault(format_args!("{at}.lock.{index}"), unknown_name("open hinge", name, open()));
            }
            file.hinges.retain(|hinge| hinge.name.as_ref() != Some(name));
            frame.lock(name);
        }
        if findings.is_sound("") {
            frame.unturned = connection::unturned(file, frame);
            if let Some(freedom) = stability::freedom(file, frame).filter(|_| !self.remove.is_empty()) {
                findings.fault(
                    format_args!("{at}.remove"),
                    format_args!("takes away a support that is needed: then {freedom}"),
                );
            }
        }
    }
}

fn find(supports: &[Support], name: &str, path: impl std::fmt::Display, findings: &mut Findings) -> Option<usize> {
    let found = supports.iter().position(|support| support.name.as_deref() == Some(name));
    if found.is_none() {
        findings.fault(
            path,
            unknown_name("standing support", name, supports.iter().filter_map(|support| support.name.as_deref())),
        );
    }
    found
}
