//! Residual drift: Sumida's eq. 12, and a formula of our own that is fitted to the engine.

use crate::input::units::RATIO;
use crate::input::{Document, InputError, plain};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The kind of tendon, which sets its bond.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Steel {
    Deformed,
    Strand,
    Round,
}

/// A beam, as the formulas see it.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Beam {
    pub steel: Steel,
    /// The tendons' share of the flexural strength.
    pub lambda: f64,
    /// The depth of the tension-side tendon over the section's.
    pub dpl: f64,
    /// The steel index, which only our formula uses.
    #[serde(skip)]
    pub q: f64,
    /// Effective prestress over the tendon's yield force.
    pub eta: f64,
    pub drift: f64,
    /// In mm.
    pub depth: f64,
}

/// The constants of eq. 12 for one steel.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Constants {
    /// The hinge length's term in 1 / Rp, times 1e4.
    #[serde(rename = "A0")]
    pub a0: f64,
    /// How that term falls with eta.
    #[serde(rename = "A1")]
    pub a1: f64,
    /// How Smp falls with dpl.
    pub alpha: f64,
    /// How Smp grows with eta.
    pub beta: f64,
    /// How the curvature drop depends on lambda.
    #[serde(rename = "B")]
    #[schemars(transform = RATIO.positive())]
    pub b: f64,
    /// Smp in the reference case.
    #[serde(rename = "C")]
    pub c: f64,
    /// How Smp grows with drift.
    #[serde(rename = "D")]
    pub d: f64,
}

/// Eq. 12 with its intermediate values, in mm.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Estimate {
    /// Held to 0..1: a negative `raw` value means that the beam re-centres.
    pub ratio: f64,
    pub raw: f64,
    #[serde(rename = "A")]
    pub a: f64,
    pub leq: f64,
    pub gamma: f64,
    #[serde(rename = "Smp")]
    pub smp: f64,
    pub dphi: f64,
}

/// The least and the greatest of each variable that constants were fitted to.
pub type Range = IndexMap<String, [f64; 2]>;

impl Steel {
    pub const ALL: [Self; 3] = [Self::Deformed, Self::Strand, Self::Round];

    pub fn name(self) -> &'static str {
        ["deformed", "strand", "round"][self as usize]
    }

    pub fn named(name: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|steel| steel.name().eq_ignore_ascii_case(name.trim()));
        found.ok_or_else(|| crate::input::unknown_name("steel", name, Self::ALL.map(Self::name)))
    }
}

impl Constants {
    /// As fitted to the paper's analyses.
    pub fn table2(steel: Steel) -> Self {
        let [a0, a1, alpha, beta, c, d] = match steel {
            Steel::Deformed => [114.0, 88.0, 7.3, 5.4, 5.6, 0.6],
            Steel::Strand => [95.0, 61.0, 5.1, 4.1, 6.6, 1.0],
            Steel::Round => [45.0, 0.0, 5.3, 0.0, 10.0, 0.5],
        };
        Self { a0, a1, alpha, beta, b: 800.0, c, d }
    }

    /// With `B`, `C` and `D` tuned to tests.
    pub fn table3(steel: Steel) -> Self {
        let [b, c, d] = [[4.5, 6.8, 1.3], [16.0, 8.1, 0.9], [43.0, 7.1, 1.0]][steel as usize];
        Self { b, c, d, ..Self::table2(steel) }
    }

    /// Each with the paper's symbol.
    pub fn named(&self) -> [(&'static str, f64); 7] {
        [
            ("A0", self.a0),
            ("A1", self.a1),
            ("alpha", self.alpha),
            ("beta", self.beta),
            ("B", self.b),
            ("C", self.c),
            ("D", self.d),
        ]
    }

    /// Eq. 10: the curvature drop of a beam 500 deep, in 1e-5 / mm.
    pub fn drop(&self, lambda: f64, smp: f64) -> f64 {
        self.b.powf(-(lambda - 1.0).powi(2)) * (smp - 1.0) + 1.0
    }

    pub fn estimate(&self, beam: &Beam) -> Estimate {
        let a = (self.a0 - self.a1 * beam.eta) * 1e-4;
        let leq = (a / beam.drift + 0.42) * beam.depth;
        let gamma = self.d * (50.0 * beam.drift - 1.0) + 1.0;
        let smp = gamma * (self.c - self.alpha * (beam.dpl - 0.5) - self.beta * (0.65 - beam.eta));
        let dphi = self.drop(beam.lambda, smp) * 1e-5 * 500.0 / beam.depth;
        let raw = 0.5 * beam.depth * (leq.recip() - dphi / beam.drift);
        Estimate { ratio: raw.clamp(0.0, 1.0), raw, a, leq, gamma, smp, dphi }
    }
}

/// The constants of our own formula for one steel.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Ours(#[schemars(transform = RATIO.at_least(-1e6).at_most(1e6))] pub [f64; 12]);

impl Ours {
    /// Where a fit starts: what a reinforced beam keeps, fading with the fourth power of lambda.
    pub const START: [f64; 12] = [0.9, -0.33, 0.0, 0.0, 1.0, 4.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.1];

    /// The ratio fades from the `open` loop of the bars to the `centred` one of the tendons, as the
    /// tendons' `pull` grows. The terms inside each were chosen by their fit, and have no other meaning.
    pub fn ratio(&self, beam: &Beam) -> f64 {
        let (c, Beam { q, eta, .. }) = (self.0, *beam);
        let (lambda, r, spread) = (beam.lambda.max(1e-6), 50.0 * beam.drift, (beam.dpl - 0.5).powi(2));
        let open = c[0] + (c[1] + c[2] / q) / r + c[3] * lambda * lambda * spread * q;
        let power = c[5] + c[6] / (q * r) + c[7] * q * q * r;
        let pull = lambda.powf(power) * (c[4] + lambda * (c[8] * r.ln() + c[9] * spread * eta + c[10] * eta / q)).exp();
        let centred = c[11] * q;
        let ratio = centred + (open - centred) * (-pull).exp();
        if ratio.is_nan() { 0.0 } else { ratio.clamp(0.0, 1.0) }
    }
}

/// A file of constants, as `residual refit` and `residual calibrate` write it.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(title = "prestress residual-drift constants")]
pub struct ConstantsFile {
    /// The version of the file format, which is 1.
    pub format: Option<u32>,
    /// The constants of the paper's formula, for each steel.
    pub constants: IndexMap<String, Constants>,
    /// The constants of our own formula, for each steel.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub ours: IndexMap<String, Ours>,
    /// For each steel, the least and greatest of each variable that was fitted to.
    #[serde(default)]
    pub range: IndexMap<String, Range>,
}

impl ConstantsFile {
    pub fn of(table: fn(Steel) -> Constants) -> Self {
        Self {
            constants: Steel::ALL.into_iter().map(|steel| (steel.name().into(), table(steel))).collect(),
            ..Self::default()
        }
    }

    /// What the default study gives.
    pub fn refitted() -> Result<Self, InputError> {
        Self::from_document(Document::parse("the built-in constants", include_str!("refitted.json"))?)
    }

    /// Takes the constants, and passes over whatever else a command printed beside them.
    pub fn from_document(mut document: Document) -> Result<Self, InputError> {
        if let Some(map) = document.value.as_object_mut().filter(|map| map.contains_key("constants")) {
            map.retain(|key, _| ["format", "constants", "ours", "range"].contains(&key.as_str()));
        }
        let (file, _) = document.decode(|file: Self, findings| {
            file.format.inspect(|&format| crate::model::check_format(format, findings));
            Some(file)
        })?;
        Ok(file)
    }

    /// Names each variable of `beam` that lies outside what these constants were fitted to, or else the paper's grid.
    pub fn warnings(&self, beam: &Beam) -> Vec<String> {
        let papers = [[0.1, 1.0], [0.5, 0.9], [0.1, 0.3], [0.4, 0.65], [0.01, 1.0 / 30.0]];
        let outside = beam.variables().into_iter().zip(papers).filter_map(|((name, value), papers)| {
            let [low, high] =
                self.range.get(beam.steel.name()).and_then(|range| range.get(name)).copied().unwrap_or(papers);
            let message = format!(
                "{name} {} is outside the range that was fitted, {} to {}",
                plain(value),
                plain(low),
                plain(high)
            );
            (!(low * 0.999..=high * 1.001).contains(&value) && !value.is_nan()).then_some(message)
        });
        outside.collect()
    }
}

impl Beam {
    pub fn variables(&self) -> [(&'static str, f64); 5] {
        [("lambda", self.lambda), ("dpl", self.dpl), ("q", self.q), ("eta", self.eta), ("drift", self.drift)]
    }

    /// The range that these beams span. A `q` that is not known is left out.
    pub fn range<'a>(beams: impl IntoIterator<Item = &'a Self>) -> Range {
        let mut range = Range::new();
        for (name, value) in beams.into_iter().flat_map(Self::variables).filter(|(_, value)| !value.is_nan()) {
            let [low, high] = range.entry(name.into()).or_insert([value; 2]);
            (*low, *high) = (low.min(value), high.max(value));
        }
        range
    }

    /// Each variable that no beam can have, with what was expected.
    pub fn faults(&self) -> Vec<(&'static str, String)> {
        let rules = [
            ("lambda", self.lambda, (0.0..=1.0).contains(&self.lambda), "from 0 to 1"),
            ("dpl", self.dpl, (0.0..=1.0).contains(&self.dpl), "from 0 to 1, as a share of the depth"),
            ("q", self.q, self.q.is_nan() || (1e-6..=1.0).contains(&self.q), "above 0 and at most 1"),
            ("eta", self.eta, (0.0..=1.0).contains(&self.eta), "from 0 to 1, such as 0.65 or 65%"),
            (
                "drift",
                self.drift,
                (1e-6..=0.25).contains(&self.drift),
                "above 0 and at most 0.25, such as 0.02, 2% or 1/50",
            ),
            ("depth", self.depth, (1e-3..=1e6).contains(&self.depth), "a positive length, in mm or with its unit"),
        ];
        rules
            .into_iter()
            .filter(|rule| !rule.2)
            .map(|(name, value, _, expected)| (name, format!("must be {expected}, but is {}", plain(value))))
            .collect()
    }
}
