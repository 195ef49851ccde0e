//! Second order: half the square of a rotation, added to a strain.
//!
//! ```text
//! e = e_linear + 1/2 c r^2         for a strain e, a rotation r and a factor c
//! force on r  += c r F             with F the force on e
//! K = T' K_material T + c F        with T the chain rule, de = de_linear + c r dr
//! ```
//!
//! The elements see only the strain, so concrete, bars and internal tendons all follow the deflected
//! axis, and it is their joint force that a rotation works on. A tendon cannot buckle its own member.

use super::modes::Modes;
use super::sum::Sum;
use crate::lanes::{Column, Pack, WIDEST, each_part};
use std::collections::HashMap;
use std::iter::zip;

/// `deformation[target] += factor * deformation[source]^2 / 2`, for two packs of modes. No source is a target.
#[derive(Clone, Copy)]
struct Square {
    target: usize,
    source: usize,
    factor: Pack,
}

#[derive(Default)]
pub struct Squares {
    all: Vec<Square>,
    /// The packs of modes from this on serve only as sources.
    first_source: usize,
    /// The indices of the squares of each target.
    of_target: HashMap<usize, Vec<usize>>,
}

/// One term of `T' K T`: a coupling's stiffness, times two slopes, goes to another coupling.
struct Product {
    from: u32,
    to: u32,
    slopes: [u32; 2],
    count: f64,
}

#[derive(Default)]
pub struct SecondOrder {
    squares: Vec<Square>,
    /// Each source's coupling with itself.
    diagonals: Vec<usize>,
    products: Vec<Product>,
    /// The packs of modes and of couplings from these on are its own, and no element sets them.
    first_mode: usize,
    first_coupling: usize,
    /// 1, and then `c r` for each square.
    slopes: Vec<Pack>,
}

impl Squares {
    /// None yet, for these `modes`.
    pub fn new(modes: &Modes) -> Self {
        Self { first_source: modes.packs(), ..Self::default() }
    }

    /// Adds to the mode `target` the square of the mode `source`, which lies in the same lane.
    pub fn add(&mut self, target: usize, source: usize, factor: f64) {
        let index = self.find(target, |square| square.source == source / WIDEST);
        let index = index.unwrap_or_else(|| self.push(target, source / WIDEST));
        self.all[index].factor[target % WIDEST] = factor;
    }

    /// Adds the square of a `rotation` that is not yet among the `modes`.
    pub fn add_new(&mut self, target: usize, rotation: &Sum, factor: f64, modes: &mut Modes) {
        let lane = target % WIDEST;
        let idle = self.find(target, |square| square.source >= self.first_source && square.factor[lane] == 0.0);
        let index = idle.unwrap_or_else(|| self.push(target, modes.add_pack()));
        modes.set(WIDEST * self.all[index].source + lane, rotation);
        self.all[index].factor[lane] = factor;
    }

    /// The forces that these on the targets put on the sources.
    pub fn forces(&self, deformations: &Column, on_targets: &Column) -> Column {
        let mut forces = Column::zeros(deformations.len());
        for square in &self.all {
            for lane in 0..WIDEST {
                forces.0[square.source][lane] +=
                    square.factor[lane] * deformations.0[square.source][lane] * on_targets.0[square.target][lane];
            }
        }
        forces
    }

    fn find(&self, target: usize, suits: impl Fn(&Square) -> bool) -> Option<usize> {
        self.of_target.get(&(target / WIDEST))?.iter().copied().find(|&index| suits(&self.all[index]))
    }

    fn push(&mut self, target: usize, source: usize) -> usize {
        self.of_target.entry(target / WIDEST).or_default().push(self.all.len());
        self.all.push(Square { target: target / WIDEST, source, factor: Pack::ZERO });
        self.all.len() - 1
    }
}

impl SecondOrder {
    /// Adds the couplings that the `squares` need.
    pub fn new(Squares { all: squares, first_source, .. }: Squares, modes: &mut Modes) -> Self {
        let material = modes.couplings.clone();
        let mut known: HashMap<[usize; 2], usize> =
            material.iter().enumerate().map(|(index, &[a, b])| ([a.min(b), a.max(b)], index)).collect();
        let mut coupling =
            |a: usize, b: usize| *known.entry([a.min(b), a.max(b)]).or_insert_with(|| modes.couple(a, b));

        // What each mode's change is made of: its own linear part, and its sources, each with its slope.
        let mut parts: HashMap<usize, Vec<(usize, u32)>> = HashMap::new();
        for (slope, square) in zip(1.., &squares) {
            parts.entry(square.target).or_insert_with(|| vec![(square.target, 0)]).push((square.source, slope));
        }
        let parts_of = |mode: usize| parts.get(&mode).cloned().unwrap_or_else(|| vec![(mode, 0)]);
        let mut products = Vec::new();
        for (from, &[a, b]) in material.iter().enumerate() {
            for (i, of_i) in parts_of(a) {
                for (j, of_j) in
                    parts_of(b).into_iter().filter(|&(_, of_j)| of_i + of_j > 0 && (a != b || of_i <= of_j))
                {
                    // A coupling off the diagonal stands for two entries of the matrix.
                    let count = if i == j && (a != b || of_i != of_j) { 2.0 } else { 1.0 };
                    products.push(Product {
                        from: from as u32,
                        to: coupling(i, j) as u32,
                        slopes: [of_i, of_j],
                        count,
                    });
                }
            }
        }
        // A coupling of two targets adds to those of one, which must have been read by then.
        products.sort_by_key(|product| material[product.from as usize].iter().all(|mode| parts.contains_key(mode)));
        Self {
            diagonals: squares.iter().map(|square| coupling(square.source, square.source)).collect(),
            slopes: vec![Pack::splat(1.0); squares.len() + 1],
            squares,
            products,
            first_mode: first_source,
            first_coupling: material.len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.squares.is_empty()
    }

    pub fn add_squares(&mut self, deformations: &mut [Pack]) {
        each_part!(|part| for (square, slope) in zip(&self.squares, &mut self.slopes[1..]) {
            let rotation = deformations[square.source].get(part);
            slope.set(part, square.factor.get(part) * rotation);
            deformations[square.target].add(part, 0.5 * slope.get(part) * rotation);
        });
    }

    /// Turns the elements' forces and stiffness into those on the linear modes.
    pub fn apply_chain_rule(&self, forces: &mut [Pack], stiffness: &mut [Pack]) {
        forces[self.first_mode..].fill(Pack::ZERO);
        stiffness[self.first_coupling..].fill(Pack::ZERO);
        let slopes = &self.slopes[..];
        each_part!(|part| for &Product { from, to, slopes: [first, second], count } in &self.products {
            let factor = count * slopes[first as usize].get(part) * slopes[second as usize].get(part);
            let term = factor * stiffness[from as usize].get(part);
            stiffness[to as usize].add(part, term);
        });
        each_part!(|part| for (square, slope) in zip(&self.squares, &slopes[1..]) {
            let force = slope.get(part) * forces[square.target].get(part);
            forces[square.source].add(part, force);
        });
        self.add_geometric(1.0, forces, stiffness);
    }

    /// Takes out of `forces` what the chain rule made of these `shares` of the elements' forces.
    pub fn take_back(&self, shares: &[Pack], forces: &mut [Pack]) {
        each_part!(|part| for (square, slope) in zip(&self.squares, self.slopes.iter().skip(1)) {
            forces[square.source].add(part, -slope.get(part) * shares[square.target].get(part));
        });
    }

    /// Adds a multiple of the geometric stiffness, `c F`.
    pub fn add_geometric(&self, times: f64, forces: &[Pack], stiffness: &mut [Pack]) {
        each_part!(|part| for (square, &diagonal) in zip(&self.squares, &self.diagonals) {
            stiffness[diagonal].add(part, times * square.factor.get(part) * forces[square.target].get(part));
        });
    }
}
