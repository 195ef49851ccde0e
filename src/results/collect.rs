//! Picks one value out of results.

use crate::input::units::{FORCE, LENGTH, MOMENT, PER_LENGTH, RATIO, STRESS, TIME};
use crate::input::{Dimension, Units, parse_quantity, path};
use crate::model::{Collect, Take};
use crate::numeric::{range, signed_greatest};
use serde_json::Value;
use std::iter::zip;

impl Collect {
    pub fn read(&self, results: &Value, units: Units) -> Result<Value, String> {
        let found = path::get(results, self.path())?;
        // A table at element middles lacks the supports and the loads, where the values that matter are.
        let at_nodes = diagram_beside(self.path()).filter(|diagram| path::get(results, diagram).is_ok());
        let columns = || [Some(self.path()), at_nodes.as_deref()].into_iter().flatten();
        let value = match (self, &found[..]) {
            (Self::Column { x: Some(_), take: Some(_), .. }, _) => return Err("give `x` or `take`, not both".into()),
            (Self::Column { x: Some(x), .. }, _) => {
                let text = x.as_str().map_or_else(|| x.to_string(), String::from);
                let x = units.out(parse_quantity(&text, LENGTH, units)?, LENGTH);
                Some(read_at(results, columns(), x)?.ok_or(format!("x = {text} is off the table that holds it"))?)
            }
            (Self::Column { take: Some(take), .. }, _) => {
                let values: Vec<f64> =
                    columns().flat_map(|column| numbers(results, column).unwrap_or_default()).collect();
                (!values.is_empty()).then(|| match take {
                    Take::Min => range(values)[0],
                    Take::Max => range(values)[1],
                    Take::Peak => signed_greatest(values),
                })
            }
            (_, [one]) if !one.is_array() && !one.is_object() => return Ok((*one).clone()),
            _ => return Err(MORE_THAN_ONE.into()),
        };
        value.map(Value::from).ok_or_else(|| "has no number there".into())
    }
}

const MORE_THAN_ONE: &str = "is more than one value; add an index such as .0 or .-1, \
    or write {\"path\": ..., \"x\": ...} or {\"path\": ..., \"take\": \"peak\"}";

/// The path of the same column in the `diagram` beside a table of `sections` or of a tendon's `forces`.
fn diagram_beside(path: &str) -> Option<String> {
    let mut keys: Vec<&str> = path.split('.').collect();
    let table = keys.iter_mut().nth_back(1).filter(|table| matches!(**table, "sections" | "forces"))?;
    *table = "diagram";
    Some(keys.join("."))
}

/// The rows of all these `columns` together, read at a position in the `x` beside each.
pub fn read_at<'a>(results: &Value, columns: impl IntoIterator<Item = &'a str>, x: f64) -> Result<Option<f64>, String> {
    let mut rows = Vec::new();
    for column in columns {
        let places = numbers(results, &format!("{}.x", column.rsplit_once('.').map_or("", |(table, _)| table)))?;
        let values = numbers(results, column)?;
        if places.len() != values.len() {
            return Ok(None);
        }
        rows.extend(zip(places, values));
    }
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (places, values): (Vec<f64>, Vec<f64>) = rows.into_iter().unzip();
    Ok(interpolate(&places, &values, x))
}

fn numbers(results: &Value, path: &str) -> Result<Vec<f64>, String> {
    let found = path::get(results, path)?;
    let values =
        found.into_iter().flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice));
    Ok(values.filter_map(Value::as_f64).collect())
}

/// Linear between the rows, and on from the last two for up to one more interval. At a jump it is the left value.
pub fn interpolate(places: &[f64], values: &[f64], x: f64) -> Option<f64> {
    if places.len() != values.len() || places.len() < 2 {
        return values.first().copied().filter(|_| places.len() == 1 && values.len() == 1);
    }
    let rounding = 1e-12 * (places[places.len() - 1] - places[0]);
    let after = places.partition_point(|&place| place < x - rounding).clamp(1, places.len() - 1);
    let share = (x - places[after - 1]) / (places[after] - places[after - 1]);
    (-1.0..=2.0).contains(&share).then(|| values[after - 1] + share * (values[after] - values[after - 1]))
}

/// The unit of a column without a dimension. Seconds and the acceleration of gravity belong to no system of units.
pub fn own_unit(name: &str) -> &'static str {
    match name {
        "time" | "periods" => "s",
        _ if name == "ground" || name.starts_with("acceleration") => "g",
        _ => "",
    }
}

/// The dimension of what a path into the results names.
pub fn dimension_of(path: &str) -> Dimension {
    let mut keys = path.rsplit('.').filter(|key| *key != "*" && key.parse::<i64>().is_err());
    let key = keys.next().unwrap_or_default();
    let table = keys.next().unwrap_or_default();
    match key.split('_').next().unwrap_or_default() {
        _ if table == "losses" && key != "x" => STRESS,
        _ if table == "drift" => RATIO,
        _ if table == "energy" && key != "error" => MOMENT,
        "strength" | "compression" | "tension" => STRESS,
        "axial" if table == "nodes" => LENGTH,
        "horizontal" | "vertical" if !table.starts_with("reaction") => LENGTH,
        "x" | "y" | "height" | "depth" | "deflection" | "slip" | "peak" | "elongation" | "neutral" | "opening" => {
            LENGTH
        }
        "force" | "mean" | "axial" | "shear" | "horizontal" | "vertical" | "reaction" => FORCE,
        "moment" | "work" | "energy" => MOMENT,
        "stress" | "bond" => STRESS,
        "curvature" => PER_LENGTH,
        "age" => TIME,
        _ => RATIO,
    }
}
