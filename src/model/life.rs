//! Whether the stages can follow one another.

use super::adjust::Tendons;
use super::load::check_loads;
use super::stage::parts_cast;
use super::standing::Standing;
use super::{Action, Cable, Frame, ModelFile, Stage, Substance, lookup, shake};
use crate::input::{Findings, plain};
use indexmap::IndexMap;
use std::borrow::Cow;

/// The structure as the stages so far have left it.
struct Life<'a> {
    file: Cow<'a, ModelFile>,
    frame: Cow<'a, Frame>,
    materials: &'a IndexMap<String, Substance>,
    cables: &'a IndexMap<String, Option<Cable>>,
    unstressed: Vec<String>,
    stressed: Vec<String>,
    ungrouted: Vec<String>,
    /// The parts that any stage casts, and those that are cast by now.
    late: Vec<String>,
    cast: Vec<String>,
    displaced: bool,
    age: f64,
}

pub(super) fn check_all(
    stages: &mut [Stage],
    file: &ModelFile,
    frame: &Frame,
    materials: &IndexMap<String, Substance>,
    cables: &IndexMap<String, Option<Cable>>,
    findings: &mut Findings,
) -> Standing {
    let mut life = Life {
        file: Cow::Borrowed(file),
        frame: Cow::Borrowed(frame),
        materials,
        cables,
        unstressed: file
            .tendons
            .iter()
            .filter(|(_, tendon)| tendon.stressing.is_some())
            .map(|(name, _)| name.clone())
            .collect(),
        stressed: Vec::new(),
        ungrouted: Vec::new(),
        late: parts_cast(stages),
        cast: Vec::new(),
        displaced: false,
        age: file.age.unwrap_or_default(),
    };
    for name in file.tendons.keys().filter(|name| !file.tendons[*name].is_post_tensioned()) {
        life.check_concrete_around(name, &format!("tendons.{name}.profile"), findings);
    }
    let mut fillings = file.sections.values().flat_map(|section| section.fillings());
    let weak = fillings.find(|name| materials.get(*name).is_some_and(|material| material.strength.is_none()));
    for (index, stage) in stages.iter_mut().enumerate() {
        stage.name.get_or_insert_with(|| stage.action.kind().into());
        life.check(&mut stage.action, &format!("stages.{index}"), findings);
        if let Some(limits) = &mut stage.limits {
            limits.check(&format!("stages.{index}.limits"), weak, findings);
        }
    }
    for name in &life.unstressed {
        findings.warn(
            format_args!("tendons.{name}"),
            "no prestress stage stresses this tendon, so it gives no prestress; add one, or remove its `stressing`",
        );
    }
    Standing { supports: life.file.supports.clone(), frame: life.frame.into_owned() }
}

impl Life<'_> {
    fn check_concrete_around(&self, tendon: &String, path: &str, findings: &mut Findings) {
        let mut parts = self.cables[tendon].iter().flat_map(|cable| &cable.parts);
        if let Some(part) = parts.find(|part| self.late.contains(part) && !self.cast.contains(part)) {
            findings.fault(
                path,
                format_args!(
                    "the tendon {tendon:?} lies in the part {part:?}, which is not cast yet; post-tension it after that"
                ),
            );
        }
    }

    fn check(&mut self, action: &mut Action, at: &str, findings: &mut Findings) {
        let (file, frame) = (&*self.file, &*self.frame);
        let stressed = Tendons { file, stressed: &self.stressed, ungrouted: &self.ungrouted };
        match action {
            Action::Prestress { tendons, grout, loads, .. } => {
                check_loads(loads, at, file, frame, findings);
                let why = "is stressed already, or has no `stressing`";
                let names = take(tendons, &mut self.unstressed, why, file, at, findings);
                findings.require(
                    !names.is_empty() || !findings.is_sound(at),
                    at,
                    "there is no tendon left to stress; give a tendon `stressing`, or remove the stage",
                );
                for name in &names {
                    self.check_concrete_around(name, at, findings);
                }
                self.stressed.extend(names.clone());
                if !*grout.get_or_insert(true) {
                    for name in names.iter().filter(|name| !file.tendons[*name].is_anchored()) {
                        findings.fault(
                            format_args!("{at}.grout"),
                            format_args!("nothing holds the tendon {name:?} until it is grouted; anchor both its ends"),
                        );
                    }
                    self.ungrouted.extend(names);
                }
            }
            Action::Grout { tendons, .. } => {
                let why = "does not wait for grout; stress it earlier, with \"grout\": false";
                if take(tendons, &mut self.ungrouted, why, file, at, findings).is_empty() {
                    findings.warn(at, "no tendon waits for grout, so this stage does nothing; give its prestress stage \"grout\": false, or remove this one");
                }
            }
            Action::Load { loads, .. } => check_loads(loads, at, file, frame, findings),
            Action::Displace(displace) => {
                displace.check(at, file, frame, findings);
                let is_heat = displace.loads.iter().flatten().any(|load| load.temperature.is_some());
                findings.require(
                    !is_heat,
                    format_args!("{at}.loads"),
                    "cannot hold a `temperature`; give it in a load stage",
                );
                self.displaced = true;
            }
            Action::Release(_) => findings.require(
                std::mem::take(&mut self.displaced),
                at,
                "there is no force to release; put a displace stage before it",
            ),
            Action::Modes { count } => {
                count.get_or_insert(3);
                shake::check_mass(file, at, findings);
            }
            Action::Shake(shake) => shake.check(at, file, frame, findings),
            Action::Cast(cast) => cast.check(at, file, frame, &mut self.cast, findings),
            Action::Support(change) => {
                let message =
                    "cannot hold a structure that a displace stage still pushes; put a release stage before it";
                findings.require(change.add.is_empty() || !self.displaced, format_args!("{at}.add"), message);
                change.check(at, self.file.to_mut(), self.frame.to_mut(), findings);
            }
            Action::Loss(loss) => loss.check(at, &stressed, findings),
            Action::Restress(restress) => restress.check(at, &stressed, self.materials, findings),
            Action::Cut { tendons, .. } => {
                stressed.check_cut(tendons, at, findings);
                self.stressed.retain(|name| !tendons.contains(name));
                self.ungrouted.retain(|name| !tendons.contains(name));
            }
            Action::Age { to, steps_per_decade, .. } => {
                steps_per_decade.get_or_insert(16);
                let message = format!(
                    "time cannot run backwards: the concrete is {} days old already, and `to` is an age, not a duration",
                    plain(self.age)
                );
                findings.require(*to >= self.age, format_args!("{at}.to"), message);
                self.age = self.age.max(*to);
                if file.materials.values().all(|material| {
                    material.creep.is_none() && material.relaxation.is_none() && material.maturity.is_none()
                }) {
                    findings.warn(at, "no material has `creep` or `relaxation`, so time changes nothing; give one, or remove the stage");
                }
            }
        }
    }
}

/// Takes the `named` tendons, by default all, out of those that are `waiting`.
fn take(
    named: &mut Option<Vec<String>>,
    waiting: &mut Vec<String>,
    why: &str,
    file: &ModelFile,
    at: &str,
    findings: &mut Findings,
) -> Vec<String> {
    let mut taken = Vec::new();
    for (index, name) in named.get_or_insert_with(|| waiting.clone()).iter().enumerate() {
        let path = format!("{at}.tendons.{index}");
        match waiting.iter().position(|other| other == name) {
            Some(position) => taken.push(waiting.remove(position)),
            None if lookup(&file.tendons, "tendon", name, &path, findings).is_some() => {
                findings.fault(path, format_args!("{name:?} {why}"))
            }
            None => {}
        }
    }
    taken
}
