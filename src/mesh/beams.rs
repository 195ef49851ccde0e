//! The beam of each cell, and the elastic springs that tie it to the next.

use super::layout::Layout;
use super::{Cell, Kind, Mesh, Stations};
use crate::element::{Beam, Formulation, Freedom, NewBeam, Structure, Sum};
use crate::model::Model;
use std::iter::zip;

/// A block that is rigid in shear has this many times the stiffness `EI / span^2`. Shear then adds
/// a millionth to a deflection, and rounding stays near the solver's tolerance.
pub const RIGID_SHEAR: f64 = 3e6;
/// Cells that bend as one are tied so that bending unevenly is some hundred times stiffer than evenly.
const TIE: f64 = 50.0;

impl Mesh {
    /// Makes them in this `order`.
    pub(super) fn add_beams(
        &mut self,
        model: &Model,
        order: &[usize],
        stations: &mut Stations,
        structure: &mut Structure,
    ) {
        let layouts: Vec<_> = self.cells.iter().map(|cell| stations.layout(cell, 0.0)).collect();
        let beams: Vec<Beam> =
            order.iter().map(|&cell| self.beam(model, cell, &layouts[cell], stations, structure)).collect();

        let mut internal = |cell: &Cell| Sum::of(structure.modes.add_unknown(cell.middle(), Freedom::Internal));
        let cells = || order.iter().map(|&cell| &self.cells[cell]);
        let bulges: Vec<_> =
            cells().map(|cell| (cell.formulation == Formulation::Projected).then(|| internal(cell))).collect();
        let new_beams = zip(order, zip(beams, bulges)).map(|(&index, (beam, bulge))| {
            let cell = &self.cells[index];
            let shear = (!beam.is_block() && beam.shear.is_some()).then(|| internal(cell));
            let growths =
                cell.crossings.iter().map(|crossing| self.tendons[crossing.tendon].slip_growth(crossing.piece));
            let slip_rates = growths.map(|growth| growth * cell.length().recip()).collect();
            NewBeam { index, beam, own: cell.formulation.modes(&cell.extent(), bulge, shear), slip_rates }
        });
        let new_beams = new_beams.collect();
        structure.set_beams(new_beams);

        for (index, (cell, layout)) in zip(&self.cells, layouts).enumerate() {
            if let Some(zone) = cell.tied_over {
                let length = structure.beams[index - 1].length + structure.beams[index].length;
                structure.add_tie([index - 1, index], TIE * layout.bending_stiffness(model) * zone * zone / length);
            }
        }
    }

    /// Of the cell with this `index`, which has this `layout` at its middle.
    fn beam(
        &mut self,
        model: &Model,
        index: usize,
        layout: &Layout,
        stations: &mut Stations,
        structure: &mut Structure,
    ) -> Beam {
        let (cell, groups) = (&self.cells[index], &mut structure.groups);
        let mut own = Vec::with_capacity(cell.formulation.stations().len());
        for &(place, share) in cell.formulation.stations() {
            let strands = cell.crossings.iter().map(|&crossing| {
                self.tendons[crossing.tendon].add_strand(model, cell, crossing, (place, share), groups)
            });
            let strands = strands.collect();
            own.push(stations.station(cell, index, (place, share), strands, groups));
        }
        let spans = if structure.is_chain { self.supports.len() as f64 } else { 2.0 };
        let rigid =
            RIGID_SHEAR * layout.bending_stiffness(model) * (spans / model.frame.members[cell.member].length).powi(2);
        let mut beam = Beam::new(own, layout.shear(rigid).filter(|_| cell.kind != Kind::Buried), rigid, layout.faces());
        for (strand, crossing) in cell.crossings.iter().enumerate() {
            let tendon = &self.tendons[crossing.tendon];
            beam.grip(strand, if tendon.waits_for_grout { 0.0 } else { tendon.grip(model, cell) });
        }
        if let Some(hinge) = cell.zone.filter(|_| model.sections[cell.section(model)].confined.is_some()) {
            beam.confine(hinge);
        }
        beam
    }
}
