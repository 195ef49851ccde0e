//! The `prestress` and `grout` stages.

use super::heat::Heat;
use super::history::History;
use super::run::Run;
use super::stop::Stop;
use crate::mesh::Status;
use crate::model::Load;
use crate::results::StageResults;
use crate::section::Newcomer;

/// Stressing takes the steps of this share of a whole load: the structure is mostly elastic, and
/// steps shorten themselves where it is not.
const SHARE_OF_STEPS: f64 = 0.1;

impl Run<'_> {
    /// Puts in the tendons that the concrete is cast around. The bed holds the force of those that are pretensioned.
    pub fn cast_tendons_in(&mut self) {
        let cast_in: Vec<usize> =
            (0..self.mesh.tendons.len()).filter(|&tendon| !self.is_post_tensioned(tendon)).collect();
        for &tendon in &cast_in {
            let stress = self.stress_in_bed(tendon);
            let group = &mut self.solver.structure.groups[self.mesh.tendons[tendon].steel];
            group.bed_stress = stress;
            group.points.hold(|_| stress);
            self.lock_off(tendon);
        }
        let bonded: Vec<usize> =
            cast_in.into_iter().filter(|&tendon| !self.mesh.tendons[tendon].waits_for_grout).collect();
        self.grout(&bonded);
    }

    /// The stress to which a pretensioned strand was pulled.
    pub fn stress_in_bed(&self, tendon: usize) -> f64 {
        let tendon = &self.model.file.tendons[tendon];
        tendon.force() / tendon.area
    }

    pub fn prestress(
        &mut self,
        tendons: &[usize],
        grout: bool,
        loads: &[Load],
        results: &mut StageResults,
    ) -> Result<(), Stop> {
        let (jacked, cut): (Vec<usize>, Vec<usize>) =
            tendons.iter().partition(|&&tendon| self.is_post_tensioned(tendon));
        let in_bed: Vec<(usize, f64)> = cut
            .iter()
            .map(|&tendon| self.mesh.tendons[tendon].steel)
            .map(|steel| (steel, self.solver.structure.groups[steel].bed_stress))
            .collect();
        self.vary(self.mesh.loads(self.model, loads), 0.0, None);
        let mut history = self.history_if_asked();

        // A tendon on the jack is a given force on the concrete, so each keeps its force as the member shortens.
        let mut heat = Heat::of(loads, self);
        let prepare = |run: &mut Run, progress: f64| {
            heat.bring_to(progress, run);
            for &tendon in &jacked {
                run.jack(tendon, progress);
            }
            for &(steel, stress) in &in_bed {
                run.solver.structure.groups[steel].bed_stress = (1.0 - progress) * stress;
            }
            run.solver.restore();
        };
        let outcome = self
            .ramp(1.0, SHARE_OF_STEPS, prepare, |run| history.iter_mut().for_each(|history| run.add_load_row(history)));
        results.history = history.map(|history| history.table);
        outcome?;

        for &tendon in &jacked {
            self.lock_off(tendon);
        }
        self.grout(if grout { &jacked } else { &[] });
        self.leave_jacks(&jacked)
    }

    pub fn grout_stage(&mut self, tendons: &[usize], results: &mut StageResults) {
        self.grout(tendons);
        results.history = self.history_if_asked().map(|history| history.table);
    }

    fn history_if_asked(&mut self) -> Option<History> {
        self.model.file.stages[self.stage].action.recorded().next().map(|_| self.start_load_history())
    }

    fn is_post_tensioned(&self, tendon: usize) -> bool {
        self.model.file.tendons[tendon].is_post_tensioned()
    }

    /// Holds a tendon at a `share` of the force that jacking and seating give it.
    fn jack(&mut self, index: usize, share: f64) {
        let (mesh, area) = (&self.mesh.tendons[index], self.model.file.tendons[index].area);
        self.solver.structure.groups[mesh.steel]
            .points
            .hold(|point| share * mesh.jacked_force(mesh.jacked_at[point]) / area);
    }

    /// Lets a held tendon act as steel, free to slide.
    fn lock_off(&mut self, tendon: usize) {
        let tendon = &mut self.mesh.tendons[tendon];
        tendon.status = Status::Ungrouted;
        let group = &mut self.solver.structure.groups[tendon.steel];
        group.points.lock_off();
        group.slides = true;
    }

    /// Friction stays where jacking left it, as a constant force between duct and tendon. An end
    /// that has no anchor is let go by degrees.
    pub fn leave_jacks(&mut self, tendons: &[usize]) -> Result<(), Stop> {
        let mut let_go = self.mesh.loads(self.model, &[]);
        for tendon in tendons.iter().map(|&tendon| &self.mesh.tendons[tendon]) {
            for node in &tendon.slips[1..tendon.slips.len() - 1] {
                self.solver.dead[node.unknown] -= self.solver.excess(node.unknown);
            }
            let ends = [&tendon.slips[0], &tendon.slips[tendon.slips.len() - 1]];
            for (node, _) in std::iter::zip(ends, tendon.anchored)
                .filter(|&(node, is_anchored)| !is_anchored && !tendon.holds_fast(node))
            {
                let_go.nodal[node.unknown] = self.solver.excess(node.unknown);
                self.solver.dead[node.unknown] -= let_go.nodal[node.unknown];
            }
        }
        if let_go.nodal.iter().all(|&force| force == 0.0) {
            return Ok(());
        }
        self.vary(let_go, 0.0, None);
        self.ramp(1.0, SHARE_OF_STEPS, |_, _| {}, |_| {})
    }

    /// Bonds tendons as they lie.
    fn grout(&mut self, tendons: &[usize]) {
        let strains = |run: &Self, tendon: usize| {
            run.solver.structure.groups[run.mesh.tendons[tendon].steel].points.strains().to_vec()
        };
        let before: Vec<Vec<f64>> = tendons.iter().map(|&tendon| strains(self, tendon)).collect();
        for &tendon in tendons {
            self.bond(tendon);
        }
        // The elements measure a bonded tendon otherwise, but its strains stay what they were.
        self.solver.restore();
        for (&tendon, before) in std::iter::zip(tendons, before) {
            self.solver.structure.groups[self.mesh.tendons[tendon].steel].points.rebase(|point| before[point]);
        }
        self.solver.restore();
        for &tendon in tendons.iter().filter(|&&tendon| self.model.file.tendons[tendon].duct.is_some()) {
            self.bring_in(Newcomer::Grout(tendon));
        }
        self.bond_at_nodes(tendons);
    }

    /// Lets those of the `tendons` that cannot slip follow the sections at the nodes.
    pub fn bond_at_nodes(&mut self, tendons: &[usize]) {
        let fast: Vec<usize> = tendons.iter().copied().filter(|&tendon| self.mesh.tendons[tendon].is_fast()).collect();
        if !fast.is_empty() {
            self.follow(None);
        }
        if let Some(detail) = &mut self.detail {
            for tendon in fast {
                detail.nodes.bond(tendon, &self.solver.structure.groups[self.mesh.tendons[tendon].steel].points);
            }
        }
    }

    fn bond(&mut self, index: usize) {
        let (tendon, structure) = (&mut self.mesh.tendons[index], &mut self.solver.structure);
        tendon.status = Status::Grouted;
        structure.groups[tendon.steel].slides = !self.model.file.tendons[index].bond().grips();
        for node in &mut tendon.slips {
            node.datum = self.solver.converged.displacements[node.unknown];
        }
        for (cell, strand) in tendon.pieces.iter().filter_map(|piece| piece.strand) {
            structure.beams[cell].grip(strand, tendon.grip(self.model, &self.mesh.cells[cell]));
        }
        if let Some(group) = tendon.bond {
            let bond = &mut structure.groups[group].points;
            bond.rebase(|_| 0.0);
            bond.activate();
        }
    }
}
