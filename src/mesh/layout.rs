//! A section's fibres about its member's axis.

use super::cells::Kind;
use crate::law::{AnyLaw, Elastic};
use crate::model::{CrossSection, Model, SHEAR_MODULUS};
use crate::section::{Fibres, Patch, Pour};
use std::cell::OnceCell;
use std::sync::Arc;

/// Compression spreads into a footing while the bars pull out of it, so under a section with hoops the
/// buried concrete has this many times its modulus (assumed).
const FOOTING_STIFFNESS: f64 = 10.0;
/// The least layers of a linear material, where a temperature that is not linear rules out two fibres.
const LAYERS_IN_HEAT: usize = 400;
/// Away from its hinges a member does not crush, and so many pairs of fibres follow its cracks.
const QUIET_LAYERS: usize = 14;

pub struct Layout {
    pub section: CrossSection,
    /// The depth of the axis below its own top face.
    pub axis: f64,
    /// The section's own material and then, if it has one, its core.
    pub regions: Vec<Region>,
    /// Each with its index among the model's parts.
    pub parts: Vec<(usize, Layout)>,
    /// The law and the fibres that its cells share for shear.
    web: OnceCell<(Arc<AnyLaw>, Arc<Fibres>)>,
}

pub struct Region {
    pub material: usize,
    pub law: Arc<AnyLaw>,
    /// `None` in a footing, which neither ages nor warms.
    pub pour: Option<Pour>,
    /// Levels and areas from the top down, so that neighbours in a vector crack together.
    pub fibres: Arc<Fibres>,
}

/// What sets the layouts of one section apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Setting {
    pub kind: Kind,
    /// Whether a footing restrains its cover.
    pub at_footing: bool,
    /// Whether it lies outside the hinges of a frame that the program has meshed.
    pub is_quiet: bool,
}

/// So many layers through the depth.
#[derive(Clone, Copy)]
enum Layers {
    /// Each is one fibre at its centroid.
    Single(usize),
    /// Each is two fibres that have its inertia too, which is exact for a linear law.
    Paired(usize),
}

impl Layout {
    /// For a member whose `axis` lies at this depth.
    pub fn new(model: &Model, section: &CrossSection, axis: f64, setting: Setting, part: Option<usize>) -> Self {
        let parts = section.parts.iter().filter_map(|(name, own)| {
            let index = model.parts.get_index_of(name)?;
            Some((index, Self::new(model, own, axis, setting, Some(index))))
        });
        let mut layout = Self {
            section: section.clone(),
            axis: axis - section.top,
            regions: Vec::new(),
            parts: parts.collect(),
            web: OnceCell::new(),
        };
        for (which, name) in section.materials.iter().enumerate() {
            let derived = if which == 1 {
                section.confined.as_ref()
            } else {
                section.cover_at_footing.as_ref().filter(|_| setting.at_footing)
            };
            let own = derived.unwrap_or(&model.materials[name].filling.law);
            // In a footing the concrete all around keeps a section from crushing, so it only opens.
            let only_opens = setting.kind == Kind::Buried && own.peak_strain().is_some();
            let law = if only_opens {
                let stiffening = if section.hoop_spacing.is_some() { FOOTING_STIFFNESS } else { 1.0 };
                AnyLaw::Elastic(Elastic { modulus: stiffening * own.modulus(), tension: false })
            } else {
                own.clone()
            };
            let law = if matches!(setting.kind, Kind::Dry(_)) { law.without_tension() } else { law };
            let layers = match (law.is_linear(), model.has_gradient_of_heat) {
                (true, false) => Layers::Paired(1),
                (true, true) => Layers::Single(section.layers.max(LAYERS_IN_HEAT)),
                (false, false) if setting.is_quiet && !section.has_given_layers => Layers::Paired(QUIET_LAYERS),
                (false, _) => Layers::Single(section.layers),
            };
            let (material, fibres) = (model.material_index(name), layout.fibres(which, layers));
            let pour = (!only_opens).then_some(Pour { material, part });
            layout.regions.push(Region { material, law: Arc::new(law), pour, fibres: Arc::new(Fibres::new(fibres)) });
        }
        layout
    }

    /// The levels of its own faces below the axis.
    pub fn faces(&self) -> [f64; 2] {
        self.section.outline.faces().map(|depth| depth - self.axis)
    }

    /// `EI` of its own uncracked concrete and bars.
    pub fn bending_stiffness(&self, model: &Model) -> f64 {
        let gross = self.section.gross;
        let of_bars = self.section.bars.iter().map(|bar| {
            model.materials[&bar.material].filling.law.modulus() * bar.area * (bar.depth - gross.centroid).powi(2)
        });
        self.regions[0].law.modulus() * gross.inertia + of_bars.sum::<f64>()
    }

    /// The concrete's resistance to shear, if the section deforms in shear, with a stiffness of at most `rigid`.
    pub fn shear(&self, rigid: f64) -> Option<Patch> {
        let (share, outer) = (self.section.shear?, &self.regions[0]);
        let modulus = outer.law.modulus();
        let web = |area: f64| {
            let fibres = Fibres::new(vec![(-1.0, 0.5 * area), (1.0, 0.5 * area)]);
            (Arc::new(AnyLaw::Elastic(Elastic { modulus, tension: true })), Arc::new(fibres))
        };
        let area = share * SHEAR_MODULUS * self.section.gross.area;
        let (law, fibres) =
            if modulus * area > rigid { web(rigid / modulus) } else { self.web.get_or_init(|| web(area)).clone() };
        Some(Patch::new(law, outer.pour, fibres))
    }

    /// The index of the part that holds this level, unless the section itself does.
    pub fn part_at(&self, model: &Model, level: f64) -> Option<usize> {
        model.parts.get_index_of(self.section.part_at(level + self.axis + self.section.top)?)
    }

    pub fn region_at(&self, level: f64) -> usize {
        usize::from(self.section.core.as_ref().is_some_and(|core| core.width_at(level + self.axis) > 0.0))
    }

    /// The concrete that steel of this level and area displaces, as a fibre of negative area.
    pub fn hole(&self, level: f64, area: f64) -> Option<(f64, f64)> {
        self.section.net.then_some((level, -area))
    }

    /// The outer region starts and ends with a fibre of no area, which reads the stress at the face.
    fn fibres(&self, region: usize, layers: Layers) -> Vec<(f64, f64)> {
        let outline = &self.section.outline;
        let moments = |from: f64, to: f64| {
            let core = self.section.core.as_ref().map_or([0.0; 3], |core| core.moments(from, to));
            let whole = outline.moments(from, to);
            if region == 0 { std::array::from_fn(|power| whole[power] - core[power]) } else { core }
        };
        let cut_into = |count: usize| Fibres::layers(outline.depth(), count, moments);
        let by_depth: Vec<(f64, f64)> = match layers {
            Layers::Single(count) => cut_into(count).map(|layer| (layer.centroid, layer.area)).collect(),
            Layers::Paired(count) => cut_into(count).flat_map(Fibres::equivalent_pair).collect(),
        };
        let mut fibres: Vec<(f64, f64)> = by_depth.into_iter().map(|(depth, area)| (depth - self.axis, area)).collect();
        let bars = self.section.bars.iter().filter(|bar| self.region_at(bar.depth - self.axis) == region);
        fibres.extend(bars.filter_map(|bar| self.hole(bar.depth - self.axis, bar.area)));
        fibres.sort_by(|a, b| a.0.total_cmp(&b.0));
        if region == 0 {
            let [top, bottom] = self.faces();
            fibres.insert(0, (top, 0.0));
            fibres.push((bottom, 0.0));
        }
        fibres
    }
}
