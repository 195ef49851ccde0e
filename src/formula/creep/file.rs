//! The file of `prestress creep`.

use crate::formula::losses::Steel;
use crate::input::units::{AREA, LENGTH, MOMENT, PER_TIME, STRESS, TIME};
use crate::input::{Document, Findings, InputError, Units};
use crate::model::{Arutyunyan, Shape, check_format, check_inside, limits};
use schemars::JsonSchema;
use serde::Deserialize;

/// A reinforced beam under a constant moment.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[schemars(title = "prestress creep")]
pub struct CreepFile {
    /// The version of the file format, which is 1.
    format: u32,
    /// A title for the report.
    pub title: Option<String>,
    /// The units of plain numbers and of all results.
    pub units: Units,
    /// The concrete's shape. Bars are not deducted from it.
    pub section: Shape,
    /// The concrete's modulus and creep.
    pub concrete: Concrete,
    /// The bars' modulus, as {"E": ...}.
    pub steel: Steel,
    /// The layers of bars.
    #[serde(default)]
    #[schemars(length(max = limits::PARTS))]
    pub bars: Vec<Bar>,
    /// Whether the concrete carries no tension. False by default.
    #[serde(default)]
    pub cracked: bool,
    /// The sagging moment. Only the initial curvature and stresses depend on it.
    #[schemars(transform = MOMENT.positive())]
    pub moment: Option<f64>,
    /// The concrete's age at loading, in days.
    #[schemars(transform = TIME.at_least(0.5).at_most(1e6))]
    pub age: f64,
    /// The ages to report, beside the final state. By default 7, 28, 90 and 365 days after loading.
    #[schemars(length(max = limits::PARTS), transform = TIME.positive().at_most(1e7))]
    pub ages: Option<Vec<f64>>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct Concrete {
    /// Young's modulus, or its final value if it ages.
    #[serde(rename = "E")]
    #[schemars(transform = STRESS.positive())]
    pub modulus: f64,
    /// Lets the modulus grow as E (1 - exp(-hardening age)). By default it is constant.
    #[schemars(transform = PER_TIME.at_least(1e-4))]
    pub hardening: Option<f64>,
    /// Arutyunyan's constants.
    pub creep: Arutyunyan,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct Bar {
    /// The depth below the top face.
    #[schemars(transform = LENGTH.any())]
    pub depth: f64,
    /// The area of all the bars at that depth.
    #[schemars(transform = AREA.at_least(0.0))]
    pub area: f64,
}

impl CreepFile {
    pub fn from_document(document: Document) -> Result<(Self, Vec<String>), InputError> {
        document.decode(Self::check)
    }

    fn check(mut self, findings: &mut Findings) -> Option<Self> {
        check_format(self.format, findings);
        let outline = self.section.check("section", findings);
        for (index, bar) in self.bars.iter().enumerate().filter(|_| findings.is_sound("section")).collect::<Vec<_>>() {
            check_inside(&outline, bar.depth, "the bar", format_args!("bars.{index}.depth"), findings);
        }
        if findings.is_sound("section") {
            let share = self.bars.iter().map(|bar| bar.area).sum::<f64>() / outline.properties().area;
            let message = "have more area than the whole section; check their unit";
            // Beyond this the concrete is lost in the steel's rounding.
            findings.require(share < 1e6, "bars", message);
            if share >= 1.0 {
                findings.warn("bars", message);
            }
        }
        let has_tension_steel = self
            .bars
            .iter()
            .any(|bar| bar.area > 1e-6 * outline.properties().area && bar.depth > 0.1 * outline.depth());
        findings.require(
            !self.cracked || has_tension_steel,
            "bars",
            "a cracked section has no stiffness without bars in tension",
        );
        findings.check_concrete_modulus("concrete.E", self.concrete.modulus);
        findings.check_steel_modulus("steel.E", self.steel.modulus);
        self.concrete.creep.check("concrete.creep", self.concrete.modulus, findings);
        let mut before = self.age;
        for (index, &age) in self
            .ages
            .get_or_insert_with(|| [7.0, 28.0, 90.0, 365.0].map(|days| self.age + days).to_vec())
            .iter()
            .enumerate()
        {
            findings.require(
                age >= before,
                format_args!("ages.{index}"),
                "is earlier than the age before it: time cannot run backwards",
            );
            before = before.max(age);
        }
        Some(self)
    }
}
