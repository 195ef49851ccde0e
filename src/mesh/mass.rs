//! The masses, lumped at the nodes.

use super::Mesh;
use super::loads::{weight, weight_of_parts};
use crate::element::{Motion, Place, PointMass, Structure};
use crate::model::Model;
use crate::motion::GRAVITY;

/// What carries mass: a joint, a node or one of the model's masses.
pub struct Carrier {
    /// Its two displacements, without their mass.
    ways: [PointMass; 2],
    load: Carried,
}

enum Carried {
    Weight(f64),
    /// These lengths of these cells, each with the `x` of its section.
    Lengths(Vec<(usize, f64, f64)>),
}

impl Mesh {
    pub(super) fn add_carriers(&mut self, model: &Model, structure: &mut Structure) {
        let frame = &model.frame;
        let mut carrier = |motion: &Motion, [right, down]: [f64; 2], load: Carried| {
            let ways = [(&motion.axial, [right, down]), (&motion.deflection, [-down, right])]
                .map(|(sum, heading)| structure.add_mass(sum, heading));
            Carrier { ways, load }
        };
        let mut carriers = Vec::new();
        for mass in &model.file.masses {
            let place = mass.place(frame);
            let direction =
                if let Place::Along { member, .. } = place { frame.members[member].direction } else { [1.0, 0.0] };
            carriers.push(carrier(&self.motion_at(model, place), direction, Carried::Weight(mass.weight)));
        }
        let weighs = model.materials.values().any(|material| material.unit_weight > 0.0);
        for (member, mesh) in std::iter::zip(&frame.members, &self.members).filter(|_| weighs) {
            let (cells, [start, end]) = (mesh.exposed.clone(), member.flexible());
            for (node, (x, motion)) in mesh.nodes(&self.cells).enumerate() {
                let beside =
                    (cells.start + node).saturating_sub(1).max(cells.start)..(cells.start + node + 1).min(cells.end);
                carriers.push(carrier(
                    motion,
                    member.direction,
                    Carried::Lengths(beside.map(|cell| (cell, 0.5 * self.cells[cell].length(), x)).collect()),
                ));
            }
            for (joint, (cell, rigid, x)) in
                std::iter::zip(&mesh.ends, [(cells.start, start, start), (cells.end - 1, member.length - end, end)])
            {
                carriers.extend(
                    (rigid > 0.0).then(|| carrier(joint, member.direction, Carried::Lengths(vec![(cell, rigid, x)]))),
                );
            }
        }
        self.carriers = carriers;
    }

    /// With the parts that stages have cast so far.
    pub fn masses(&self, model: &Model, is_cast: impl Fn(usize) -> bool) -> Vec<PointMass> {
        let of_length = |&(cell, length, x): &(usize, f64, f64)| {
            let cell = &self.cells[cell];
            length
                * (weight(model, cell, x)
                    + weight_of_parts(model, &cell.section_at(model, x), |part| {
                        model.parts[part].is_cast_later && is_cast(part)
                    }))
        };
        let masses = self.carriers.iter().flat_map(|carrier| {
            let weight = match &carrier.load {
                Carried::Weight(weight) => *weight,
                Carried::Lengths(lengths) => lengths.iter().map(of_length).sum(),
            };
            carrier.ways.map(|way| PointMass { mass: weight / GRAVITY, ..way })
        });
        masses.filter(|point| point.mass > 0.0).collect()
    }
}
