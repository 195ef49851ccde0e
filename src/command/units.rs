//! The unit of each list of numbers in a command's results.

use crate::input::{Dimension, Units};
use crate::results::collect::{dimension_of, own_unit};
use crate::results::{Results, Table};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The names of units, by dotted path.
pub type Labels = BTreeMap<String, String>;

/// Labels every list of numbers in `results`.
pub fn by_path(results: &Value, units: Units, dimension: &dyn Fn(&str) -> Dimension) -> Labels {
    let mut labels = Labels::new();
    let mut open = vec![(String::new(), results)];
    while let Some((path, value)) = open.pop() {
        match value {
            Value::Object(map) => open.extend(map.iter().map(|(key, inner)| (joined(&path, key), inner))),
            Value::Array(items) if items.iter().all(|item| item.is_number() || item.is_null()) => {
                let label = units.label(dimension(&path));
                labels.insert(path, label);
            }
            Value::Array(items) => {
                open.extend(items.iter().enumerate().map(|(index, item)| (joined(&path, &index.to_string()), item)));
            }
            _ => {}
        }
    }
    labels
}

/// Labels the columns of the table at `path`.
pub fn of_table(path: &str, table: &Table) -> Labels {
    table.columns.iter().map(|column| (joined(path, &column.name), table.units.label(column.dimension))).collect()
}

pub fn of_run(results: &Results) -> Labels {
    let mut labels = by_path(&json!({"stages": results.stages}), results.units, &dimension_of);
    // In these tables a name does not tell the unit: a `force` may be a load factor, and a shape has no size.
    for (index, stage) in results.stages.iter().enumerate() {
        let tables = [
            ("history", &stage.history),
            ("turns", &stage.turns),
            ("cycles", &stage.cycles),
            ("residuals", &stage.residuals),
        ];
        for (name, table) in tables {
            labels.extend(table.iter().flat_map(|table| of_table(&format!("stages.{index}.{name}"), table)));
        }
        for (number, mode) in stage.modes.iter().enumerate() {
            labels.extend(of_table(&format!("stages.{index}.modes.{number}.shape"), &mode.shape));
        }
    }
    for (path, label) in labels.iter_mut().filter(|(_, label)| label.is_empty()) {
        label.push_str(own_unit(path.rsplit('.').next().unwrap_or_default()));
    }
    labels
}

fn joined(path: &str, key: &str) -> String {
    if path.is_empty() { key.into() } else { format!("{path}.{key}") }
}
