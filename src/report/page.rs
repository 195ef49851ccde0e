//! What a report holds, apart from how it is shown.

use super::plot::Figure;
use crate::input::units::{LENGTH, RATIO};
use crate::input::{Dimension, Spoken, Units, plain};
use crate::results::Table;
use crate::results::collect::own_unit;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct Page {
    pub(super) title: String,
    pub warnings: Vec<String>,
    /// What the HTML page opens with, and the terminal leaves out.
    pub(super) opening: Vec<Figure>,
    /// The terminal shows the blocks before `summary_ends`; the HTML page shows all.
    pub(super) blocks: Vec<Block>,
    pub(super) summary_ends: usize,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) enum Block {
    Heading(String),
    Text(String),
    /// Says that something failed.
    Alert(String),
    Grid(Grid),
    Figure(Figure),
    /// Preformatted text under a label, folded away.
    Listing(String, String),
}

/// A table of text.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Grid {
    pub(super) header: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
}

impl Page {
    pub fn new(title: impl Into<String>, warnings: &[String]) -> Self {
        Self {
            title: title.into(),
            warnings: warnings.to_vec(),
            opening: Vec::new(),
            blocks: Vec::new(),
            summary_ends: usize::MAX,
        }
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub fn text(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text(text.into()));
    }

    pub fn alert(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Alert(text.into()));
    }

    pub fn grid(&mut self, grid: Grid) {
        self.blocks.push(Block::Grid(grid));
    }

    pub(super) fn figure(&mut self, figure: impl Into<Figure>) {
        self.blocks.push(Block::Figure(figure.into()));
    }

    pub(super) fn listing(&mut self, label: &str, text: String) {
        self.blocks.push(Block::Listing(label.into(), text));
    }

    /// What follows is for the HTML page only.
    pub(super) fn end_summary(&mut self) {
        self.summary_ends = self.summary_ends.min(self.blocks.len());
    }

    pub(super) fn figures(&self) -> impl Iterator<Item = &Figure> {
        let later =
            self.blocks.iter().filter_map(|block| if let Block::Figure(figure) = block { Some(figure) } else { None });
        self.opening.iter().chain(later)
    }
}

impl Grid {
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) {
        self.rows.push(cells.into_iter().map(Into::into).collect());
    }

    /// A row of numbers after a label.
    pub fn numbers(&mut self, label: impl Into<String>, values: impl IntoIterator<Item = f64>) {
        self.row([label.into()].into_iter().chain(values.into_iter().map(plain)));
    }

    /// A table of results, with units in its header.
    pub fn of(table: &Table) -> Self {
        let mut grid = Self::new(table.names().map(|name| heading(table, name)));
        let columns: Vec<Vec<f64>> = table.names().map(|name| shown(table, name)).collect();
        for row in 0..table.rows() {
            grid.row(columns.iter().map(|column| plain(column[row])));
        }
        grid
    }

    /// Whether a column holds numbers, and so stands to the right.
    pub(super) fn is_numeric(&self, column: usize) -> bool {
        let mut cells = self.rows.iter().filter_map(|row| row.get(column)).filter(|cell| !cell.is_empty());
        cells.all(|cell| cell.trim_end_matches([' ', '%']).parse::<f64>().is_ok())
    }
}

/// The unit in which people give a result of this `name`.
pub(super) fn spoken(units: Units, name: &str, dimension: Dimension) -> Spoken {
    let is_position = matches!(name, "x" | "y" | "depth" | "neutral_axis" | "height");
    if dimension == LENGTH && !is_position { units.movement() } else { units.spoken(dimension) }
}

/// The unit in which a column is shown.
pub(super) fn unit_of(table: &Table, name: &str) -> Spoken {
    spoken(table.units, name, table.column(name).map_or(RATIO, |column| column.dimension))
}

/// A column in that unit.
pub(super) fn shown(table: &Table, name: &str) -> Vec<f64> {
    let unit = unit_of(table, name);
    table[name].iter().map(|&value| unit.of(value)).collect()
}

/// A column's name in words, with its unit.
pub(super) fn heading(table: &Table, name: &str) -> String {
    let (words, unit) = (name.replace('_', " "), unit_of(table, name).label);
    // A force without a unit is the factor on a pattern of loads.
    match words.strip_prefix("force").filter(|_| unit.is_empty()) {
        Some(rest) => format!("load factor{rest}"),
        None if words == "energy" && table.column(name).is_some_and(|column| column.dimension == LENGTH) => {
            format!("load factor × deflection ({unit})")
        }
        None if unit.is_empty() => with_unit(&words, own_unit(name)),
        None => with_unit(&words, &unit),
    }
}

pub(super) fn with_unit(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.into() } else { format!("{name} ({unit})") }
}

/// Text without the control characters that a terminal would obey and XML forbids.
pub(super) fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c }).collect()
}
