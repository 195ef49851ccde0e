//! Two kinds of prestressed test, predicted from their drawings with nothing fitted to them.

use super::specimen::{self, Specimen};
use super::{Record, RecordKind, listed};
use crate::input::units::{FORCE, LENGTH};
use crate::input::{Csv, Document, InputError, Units};
use crate::model::Model;
use crate::numeric::greatest_magnitude;
use crate::residual::fit::rms;
use crate::results::Results;
use crate::validate::{Row, Tolerance};
use serde_json::Value;
use std::path::Path;

const PRESTRESSED: &str = "Laboratory prestressed members";
const PEAK: Tolerance = Tolerance::Relative(0.10);
/// The residual deflection, in mm, within which a rocking bent counts as recentred.
const RECENTRED: f64 = 5.0;
/// The name of the stage that drives a specimen.
const TEST: &str = "displace";

/// Scores each folder that has a `specimen.csv`, by the quantities that this names.
pub fn score(folder: &Path, rows: &mut Vec<Row>, records: &mut Vec<Record>) -> Result<(), InputError> {
    for test in listed(folder, |test| test.join("specimen.csv").is_file())? {
        let specimen = Specimen::read(&test.join("specimen.csv"))?;
        let name = test.file_name().unwrap_or_default().to_string_lossy();
        if specimen.has("debonded_length_central") {
            score_beam(&test, &name, &specimen, rows)?;
        } else if specimen.has("column_clear_height") {
            score_bent(&test, &name, &specimen, rows, records)?;
        } else {
            let row = Row::reported(format!("{name}: specimens scored"), PRESTRESSED, 1.0, Some(0.0));
            rows.push(Row { note: "is neither a debonded beam nor a rocking bent".into(), ..row });
        }
    }
    Ok(())
}

fn run(test: &Path, file: Value) -> Result<Results, InputError> {
    let model = Model::from_document(Document::from_value("specimen", file)).map_err(|error| {
        InputError::new(test.join("specimen.csv").display(), format!("gives a model that is {}", error.brief()))
    })?;
    Ok(crate::run(&model))
}

fn score_beam(test: &Path, name: &str, specimen: &Specimen, rows: &mut Vec<Row>) -> Result<(), InputError> {
    let names = ["peak_load_kN", "deflection_at_failure_mm"];
    let table = Csv::read(&test.join("results.csv"), &names)?;
    let first = |name: &str| -> Result<f64, InputError> {
        let values = table.numbers(name, FORCE, Units::default())?;
        values.first().copied().ok_or_else(|| InputError::new(&table.name, "has no row of results"))
    };
    let force = first(names[0])?;
    let deflection = greatest_magnitude(&table.numbers(names[1], LENGTH, Units::default())?);

    // Its two loads add up to 1 N. It is driven until it fails, so a run that stops short after its peak has its answer.
    let results = run(test, specimen::debonded_beam(specimen)?)?;
    let peak = results.stages.iter().find(|stage| stage.kind == TEST).and_then(|stage| stage.peak.as_ref());
    let row = Row::reported(format!("{name}: peak force"), PRESTRESSED, force, peak.map(|peak| peak.factor));
    rows.push(Row { note: "the test is known at second hand".into(), ..row.within(PEAK) });
    let quantity = format!("{name}: deflection at the peak");
    rows.push(Row::reported(quantity, PRESTRESSED, deflection, peak.map(|peak| peak.deflection)));
    Ok(())
}

fn score_bent(
    test: &Path,
    name: &str,
    specimen: &Specimen,
    rows: &mut Vec<Row>,
    records: &mut Vec<Record>,
) -> Result<(), InputError> {
    let names = ["protocol_amplitude_mm", "digitised_peak_force_kN"];
    let table = Csv::read(&test.join("peaks.csv"), &names)?;
    let amplitudes = table.numbers(names[0], LENGTH, Units::default())?;
    let forces = table.numbers(names[1], FORCE, Units::default())?;
    let mut peaks: Vec<(f64, f64)> = std::iter::zip(amplitudes, forces).collect();
    peaks.sort_by(|a, b| a.0.abs().total_cmp(&b.0.abs()).then(b.0.total_cmp(&a.0)));
    let targets: Vec<f64> = peaks.iter().map(|peak| peak.0).chain([0.0]).collect();

    let results = run(test, specimen::rocking_bent(specimen, &targets)?)?;
    let stage = results.stages.iter().find(|stage| stage.kind == TEST && stage.converged);
    let computed = stage.and_then(|stage| Some(&stage.turns.as_ref()?["force"]));
    let measured: Vec<f64> = peaks.iter().map(|peak| peak.1).collect();
    let row = Row::reported(
        format!("{name}: peak force"),
        PRESTRESSED,
        greatest_magnitude(&measured),
        computed.map(greatest_magnitude),
    );
    rows.push(Row { note: results.reason().unwrap_or("the test is read from a plot").into(), ..row.within(PEAK) });
    let Some(computed) = computed else { return Ok(()) };

    let errors = std::iter::zip(computed, &measured).map(|(computed, measured)| computed / measured - 1.0);
    let quantity = format!("{name}: rms relative error in the force at each amplitude");
    rows.push(Row::reported(quantity, PRESTRESSED, 0.0, Some(rms(errors))));
    let residual = stage.and_then(|stage| Some(greatest_magnitude(&stage.residuals.as_ref()?["deflection"])));
    let quantity = format!("{name}: greatest residual deflection");
    rows.push(Row::reported(quantity, PRESTRESSED, RECENTRED, residual).within(Tolerance::AtMost));

    let mut points: Vec<[f64; 3]> =
        std::iter::zip(peaks, computed).map(|((at, force), &own)| [at, force, own]).collect();
    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let curves = [0, 1, 2].map(|curve| points.iter().map(|point| point[curve]).collect());
    records.push(Record { name: name.into(), kind: RecordKind::Peaks, curves });
    Ok(())
}
