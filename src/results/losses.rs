//! What each piece of each tendon has lost, by cause.
//!
//! Creep and shrinkage are the concrete's free strain beside the tendon, times the steel's modulus.
//! The concrete springs back as the force falls, and that counts as `elastic`, so the causes sum to the total.

use super::state::State;
use super::table::Table;
use crate::input::units::{LENGTH, STRESS};
use crate::mesh::Status;
use crate::model::Action;
use crate::section::TimeStrain;
use std::iter::zip;

pub const CAUSES: [&str; 8] =
    ["friction", "seating", "elastic", "creep", "shrinkage", "relaxation", "loads", "lump_sum"];
const FRICTION: usize = 0;
const SEATING: usize = 1;
const ELASTIC: usize = 2;
const CREEP: usize = 3;
const SHRINKAGE: usize = 4;
const RELAXATION: usize = 5;
const LOADS: usize = 6;
const LUMP_SUM: usize = 7;

/// For each tendon, the account of each piece.
pub struct Losses(Vec<Vec<Account>>);

#[derive(Clone, Copy, Default)]
struct Account {
    lost: [f64; CAUSES.len()],
    /// As they were when it was last brought up to date.
    concrete: TimeStrain,
    relaxed: f64,
}

impl Losses {
    pub fn new(state: State) -> Self {
        Self(state.mesh.tendons.iter().map(|tendon| vec![Account::default(); tendon.pieces.len()]).collect())
    }

    /// Puts what the last stage has changed down to its causes.
    pub fn note(&mut self, state: State, action: &Action) {
        for (index, (name, tendon)) in state.model.file.tendons.iter().enumerate() {
            let mesh = &state.mesh.tendons[index];
            let points = &state.structure().groups[mesh.steel].points;
            let is_jacked = match action {
                Action::Prestress { tendons: Some(names), .. } => names.contains(name) && tendon.is_post_tensioned(),
                Action::Restress(restress) => restress.tendons.contains(name),
                _ => false,
            };
            let (modulus, strains) = (points.law.modulus(), state.time_strains_beside(index));
            for (piece, (account, concrete)) in zip(&mut self.0[index], strains).enumerate() {
                let point = mesh.pieces[piece].middle().index;
                if let Some(jacked) = mesh.jacked.as_ref().filter(|_| is_jacked) {
                    let x = mesh.jacked_at[point];
                    account.lost = Default::default();
                    account.lost[FRICTION] = (mesh.jack_force - jacked.force_before_seating(x)) / tendon.area;
                    account.lost[SEATING] = (jacked.force_before_seating(x) - jacked.force(x)) / tendon.area;
                } else if mesh.status != Status::Absent && !points.is_broken(point) {
                    account.lost[CREEP] += modulus * (account.concrete.creep - concrete.creep);
                    account.lost[SHRINKAGE] += modulus * (concrete.shrinkage - account.concrete.shrinkage);
                    account.lost[RELAXATION] += points.relaxed(point) - account.relaxed;
                }
                account.concrete = concrete;
                account.relaxed = points.relaxed(point);
                if mesh.status != Status::Absent {
                    let total = mesh.jack_force / tendon.area - points.response(point).stress;
                    account.lost[cause_of_rest(action, name)] += total - account.lost.iter().sum::<f64>();
                }
            }
        }
    }

    /// At the middle of each piece of a tendon that is stressed: `x`, each cause, and `total`.
    pub(super) fn table(&self, state: State, tendon: usize) -> Option<Table> {
        let mesh = &state.mesh.tendons[tendon];
        let rows = || self.0[tendon].iter().enumerate().filter(|(piece, _)| !mesh.pieces[*piece].is_buried);
        let mut table = state.table().with("x", LENGTH, rows().map(|(piece, _)| mesh.middle(piece)));
        for (cause, name) in CAUSES.into_iter().enumerate() {
            table = table.with(name, STRESS, rows().map(|(_, account)| account.lost[cause]));
        }
        let table = table.with("total", STRESS, rows().map(|(_, account)| account.lost.iter().sum()));
        (mesh.status != Status::Absent && mesh.jack_force > 0.0).then_some(table)
    }
}

fn cause_of_rest(action: &Action, tendon: &String) -> usize {
    match action {
        Action::Loss(loss) if loss.tendons.iter().flatten().any(|name| name == tendon) => LUMP_SUM,
        Action::Cut { tendons, .. } if tendons.contains(tendon) => LUMP_SUM,
        Action::Load { .. }
        | Action::Cast(_)
        | Action::Support(_)
        | Action::Displace(_)
        | Action::Shake(_)
        | Action::Release(_) => LOADS,
        _ => ELASTIC,
    }
}

impl State<'_> {
    /// For each piece of a tendon. One that slides feels the mean over its length.
    fn time_strains_beside(self, index: usize) -> Vec<TimeStrain> {
        let (mesh, cable, structure) = (&self.mesh.tendons[index], &self.model.cables[index], self.structure());
        let beside = |cell: usize, x: f64| {
            structure.beams[cell].middle().time_strain(&structure.groups, cable.level(&self.model.frame, x))
        };
        if !structure.groups[mesh.steel].slides {
            let of_piece = |piece: usize| {
                let cell = mesh.pieces[piece].strand.filter(|_| !cable.is_debonded_at(mesh.middle(piece)));
                cell.map(|(cell, _)| beside(cell, mesh.middle(piece))).unwrap_or_default()
            };
            return (0..mesh.pieces.len()).map(of_piece).collect();
        }
        let (mut mean, [first, last]) = (TimeStrain::default(), cable.profile.ends());
        for leg in &cable.route {
            for cell in self.mesh.members[leg.member].exposed.clone() {
                let x = leg.along_tendon(self.mesh.cells[cell].at(0.0));
                let share = f64::from((first..last).contains(&x)) * self.mesh.cells[cell].length()
                    / (cable.reach[1] - cable.reach[0]);
                let own = beside(cell, x);
                mean.creep += share * own.creep;
                mean.shrinkage += share * own.shrinkage;
            }
        }
        vec![mean; mesh.pieces.len()]
    }
}
