//! The report of one section.

use crate::element::Place;
use crate::input::units::{AREA, FORCE, INERTIA, LENGTH, MODULUS, MOMENT, PER_LENGTH, STRESS};
use crate::input::without_noise;
use crate::model::Model;
use crate::numeric::greatest_magnitude;
use crate::report::plot::{Mark, Plot, points, section::section};
use crate::report::words::with_unit;
use crate::report::{Grid, Page};
use crate::results::Table;
use crate::strength::{Landmark, Question, SectionResults};

pub fn page(model: &Model, question: &Question, results: &SectionResults) -> Page {
    let (units, &Question { member, x, stage, .. }) = (results.units, question);
    let mut page =
        Page::new(format!("The section at {}", model.describe(Place::Along { member, x })), &results.warnings);
    let force = units.spoken(FORCE);
    let scale = greatest_magnitude(&results.curve["moment"]) / units.out(model.frame.depth(), LENGTH);
    page.text(format!(
        "Bent in {} from the end of stage {stage}, {}, under an axial force of {}. Moments are about the member's axis, and the neutral axis is counted from the compressed face.",
        if question.is_hogging { "hogging" } else { "sagging" },
        model.file.stages[stage].name.as_deref().unwrap_or_default(),
        force.tell(without_noise(results.axial, scale)),
    ));
    let [moment, curvature, length] = [MOMENT, PER_LENGTH, LENGTH].map(|dimension| units.spoken(dimension));
    let columns = [("moment", &moment), ("curvature", &curvature), ("neutral axis", &length)];
    let mut grid =
        Grid::new(["state".into()].into_iter().chain(columns.map(|(name, unit)| with_unit(name, &unit.label))));
    let scale = greatest_magnitude(&results.curve["moment"]);
    for (name, at) in landmarks(results) {
        grid.numbers(
            name,
            [moment.of(without_noise(at.moment, scale)), curvature.of(at.curvature), length.of(at.neutral_axis)],
        );
    }
    page.grid(grid);
    properties(&mut page, results);
    page.end_summary();

    page.figure(curve(results));
    page.figure(section(model, 0, member, model.frame.members[member].span_at(x), x));
    if let Some(table) = &results.interaction {
        page.figure(interaction(table, results));
    }
    page
}

fn landmarks(results: &SectionResults) -> impl Iterator<Item = (&'static str, Landmark)> {
    let all = [
        ("at the stage's end", Some(results.start)),
        ("decompression", results.decompression),
        ("cracking", results.cracking),
        ("yield", results.first_yield),
        ("peak", results.peak),
        ("stress block", results.block),
    ];
    all.into_iter().filter_map(|(name, landmark)| Some((name, landmark?)))
}

fn properties(page: &mut Page, results: &SectionResults) {
    let (units, all) = (results.units, &results.properties);
    page.text(format!(
        "Its properties before it cracks. The transformed ones refer to a modulus of {}.",
        units.spoken(STRESS).tell(all.modulus)
    ));
    let columns = [
        ("area", AREA),
        ("centroid", LENGTH),
        ("inertia", INERTIA),
        ("modulus top", MODULUS),
        ("modulus bottom", MODULUS),
    ];
    let mut grid = Grid::new(
        ["section".into()].into_iter().chain(columns.map(|(name, dimension)| with_unit(name, &units.label(dimension)))),
    );
    for (name, own) in [("gross", &all.gross), ("net", &all.net), ("transformed", &all.transformed)] {
        grid.numbers(name, [own.area, own.centroid, own.inertia, own.modulus_top, own.modulus_bottom]);
    }
    page.grid(grid);
}

fn curve(results: &SectionResults) -> Plot {
    let [moment, curvature] = [MOMENT, PER_LENGTH].map(|dimension| results.units.spoken(dimension));
    let mut plot = Plot::like("curve", "Moment against curvature.", &results.curve, "curvature", "moment");
    plot.add(Mark::Line, 0, "", points(&results.curve, "curvature", "moment"));
    for (style, (name, at)) in landmarks(results).enumerate() {
        plot.add(Mark::Dots, style + 1, name, [(curvature.of(at.curvature), moment.of(at.moment))]);
    }
    plot
}

fn interaction(table: &Table, results: &SectionResults) -> Plot {
    let caption = "The peak moment under each axial force, with compression upwards.";
    let heading = |name: &str, dimension| with_unit(name, &results.units.spoken(dimension).label);
    let mut plot = Plot::new("interaction", caption, &heading("moment", MOMENT), &heading("axial force", FORCE));
    for (style, way) in ["sagging", "hogging"].into_iter().enumerate() {
        plot.add(Mark::Line, style, way, points(table, &format!("moment_{way}"), "axial"));
    }
    let [moment, force] = [MOMENT, FORCE].map(|dimension| results.units.spoken(dimension));
    plot.add(Mark::Dots, 2, "at the stage's end", [(moment.of(results.start.moment), force.of(results.axial))]);
    plot.downwards()
}
