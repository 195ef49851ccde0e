//! Ban and Muguruma's loss of prestress by creep and shrinkage, for any number of tendon layers.
//!
//! Inside, signs are the paper's: compression and shortening are positive, and so is a moment in
//! the sense of `P e`. Each pair is a force and a moment. With `S` and `C` the stiffness of the
//! steel and of the concrete, and `A = S C^-1`, every solution is found as `y = C [delta, theta]`,
//! and the loss is `A y`. That form never divides by the eccentricity.

mod file;

pub use file::{LossesFile, Steel};

use super::{Pair, Square, runge_kutta, solve};
use crate::input::units::{AREA, FORCE, INERTIA, LENGTH, MOMENT, PER_LENGTH};
use file::{Carrier, Forces};
use schemars::JsonSchema;
use serde::Serialize;

/// Runge-Kutta steps in each part of the exact solution.
const STEPS: u32 = 200;

#[derive(Debug, Serialize, JsonSchema)]
pub struct Losses {
    #[schemars(transform = AREA.any())]
    pub concrete_area: f64,
    #[schemars(transform = INERTIA.any())]
    pub concrete_inertia: f64,
    /// Of the steel's centroid, below the concrete's.
    #[schemars(transform = LENGTH.any())]
    pub eccentricity: f64,
    /// `P` and `M` just after transfer.
    #[schemars(transform = FORCE.any())]
    pub force: f64,
    #[schemars(transform = MOMENT.any())]
    pub moment: f64,
    /// The creep coefficient at transfer, at loading and at the end.
    pub phi: [f64; 3],
    pub unloaded: Answers,
    pub loaded: Option<Answers>,
    /// What the tendons gain at once from a load on the whole section. The losses leave it out.
    #[schemars(transform = FORCE.any())]
    pub gain_at_loading: Option<f64>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Answers {
    /// Eqs 24 to 28, or 51 and 52.
    pub approximate: Loss,
    /// The same with all the steel at its centroid: eqs 31 and 32.
    pub lumped: Loss,
    /// The paper's equations without its approximation.
    pub exact: Loss,
    /// The exact loss of force at each creep coefficient on the way, in N.
    #[serde(skip)]
    pub course: Vec<(f64, f64)>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Loss {
    #[schemars(transform = FORCE.any())]
    pub force_loss: f64,
    #[schemars(transform = MOMENT.any())]
    pub moment_loss: f64,
    /// `1 - loss / initial`. A prestress without moment has no such ratio.
    pub force_efficiency: f64,
    pub moment_efficiency: Option<f64>,
    /// The shortening at the centroid since transfer, and the hogging curvature.
    pub shortening: f64,
    #[schemars(transform = PER_LENGTH.any())]
    pub curvature: f64,
    #[schemars(transform = FORCE.any())]
    pub layer_losses: Vec<f64>,
}

/// The section with its steel in layers, or lumped.
struct Member<'a> {
    file: &'a LossesFile,
    /// Each layer's `Es As`, and its level below the concrete's centroid.
    layers: Vec<(f64, f64)>,
    concrete: Square,
    a: Square,
    prestress: Pair,
    /// Eq. 12.
    f: Pair,
    phi: [f64; 3],
}

impl Forces {
    fn in_papers_signs(self) -> Pair {
        -Pair::new(self.axial, self.moment)
    }
}

impl<'a> Member<'a> {
    fn new(file: &'a LossesFile, lumped: bool) -> Self {
        let (outline, creep) = (file.section.outline(), &file.concrete.creep);
        let gross = outline.properties();
        let area: f64 = file.layers.iter().map(|layer| layer.area).sum();
        let centroid = file.layers.iter().map(|layer| layer.area * layer.depth).sum::<f64>() / area;
        let level = |depth: f64| if lumped { centroid } else { depth } - gross.centroid;
        let layers: Vec<(f64, f64)> =
            file.layers.iter().map(|layer| (file.steel.modulus * layer.area, level(layer.depth))).collect();
        let steel: Square = layers.iter().map(|&(stiffness, e)| stiffness * Square::new(1.0, e, e, e * e)).sum();
        let concrete = file.concrete.modulus * Square::new(gross.area, 0.0, 0.0, gross.inertia);
        let prestress: Pair =
            file.layers.iter().map(|layer| layer.force * Pair::new(1.0, layer.depth - gross.centroid)).sum();
        let shrinkage = Pair::new(creep.shrinkage, file.concrete.unequal_shrinkage / outline.depth());
        let phi = |age: f64| creep.ultimate * (1.0 - creep.half_time / (creep.half_time + age));
        let loaded = file.load.as_ref().and_then(|load| load.age).unwrap_or(file.age);
        Self {
            file,
            layers,
            concrete,
            a: steel * Square::from_diagonal(&concrete.diagonal().map(f64::recip)),
            prestress,
            f: (1.0 - file.concrete.k) * prestress + concrete * shrinkage / creep.ultimate,
            phi: [file.age, loaded, file.final_age.unwrap_or(f64::INFINITY)].map(phi),
        }
    }

    /// `(1 + factor A)^-1 forces`.
    fn restrained(&self, factor: f64, forces: Pair) -> Pair {
        solve(Square::identity() + factor * self.a, forces)
    }

    /// The concrete's share of the sustained load.
    fn load(&self) -> Option<Pair> {
        let load = self.file.load.as_ref()?;
        let forces = load.forces.in_papers_signs();
        Some(if load.on == Carrier::Section {
            self.restrained(1.0 - self.file.concrete.k * self.phi[1], forces)
        } else {
            forces
        })
    }

    /// The loss taken as linear in `phi`: eqs 23 to 28, 46 to 52, 64 and 65.
    fn approximate(&self, load: Option<Pair>) -> Pair {
        let (k, [first, second, last]) = (self.file.concrete.k, self.phi);
        let f = self.f + 0.5 * self.file.redundant.in_papers_signs();
        let unloaded = self.restrained(1.0 - k * last + 0.5 * (last - first), f);
        let Some(load) = load else { return unloaded * (last - first) };
        let loss_at_loading = self.a * unloaded * (second - first);
        let f_bar = (f - 0.5 * loss_at_loading) * (last - first) + (1.0 - k) * load * (last - second);
        self.restrained(1.0 - k * last + 0.5 * (last - second), f_bar)
    }

    /// Integrates `(1 + (1 - k phi) A) dy/dphi = F - (1 - k) A y`. Redundant forces grow in proportion to creep.
    fn exact(&self, load: Option<Pair>) -> Vec<(f64, Pair)> {
        let (k, [first, second, last]) = (self.file.concrete.k, self.phi);
        let mut course = vec![(first, Pair::zeros())];
        for (from, to, load) in [(first, second, None), (second, last, load)] {
            let slope = |phi: f64, y: Pair| {
                let redundant =
                    self.file.redundant.in_papers_signs() * (phi - first) / (last - first).max(f64::MIN_POSITIVE);
                self.restrained(1.0 - k * phi, self.f + redundant + (1.0 - k) * (load.unwrap_or_default() - self.a * y))
            };
            let step = (to - from) / f64::from(STEPS);
            for _ in 0..STEPS {
                let (phi, y) = course[course.len() - 1];
                course.push((phi + step, runge_kutta(slope, phi, y, step)));
            }
        }
        course
    }

    fn loss(&self, y: Pair) -> Loss {
        let (loss, strains) = (self.a * y, solve(self.concrete, y));
        let has_moment = self.prestress[1].abs() > 1e-9 * self.prestress[0] * self.file.section.outline().depth();
        Loss {
            force_loss: loss[0],
            moment_loss: loss[1],
            force_efficiency: 1.0 - loss[0] / self.prestress[0],
            moment_efficiency: has_moment.then(|| 1.0 - loss[1] / self.prestress[1]),
            shortening: strains[0],
            curvature: strains[1],
            layer_losses: self.layers.iter().map(|(stiffness, e)| stiffness * (strains[0] + e * strains[1])).collect(),
        }
    }
}

pub fn losses(file: &LossesFile) -> Losses {
    let (member, lumped) = (Member::new(file, false), Member::new(file, true));
    let answers = |is_loaded: bool| {
        let [load, lumped_load] = [&member, &lumped].map(|member| member.load().filter(|_| is_loaded));
        let course = member.exact(load);
        Answers {
            approximate: member.loss(member.approximate(load)),
            lumped: lumped.loss(lumped.approximate(lumped_load)),
            exact: member.loss(course[course.len() - 1].1),
            course: course.iter().map(|(phi, y)| (*phi, (member.a * y)[0])).collect(),
        }
    };
    let gross = file.section.outline().properties();
    let whole = file.load.as_ref().filter(|load| load.on == Carrier::Section);
    Losses {
        concrete_area: gross.area,
        concrete_inertia: gross.inertia,
        eccentricity: lumped.layers[0].1,
        force: member.prestress[0],
        moment: member.prestress[1],
        phi: member.phi,
        unloaded: answers(false),
        loaded: file.load.is_some().then(|| answers(true)),
        gain_at_loading: whole.zip(member.load()).map(|(load, share)| share[0] + load.forces.axial),
    }
}
