//! A member's displacements, reactions and sections as tables.

use super::damage::Damage;
use super::state::State;
use super::table::Table;
use crate::element::{Beam, Groups, Place, Shares, Station};
use crate::input::units::{FORCE, LENGTH, MOMENT, PER_LENGTH, RATIO, STRESS};
use crate::mesh::{MemberMesh, SupportMesh};
use crate::model::Restraint;
use crate::section::{Face, Forces};

impl State<'_> {
    pub(super) fn nodes(self, member: &MemberMesh) -> Table {
        let rows = member.nodes(&self.mesh.cells).map(|(x, motion)| {
            let [axial, deflection, rotation] = motion.each().map(|sum| sum.value(self.displacements()));
            [x, axial, deflection, rotation]
        });
        let columns = [("x", LENGTH), ("axial", LENGTH), ("deflection", LENGTH), ("rotation", RATIO)];
        self.table().with_rows(columns, &rows.collect::<Vec<_>>())
    }

    /// Along the axis or to the right, across it or down, and clockwise; each is positive against the loads.
    pub fn reaction(self, support: &SupportMesh) -> [f64; 3] {
        support.ways.each_ref().map(|way| match way.restraint {
            Restraint::Free => 0.0,
            Restraint::Fast => way.displacement.unknown().map_or(0.0, |unknown| self.solver.excess(unknown)),
            Restraint::Spring(stiffness) => stiffness * (way.displacement.value(self.displacements()) - way.rest),
        })
    }

    /// Of the supports along one member.
    pub(super) fn reactions(self, index: usize) -> Table {
        let is_own = |support: &&SupportMesh| matches!(support.place, Place::Along { member, .. } if member == index);
        let rows = self.mesh.standing().filter(is_own).map(|support| {
            let [axial, vertical, moment] = self.reaction(support);
            [support.place.x(), axial, vertical, moment]
        });
        let columns = [("x", LENGTH), ("axial", FORCE), ("vertical", FORCE), ("moment", MOMENT)];
        self.table().with_rows(columns, &rows.collect::<Vec<_>>())
    }

    /// A member's cells, but for any whose section lies where that of the one before it does.
    fn distinct_cells(self, member: &MemberMesh) -> Vec<usize> {
        let mut cells: Vec<usize> = member.exposed.clone().collect();
        cells.dedup_by_key(|&mut cell| self.structure().beams[cell].middle().x);
        cells
    }

    pub(super) fn sections(self, member: &MemberMesh, axis: f64, damage: &[Damage]) -> Table {
        let groups = &self.structure().groups;
        let cells = self.distinct_cells(member);
        let beams: Vec<&Beam> = cells.iter().map(|&cell| &self.structure().beams[cell]).collect();
        let middles = || beams.iter().map(|beam| beam.middle());
        let mut table = self
            .table()
            .with("x", LENGTH, middles().map(|station| station.x))
            .with("strain", RATIO, middles().map(|station| station.plane.strain))
            .with("curvature", PER_LENGTH, middles().map(|station| station.plane.curvature));

        let shares: Vec<Shares> = beams.iter().map(|beam| beam.shares(groups)).collect();
        let axial: fn(Forces) -> f64 = |forces| forces.axial;
        for (name, dimension, of) in [("axial", FORCE, axial), ("moment", MOMENT, |forces| forces.moment)] {
            table = table
                .with(name, dimension, shares.iter().map(|shares| of(shares.total())))
                .with(&format!("{name}_concrete"), dimension, shares.iter().map(|shares| of(shares.concrete)))
                .with(&format!("{name}_bars"), dimension, shares.iter().map(|shares| of(shares.bars)))
                .with(&format!("{name}_tendons"), dimension, shares.iter().map(|shares| of(shares.tendons)));
        }

        let rows = beams.iter().map(|beam| {
            let [top, bottom] = beam.middle().faces(groups);
            [top.stress, bottom.stress, axis + beam.faces[0] + beam.depth() * neutral_axis(top, bottom)]
        });
        let columns = [("stress_top", STRESS), ("stress_bottom", STRESS), ("neutral_axis", LENGTH)];
        let flags =
            cells.iter().map(|&cell| [damage[cell].cracked, damage[cell].yielded, damage[cell].crushed].map(f64::from));
        self.with_parts(table.with_rows(columns, &rows.collect::<Vec<_>>()), &middles().collect::<Vec<_>>(), groups)
            .with_rows([("cracked", RATIO), ("yielded", RATIO), ("crushed", RATIO)], &flags.collect::<Vec<_>>())
    }

    /// Adds the stresses at the faces of each part that any of the `stations` has. They are 0 where there is none.
    pub(super) fn with_parts(self, mut table: Table, stations: &[&Station], groups: &Groups) -> Table {
        for (part, name) in self.model.parts.keys().enumerate() {
            let faces: Vec<_> =
                stations.iter().map(|station| Some(station.patch_of(part)?.faces(&groups.concrete))).collect();
            for (side, face) in ["top", "bottom"].into_iter().enumerate().filter(|_| faces.iter().any(Option::is_some))
            {
                table = table.with(
                    &format!("stress_{face}_{name}"),
                    STRESS,
                    faces.iter().map(|faces| faces.unwrap_or_default()[side].stress),
                );
            }
        }
        table
    }

    /// One table for each layer of bars, over the elements whose section has that layer.
    pub(super) fn bars(self, member: &MemberMesh, axis: f64) -> Vec<Table> {
        let groups = &self.structure().groups;
        let mut layers: Vec<Vec<[f64; 4]>> = Vec::new();
        for station in self.distinct_cells(member).into_iter().map(|cell| self.structure().beams[cell].middle()) {
            layers.resize_with(layers.len().max(station.bars.len()), Vec::new);
            for (rows, bar) in std::iter::zip(&mut layers, &station.bars).filter(|(_, bar)| bar.area > 0.0) {
                rows.push([station.x, axis + bar.level, groups.strain(bar.point), groups.stress(bar.point)]);
            }
        }
        let columns = [("x", LENGTH), ("depth", LENGTH), ("strain", RATIO), ("stress", STRESS)];
        layers.iter().map(|rows| self.table().with_rows(columns, rows)).collect()
    }
}

/// The share of the depth at which the concrete is unstrained, held to the section. It is 1 where
/// all is shortened alike, and 0 where all is stretched alike or nothing is strained.
fn neutral_axis(top: Face, bottom: Face) -> f64 {
    const NOISE: f64 = 1e-10;
    if (top.strain - bottom.strain).abs() <= NOISE {
        return f64::from(top.strain < -NOISE);
    }
    (top.strain / (top.strain - bottom.strain)).clamp(0.0, 1.0)
}
