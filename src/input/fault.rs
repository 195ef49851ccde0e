//! What is wrong with an input, and where.

use super::units::STRESS;
use super::{Dimension, Units, plain};
use std::collections::HashSet;
use std::fmt::{self, Display};
use std::path::PathBuf;

/// An error lists no more faults than this.
const MOST_FAULTS: usize = 50;

/// One thing wrong with an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The line of the file, counted from 1.
    pub line: Option<usize>,
    /// The dotted path of the value, or the name of a CSV column. It is empty for the file as a whole.
    pub path: String,
    /// What was expected, and how to mend it.
    pub message: String,
}

/// An input that was refused, with every fault that was found in it.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub struct InputError {
    /// The file's name, or the option that was at fault.
    pub file: String,
    /// The faults, in the order found.
    pub faults: Vec<Fault>,
}

impl Fault {
    pub(crate) fn new(line: Option<usize>, path: impl Display, message: impl Display) -> Self {
        Self { line, path: path.to_string(), message: message.to_string() }
    }

    /// The fault as one line: `file:line: path: message`.
    pub(crate) fn describe(&self, file: &str) -> String {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        let path = if self.path.is_empty() { String::new() } else { format!("{}: ", self.path) };
        format!("{file}{line}: {path}{}", self.message)
    }
}

impl InputError {
    pub(crate) fn new(file: impl Display, message: impl Display) -> Self {
        Self::at(file, None, "", message)
    }

    pub(crate) fn at(file: impl Display, line: Option<usize>, path: impl Display, message: impl Display) -> Self {
        Self { file: file.to_string(), faults: vec![Fault::new(line, path, message)] }
    }

    /// The faults on one line, without the file.
    pub(crate) fn brief(&self) -> String {
        let faults: Vec<String> =
            self.faults.iter().map(|fault| format!("{}: {}", fault.path, fault.message)).collect();
        format!("invalid: {}", faults.join("; "))
    }
}

impl Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines: Vec<String> =
            self.faults.iter().take(MOST_FAULTS).map(|fault| fault.describe(&self.file)).collect();
        if self.faults.len() > MOST_FAULTS {
            lines.push(format!("{}: more faults follow; mend these first", self.file));
        }
        out.write_str(&lines.join("\n"))
    }
}

/// The faults and warnings that checking a file turns up.
#[derive(Debug, Default)]
pub struct Findings {
    pub units: Units,
    /// The folder that names of other files are relative to.
    pub folder: PathBuf,
    pub(super) faults: Vec<Fault>,
    pub(super) warnings: Vec<Fault>,
    /// The paths of the quantities that were given as shares.
    pub(super) shares: HashSet<String>,
}

impl Findings {
    /// Records a fault, unless the value at `path` has one already.
    pub fn fault(&mut self, path: impl Display, message: impl Display) {
        if self.faults.len() <= MOST_FAULTS {
            let fault = Fault::new(None, path, message);
            if fault.path.is_empty() || self.faults.iter().all(|known| known.path != fault.path) {
                self.faults.push(fault);
            }
        }
    }

    pub fn require(&mut self, holds: bool, path: impl Display, message: impl Display) {
        if !holds {
            self.fault(path, message);
        }
    }

    pub fn warn(&mut self, path: impl Display, message: impl Display) {
        if self.warnings.len() < MOST_FAULTS {
            self.warnings.push(Fault::new(None, path, message));
        }
    }

    /// Whether nothing at or under `path` is at fault, so that checks which build on it make sense.
    pub fn is_sound(&self, path: &str) -> bool {
        let under = |fault: &Fault| {
            fault
                .path
                .strip_prefix(path)
                .is_some_and(|rest| path.is_empty() || rest.is_empty() || rest.starts_with('.'))
        };
        self.faults.len() <= MOST_FAULTS && !self.faults.iter().any(under)
    }

    /// Whether the quantity at `path` was given as a share, such as `"2%"`, and is still to be multiplied out.
    pub fn is_share(&self, path: impl Display) -> bool {
        !self.shares.is_empty() && self.shares.contains(&path.to_string())
    }

    /// A value in N, mm and days, written in the file's units.
    pub fn show(&self, value: f64, dimension: Dimension) -> String {
        self.units.show(value, dimension)
    }

    /// Warns of a `value` outside its `usual` range, which points to a wrong unit.
    pub fn check_usual(&mut self, path: impl Display, value: f64, dimension: Dimension, usual: [f64; 2], what: &str) {
        if value > 0.0 && !(usual[0]..=usual[1]).contains(&value) {
            let [value, low, high] = [value, usual[0], usual[1]].map(|value| plain(self.units.out(value, dimension)));
            let unit = self.units.label(dimension);
            let message = format!("{value} {unit} is unusual for {what} ({low} to {high}); check its unit");
            self.warn(path, message.replace("  ", " "));
        }
    }

    pub fn check_concrete_modulus(&mut self, path: impl Display, modulus: f64) {
        self.check_usual(path, modulus, STRESS, [3e3, 8e4], "a concrete's modulus");
    }

    pub fn check_steel_modulus(&mut self, path: impl Display, modulus: f64) {
        self.check_usual(path, modulus, STRESS, [2e4, 7e5], "a steel's modulus");
    }
}

/// The one of `names` that `word` is likely a misspelling of.
pub fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(64).collect();
    let distances = names.into_iter().take(1000).filter(|name| name.len() < 256);
    let (distance, name) =
        distances.map(|name| (strsim::damerau_levenshtein(&word, &name.to_lowercase()), name)).min()?;
    (distance <= word.chars().count().div_ceil(3)).then_some(name)
}

/// Says that there is no `kind` called `word`, with the likeliest of `names` or else all of them.
pub fn unknown_name<'a>(kind: &str, word: &str, names: impl IntoIterator<Item = &'a str> + Clone) -> String {
    let shown: String = word.chars().take(80).collect();
    let listed: Vec<&str> = names.clone().into_iter().take(40).collect();
    // `strand-250` is no slip for `strand-270`, but a steel of another size.
    let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
    let is_same_size = |name: &&str| kind == "key" || digits(word).is_empty() || digits(word) == digits(name);
    match nearest(word, names).filter(is_same_size) {
        Some(name) => format!("unknown {kind} {shown:?}; did you mean {name:?}?"),
        None if listed.is_empty() => format!("unknown {kind} {shown:?}; there are none"),
        None => format!("unknown {kind} {shown:?}; expected one of: {}", listed.join(", ")),
    }
}
