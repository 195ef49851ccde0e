//! The forces and the face stresses at the nodes, found from equilibrium.

use super::node_sections::NodeSections;
use super::state::{EndForces, Snapshot, State};
use super::table::Table;
use crate::element::{Motion, Place};
use crate::input::units::{FORCE, LENGTH, MOMENT, STRESS};
use crate::mesh::{Chord, LineLoad, MemberMesh};
use crate::model::Geometry;
use crate::section::Forces;

/// Whether a row only repeats the one before it, at the same `x` and within each column's `noise`.
pub(super) fn repeats<const N: usize>(later: &[f64; N], earlier: &[f64; N], noise: [f64; N]) -> bool {
    (0..N).all(|column| (later[column] - earlier[column]).abs() <= noise[column])
}

impl State<'_> {
    /// The secondary forces at the ends of a cell, from those `on_modes`.
    pub fn secondary_forces(self, cell: usize, on_modes: Option<&[f64]>) -> [EndForces; 2] {
        let own = on_modes.map(|on_modes| self.in_equilibrium(cell, on_modes, LineLoad::default()));
        own.map(|own| self.with_external(cell, own, Geometry::Linear)).unwrap_or_default()
    }

    /// The forces at the ends of a cell, with the external tendons that pass it.
    pub fn whole_forces(self, cell: usize, snapshot: &Snapshot) -> [EndForces; 2] {
        self.with_external(cell, self.end_forces(cell, snapshot), self.model.file.geometry)
    }

    /// The whole section takes in the external tendons that pass it, so that it answers to the loads alone.
    fn with_external(self, index: usize, mut ends: [EndForces; 2], geometry: Geometry) -> [EndForces; 2] {
        let cell = &self.mesh.cells[index];
        for (tendon, cable) in std::iter::zip(&self.mesh.tendons, &self.model.cables)
            .filter(|(tendon, _)| tendon.pieces[0].chord.is_some())
        {
            let Some(leg) = cable.route.iter().find(|leg| leg.member == cell.member) else { continue };
            let after = tendon.slips.partition_point(|node| node.x < leg.along_tendon(cell.at(0.0)));
            let Some(chord) = after.checked_sub(1).and_then(|piece| tendon.pieces.get(piece)?.chord.as_ref()) else {
                continue;
            };
            let pull = self.structure().forces[chord.mode] / chord.gauge * if leg.is_reversed { -1.0 } else { 1.0 };
            let added = [0, 1].map(|end| self.about_node(chord, index, end, geometry).times(pull));
            for (end, own) in ends.iter_mut().enumerate() {
                own.forces = own.forces + added[end];
                own.shear += (added[1].moment - added[0].moment) / cell.length();
            }
        }
        ends
    }

    /// A unit force along a chord, as forces on the section at one end of a cell.
    fn about_node(self, chord: &Chord, index: usize, end: usize, geometry: Geometry) -> Forces {
        let (cell, frame) = (&self.mesh.cells[index], &self.model.frame);
        let member = &frame.members[cell.member];
        let moved = |position: [f64; 2], motion: Motion| match geometry {
            Geometry::Linear => position,
            Geometry::SecondOrder => [0, 1].map(|way| position[way] + motion.each()[way].value(self.displacements())),
        };
        let place = Place::Along { member: cell.member, x: [cell.start, cell.end][end] };
        let node = moved(frame.position(place, 0.0), cell.ends[end].turned_back(member.direction));
        let [start, finish] = chord.ends.each_ref().map(|end| moved(end.position, end.motion()));
        let [right, down] = [0, 1].map(|way| (finish[way] - start[way]) / chord.length);
        let [arm_right, arm_down] = [0, 1].map(|way| start[way] - node[way]);
        Forces {
            axial: right * member.direction[0] + down * member.direction[1],
            moment: right * arm_down - down * arm_right,
        }
    }

    pub(super) fn diagram(
        self,
        member: &MemberMesh,
        nodes: &NodeSections,
        now: &Snapshot,
        secondary: Option<&[f64]>,
    ) -> Table {
        let mut rows = Vec::new();
        for index in member.exposed.clone() {
            let cell = &self.mesh.cells[index];
            let whole = self.whole_forces(index, now);
            let secondary = self.secondary_forces(index, secondary);
            for end in usize::from(!cell.starts_afresh)..2 {
                let [top, bottom] = nodes.at(index, end).faces(&nodes.groups);
                let forces = whole[end].forces;
                let x = [cell.start, cell.end][end];
                rows.push((
                    [
                        x,
                        forces.axial,
                        whole[end].shear,
                        forces.moment,
                        secondary[end].forces.moment,
                        top.stress,
                        bottom.stress,
                    ],
                    nodes.at(index, end),
                ));
            }
        }
        let force = 10.0 * self.solver.noise();
        let moment = force * self.structure().depth;
        let stress =
            1e-5 * rows.iter().flat_map(|(row, _)| &row[5..]).fold(0.0, |greatest, stress| stress.abs().max(greatest));
        rows.dedup_by(|later, earlier| {
            repeats(&later.0, &earlier.0, [0.0, force, force, moment, moment, stress, stress])
        });
        let (rows, stations): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let columns = [
            ("x", LENGTH),
            ("axial", FORCE),
            ("shear", FORCE),
            ("moment", MOMENT),
            ("moment_secondary", MOMENT),
            ("stress_top", STRESS),
            ("stress_bottom", STRESS),
        ];
        self.with_parts(self.table().with_rows(columns, &rows), &stations, &nodes.groups)
    }
}
