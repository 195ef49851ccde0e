//! Plots and drawings as SVG that stands alone.

mod axis;
mod canvas;
pub mod elevation;
pub mod frame;
pub mod ranges;
pub mod section;

use super::words::{heading, shown};
use crate::results::Table;
use axis::Axis;
use canvas::{Anchor, INK, colour, dashes, document, label, marker, polyline};
use maud::{Markup, html};
use serde::{Deserialize, Serialize};

/// The frame's left, top, right and bottom, in a plot of half a page's width and of the whole.
const FRAME: [f64; 4] = [76.0, 14.0, 540.0, 304.0];
const LARGE_FRAME: [f64; 4] = [76.0, 14.0, 1100.0, 474.0];
const RIGHT_MARGIN: f64 = 20.0;
/// A legend names no more series than this.
const MOST_IN_LEGEND: usize = 16;

/// A finished picture.
#[derive(Clone, Serialize, Deserialize)]
pub struct Figure {
    /// The name of its file, without the ending.
    pub name: String,
    pub caption: String,
    #[serde(with = "Svg")]
    pub svg: Markup,
    /// Whether it needs the whole width of a page.
    pub wide: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "maud::PreEscaped::<String>")]
struct Svg(String);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Line,
    Dashed,
    /// One of many lines behind the rest.
    Faint,
    Dots,
    /// A line with a marker at each point.
    Joined,
    /// A filled polygon.
    Area,
}

struct Series {
    /// Empty for one that the legend leaves out.
    label: String,
    mark: Mark,
    /// Chooses the colour, the marker and, once the colours run out, the dashes.
    style: usize,
    points: Vec<(f64, f64)>,
}

pub struct Plot {
    name: String,
    caption: String,
    axes: [Axis; 2],
    series: Vec<Series>,
    frame: [f64; 4],
}

/// Two columns of a table as points, in the units that their headings name.
pub fn points(table: &Table, x: &str, y: &str) -> Vec<(f64, f64)> {
    std::iter::zip(shown(table, x), shown(table, y)).collect()
}

impl Plot {
    pub fn new(name: &str, caption: impl Into<String>, x: &str, y: &str) -> Self {
        Self {
            name: name.into(),
            caption: caption.into(),
            axes: [Axis::new(x), Axis::new(y)],
            series: Vec::new(),
            frame: FRAME,
        }
    }

    /// An empty plot whose axes are named after two columns of `table`.
    pub fn like(name: &str, caption: impl Into<String>, table: &Table, x: &str, y: &str) -> Self {
        Self::new(name, caption, &heading(table, x), &heading(table, y))
    }

    pub fn add(
        &mut self,
        mark: Mark,
        style: usize,
        label: impl Into<String>,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) {
        let points: Vec<_> = points.into_iter().filter(|point| point.0.is_finite() && point.1.is_finite()).collect();
        if !points.is_empty() {
            self.series.push(Series { label: label.into(), mark, style, points });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.series.is_empty()
    }

    /// Lets the upright axis grow downwards, as deflections and depths do.
    pub fn downwards(mut self) -> Self {
        self.axes[1].reversed = true;
        self
    }

    /// Gives it the whole width of the page.
    pub fn large(self) -> Self {
        Self { frame: LARGE_FRAME, ..self }
    }

    pub fn logarithmic_x(mut self) -> Self {
        self.axes[0].logarithmic = true;
        self
    }

    pub fn x_range(mut self, low: f64, high: f64) -> Self {
        self.axes[0].range = Some([low, high]);
        self
    }

    pub fn y_range(mut self, low: f64, high: f64) -> Self {
        self.axes[1].range = Some([low, high]);
        self
    }

    /// The legend under the frame, and the height of the whole picture.
    fn legend(&self) -> (Markup, f64) {
        let [left, _, right, bottom] = self.frame;
        let named: Vec<&Series> = self.series.iter().filter(|series| !series.label.is_empty()).collect();
        let (mut x, mut y, mut entries) = (left, bottom + 62.0, Vec::new());
        for series in named.iter().take(MOST_IN_LEGEND) {
            let text: String = series.label.chars().take(56).collect();
            let width = 44.0 + text.chars().map(|c| if c > '\u{2e7f}' { 13.0 } else { 7.3 }).sum::<f64>();
            if x > left && x + width > right + RIGHT_MARGIN {
                (x, y) = (left, y + 19.0);
            }
            let sample: &[(f64, f64)] = match series.mark {
                Mark::Area => &[(x, y - 9.0), (x + 24.0, y - 9.0), (x + 24.0, y + 1.0), (x, y + 1.0)],
                Mark::Dots => &[(x + 12.0, y - 4.0)],
                _ => &[(x, y - 4.0), (x + 24.0, y - 4.0)],
            };
            entries.push(html! { (series.draw(sample)) (label(x + 32.0, y, Anchor::Start, &text)) });
            x += width;
        }
        if named.len() > MOST_IN_LEGEND {
            y += 19.0;
            entries.push(label(left, y, Anchor::Start, &format!("and {} more", named.len() - MOST_IN_LEGEND)));
        }
        (html! { @for entry in &entries { (entry) } }, if named.is_empty() { bottom + 50.0 } else { y + 12.0 })
    }
}

impl Series {
    fn draw(&self, pixels: &[(f64, f64)]) -> Markup {
        let colour = colour(self.style);
        let dashes = if self.mark == Mark::Dashed { Some("6 4") } else { dashes(self.style) };
        let size = if self.points.len() > 150 { 2.0 } else { 3.4 };
        html! {
            @match self.mark {
                Mark::Area => polygon points=(polyline(pixels)) fill=(colour) fill-opacity="0.18" {},
                Mark::Dots => {},
                Mark::Faint => polyline points=(polyline(pixels)) fill="none" stroke=(colour) stroke-opacity="0.22" {},
                _ => polyline points=(polyline(pixels)) fill="none" stroke=(colour) stroke-width="1.5" stroke-linejoin="round" stroke-dasharray=[dashes] {},
            }
            @if matches!(self.mark, Mark::Dots | Mark::Joined) {
                path d=(pixels.iter().map(|&at| marker(self.style, at, size)).collect::<String>()) fill=(colour) fill-opacity="0.45" stroke=(colour) {}
            }
        }
    }
}

impl From<Plot> for Figure {
    fn from(plot: Plot) -> Self {
        let [left, top, right, bottom] = plot.frame;
        let all = || plot.series.iter().flat_map(|series| &series.points);
        let x = plot.axes[0].scale(all().map(|point| point.0), [left, right]);
        let y = plot.axes[1].scale(all().map(|point| point.1), [bottom, top]);
        let (legend, height) = plot.legend();
        let rule = |tick: &str| if tick == "0" { "#999" } else { "#e6e6e6" };
        let body = html! {
            @for (at, text) in &x.ticks {
                polyline points=(polyline(&[(*at, top), (*at, bottom)])) stroke=(rule(text)) {}
                (label(*at, bottom + 17.0, Anchor::Middle, text))
            }
            @for (at, text) in &y.ticks {
                polyline points=(polyline(&[(left, *at), (right, *at)])) stroke=(rule(text)) {}
                (label(left - 6.0, at + 4.0, Anchor::End, text))
            }
            rect x=(left) y=(top) width=(right - left) height=(bottom - top) fill="none" stroke=(INK) {}
            // An inner viewport clips without an id, which would clash between the plots of one page.
            svg x=(left) y=(top) width=(right - left) height=(bottom - top) viewBox={ (left) " " (top) " " (right - left) " " (bottom - top) } {
                @for series in &plot.series {
                    (series.draw(&series.points.iter().map(|point| (x.pixel(point.0), y.pixel(point.1))).collect::<Vec<_>>()))
                }
            }
            (label(0.5 * (left + right), bottom + 38.0, Anchor::Middle, &x.title))
            g transform="rotate(-90)" { (label(-0.5 * (top + bottom), 17.0, Anchor::Middle, &y.title)) }
            (legend)
        };
        Self {
            svg: document(right + RIGHT_MARGIN, height, &plot.caption, &body),
            name: plot.name,
            caption: plot.caption,
            wide: plot.frame == LARGE_FRAME,
        }
    }
}
