//! Cyclic tests of bare reinforcing bar.

use super::{BAR_MODULUS, Record, RecordKind, listed};
use crate::coupon::Coupon;
use crate::input::units::{RATIO, STRESS};
use crate::input::{Csv, InputError, Units};
use crate::residual::fit::rms;
use crate::validate::{Row, Tolerance};
use serde_json::json;
use std::path::Path;

const COUPONS: &str = "Laboratory coupons";

pub fn score(folder: &Path, rows: &mut Vec<Row>, records: &mut Vec<Record>) -> Result<(), InputError> {
    let files = listed(folder, |path| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("csv")))?;
    let mut all = Vec::new();
    for file in &files {
        let table = Csv::read(file, &["strain", "stress_MPa"])?;
        let (strains, measured) =
            (table.numbers("strain", RATIO, Units::default())?, table.numbers("stress_MPa", STRESS, Units::default())?);
        let fy = offset_yield(&strains, &measured)
            .ok_or_else(|| InputError::new(file.display(), "never reaches a plastic strain of 0.2 %"))?;
        let coupon = Coupon::of(&table.name, json!({"law": "ramberg-osgood", "E": BAR_MODULUS, "fy": fy}))?;
        let computed = coupon.drive(&strains, f64::INFINITY, Units::default())["stress"][1..].to_vec();
        let errors: Vec<f64> =
            computed.iter().zip(&measured).map(|(computed, measured)| (computed - measured) / fy).collect();
        let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        rows.push(Row::reported(format!("{name}: rms error over fy"), COUPONS, 0.0, Some(rms(errors.iter().copied()))));
        all.extend(errors);
        records.push(Record { name, kind: RecordKind::Coupon, curves: [strains, measured, computed] });
    }
    rows.extend((!files.is_empty()).then(|| {
        Row::reported("all coupons: rms error over fy", COUPONS, 0.10, Some(rms(all))).within(Tolerance::AtMost)
    }));
    Ok(())
}

/// The stress at which the plastic strain first reaches 0.2 %.
fn offset_yield(strains: &[f64], stresses: &[f64]) -> Option<f64> {
    let plastic = |index: usize| (strains[index] - stresses[index] / BAR_MODULUS).abs();
    let after = (1..strains.len()).find(|&index| plastic(index) >= 0.002)?;
    let share = (0.002 - plastic(after - 1)) / (plastic(after) - plastic(after - 1));
    Some((stresses[after - 1] + share * (stresses[after] - stresses[after - 1])).abs())
}
