//! Dotted paths into JSON: `tendons.*.bond.tau_y`, `stages.1.to.0`.

use super::fault::{nearest, unknown_name};
use serde_json::Value;

/// No format nests deeper than this.
pub(super) const DEEPEST: usize = 32;

/// A value as typed on a command line or in a CSV cell: JSON, else text.
pub fn value_of(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_else(|_| Value::String(text.into()))
}

/// Puts `value` at every place that `path` matches. Keys that are missing are added.
pub fn set(root: &mut Value, path: &str, value: &Value) -> Result<(), String> {
    if path.split('.').any(str::is_empty) || path.split('.').count() > DEEPEST {
        return Err("expected a dotted path such as tendons.main.area".into());
    }
    let (key, rest) = path.split_once('.').map_or((path, None), |(key, rest)| (key, Some(rest)));
    let children: Vec<&mut Value> = match root {
        Value::Object(map) if key == "*" => map.values_mut().collect(),
        Value::Array(items) if key == "*" => items.iter_mut().collect(),
        Value::Object(map) => {
            let names = map.keys().map(String::as_str);
            if rest.is_some() && !map.contains_key(key) && nearest(key, names.clone()).is_some() {
                return Err(unknown_name("key", key, names));
            }
            vec![map.entry(key).or_insert_with(|| Value::Object(Default::default()))]
        }
        Value::Array(items) => {
            let index = index_in(key, items.len())?;
            vec![&mut items[index]]
        }
        _ => return Err(format!("there is a single value before {key:?}, with nothing inside it")),
    };
    if children.is_empty() {
        return Err("`*` matches nothing there".into());
    }
    for child in children {
        match rest {
            Some(rest) => set(child, rest, value)?,
            None => child.clone_from(value),
        }
    }
    Ok(())
}

/// Every value that `path` matches.
pub fn get<'a>(root: &'a Value, path: &str) -> Result<Vec<&'a Value>, String> {
    let mut found = vec![root];
    for key in path.split('.') {
        let mut children = Vec::new();
        for value in found {
            match value {
                Value::Object(map) if key == "*" => children.extend(map.values()),
                Value::Array(items) if key == "*" => children.extend(items),
                Value::Object(map) => {
                    children.push(map.get(key).ok_or_else(|| unknown_name("key", key, map.keys().map(String::as_str)))?)
                }
                Value::Array(items) => children.push(&items[index_in(key, items.len())?]),
                _ => return Err(format!("there is a single value before {key:?}, with nothing inside it")),
            }
        }
        found = children;
    }
    Ok(found)
}

/// `path` in the letter case of the keys that `root` has, for headers that a spreadsheet has changed.
pub fn as_spelt(mut root: &Value, path: &str) -> String {
    let mut keys = Vec::new();
    for key in path.split('.') {
        let fields = || root.as_object().into_iter().flatten();
        let known = fields()
            .find(|(name, _)| *name == key)
            .or_else(|| fields().find(|(name, _)| name.eq_ignore_ascii_case(key)));
        keys.push(known.map_or(key, |(name, _)| name));
        let any = fields().map(|(_, value)| value).next().filter(|_| key == "*");
        root = known.map(|(_, value)| value).or(any).unwrap_or(&root[key.parse().unwrap_or(0_usize)]);
    }
    keys.join(".")
}

/// Items count from 0, or back from -1.
fn index_in(key: &str, count: usize) -> Result<usize, String> {
    let index = key
        .parse::<isize>()
        .ok()
        .and_then(|index| if index < 0 { count.checked_add_signed(index) } else { Some(index as usize) });
    index
        .filter(|&index| index < count)
        .ok_or_else(|| format!("there is no item {key:?} in a list of {count}, counted from 0"))
}
