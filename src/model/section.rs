//! A cross-section: its shape, what fills it, and its bars.

use super::{Shape, Substance, limits, lookup};
use crate::input::Findings;
use crate::input::units::{AREA, LENGTH, RATIO};
use crate::section::{Outline, Properties};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// `5/6 G` over `E`, for a Poisson's ratio of 0.2.
pub const SHEAR_MODULUS: f64 = 5.0 / 6.0 / 2.4;

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Section {
    #[serde(flatten)]
    pub shape: Shape,
    /// The name of the material that fills it.
    pub material: String,
    /// The number of layers through the depth, within its limit. A linear material is integrated exactly.
    #[serde(default = "usual_layers")]
    #[schemars(transform = RATIO.at_least(1.0).at_most(limits::LAYERS.into()))]
    pub layers: u32,
    /// The confined concrete inside the cover.
    pub core: Option<Core>,
    /// The reinforcing bars.
    #[serde(default)]
    #[schemars(length(max = limits::PARTS))]
    pub bars: Vec<Bar>,
    /// Whether bars and tendons displace concrete.
    #[serde(default = "yes")]
    pub net: bool,
    /// Lets the section deform in shear, with this share of its uncracked stiffness 5/6 G A. Rigid by default.
    #[schemars(transform = RATIO.at_least(1e-3))]
    pub shear: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Core {
    /// The name of the confined material.
    pub material: String,
    /// The distance from each face to the core.
    #[schemars(transform = LENGTH.at_least(0.0))]
    pub cover: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Bar {
    /// The depth below the top face.
    #[schemars(transform = LENGTH.any())]
    pub depth: f64,
    /// The area of all the bars at that depth.
    #[schemars(transform = AREA.at_least(0.0))]
    pub area: f64,
    /// The name of their material.
    pub material: String,
}

fn usual_layers() -> u32 {
    100
}

fn yes() -> bool {
    true
}

/// A section's geometry, ready for the engine.
#[derive(Clone, Debug)]
pub struct CrossSection {
    pub outline: Outline,
    pub gross: Properties,
    pub core: Option<Outline>,
    /// The weight of a unit length, bars included.
    pub weight: f64,
}

impl Section {
    pub(super) fn check(
        &mut self,
        at: &str,
        materials: &IndexMap<String, Substance>,
        findings: &mut Findings,
    ) -> CrossSection {
        let outline = self.shape.check(at, findings);
        let (gross, has_shape) = (outline.properties(), findings.is_sound(at));
        let weight_of = |name: &String| materials.get(name).map_or(0.0, |material| material.unit_weight);
        let filling = lookup(materials, "material", &self.material, format_args!("{at}.material"), findings);
        let mut weight = gross.area * weight_of(&self.material);

        let core = self.core.as_ref().filter(|_| has_shape).map(|core| {
            lookup(materials, "material", &core.material, format_args!("{at}.core.material"), findings);
            let outline = self.shape.core(core.cover);
            let area = outline.properties().area;
            findings.require(
                area > 0.0,
                format_args!("{at}.core.cover"),
                "leaves no core; make it less than half the section's width and depth",
            );
            if weight_of(&core.material) > 0.0 {
                weight += area * (weight_of(&core.material) - weight_of(&self.material));
            }
            outline
        });

        for (index, bar) in self.bars.iter().enumerate() {
            check_steel(&bar.material, &format!("{at}.bars.{index}.material"), materials, findings);
            if has_shape {
                check_inside(&outline, bar.depth, "the bar", format_args!("{at}.bars.{index}.depth"), findings);
            }
            if weight_of(&bar.material) > 0.0 {
                weight +=
                    bar.area * (weight_of(&bar.material) - if self.net { weight_of(&self.material) } else { 0.0 });
            }
        }
        if findings.is_sound(at) {
            let steel: f64 = self.bars.iter().map(|bar| bar.area).sum();
            findings.require(
                steel < gross.area,
                format_args!("{at}.bars"),
                "have more area than the whole section; check their unit",
            );
            let is_exact = filling.is_some_and(|material| material.filling.law.is_linear());
            let has_lever = self
                .bars
                .iter()
                .any(|bar| bar.area > 0.0 && (bar.depth - gross.centroid).abs() > 1e-3 * outline.depth());
            let message = "one layer leaves the section without stiffness in bending; use more";
            findings.require(self.layers > 1 || is_exact || has_lever, format_args!("{at}.layers"), message);
        }
        CrossSection { outline, gross, core, weight }
    }
}

/// The material of a bar or a tendon.
pub(super) fn check_steel<'a>(
    name: &str,
    path: &str,
    materials: &'a IndexMap<String, Substance>,
    findings: &mut Findings,
) -> Option<&'a Substance> {
    let material = lookup(materials, "material", name, path, findings)?;
    findings.require(
        material.filling.creep.is_none(),
        path,
        format_args!("{name:?} creeps, which only what fills a section can; use `relaxation` for steel"),
    );
    Some(material)
}

/// Refuses a `depth` at which there is no concrete.
pub fn check_inside(outline: &Outline, depth: f64, what: &str, path: impl std::fmt::Display, findings: &mut Findings) {
    let slack = 1e-9 * outline.depth();
    if outline.width_at(depth - slack).max(outline.width_at(depth + slack)) <= 0.0 {
        let [depth, overall] = [depth, outline.depth()].map(|depth| findings.show(depth, LENGTH));
        findings.fault(
            path,
            format!("{what} is outside the concrete, at a depth of {depth}; depths run down from 0 to {overall}"),
        );
    }
}
