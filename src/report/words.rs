//! Results in the units and the words that people use.

use crate::input::units::{LENGTH, RATIO};
use crate::input::{Dimension, Spoken, Units};
use crate::results::Table;
use crate::results::collect::own_unit;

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
