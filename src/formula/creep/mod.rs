//! Yamasaki, Hikosaka and Hane's creep of a doubly reinforced beam, beside the solution with a free neutral axis.

mod file;
mod free_axis;

pub use file::CreepFile;

use super::{Pair, runge_kutta};
use crate::input::units::{LENGTH, PER_LENGTH, STRESS};
use crate::numeric::bisect;
use file::Concrete;
use free_axis::Section;
use schemars::JsonSchema;
use serde::Serialize;

/// Time steps for each tenfold growth of the time under load.
const STEPS_PER_DECADE: f64 = 100.0;

#[derive(Debug, Serialize, JsonSchema)]
pub struct Creep {
    /// `Is / Ic` about the neutral axis at loading, and the modular ratio then.
    #[serde(rename = "J")]
    pub steel_ratio: f64,
    pub n: f64,
    #[schemars(transform = LENGTH.any())]
    pub axis: f64,
    /// The elastic state, if the moment is given.
    pub initial: Option<Initial>,
    /// At each age that was asked for.
    pub ages: Vec<Ratios>,
    #[serde(rename = "final")]
    pub last: Ratios,
    /// At every step.
    #[serde(skip)]
    pub course: Vec<Ratios>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Initial {
    #[schemars(transform = PER_LENGTH.any())]
    pub curvature: f64,
    #[schemars(transform = STRESS.any())]
    pub stress_top: f64,
    #[schemars(transform = STRESS.any())]
    pub bar_stresses: Vec<f64>,
}

/// Each quantity over its value at loading.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Ratios {
    pub age: f64,
    /// The paper's ratio for curvature, deflection and steel stress: eq. 16.
    #[serde(rename = "T")]
    pub t: f64,
    /// The paper's ratio for concrete stress: eq. 20.
    #[serde(rename = "U")]
    pub u: f64,
    /// The rest are with a free neutral axis.
    pub curvature: f64,
    pub stress_top: f64,
    /// A bar that starts on the neutral axis has no ratio, and is given as 0.
    pub bar_stresses: Vec<f64>,
    #[schemars(transform = LENGTH.any())]
    pub axis: f64,
}

impl Concrete {
    fn modulus_at(&self, age: f64) -> f64 {
        self.modulus * self.hardening.map_or(1.0, |rate| -(-rate * age).exp_m1())
    }

    /// `f`: the creep that a unit stress from `age` on comes to.
    fn specific_creep(&self, age: f64) -> f64 {
        self.creep.c0() + self.creep.a1 / age
    }
}

impl CreepFile {
    /// The ages of the steps, from loading until creep is spent, with those that were asked for.
    pub fn steps(&self) -> Vec<f64> {
        let [first, last] = [1e-4 * self.creep_time().min(self.age), 40.0 * self.creep_time()];
        let count = (STEPS_PER_DECADE * (last / first).log10()).ceil();
        let steps = (0..=count as u32).map(|step| self.age + first * (last / first).powf(f64::from(step) / count));
        let mut ages: Vec<f64> = steps.chain([self.age]).chain(self.ages.iter().flatten().copied()).collect();
        ages.sort_by(f64::total_cmp);
        ages.dedup();
        ages
    }

    fn creep_time(&self) -> f64 {
        self.concrete.creep.rate.recip()
    }

    /// `T` and `U` at each of `ages`, for the steel ratio `J`.
    pub fn fixed_axis(&self, steel_ratio: f64, ages: &[f64]) -> Vec<[f64; 2]> {
        let (concrete, rate, steel) = (&self.concrete, self.concrete.creep.rate, self.steel.modulus * steel_ratio);
        // Eq. 15's `r`, which `H` integrates, and the `exp(-H)` that `G` integrates.
        let slopes = |age: f64, integrals: Pair| {
            let (modulus, final_modulus) = (concrete.modulus_at(age), concrete.modulus);
            let hardening = concrete.hardening.map_or(0.0, |rate| rate * (final_modulus / modulus - 1.0));
            let share = steel / (modulus + steel);
            Pair::new(
                rate * (1.0 + concrete.specific_creep(age) * modulus * share) - hardening * share,
                (-integrals[0]).exp(),
            )
        };
        let modulus = concrete.modulus_at(self.age);
        let (mut integrals, mut before) = (Pair::zeros(), self.age);
        let ratios = ages.iter().map(|&age| {
            integrals = runge_kutta(slopes, before, integrals, age - before);
            before = age;
            let growth = rate * modulus * concrete.specific_creep(self.age) * integrals[1] / (1.0 + steel / modulus);
            [1.0 + growth, 1.0 - steel / modulus * growth]
        });
        ratios.collect()
    }

    /// The depth of the elastic neutral axis, and the second moments of concrete and steel about it.
    fn elastic_axis(&self, n: f64) -> [f64; 3] {
        let outline = self.section.outline();
        let concrete = |axis: f64| outline.moments(0.0, if self.cracked { axis } else { outline.depth() });
        let steel =
            |axis: f64, power: i32| self.bars.iter().map(|bar| bar.area * (bar.depth - axis).powi(power)).sum::<f64>();
        let [_, below] = bisect([0.0, outline.depth()], 60, |axis| {
            let [area, first, _] = concrete(axis);
            first - axis * area + n * steel(axis, 1) > 0.0
        });
        let [area, first, second] = concrete(below);
        [below, second - 2.0 * below * first + below * below * area, steel(below, 2)]
    }
}

pub fn creep(file: &CreepFile) -> Creep {
    let modulus = file.concrete.modulus_at(file.age);
    let n = file.steel.modulus / modulus;
    let [axis, concrete, steel] = file.elastic_axis(n);
    let (ages, mut section) = (file.steps(), Section::new(file));
    let mut first = None;
    let course = ages.iter().zip(file.fixed_axis(steel / concrete, &ages)).map(|(&age, [t, u])| {
        let state = section.advance(age);
        let first = first.get_or_insert(state);
        let bar = |depth: f64| {
            if (depth - axis).abs() > 1e-4 * axis { state.strain(depth) / first.strain(depth) } else { 0.0 }
        };
        let bar_stresses = file.bars.iter().map(|layer| bar(layer.depth)).collect();
        let (curvature, stress_top) = (state.curvature / first.curvature, state.stress_top / first.stress_top);
        Ratios { age, t, u, curvature, stress_top, bar_stresses, axis: -state.strain_top / state.curvature }
    });
    let course: Vec<Ratios> = course.collect();
    let initial = file.moment.map(|moment| {
        let curvature = moment / (modulus * (concrete + n * steel));
        let bar_stresses = file.bars.iter().map(|bar| file.steel.modulus * curvature * (bar.depth - axis)).collect();
        Initial { curvature, stress_top: -modulus * curvature * axis, bar_stresses }
    });
    let asked = course.iter().filter(|at| file.ages.iter().flatten().any(|&age| age == at.age));
    Creep {
        steel_ratio: steel / concrete,
        n,
        axis,
        initial,
        ages: asked.cloned().collect(),
        last: course[course.len() - 1].clone(),
        course,
    }
}
