//! The schema of a file format: built from its type, with the unit and the range of each number.

use super::Dimension;
use schemars::generate::SchemaSettings;
use schemars::transform::{RecursiveTransform, Transform};
use schemars::{JsonSchema, Schema};
use serde_json::{Value, json};
use std::any::TypeId;
use std::sync::{Arc, Mutex, PoisonError};

/// The keyword that holds a number's powers of force, length and time.
pub(super) const DIMENSION: &str = "x-dimension";

/// The keyword that marks a number of percent, which may carry its sign.
pub(super) const PERCENT: &str = "x-percent";

/// Marks a number of percent, for `#[schemars(transform = ...)]`.
pub fn percent(schema: &mut Schema) {
    schema.insert(PERCENT.into(), true.into());
}

/// A field's dimension and range, for `#[schemars(transform = ...)]`. On a list it holds for each item.
#[derive(Clone, Copy)]
pub struct Rule {
    dimension: Dimension,
    bounds: [Option<(&'static str, f64)>; 2],
}

impl Dimension {
    pub fn any(self) -> Rule {
        Rule { dimension: self, bounds: [None; 2] }
    }

    pub fn positive(self) -> Rule {
        Rule { dimension: self, bounds: [Some(("exclusiveMinimum", 0.0)), None] }
    }

    pub fn at_least(self, least: f64) -> Rule {
        Rule { dimension: self, bounds: [Some(("minimum", least)), None] }
    }
}

impl Rule {
    pub fn at_most(self, most: f64) -> Self {
        Self { bounds: [self.bounds[0], Some(("maximum", most))], ..self }
    }

    pub fn below(self, limit: f64) -> Self {
        Self { bounds: [self.bounds[0], Some(("exclusiveMaximum", limit))], ..self }
    }
}

impl Transform for Rule {
    fn transform(&mut self, schema: &mut Schema) {
        if let Some(items) = schema.get_mut("items").and_then(|items| <&mut Schema>::try_from(items).ok()) {
            return self.transform(items);
        }
        if self.dimension.0 != [0; 3] {
            schema.insert(DIMENSION.into(), json!(self.dimension.0));
        }
        for (keyword, bound) in self.bounds.into_iter().flatten() {
            schema.insert(keyword.into(), json!(bound));
        }
    }
}

/// The schema of `T`, with nothing left to look up. It is built once.
pub(super) fn of<T: JsonSchema + 'static>() -> Arc<Value> {
    static BUILT: Mutex<Vec<(TypeId, Arc<Value>)>> = Mutex::new(Vec::new());
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, schema)) = built.iter().find(|(id, _)| *id == TypeId::of::<T>()) {
        return Arc::clone(schema);
    }
    let generator = SchemaSettings::draft2020_12().with(|settings| settings.inline_subschemas = true).into_generator();
    let schema = Arc::new(generator.into_root_schema_for::<T>().to_value());
    built.push((TypeId::of::<T>(), Arc::clone(&schema)));
    schema
}

/// The schema of `T` for editors: numbers may be text with a unit, and unknown keys are refused.
pub fn published<T: JsonSchema + 'static>() -> Value {
    let mut value = Value::clone(&of::<T>());
    value["properties"]["$schema"] = json!({"type": "string", "description": "Where editors find this schema."});
    if let Ok(schema) = <&mut Schema>::try_from(&mut value) {
        RecursiveTransform(allow_text_for_numbers).transform(schema);
    }
    close(&mut value, false);
    value
}

fn allow_text_for_numbers(schema: &mut Schema) {
    let mut types: Vec<&str> = types(schema.as_value()).collect();
    if types.contains(&"number") || types.contains(&"integer") {
        types.push("string");
        let types = json!(types);
        schema.insert("type".into(), types);
        schema.remove("format");
    }
}

/// Refuses unknown keys. A `variant` shares its object with other keys, so its parent does that for it.
fn close(schema: &mut Value, variant: bool) {
    let is_tagged = schema["oneOf"][0].get("properties").is_some();
    let Some(map) = schema.as_object_mut() else { return };
    if !variant && (is_tagged || map.contains_key("properties")) {
        map.insert("unevaluatedProperties".into(), false.into());
    }
    for (keyword, inner) in map {
        match (keyword.as_str(), inner) {
            ("properties", Value::Object(fields)) => fields.values_mut().for_each(|field| close(field, false)),
            ("oneOf" | "anyOf", Value::Array(options)) => {
                options.iter_mut().for_each(|option| close(option, keyword == "oneOf"))
            }
            ("items" | "additionalProperties", inner) => close(inner, false),
            _ => {}
        }
    }
}

/// One keyword of a schema, or null. A schema has so few that scanning them beats hashing.
pub(super) fn keyword<'a>(schema: &'a Value, name: &str) -> &'a Value {
    schema.as_object().into_iter().flatten().find(|(key, _)| *key == name).map_or(&Value::Null, |(_, value)| value)
}

/// The JSON types that a schema names.
pub(super) fn types(schema: &Value) -> impl Iterator<Item = &str> {
    let named = keyword(schema, "type");
    named.as_array().map_or(std::slice::from_ref(named), Vec::as_slice).iter().filter_map(Value::as_str)
}
