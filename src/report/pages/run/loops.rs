//! Load against deflection, for each `displace` stage.

use super::MOST;
use crate::input::units::FORCE;
use crate::model::{Action, Displace, Model};
use crate::report::plot::{Mark, Plot, points};
use crate::report::words::{heading, shown, unit_of};
use crate::report::{Grid, Page};
use crate::results::{Results, StageResults, Table};

pub struct Loop<'a> {
    index: usize,
    stage: &'a StageResults,
    /// Until the page has shown it elsewhere.
    pub plot: Option<Plot>,
}

pub fn all<'a>(model: &Model, results: &'a Results) -> Vec<Loop<'a>> {
    let stages = std::iter::zip(&results.stages, &model.file.stages).enumerate();
    let loops = stages.filter_map(|(index, (stage, asked))| {
        let Action::Displace(displace) = &asked.action else { return None };
        Some(Loop { index, stage, plot: Some(plot(model, results, index, displace, stage.history.as_ref()?)) })
    });
    loops.take(MOST).collect()
}

fn plot(model: &Model, results: &Results, index: usize, displace: &Displace, history: &Table) -> Plot {
    let stage = &results.stages[index];
    let caption = format!(
        "Stage {index}, {}: the load against the deflection at {}, counted from the start of the stage.",
        stage.name,
        model.describe(displace.probe().place(&model.frame))
    );
    let (movement, force) = (results.units.movement(), unit_of(history, "force"));
    let mut plot = Plot::like(&format!("hysteresis-{index}"), caption, history, "deflection", "force");
    let computed = points(history, "deflection", "force");
    let end = computed.last().map_or(0.0, |point| point.0);
    plot.add(Mark::Line, 0, "computed", computed);
    let measured = std::iter::zip(displace.targets(), displace.measured.iter().flatten());
    let measured = measured.map(|(&to, &load)| (movement.out(to), force.of(results.units.out(load, FORCE))));
    plot.add(Mark::Dashed, 6, "measured", measured);

    let mut until_next = results.stages[index + 1..].iter().take_while(|stage| stage.kind != "displace");
    let release = until_next.find(|stage| stage.kind == "release");
    let unloading = release.and_then(|release| release.history.as_ref());
    let unloading = unloading.map(|unloading| points(unloading, "deflection", "force")).unwrap_or_default();
    // A release counts from the first of the stages that it undoes, and this plot from its own start.
    let shift = unloading.first().map_or(0.0, |start| end - start.0);
    plot.add(Mark::Line, 2, "release", unloading.iter().map(|&(deflection, force)| (deflection + shift, force)));
    let residuals = stage.residuals.iter().flat_map(|table| shown(table, "deflection"));
    let released = release.and_then(|release| Some(movement.of(release.residual?.deflection) + shift));
    plot.add(Mark::Dots, 1, "residual", residuals.chain(released).map(|x| (x, 0.0)));
    plot
}

impl Loop<'_> {
    pub fn add_to(self, page: &mut Page) {
        if self.plot.is_some() || self.stage.cycles.is_some() {
            page.heading(format!("Stage {}, {}", self.index, self.stage.name));
        }
        if let Some(plot) = self.plot {
            page.figure(plot);
        }
        let Some(cycles) = &self.stage.cycles else { return };
        let caption = "Equivalent damping and residual ratio, cycle by cycle.";
        let mut plot = Plot::new(&format!("cycles-{}", self.index), caption, "cycle", "ratio");
        for (style, name) in ["damping", "residual_ratio"].into_iter().enumerate() {
            plot.add(
                Mark::Joined,
                style,
                heading(cycles, name),
                (1..).map(f64::from).zip(cycles[name].iter().copied()),
            );
        }
        if cycles.rows() > 1 {
            page.figure(plot);
        }
        page.grid(Grid::of(cycles));
    }
}
