//! The modes of a structure, and its way through each ground motion.

use super::MOST;
use crate::element::Place;
use crate::input::units::LENGTH;
use crate::model::{Action, Model, SPECTRAL_DAMPING, Shake};
use crate::motion::GRAVITY;
use crate::numeric::greatest_magnitude;
use crate::report::plot::{Mark, Plot, points};
use crate::report::words::{heading, shown, unit_of, with_unit};
use crate::report::{Grid, Page};
use crate::results::{Mode, Results, StageResults, Table};

/// A mode's greatest movement is drawn as this share of the structure's size.
const DRAWN: f64 = 0.1;

pub fn add(page: &mut Page, model: &Model, results: &Results) {
    let stages = std::iter::zip(&results.stages, &model.file.stages).enumerate();
    for (index, (stage, asked)) in
        stages.filter(|(_, (stage, _))| ["modes", "shake"].contains(&&stage.kind[..])).take(MOST)
    {
        page.heading(format!("Stage {index}, {}", stage.name));
        match (&asked.action, &stage.history) {
            (Action::Shake(shake), Some(history)) => {
                add_motion(page, index, shake, history);
                add_response(page, index, stage, history);
                add_storeys(page, index, stage);
            }
            _ => add_modes(page, model, index, stage),
        }
    }
}

fn add_modes(page: &mut Page, model: &Model, index: usize, stage: &StageResults) {
    let mut grid = Grid::new(["mode", "period (s)", "mass horizontal (%)", "mass vertical (%)"]);
    for (order, (&period, mode)) in std::iter::zip(&stage.periods, &stage.modes).enumerate() {
        let [horizontal, vertical] =
            [mode.mass_horizontal, mode.mass_vertical].map(|share| (1e3 * share).round() / 10.0);
        grid.numbers((order + 1).to_string(), [period, horizontal, vertical]);
    }
    page.grid(grid);
    for (order, mode) in stage.modes.iter().enumerate().take(4) {
        page.figure(shape(model, &format!("mode-{index}-{order}"), format!("The shape of mode {}.", order + 1), mode));
    }
}

fn shape(model: &Model, name: &str, caption: String, mode: &Mode) -> Plot {
    let (units, frame, table) = (model.file.units, &model.frame, &mode.shape);
    let mut plot =
        Plot::new(name, caption, &with_unit("x", &units.label(LENGTH)), &with_unit("y", &units.label(LENGTH)));
    let rows: Vec<usize> = (0..table.rows()).collect();
    for own in rows.chunk_by(|&a, &b| table["member"][a] == table["member"][b]) {
        for (mark, style, size) in [(Mark::Dashed, 6, 0.0), (Mark::Line, 0, DRAWN * frame.size())] {
            let moved = |&row: &usize| {
                let place =
                    Place::Along { member: table["member"][row] as usize, x: table["x"][row] * units.size(LENGTH) };
                let [right, down] = frame.position(place, 0.0);
                (
                    units.out(right + size * table["horizontal"][row], LENGTH),
                    -units.out(down + size * table["vertical"][row], LENGTH),
                )
            };
            plot.add(mark, style, "", own.iter().map(moved));
        }
    }
    plot
}

/// The first earthquake's deflection, for a page that has no loop to open with.
pub fn first_sway(results: &Results) -> Option<Plot> {
    let history = results.stages.iter().find(|stage| stage.kind == "shake")?.history.as_ref()?;
    Some(curve("sway", "The deflection from the ground, in the first earthquake.", history, "time", "deflection"))
}

fn curve(name: &str, caption: &str, history: &Table, x: &str, y: &str) -> Plot {
    let mut plot = Plot::like(name, caption, history, x, y);
    plot.add(Mark::Line, 0, "", points(history, x, y));
    plot
}

fn add_response(page: &mut Page, index: usize, stage: &StageResults, history: &Table) {
    let curves = [
        ("sway", "The deflection from the ground.", "time", "deflection"),
        ("loop", "The base shear against the deflection.", "deflection", "force"),
        ("base-shear", "The base shear.", "time", "force"),
        ("acceleration", "The acceleration of the watched place, with that of the ground.", "time", "acceleration"),
    ];
    for (name, caption, x, y) in curves {
        page.figure(curve(&format!("{name}-{index}"), caption, history, x, y));
    }
    let families = [
        (
            "energy_",
            "The work of the ground, and where it has gone.",
            with_unit("energy", &unit_of(history, "energy_input").label),
        ),
        ("force_", "The mean force in each tendon.", heading(history, "force")),
        ("drift_", "The drift of each storey, from the bottom up.", "drift (%)".into()),
    ];
    for (start, caption, axis) in families {
        let mut plot = Plot::new(
            &format!("{}-in-time-{index}", start.trim_end_matches('_')),
            caption,
            &heading(history, "time"),
            &axis,
        );
        let columns = history.names().filter_map(|name| Some((name, name.strip_prefix(start)?)));
        for (style, (column, label)) in columns.enumerate().take(MOST) {
            let scale = if start == "drift_" { 100.0 } else { 1.0 };
            plot.add(
                Mark::Line,
                style,
                label,
                points(history, "time", column).into_iter().map(|(time, value)| (time, scale * value)),
            );
        }
        if !plot.is_empty() && (start != "drift_" || stage.floor_accelerations.len() > 1) {
            page.figure(plot);
        }
    }
}

fn add_storeys(page: &mut Page, index: usize, stage: &StageResults) {
    let Some(storeys) = &stage.storeys else { return };
    let (tops, heights, level) = (shown(storeys, "y"), shown(storeys, "height"), heading(storeys, "y"));
    let mut grid = Grid::new(["storey", &level, "peak drift (%)", "drift at the end (%)", "peak acceleration (g)"]);
    for (row, &top) in tops.iter().enumerate() {
        let [peak, left] = ["drift_peak", "drift"].map(|column| (1e5 * storeys[column][row]).round() / 1e3);
        grid.numbers((row + 1).to_string(), [top, peak, left, storeys["acceleration_peak"][row]]);
    }
    page.grid(grid);
    if tops.len() < 2 {
        return;
    }
    let mut drifts =
        Plot::new(&format!("storey-drifts-{index}"), "The size of each storey's drift.", "drift (%)", &level);
    for (style, (label, column)) in [("peak", "drift_peak"), ("at the end", "drift")].into_iter().enumerate() {
        let step = |row: usize| [tops[row] - heights[row], tops[row]].map(|y| (100.0 * storeys[column][row].abs(), y));
        drifts.add(Mark::Line, style, label, (0..tops.len()).flat_map(step));
    }
    page.figure(drifts);
    let mut floors = Plot::new(
        &format!("floors-{index}"),
        "The peak acceleration of the ground and of each floor.",
        "acceleration (g)",
        &level,
    );
    let ground = stage.history.as_ref().map(|history| (greatest_magnitude(&history["ground"]), tops[0] - heights[0]));
    let peaks = storeys["acceleration_peak"].iter().map(|peak| peak.abs());
    floors.add(Mark::Joined, 0, "", ground.into_iter().chain(peaks.zip(tops)));
    let strongest = greatest_magnitude(&storeys["acceleration_peak"]).max(ground.map_or(0.0, |ground| ground.0));
    page.figure(floors.x_range(0.0, 1.1 * strongest.max(1e-3)));
}

fn add_motion(page: &mut Page, index: usize, shake: &Shake, history: &Table) {
    page.figure(curve(&format!("ground-{index}"), "The acceleration of the ground.", history, "time", "ground"));
    let mut plot = Plot::new(
        &format!("spectrum-{index}"),
        "The motion's response spectrum, at 5 % damping.",
        "period (s)",
        "acceleration (g)",
    );
    let periods = (0..=60).map(|step| 0.05 * 100_f64.powf(f64::from(step) / 60.0));
    plot.add(
        Mark::Line,
        0,
        "",
        periods.map(|period| (period, shake.motion.spectral_acceleration(period, SPECTRAL_DAMPING) / GRAVITY)),
    );
    page.figure(plot.logarithmic_x());
}
