//! Warnings about a sound model that is unlikely to be what was meant, or that has a key without effect.

use super::stage::parts_cast;
use super::{Action, Bond, Frame, ModelFile, Restraint, Tendon};
use crate::input::Findings;
use crate::input::units::LENGTH;
use indexmap::IndexSet;

/// Looks over a file that has no faults, and has its defaults filled in.
pub(super) fn warn(file: &ModelFile, frame: &Frame, findings: &mut Findings) {
    for (index, stage) in file.stages.iter().enumerate() {
        let at = format!("stages.{index}");
        match &stage.action {
            Action::Prestress { tendons: Some(names), .. } if frame.is_single => {
                restrained_prestress(file, frame, names, &at, findings)
            }
            Action::Grout { tendons: Some(names), .. } => {
                for name in names.iter().filter(|name| !file.tendons[*name].bond().grips()) {
                    findings.warn(&at, format!("grout does nothing to the tendon {name:?}, as it has no bond; give it the `bond` that it has once grouted"));
                }
            }
            _ => {}
        }
    }
    for (name, tendon) in &file.tendons {
        idle_tendon_keys(tendon, &format!("tendons.{name}"), findings);
    }
    idle_material_keys(file, frame, findings);
    parts_in_the_bed(file, frame, findings);
    if !file.masses.is_empty() && !needs_mass(file) {
        findings.warn(
            "masses",
            "have no effect, as they are no load and no stage is `modes` or `shake`; give their weight as a load",
        );
    }
}

fn needs_mass(file: &ModelFile) -> bool {
    file.stages.iter().any(|stage| matches!(stage.action, Action::Modes { .. } | Action::Shake(_)))
}

/// Concrete that cannot shorten is not compressed.
fn restrained_prestress(file: &ModelFile, frame: &Frame, stressed: &[String], at: &str, findings: &mut Findings) {
    let held = || {
        file.supports
            .iter()
            .filter(|support| support.restraints()[0] == Restraint::Fast)
            .filter_map(|support| support.x)
    };
    let (Some(first), Some(last)) = (held().reduce(f64::min), held().reduce(f64::max)) else { return };
    let resolution = frame.members[0].resolution;
    let lies_between = |name: &&String| {
        let profile = &file.tendons[*name].profile;
        profile[profile.len() - 1].x.min(last) - profile[0].x.max(first) > resolution
    };
    if let Some(name) = stressed.iter().find(lies_between) {
        let [first, last] = [first, last].map(|x| findings.show(x, LENGTH));
        findings.warn(at, format!("the supports at x = {first} and {last} both hold the member along x, so they take its prestress, and the tendon {name:?} compresses the concrete between them little or not at all; keep one pin or fixed support, and make the others rollers or guided"));
    }
}

/// A deck is not yet there when a girder's strands are released, and would hide much of the stress that they cause.
fn parts_in_the_bed(file: &ModelFile, frame: &Frame, findings: &mut Findings) {
    let cast = parts_cast(&file.stages);
    let pretensioned = file.tendons.values().filter(|tendon| tendon.is_pretensioned());
    let spans =
        pretensioned.flat_map(|tendon| tendon.members_in(frame)).flat_map(|member| &frame.members[member].spans);
    for name in spans.map(|span| &span.section).collect::<IndexSet<_>>() {
        for part in file.sections[name].parts.keys().filter(|part| !cast.contains(part)) {
            let message = format!(
                "is in no `cast` stage, so it is there when the strands are released, and shares their prestress; for a deck or a topping add {{\"type\": \"cast\", \"parts\": [{part:?}]}} after that stage"
            );
            findings.warn(format_args!("sections.{name}.parts.{part}"), message);
        }
    }
}

fn idle_tendon_keys(tendon: &Tendon, at: &str, findings: &mut Findings) {
    let is_post = tendon.is_post_tensioned();
    let is_embedded = tendon.embedment.start + tendon.embedment.end > 0.0;
    if is_embedded && !is_post && matches!(tendon.bond(), Bond::Perfect) {
        let message =
            "has no effect, as a perfect bond lets nothing pull out; give a bond law that slips, or remove it";
        findings.warn(format_args!("{at}.embedment"), message);
    }
    let Some(stressing) = &tendon.stressing else { return };
    if !is_post && stressing.from.is_some() {
        let message = "has no effect, as a pretensioned tendon has one force all along its bed; remove it";
        findings.warn(format_args!("{at}.stressing.from"), message);
    }
    let is_level = tendon.profile.iter().all(|point| point.sag == 0.0 && point.depth == tendon.profile[0].depth);
    if is_level
        && tendon.members.iter().flatten().count() <= 1
        && stressing.friction > Some(0.0)
        && stressing.wobble == Some(0.0)
    {
        let message = "takes nothing from a straight tendon, as it acts only where the tendon bends; give `wobble` for the loss along its length";
        findings.warn(format_args!("{at}.stressing.friction"), message);
    }
}

fn idle_material_keys(file: &ModelFile, frame: &Frame, findings: &mut Findings) {
    let sections: Vec<_> = (file.sections.iter())
        .filter(|(name, _)| {
            frame.members.iter().flat_map(|member| &member.spans).any(|span| span.sections().contains(name))
        })
        .map(|(_, section)| section)
        .collect();
    let fillings: Vec<&String> = sections.iter().flat_map(|section| section.fillings()).collect();
    let own: Vec<&String> = sections.iter().map(|section| &section.material).collect();
    let bars: Vec<&String> = sections.iter().flat_map(|section| section.bar_materials()).collect();
    let has_time = file.stages.iter().any(|stage| matches!(stage.action, Action::Age { .. }));
    let has_weight = file.stages.iter().flat_map(|stage| stage.action.loads()).any(|load| load.self_weight.is_some());
    let has_weight = has_weight || needs_mass(file);

    for (name, material) in &file.materials {
        let fills = fillings.contains(&name);
        let is_used = fills
            || file.links.values().any(|link| link.material == *name)
            || bars.contains(&name)
            || file.tendons.values().any(|tendon| tendon.material == *name);
        let mut warn = |key: &str, message: &str| findings.warn(format_args!("materials.{name}.{key}"), message);
        let unused = "has no effect, as no part of the member is of this material; name it in a section or a tendon";
        for (key, is_given) in [("creep", material.creep.is_some()), ("relaxation", material.relaxation.is_some())] {
            if is_given && !is_used {
                warn(key, unused);
            } else if is_given && !has_time {
                warn(
                    key,
                    "has no effect, as no time passes; add a stage such as {\"type\": \"age\", \"to\": \"50 years\"}",
                );
            }
        }
        if material.maturity.is_some() && !fills {
            warn("maturity", unused);
        }
        if material.has_hoops() && !is_used {
            warn("hoops", unused);
        }
        if fills && has_time && material.relaxation.is_some() && material.is_concrete() {
            warn(
                "relaxation",
                "has no effect where an elastic material fills a section; give it a steel law such as bilinear, or give it `creep`",
            );
        }
        if own.contains(&name) && !has_weight && material.unit_weight > Some(0.0) {
            warn(
                "unit_weight",
                "is no load by itself, so the member weighs nothing here; add {\"self_weight\": 1} to a stage's `loads`, or remove it",
            );
        }
    }
    let matures = file.materials.values().any(|material| material.maturity.is_some());
    if !has_time && !matures && file.age != Some(super::USUAL_AGE) {
        findings.warn("age", "has no effect without an age stage, as it only starts the clock of creep; for young concrete give the material `maturity`");
    }
}
