//! The strokes that plots and drawings share.

use crate::model::SupportKind;
use crate::report::words::printable;
use maud::{Markup, html};
use std::fmt::Write;

pub const INK: &str = "#222";
pub const CONCRETE: &str = "#ececec";
pub const PART: &str = "#dfe6ec";
/// Okabe and Ito's colours, which colour-blind readers can tell apart. Their yellow is too faint on white.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

pub fn colour(style: usize) -> &'static str {
    COLOURS[style % COLOURS.len()]
}

pub fn dashes(style: usize) -> Option<&'static str> {
    [None, Some("8 3"), Some("2 3"), Some("8 3 2 3")][style / COLOURS.len() % 4]
}

pub fn document(width: f64, height: f64, title: &str, body: &Markup) -> Markup {
    html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height.round()) viewBox={ "0 0 " (width) " " (height.round()) }
            role="img" font-family="Helvetica, Arial, sans-serif" font-size="13" {
            title { (printable(title)) }
            rect width="100%" height="100%" fill="#fff" {}
            (body)
        }
    }
}

pub fn label(x: f64, y: f64, anchor: Anchor, text: &str) -> Markup {
    let anchor = ["start", "middle", "end"][anchor as usize];
    html! { text x=(format!("{x:.1}")) y=(format!("{y:.1}")) text-anchor=(anchor) fill=(INK) { (printable(text)) } }
}

/// The `points` of a polyline, without those too near the one before to be seen.
pub fn polyline(pixels: &[(f64, f64)]) -> String {
    let (mut text, mut last) = (String::new(), (f64::INFINITY, 0.0));
    for (index, &(x, y)) in pixels.iter().enumerate() {
        if (x - last.0).hypot(y - last.1) >= 0.5 || index + 1 == pixels.len() {
            _ = write!(text, "{x:.1},{y:.1} ");
            last = (x, y);
        }
    }
    text
}

/// The path of a circle, square, triangle or diamond, so that series differ in grey print too.
pub fn marker(style: usize, (x, y): (f64, f64), size: f64) -> String {
    let (s, d) = (size, 2.0 * size);
    match style % 4 {
        0 => format!("M{:.1},{y:.1}a{s},{s} 0 1 0 {d},0a{s},{s} 0 1 0 -{d},0z", x - s),
        1 => format!("M{:.1},{:.1}h{d}v{d}h-{d}z", x - s, y - s),
        2 => format!("M{x:.1},{:.1}l{s},{d}h-{d}z", y - 1.2 * s),
        _ => format!("M{x:.1},{:.1}l{s},{s}l-{s},{s}l-{s},-{s}z", y - s),
    }
}

pub fn line(points: &[(f64, f64)], stroke: &str, width: f64) -> Markup {
    html! { polyline points=(polyline(points)) fill="none" stroke=(stroke) stroke-width=(width) stroke-linejoin="round" {} }
}

pub fn shape(points: &[(f64, f64)], fill: &str) -> Markup {
    html! { polygon points=(polyline(points)) fill=(fill) stroke=(INK) {} }
}

pub fn rectangle([left, top, right, bottom]: [f64; 4], fill: &str) -> Markup {
    shape(&[(left, top), (right, top), (right, bottom), (left, bottom)], fill)
}

pub fn arrow(from: (f64, f64), to: (f64, f64)) -> Markup {
    let length = (to.0 - from.0).hypot(to.1 - from.1);
    let (dx, dy) = ((to.0 - from.0) / length, (to.1 - from.1) / length);
    let barb = |side: f64| (to.0 - 7.0 * dx + side * dy, to.1 - 7.0 * dy - side * dx);
    html! { (line(&[from, to], INK, 1.2)) (shape(&[to, barb(2.5), barb(-2.5)], INK)) }
}

pub fn hinge((x, y): (f64, f64)) -> Markup {
    html! { circle cx=(format!("{x:.1}")) cy=(format!("{y:.1}")) r="4.5" fill="#fff" stroke=(INK) stroke-width="1.5" {} }
}

/// The sign of a support, under the point that it holds.
pub fn support((x, y): (f64, f64), kind: SupportKind) -> Markup {
    let wheel = |x: f64, y: f64, radius: f64| html! { circle cx=(format!("{x:.1}")) cy=(format!("{y:.1}")) r=(radius) fill="#fff" stroke=(INK) {} };
    let zigzag = [(0.0, 0.0), (7.0, 3.0), (-7.0, 7.0), (7.0, 11.0), (-7.0, 15.0), (0.0, 18.0)];
    html! {
        @match kind {
            SupportKind::Fixed => (rectangle([x - 17.0, y, x + 17.0, y + 10.0], "#9a9a9a")),
            SupportKind::Pin => (shape(&[(x, y), (x + 11.0, y + 18.0), (x - 11.0, y + 18.0)], "#fff")),
            SupportKind::Roller => (wheel(x, y + 9.0, 9.0)),
            SupportKind::Guided => {
                (rectangle([x - 15.0, y, x + 15.0, y + 8.0], "#9a9a9a")) (wheel(x - 8.0, y + 13.0, 5.0)) (wheel(x + 8.0, y + 13.0, 5.0))
            }
            SupportKind::Spring => (line(&zigzag.map(|(right, down)| (x + right, y + down)), INK, 1.2)),
        }
        @if kind != SupportKind::Fixed { (line(&[(x - 17.0, y + 18.0), (x + 17.0, y + 18.0)], INK, 1.5)) }
    }
}
