//! A schema as the reader takes it: only what that needs, with each definition kept apart until a file uses it.

use super::schema::keyword;
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use schemars::{JsonSchema, Schema};
use serde_json::{Map, Value};
use std::any::TypeId;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The name under which the schema of the whole file stands among the definitions.
const ROOT: &str = "#";

pub struct Rules(Vec<Definition>);

struct Definition {
    name: String,
    text: &'static str,
    schema: OnceLock<Value>,
}

impl Rules {
    /// Those of `T`, which are built once.
    pub fn of<T: JsonSchema + 'static>() -> Arc<Self> {
        Self::kept::<T>(Self::built::<T>)
    }

    /// Takes those of `T` from what [`Self::to_text`] gave, where building them would take longer than a short run.
    pub fn recall<T: 'static>(text: &'static str) {
        let definition = |(name, text): (&str, _)| Definition { name: name.into(), text, schema: OnceLock::new() };
        Self::kept::<T>(|| Self(text.lines().filter_map(|line| line.split_once(' ')).map(definition).collect()));
    }

    /// A line for each definition: its name, and its schema.
    #[cfg(test)]
    pub fn to_text(&self) -> String {
        self.0.iter().map(|definition| format!("{} {}\n", definition.name, definition.schema())).collect()
    }

    pub fn built<T: JsonSchema>() -> Self {
        let generator = SchemaSettings::draft2020_12().with_transform(RecursiveTransform(trim)).into_generator();
        let mut root = generator.into_root_schema_for::<T>().to_value();
        let mut definitions = match root.as_object_mut().and_then(|root| root.shift_remove("$defs")) {
            Some(Value::Object(definitions)) => definitions,
            _ => Map::new(),
        };
        definitions.shift_insert(0, ROOT.into(), root);
        for name in definitions.keys().cloned().collect::<Vec<_>>() {
            let mut definition = definitions[&name].take();
            simplify(&mut definition, &definitions);
            definitions[&name] = definition;
        }
        Self(
            definitions
                .into_iter()
                .map(|(name, schema)| Definition { name, text: "", schema: schema.into() })
                .collect(),
        )
    }

    fn kept<T: 'static>(make: impl FnOnce() -> Self) -> Arc<Self> {
        static KEPT: Mutex<Vec<(TypeId, Arc<Rules>)>> = Mutex::new(Vec::new());
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, rules)) = kept.iter().find(|(id, _)| *id == TypeId::of::<T>()) {
            return Arc::clone(rules);
        }
        let rules = Arc::new(make());
        kept.push((TypeId::of::<T>(), Arc::clone(&rules)));
        rules
    }

    /// The schema of the whole file.
    pub fn root(&self) -> &Value {
        self.named(ROOT).unwrap_or(&Value::Null)
    }

    /// What a `schema` refers to, or else itself.
    pub fn resolved<'a>(&'a self, schema: &'a Value) -> &'a Value {
        referred_name(schema).and_then(|name| self.named(name)).map_or(schema, |found| self.resolved(found))
    }

    fn named(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|definition| definition.name == name).map(Definition::schema)
    }
}

impl Definition {
    fn schema(&self) -> &Value {
        self.schema.get_or_init(|| serde_json::from_str(self.text).unwrap_or_default())
    }
}

fn referred_name(schema: &Value) -> Option<&str> {
    keyword(schema, "$ref").as_str()?.rsplit('/').next()
}

/// An error quotes only the first sentence of a description.
fn trim(schema: &mut Schema) {
    for unused in ["default", "format", "title"] {
        schema.remove(unused);
    }
    if let Some(Value::String(text)) = schema.get_mut("description") {
        *text = text.replace('\n', " ").split(". ").next().unwrap_or_default().into();
    }
}

/// Leaves only plain references. One that adds keywords of its own is merged with its definition.
fn simplify(schema: &mut Value, definitions: &Map<String, Value>) {
    if let Some(items) = schema.as_array_mut() {
        return items.iter_mut().for_each(|item| simplify(item, definitions));
    }
    let found = referred_name(schema).and_then(|name| definitions.get(name)?.as_object());
    let Some(map) = schema.as_object_mut() else { return };
    if let Some(found) = found.filter(|_| map.keys().any(|key| !["$ref", "description"].contains(&&key[..]))) {
        map.swap_remove("$ref");
        for (keyword, value) in found.clone() {
            match (map.get_mut(&keyword), value) {
                (None, value) => _ = map.insert(keyword, value),
                (Some(Value::Object(own)), Value::Object(more)) => own.extend(more),
                (Some(Value::Array(own)), Value::Array(more)) => own.extend(more),
                _ => {}
            }
        }
    }
    map.values_mut().for_each(|inner| simplify(inner, definitions));
}
