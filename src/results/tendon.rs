//! A tendon's forces and slips as tables.

use super::TendonResults;
use super::diagram::repeats;
use super::losses::Losses;
use super::node_sections::NodeSections;
use super::state::{Snapshot, State};
use super::table::Table;
use crate::element::PointId;
use crate::input::units::{FORCE, LENGTH, RATIO, STRESS};
use crate::mesh::Status;

impl State<'_> {
    pub(super) fn tendon(self, index: usize, nodes: &NodeSections, losses: &Losses, now: &Snapshot) -> TendonResults {
        let (tendon, mesh, units) = (&self.model.file.tendons[index], &self.mesh.tendons[index], self.model.file.units);
        let is_there = mesh.status != Status::Absent;
        let law = &self.structure().groups[mesh.steel].points.law;
        let elongation = mesh.jacked.as_ref().filter(|_| is_there).map(|jacked| {
            let at_jacks = jacked.elongations(|force| law.strain_at(force / tendon.area, f64::MAX).unwrap_or(0.0));
            at_jacks.map(|elongation| units.out(elongation, LENGTH))
        });
        let mean_force = self.mean_force(index);
        // A strand has little force near its ends, and that is no loss.
        let at_middle = tendon.area * self.structure().groups.stress(mesh.pieces[mesh.middle_piece()].middle());
        let left = if tendon.is_post_tensioned() { mean_force } else { at_middle };
        TendonResults {
            forces: self.tendon_forces(index),
            diagram: self.tendon_diagram(index, nodes, now),
            mean_force: units.out(mean_force, FORCE),
            loss: (is_there && mesh.jack_force > 0.0).then(|| 1.0 - left / mesh.jack_force),
            losses: losses.table(self, index),
            slips: self.slips(index),
            elongation,
        }
    }

    /// The mean of a tendon's force over its length.
    pub fn mean_force(self, tendon: usize) -> f64 {
        self.model.file.tendons[tendon].area * self.mesh.tendons[tendon].mean_stress(&self.structure().groups)
    }

    fn tendon_forces(self, index: usize) -> Table {
        let (area, mesh, groups) =
            (self.model.file.tendons[index].area, &self.mesh.tendons[index], &self.structure().groups);
        let exposed = mesh.pieces.iter().enumerate().filter(|(_, piece)| !piece.is_buried);
        let rows = exposed.map(|(index, piece)| {
            let stress = groups.stress(piece.middle());
            let has_strain = mesh.status != Status::Absent && !groups.is_broken(piece.middle());
            [mesh.middle(index), stress * area, stress, if has_strain { groups.strain(piece.middle()) } else { 0.0 }]
        });
        let columns = [("x", LENGTH), ("force", FORCE), ("stress", STRESS), ("strain", RATIO)];
        self.table().with_rows(columns, &rows.collect::<Vec<_>>())
    }

    fn tendon_diagram(self, index: usize, nodes: &NodeSections, now: &Snapshot) -> Table {
        let (area, mesh) = (self.model.file.tendons[index].area, &self.mesh.tendons[index]);
        let mut rows = Vec::new();
        for (piece, own) in mesh.pieces.iter().enumerate() {
            for end in 0..2 {
                let stress = match own.strand.filter(|_| mesh.is_fast() && !own.is_buried) {
                    Some((cell, strand)) => {
                        let is_reversed = self.model.cables[index].leg(mesh.middle(piece)).is_reversed;
                        nodes
                            .groups
                            .stress(nodes.at(cell, if is_reversed { 1 - end } else { end }).strands[strand].point)
                    }
                    None => self.stress_at_end(index, piece, end, now),
                };
                rows.push([mesh.slips[piece + end].x, stress * area, stress]);
            }
        }
        let noise = 10.0 * self.solver.noise();
        rows.dedup_by(|later, earlier| repeats(later, earlier, [0.0, noise, noise / area]));
        self.table().with_rows([("x", LENGTH), ("force", FORCE), ("stress", STRESS)], &rows)
    }

    /// The stress at one `end` of a piece of a tendon that can slip: what jacking left there, plus
    /// the change since, which runs linearly between the middles of the two pieces that meet.
    pub(super) fn stress_at_end(self, index: usize, piece: usize, end: usize, snapshot: &Snapshot) -> f64 {
        let (mesh, cable) = (&self.mesh.tendons[index], &self.model.cables[index]);
        let groups = &self.structure().groups;
        let bed_stress = groups[mesh.steel].bed_stress;
        let least = if groups[mesh.steel].points.law.goes_slack() { 0.0 } else { f64::NEG_INFINITY };
        let area = self.model.file.tendons[index].area;
        let jacked = |x: f64| mesh.jacked_force(x) / area;
        let mean = |piece: usize, of: &dyn Fn(PointId) -> f64| {
            mesh.pieces[piece].points.iter().map(|&(point, share)| share * of(point)).sum::<f64>()
        };
        let stress =
            |piece: usize| mean(piece, &|point| (snapshot.stresses[groups.slot(point)] + bed_stress).max(least));
        let is_slack = |piece: usize| stress(piece).abs() * area <= self.solver.noise();
        let when_jacked = |piece: usize| mean(piece, &|point| jacked(mesh.jacked_at[point.index]));
        let here = jacked(mesh.middle(piece) + [-0.5, 0.5][end] * (1.0 - 1e-9) * mesh.run(piece));

        let beyond = (piece + 2 * end).checked_sub(1).filter(|&beyond| beyond < mesh.pieces.len());
        match beyond {
            _ if is_slack(piece) || beyond.is_some_and(|beyond| is_slack(beyond) && !mesh.is_perfect) => 0.0,
            _ if mesh.status == Status::Absent => here * stress(piece) / when_jacked(piece),
            None if !mesh.anchored[end] && !mesh.is_perfect => bed_stress,
            None => here + stress(piece) - when_jacked(piece),
            // Where a perfect bond starts, the force jumps.
            Some(beyond)
                if mesh.is_perfect
                    && cable.is_debonded_at(mesh.middle(piece)) != cable.is_debonded_at(mesh.middle(beyond)) =>
            {
                here + stress(piece) - when_jacked(piece)
            }
            Some(beyond) => {
                let change = |piece: usize| stress(piece) - when_jacked(piece);
                let share = mesh.run(piece) / (mesh.run(piece) + mesh.run(beyond));
                here + (1.0 - share) * change(piece) + share * change(beyond)
            }
        }
    }

    fn slips(self, index: usize) -> Table {
        let mesh = &self.mesh.tendons[index];
        let count = mesh.slips.len();
        let rows = mesh.slips.iter().enumerate().map(|(index, node)| {
            let bond_stress = match node.bond {
                Some(point) => self.structure().groups.stress(point) * (node.bonded_surface / node.surface),
                // A perfect bond carries whatever holds the slip. At an end that is lost in the anchor's force.
                None if mesh.holds_fast(node) && count > 2 => {
                    let inner = &mesh.slips[index.clamp(1, count - 2)];
                    self.solver.excess(inner.unknown) / inner.surface
                }
                None => 0.0,
            };
            [node.x, self.displacements()[node.unknown] - node.datum, bond_stress]
        });
        self.table().with_rows([("x", LENGTH), ("slip", LENGTH), ("bond_stress", STRESS)], &rows.collect::<Vec<_>>())
    }
}
