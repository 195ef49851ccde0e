//! A page's summary and main plots, as HTML to set in another page, such as a notebook.

use super::Page;
use super::html::markup;
use super::page::Block;
use super::plot::Figure;
use super::words::printable;
use maud::{Markup, html};

/// A page that opens with no figures shows this many of its later ones.
const MOST_FIGURES: usize = 4;

/// The other page styles the rest, so that its theme holds.
const STYLE: &str = "\
    .prestress .warning, .prestress .alert { padding: .3em .8em; border-left: 4px solid #e69f00 } \
    .prestress .alert { border-color: #d55e00 } \
    .prestress .scroll { overflow-x: auto } \
    .prestress .scroll table { margin: .6em 0 } \
    .prestress .scroll th, .prestress .scroll td { padding: .2em .6em; text-align: left } \
    .prestress .scroll .number { text-align: right } \
    .prestress figure { display: inline-block; vertical-align: top; margin: .5em 1em .5em 0; width: 34em; max-width: 100% } \
    .prestress figure.wide { width: 60em } \
    .prestress figure img { width: 100%; margin: 0 } \
    .prestress figcaption { font-size: .85em; opacity: .75 }";

impl Page {
    pub fn excerpt(&self) -> String {
        let summary = self.blocks.iter().take(self.summary_ends);
        let figures = if self.opening.is_empty() { MOST_FIGURES } else { self.opening.len() };
        let excerpt = html! {
            // Without the last two classes, a notebook would set text between dollar signs as mathematics.
            div.prestress.tex2jax_ignore.mathjax_ignore {
                style { (STYLE) }
                p { strong { (printable(&self.title)) } }
                @for warning in &self.warnings { p.warning { "Warning: " (printable(warning)) } }
                @for block in summary {
                    @match block {
                        Block::Heading(text) => p { strong { (printable(text)) } },
                        Block::Figure(_) => {},
                        other => (markup(other)),
                    }
                }
                @for figure in self.figures().take(figures) { (image(figure)) }
            }
        };
        excerpt.into_string()
    }
}

/// A notebook that is not trusted strips SVG elements, but keeps an image.
fn image(figure: &Figure) -> Markup {
    let source = format!("data:image/svg+xml,{}", figure.svg.0.replace('%', "%25").replace('#', "%23"));
    let caption = printable(&figure.caption);
    html! { figure.wide[figure.wide] { img src=(source) alt=(caption); figcaption { (caption) } } }
}
