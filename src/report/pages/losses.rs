//! The report of the hand method for losses.

use crate::formula::losses::{Answers, Losses, LossesFile};
use crate::input::plain;
use crate::input::units::{AREA, FORCE, INERTIA, LENGTH, MOMENT, PER_LENGTH};
use crate::report::page::with_unit;
use crate::report::plot::{Mark, Plot};
use crate::report::{Grid, Page};

pub fn page(file: &LossesFile, losses: &Losses, warnings: &[String]) -> Page {
    let (units, [first, second, last]) = (file.units, losses.phi.map(plain));
    let mut page = Page::new(file.title.as_deref().unwrap_or("Loss of prestress by creep and shrinkage"), warnings);
    page.text(format!(
        "Ac = {}, Ic = {}, eg = {}. At transfer P = {} and M = {}.",
        units.show(losses.concrete_area, AREA),
        units.show(losses.concrete_inertia, INERTIA),
        units.show(losses.eccentricity, LENGTH),
        units.show(losses.force, FORCE),
        units.show(losses.moment, MOMENT),
    ));
    let at_loading = if losses.loaded.is_some() { format!(", {second} at loading") } else { String::new() };
    page.text(format!("The creep coefficient is {first} at transfer{at_loading} and {last} at the end."));

    let caption = "The loss of force as creep goes on. Markers are the paper's approximation at the end.";
    let mut plot = Plot::new("losses", caption, "creep coefficient", &with_unit("loss of force", &units.label(FORCE)));
    for (style, (name, answers)) in
        [("unloaded", Some(&losses.unloaded)), ("loaded", losses.loaded.as_ref())].into_iter().enumerate()
    {
        let Some(answers) = answers else { continue };
        page.grid(side_by_side(file, name, answers));
        plot.add(
            Mark::Line,
            style,
            format!("{name}, exact"),
            answers.course.iter().map(|&(phi, loss)| (phi, units.out(loss, FORCE))),
        );
        plot.add(Mark::Dots, style, "", [(losses.phi[2], units.out(answers.approximate.force_loss, FORCE))]);
    }
    if let Some(gain) = losses.gain_at_loading {
        page.text(format!(
            "The tendons also gain {} at once when the load goes on. The losses leave that out.",
            units.show(gain, FORCE)
        ));
    }
    page.end_summary();
    page.figure(plot);
    page.text("Ban and Muguruma's method, for an uncracked section with bonded tendons, no passive bars and no relaxation. Moments are positive in the sense of P e.");
    page
}

fn side_by_side(file: &LossesFile, name: &str, answers: &Answers) -> Grid {
    let (units, all) = (file.units, [&answers.approximate, &answers.lumped, &answers.exact]);
    let label = |name: &str, dimension| with_unit(name, &units.label(dimension));
    let mut grid = Grid::new([name, "approximate", "lumped", "exact"]);
    grid.numbers(label("loss of force", FORCE), all.map(|loss| units.out(loss.force_loss, FORCE)));
    grid.numbers(label("loss of moment", MOMENT), all.map(|loss| units.out(loss.moment_loss, MOMENT)));
    grid.numbers("force efficiency (%)", all.map(|loss| 100.0 * loss.force_efficiency));
    if answers.exact.moment_efficiency.is_some() {
        grid.numbers("moment efficiency (%)", all.iter().filter_map(|loss| Some(100.0 * loss.moment_efficiency?)));
    }
    grid.numbers("shortening", all.map(|loss| loss.shortening));
    grid.numbers(label("hogging curvature", PER_LENGTH), all.map(|loss| units.out(loss.curvature, PER_LENGTH)));
    for layer in 0..file.layers.len() {
        grid.numbers(
            label(&format!("loss in layer {layer}"), FORCE),
            all.map(|loss| units.out(loss.layer_losses[layer], FORCE)),
        );
    }
    grid
}
