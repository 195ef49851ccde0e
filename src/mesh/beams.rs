//! The beam of each cell, and the elastic springs that make a block rigid in shear or tie it to the next.

use super::{Cell, Kind, Mesh, Stations};
use crate::element::{Beam, Formulation, Freedom, Groups, NewBeam, Structure, Sum};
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
        let bendings: Vec<f64> =
            self.cells.iter().map(|cell| stations.layout(cell, 0.0).bending_stiffness(model)).collect();
        let spans = if structure.is_chain { self.supports.len() as f64 } else { 2.0 };
        let rigid = |(cell, bending): (&Cell, &f64)| {
            RIGID_SHEAR * bending * (spans / model.frame.members[cell.member].length).powi(2)
        };
        let rigids: Vec<f64> = zip(&self.cells, &bendings).map(rigid).collect();
        let beams: Vec<Beam> =
            order.iter().map(|&cell| self.beam(model, cell, rigids[cell], stations, &mut structure.groups)).collect();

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

        for (index, (cell, rigid)) in zip(&self.cells, rigids).enumerate() {
            let beam = &structure.beams[index];
            if beam.is_block() && beam.shear.is_none() {
                structure.set_elastic(beam.mode(2), rigid * cell.length());
            }
        }
        for (index, (cell, bending)) in zip(&self.cells, bendings).enumerate() {
            if let Some(zone) = cell.tied_over {
                let length = structure.beams[index - 1].length + structure.beams[index].length;
                structure.add_tie([index - 1, index], TIE * bending * zone * zone / length);
            }
        }
    }

    /// Of the cell with this `index`. Its stiffness in shear is at most `rigid`.
    fn beam(&mut self, model: &Model, index: usize, rigid: f64, stations: &mut Stations, groups: &mut Groups) -> Beam {
        let cell = &self.cells[index];
        let mut own = Vec::with_capacity(cell.formulation.stations().len());
        for &(place, share) in cell.formulation.stations() {
            let strands = cell.crossings.iter().map(|&crossing| {
                self.tendons[crossing.tendon].add_strand(model, cell, crossing, (place, share), groups)
            });
            let strands = strands.collect();
            own.push(stations.station(cell, index, (place, share), strands, groups));
        }
        let layout = stations.layout(cell, 0.0);
        let mut beam = Beam::new(own, layout.shear(rigid).filter(|_| cell.kind != Kind::Buried), layout.faces());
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
