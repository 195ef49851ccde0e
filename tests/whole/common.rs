//! What the tests share.

use prestress::{Model, Results};
use serde_json::Value;

pub fn try_run(model: &Value) -> Results {
    prestress::run(&Model::parse(&model.to_string()).unwrap_or_else(|error| panic!("{error}\n{model}")))
}

pub fn greatest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |greatest, value| value.abs().max(greatest))
}
