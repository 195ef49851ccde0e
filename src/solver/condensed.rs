//! A frame's matrix, with the inner unknowns of each member condensed onto its joints.
//!
//! ```text
//! K_joints - sum(K_ji K_ii^-1 K_ij)      over the members
//! ```
//!
//! The members are eliminated side by side in vector lanes, and what is left goes to faer.

use super::elimination::{Elimination, LANES, Profile};
use super::lane_band::LaneBand;
use super::sparse::{Sparse, fill_reducing_order};
use crate::lanes::Column;
use crate::threads;
use std::cmp::Reverse;
use std::iter::zip;
use std::sync::atomic::{AtomicBool, Ordering};

/// A member that meets more joint unknowns than this is left to faer whole.
const MOST_IN_BORDER: usize = 40;
/// So many unknowns take about as long as a section.
const UNKNOWNS_IN_SECTION: usize = 4;

pub struct Condensed {
    /// Those of each elimination in turn, and then those between the joints.
    pub entries: Column,
    eliminations: Vec<Elimination>,
    /// The pack in which the entries of each start, and last those between the joints.
    starts: Vec<usize>,
    /// For each, where its corner adds to the joints' matrix.
    corners: Vec<Vec<[usize; 2]>>,
    places: Vec<Place>,
    /// The equation of each joint unknown, and room for a value of each.
    joint_equations: Vec<usize>,
    joint_values: Vec<f64>,
    joints: Sparse,
}

#[derive(Clone, Copy)]
enum Place {
    Joint(usize),
    Inner { elimination: usize, lane: usize, column: usize },
}

impl Condensed {
    /// For an upper triangle with entries at these `positions`. Each equation lies in one of the `members` or
    /// else at a joint, and those of one member come together, in their order along it. Each member is in one of the `teams`.
    pub fn new(mut members: Vec<Option<usize>>, teams: &[usize], positions: &[[usize; 2]]) -> Option<Self> {
        keep_members_apart(&mut members, positions);
        let eliminations = in_packs(profiles(&members, positions), teams);

        let mut places = vec![None; members.len()];
        for (index, elimination) in eliminations.iter().enumerate() {
            for (column, lane, equation) in elimination.inner_equations() {
                places[equation] = Some(Place::Inner { elimination: index, lane, column });
            }
        }
        let between_joints =
            positions.iter().copied().filter(|pair| pair.iter().all(|&equation| places[equation].is_none()));
        let of_corners = eliminations.iter().flat_map(Elimination::corner).map(|(_, pair)| pair);
        let pairs: Vec<[usize; 2]> = between_joints.chain(of_corners).collect();

        let unordered: Vec<usize> = (0..members.len()).filter(|&equation| places[equation].is_none()).collect();
        let order = fill_reducing_order(unordered.len(), &among(&unordered, members.len(), &pairs))?;
        let joint_equations: Vec<usize> = order.into_iter().map(|index| unordered[index]).collect();
        let joints = Sparse::new(joint_equations.len(), &among(&joint_equations, members.len(), &pairs))?;
        for (index, &equation) in joint_equations.iter().enumerate() {
            places[equation] = Some(Place::Joint(index));
        }

        let mut starts = vec![0];
        for elimination in &eliminations {
            starts.push(starts[starts.len() - 1] + elimination.size());
        }
        let mut condensed = Self {
            entries: Column::zeros(LANES * starts[eliminations.len()] + joints.matrix.nnz()),
            places: places.into_iter().flatten().collect(),
            joint_values: vec![0.0; joint_equations.len()],
            corners: Vec::new(),
            eliminations,
            starts,
            joint_equations,
            joints,
        };
        let first_of_joints = LANES * condensed.starts[condensed.eliminations.len()];
        for (elimination, &start) in zip(&condensed.eliminations, &condensed.starts) {
            elimination.fill_idle_lanes(&mut condensed.entries.0[start..]);
            let corner = elimination.corner().map(|(from, [a, b])| [from, condensed.entry(a, b) - first_of_joints]);
            condensed.corners.push(corner.collect());
        }
        Some(condensed)
    }

    /// Where an entry of its pattern goes.
    pub fn entry(&self, row: usize, column: usize) -> usize {
        match (self.places[row], self.places[column]) {
            (Place::Joint(a), Place::Joint(b)) => {
                LANES * self.starts[self.eliminations.len()] + self.joints.entry(a.min(b), a.max(b))
            }
            (Place::Inner { elimination, lane, column: own }, Place::Joint(_)) => {
                LANES * self.starts[elimination] + self.eliminations[elimination].border_entry(lane, own, column)
            }
            (Place::Joint(_), Place::Inner { .. }) => self.entry(column, row),
            (Place::Inner { elimination, lane, column: a }, Place::Inner { column: b, .. }) => {
                LANES * self.starts[elimination] + self.eliminations[elimination].band_entry(lane, a.min(b), a.max(b))
            }
        }
    }

    /// Each elimination is a block, and the joints are the last.
    pub fn block_starts(&self) -> Vec<usize> {
        self.starts.iter().map(|start| LANES * start).collect()
    }

    /// Lets `assemble` fill each block. Returns whether the matrix was positive definite.
    pub fn factorise(&mut self, assemble: &(dyn Fn(usize, &mut [f64]) + Sync)) -> bool {
        let (mut rest, are_definite) = (&mut self.entries.0[..], AtomicBool::new(true));
        let parts = self
            .eliminations
            .iter_mut()
            .map(|elimination| (rest.split_off_mut(..elimination.size()).unwrap_or_default(), elimination));
        threads::for_each(self.places.len() / UNKNOWNS_IN_SECTION, parts.enumerate(), |(block, (own, elimination))| {
            assemble(*block, bytemuck::cast_slice_mut(own));
            if !elimination.factorise(own) {
                are_definite.store(false, Ordering::Relaxed);
            }
        });

        assemble(self.eliminations.len(), bytemuck::cast_slice_mut(rest));
        let values = self.joints.matrix.values_mut();
        values.copy_from_slice(&bytemuck::cast_slice(rest)[..values.len()]);
        for (elimination, corner) in zip(&self.eliminations, &self.corners) {
            let condensed = elimination.condensed();
            for &[from, to] in corner {
                values[to] += condensed[from];
            }
        }
        are_definite.into_inner() && self.joints.factorise()
    }

    pub fn solve(&mut self, vector: &mut [f64]) {
        let sections = self.places.len() / UNKNOWNS_IN_SECTION;
        threads::for_each(sections, zip(&mut self.eliminations, &self.starts), |(elimination, start)| {
            elimination.forward(&self.entries.0[**start..], vector);
        });
        for elimination in &self.eliminations {
            elimination.load_joints(vector);
        }
        for (value, &equation) in zip(&mut self.joint_values, &self.joint_equations) {
            *value = vector[equation];
        }
        self.joints.solve(&mut self.joint_values);
        for (value, &equation) in zip(&self.joint_values, &self.joint_equations) {
            vector[equation] = *value;
        }
        threads::for_each(sections, zip(&mut self.eliminations, &self.starts), |(elimination, start)| {
            elimination.backward(&self.entries.0[**start..], vector);
        });
        for elimination in &self.eliminations {
            elimination.deliver(vector);
        }
    }
}

/// The members of a team share their lanes. Teams that leave some idle share with those nearest to them in length.
fn in_packs(profiles: Vec<Profile>, teams: &[usize]) -> Vec<Elimination> {
    let mut in_teams = vec![Vec::new(); teams.iter().max().map_or(0, |last| last + 1)];
    for (profile, &team) in zip(profiles, teams) {
        if !profile.equations.is_empty() && profile.border.len() <= MOST_IN_BORDER {
            in_teams[team].push(profile);
        }
    }
    in_teams
        .sort_by_key(|team| (team.len() < LANES, Reverse(team.iter().map(|profile| profile.equations.len()).max())));
    in_teams.concat().chunks(LANES).map(Elimination::new).collect()
}

/// Counts among the joints' each unknown that reaches into another member, or far along its own,
/// as the slip of a tendon at a joint and the deviator of an external one do.
fn keep_members_apart(members: &mut [Option<usize>], positions: &[[usize; 2]]) {
    let reaches = |members: &[Option<usize>], [a, b]: [usize; 2]| {
        members[a].is_some() && members[b].is_some() && (members[a] != members[b] || b - a > LaneBand::WIDEST)
    };
    let mut far: Vec<[usize; 2]> = positions.iter().copied().filter(|&pair| reaches(members, pair)).collect();
    far.sort_unstable();
    far.dedup();
    let mut counts = vec![0; members.len()];
    for &equation in far.iter().flatten() {
        counts[equation] += 1;
    }
    for [a, b] in far {
        if reaches(members, [a, b]) {
            members[if counts[a] > counts[b] { a } else { b }] = None;
        }
    }
}

fn profiles(members: &[Option<usize>], positions: &[[usize; 2]]) -> Vec<Profile> {
    let mut profiles = vec![Profile::default(); members.iter().flatten().max().map_or(0, |last| last + 1)];
    let mut columns = vec![0; members.len()];
    for (equation, member) in members.iter().enumerate() {
        if let Some(member) = *member {
            columns[equation] = profiles[member].add(equation);
        }
    }
    for &[a, b] in positions {
        match (members[a], members[b]) {
            (Some(member), Some(_)) => profiles[member].width = profiles[member].width.max(columns[b] - columns[a]),
            (Some(member), None) => profiles[member].meet(columns[a], b),
            (None, Some(member)) => profiles[member].meet(columns[b], a),
            (None, None) => {}
        }
    }
    profiles.iter_mut().for_each(|profile| profile.border.sort_unstable());
    profiles
}

/// The `pairs` of equations as an upper triangle, by their places among the `chosen` of so many.
fn among(chosen: &[usize], count: usize, pairs: &[[usize; 2]]) -> Vec<[usize; 2]> {
    let mut indices = vec![0; count];
    for (index, &equation) in chosen.iter().enumerate() {
        indices[equation] = index;
    }
    pairs.iter().map(|&[a, b]| [indices[a].min(indices[b]), indices[a].max(indices[b])]).collect()
}
