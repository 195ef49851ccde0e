//! Runs numbered cases on all threads into `runs.csv`, in order, and picks up where a run was cut off.

pub use super::manifest::Shard;

use super::manifest::{Manifest, VERSION};
use crate::input::{Findings, InputError, plain};
use crate::output::{OutputError, csv_line, inert};
use serde::Serialize;
use std::collections::BTreeMap;
use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

pub const RUNS: &str = "runs.csv";
/// The status of a case that ran to its end.
pub const OK: &str = "ok";
/// How the status starts where an earthquake brought the structure down, which is a result too.
pub const COLLAPSED: &str = "collapsed: ";
pub const MOST_CASES: u64 = 10_000_000;

const CHANGED: &str =
    "holds rows of a different or changed model or sweep; choose another folder, or delete this file to start again";
const START_AGAIN: &str = "choose another folder, or delete that file to start again";

/// Refuses a `count` of cases that is past the limit.
pub fn check_count(count: f64, path: &str, findings: &mut Findings) {
    let message = format_args!("{count} cases are past the limit of {MOST_CASES}; use fewer values");
    findings.require(count <= MOST_CASES as f64, path, message);
}

pub trait Cases: Sync {
    fn count(&self) -> u64;

    /// The columns after `case`. One of them is `status`.
    fn columns(&self) -> Vec<String>;

    /// Everything that the rows depend on, in a form that no later version of the program changes.
    fn identity(&self) -> String;

    /// The cells of a case that come before its status.
    fn inputs(&self, case: u64) -> Vec<String>;

    /// Runs one case, and gives its cells.
    fn run(&self, case: u64) -> Vec<String>;
}

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Tally {
    pub cases: u64,
    /// Those that were invalid or stopped short.
    pub failed: u64,
    /// Those that an earlier run had finished.
    #[serde(skip)]
    pub resumed: u64,
}

#[derive(Debug, thiserror::Error)]
pub enum BatchError {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Output(#[from] OutputError),
}

/// Runs the cases of a shard that `folder` lacks, on rayon's threads. `progress` hears how many rows are written,
/// and may break off the run. Returns the tally, and warnings about rows that another version wrote.
pub fn run(
    cases: &impl Cases,
    shard: Shard,
    folder: &Path,
    progress: &(dyn Fn(u64) -> ControlFlow<()> + Sync),
) -> Result<(Tally, Vec<String>), BatchError> {
    let (path, columns) = (folder.join(RUNS), cases.columns());
    let status = columns.iter().position(|name| name == "status").unwrap_or(0);
    let header = csv_line(["case".into()].iter().chain(&columns));
    let mut manifest = Manifest::new(&cases.identity(), cases.count(), shard);
    let file = open_and_lock(&path)?;
    let mut earlier_versions = Vec::new();
    if !file.metadata().is_ok_and(|found| found.len() == 0) {
        let earlier = Manifest::read(folder).ok_or_else(|| refusal(&path, CHANGED))?;
        if earlier.versions.is_empty() {
            return Ok(adopt_released(cases, &manifest, &earlier, &file).map_err(|why| refusal(&path, &why))?);
        }
        check_shard(&manifest, &earlier, earlier.is_of_same_cases(&manifest)).map_err(|why| refusal(&path, &why))?;
        if lines_from_start(&file).next().is_some_and(|line| line != header) {
            return Err(refusal(&path, &format!("has other columns than this run writes; {START_AGAIN}")).into());
        }
        earlier_versions = earlier.versions;
    }
    let mut ledger = Ledger { file, length: 0, tally: Tally::default(), waiting: BTreeMap::new(), error: None };
    ledger.resume(&header, shard, columns.len(), status).map_err(|error| OutputError::new(&path, error))?;
    _ = progress(ledger.tally.cases);
    if ledger.tally.cases < shard.share(cases.count()) || earlier_versions.is_empty() {
        manifest.add_versions(&earlier_versions);
        manifest.write(folder)?;
    }
    earlier_versions.retain(|version| version != VERSION);
    let warnings = earlier_versions.iter().map(|version| {
        format!("{RUNS} has rows from version {version} of the program, whose results can differ; to run them afresh, {START_AGAIN}")
    });
    let warnings = warnings.collect();

    let (next, ledger) = (AtomicU64::new(ledger.tally.cases), Mutex::new(ledger));
    rayon::broadcast(|_| {
        loop {
            let row = next.fetch_add(1, Ordering::Relaxed);
            if row >= shard.share(cases.count()) {
                return;
            }
            let cells = cases.run(shard.case(row));
            let line = csv_line([shard.case(row).to_string()].iter().chain(&cells));
            let mut ledger = ledger.lock().unwrap_or_else(PoisonError::into_inner);
            ledger.enter(row, line, is_result(&cells[status]));
            if ledger.error.is_some() || progress(ledger.tally.cases).is_break() {
                return;
            }
        }
    });
    let ledger = ledger.into_inner().unwrap_or_else(PoisonError::into_inner);
    ledger.error.map_or(Ok((ledger.tally, warnings)), |error| Err(OutputError::new(path, error).into()))
}

/// Whether a case with this status has not failed.
pub fn is_result(status: &str) -> bool {
    status == OK || status.starts_with(COLLAPSED)
}

fn refusal(path: &Path, why: &str) -> InputError {
    InputError::new(path.display(), why)
}

fn open_and_lock(path: &Path) -> Result<File, BatchError> {
    // Windows cannot truncate a file that is opened to append.
    let file = File::options().read(true).write(true).create(true).truncate(false).open(path);
    let file = file.map_err(|error| OutputError::new(path, error))?;
    // Some network file systems have no locks, and runs on them go on without.
    if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
        let why = "is being written by another run; wait for it, or give each shard a folder of its own";
        return Err(refusal(path, why).into());
    }
    Ok(file)
}

/// Refuses rows that are not of the same cases, or are of another shard of them.
fn check_shard(wanted: &Manifest, earlier: &Manifest, is_of_same_cases: bool) -> Result<(), String> {
    let Shard { index, count } = earlier.shard;
    match (is_of_same_cases, earlier.shard == wanted.shard) {
        (false, _) => Err(CHANGED.into()),
        (_, false) => Err(format!("holds shard {index}/{count}; give each shard a folder of its own")),
        _ => Ok(()),
    }
}

/// Takes the rows of the first release as they are, for a report. Its fingerprint cannot be found again,
/// so the columns and each case's values are compared instead, and no row is ever added.
fn adopt_released(
    cases: &impl Cases,
    wanted: &Manifest,
    earlier: &Manifest,
    file: &File,
) -> Result<(Tally, Vec<String>), String> {
    let as_written = |cells: Vec<String>| cells.iter().map(|cell| inert(cell).into_owned()).collect::<Vec<_>>();
    let columns = as_written(cases.columns());
    let mut rows = lines_from_start(file).map(|line| cells(&line));
    let header = rows.next().unwrap_or_default();
    // It had no last column of warnings.
    let has_columns = header.len() >= columns.len() && columns.starts_with(&header[1..]);
    check_shard(wanted, earlier, has_columns && earlier.cases == wanted.cases)?;

    let (mut tally, mut first_ok) = (Tally::default(), None);
    let share = wanted.shard.share(wanted.cases);
    for row in rows {
        let case = wanted.shard.case(tally.cases);
        if tally.cases == share || row.len() != header.len() || row[0].parse() != Ok(case) {
            return Err(CHANGED.into());
        }
        let inputs = as_written(cases.inputs(case));
        if !row[1..].starts_with(&inputs) {
            return Err(CHANGED.into());
        }
        let is_ok = row.get(inputs.len() + 1).is_some_and(|status| status == OK);
        tally.add(is_ok);
        first_ok = first_ok.or(is_ok.then_some((case, row)));
    }
    if tally.cases < share {
        return Err(format!(
            "holds {} of {share} rows from an earlier version of the program, whose results can differ from this one's; finish it with that version, or choose another folder, or delete this file to start again",
            tally.cases
        ));
    }
    let check = first_ok.map(|(case, row)| compare_again(cases, case, &header[1..], &row[1..])).unwrap_or_default();
    let warning = format!(
        "the rows of {RUNS} come from an earlier version of the program, which kept no warnings, and whether the model has changed since cannot be told{check}. To run them afresh, {START_AGAIN}"
    );
    Ok((Tally { resumed: tally.cases, ..tally }, vec![warning]))
}

/// Runs one case again, and says how it compares with its `row`.
fn compare_again(cases: &impl Cases, case: u64, names: &[String], row: &[String]) -> String {
    let again = cases.run(case);
    let differences = names.iter().zip(row).zip(&again).filter_map(|((name, then), now)| {
        match (then.parse::<f64>(), now.parse::<f64>()) {
            (Ok(then), Ok(now)) => ((now - then).abs() > 1e-3 * then.abs())
                .then(|| format!("{name} = {} where the row has {}", plain(now), plain(then))),
            _ => (inert(now) != *then).then(|| format!("{name} = {now:?} where the row has {then:?}")),
        }
    });
    match differences.take(3).collect::<Vec<_>>().join(", ") {
        none if none.is_empty() => format!("; case {case}, run again, agrees with its row"),
        some => format!("; case {case}, run again, gives {some}"),
    }
}

/// The file of rows, and the rows that finished ahead of their turn.
struct Ledger {
    file: File,
    /// The bytes of whole rows.
    length: u64,
    tally: Tally,
    waiting: BTreeMap<u64, (String, bool)>,
    error: Option<io::Error>,
}

impl Ledger {
    /// Keeps the whole rows that are there in order, and cuts off whatever follows.
    fn resume(&mut self, header: &str, shard: Shard, columns: usize, status: usize) -> io::Result<()> {
        let mut lines = lines_from_start(&self.file);
        if lines.next().is_some_and(|line| line == header) {
            self.length = header.len() as u64;
            for line in lines {
                let cells = cells(&line);
                if cells.len() != columns + 1 || cells[0].parse() != Ok(shard.case(self.tally.cases)) {
                    break;
                }
                self.length += line.len() as u64;
                self.tally.add(is_result(&cells[status + 1]));
            }
        }
        self.tally.resumed = self.tally.cases;
        self.file.set_len(self.length)?;
        (&self.file).seek(SeekFrom::Start(self.length))?;
        if self.length == 0 {
            (&self.file).write_all(header.as_bytes())?;
            self.length = header.len() as u64;
        }
        Ok(())
    }

    fn enter(&mut self, row: u64, line: String, is_ok: bool) {
        if self.error.is_some() {
            return;
        }
        self.waiting.insert(row, (line, is_ok));
        while let Some((line, is_ok)) = self.waiting.remove(&self.tally.cases) {
            if let Err(error) = self.file.write_all(line.as_bytes()) {
                // Should this fail too, the next run cuts the part row off.
                _ = self.file.set_len(self.length);
                self.error = Some(error);
                return;
            }
            self.length += line.len() as u64;
            self.tally.add(is_ok);
        }
    }
}

impl Tally {
    pub(super) fn add(&mut self, is_ok: bool) {
        self.cases += 1;
        self.failed += u64::from(!is_ok);
    }
}

fn lines_from_start(mut file: &File) -> impl Iterator<Item = String> {
    file.rewind().map(|()| whole_lines(file)).into_iter().flatten()
}

/// The lines of a file, each with its end, up to the first that is cut short.
pub(super) fn whole_lines(file: impl io::Read) -> impl Iterator<Item = String> {
    let mut reader = BufReader::new(file);
    std::iter::from_fn(move || {
        let mut line = String::new();
        (reader.read_line(&mut line).is_ok() && line.ends_with('\n')).then_some(line)
    })
}

/// The cells of one line that [`csv_line`] wrote.
pub(super) fn cells(line: &str) -> Vec<String> {
    let mut quoted = false;
    let is_separator = |c: char| {
        quoted ^= c == '"';
        c == ',' && !quoted
    };
    let unquoted = |cell: &str| {
        cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell).replace("\"\"", "\"")
    };
    line.trim_end_matches('\n').split(is_separator).map(unquoted).collect()
}

/// The header and then the rows of a folder's `runs.csv`.
pub fn rows(folder: &Path) -> Result<impl Iterator<Item = Vec<String>> + use<>, InputError> {
    Ok(lines(folder)?.map(|line| cells(&line)))
}

pub(super) fn lines(folder: &Path) -> Result<impl Iterator<Item = String> + use<>, InputError> {
    let path = folder.join(RUNS);
    Ok(whole_lines(
        File::open(&path).map_err(|error| InputError::new(path.display(), format!("cannot be read: {error}")))?,
    ))
}
