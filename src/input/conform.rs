//! Holds JSON to a schema: lists every fault, and brings each quantity to N, mm and days.
//!
//! Where a fault has a likely mend, the mend is made, so that the faults behind it are found too.

use super::fault::{nearest, unknown_name};
use super::schema::{ANGLE_TIMES, BOUNDS, OR_SHARE, OWN_UNIT, PERCENT, dimension, implying_key, keyword, tag, types};
use super::units::RATIO;
use super::{Dimension, Findings, Quantity, Rules, Units, tidy};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Map, Value};

/// No quantity in N and mm is larger, or smaller than its inverse; products of them stay finite.
const LARGEST: f64 = 1e24;

pub(super) struct Walk<'a> {
    pub findings: &'a mut Findings,
    pub path: String,
    pub rules: &'a Rules,
}

impl Walk<'_> {
    pub fn conform(&mut self, value: &mut Value, schema: &Value) {
        let schema = choose(value, schema, self.rules);
        if let Some(names) = choices(schema) {
            return self.name(value, &names, "value");
        }
        let expected =
            types(schema).find(|name| *name != "null").or(keyword(schema, "oneOf").as_array().map(|_| "object"));
        match (expected, &mut *value) {
            (Some("number" | "integer"), Value::Number(_) | Value::String(_)) => {
                self.number(value, schema, expected == Some("integer"))
            }
            (Some("object"), Value::Object(map)) => self.object(map, schema),
            (Some("object"), Value::String(name)) if let Some((tag, _)) = tag(schema) => {
                *value = Value::Object(Map::from_iter([(tag.into(), name.as_str().into())]));
                self.conform(value, schema);
            }
            (Some("array"), Value::Array(items)) => self.list(items, schema),
            (Some("array"), Value::Number(_) | Value::String(_))
                if !types(self.rules.resolved(keyword(schema, "items"))).any(|name| name == "object") =>
            {
                *value = Value::Array(vec![value.take()]);
                self.conform(value, schema);
            }
            (Some("boolean"), Value::String(text)) if text.trim().to_lowercase().parse::<bool>().is_ok() => {
                *value = text.trim().eq_ignore_ascii_case("true").into();
            }
            (Some("string"), Value::Number(number)) => *value = number.to_string().into(),
            (Some("boolean"), Value::Bool(_)) | (Some("string"), Value::String(_)) | (None, _) => {}
            (Some(expected), _) => {
                self.fault(format!("expected {}, found {}", in_words(expected), in_words(type_of(value))))
            }
        }
    }

    fn fault(&mut self, message: String) {
        self.findings.fault(&self.path, message);
    }

    fn inside(&mut self, key: &str, action: impl FnOnce(&mut Self)) {
        let length = self.path.len();
        self.path.extend([if length == 0 { "" } else { "." }, key]);
        action(self);
        self.path.truncate(length);
    }

    fn name(&mut self, value: &mut Value, names: &[&str], kind: &str) {
        let Some(word) = value.as_str().map(str::trim) else {
            return self.fault(format!("expected one of: {}; found {}", names.join(", "), in_words(type_of(value))));
        };
        let exact = names.iter().copied().find(|name| name.eq_ignore_ascii_case(word));
        if exact.is_none() && self.path == "units" {
            // The nearest name would be units of another size.
            let names = names.join(", ");
            self.fault(format!("unknown units {word:?}; expected one of: {names}. Convert the plain numbers to the one that you take, or write each with its own unit"));
        } else if exact.is_none() {
            self.fault(unknown_name(kind, word, names.iter().copied()));
        }
        if let Some(name) = exact.or_else(|| nearest(word, names.iter().copied())) {
            *value = name.into();
        }
    }

    fn number(&mut self, value: &mut Value, schema: &Value, whole: bool) {
        let (dimension, units) = (dimension(schema), self.findings.units);
        let number = match value.as_str() {
            Some(text) => self.quantity(text, schema),
            None => Ok(value.as_f64().unwrap_or(f64::MAX) * units.size(dimension)),
        };
        let number = match number {
            Ok(number) if number.abs() > LARGEST => Err(format!("{value} is too large to be meant; check its unit")),
            Ok(number) if whole && number.fract() != 0.0 => Err(format!("expected a whole number, found {value}")),
            other => other,
        };
        let number = number.unwrap_or_else(|message| {
            self.fault(message);
            1.0
        });
        for (limit, words) in BOUNDS {
            let Some(bound) = keyword(schema, limit).as_f64() else { continue };
            // A value on its bound is not put past it by a change of units.
            let rounding = 1e-12 * bound.abs();
            let holds = match limit {
                "minimum" => number >= bound - rounding,
                "exclusiveMinimum" => number > bound + LARGEST.recip(),
                "maximum" => number <= bound + rounding,
                _ => number < bound,
            };
            if !holds {
                let about = keyword(schema, "description")
                    .as_str()
                    .map(|text| format!(" ({})", as_phrase(text)))
                    .unwrap_or_default();
                self.fault(format!("must be {words} {}, but is {value}{about}", self.findings.show(bound, dimension)));
            }
        }
        if !whole {
            *value = number.into();
        } else if !value.is_u64() {
            *value = (number as u64).into();
        }
    }

    /// A number written as text, in N, mm and days, or in percent or as a share where the schema says so.
    fn quantity(&mut self, text: &str, schema: &Value) -> Result<f64, String> {
        let (quantity, units) = (Quantity::parse(text)?, self.findings.units);
        if let Some(own) = keyword(schema, OWN_UNIT).as_str() {
            return quantity.in_unit(own);
        }
        if quantity.is_share() && schema.get(PERCENT).is_some() {
            return Ok(tidy(100.0 * quantity.value(RATIO, units)?));
        }
        if schema.get(OR_SHARE).is_some() {
            if quantity.is_share() {
                self.findings.shares.insert(self.path.clone());
                return quantity.value(RATIO, units);
            } else if quantity.unit.is_empty() && text.contains('/') && quantity.number.abs() < 0.06 {
                let read = units.show(quantity.value(dimension(schema), units)?, dimension(schema));
                let share = super::plain(100.0 * quantity.number);
                self.findings.warn(&self.path, format!("{text:?} is read as {read}; for a share write \"{share}%\""));
            }
        }
        quantity.value(dimension(schema), units)
    }

    /// Multiplies the value of `key`, which is an angle per length, by that of the key `factor`.
    fn multiply_angle(&mut self, map: &mut Map<String, Value>, key: &str, factor: &str) {
        match (map.get(key).and_then(Value::as_f64), map.get(factor).and_then(Value::as_f64)) {
            (Some(angle), Some(factor)) => map[key] = (angle * factor).into(),
            (Some(0.0), None) => {}
            _ => self.inside(key, |walk| {
                walk.fault(format!(
                    "is an angle per length, which the Eurocode multiplies by `{factor}`; give `{factor}` too, or the loss itself in 1/m"
                ))
            }),
        }
    }

    fn list(&mut self, items: &mut [Value], schema: &Value) {
        if let Some(least) = keyword(schema, "minItems").as_u64().filter(|&least| (items.len() as u64) < least) {
            self.fault(format!("needs at least {least} item(s), but has {}", items.len()));
        }
        if let Some(most) = keyword(schema, "maxItems").as_u64().filter(|&most| items.len() as u64 > most) {
            return self.fault(format!("has {} items, which is past the limit of {most}", items.len()));
        }
        for (index, item) in items.iter_mut().enumerate() {
            self.inside(&index.to_string(), |walk| walk.conform(item, keyword(schema, "items")));
        }
    }

    fn object(&mut self, map: &mut Map<String, Value>, schema: &Value) {
        if let Some(each) = schema.get("additionalProperties") {
            return map.iter_mut().for_each(|(key, value)| self.inside(key, |walk| walk.conform(value, each)));
        }
        map.retain(|_, value| !value.is_null());
        if let Some((tag, names)) = tag(schema) {
            let variants = keyword(schema, "oneOf").as_array().into_iter().flatten();
            let mut implied = variants.zip(&names).filter(|_| !map.contains_key(tag));
            if let Some((_, &name)) =
                implied.find(|(form, _)| implying_key(form).is_some_and(|key| map.contains_key(key)))
            {
                map.insert(tag.into(), name.into());
            }
            self.mend_keys(map, &[tag], false);
            self.inside(tag, |walk| match map.get_mut(tag) {
                Some(value) => walk.name(value, &names, tag),
                None => walk.fault(format!("is missing; expected one of: {}", names.join(", "))),
            });
        }
        let parts: Vec<&Value> = [schema].into_iter().chain(variant(map, schema)).collect();
        if parts.len() == 1 && schema.get("oneOf").is_some() {
            return;
        }
        let fields = || parts.iter().filter_map(|part| keyword(part, "properties").as_object()).flatten();
        self.mend_keys(map, &fields().map(|(key, _)| key.as_str()).collect::<Vec<_>>(), true);
        let angles: Vec<(&String, &str)> = fields()
            .filter(|(key, _)| map.get(*key).is_some_and(is_angular))
            .filter_map(|(key, field)| Some((key, keyword(field, ANGLE_TIMES).as_str()?)))
            .collect();
        for (key, field) in fields() {
            let required = || {
                parts.iter().filter_map(|part| keyword(part, "required").as_array()).flatten().any(|name| name == key)
            };
            match map.get_mut(key) {
                Some(value) => self.inside(key, |walk| walk.conform(value, field)),
                None if required() => {
                    let about = keyword(field, "description").as_str().map_or("it".into(), as_phrase);
                    self.inside(key, |walk| walk.fault(format!("is missing; give {about}")));
                }
                None => {}
            }
        }
        for (key, factor) in angles {
            self.multiply_angle(map, key, factor);
        }
    }

    /// Renames keys that are misspelt. If the `known` ones are `all`, it drops the others.
    fn mend_keys(&mut self, map: &mut Map<String, Value>, known: &[&str], all: bool) {
        if !all && known.iter().all(|key| map.contains_key(*key)) {
            return;
        }
        let unknown: Vec<String> = map.keys().filter(|key| !known.contains(&key.as_str())).take(100).cloned().collect();
        for key in unknown {
            let meant = nearest(&key, known.iter().copied().filter(|name| !map.contains_key(*name)));
            if meant.is_some() || all {
                self.inside(&key, |walk| {
                    walk.fault(unknown_name(
                        "key",
                        &key,
                        meant.as_ref().map_or(known, std::slice::from_ref).iter().copied(),
                    ))
                });
                if let (Some(value), Some(meant)) = (map.swap_remove(&key), meant) {
                    map.insert(meant.into(), value);
                }
            }
        }
    }
}

/// Whether a value is text whose unit holds an angle.
fn is_angular(value: &Value) -> bool {
    value.as_str().and_then(|text| Quantity::parse(text).ok()?.known_unit()).is_some_and(|unit| unit.is_angular)
}

/// `value` as JSON in `units`, as a file would hold it.
pub fn in_units<T: Serialize + JsonSchema + 'static>(value: &T, units: Units) -> Value {
    let mut json = serde_json::to_value(value).unwrap_or_default();
    let rules = Rules::of::<T>();
    express(&mut json, rules.root(), &rules, units);
    json
}

fn express(value: &mut Value, schema: &Value, rules: &Rules, units: Units) {
    let schema = choose(value, schema, rules);
    match value {
        Value::Number(number) if units.size(dimension(schema)) != 1.0 => {
            *value = tidy(units.out(number.as_f64().unwrap_or_default(), dimension(schema))).into();
        }
        Value::Array(items) => items.iter_mut().for_each(|item| express(item, keyword(schema, "items"), rules, units)),
        Value::Object(map) => {
            map.retain(|_, value| !value.is_null());
            let variant = variant(map, schema);
            map.iter_mut().for_each(|(key, value)| express(value, field(schema, variant, key), rules, units));
        }
        _ => {}
    }
}

/// The dimension of what `path` names in `value`, which is a `T`. A `*` stands for the first that it matches.
pub fn dimension_at<T: JsonSchema + 'static>(mut value: &Value, path: &str) -> Dimension {
    let rules = Rules::of::<T>();
    let mut schema = rules.root();
    for key in path.split('.') {
        (schema, value) = match value {
            Value::Object(map) => {
                let inner = if key == "*" { map.values().next() } else { map.get(key) };
                (field(schema, variant(map, schema), key), inner.unwrap_or(&Value::Null))
            }
            _ => (keyword(schema, "items"), &value[key.parse().unwrap_or(0_usize)]),
        };
        schema = choose(value, schema, &rules);
    }
    dimension(schema)
}

/// The schema of one key of an object.
fn field<'a>(schema: &'a Value, variant: Option<&'a Value>, key: &str) -> &'a Value {
    keyword(schema, "properties")
        .get(key)
        .or_else(|| variant?["properties"].get(key))
        .unwrap_or(keyword(schema, "additionalProperties"))
}

/// Of the forms that a schema allows, the one that has the JSON type of `value`, or else the first.
/// Among objects it is the first that knows any of its keys.
fn choose<'a>(value: &Value, schema: &'a Value, rules: &'a Rules) -> &'a Value {
    let schema = rules.resolved(schema);
    let Some(forms) = keyword(schema, "anyOf").as_array().filter(|forms| !forms.is_empty()) else { return schema };
    let mut alike =
        forms.iter().map(|form| rules.resolved(form)).filter(|form| types(form).any(|name| name == type_of(value)));
    let keys = || value.as_object().into_iter().flat_map(Map::keys);
    let knowing = alike.clone().find(|form| keys().any(|key| keyword(form, "properties").get(key).is_some()));
    choose(value, knowing.or(alike.next()).unwrap_or(&forms[0]), rules)
}

/// The words that a schema allows, if it is a choice of words.
fn choices(schema: &Value) -> Option<Vec<&str>> {
    let words: Vec<&str> = match (keyword(schema, "enum").as_array(), keyword(schema, "oneOf").as_array()) {
        (Some(words), _) => words.iter().filter_map(Value::as_str).collect(),
        (_, Some(options)) => options.iter().filter_map(choices).flatten().collect(),
        _ => keyword(schema, "const").as_str().into_iter().collect(),
    };
    (!words.is_empty()).then_some(words)
}

fn variant<'a>(map: &Map<String, Value>, schema: &'a Value) -> Option<&'a Value> {
    let (key, names) = tag(schema)?;
    let word = map.get(key)?.as_str()?;
    keyword(schema, "oneOf").get(names.iter().position(|name| *name == word)?)
}

/// A description, to stand inside another sentence.
fn as_phrase(text: &str) -> String {
    let mut letters = text.trim_end_matches('.').chars();
    letters.next().map(|first| first.to_lowercase().chain(letters).collect()).unwrap_or_default()
}

fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}

fn in_words(json_type: &str) -> &str {
    match json_type {
        "boolean" => "true or false",
        "number" => "a number",
        "integer" => "a whole number",
        "string" => "text",
        "array" => "a list in [ ]",
        "object" => "keys and values in { }",
        other => other,
    }
}
