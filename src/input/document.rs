//! A JSON file that remembers where its values came from.

use super::conform::Walk;
use super::path::{self, DEEPEST};
use super::{Fault, Findings, InputError, Rules, text};
use jsonc_parser::ast::Value as Syntax;
use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions, parse_to_ast};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const MOST_MEGABYTES: u64 = 4;
/// Counted by commas and brackets before parsing, so that a refusal needs little memory.
const MOST_VALUES: usize = 300_000;

#[derive(Clone, Debug)]
pub struct Document {
    pub name: String,
    /// The folder that names of other files are relative to.
    pub folder: PathBuf,
    pub value: Value,
    text: Arc<str>,
    /// Faults that did not stop the parsing.
    faults: Vec<Fault>,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let document = Self::parse(&path.display().to_string(), &text::read(path, MOST_MEGABYTES)?)?;
        Ok(Self { folder: path.parent().map(Path::to_path_buf).unwrap_or_default(), ..document })
    }

    /// Reads JSON that may have comments and trailing commas.
    pub fn parse(name: &str, text: &str) -> Result<Self, InputError> {
        let text = text.trim_start_matches('\u{feff}');
        if text.bytes().filter(|byte| matches!(byte, b',' | b'[' | b'{')).count() > MOST_VALUES {
            return Err(InputError::new(
                name,
                format!("holds more than the limit of {MOST_VALUES} values; put a long history in a CSV file"),
            ));
        }
        let mut reader = Reader { text, faults: Vec::new(), keys: Vec::new() };
        let value = reader.value(&syntax(name, text)?);
        if !value.is_object() {
            return Err(InputError::at(name, Some(1), "", "expected keys and values in { }"));
        }
        Ok(Self { text: text.into(), faults: reader.faults, ..Self::from_value(name, value) })
    }

    pub fn from_value(name: &str, value: Value) -> Self {
        Self { name: name.into(), folder: PathBuf::new(), value, text: "".into(), faults: Vec::new() }
    }

    /// Replaces the values that `path` matches.
    pub fn set(&mut self, path: &str, value: &Value) -> Result<(), InputError> {
        path::set(&mut self.value, path, value)
            .map_err(|message| InputError::at(&self.name, None, path, format!("cannot be set: {message}")))
    }

    /// Reads the document as a `T` in N, mm and days, and passes that through `check`, which may
    /// give up only after it has recorded a fault. Returns the warnings too.
    pub fn decode<T, U>(
        mut self,
        check: impl FnOnce(T, &mut Findings) -> Option<U>,
    ) -> Result<(U, Vec<String>), InputError>
    where
        T: DeserializeOwned + JsonSchema + 'static,
    {
        let (rules, mut value) = (Rules::of::<T>(), self.value.take());
        let mut findings =
            Findings { folder: self.folder.clone(), faults: std::mem::take(&mut self.faults), ..Findings::default() };
        value.as_object_mut().map(|map| map.shift_remove("$schema"));
        if let Some(units) = value.get_mut("units") {
            Walk { findings: &mut findings, path: "units".into(), rules: &rules }
                .conform(units, &rules.root()["properties"]["units"]);
            findings.units = serde_json::from_value(units.clone()).unwrap_or_default();
        }
        Walk { findings: &mut findings, path: String::new(), rules: &rules }.conform(&mut value, rules.root());
        let checked = match serde_json::from_value(value) {
            Ok(file) => check(file, &mut findings),
            Err(error) => {
                findings.require(!findings.faults.is_empty(), "", error);
                None
            }
        };
        match checked {
            Some(checked) if findings.faults.is_empty() => Ok((
                checked,
                findings.warnings.iter().map(|warning| format!("{}: {}", warning.path, warning.message)).collect(),
            )),
            _ => Err(self.refusal(findings.faults)),
        }
    }

    /// An error that gives each fault the line of its path, or of as much of it as the file has.
    pub fn refusal(&self, mut faults: Vec<Fault>) -> InputError {
        if let Ok(root) = syntax(&self.name, &self.text) {
            for fault in faults.iter_mut().filter(|fault| fault.line.is_none()) {
                let (mut node, mut start) = (&root, root.start());
                let mut rest = fault.path.as_str();
                while !rest.is_empty() {
                    // The keys of a sweep are paths themselves.
                    let whole = node.as_object().is_some_and(|object| object.get(rest).is_some());
                    let key;
                    (key, rest) = rest.split_once('.').filter(|_| !whole).unwrap_or((rest, ""));
                    let child = match node {
                        Syntax::Object(object) => object.get(key).map(|property| (&property.value, property.start())),
                        Syntax::Array(list) => key
                            .parse()
                            .ok()
                            .and_then(|index: usize| list.elements.get(index))
                            .map(|item| (item, item.start())),
                        _ => None,
                    };
                    let Some(child) = child else { break };
                    (node, start) = child;
                }
                fault.line = Some(line_at(&self.text, start));
            }
        }
        InputError { file: self.name.clone(), faults }
    }
}

fn syntax<'a>(name: &str, text: &'a str) -> Result<Syntax<'a>, InputError> {
    let options = ParseOptions {
        allow_missing_commas: false,
        allow_hexadecimal_numbers: false,
        allow_non_finite_numbers: false,
        ..Default::default()
    };
    let parsed = parse_to_ast(text, &CollectOptions::default(), &options).map_err(|error| {
        let line = text.lines().nth(error.line_display().saturating_sub(1)).unwrap_or_default();
        let has_decimal_comma =
            line.as_bytes().windows(3).any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit());
        let hint = match () {
            () if line.contains(['“', '”', '‘', '’']) => "; use straight quotes, not curly ones",
            () if line.starts_with("```") => "; remove the ``` lines around the JSON",
            () if line.contains("NaN") || line.contains("Infinity") => "; a number must be finite",
            () if has_decimal_comma => "; numbers take a decimal point, and no commas",
            () if line.contains('\\') => "; write a backslash twice, or use / in a file name",
            () => "",
        };
        InputError::at(
            name,
            Some(error.line_display()),
            "",
            format!("not valid JSON at column {}: {}{hint}", error.column_display(), error.kind()),
        )
    })?;
    parsed.value.ok_or_else(|| InputError::new(name, "is empty; `prestress example` lists files to start from"))
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// Turns syntax into values, noting doubled keys on the way.
struct Reader<'a> {
    text: &'a str,
    faults: Vec<Fault>,
    keys: Vec<String>,
}

impl Reader<'_> {
    fn value(&mut self, syntax: &Syntax) -> Value {
        if self.keys.len() > DEEPEST {
            self.fault(syntax.start(), &format!("is nested deeper than the limit of {DEEPEST} levels"));
            return Value::Null;
        }
        match syntax {
            Syntax::NullKeyword(_) => Value::Null,
            Syntax::BooleanLit(boolean) => boolean.value.into(),
            Syntax::StringLit(text) => text.value.as_ref().into(),
            Syntax::NumberLit(number) => match (number.value.parse::<i64>(), number.value.parse::<f64>()) {
                (Ok(whole), _) => whole.into(),
                (_, Ok(real)) if real.is_finite() => real.into(),
                _ => number.value.into(),
            },
            Syntax::Array(list) => list
                .elements
                .iter()
                .enumerate()
                .map(|(index, item)| self.inside(index.to_string(), item, false))
                .collect(),
            Syntax::Object(object) => {
                let mut map = Map::new();
                for property in &object.properties {
                    let key = property.name.as_str();
                    map.insert(key.into(), self.inside(key.into(), &property.value, map.contains_key(key)));
                }
                map.into()
            }
        }
    }

    fn inside(&mut self, key: String, syntax: &Syntax, doubled: bool) -> Value {
        self.keys.push(key);
        if doubled {
            self.fault(syntax.start(), "is a duplicate key, given twice; keep one");
        }
        let value = self.value(syntax);
        self.keys.pop();
        value
    }

    fn fault(&mut self, offset: usize, message: &str) {
        if self.faults.len() < 20 {
            self.faults.push(Fault::new(Some(line_at(self.text, offset)), self.keys.join("."), message));
        }
    }
}
