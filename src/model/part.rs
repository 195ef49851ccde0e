//! A part of a section that has a concrete of its own, such as a deck.

use super::bars::Bar;
use super::{CrossSection, Shape, Substance, check_name, limits};
use crate::input::Findings;
use crate::input::units::{LENGTH, RATIO};
use crate::section::Patch;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Parts may reach this share of the section's depth into one another, as depths are rounded.
const ROUNDED_DEPTH: f64 = 1e-4;

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Part {
    #[serde(flatten)]
    pub shape: Shape,
    /// The name of its concrete.
    pub material: String,
    /// The depth of its top face below that of its section. It is negative for a deck.
    #[schemars(transform = LENGTH.any())]
    top: f64,
    /// The number of layers through its depth. 40 by default.
    #[schemars(transform = RATIO.at_least(2.0).at_most(limits::LAYERS.into()))]
    pub layers: Option<u32>,
    /// Its reinforcing bars, with depths below its own top face.
    #[serde(default)]
    #[schemars(length(max = limits::PARTS))]
    pub bars: Vec<Bar>,
}

/// Checks the `parts` of a section, and adds each to it `as_section` of its own.
pub(super) fn add_all(
    parts: &mut IndexMap<String, Part>,
    section: &mut CrossSection,
    at: &str,
    materials: &IndexMap<String, Substance>,
    findings: &mut Findings,
    as_section: impl Fn(&Part, &str, &mut Findings) -> CrossSection,
) {
    findings.require(
        parts.len() <= limits::SECTION_PARTS,
        format_args!("{at}.parts"),
        format_args!("are past the limit of {}", limits::SECTION_PARTS),
    );
    for (name, part) in parts.iter_mut().take(limits::SECTION_PARTS) {
        check_name(&format!("{at}.parts"), name, findings);
        let at = format!("{at}.parts.{name}");
        part.check(&at, materials, findings);
        let mut own = CrossSection { top: part.top + section.top, ..as_section(part, &at, findings) };
        let names = ["the section itself".into()]
            .into_iter()
            .chain(section.parts.keys().map(|name| format!("the part {name:?}")));
        for (name, other) in names.zip(section.with_parts()) {
            let ([top, bottom], [other_top, other_bottom]) = (own.faces(), other.faces());
            if bottom.min(other_bottom) - top.max(other_top) > ROUNDED_DEPTH * section.outline.depth()
                && findings.is_sound(&at)
            {
                let [from, to, above] = [other_top, other_bottom, other_top - own.outline.depth()]
                    .map(|depth| findings.show(depth - section.top, LENGTH));
                let message = format!(
                    "overlaps {name}, which lies from {from} to {to}; give {above} to set it on top, or {to} to set it below"
                );
                findings.fault(format_args!("{at}.top"), message);
            }
        }
        section.derived.append(&mut own.derived);
        section.parts.insert(name.clone(), own);
    }
}

impl Part {
    fn check(&mut self, at: &str, materials: &IndexMap<String, Substance>, findings: &mut Findings) {
        let is_concrete = materials.get(&self.material).is_none_or(|material| Patch::takes(&material.filling.law));
        findings.require(
            is_concrete,
            format_args!("{at}.material"),
            "must be a concrete or an elastic material; give a steel plate as a layer of `bars`",
        );
        // A depth that lies in the part only if it counts from the section's top face was meant so.
        let own_depths = 0.0..=self.shape.outline().depth();
        for bar in self
            .bars
            .iter_mut()
            .filter(|bar| !own_depths.contains(&bar.depth) && own_depths.contains(&(bar.depth - self.top)))
        {
            bar.depth -= self.top;
        }
        self.layers.get_or_insert(40);
    }
}
