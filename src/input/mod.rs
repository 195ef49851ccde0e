//! Files as people save them: text, JSON, CSV, quantities with units, and errors that point at the place.
//!
//! A file format is a serde type whose fields carry their units and ranges as schema attributes.
//! [`Document::decode`] holds a file to that schema, and hands it over in N, mm and days.

mod accelerogram;
mod conform;
mod digits;
mod document;
mod encoding;
mod fault;
pub mod header;
pub mod path;
mod quantity;
mod rules;
pub mod schema;
mod spoken;
mod symbols;
mod table;
mod text;
pub mod units;

pub use accelerogram::Accelerogram;
pub use conform::{dimension_at, in_units};
pub use digits::{plain, tidy};
pub use document::Document;
pub use fault::{Fault, Findings, InputError, unknown_name};
pub use quantity::{Quantity, parse_quantity};
pub use rules::Rules;
pub use spoken::{Spoken, without_noise};
pub use symbols::Unit;
pub use table::Csv;
#[cfg(feature = "fuzzing")]
pub use text::decode;
pub use text::read as read_text;
pub use units::{Dimension, Units};
