//! The sparse tangent: its pattern is built once for a set of held unknowns, and refilled by a list of products.

use super::factor::Factor;
use super::sparse::fill_reducing_order;
use crate::element::{Entry, Freedom, LinearMap, Modes, Structure};
use crate::lanes::WIDEST;
use std::collections::BTreeSet;
use std::iter::zip;

#[derive(Default)]
pub struct System {
    /// The unknown of each equation. The driven one comes last.
    unknowns: Vec<usize>,
    held: Vec<bool>,
    pub driven: Option<usize>,
    pub border: Border,
    /// From the stiffness of the couplings to each block of the factor's entries. Those that stay elastic are summed once and for all.
    blocks: Vec<LinearMap>,
    factor: Option<Factor>,
    /// How often it has been factorised.
    pub factorisations: usize,
}

/// The driven unknown's column of the tangent.
#[derive(Default)]
pub struct Border {
    /// Its stiffness against itself.
    pub own: f64,
    /// Terms of its stiffness against the equations, each with its equation. Several may share one.
    pub terms: Vec<(usize, f64)>,
    products: Vec<Entry>,
}

impl Border {
    /// The force on the driven unknown of these `displacements` of the free ones.
    pub fn force(&self, displacements: &[f64]) -> f64 {
        self.terms.iter().map(|&(equation, stiffness)| stiffness * displacements[equation]).sum()
    }

    fn assemble(&mut self, stiffness: &[f64], equations: usize) {
        self.own = 0.0;
        self.terms.clear();
        for product in &self.products {
            let term = product.factor * stiffness[product.column as usize];
            match product.row as usize {
                equation if equation < equations => self.terms.push((equation, term)),
                _ => self.own += term,
            }
        }
    }
}

/// The upper triangle of the matrix, as the products that add to it. The column of each is its coupling.
struct Triangle {
    products: Vec<Entry>,
    /// The row and the column of each.
    positions: Vec<[usize; 2]>,
    border: Vec<Entry>,
}

impl System {
    pub fn new(structure: &Structure, held: &[bool], driven: Option<usize>) -> Self {
        let modes = &structure.modes;
        let mut free: Vec<usize> =
            (0..held.len()).filter(|&unknown| !held[unknown] && Some(unknown) != driven).collect();
        order_along_members(&mut free, modes);
        let mut triangle = Triangle::new(modes, &free, driven);
        let mut factor = if structure.is_chain {
            Factor::band(free.len(), &triangle.positions)
        } else {
            Factor::condensed(
                free.iter().map(|&unknown| modes.unknowns[unknown].place.member()).collect(),
                &structure.teams,
                &triangle.positions,
            )
        };
        if factor.is_none() {
            if let Some(order) = fill_reducing_order(free.len(), &triangle.positions) {
                free = order.into_iter().map(|equation| free[equation]).collect();
                triangle = Triangle::new(modes, &free, driven);
            }
            factor = Factor::sparse(free.len(), &triangle.positions);
        }

        let mut system = Self { held: held.into(), driven, ..Self::default() };
        system.unknowns = free.into_iter().chain(driven).collect();
        if let Some(factor) = factor {
            system.lay_out(structure, triangle, factor);
        }
        system
    }

    /// Points each product at its entry of the factor, and sums those that never change.
    fn lay_out(&mut self, structure: &Structure, triangle: Triangle, mut factor: Factor) {
        let mut constants = vec![None; structure.modes.couplings.len()];
        for (pack, stiffness) in structure.constant_couplings() {
            constants[pack] = Some(stiffness);
        }
        let starts = factor.block_starts();
        let (mut constant, mut products) = (factor.entries().to_vec(), vec![Vec::new(); starts.len()]);
        for (product, position) in zip(triangle.products, triangle.positions) {
            let (entry, coupling) = (factor.entry(position), product.column as usize);
            let block = starts.partition_point(|&start| start <= entry) - 1;
            match &constants[coupling / WIDEST] {
                Some(pack) => constant[entry] += product.factor * pack[coupling % WIDEST],
                None => products[block].push(Entry { row: (entry - starts[block]) as u32, ..product }),
            }
        }
        let ends = starts[1..].iter().copied().chain([constant.len()]);
        for ((&start, end), products) in zip(zip(&starts, ends), products) {
            self.blocks.push(LinearMap::new([end - start, WIDEST * constants.len()], &products, &constant[start..end]));
        }
        self.border.products = triangle.border;
        self.factor = Some(factor);
    }

    /// Whether it is the system of these held and driven unknowns.
    pub fn serves(&self, held: &[bool], driven: Option<usize>) -> bool {
        self.held == held && self.driven == driven
    }

    /// The unknowns that must be in equilibrium.
    pub fn unknowns(&self) -> &[usize] {
        &self.unknowns
    }

    /// The unknowns that are solved for.
    pub fn free(&self) -> &[usize] {
        &self.unknowns[..self.unknowns.len() - usize::from(self.driven.is_some())]
    }

    /// Assembles and factorises. Returns whether the matrix was positive definite.
    pub fn factorise(&mut self, stiffness: &[f64]) -> bool {
        self.border.assemble(stiffness, self.free().len());
        let Some(factor) = &mut self.factor else { return false };
        self.factorisations += 1;
        factor.factorise(&|block, entries| self.blocks[block].apply(stiffness, entries))
    }

    /// Turns forces on the equations into the displacements that they cause.
    pub fn solve(&mut self, vector: &mut [f64]) {
        if let Some(factor) = &mut self.factor {
            factor.solve(vector);
        }
    }
}

impl Triangle {
    fn new(modes: &Modes, free: &[usize], driven: Option<usize>) -> Self {
        let mut equations = vec![None; modes.unknowns.len()];
        for (equation, &unknown) in free.iter().chain(&driven).enumerate() {
            equations[unknown] = Some(equation);
        }
        let mut triangle = Self { products: Vec::new(), positions: Vec::new(), border: Vec::new() };
        for (coupling, [first, second]) in modes.coupled().enumerate() {
            for (&(a, of_a), &(b, of_b)) in
                modes.terms(first).iter().flat_map(|a| modes.terms(second).iter().map(move |b| (a, b)))
            {
                let (Some(i), Some(j)) = (equations[a], equations[b]) else {
                    continue;
                };
                if first == second && i > j {
                    continue;
                }
                let (row, column) = (i.min(j), i.max(j));
                let factor = of_a * of_b * if first != second && i == j { 2.0 } else { 1.0 };
                let product = Entry { row: row as u32, column: coupling as u32, factor };
                if column == free.len() {
                    triangle.border.push(product);
                } else {
                    triangle.products.push(product);
                    triangle.positions.push([row, column]);
                }
            }
        }
        triangle
    }
}

/// The order that keeps each member's matrix a band. Slips meet only the section's unknowns, so
/// within a node they stand either side of those.
fn order_along_members(free: &mut [usize], modes: &Modes) {
    let tendons = modes.unknowns.iter().filter_map(|unknown| match unknown.freedom {
        Freedom::Slip(steel) => Some(steel),
        _ => None,
    });
    let leading: Vec<usize> = tendons.collect::<BTreeSet<_>>().into_iter().step_by(2).collect();
    let rank = |unknown: usize| match modes.unknowns[unknown].freedom {
        Freedom::Slip(steel) if leading.binary_search(&steel).is_ok() => 0,
        Freedom::Axial | Freedom::Translation => 1,
        Freedom::Rotation => 2,
        Freedom::Slip(_) => 3,
        Freedom::Deflection | Freedom::Internal => 4,
    };
    free.sort_by(|&a, &b| {
        let [first, second] = [a, b].map(|unknown| modes.unknowns[unknown].place);
        first.member().cmp(&second.member()).then(first.x().total_cmp(&second.x())).then_with(|| rank(a).cmp(&rank(b)))
    });
}
