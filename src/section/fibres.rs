//! Where the fibres of one material lie in a section.

use super::Properties;
use crate::lanes::{Column, WIDEST};
use std::ops::Mul;
use std::sync::{Arc, OnceLock};

pub struct Fibres {
    /// Levels below the member's axis, and areas. A hole has a negative area, a probe has none.
    pub list: Vec<(f64, f64)>,
    /// The grids of one section with these fibres, and of a whole pack of them.
    alone: OnceLock<Arc<Grid>>,
    throughout: OnceLock<Arc<Grid>>,
}

/// The fibres of sections that lie side by side: the first of each, then the second of each, and so on.
pub(super) struct Grid {
    pub levels: Column,
    pub areas: Column,
    /// Each pack, if its lanes are all alike, which takes less memory to read.
    pub uniform: Vec<Layer>,
    /// Whether the fibres of each section come from the top down.
    pub is_in_order: bool,
}

/// A fibre's level below the axis, and its area with the first and the second moment of that.
#[derive(Clone, Copy)]
pub struct Layer<T = f64> {
    pub level: T,
    pub moments: [T; 3],
}

impl<T: Copy + Mul<Output = T>> Layer<T> {
    #[inline(always)]
    pub fn new(level: T, area: T) -> Self {
        Self { level, moments: [area, area * level, area * level * level] }
    }
}

impl Grid {
    /// For so many `sections`, a power of two, that each take the same lanes of every pack. Those that are alike share it.
    pub fn of(sections: &[&Fibres]) -> Arc<Self> {
        let (first, new) = (sections[0], || Arc::new(Self::new(sections)));
        match sections.len() {
            1 => Arc::clone(first.alone.get_or_init(new)),
            WIDEST if sections.iter().all(|&other| std::ptr::eq(other, first)) => {
                Arc::clone(first.throughout.get_or_init(|| {
                    Arc::new(Self {
                        uniform: first.list.iter().map(|&(level, area)| Layer::new(level, area)).collect(),
                        ..Self::new(sections)
                    })
                }))
            }
            _ => new(),
        }
    }

    fn new(sections: &[&Fibres]) -> Self {
        let size = sections.len() * sections.iter().map(|fibres| fibres.list.len()).max().unwrap_or(0);
        let mut grid = Self {
            levels: Column::zeros(size),
            areas: Column::zeros(size),
            uniform: Vec::new(),
            is_in_order: sections.iter().all(|fibres| fibres.list.is_sorted_by(|a, b| a.0 <= b.0)),
        };
        for place in 0..grid.levels.len() {
            let (list, fibre) = (&sections[place % sections.len()].list, place / sections.len());
            // Padding shadows the last fibre, so it takes no branch of the law that a real one does not.
            let shadow = (list.last().map_or(0.0, |last| last.0), 0.0);
            (grid.levels[place], grid.areas[place]) = list.get(fibre).copied().unwrap_or(shadow);
        }
        grid
    }
}

impl Fibres {
    /// From pairs of level and area.
    pub fn new(list: Vec<(f64, f64)>) -> Self {
        Self { list, alone: OnceLock::new(), throughout: OnceLock::new() }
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
