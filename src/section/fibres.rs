//! Where the fibres of one material lie in a section.

use super::Properties;
use crate::lanes::Column;

/// Levels below the member's axis, and areas. A hole has a negative area, a probe has none.
#[derive(Debug)]
pub struct Fibres {
    pub(super) count: usize,
    pub(super) levels: Column,
    pub(super) areas: Column,
}

impl Fibres {
    /// From pairs of level and area.
    pub fn new(fibres: &[(f64, f64)]) -> Self {
        let (mut levels, areas): (Vec<f64>, Vec<f64>) = fibres.iter().copied().unzip();
        let areas = Column::padded(&areas);
        // Padding shadows the last fibre, so it takes no branch of the law that a real one does not.
        levels.resize(areas.len(), levels.last().copied().unwrap_or(0.0));
        Self { count: fibres.len(), levels: Column::padded(&levels), areas }
    }

    /// The equal layers through `depth` that hold anything, of the region whose `moments` between two depths are given.
    pub fn layers(
        depth: f64,
        count: usize,
        moments: impl Fn(f64, f64) -> [f64; 3],
    ) -> impl Iterator<Item = Properties> {
        let edge = move |layer: usize| depth * layer as f64 / count as f64;
        let layers = (0..count).map(move |layer| Properties::from_moments(moments(edge(layer), edge(layer + 1))));
        layers.filter(move |layer| layer.area > 1e-14 * depth * depth)
    }

    /// Two fibres with the region's area, centroid and inertia, which is exact for a linear material.
    pub fn equivalent_pair(region: Properties) -> Vec<(f64, f64)> {
        if region.area <= 0.0 {
            return Vec::new();
        }
        let gyration = (region.inertia / region.area).max(0.0).sqrt();
        [-gyration, gyration].map(|arm| (region.centroid + arm, 0.5 * region.area)).to_vec()
    }
}
