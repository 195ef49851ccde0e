//! The report of the hand method for creep.

use crate::formula::creep::{Creep, CreepFile};
use crate::input::plain;
use crate::input::units::{LENGTH, PER_LENGTH, STRESS};
use crate::report::plot::{Mark, Plot};
use crate::report::words::with_unit;
use crate::report::{Grid, Page};

pub fn page(file: &CreepFile, creep: &Creep, warnings: &[String]) -> Page {
    let (units, state) = (file.units, if file.cracked { "Cracked" } else { "Uncracked" });
    let mut page = Page::new(file.title.as_deref().unwrap_or("Creep of a reinforced beam"), warnings);
    page.text(format!(
        "{state}, with n = {} and J = {}. The neutral axis starts at a depth of {}.",
        plain(creep.n),
        plain(creep.steel_ratio),
        units.show(creep.axis, LENGTH)
    ));
    if let Some(initial) = &creep.initial {
        page.text(format!(
            "At loading the curvature is {} and the top stress {}.",
            units.spoken(PER_LENGTH).show(initial.curvature),
            units.spoken(STRESS).show(initial.stress_top)
        ));
    }
    let bars = file.bars.iter().map(|bar| format!("bar at {}", plain(units.out(bar.depth, LENGTH))));
    let header = ["age (days)", "T", "U", "curvature", "top stress"].map(String::from).into_iter().chain(bars);
    let mut grid = Grid::new(header.chain([with_unit("axis", &units.label(LENGTH))]));
    for (age, at) in creep.ages.iter().map(|at| (plain(at.age), at)).chain([("final".into(), &creep.last)]) {
        let ratios = [at.t, at.u, at.curvature, at.stress_top].into_iter().chain(at.bar_stresses.iter().copied());
        grid.row(
            [age]
                .into_iter()
                .chain(ratios.map(|ratio| format!("{:.4}", if ratio.abs() < 5e-5 { 0.0 } else { ratio })))
                .chain([plain(units.out(at.axis, LENGTH))]),
        );
    }
    page.grid(grid);
    page.text("Each is a ratio to its value at loading. T (curvature and steel stress) and U (concrete stress) are the paper's, with a fixed neutral axis. The other columns let it move, and are the ones to use.");
    page.end_summary();

    let shown: Vec<_> = creep
        .course
        .iter()
        .filter(|at| (0.01..=10.0).contains(&((at.age - file.age) * file.concrete.creep.rate)))
        .collect();
    let plot = |name: &str, caption: &str| {
        Plot::new(name, caption, "time under load (days)", "ratio to the value at loading").logarithmic_x()
    };
    let mut both = plot("creep", "The paper's T and U (dashed), and the same with a free neutral axis.");
    both.add(Mark::Line, 0, "curvature", shown.iter().map(|at| (at.age - file.age, at.curvature)));
    both.add(Mark::Dashed, 0, "T", shown.iter().map(|at| (at.age - file.age, at.t)));
    both.add(Mark::Line, 1, "top stress", shown.iter().map(|at| (at.age - file.age, at.stress_top)));
    both.add(Mark::Dashed, 1, "U", shown.iter().map(|at| (at.age - file.age, at.u)));
    page.figure(both);

    let (mut by_steel, ages) = (
        plot("steel-ratio", "T (above 1) and U (below) of this concrete for other amounts of steel."),
        shown.iter().map(|at| at.age).collect::<Vec<_>>(),
    );
    for (style, steel_ratio) in [0.0, 0.02, 0.05, 0.1, 0.2].into_iter().enumerate() {
        let ratios = file.fixed_axis(steel_ratio, &ages);
        for (which, label) in [format!("J = {steel_ratio}"), String::new()].into_iter().enumerate() {
            by_steel.add(
                Mark::Line,
                style,
                label,
                ages.iter().zip(&ratios).map(|(age, ratios)| (age - file.age, ratios[which])),
            );
        }
    }
    page.figure(by_steel);
    page
}
