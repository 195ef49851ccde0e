//! Scores laboratory records: reinforced columns, prestressed members, and coupons of bar.

mod column;
mod coupons;
mod prestressed;
mod refit;
mod scores;
mod specimen;

use super::Row;
use crate::input::InputError;
use std::path::{Path, PathBuf};

const BAR_MODULUS: f64 = 200_000.0;

/// A measured and a computed curve.
pub struct Record {
    pub name: String,
    pub kind: RecordKind,
    /// Deflections or strains, and the measured and computed forces or stresses.
    pub curves: [Vec<f64>; 3],
}

#[derive(Clone, Copy)]
pub enum RecordKind {
    Column,
    /// The force at each amplitude.
    Peaks,
    Coupon,
}

/// Scores whichever of `columns/`, `prestressed/` and `rebar/` the folder has. With `refit` it also
/// fits the constants of the hoops again, with each series of columns left out in turn.
pub fn score(folder: &Path, refit: bool) -> Result<(Vec<Row>, Vec<Record>), InputError> {
    let (mut rows, mut records) = (Vec::new(), Vec::new());
    let [columns, prestressed, rebar] = ["columns", "prestressed", "rebar"].map(|name| folder.join(name));
    if columns.is_dir() || refit {
        let columns = column::read_all(&columns)?;
        let comparisons = scores::score(&columns, &mut rows, &mut records);
        if refit {
            rows.extend(refit::rows(&columns, &comparisons).map_err(|why| InputError::new(folder.display(), why))?);
        }
    }
    if prestressed.is_dir() {
        prestressed::score(&prestressed, &mut rows, &mut records)?;
    }
    if rebar.is_dir() {
        coupons::score(&rebar, &mut rows, &mut records)?;
    }
    if records.is_empty() && rows.is_empty() {
        return Err(InputError::new(
            folder.display(),
            "has no records; expected columns/properties.csv, folders in prestressed/, or CSV files in rebar/",
        ));
    }
    Ok((rows, records))
}

/// What is `wanted` in a folder, in the order of the names.
fn listed(folder: &Path, wanted: fn(&Path) -> bool) -> Result<Vec<PathBuf>, InputError> {
    let entries =
        folder.read_dir().map_err(|error| InputError::new(folder.display(), format!("cannot be read: {error}")))?;
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).filter(|path| wanted(path)).collect();
    paths.sort();
    Ok(paths)
}
