//! A cross-section: its shape, what fills it, and its bars.

use super::bars::{Bar, BarLayer, Ring};
use super::detailing::{Detailing, Hooped};
use super::hoops::SectionHoops;
use super::part::{self, Part};
use super::{CrossSection, Derived, Material, Shape, Substance, limits, lookup};
use crate::input::Findings;
use crate::input::units::{AREA, LENGTH, RATIO};
use crate::section::Outline;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Section {
    #[serde(flatten)]
    pub shape: Shape,
    /// The name of the material that fills it.
    pub material: String,
    /// The depth of its top face in its member, where the faces of segments are not flush. 0 by default.
    #[schemars(transform = LENGTH.any())]
    top: Option<f64>,
    /// The number of layers through the depth, within its limit. By default 100, and fewer away from the hinges
    /// where the program meshes a frame. A linear material is integrated exactly.
    #[schemars(transform = RATIO.at_least(1.0).at_most(limits::LAYERS.into()))]
    pub layers: Option<u32>,
    /// The confined concrete inside the cover.
    pub core: Option<Core>,
    /// The reinforcing bars.
    #[serde(default)]
    #[schemars(length(max = limits::PARTS))]
    pub bars: Vec<Bar>,
    /// A ring of bars in a circle.
    pub ring: Option<Ring>,
    /// The hoops, from which the confined core, the cracked shear stiffness, the bars' slip and the hinge follow.
    pub hoops: Option<SectionHoops>,
    /// The length over which softening spreads, whatever the mesh. Derived where it is needed and left out.
    #[schemars(transform = LENGTH.positive())]
    pub hinge: Option<f64>,
    /// Whether bars and tendons displace concrete.
    #[serde(default = "yes")]
    pub net: bool,
    /// Lets the section deform in shear, with this share of its uncracked stiffness 5/6 G A. By default it is
    /// rigid, or follows from `hoops`.
    #[schemars(transform = RATIO.at_least(1e-3))]
    pub shear: Option<f64>,
    /// Further concrete above or below it, by name. A part that a `cast` stage names joins only then.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub parts: IndexMap<String, Part>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Core {
    /// The name of the confined material.
    pub material: String,
    /// The distance from each face to the core.
    #[schemars(transform = LENGTH.at_least(0.0))]
    pub cover: f64,
}

fn yes() -> bool {
    true
}

/// Turns on the cyclic options of the materials that sections with hoops are made of.
pub(super) fn prefer_cyclic_laws(sections: &IndexMap<String, Section>, materials: &mut IndexMap<String, Material>) {
    for section in sections.values().filter(|section| section.hoops.is_some()) {
        let core = section.core.as_ref().map(|core| &core.material);
        for name in section.bar_materials().chain([&section.material]).chain(core) {
            if let Some(material) = materials.get_mut(name) {
                material.prefer_cyclic();
            }
        }
    }
}

impl Section {
    /// One with nothing but its concrete and its bars.
    fn of_part(part: &Part, net: bool) -> Self {
        let (Part { shape, material, layers, bars, .. }, parts) = (part.clone(), IndexMap::new());
        Self {
            shape,
            material,
            top: None,
            layers,
            core: None,
            bars,
            ring: None,
            hoops: None,
            hinge: None,
            net,
            shear: None,
            parts,
        }
    }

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

        let mut derived = Vec::new();
        if let Some(hoops) = &mut self.hoops {
            hoops.check(&format!("{at}.hoops"), has_shape.then_some(&self.shape), findings);
        }
        let bars = self.check_bars(at, has_shape.then_some(&outline), materials, &mut derived, findings);
        for bar in &bars {
            if weight_of(&bar.material) > 0.0 {
                weight +=
                    bar.area * (weight_of(&bar.material) - if self.net { weight_of(&self.material) } else { 0.0 });
            }
        }
        if findings.is_sound(at) {
            let steel: f64 = bars.iter().map(|bar| bar.area).sum();
            findings.require(
                steel < gross.area,
                format_args!("{at}.bars"),
                "have more area than the whole section; check their unit",
            );
            let is_exact = filling.is_some_and(|material| material.filling.law.is_linear());
            let has_lever =
                bars.iter().any(|bar| bar.area > 0.0 && (bar.depth - gross.centroid).abs() > 1e-3 * outline.depth());
            let message = "one layer leaves the section without stiffness in bending; use more";
            findings.require(self.layers != Some(1) || is_exact || has_lever, format_args!("{at}.layers"), message);
        }

        let mut detailing = Detailing::default();
        if let (Some(hoops), Some(concrete)) = (&self.hoops, filling)
            && findings.is_sound(at)
            && findings.is_sound("materials")
        {
            let (has_core, has_shear) = (self.core.is_some(), self.shear.is_some());
            let hooped =
                Hooped { hoops, shape: &self.shape, outline: &outline, concrete, bars: &bars, has_core, has_shear };
            detailing = hooped.derive(at, materials, findings);
            derived.append(&mut detailing.derived);
        }
        let (confined_core, confined) = detailing.core.unzip();
        let outer = self.core.as_ref().filter(|core| core.cover == 0.0).map_or(&self.material, |core| &core.material);
        let inner = self.core.as_ref().map(|core| &core.material).or(confined.as_ref().and(Some(outer)));
        let mut section = CrossSection {
            top: self.top.unwrap_or(0.0),
            outline,
            gross,
            materials: [outer].into_iter().chain(inner).cloned().collect(),
            layers: self.layers.unwrap_or(limits::USUAL_LAYERS) as usize,
            has_given_layers: self.layers.is_some(),
            net: self.net,
            core: core.or(confined_core),
            confined,
            cover_at_footing: detailing.cover_at_footing,
            shear: self.shear.or(detailing.shear),
            weight,
            unit_weight: weight_of(&self.material),
            bars,
            parts: IndexMap::new(),
            hoop_spacing: self.hoops.as_ref().map(|hoops| hoops.spacing),
            is_linear: self
                .fillings()
                .all(|name| materials.get(name).is_some_and(|material| material.filling.law.is_linear())),
            penetration: detailing.penetration,
            derived,
            hinge: self.hinge,
        };
        part::add_all(&mut self.parts, &mut section, at, materials, findings, |part, at, findings| {
            Self::of_part(part, self.net).check(at, materials, findings)
        });
        section
    }

    /// The layers of `bars`, and then those of the `ring`. There is no `outline` if the shape is at fault.
    fn check_bars(
        &self,
        at: &str,
        outline: Option<&Outline>,
        materials: &IndexMap<String, Substance>,
        derived: &mut Vec<Derived>,
        findings: &mut Findings,
    ) -> Vec<BarLayer> {
        let mut layers = Vec::new();
        for (index, bar) in self.bars.iter().enumerate() {
            let at = format!("{at}.bars.{index}");
            check_steel(&bar.material, &format!("{at}.material"), materials, findings);
            if let Some(outline) = outline {
                check_inside(outline, bar.depth, "the bar", format_args!("{at}.depth"), findings);
            }
            let layer = bar.check(&at, findings);
            if bar.is_counted() {
                derived.push(Derived::new(format_args!("{at}.area"), layer.area, AREA, "count times pi/4 diameter^2"));
            }
            layers.push(layer);
        }
        if let (Some(ring), Some(outline)) = (&self.ring, outline) {
            let at = format!("{at}.ring");
            check_steel(&ring.material, &format!("{at}.material"), materials, findings);
            let is_circle = matches!(self.shape, Shape::Circle { .. });
            findings.require(is_circle, &at, "only a circle takes a ring; give these bars as layers in `bars`");
            let inside_hoops = self.hoops.as_ref().map(SectionHoops::inside);
            let own = ring.check(&at, outline.depth(), inside_hoops, findings);
            let area = own.iter().map(|layer| layer.area).sum();
            derived.push(Derived::new(format_args!("{at}.area"), area, AREA, "count times pi/4 diameter^2"));
            layers.extend(own);
        }
        layers
    }

    /// The names of the materials of its bars.
    pub(super) fn bar_materials(&self) -> impl Iterator<Item = &String> {
        let of_parts = self.parts.values().flat_map(|part| &part.bars);
        self.bars.iter().chain(of_parts).map(|bar| &bar.material).chain(self.ring.iter().map(|ring| &ring.material))
    }

    /// The names of the materials that fill it, its core and its parts.
    pub(super) fn fillings(&self) -> impl Iterator<Item = &String> {
        let core = self.core.iter().map(|core| &core.material);
        [&self.material].into_iter().chain(core).chain(self.parts.values().map(|part| &part.material))
    }

    pub(super) fn bar_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.bars
            .iter()
            .map(|bar| &bar.name)
            .chain(self.ring.iter().map(|ring| &ring.name))
            .flatten()
            .map(String::as_str)
    }

    /// The number of its layers of bars.
    pub(super) fn bar_layers(&self) -> usize {
        self.bars.len() + self.ring.as_ref().map_or(0, |ring| ring.count as usize / 2 + 1)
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
