//! `prestress residual formula`

use crate::cli::common::{Outcome, show};
use crate::formula::residual::{Beam, Constants, ConstantsFile, Estimate, Steel};
use crate::input::units::{LENGTH, RATIO};
use crate::input::{Document, Fault, InputError, Units, parse_quantity};
use crate::report::{Grid, Page};
use serde::Serialize;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Formula {
    /// deformed, strand or round
    #[arg(long, value_parser = Steel::named)]
    steel: Steel,
    /// The tendons' share of the flexural strength
    #[arg(long, value_parser = ratio)]
    lambda: f64,
    /// The depth of the tension-side tendon over the section's
    #[arg(long, value_parser = ratio)]
    dpl: f64,
    /// Effective prestress over the tendon's yield force
    #[arg(long, value_parser = ratio)]
    eta: f64,
    /// The peak drift, as 0.02, 2% or 1/50
    #[arg(long, value_parser = ratio)]
    drift: f64,
    /// The section's depth, in mm or with its unit
    #[arg(long, value_parser = length)]
    depth: f64,
    /// The steel index. With it, our own formula is given beside the paper's
    #[arg(long, value_parser = ratio)]
    q: Option<f64>,
    /// table2, table3, refitted, or a file from `refit` or `calibrate`
    #[arg(long, value_name = "NAME|FILE", default_value = "table3")]
    constants: String,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Results<'a> {
    #[serde(flatten)]
    estimate: Estimate,
    /// The residual ratio by our own formula.
    #[serde(skip_serializing_if = "Option::is_none")]
    ours: Option<f64>,
    constants: Constants,
    warnings: &'a [String],
}

fn ratio(text: &str) -> Result<f64, String> {
    parse_quantity(text, RATIO, Units::default())
}

fn length(text: &str) -> Result<f64, String> {
    parse_quantity(text, LENGTH, Units::default())
}

impl Formula {
    pub fn execute(self) -> Outcome {
        let Self { steel, lambda, dpl, eta, drift, depth, .. } = self;
        let beam = Beam { steel, lambda, dpl, q: self.q.unwrap_or(f64::NAN), eta, drift, depth };
        let faults: Vec<Fault> = beam
            .faults()
            .into_iter()
            .map(|(name, message)| Fault::new(None, format_args!("--{name}"), message))
            .collect();
        if !faults.is_empty() {
            return Err(InputError { file: "residual formula".into(), faults }.into());
        }
        let file = match self.constants.as_str() {
            "table2" => ConstantsFile::of(Constants::table2),
            "table3" => ConstantsFile::of(Constants::table3),
            "refitted" => ConstantsFile::refitted()?,
            path => ConstantsFile::from_document(Document::read(path.as_ref())?)?,
        };
        let lacking =
            || InputError::at(&self.constants, None, "constants", format!("has none for the steel {:?}", steel.name()));
        let constants = *file.constants.get(steel.name()).ok_or_else(lacking)?;
        let estimate = constants.estimate(&beam);
        if !(estimate.leq > 0.0 && estimate.raw.is_finite()) {
            return Err(InputError::new(
                &self.constants,
                "these constants give no positive hinge length for this beam",
            )
            .into());
        }

        let mut warnings = file.warnings(&beam);
        if !(100.0..=5000.0).contains(&depth) {
            warnings.push(format!("a depth of {depth} mm is unusual; check its unit"));
        }
        let mut ours = None;
        if self.q.is_some() {
            let fitted = if file.ours.contains_key(steel.name()) { file } else { ConstantsFile::refitted()? };
            ours = fitted.ours.get(steel.name()).map(|constants| constants.ratio(&beam));
            let more: Vec<String> =
                fitted.warnings(&beam).into_iter().filter(|warning| !warnings.contains(warning)).collect();
            warnings.extend(more);
        }
        let results = Results { estimate, ours, constants, warnings: &warnings };
        show(self.json, &results, &self.page(&results))
    }

    fn page(&self, results: &Results) -> Page {
        let mut page =
            Page::new(format!("Residual drift by Sumida's eq. 12, with {}", self.constants), results.warnings);
        let (mut grid, estimate) = (Grid::new(["quantity", "value"]), results.estimate);
        grid.numbers("ratio (residual over peak drift)", [estimate.ratio]);
        grid.numbers("raw (before it is held to 0..1)", [estimate.raw]);
        grid.numbers("A", [estimate.a]);
        grid.numbers("leq (mm)", [estimate.leq]);
        grid.numbers("gamma", [estimate.gamma]);
        grid.numbers("Smp (1e-5 /mm)", [estimate.smp]);
        grid.numbers("dphi (1/mm)", [estimate.dphi]);
        page.grid(grid);
        page.text(results.ours.map_or("Give --q for our own formula too.".into(), |ours| {
            format!("Our own formula, which is fitted to analysis and not to tests, gives {ours:.3}.")
        }));
        page
    }
}
