//! One model over many values: a grid, a list of cases, a Latin hypercube, or their product.

pub mod batch;
mod file;
pub mod fragility;
mod grid;
pub mod incremental;
mod list;
mod manifest;
pub mod merge;
mod motions;
pub mod sample;

pub use file::SweepFile;

use crate::input::{Document, Findings, InputError, Units};
use crate::model::{Collect, Model, check_format};
use crate::output::exact;
use crate::stage;
use batch::{COLLAPSED, Cases, OK, check_count};
use grid::Values;
use incremental::{DRIFTS, Group, Incremental};
use indexmap::IndexSet;
use list::List;
use manifest::{file_hash, named_files};
use serde_json::Value;

/// Stands between the warnings of one case.
pub const BETWEEN_WARNINGS: &str = " | ";

pub struct Sweep {
    file: SweepFile,
    models: Vec<Document>,
    /// The keys of the sweep that the rows depend on, as the user wrote them.
    written: Value,
    /// The first model with its defaults.
    filled: Value,
    list: Option<List>,
    /// If it runs over ground motions.
    pub incremental: Option<Incremental>,
    pub units: Units,
    pub warnings: Vec<String>,
}

impl Sweep {
    /// Any models that are `given` take the place of those that the sweep names.
    pub fn from_document(mut document: Document, given: &[Document]) -> Result<Self, InputError> {
        match given {
            [] => {}
            [one] => document.value["model"] = one.name.as_str().into(),
            several => document.value["model"] = several.iter().map(|model| model.name.as_str()).collect(),
        }
        let written = ["sample", "vary", "collect"].iter().map(|key| document.value[key].clone()).collect();
        let (mut sweep, warnings) = document.decode(|file: SweepFile, findings| {
            check_format(file.format, findings);
            Self::open(file, given, written, findings)
                .map_err(|(path, error)| findings.fault(path, error))
                .ok()?
                .check(findings)
        })?;
        sweep.warnings.extend(warnings);
        Ok(sweep)
    }

    pub fn title(&self) -> &str {
        self.file.title.as_deref().or(self.filled["title"].as_str()).unwrap_or("Sweep")
    }

    fn open(
        file: SweepFile,
        given: &[Document],
        written: Value,
        findings: &Findings,
    ) -> Result<Self, (&'static str, InputError)> {
        let (mut models, mut checked) = (Vec::new(), Vec::new());
        for (index, name) in file.model.names().iter().enumerate() {
            let read = || Document::read(&findings.folder.join(name));
            let document = given.get(index).cloned().map_or_else(read, Ok).map_err(|error| ("model", error))?;
            let model = Model::from_document(document.clone()).map_err(|error| ("model", error))?;
            if checked.first().is_some_and(|first: &Model| first.file.units != model.file.units) {
                return Err((
                    "model",
                    InputError::at(
                        &document.name,
                        None,
                        "units",
                        "differ from those of the first model; give all the same",
                    ),
                ));
            }
            models.push(document);
            checked.push(model);
        }
        let base = checked.first().ok_or(("model", InputError::new("the list", "is empty")))?;
        let list = file
            .cases
            .as_ref()
            .map(|name| List::read(&findings.folder.join(name), &models[0].value))
            .transpose()
            .map_err(|error| ("cases", error))?;
        Ok(Self {
            file,
            models,
            written,
            filled: base.to_json(),
            list,
            incremental: None,
            units: base.file.units,
            warnings: checked.iter().flat_map(Model::warnings).cloned().collect::<IndexSet<_>>().into_iter().collect(),
        })
    }

    /// The residual drift whose fragility is asked for.
    pub fn residual_limit(&self) -> f64 {
        self.file.residual_drift.unwrap_or(0.005)
    }

    /// The structures that a sweep over ground motions compares, from the `rows` of its `runs.csv`.
    pub fn groups(&self, rows: impl Iterator<Item = Vec<String>>) -> Vec<Group> {
        self.incremental.as_ref().map(|incremental| incremental.groups(rows, self.residual_limit())).unwrap_or_default()
    }

    /// The columns of drift that a sweep over ground motions keeps unasked.
    fn drifts(&self) -> impl Iterator<Item = (&'static str, Collect)> {
        let of = |incremental: &Incremental| {
            DRIFTS.map(|(name, path)| (name, Collect::Value(format!("stages.{}.{path}", incremental.stage))))
        };
        self.incremental.iter().flat_map(of)
    }

    fn check(mut self, findings: &mut Findings) -> Option<Self> {
        for (path, values) in &mut self.file.vary {
            values.check(&format!("vary.{path}"), &self.models[0].folder, findings);
        }
        let is_sampled =
            |path: &str| self.file.sample.as_ref().is_some_and(|sample| sample.variables.contains_key(path));
        self.incremental = Incremental::of(&self.paths(), is_sampled, &self.filled);
        let message = "applies only where the `record` of a `shake` stage is varied; remove it";
        findings.require(self.incremental.is_some() || self.file.residual_drift.is_none(), "residual_drift", message);
        self.file.sample.iter().for_each(|sample| sample.check(findings));
        let (paths, columns) = (self.paths(), self.columns());
        findings.require(
            !paths.is_empty(),
            "vary",
            "is missing; give values under `vary`, a `sample`, or a CSV file of `cases`",
        );
        for (index, name) in columns.iter().enumerate() {
            let section = if index < paths.len() { "vary" } else { "collect" };
            findings.require(
                name != "case" && !columns[..index].contains(name),
                format_args!("{section}.{name}"),
                "names a column that the sweep has already",
            );
        }
        check_count(self.sizes().map(|size| size as f64).product(), "vary", findings);
        if !findings.is_sound("") {
            return None;
        }

        // A path that leads nowhere would fail in every case, so the first case is tried at once.
        let each = self.count() / self.models.len() as u64;
        for model in 0..self.models.len() as u64 {
            self.try_out(model * each, findings);
        }
        Some(self)
    }

    fn try_out(&self, case: u64, findings: &mut Findings) {
        match self.model_of(case) {
            Err(error) => {
                let is_astray =
                    |message: &str| message.starts_with("unknown key") || message.starts_with("cannot be set");
                let within = self.file.model.column().map(|_| format!(", in {}", error.file)).unwrap_or_default();
                for fault in error.faults.iter().filter(|fault| is_astray(&fault.message)) {
                    findings.fault(format_args!("vary.{}", fault.path), format_args!("{}{within}", fault.message));
                }
            }
            Ok(_) if self.file.collect.is_empty() => {}
            Ok(model) => {
                let (status, results) = self.analyse(&model);
                for (name, collect) in self.file.collect.iter().filter(|_| status == OK) {
                    if let Err(message) = collect.read(&results, self.units) {
                        findings.fault(format_args!("collect.{name}"), message);
                    }
                }
            }
        }
    }

    /// The counts of the models, the listed cases, the samples and each path's values, slowest first.
    fn sizes(&self) -> impl Iterator<Item = u64> {
        let (listed, sampled) =
            (self.list.as_ref().map_or(1, List::count), self.file.sample.as_ref().map_or(1, |sample| sample.count));
        [self.models.len() as u64, listed, sampled].into_iter().chain(self.file.vary.values().map(Values::count))
    }

    pub fn paths(&self) -> Vec<&str> {
        let listed = self.list.iter().flat_map(|list| &list.paths);
        let sampled = self.file.sample.iter().flat_map(|sample| sample.variables.keys());
        let into_model = listed.chain(sampled).chain(self.file.vary.keys()).map(String::as_str);
        self.file.model.column().into_iter().chain(into_model).collect()
    }

    /// The path into the results that each collected column reads.
    pub fn collected(&self) -> impl Iterator<Item = &str> {
        self.file.collect.values().map(Collect::path)
    }

    pub fn model(&self) -> &Value {
        &self.filled
    }

    /// One value for each path; null leaves the model's own.
    fn values(&self, case: u64) -> Vec<Value> {
        let indices = digits(case, self.sizes().collect());
        let name = self.file.model.column().map(|_| self.file.model.names()[indices[0] as usize].clone().into());
        let mut values: Vec<Value> = name.into_iter().collect();
        values.extend(self.list.iter().flat_map(|list| list.row(indices[1])));
        values.extend(self.file.sample.iter().flat_map(|sample| sample.draw(indices[2])));
        values.extend(self.file.vary.values().zip(&indices[3..]).map(|(values, &index)| values.at(index)));
        values
    }

    fn model_of(&self, case: u64) -> Result<Model, InputError> {
        let mut document = self.models[digits(case, self.sizes().collect())[0] as usize].clone();
        let changes =
            self.paths().into_iter().zip(self.values(case)).skip(usize::from(self.file.model.column().is_some()));
        for (path, value) in changes.filter(|(_, value)| !value.is_null()) {
            document.set(path, &value)?;
            // A file takes the place of a motion that the model makes for itself.
            if let Some(record) = path.strip_suffix(".file").filter(|path| path.ends_with(".record")) {
                document.set(&format!("{record}.pulse"), &Value::Null)?;
                document.set(&format!("{record}.synthetic"), &Value::Null)?;
            }
        }
        Model::from_document(document)
    }

    /// The status and the results.
    fn analyse(&self, model: &Model) -> (String, Value) {
        let needs_model = self.collected().any(|path| path.starts_with("model"));
        let mut results = if needs_model { stage::run(model) } else { stage::analyse(model) };
        let mut status: String = results.reason().unwrap_or(OK).into();
        if self.incremental.is_some()
            && results.stages.last().is_some_and(|last| last.collapsed && last.kind == "shake")
        {
            status.insert_str(0, COLLAPSED);
            // A stage that is counted from the end must not be taken for an earlier one.
            results.stages.resize(model.file.stages.len(), Default::default());
        }
        if !self.collected().any(|path| path.contains("history") || path.contains('*')) {
            results.stages.iter_mut().for_each(|stage| stage.history = None);
        }
        (status, serde_json::to_value(results).unwrap_or_default())
    }
}

impl Cases for Sweep {
    fn count(&self) -> u64 {
        self.sizes().product()
    }

    fn columns(&self) -> Vec<String> {
        let collected = self.file.collect.keys().map(String::as_str).chain(self.drifts().map(|(name, _)| name));
        let mut columns: Vec<String> =
            self.paths().into_iter().chain(["status"]).chain(collected).map(String::from).collect();
        // A collected column keeps its name, even if that is `warnings`.
        let mut last = String::from("warnings");
        while columns.contains(&last) {
            last.insert_str(0, "case_");
        }
        columns.push(last);
        columns
    }

    fn identity(&self) -> String {
        let listed = self.list.as_ref().map(List::fingerprint).unwrap_or_default();
        let mut names: IndexSet<&str> = self.list.iter().flat_map(List::files).collect();
        for model in &self.models {
            named_files(&model.value, false, &mut names);
        }
        named_files(&self.written, false, &mut names);
        for (_, values) in self.file.vary.iter().filter(|(path, _)| path.ends_with(".file")) {
            if let Values::List(listed) = values {
                names.extend(listed.iter().filter_map(Value::as_str));
            }
        }
        let files = self.models.iter().flat_map(|model| names.iter().map(|name| file_hash(&model.folder.join(name))));
        let models: Vec<String> = self.models.iter().map(|model| model.value.to_string()).collect();
        format!(
            "{} {} {} {listed} {:?}",
            self.written,
            models.join(" "),
            self.paths().join(","),
            files.collect::<Vec<_>>()
        )
    }

    fn inputs(&self, case: u64) -> Vec<String> {
        self.values(case).iter().map(cell).collect()
    }

    fn run(&self, case: u64) -> Vec<String> {
        let values = self.values(case);
        let (mut status, results) =
            self.model_of(case).map_or_else(|error| (error.brief(), Value::Null), |model| self.analyse(&model));
        let mut collected = Vec::new();
        let asked = self.file.collect.iter().map(|(name, collect)| (&name[..], collect.clone()));
        for (name, collect) in asked.chain(self.drifts().map(|(name, collect)| (name as &str, collect))) {
            let value = collect.read(&results, self.units).inspect_err(|message| {
                if status == OK {
                    status = format!("cannot collect {name}: {message}");
                }
            });
            collected.push(cell(&value.unwrap_or_default()));
        }
        let warnings: Vec<&str> =
            results["warnings"].as_array().into_iter().flatten().filter_map(Value::as_str).collect();
        values.iter().map(cell).chain([status]).chain(collected).chain([warnings.join(BETWEEN_WARNINGS)]).collect()
    }
}

/// `number` as one index into each of `sizes`, the last running fastest.
pub fn digits(mut number: u64, mut sizes: Vec<u64>) -> Vec<u64> {
    for size in sizes.iter_mut().rev() {
        (number, *size) = (number / *size, number % *size);
    }
    sizes
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.as_f64().map_or_else(|| other.to_string(), exact),
    }
}
