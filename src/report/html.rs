//! A page as one HTML file that needs no network.

use super::page::Block;
use super::plot::Figure;
use super::words::printable;
use super::{Grid, Page};
use maud::{DOCTYPE, Markup, PreEscaped, html};

/// Starts the list of the files that were written beside a report.
pub(super) const FILES_MARK: &str = "<meta name=\"files\" content=\"";

impl Page {
    pub(super) fn html(&self, files: &[String]) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta name="files" content=(files.join(" "));
                    // Without an icon of its own, a served page would ask for one.
                    link rel="icon" href="data:,";
                    title { (printable(&self.title)) }
                    style { (PreEscaped(include_str!("style.css"))) }
                }
                body {
                    h1 { (printable(&self.title)) }
                    @for warning in &self.warnings { p.warning { "Warning: " (printable(warning)) } }
                    @for figure in &self.opening { (picture(figure)) }
                    @for block in &self.blocks { (markup(block)) }
                    footer { "Made by prestress " (env!("CARGO_PKG_VERSION")) "." }
                }
            }
        };
        page.into_string()
    }
}

pub(super) fn markup(block: &Block) -> Markup {
    html! {
        @match block {
            Block::Heading(text) => h2 { (printable(text)) },
            Block::Text(text) => p { (printable(text)) },
            Block::Alert(text) => p.alert { (printable(text)) },
            Block::Grid(grid) => (table(grid)),
            Block::Figure(figure) => (picture(figure)),
            Block::Listing(label, text) => details { summary { (label) } pre { (text) } },
        }
    }
}

fn picture(figure: &Figure) -> Markup {
    html! { figure.wide[figure.wide] { (figure.svg) figcaption { (printable(&figure.caption)) } } }
}

fn table(grid: &Grid) -> Markup {
    let numeric: Vec<bool> = (0..grid.header.len()).map(|column| grid.is_numeric(column)).collect();
    html! {
        div.scroll { table {
            thead { tr { @for (cell, &right) in grid.header.iter().zip(&numeric) { th.number[right] { (printable(cell)) } } } }
            tbody {
                @for row in &grid.rows { tr { @for (cell, &right) in row.iter().zip(&numeric) { td.number[right] { (printable(cell)) } } } }
            }
        } }
    }
}
