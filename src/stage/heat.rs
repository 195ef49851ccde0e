//! A change of temperature, as a strain that carries no stress.

use super::run::Run;
use crate::element::Place;
use crate::mesh::Kind;
use crate::model::{Load, Temperature};
use std::ops::Range;

/// The changes of temperature among a stage's loads.
pub struct Heat<'a> {
    /// Each with the members that it warms.
    changes: Vec<(&'a Temperature, Range<usize>)>,
    /// The share of them that is on.
    share: f64,
}

impl<'a> Heat<'a> {
    pub fn of(loads: &'a [Load], run: &Run) -> Self {
        let changes =
            loads.iter().filter_map(|load| Some((load.temperature.as_ref()?, load.members(&run.model.frame))));
        Self { changes: changes.collect(), share: 0.0 }
    }

    /// Puts this `share` on, in place of any earlier attempt.
    pub fn bring_to(&mut self, share: f64, run: &mut Run) {
        let more = share - std::mem::replace(&mut self.share, share);
        for (temperature, members) in &self.changes {
            run.warm(members, |depth| more * temperature.at(depth));
        }
        if !self.changes.is_empty() {
            run.solver.restore();
        }
    }
}

impl Run<'_> {
    /// Steel without an `expansion` of its own takes that of the concrete around it.
    fn warm(&mut self, members: &Range<usize>, change: impl Fn(f64) -> f64) {
        let model = self.model;
        let of_section =
            |section: &String| model.materials[&model.sections[section].materials[0]].expansion.unwrap_or_default();
        let warmed = self.mesh.cells.iter().map(|cell| {
            let is_warmed = members.contains(&cell.member) && cell.kind != Kind::Buried;
            is_warmed.then(|| (model.frame.members[cell.member].axis, of_section(cell.section(model))))
        });
        let warmed: Vec<Option<(f64, f64)>> = warmed.collect();
        self.each_station(|cell, station, groups| {
            let Some((axis, around)) = warmed[cell] else { return };
            for patch in &station.patches {
                let expansion = patch.pour.and_then(|pour| model.materials[pour.material].expansion).unwrap_or(around);
                patch.stretch_freely(&mut groups.concrete, |level| expansion * change(axis + level));
            }
            // A bar that has not joined yet stays unstrained.
            let bars = station
                .bars
                .iter()
                .chain(&station.layers)
                .filter(|bar| bar.share > 0.0)
                .map(|bar| (bar.point, bar.level, bar.share));
            for (point, level, share) in
                bars.chain(station.strands.iter().map(|strand| (strand.point, strand.level, 1.0)))
            {
                groups.stretch_freely(
                    point,
                    share * groups[point.group].expansion.unwrap_or(around) * change(axis + level),
                );
            }
        });

        let groups = &mut self.solver.structure.groups;
        for (tendon, cable) in std::iter::zip(&self.mesh.tendons, &model.cables) {
            for (index, piece) in tendon.pieces.iter().enumerate().filter(|(_, piece)| piece.chord.is_some()) {
                let middle = tendon.middle(index);
                let Place::Along { member, x } = cable.place(middle) else { continue };
                let own = &model.frame.members[member];
                let expansion = groups[tendon.steel].expansion.unwrap_or(of_section(&own.span_at(x).section));
                let strain = expansion * change(own.axis + cable.level(&model.frame, middle));
                groups.stretch_freely(piece.middle(), if members.contains(&member) { strain } else { 0.0 });
            }
        }
        // A link belongs to no member, so it warms only with all of them, and as the first does.
        let first = &model.frame.members[0];
        for (_, point) in self.mesh.links.iter().filter(|_| members.len() == model.frame.members.len()) {
            let expansion = groups[point.group].expansion.unwrap_or(of_section(&first.spans[0].section));
            groups.stretch_freely(*point, expansion * change(first.axis));
        }
    }
}
