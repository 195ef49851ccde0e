//! Results for people: terminal text, CSV tables, SVG plots and one self-contained HTML page.
//!
//! Each command builds a [`Page`]. The terminal shows its summary, and `--out` writes all of it.

mod excerpt;
mod folder;
mod html;
mod page;
pub mod pages;
mod plot;
pub mod tables;
mod terminal;
mod words;

pub use folder::{Files, Folder};
pub use page::{Grid, Page};
