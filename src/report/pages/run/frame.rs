//! What the report of a frame shows in place of the plots along one member.

use super::MOST;
use crate::input::units::{FORCE, MOMENT, RATIO};
use crate::input::{Spoken, plain};
use crate::model::Model;
use crate::numeric::{range, signed_greatest};
use crate::report::plot::{Mark, Plot, frame};
use crate::report::words::{heading, shown, with_unit};
use crate::report::{Grid, Page};
use crate::results::{Results, StageResults};

/// A table gives no more joints, links or members than this. The CSV files hold all.
const MOST_ROWS: usize = 60;

pub fn add(page: &mut Page, model: &Model, results: &Results) {
    let last = &results.stages[results.stages.len() - 1];
    page.heading("Damage");
    page.figure(frame::damage(model, last));
    page.heading("At the end of each stage");
    let stages = results.stages.iter().enumerate().filter(|(_, stage)| stage.kind != "grout");
    for (index, stage) in stages.skip(results.stages.len().saturating_sub(MOST)) {
        page.figure(frame::deflected(model, index, stage));
        page.figure(frame::moments(model, index, stage));
    }
    storeys(page, results);
    page.heading("At the end");
    for grid in [reactions(last, results), members(last, results), links(last, results)] {
        if !grid.rows.is_empty() {
            page.grid(grid);
        }
    }
}

fn storeys(page: &mut Page, results: &Results) {
    let Some(table) = &results.stages[0].storeys else { return };
    page.heading("Storey drifts");
    let caption = "The greatest drift of each storey within a stage, and dashed, what a release leaves. Sway to the right is positive.";
    let mut plot = Plot::new("storeys", caption, "drift (%)", &heading(table, "y"));
    let stages = results.stages.iter().enumerate().filter(|(_, stage)| stage.kind != "grout");
    for (style, (index, stage)) in stages.skip(results.stages.len().saturating_sub(MOST)).enumerate() {
        let Some(storeys) = &stage.storeys else { continue };
        let (mark, column) = if stage.kind == "release" { (Mark::Dashed, "drift") } else { (Mark::Line, "drift_peak") };
        let (tops, heights) = (shown(storeys, "y"), shown(storeys, "height"));
        let steps = (0..tops.len())
            .flat_map(|row| [tops[row] - heights[row], tops[row]].map(|y| (100.0 * storeys[column][row], y)));
        plot.add(mark, style, format!("{index} {}", stage.name), steps);
    }
    page.figure(plot);
}

fn grid<const N: usize>(
    kind: &str,
    columns: [(&str, Spoken); N],
    rows: impl Iterator<Item = (String, [f64; N])>,
) -> Grid {
    let mut grid = Grid::new(
        [kind.to_string()].into_iter().chain(columns.iter().map(|(name, unit)| with_unit(name, &unit.label))),
    );
    for (name, values) in rows.take(MOST_ROWS) {
        grid.row(
            [name].into_iter().chain(std::iter::zip(values, &columns).map(|(value, (_, unit))| plain(unit.of(value)))),
        );
    }
    grid
}

fn reactions(stage: &StageResults, results: &Results) -> Grid {
    let unit = |dimension| results.units.spoken(dimension);
    let columns = [("reaction to the left", unit(FORCE)), ("up", unit(FORCE)), ("anticlockwise", unit(MOMENT))];
    let rows = stage.joints.iter().filter_map(|(name, joint)| {
        joint.reaction.map(|reaction| (name.clone(), [reaction.horizontal, reaction.vertical, reaction.moment]))
    });
    grid("joint", columns, rows)
}

fn members(stage: &StageResults, results: &Results) -> Grid {
    let unit = |dimension| results.units.spoken(dimension);
    let columns =
        [("axial", unit(FORCE)), ("shear", unit(FORCE)), ("moment min", unit(MOMENT)), ("moment max", unit(MOMENT))];
    let rows = stage.members.iter().map(|(name, member)| {
        let [axial, shear] = ["axial", "shear"].map(|column| signed_greatest(member.diagram[column].iter().copied()));
        let [least, greatest] = range(member.diagram["moment"].iter().copied());
        (name.clone(), [axial, shear, least, greatest])
    });
    grid("member", columns, rows)
}

fn links(stage: &StageResults, results: &Results) -> Grid {
    let columns = [
        ("force", results.units.spoken(FORCE)),
        ("elongation", results.units.movement()),
        ("strain", results.units.spoken(RATIO)),
    ];
    grid(
        "link",
        columns,
        stage.links.iter().map(|(name, link)| (name.clone(), [link.force, link.elongation, link.strain])),
    )
}

pub fn add_dry_joints(page: &mut Page, results: &Results) {
    let last = &results.stages[results.stages.len() - 1];
    let unit = || results.units.movement();
    let columns = [("widest opening", unit()), ("opening at the end", unit()), ("depth in contact at the end", unit())];
    let rows = last
        .dry_joints
        .iter()
        .map(|(name, joint)| (name.clone(), [joint.opening_greatest, joint.opening, joint.depth_in_contact]));
    if !last.dry_joints.is_empty() {
        page.grid(grid("dry joint", columns, rows));
    }
}
