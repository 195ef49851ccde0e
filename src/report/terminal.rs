//! A page's summary as plain text.

use super::page::Block;
use super::words::printable;
use super::{Grid, Page};

impl Page {
    pub fn summary(&self) -> String {
        let mut parts = vec![printable(&self.title)];
        for block in self.blocks.iter().take(self.summary_ends) {
            match block {
                Block::Heading(text) | Block::Text(text) | Block::Alert(text) => parts.push(printable(text)),
                Block::Grid(grid) => parts.push(aligned(grid)),
                Block::Figure(_) | Block::Listing(..) => {}
            }
        }
        parts.join("\n\n") + "\n"
    }
}

fn aligned(grid: &Grid) -> String {
    // Units stand under their names, which keeps a table of many columns narrow.
    let split = |cell: &String| match cell.rfind(" (").filter(|_| cell.ends_with(')') && grid.header.len() > 5) {
        Some(at) => (cell[..at].to_string(), cell[at + 1..].to_string()),
        None => (cell.clone(), String::new()),
    };
    let (names, units): (Vec<String>, Vec<String>) = grid.header.iter().map(split).unzip();
    let units = Some(units).filter(|units| units.iter().any(|unit| !unit.is_empty()));
    let lines = || [&names].into_iter().chain(&units).chain(&grid.rows);
    let width = |column: usize| {
        lines().filter_map(|line| line.get(column)).map(|cell| cell.chars().count().min(120)).max().unwrap_or(0)
    };
    let columns: Vec<(usize, bool)> =
        (0..grid.header.len()).map(|column| (width(column), grid.is_numeric(column))).collect();
    let line = |cells: &Vec<String>| {
        let padded = cells.iter().zip(&columns).map(|(cell, &(width, right))| {
            if right { format!("  {cell:>width$}") } else { format!("  {cell:width$}") }
        });
        printable(padded.collect::<String>().trim_end())
    };
    lines().map(line).collect::<Vec<_>>().join("\n")
}
