//! The strokes that plots and drawings share.

use crate::report::page::printable;
use maud::{Markup, html};
use std::fmt::Write;

pub const INK: &str = "#222";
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
