//! Sumida's residual-drift study: its specimens, the refit of its constants, and their calibration to tests.

pub mod calibrate;
pub mod figures;
mod file;
pub mod fit;
pub mod holdout;
pub mod like_paper;
pub mod refit;
pub mod sensitivity;
pub mod specimen;
pub mod unknowns;

pub use file::Study;

use crate::formula::residual::Beam;
use crate::input::{Document, InputError};
use crate::model::check_format;
use crate::output::exact;
use crate::sweep::batch::{Cases, OK, check_count};
use crate::sweep::digits;
use rayon::prelude::*;
use std::ops::ControlFlow;

/// Hears of each case that is done, and may break off the work.
pub type Tick<'a> = &'a (dyn Fn() -> ControlFlow<()> + Sync);

/// What the fits need of one specimen.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub beam: Beam,
    pub residual_ratio: f64,
    /// Hinge lengths over the depth.
    pub hinge_peak: f64,
    pub hinge_residual: f64,
    /// Of the root block, from peak to release, in 1/mm.
    pub curvature_drop: f64,
    /// `sum(w d^2)` and `sum(w d (1 - m))` along the unloading.
    pub smp_sums: [f64; 2],
    pub peak_force: f64,
}

const MEASURES: [&str; 7] = [
    "residual_ratio",
    "hinge_peak",
    "hinge_residual",
    "curvature_drop",
    "smp_numerator",
    "smp_denominator",
    "peak_force",
];

impl Run {
    fn measures(&self) -> [f64; 7] {
        [
            self.residual_ratio,
            self.hinge_peak,
            self.hinge_residual,
            self.curvature_drop,
            self.smp_sums[0],
            self.smp_sums[1],
            self.peak_force,
        ]
    }
}

impl Study {
    pub fn from_document(document: Document) -> Result<Self, InputError> {
        let (study, _) = document.decode(|study: Self, findings| {
            check_format(study.format, findings);
            check_count(study.grid.sizes().iter().map(|&size| size as f64).product(), "grid", findings);
            findings.require(study.bar_cover < 0.5 * study.depth, "bar_cover", "must be less than half the depth");
            if findings.is_sound("")
                && let Err(error) = specimen::model(&study, &study.beam(0))
            {
                error
                    .faults
                    .iter()
                    .for_each(|fault| findings.fault(format_args!("set.{}", fault.path), &fault.message));
            }
            Some(study)
        })?;
        Ok(study)
    }

    pub fn beam(&self, case: u64) -> Beam {
        let (grid, at) = (&self.grid, digits(case, self.grid.sizes().to_vec()));
        let [lambda, dpl, q, eta, drift] = std::array::from_fn(|index| grid.variables()[index][at[index + 1] as usize]);
        Beam { steel: grid.steel[at[0] as usize], lambda, dpl, q, eta, drift, depth: self.depth }
    }

    /// The runs in the rows of `runs.csv` that converged.
    pub fn read_runs(&self, rows: impl Iterator<Item = Vec<String>>) -> Vec<Run> {
        let runs = rows.filter_map(|row| {
            let measures: Vec<f64> =
                row.iter().rev().take(MEASURES.len()).rev().map(|cell| cell.parse().ok()).collect::<Option<_>>()?;
            let [residual_ratio, hinge_peak, hinge_residual, curvature_drop, numerator, denominator, peak_force] =
                measures.try_into().ok()?;
            let beam = self.beam(row[0].parse().ok()?);
            Some(Run {
                beam,
                residual_ratio,
                hinge_peak,
                hinge_residual,
                curvature_drop,
                smp_sums: [numerator, denominator],
                peak_force,
            })
        });
        runs.collect()
    }

    /// Runs these beams on all threads without a file, and keeps those that converge, or none if it is broken off.
    pub fn run_all(&self, beams: &[Beam], tick: Tick) -> Vec<Run> {
        let run = |beam: &Beam| {
            let run = specimen::test(self, beam).ok().map(|record| record.run);
            tick().is_continue().then_some(run)
        };
        let runs: Option<Vec<Option<Run>>> = beams.par_iter().map(run).collect();
        runs.into_iter().flatten().flatten().collect()
    }

    pub fn beams(&self) -> Vec<Beam> {
        (0..self.count()).map(|case| self.beam(case)).collect()
    }
}

impl Cases for Study {
    fn count(&self) -> u64 {
        self.grid.sizes().iter().product()
    }

    fn columns(&self) -> Vec<String> {
        ["steel", "lambda", "dpl", "q", "eta", "drift", "status"]
            .into_iter()
            .chain(MEASURES)
            .map(String::from)
            .collect()
    }

    fn identity(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    fn inputs(&self, case: u64) -> Vec<String> {
        let beam = self.beam(case);
        [beam.steel.name().into()].into_iter().chain(beam.variables().map(|(_, value)| exact(value))).collect()
    }

    fn run(&self, case: u64) -> Vec<String> {
        let beam = self.beam(case);
        let (status, measures) = match specimen::test(self, &beam) {
            Ok(record) => (OK.into(), record.run.measures().map(exact)),
            Err(reason) => (reason, Default::default()),
        };
        self.inputs(case).into_iter().chain([status]).chain(measures).collect()
    }
}
