//! The `age` stage: creep, shrinkage and relaxation, in steps that grow with the time under load.

use super::history::History;
use super::run::Run;
use super::step::Step;
use super::stop::{Progress, Stop};
use crate::input::units::{FORCE, LENGTH, TIME};
use crate::law::{CreepStep, Growth};
use crate::results::{StageResults, Table};
use crate::section::{PatchPack, Pour};
use crate::solver::{Goal, Substeps};

/// Steps grow in proportion to the time since the last change of stress, plus this many days.
const HEAD_START: f64 = 0.01;

/// The time from one age to another.
pub struct Ageing {
    ages: [f64; 2],
    /// What the attempt under way does to each concrete that creeps.
    creep: Vec<(Pour, CreepStep)>,
}

impl Ageing {
    pub fn new(from: f64, to: f64) -> Self {
        Self { ages: [from, to], creep: Vec::new() }
    }

    fn age(&self, share: f64) -> f64 {
        self.ages[0] * (1.0 - share) + self.ages[1] * share
    }

    fn each_creeping_patch(&self, run: &mut Run, action: fn(&mut PatchPack, &CreepStep)) {
        for patch in run.patches_mut() {
            if let Some((_, step)) = self.creep.iter().find(|(pour, _)| patch.pour == Some(*pour)) {
                action(patch, step);
            }
        }
    }
}

impl Step for Ageing {
    fn prepare(&mut self, run: &mut Run, share: f64) -> Goal {
        let age = self.age(share);
        let step = |pour: Pour| {
            let (material, birth) = (&run.model.materials[pour.material], run.birth(pour)?);
            let (law, modulus) = (material.filling.creep.as_ref()?, material.filling.law.modulus());
            Some((pour, law.step(modulus, material.maturity, run.age - birth, age - birth)))
        };
        self.creep = run.model.pours().into_iter().filter_map(step).collect();
        self.each_creeping_patch(run, PatchPack::begin_ageing);
        run.relax(age);
        run.solver.restore();
        Goal::Factor(0.0)
    }

    fn arrive(&mut self, run: &mut Run, share: f64) {
        run.follow(None);
        self.each_creeping_patch(run, PatchPack::settle_ageing);
        run.age = self.age(share);
        run.harden();
    }

    fn progress(&self, run: &Run, _: f64) -> Progress {
        Progress::Age(run.age)
    }
}

impl Run<'_> {
    pub fn age_to(&mut self, to: f64, steps_per_decade: u32, results: &mut StageResults) -> Result<(), Stop> {
        self.vary(self.mesh.loads(self.model, &[]), 0.0, None);
        // A step of no length lets the creep laws see the stresses that other stages have brought.
        let mut instant = Ageing::new(self.age, self.age);
        instant.prepare(self, 1.0);
        self.solver.accept();
        instant.arrive(self, 1.0);
        if to > self.age {
            self.warn_of_nonlinear_creep();
        }

        let mut history = History::new(self, &[("age", TIME), ("deflection", LENGTH)]);
        let mut reactions = vec![Vec::new(); self.mesh.standing().count()];
        let mut outcome = Ok(());
        loop {
            history.add_row(self, &[self.age, self.model.file.units.out(self.greatest_deflection(), LENGTH)]);
            for (column, support) in std::iter::zip(&mut reactions, self.mesh.standing()) {
                column.push(self.state().reaction(support)[1]);
            }
            if self.age >= to || outcome.is_err() {
                break;
            }
            outcome = self.take_step(&mut Ageing::new(self.age, self.next_age(to, steps_per_decade)), Substeps::new());
        }
        let with_reaction = |table: Table, (support, column)| table.with(&format!("reaction_{support}"), FORCE, column);
        results.history = Some(reactions.into_iter().enumerate().fold(history.table, with_reaction));
        outcome
    }

    pub fn next_age(&self, to: f64, steps_per_decade: u32) -> f64 {
        let onset = |&pour: &Pour| {
            Some(self.birth(pour)? + self.model.materials[pour.material].filling.creep.as_ref()?.drying_age()?)
        };
        let pours = self.model.pours();
        let onsets = || pours.iter().filter_map(onset);
        // Drying starts gently, so its steps need not start as small as those of a load.
        let since_drying = onsets().filter(|&onset| onset <= self.age).map(|onset| self.age - onset + 1.0);
        let elapsed = since_drying.fold(self.age - self.disturbed + HEAD_START, f64::min);
        let next = self.age + elapsed * (10_f64.powf(1.0 / f64::from(steps_per_decade)) - 1.0);
        onsets().filter(|&onset| onset > self.age).fold(next.max(self.age.next_up()).min(to), f64::min)
    }

    fn patches_mut(&mut self) -> impl Iterator<Item = &mut PatchPack> {
        let at_nodes = self.detail.iter_mut().flat_map(|detail| &mut detail.nodes.groups.concrete);
        self.solver.structure.groups.concrete.iter_mut().chain(at_nodes)
    }

    /// The age of the first concrete when that of this one was 0, if it has been cast.
    fn birth(&self, pour: Pour) -> Option<f64> {
        pour.part.map_or(Some(0.0), |part| self.births[part])
    }

    /// How far a concrete has hardened by now.
    pub fn growth(&self, pour: Pour) -> Growth {
        let maturity = self.model.materials[pour.material].maturity.zip(self.birth(pour));
        maturity.map_or(Growth::MATURE, |(law, birth)| law.at(self.age - birth))
    }

    /// Gives every concrete that matures the strength and the modulus of its age.
    pub fn harden(&mut self) {
        if self.model.materials.values().all(|material| material.maturity.is_none()) {
            return;
        }
        let maturing =
            self.model.pours().into_iter().filter(|pour| self.model.materials[pour.material].maturity.is_some());
        let growths: Vec<(Pour, Growth)> = maturing.map(|pour| (pour, self.growth(pour))).collect();
        for patch in self.patches_mut() {
            if let Some(&(_, growth)) = growths.iter().find(|(pour, _)| patch.pour == Some(*pour)) {
                patch.harden(growth);
            }
        }
        self.solver.restore();
    }

    /// Lets all steel relax until `age`. A bed holds its strands at one length, so its force falls with theirs.
    fn relax(&mut self, age: f64) {
        self.solver.structure.groups.relax(age - self.age);
        if let Some(detail) = &mut self.detail {
            detail.nodes.groups.relax(age - self.age);
        }
        let days_in_bed = age - self.model.file.age.unwrap_or_default();
        for (index, tendon) in self.model.file.tendons.values().enumerate() {
            let pulled = self.stress_in_bed(index);
            let group = &mut self.solver.structure.groups[self.mesh.tendons[index].steel];
            if let Some(law) = self.model.materials[&tendon.material].relaxation.filter(|_| group.bed_stress > 0.0) {
                group.bed_stress = pulled - law.further_loss(pulled, 0.0, days_in_bed);
            }
        }
    }
}
