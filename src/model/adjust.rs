//! The stages that change a tendon after it is stressed: a lump-sum loss, restressing and cutting.

use super::collect::Recording;
use super::stressing::check_stress;
use super::{ModelFile, Substance, Tendon, lookup};
use crate::input::Findings;
use crate::input::units::{FORCE, RATIO, STRESS};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Loss {
    /// The names of the tendons. By default all that are stressed.
    pub tendons: Option<Vec<String>>,
    /// The share of its present force that each loses, such as "15%".
    #[schemars(transform = RATIO.at_least(0.0).below(1.0))]
    pub share: Option<f64>,
    /// In place of `share`: the force that is left in each, at its middle.
    #[schemars(transform = FORCE.positive())]
    force: Option<f64>,
    /// Or the stress that is left there.
    #[schemars(transform = STRESS.positive())]
    stress: Option<f64>,
    #[serde(flatten)]
    pub recording: Recording,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Restress {
    /// The names of the tendons, which must not be bonded yet.
    #[schemars(length(min = 1))]
    pub tendons: Vec<String>,
    /// The force at the jack. By default that of each tendon's `stressing`.
    #[schemars(transform = FORCE.positive())]
    force: Option<f64>,
    /// Or the stress there.
    #[schemars(transform = STRESS.positive())]
    stress: Option<f64>,
    #[serde(flatten)]
    pub recording: Recording,
}

/// The tendons as the stages so far have left them.
pub(super) struct Tendons<'a> {
    pub file: &'a ModelFile,
    /// Those that are stressed and not cut.
    pub stressed: &'a [String],
    pub ungrouted: &'a [String],
}

impl Tendons<'_> {
    /// Those of `names` that are stressed, each with its path.
    fn named(&self, names: &[String], at: &str, findings: &mut Findings) -> Vec<(&Tendon, String)> {
        let mut found = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let path = format!("{at}.tendons.{index}");
            let tendon = lookup(&self.file.tendons, "tendon", name, &path, findings);
            findings.require(
                self.stressed.contains(name),
                &path,
                format_args!("{name:?} is not stressed yet, or is cut already; move this stage"),
            );
            findings.require(!names[..index].contains(name), &path, "is named twice; keep one");
            found.extend(tendon.filter(|_| findings.is_sound(&path)).map(|tendon| (tendon, path)));
        }
        found
    }

    /// Only what has no bond can be cut free.
    pub fn check_cut(&self, names: &[String], at: &str, findings: &mut Findings) {
        for (name, (tendon, path)) in std::iter::zip(names, self.named(names, at, findings)) {
            let is_loose = !tendon.bond().grips() || tendon.is_debonded() || self.ungrouted.contains(name);
            findings.require(
                is_loose,
                path,
                "is bonded all along, so a cut would free none of it; give it a `debonded` length",
            );
        }
    }
}

impl Loss {
    /// The stress that is left at the middle of a tendon of this `area`, unless the loss is a share.
    pub fn stress_left(&self, area: f64) -> Option<f64> {
        self.stress.or(self.force.map(|force| force / area))
    }

    pub(super) fn check(&mut self, at: &str, tendons: &Tendons, findings: &mut Findings) {
        let given = [self.share, self.force, self.stress].iter().flatten().count();
        findings.require(given == 1, at, "needs just one of: share, force, stress");
        let names = self.tendons.get_or_insert_with(|| tendons.stressed.to_vec());
        findings.require(
            !names.is_empty(),
            at,
            "there is no stressed tendon to lose force; put a prestress stage before it",
        );
        tendons.named(names, at, findings);
    }
}

impl Restress {
    pub fn force_on(&self, tendon: &Tendon) -> f64 {
        self.force.or(self.stress.map(|stress| stress * tendon.area)).unwrap_or(tendon.force())
    }

    pub(super) fn check(
        &self,
        at: &str,
        tendons: &Tendons,
        materials: &IndexMap<String, Substance>,
        findings: &mut Findings,
    ) {
        findings.require(
            self.force.is_none() || self.stress.is_none(),
            format_args!("{at}.stress"),
            "takes the place of `force`; keep one",
        );
        for (name, (tendon, path)) in std::iter::zip(&self.tendons, tendons.named(&self.tendons, at, findings)) {
            let slides = !tendon.bond().grips() || tendons.ungrouted.contains(name);
            let message =
                "must be post-tensioned and still free to slide; stress it with \"grout\": false, and grout it later";
            findings.require(tendon.is_post_tensioned() && slides, &path, message);
            if let Some(steel) = materials.get(&tendon.material).filter(|_| findings.is_sound("")) {
                check_stress(self.force_on(tendon) / tendon.area, tendon.area, steel, &path, findings);
            }
        }
    }
}
