//! The file of `prestress losses`.

use crate::input::units::{AREA, FORCE, LENGTH, MOMENT, RATIO, STRESS, TIME};
use crate::input::{Document, Findings, InputError, Units};
use crate::model::{RateOfCreep, Shape, check_format, check_inside, limits};
use schemars::JsonSchema;
use serde::Deserialize;

/// An uncracked section with layers of bonded tendons.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[schemars(title = "prestress losses")]
pub struct LossesFile {
    /// The version of the file format, which is 1.
    format: u32,
    /// A title for the report.
    pub title: Option<String>,
    /// The units of plain numbers and of all results.
    pub units: Units,
    /// The concrete's shape. Tendons are not deducted from it.
    pub section: Shape,
    /// The concrete's modulus, creep and shrinkage.
    pub concrete: Concrete,
    /// The tendons' modulus, as {"E": ...}.
    pub steel: Steel,
    /// The layers of tendons.
    #[schemars(length(min = 1, max = limits::PARTS))]
    pub layers: Vec<Layer>,
    /// The concrete's age at transfer, in days.
    #[schemars(transform = TIME.at_least(0.0))]
    pub age: f64,
    /// The age at which the losses are wanted. By default they are final.
    #[schemars(transform = TIME.positive())]
    pub final_age: Option<f64>,
    /// A sustained load.
    pub load: Option<Sustained>,
    /// The final forces that creep brings to the concrete of a redundant structure.
    #[serde(default)]
    pub redundant: Forces,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct Concrete {
    /// Young's modulus before any creep.
    #[serde(rename = "E")]
    #[schemars(transform = STRESS.positive())]
    pub modulus: f64,
    /// The creep curve and the shrinkage.
    pub creep: RateOfCreep,
    /// How the modulus ages: it is E / (1 - k phi). 0 by default.
    #[serde(default)]
    #[schemars(transform = RATIO.at_least(0.0).below(1.0))]
    pub k: f64,
    /// The final shrinkage of the bottom face less that of the top. 0 by default.
    #[serde(default)]
    #[schemars(transform = RATIO.at_least(-0.01).at_most(0.01))]
    pub unequal_shrinkage: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct Steel {
    /// Young's modulus.
    #[serde(rename = "E")]
    #[schemars(transform = STRESS.positive())]
    pub modulus: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct Layer {
    /// The depth below the top face.
    #[schemars(transform = LENGTH.any())]
    pub depth: f64,
    /// The area of steel.
    #[schemars(transform = AREA.positive())]
    pub area: f64,
    /// The force just after transfer.
    #[schemars(transform = FORCE.at_least(0.0))]
    pub force: f64,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Forces {
    /// The axial force at the concrete's centroid, tension positive.
    #[schemars(transform = FORCE.any())]
    pub axial: f64,
    /// The moment, sagging positive.
    #[schemars(transform = MOMENT.any())]
    pub moment: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct Sustained {
    /// The age at loading. By default that at transfer.
    #[schemars(transform = TIME.at_least(0.0))]
    pub age: Option<f64>,
    #[serde(flatten)]
    pub forces: Forces,
    /// Whether these forces are the concrete's share, as in the paper and by default, or act on the whole section.
    #[serde(default)]
    pub on: Carrier,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Carrier {
    #[default]
    Concrete,
    Section,
}

impl LossesFile {
    pub fn from_document(document: Document) -> Result<(Self, Vec<String>), InputError> {
        document.decode(Self::check)
    }

    fn check(mut self, findings: &mut Findings) -> Option<Self> {
        check_format(self.format, findings);
        let outline = self.section.check("section", findings);
        for (index, layer) in
            self.layers.iter().enumerate().filter(|_| findings.is_sound("section")).collect::<Vec<_>>()
        {
            check_inside(&outline, layer.depth, "the layer", format_args!("layers.{index}.depth"), findings);
            findings.check_usual(
                format_args!("layers.{index}.force"),
                layer.force / layer.area,
                STRESS,
                [10.0, 2500.0],
                "a tendon's stress",
            );
        }
        findings.require(self.layers.iter().any(|layer| layer.force > 0.0), "layers", "need some force to lose");
        findings.check_concrete_modulus("concrete.E", self.concrete.modulus);
        findings.check_steel_modulus("steel.E", self.steel.modulus);
        let (creep, last) = (&self.concrete.creep, self.final_age.unwrap_or(f64::INFINITY));
        findings.require(
            creep.ultimate >= 1e-6,
            "concrete.creep.final",
            "must be more than 0: in this method shrinkage follows the creep curve",
        );
        findings.require(
            self.concrete.k * creep.ultimate < 0.9,
            "concrete.k",
            "times the final creep must be less than 0.9, or the modulus grows without bound",
        );
        findings.require(last > self.age, "final_age", "must be later than `age`: time cannot run backwards");
        let loaded = self.load.as_ref().and_then(|load| load.age).unwrap_or(self.age);
        findings.require(
            (self.age..=last).contains(&loaded) || last <= self.age,
            "load.age",
            "must lie between `age` and `final_age`: time cannot run backwards",
        );
        Some(self)
    }
}
