//! How large a model may be. Each limit is checked before anything of that size is built.

use super::{Action, Frame, ModelFile, Span};
use crate::input::Findings;

/// Of one member. The conditioning of bending grows with the fourth power of this, and double precision ends just beyond it.
pub const ELEMENTS: usize = 10_000;
/// Of joints, members, hinges, dry joints and links, each.
const FRAME_PARTS: usize = 10_000;
const FRAME_ELEMENTS: f64 = 200_000.0;
pub const LAYERS: u32 = 10_000;
/// Of a section that gives no number.
pub(super) const USUAL_LAYERS: u32 = 100;
/// Of materials, sections, tendons, the bars of a section and the supports, each.
pub const PARTS: usize = 1_000;
pub const SECTION_PARTS: usize = 20;
pub const PROFILE_POINTS: u32 = 2_000;
pub const STAGES: u32 = 10_000;
/// Of all `displace` stages together.
pub const STEPS: f64 = 2e6;
/// Elements times the layers, bars and tendons in each; a steel point counts as [`STEEL_POINT`] layers.
const FIBRES: f64 = 2e7;
const STEEL_POINT: f64 = 12.0;
/// Stages times elements times one more than the tendons in each: the rows of the results.
const ROWS: f64 = 5e6;

/// Whether the model is small enough to be checked further.
pub(super) fn check_size(file: &ModelFile, findings: &mut Findings) -> bool {
    let counts = [
        ("materials", file.materials.len(), PARTS),
        ("sections", file.sections.len(), PARTS),
        ("tendons", file.tendons.len(), PARTS),
        ("supports", file.all_supports().count(), PARTS),
        ("segments", file.segments.len(), ELEMENTS),
        ("joints", file.joints.len(), FRAME_PARTS),
        ("members", file.members.len(), FRAME_PARTS),
        ("hinges", file.hinges.len(), FRAME_PARTS),
        ("dry_joints", file.dry_joints.len(), FRAME_PARTS),
        ("masses", file.masses.len(), FRAME_PARTS),
        ("links", file.links.len(), FRAME_PARTS),
    ];
    for (path, count, limit) in counts {
        findings.require(count <= limit, path, format_args!("there are {count}, which is past the limit of {limit}"));
    }
    counts.iter().all(|(_, count, limit)| count <= limit)
}

pub(super) fn check_work(file: &ModelFile, frame: &Frame, findings: &mut Findings) {
    let loads = file.stages.iter().flat_map(|stage| stage.action.loads());
    let added = loads.filter(|load| load.places(frame).next().is_some()).count()
        + file.tendons.values().map(|tendon| tendon.profile.len()).sum::<usize>();
    let most_added = if frame.is_single { 2 * ELEMENTS } else { FRAME_ELEMENTS as usize };
    findings.require(
        added <= most_added,
        "stages",
        format_args!("loads and profile points are past the limit of {most_added}"),
    );

    let mut tendons = vec![0.0; frame.members.len()];
    for member in file.tendons.values().flat_map(|tendon| tendon.members_in(frame)) {
        tendons[member] += 1.0;
    }
    let (mut elements, mut fibres, mut rows) = (0.0, 0.0, 0.0);
    for (index, (member, tendons)) in std::iter::zip(&frame.members, tendons).enumerate() {
        let own: f64 = member.spans.iter().map(Span::count).sum();
        let path = frame.member_names.get_index(index).map_or("segments".into(), |name| format!("members.{name}"));
        let message = format_args!("{own} elements are past the limit of {ELEMENTS}; use fewer");
        findings.require(own <= ELEMENTS as f64 || !findings.is_sound(&path), &path, message);
        elements += own;
        rows += file.stages.len() as f64 * own * (1.0 + tendons);
        for span in &member.spans {
            let Some(section) = file.sections.get(&span.section) else { continue };
            let of_steel = file.materials.get(&section.material).is_some_and(|material| !material.is_concrete());
            let of_parts = section
                .parts
                .values()
                .map(|part| f64::from(part.layers.unwrap_or(0)) + STEEL_POINT * part.bars.len() as f64);
            let layers = f64::from(section.layers.unwrap_or(USUAL_LAYERS)) * if of_steel { STEEL_POINT } else { 1.0 }
                + of_parts.sum::<f64>();
            fibres += span.count() * (layers + STEEL_POINT * (section.bar_layers() as f64 + tendons));
        }
    }
    if findings.is_sound("") {
        let path = if frame.is_single { "segments" } else { "members" };
        let message = format_args!("{elements} elements are past the limit of {FRAME_ELEMENTS}; use fewer");
        findings.require(elements <= FRAME_ELEMENTS, path, message);
        let message = format_args!("elements times layers is past the limit of {FIBRES}; use fewer of either");
        findings.require(fibres <= FIBRES, path, message);
        let message = format_args!("the results would pass the limit of {ROWS} rows; use fewer stages or elements");
        findings.require(rows <= ROWS, "stages", message);
    }

    let mut steps = 0.0;
    for (index, stage) in file.stages.iter().enumerate() {
        if let Action::Displace(displace) = &stage.action
            && steps <= STEPS
        {
            steps += displace.legs().map(|leg| leg.steps as f64).sum::<f64>();
            findings.require(
                steps <= STEPS,
                format_args!("stages.{index}.step"),
                format_args!("the run would pass the limit of {STEPS} steps; use a longer step"),
            );
        }
    }
}
