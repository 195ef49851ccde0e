//! The schema of a file format: built from its type, with the unit and the range of each number.

use super::units::RATIO;
use super::{Dimension, Units};
use schemars::generate::SchemaSettings;
use schemars::transform::{RecursiveTransform, Transform};
use schemars::{JsonSchema, Schema};
use serde_json::{Value, json};

/// The keyword that holds a number's powers of force, length and time.
pub(super) const DIMENSION: &str = "x-dimension";

/// The keywords of a range, and how each is said.
pub(super) const BOUNDS: [(&str, &str); 4] = [
    ("minimum", "at least"),
    ("exclusiveMinimum", "more than"),
    ("maximum", "at most"),
    ("exclusiveMaximum", "less than"),
];

/// The keyword that marks a number of percent, which may carry its sign.
pub(super) const PERCENT: &str = "x-percent";

/// Marks a number of percent, for `#[schemars(transform = ...)]`.
pub fn percent(schema: &mut Schema) {
    schema.insert(PERCENT.into(), true.into());
}

/// The keyword that marks a quantity which may be given as a share of another, such as `"2%"`.
pub(super) const OR_SHARE: &str = "x-or-share";

/// Marks such a quantity, or a list of them. [`Findings::is_share`](super::Findings::is_share) tells which were.
pub fn or_share(schema: &mut Schema) {
    mark_each(schema, OR_SHARE, true.into());
}

/// The keyword that names the unit of a number which has that unit in every file.
pub(super) const OWN_UNIT: &str = "x-unit";

/// Marks a number of seconds, or a list of them.
pub fn seconds(schema: &mut Schema) {
    mark_each(schema, OWN_UNIT, "s".into());
}

/// Marks an acceleration in g.
pub fn gravities(schema: &mut Schema) {
    mark_each(schema, OWN_UNIT, "g".into());
}

fn mark_each(schema: &mut Schema, keyword: &str, value: Value) {
    match schema.get_mut("items").and_then(|items| <&mut Schema>::try_from(items).ok()) {
        Some(items) => mark_each(items, keyword, value),
        None => _ = schema.insert(keyword.into(), value),
    }
}

/// The keyword that names the key by which a quantity is multiplied, where its unit holds an angle.
pub(super) const ANGLE_TIMES: &str = "x-angle-times";

/// Marks a wobble. In `rad/m` it is the Eurocode's unintended angle, which the `friction` beside it makes a loss.
pub fn wobble(schema: &mut Schema) {
    schema.insert(ANGLE_TIMES.into(), "friction".into());
}

/// The keyword that marks a key which only one variant has, and which so stands for that variant's tag.
pub(super) const IMPLIES_TAG: &str = "x-implies-tag";

/// Marks such a key.
pub fn implies_tag(schema: &mut Schema) {
    schema.insert(IMPLIES_TAG.into(), true.into());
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

/// The schema of `T` for editors: numbers may be text with a unit, and unknown keys are refused.
pub fn published<T: JsonSchema + 'static>() -> Value {
    let generator = SchemaSettings::draft2020_12().with(|settings| settings.inline_subschemas = true).into_generator();
    let mut value = generator.into_root_schema_for::<T>().to_value();
    value["properties"]["$schema"] = json!({"type": "string", "description": "Where editors find this schema."});
    if let Ok(schema) = <&mut Schema>::try_from(&mut value) {
        RecursiveTransform(allow_text_for_numbers).transform(schema);
        RecursiveTransform(free_bounds_of_units).transform(schema);
        RecursiveTransform(allow_short_forms).transform(schema);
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

/// Bounds are in N and mm, and a file may be in any units. Only their sign holds in all, so the rest is put in words.
fn free_bounds_of_units(schema: &mut Schema) {
    let dimension = dimension(schema.as_value());
    if dimension.0[..2] == [0, 0] {
        return;
    }
    for (limit, words) in BOUNDS {
        let Some(bound) = schema.get(limit).and_then(Value::as_f64).filter(|&bound| bound != 0.0) else { continue };
        schema.remove(limit);
        if bound > 0.0 && limit.ends_with("inimum") {
            schema.insert("exclusiveMinimum".into(), 0.into());
        }
        let about = schema.get("description").and_then(Value::as_str).unwrap_or_default();
        let about = format!("{about} It is {words} {}.", Units::default().show(bound, dimension));
        schema.insert("description".into(), about.trim_start().into());
    }
}

/// Allows one value for a list of them, a variant's name for the variant, and a key that implies its tag.
fn allow_short_forms(schema: &mut Schema) {
    let whole = schema.as_value().clone();
    let mut kinds: Vec<&str> = types(&whole).collect();
    if kinds.contains(&"array") && !types(keyword(&whole, "items")).any(|name| name == "object") {
        kinds.extend(["number", "string"]);
        schema.insert("type".into(), json!(kinds));
    }
    let Some((tag, names)) = tag(&whole) else { return };
    let needs_only_tag =
        |part: &Value| part["required"].as_array().is_none_or(|keys| keys.iter().all(|key| key == tag));
    let mut bare_names = Vec::new();
    let Some(Value::Array(variants)) = schema.get_mut("oneOf") else { return };
    for (variant, name) in variants.iter_mut().zip(names) {
        if needs_only_tag(variant) && needs_only_tag(&whole) {
            bare_names.push(name);
        }
        if let Some(key) = implying_key(variant).map(String::from) {
            variant["required"].as_array_mut().into_iter().for_each(|keys| keys.retain(|key| key != tag));
            variant["anyOf"] = json!([{"required": [tag]}, {"required": [key]}]);
        }
    }
    if !bare_names.is_empty() {
        variants.push(json!({"type": "string", "enum": bare_names}));
        schema.remove("type");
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

/// The key that tells a schema's variants apart, and its value in each.
pub(super) fn tag(schema: &Value) -> Option<(&str, Vec<&str>)> {
    let variants = keyword(schema, "oneOf").as_array()?;
    let (key, _) =
        variants.first()?["properties"].as_object()?.iter().find(|(_, field)| field.get("const").is_some())?;
    Some((
        key,
        variants
            .iter()
            .filter_map(|variant| keyword(keyword(keyword(variant, "properties"), key), "const").as_str())
            .collect(),
    ))
}

/// The key of a variant that stands for its tag.
pub(super) fn implying_key(variant: &Value) -> Option<&str> {
    let mut fields = keyword(variant, "properties").as_object()?.iter();
    fields.find(|(_, field)| field.get(IMPLIES_TAG).is_some()).map(|(key, _)| key.as_str())
}

pub(super) fn dimension(schema: &Value) -> Dimension {
    schema
        .get(DIMENSION)
        .map_or(RATIO, |powers| Dimension(std::array::from_fn(|base| powers[base].as_i64().unwrap_or(0) as i32)))
}
