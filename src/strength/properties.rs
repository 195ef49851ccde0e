//! The gross, net and transformed properties of a slice, uncracked.

use crate::input::units::{AREA, INERTIA, LENGTH, MODULUS, STRESS};
use crate::model::{CrossSection, Model};
use crate::numeric::range;
use crate::section::Properties;
use crate::stage::Slice;
use serde::Serialize;

#[derive(Serialize)]
pub struct SectionProperties {
    /// The outline of all that has joined.
    pub gross: Geometry,
    /// Less the bars, the tendons and the ducts that are not grouted.
    pub net: Geometry,
    /// Every concrete and all bonded steel, by its modulus over `modulus`.
    pub transformed: Geometry,
    /// That of the section's own material, on the day.
    pub modulus: f64,
}

#[derive(Serialize)]
pub struct Geometry {
    pub area: f64,
    /// Its depth in the member.
    pub centroid: f64,
    pub inertia: f64,
    pub modulus_top: f64,
    pub modulus_bottom: f64,
}

/// The moments of area about the depth 0.
#[derive(Clone, Copy, Default)]
struct Moments([f64; 3]);

impl Moments {
    fn add(&mut self, area: f64, depth: f64, own_inertia: f64) {
        self.0[0] += area;
        self.0[1] += area * depth;
        self.0[2] += area * depth * depth + own_inertia;
    }
}

pub fn of(model: &Model, slice: &Slice) -> SectionProperties {
    let Slice { station, groups, section, axis, .. } = slice;
    let own_modulus = match station.steel_faces {
        Some([point, _]) => groups[point.group].points.law.modulus(),
        None => station.patches[0].modulus(&groups.concrete),
    };
    let part = |(name, part)| {
        let patch = station.patch_of(model.parts.get_index_of::<String>(name)?).filter(|patch| !patch.is_absent())?;
        Some((part, patch.modulus(&groups.concrete) / own_modulus))
    };
    let pieces: Vec<(&CrossSection, f64)> =
        [(section, 1.0)].into_iter().chain(section.parts.iter().filter_map(part)).collect();

    let [mut gross, mut transformed] = [Moments::default(); 2];
    for &(piece, ratio) in &pieces {
        let Properties { area, centroid, inertia } = piece.gross;
        gross.add(area, piece.top + centroid, inertia);
        transformed.add(ratio * area, piece.top + centroid, ratio * inertia);
    }
    let mut net = gross;
    let bars =
        station.bars.iter().filter(|bar| bar.share > 0.0).map(|bar| (bar.level, bar.area, None, Some(bar.point)));
    let strands = std::iter::zip(&station.strands, &slice.tendons)
        .map(|(strand, tendon)| (strand.level, strand.area, tendon.hole, tendon.anchorage.and(Some(strand.point))));
    for (level, area, hole, bonded) in bars.chain(strands) {
        let (depth, displaced) = (axis + level, hole.unwrap_or(area));
        let around = pieces
            .iter()
            .find(|(piece, _)| (piece.faces()[0]..=piece.faces()[1]).contains(&depth))
            .map_or(1.0, |piece| piece.1);
        net.add(-displaced, depth, 0.0);
        transformed.add(if section.net || hole.is_some() { -around * displaced } else { 0.0 }, depth, 0.0);
        transformed.add(
            bonded.map_or(0.0, |point| area * groups[point.group].points.law.modulus() / own_modulus),
            depth,
            0.0,
        );
    }

    let (units, [top, bottom]) = (model.file.units, range(pieces.iter().flat_map(|(piece, _)| piece.faces())));
    let [gross, net, transformed] = [gross, net, transformed].map(|moments| {
        let Properties { area, centroid, inertia } = Properties::from_moments(moments.0);
        Geometry {
            area: units.out(area, AREA),
            centroid: units.out(centroid, LENGTH),
            inertia: units.out(inertia, INERTIA),
            modulus_top: units.out(inertia / (centroid - top), MODULUS),
            modulus_bottom: units.out(inertia / (bottom - centroid), MODULUS),
        }
    });
    SectionProperties { gross, net, transformed, modulus: units.out(own_modulus, STRESS) }
}
