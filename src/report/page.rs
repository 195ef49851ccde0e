//! What a report holds, apart from how it is shown.

use super::plot::Figure;
use super::words::{heading, shown};
use crate::input::plain;
use crate::results::Table;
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
