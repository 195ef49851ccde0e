//! The rotations whose squares second order adds to the strains.

use super::Mesh;
use super::cells::Kind;
use crate::element::{Beams, Formulation, Modes, Squares};
use crate::model::Model;
use std::iter::zip;

impl Mesh {
    /// Adds a mode for each rotation that has none yet.
    pub fn squares(&self, model: &Model, beams: &Beams, modes: &mut Modes) -> Squares {
        let mut squares = Squares::new(modes);
        for (cell, beam) in zip(&self.cells, beams.iter()).filter(|(cell, _)| cell.kind != Kind::Buried) {
            // The mean of w'^2 is that of the chord, and that of the bow away from it.
            let (target, length) = (beam.first_mode, cell.length());
            let chord = (&cell.ends[1].deflection - &cell.ends[0].deflection) * length.recip();
            squares.add_new(target, &chord, 1.0, modes);
            if cell.reading.is_none() {
                squares.add(target, beam.mode(1), length * length / 12.0);
            }
            if cell.formulation != Formulation::Block {
                squares.add(target, beam.mode(3), length * length / 180.0);
            }
        }
        // A rigid end that turns draws in towards its joint, which stretches the element beside it.
        for (member, mesh) in zip(&model.frame.members, &self.members) {
            let [start, end] = member.flexible();
            let ends = [(start, mesh.exposed.start), (member.length - end, mesh.exposed.end - 1)];
            for (joint, (rigid, cell)) in zip(&mesh.ends, ends).filter(|(_, (rigid, _))| *rigid > 0.0) {
                let factor = rigid / self.cells[cell].length();
                squares.add_new(beams[cell].first_mode, &joint.rotation, factor, modes);
            }
        }
        let of_tendons = self.tendons.iter().flat_map(|tendon| &tendon.pieces).filter_map(|piece| piece.chord.as_ref());
        for chord in self.links.iter().map(|(chord, _)| chord).chain(of_tendons) {
            chord.add_squares(modes, &mut squares);
        }
        squares
    }
}
