//! Drawings of a frame: as it is built, as it deflects, its moments, and its damage.

use super::Figure;
use super::canvas::{
    Anchor, CONCRETE, INK, arrow, colour, document, hinge, label, line, marker, polyline, shape, support,
};
use crate::element::Place;
use crate::input::plain;
use crate::input::units::{LENGTH, MOMENT};
use crate::model::{Load, Model};
use crate::numeric::{first_greatest, greatest_magnitude, range};
use crate::results::{MemberResults, StageResults};
use maud::{Markup, html};
use std::iter::zip;

const MARGIN: f64 = 64.0;
/// A frame of more members than this is drawn without names and values.
const MOST_LABELLED: usize = 24;
/// The width and the height that a value needs.
const LABEL: [f64; 2] = [42.0, 15.0];
const FAINT: &str = "#bbb";
const LINK: &str = "#8c510a";

/// Where the frame lies in a picture.
struct View<'a> {
    model: &'a Model,
    /// The pixel of the origin, and the pixels in a unit of length.
    origin: [f64; 2],
    scale: f64,
    size: [f64; 2],
}

impl<'a> View<'a> {
    fn new(model: &'a Model, width: f64, most_height: f64) -> Self {
        let reach = 0.5 * model.frame.depth();
        let [across, down] = [0, 1]
            .map(|way| range(model.frame.joints.iter().flat_map(|joint| [joint[way] - reach, joint[way] + reach])));
        let scale = ((width - 2.0 * MARGIN) / (across[1] - across[0])).min(most_height / (down[1] - down[0]));
        let origin = [0.5 * (width - scale * (across[0] + across[1])), MARGIN - scale * down[0]];
        Self { model, origin, scale, size: [width, scale * (down[1] - down[0]) + 2.0 * MARGIN] }
    }

    fn pixel(&self, [right, down]: [f64; 2]) -> (f64, f64) {
        (self.origin[0] + self.scale * right, self.origin[1] + self.scale * down)
    }

    /// The point of a member at `x`, and so far `across` its axis.
    fn at(&self, member: usize, x: f64, across: f64) -> (f64, f64) {
        self.pixel(self.model.frame.position(Place::Along { member, x }, across))
    }

    /// A length of the results in the engine's units.
    fn length(&self, of_results: f64) -> f64 {
        of_results * self.model.file.units.size(LENGTH)
    }

    fn is_labelled(&self) -> bool {
        self.model.frame.members.len() <= MOST_LABELLED
    }

    fn axes(&self, stroke: &str) -> Markup {
        let members = self.model.frame.members.iter().enumerate();
        html! { @for (index, member) in members { (line(&[0.0, member.length].map(|x| self.at(index, x, 0.0)), stroke, 1.0)) } }
    }

    /// The corners of a member between two values of `x`.
    fn outline(&self, index: usize, [start, end]: [f64; 2]) -> [(f64, f64); 4] {
        let member = &self.model.frame.members[index];
        let span = member.span_at(0.5 * (start + end));
        [(start, 0), (end, 0), (end, 1), (start, 1)].map(|(x, side)| {
            let depth = range(span.section_at(&self.model.sections, x).with_parts().flat_map(|own| own.faces()))[side];
            self.at(index, x, depth - member.axis)
        })
    }

    fn concrete(&self) -> Markup {
        let members = || self.model.frame.members.iter().enumerate();
        html! {
            @for (index, member) in members() {
                @let [start, end] = member.flexible();
                @for ends in [[0.0, start], [end, member.length]].into_iter().filter(|ends| ends[1] > ends[0]) {
                    polygon points=(polyline(&self.outline(index, ends))) fill="#cfcfcf" {}
                }
            }
            @for (index, member) in members() {
                @for span in &member.spans { (shape(&self.outline(index, [span.start, span.end]), CONCRETE)) }
            }
        }
    }

    fn supports(&self) -> Markup {
        let frame = &self.model.frame;
        html! { @for (_, held) in self.model.file.all_supports() { (support(self.pixel(frame.position(held.place(frame), 0.0)), held.kind)) } }
    }

    fn dry_joint(&self, member: usize, x: f64, stroke: &str, width: f64) -> Markup {
        let [top, _, _, bottom] = self.outline(member, [x, x]);
        line(&[top, bottom], stroke, width)
    }

    fn link(&self, index: usize, stroke: &str) -> Markup {
        let frame = &self.model.frame;
        let ends = self.model.file.links[index].ends(frame).map(|(joint, arm)| {
            [self.pixel(frame.joints[joint]), self.pixel([0, 1].map(|way| frame.joints[joint][way] + arm[way]))]
        });
        html! { @for arm in &ends { (line(arm, "#777", 1.0)) } (line(&[ends[0][1], ends[1][1]], stroke, 3.0)) }
    }

    fn tendon(&self, index: usize) -> Markup {
        let (cable, frame) = (&self.model.cables[index], &self.model.frame);
        let mut places: Vec<f64> = cable.profile.joints().collect();
        if !self.model.file.tendons[index].external {
            let [start, end] = cable.reach;
            places.extend(
                (0..=120).map(|step| start + (end - start) * f64::from(step) / 120.0).chain(cable.profile.breaks()),
            );
            places.sort_by(f64::total_cmp);
        }
        let pixels: Vec<(f64, f64)> =
            places.iter().map(|&x| self.pixel(frame.position(cable.place(x), cable.level(frame, x)))).collect();
        let anchors =
            zip([pixels[0], pixels[pixels.len() - 1]], cable.anchored).filter(|(_, is_anchored)| *is_anchored);
        html! { (line(&pixels, colour(index), 1.8)) @for (at, _) in anchors { path d=(marker(1, at, 3.5)) fill=(colour(index)) {} } }
    }

    fn load(&self, load: &Load) -> Markup {
        let frame = &self.model.frame;
        let member = frame.member(&load.member);
        let towards = |tip: (f64, f64), [right, down]: [f64; 2], length: f64| {
            let size = right.hypot(down);
            if size > 0.0 {
                arrow((tip.0 - length * right / size, tip.1 - length * down / size), tip)
            } else {
                Markup::default()
            }
        };
        let [along, across, _] = load.at_point(frame);
        let face =
            |across: f64| if across < 0.0 { frame.members[member].depth } else { 0.0 } - frame.members[member].axis;
        let (from, to) = (load.from.unwrap_or_default(), load.to.unwrap_or_default());
        let count = ((to - from) * self.scale / 28.0).ceil().max(1.0);
        html! {
            @match load.place(frame) {
                Some(Place::Joint(joint)) => (towards(self.pixel(frame.joints[joint]), [along, across], 44.0)),
                Some(Place::Along { x, .. }) => (towards(self.at(member, x, face(across)), frame.members[member].to_global(along, across), 34.0)),
                None => {}
            }
            @for x in (0..=count as u32).filter(|_| load.is_spread()).map(|step| from + (to - from) * f64::from(step) / count) {
                @let [along, across] = load.heading(frame).map(|part| part * load.intensity(x));
                (towards(self.at(member, x, face(across)), frame.members[member].to_global(along, across), 15.0))
            }
        }
    }

    fn figure(&self, name: String, caption: String, body: &Markup) -> Figure {
        Figure { name, svg: document(self.size[0], self.size[1], &caption, body), caption, wide: self.size[0] > 600.0 }
    }
}

pub fn layout(model: &Model) -> Figure {
    let (view, frame) = (View::new(model, 1120.0, 460.0), &model.frame);
    let body = html! {
        (view.concrete())
        (view.supports())
        @for link in 0..model.file.links.len() { (view.link(link, LINK)) }
        @for tendon in 0..model.cables.len() { (view.tendon(tendon)) }
        @for (index, member) in frame.members.iter().enumerate() {
            @for contact in &member.contacts { (view.dry_joint(index, contact.x, INK, 3.0)) }
            @for &x in &member.hinges { (hinge(view.at(index, x, 0.0))) }
        }
        @if view.is_labelled() {
            @for load in model.file.stages.iter().flat_map(|stage| stage.action.loads()).take(200) { (view.load(load)) }
            @for (name, &joint) in zip(&frame.joint_names, &frame.joints) {
                @let (x, y) = view.pixel(joint);
                @let beside = 0.5 * view.scale * frame.depth() + 5.0;
                // Loads stand above a beam, and supports below a foot.
                @let is_foot = frame.joints.iter().all(|other| other[1] <= joint[1]);
                (label(x + beside, if is_foot { y - beside.min(24.0) } else { y + beside + 10.0 }, Anchor::Start, &name.chars().take(16).collect::<String>()))
            }
        }
    };
    let caption = "The frame to scale, with its supports, loads and tendons. Thick black lines are dry joints, brown ones links, and rings hinges.";
    view.figure("frame".into(), caption.into(), &body)
}

fn members(stage: &StageResults) -> impl Iterator<Item = (usize, &MemberResults)> + Clone {
    stage.members.values().enumerate()
}

pub fn deflected(model: &Model, index: usize, stage: &StageResults) -> Figure {
    let view = View::new(model, 560.0, 330.0);
    let moved = members(stage)
        .flat_map(|(_, member)| ["axial", "deflection"].map(|way| greatest_magnitude(&member.nodes[way])));
    let farthest = view.length(moved.fold(0.0, f64::max));
    // A round number of times, which brings the greatest movement to at most a twelfth of the frame.
    let most = (model.frame.size() / 12.0 / farthest).clamp(1.0, 1e6);
    let decade = 10_f64.powf(most.log10().floor());
    let times = decade * [5.0, 2.0].into_iter().find(|multiple| multiple * decade <= most).unwrap_or(1.0);
    let joint = |joint: usize| {
        let moved = [stage.joints[joint].horizontal, stage.joints[joint].vertical];
        view.pixel([0, 1].map(|way| model.frame.joints[joint][way] + times * view.length(moved[way])))
    };
    let body = html! {
        (view.axes(FAINT))
        (view.supports())
        @for (member, MemberResults { nodes, .. }) in members(stage) {
            @let [start, end] = model.frame.members[member].joints.map(joint);
            @let pixel = |row: usize| view.at(member, view.length(nodes["x"][row] + times * nodes["axial"][row]), times * view.length(nodes["deflection"][row]));
            (line(&[start].into_iter().chain((0..nodes.rows()).map(pixel)).chain([end]).collect::<Vec<_>>(), colour(0), 1.8))
        }
    };
    let caption = format!(
        "The shape after stage {index}, {}, with displacements drawn {} times their size.",
        stage.name,
        plain(times)
    );
    view.figure(format!("shape-{index}"), caption, &body)
}

pub fn moments(model: &Model, index: usize, stage: &StageResults) -> Figure {
    let (view, unit) = (View::new(model, 560.0, 330.0), model.file.units.spoken(MOMENT));
    let greatest = members(stage)
        .map(|(_, member)| greatest_magnitude(&member.diagram["moment"]))
        .fold(f64::MIN_POSITIVE, f64::max);
    let longest = model.frame.members.iter().map(|member| member.length).fold(0.0, f64::max);
    let per_moment = (40.0 / view.scale).min(0.2 * longest) / greatest.max(1e-100);
    let body = html! {
        (view.axes(INK))
        @for (member, MemberResults { diagram, .. }) in members(stage) {
            @let (places, moments) = (&diagram["x"], &diagram["moment"]);
            @let pixel = |row: usize, out: f64| view.at(member, view.length(places[row]), per_moment * moments[row] * out);
            @let outline = [pixel(0, 0.0)].into_iter().chain((0..places.len()).map(|row| pixel(row, 1.0))).chain([pixel(places.len() - 1, 0.0)]);
            polygon points=(polyline(&outline.collect::<Vec<_>>())) fill=(colour(1)) fill-opacity="0.2" stroke=(colour(1)) {}
        }
        @if view.is_labelled() { @for ((x, y), moment) in moment_labels(&view, stage, per_moment, 0.3 * greatest) {
            (label(x, y + 4.0, Anchor::Middle, &format!("{:.3e}", unit.of(moment)).parse().map_or(String::new(), plain)))
        } }
    };
    let caption = format!(
        "Moments after stage {index}, {}, drawn on the side in tension. The greatest is {}.",
        stage.name,
        unit.tell(if greatest > f64::MIN_POSITIVE { greatest } else { 0.0 })
    );
    view.figure(format!("moment-{index}"), caption, &body)
}

/// Where each member's greatest moment is written, if it is over the `least`, and its size. Greater ones choose their place first.
fn moment_labels(view: &View, stage: &StageResults, per_moment: f64, least: f64) -> Vec<((f64, f64), f64)> {
    let mut peaks = Vec::new();
    for (member, MemberResults { diagram, .. }) in members(stage) {
        let (places, moments) = (&diagram["x"], &diagram["moment"]);
        let row = first_greatest(moments.iter().map(|moment| moment.abs())).unwrap_or(0);
        let across = per_moment * moments[row] + (18.0 / view.scale).copysign(moments[row]);
        let inwards = 0.5 * (places[0] + places[places.len() - 1]) - places[row];
        let spots = [0.25, 0.5, 0.75].map(|share| view.at(member, view.length(places[row] + share * inwards), across));
        peaks.extend((moments[row].abs() > least).then_some((spots, moments[row].abs())));
    }
    let mut labels: Vec<((f64, f64), f64)> = Vec::new();
    while let Some(greatest) = first_greatest(peaks.iter().map(|peak| peak.1)) {
        let (spots, moment) = peaks.remove(greatest);
        let is_clear = |(x, y): &(f64, f64)| {
            labels.iter().all(|(other, _)| (x - other.0).abs() > LABEL[0] || (y - other.1).abs() > LABEL[1])
        };
        labels.extend(spots.into_iter().find(is_clear).map(|spot| (spot, moment)));
    }
    labels
}

pub fn damage(model: &Model, stage: &StageResults) -> Figure {
    let view = View::new(model, 1120.0, 460.0);
    let kinds = [("cracked", colour(5)), ("yielded", colour(4)), ("crushed", colour(1))];
    let body = html! {
        (view.concrete())
        (view.supports())
        @for (member, MemberResults { sections, .. }) in members(stage) {
            @let (places, [start, end]) = (&sections["x"], model.frame.members[member].flexible());
            @let edge = |row: usize| if row == 0 { start } else { places.get(row).map_or(end, |x| view.length(0.5 * (places[row - 1] + x))) };
            @for row in 0..places.len() {
                @if let Some((_, fill)) = kinds.iter().rfind(|(kind, _)| sections[kind][row] > 0.0) {
                    polygon points=(polyline(&view.outline(member, [edge(row), edge(row + 1)]))) fill=(fill) {}
                }
            }
        }
        @for (index, member) in model.frame.members.iter().enumerate() {
            @for contact in member.contacts.iter().filter(|contact| stage.dry_joints[contact.index].opening_greatest > 0.0) {
                (view.dry_joint(index, contact.x, INK, 5.0))
            }
        }
        @for (index, link) in stage.links.values().enumerate() { (view.link(index, if link.yielded { colour(4) } else { LINK })) }
        @for (place, (name, fill)) in kinds.into_iter().chain([("opened", INK)]).enumerate() {
            @let (x, y) = (380.0 + 100.0 * place as f64, view.size[1] - 14.0);
            path d=(marker(1, (x, y - 4.0), 6.0)) fill=(fill) {}
            (label(x + 12.0, y, Anchor::Start, name))
        }
    };
    let caption = "Where the frame has cracked, where steel has yielded, where concrete has passed its peak, and the dry joints that have opened.";
    view.figure("damage".into(), caption.into(), &body)
}
