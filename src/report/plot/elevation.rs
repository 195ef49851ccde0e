//! The elevation of a single member, with its supports, loads and tendons.

use super::Figure;
use super::canvas::{
    Anchor, CONCRETE, INK, PART, arrow, colour, document, hinge, label, line, polyline, rectangle, shape, support,
};
use crate::input::units::{FORCE, LENGTH, LINE_LOAD, MOMENT};
use crate::input::{Units, plain};
use crate::model::{Action, Load, Member, Model, Span, Stage, Support, SupportKind};
use crate::numeric::range;
use maud::{Markup, html};
use std::iter::zip;

const WIDTH: f64 = 1120.0;
const MARGIN: f64 = 110.0;
/// The height of each row of loads, and the most rows that are drawn.
const LOAD_ROW: f64 = 44.0;
const MOST_LOADS: usize = 8;

/// Where the member lies in the picture.
struct Elevation<'a> {
    model: &'a Model,
    member: &'a Member,
    origin: f64,
    top: f64,
    /// Pixels for a unit of length, and of depth.
    scales: [f64; 2],
}

/// One load, with its label.
struct Row {
    load: Load,
    text: String,
    is_driven: bool,
}

pub fn elevation(model: &Model) -> Figure {
    let member = &model.frame.members[0];
    let [start, end] = model
        .cables
        .iter()
        .fold([0.0, member.length], |[start, end], cable| [cable.reach[0].min(start), cable.reach[1].max(end)]);
    let levels = model.file.tendons.values().flat_map(|tendon| &tendon.profile).map(|point| point.depth);
    let sections = member.spans.iter().flat_map(Span::sections).flat_map(|name| model.sections[name].with_parts());
    let faces = sections.flat_map(|section| section.faces());
    let [highest, lowest] = range(levels.chain(faces));
    let depth = lowest - highest;
    let across = ((WIDTH - 2.0 * MARGIN) / (end - start)).min(220.0 / depth);
    let stretch = (70.0 / (across * depth)).ceil().max(1.0);
    let loads: Vec<Row> = model.file.stages.iter().flat_map(|stage| rows(model, stage)).take(MOST_LOADS).collect();
    let crown = 26.0 + LOAD_ROW * loads.len() as f64;
    let origin = 0.5 * (WIDTH - across * (end + start));
    let view = Elevation {
        model,
        member,
        origin,
        top: crown - across * stretch * highest,
        scales: [across, across * stretch],
    };
    let ruler = view.y(lowest) + 44.0;
    let mut marks: Vec<f64> = member
        .spans
        .iter()
        .map(|span| span.start)
        .chain(model.file.all_supports().filter_map(|(_, support)| support.x))
        .chain([member.length])
        .collect();
    marks.sort_by(f64::total_cmp);
    marks.dedup_by(|later, earlier| view.x(*later) - view.x(*earlier) < 70.0);

    let body = html! {
        @for (_, support) in model.file.all_supports() { (view.support(support)) }
        (view.concrete())
        @for &x in &member.hinges { (hinge((view.x(x), view.y(member.axis)))) }
        @for contact in &member.contacts { (line(&[0.0, member.depth].map(|depth| (view.x(contact.x), view.y(depth))), INK, 2.5)) }
        @for index in 0..model.cables.len() { (view.tendon(index)) }
        @for (index, row) in loads.iter().enumerate() { (view.load(row, crown - 4.0 - LOAD_ROW * index as f64)) }
        (line(&[(view.x(0.0), ruler), (view.x(member.length), ruler)], INK, 0.7))
        @for &x in &marks {
            (line(&[(view.x(x), ruler - 4.0), (view.x(x), ruler + 4.0)], INK, 0.7))
            (label(view.x(x), ruler + 18.0, Anchor::Middle, &model.file.units.show(x, LENGTH)))
        }
        @for (index, name) in model.file.tendons.keys().take(6).enumerate() {
            @let x = MARGIN + 155.0 * index as f64;
            (line(&[(x, ruler + 38.0), (x + 24.0, ruler + 38.0)], colour(index), 2.0))
            (label(x + 30.0, ruler + 42.0, Anchor::Start, &name.chars().take(16).collect::<String>()))
        }
    };
    let stretched =
        if stretch > 1.0 { format!(" Depths are drawn {} times too large.", plain(stretch)) } else { String::new() };
    let caption = format!("The member, with its supports, loads, bars (dashed) and tendons.{stretched}");
    Figure { name: "member".into(), svg: document(WIDTH, ruler + 54.0, &caption, &body), caption, wide: true }
}

/// The weight of each part that a `stage` casts, and then its loads.
fn rows(model: &Model, stage: &Stage) -> Vec<Row> {
    let is_driven = matches!(stage.action, Action::Displace(_));
    let row = |load: Load, words: String| {
        let name = load.name.as_ref().or(stage.name.as_ref()).map_or("", String::as_str);
        Row { text: format!("{}: {words}", name.chars().take(24).collect::<String>()), load, is_driven }
    };
    let mut rows = Vec::new();
    for name in stage.action.parts_cast() {
        let weighs = |span: &&Span| model.sections[&span.section].parts.get(name).is_some_and(|part| part.weight > 0.0);
        let [from, to] =
            range(model.frame.members[0].spans.iter().filter(weighs).flat_map(|span| [span.start, span.end]));
        if from < to {
            let weight = Load { self_weight: Some(1.0), from: Some(from), to: Some(to), ..Load::default() };
            rows.push(row(weight, format!("weight of {}", name.chars().take(24).collect::<String>())));
        }
    }
    for load in stage.action.loads().iter().filter(|load| load.sizes().next().is_some()) {
        rows.push(row(load.clone(), if is_driven { "driven".into() } else { in_words(load, model.file.units) }));
    }
    rows
}

fn in_words(load: &Load, units: Units) -> String {
    let linear = |end: usize| load.linear.as_ref().map(|ends| ends[end]);
    let sizes = [
        (load.uniform, LINE_LOAD),
        (linear(0), LINE_LOAD),
        (linear(1), LINE_LOAD),
        (load.point, FORCE),
        (load.axial, FORCE),
        (load.moment, MOMENT),
    ];
    let mut words: Vec<String> =
        sizes.into_iter().filter_map(|(size, dimension)| Some(units.spoken(dimension).show(size?))).collect();
    words.extend(load.self_weight.map(|factor| format!("{} × self-weight", plain(factor))));
    words.join(", ")
}

impl Elevation<'_> {
    fn x(&self, x: f64) -> f64 {
        self.origin + self.scales[0] * x
    }

    fn y(&self, depth: f64) -> f64 {
        self.top + self.scales[1] * depth
    }

    fn concrete(&self) -> Markup {
        html! {
            @for span in self.member.spans.iter().take(500) {
                @let [first, last] = [span.start, span.end].map(|x| span.section_at(&self.model.sections, x));
                @let (left, right) = (self.x(span.start), self.x(span.end));
                @for (order, (first, last)) in zip(first.with_parts(), last.with_parts()).enumerate() {
                    @let [starts, ends] = [first, last].map(|own| own.faces().map(|depth| self.y(depth)));
                    (shape(&[(left, starts[0]), (right, ends[0]), (right, ends[1]), (left, starts[1])], if order == 0 { CONCRETE } else { PART }))
                    @for (start, end) in zip(&first.bars, &last.bars).take(40) {
                        polyline points=(polyline(&[(left, self.y(first.top + start.depth)), (right, self.y(last.top + end.depth))])) stroke="#777" stroke-dasharray="7 4" {}
                    }
                }
            }
        }
    }

    fn tendon(&self, index: usize) -> Markup {
        let cable = &self.model.cables[index];
        let mut places: Vec<f64> = (0..=160)
            .map(|step| cable.reach[0] + (cable.reach[1] - cable.reach[0]) * f64::from(step) / 160.0)
            .collect();
        places.extend(cable.profile.joints());
        places.sort_by(f64::total_cmp);
        let pixel = |x: f64| (self.x(x), self.y(cable.profile.depth(x)));
        html! {
            (line(&places.iter().copied().map(pixel).collect::<Vec<_>>(), colour(index), 2.0))
            @for &[from, to] in &cable.debonded {
                @let sleeve: Vec<_> = places.iter().map(|x| pixel(x.clamp(from, to))).collect();
                polyline points=(polyline(&sleeve)) fill="none" stroke="#fff" stroke-width="2.5" stroke-dasharray="3 3" {}
            }
            @for (x, y) in [0, 1].into_iter().filter(|&end| cable.anchored[end]).map(|end| pixel(cable.reach[end])) {
                (line(&[(x, y - 7.0), (x, y + 7.0)], colour(index), 4.0))
            }
        }
    }

    fn support(&self, held: &Support) -> Markup {
        let at = held.x.unwrap_or_default();
        let (x, y) = (self.x(at), self.y(self.member.span_at(at).section_at(&self.model.sections, at).faces()[1]));
        let outwards = if at < 0.5 * self.member.length { -14.0 } else { 14.0 };
        match held.kind {
            SupportKind::Fixed => rectangle([x, self.top - 18.0, x + outwards, y + 18.0], "#9a9a9a"),
            kind => support((x, y), kind),
        }
    }

    /// A row that stands on `base`.
    fn load(&self, Row { load, text, is_driven }: &Row, base: f64) -> Markup {
        let crest = base - 22.0;
        let upright =
            |x: f64, size: f64| if size < 0.0 { arrow((x, base), (x, crest)) } else { arrow((x, crest), (x, base)) };
        let linear = |end: usize| load.linear.as_ref().map(|ends| ends[end]);
        let (from, to) = (self.x(load.from.unwrap_or(0.0)), self.x(load.to.unwrap_or(self.member.length)));
        let (x, count) = (load.x.map_or(0.5 * (from + to), |x| self.x(x)), ((to - from) / 30.0).ceil().max(1.0));
        html! {
            @if let Some(size) = load.uniform.or(load.self_weight).or(linear(0).zip(linear(1)).map(|(start, end)| start + end)) {
                (line(&[(from, crest), (to, crest)], INK, 1.0))
                @for step in 0..=count as u32 { (upright(from + (to - from) * f64::from(step) / count, size)) }
            }
            @if let Some(size) = load.point { (upright(x, size)) @if *is_driven { (upright(x, -size)) } }
            @if let Some(size) = load.axial { (arrow((x - 34.0_f64.copysign(size), base - 10.0), (x, base - 10.0))) }
            @if let Some(size) = load.moment {
                path d=(format!("M{:.1},{:.1}a12,12 0 0 1 24,0", x - 12.0, base - 8.0)) fill="none" stroke=(INK) {}
                (arrow((x + 12.0_f64.copysign(size), base - 9.0), (x + 12.0_f64.copysign(size), base)))
            }
            (label(x, crest - 5.0, Anchor::Middle, text))
        }
    }
}
