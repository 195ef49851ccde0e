//! The report of the hand method for losses.

use crate::formula::losses::{Answers, Losses, LossesFile};
use crate::input::units::{AREA, FORCE, INERTIA, LENGTH, MOMENT, PER_LENGTH, RATIO};
use crate::input::{plain, without_noise};
use crate::report::plot::{Mark, Plot};
use crate::report::words::with_unit;
use crate::report::{Grid, Page};

/// The size of strain beside which another is rounding noise.
const USUAL_STRAIN: f64 = 1e-3;

pub fn page(file: &LossesFile, losses: &Losses, warnings: &[String]) -> Page {
    let (units, [first, second, last]) = (file.units, losses.phi.map(plain));
    let (force, depth) = (units.spoken(FORCE), file.section.outline().depth());
    let mut page = Page::new(file.title.as_deref().unwrap_or("Loss of prestress by creep and shrinkage"), warnings);
    page.text(format!(
        "Ac = {}, Ic = {}, eg = {}. At transfer P = {} and M = {}.",
        units.show(losses.concrete_area, AREA),
        units.show(losses.concrete_inertia, INERTIA),
        units.show(without_noise(losses.eccentricity, depth), LENGTH),
        force.show(losses.force),
        units.spoken(MOMENT).show(without_noise(losses.moment, losses.force * depth)),
    ));
    let at_loading = if losses.loaded.is_some() { format!(", {second} at loading") } else { String::new() };
    page.text(format!("The creep coefficient is {first} at transfer{at_loading} and {last} at the end."));

    let caption = "The loss of force as creep goes on. Markers are the paper's approximation at the end.";
    let mut plot = Plot::new("losses", caption, "creep coefficient", &with_unit("loss of force", &force.label));
    for (style, (name, answers)) in
        [("unloaded", Some(&losses.unloaded)), ("loaded", losses.loaded.as_ref())].into_iter().enumerate()
    {
        let Some(answers) = answers else { continue };
        page.grid(side_by_side(file, losses.force, name, answers));
        plot.add(
            Mark::Line,
            style,
            format!("{name}, exact"),
            answers.course.iter().map(|&(phi, loss)| (phi, force.out(loss))),
        );
        plot.add(Mark::Dots, style, "", [(losses.phi[2], force.out(answers.approximate.force_loss))]);
    }
    if let Some(gain) = losses.gain_at_loading {
        page.text(format!(
            "The tendons also gain {} at once when the load goes on. The losses leave that out.",
            force.show(without_noise(gain, losses.force))
        ));
    }
    page.end_summary();
    page.figure(plot);
    page.text("Ban and Muguruma's method, for an uncracked section with bonded tendons, no passive bars and no relaxation. Moments are positive in the sense of P e.");
    page
}

fn side_by_side(file: &LossesFile, prestress: f64, name: &str, answers: &Answers) -> Grid {
    let all = [&answers.approximate, &answers.lumped, &answers.exact];
    let depth = file.section.outline().depth();
    let mut grid = Grid::new([name, "approximate", "lumped", "exact"]);
    let row = |grid: &mut Grid, name: &str, dimension, scale: f64, values: [f64; 3]| {
        let unit = file.units.spoken(dimension);
        grid.numbers(with_unit(name, &unit.label), values.map(|value| unit.out(without_noise(value, scale))));
    };
    row(&mut grid, "loss of force", FORCE, prestress, all.map(|loss| loss.force_loss));
    row(&mut grid, "loss of moment", MOMENT, prestress * depth, all.map(|loss| loss.moment_loss));
    grid.numbers("force efficiency (%)", all.map(|loss| 100.0 * loss.force_efficiency));
    if answers.exact.moment_efficiency.is_some() {
        grid.numbers("moment efficiency (%)", all.iter().filter_map(|loss| Some(100.0 * loss.moment_efficiency?)));
    }
    row(&mut grid, "shortening", RATIO, USUAL_STRAIN, all.map(|loss| loss.shortening));
    row(&mut grid, "hogging curvature", PER_LENGTH, USUAL_STRAIN / depth, all.map(|loss| loss.curvature));
    for layer in 0..file.layers.len() {
        row(&mut grid, &format!("loss in layer {layer}"), FORCE, prestress, all.map(|loss| loss.layer_losses[layer]));
    }
    grid
}
