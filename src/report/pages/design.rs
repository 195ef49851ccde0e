//! The report of a design: each of the paper's steps with its formula and its numbers.

use crate::designed;
use crate::formula::design::{ANCHORING, Allowables, Design, DesignFile};
use crate::input::units::{
    AREA, FORCE, INERTIA, LENGTH, LINE_LOAD, MODULUS, MOMENT, PER_LENGTH, PER_VOLUME, RATIO, STRESS,
};
use crate::input::{Dimension, Units, plain, without_noise};
use crate::report::plot::section::{Spot, cross_section};
use crate::report::plot::{Mark, Plot};
use crate::report::words::with_unit;
use crate::report::{Grid, Page};

/// The lines of one step, with the symbols that are known so far.
struct Working {
    units: Units,
    /// The design's depth and force, beside which a result is rounding noise.
    depth: f64,
    force: f64,
    known: Vec<(&'static str, String)>,
    grid: Grid,
}

impl Working {
    fn know(&mut self, symbol: &'static str, value: f64, dimension: Dimension) {
        // With units of mixed sizes, the arithmetic holds only if each number carries its own.
        let number = self.units.spoken(dimension).show(value);
        self.known.insert(0, (symbol, if value < 0.0 || symbol == "L" { format!("({number})") } else { number }));
    }

    /// A line whose `formula` has a space around every symbol, so that numbers can be put in.
    fn line(&mut self, symbol: &'static str, formula: &str, value: f64, dimension: Dimension) {
        let Dimension([forces, lengths, _]) = dimension;
        let value = without_noise(value, 1e-2 * self.force.powi(forces) * self.depth.powi(lengths));
        let spoken = self.units.spoken(dimension);
        let number = |word| self.known.iter().find(|known| known.0 == word).map_or(word, |known| known.1.as_str());
        let close = |text: String| text.replace("( ", "(").replace(" )", ")").replace(" ,", ",").replace(" ²", "²");
        let (in_words, in_numbers) =
            (close(formula.into()), close(formula.split(' ').map(number).collect::<Vec<_>>().join(" ")));
        let in_numbers = if in_numbers == in_words { String::new() } else { in_numbers };
        self.grid.row([symbol.into(), in_words, in_numbers, spoken.show(value)]);
        self.know(symbol, value, dimension);
    }

    fn finish(&mut self, page: &mut Page, heading: &str) {
        page.heading(heading);
        page.grid(std::mem::replace(&mut self.grid, Self::blank()));
    }

    fn blank() -> Grid {
        Grid::new(["", "formula", "numbers", "result"])
    }
}

/// The `formula`, unless the user gave the value.
fn unless<T>(given: Option<T>, formula: &str) -> &str {
    if given.is_some() { "given" } else { formula }
}

pub fn page(file: &DesignFile, design: &Design, bending: &[(f64, f64)], warnings: &[String]) -> Page {
    let mut page = Page::new(file.title.as_deref().unwrap_or("Design of a prestressed section"), warnings);
    let mut working = Working {
        units: file.units,
        depth: design.section.depth,
        force: design.force,
        known: Vec::new(),
        grid: Working::blank(),
    };
    allowables(&mut working, file, design);
    working.finish(
        &mut page,
        "1. Allowable stresses. Unless given, they are Nagakura's table 4: an older Japanese code, not a current one",
    );
    section(&mut working, design);
    working.finish(&mut page, "2. The section: 1 is the top fibre, 2 the bottom");
    sizing(&mut working, file, design);
    working.finish(&mut page, "3. Moments and least section moduli");
    force(&mut working, file, design);
    working.finish(&mut page, "4. Force and cables");
    eccentricity(&mut working, file, design);
    working.finish(&mut page, "5. Eccentricity and ducts");
    checks(&mut working, design);
    working.finish(&mut page, "6. Stresses, each positive in the sense that is limited");

    let mut grid = Grid::new([
        "check".into(),
        with_unit("stress", &file.units.spoken(STRESS).label),
        "allowable".into(),
        "margin".into(),
        "verdict".into(),
    ]);
    for (check, number) in design.checks.iter().zip(1..) {
        let figures = [check.stress, check.allowable, check.margin]
            .map(|stress| plain(file.units.spoken(STRESS).out(without_noise(stress, file.concrete.fc))));
        grid.row(
            [format!("({number}) {}", check.name)].into_iter().chain(figures).chain([if check.passes {
                "passes"
            } else {
                "FAILS"
            }
            .into()]),
        );
    }
    page.grid(grid);
    if let Some(strength) = bending.iter().map(|point| point.1).reduce(f64::max) {
        let [strength, service] = [strength, design.transfer_moment + design.later_moment]
            .map(|moment| file.units.spoken(MOMENT).show(moment));
        page.text(format!("The flexural strength, by the engine with bonded cables and no factors, is {strength}. The service moment is {service}."));
    }
    if design.feasible {
        page.text("The design is feasible: all four checks pass and the ducts fit.");
    } else {
        page.alert(format!("The design is not feasible: {}.", design.problems.join("; ")));
    }
    page.end_summary();
    figures(&mut page, file, design, bending);
    page
}

fn allowables(working: &mut Working, file: &DesignFile, design: &Design) {
    let ([at_transfer, in_service, cap], own, allowable) =
        (Allowables::table4(file), &file.allowable, design.allowable);
    working.know("Fc", file.concrete.fc, STRESS);
    working.know("cap", cap, STRESS);
    let tension = |share: f64, of: &str| format!("min( {share} × {of} , cap / 10 )");
    working.line(
        "fc'",
        unless(own.transfer_compression, "min( 0.45 × Fc , cap )"),
        allowable.transfer_compression,
        STRESS,
    );
    working.line("ft'", unless(own.transfer_tension, &tension(at_transfer, "fc'")), allowable.transfer_tension, STRESS);
    working.line("fc", unless(own.service_compression, "min( Fc / 3 , cap )"), allowable.service_compression, STRESS);
    working.line("ft", unless(own.service_tension, &tension(in_service, "fc")), allowable.service_tension, STRESS);
}

fn section(working: &mut Working, design: &Design) {
    let section = design.section;
    if let Some(least) = design.least_depth {
        working.line("least D", "the depth that meets eqs 5 and 6", least, LENGTH);
    }
    working.line(
        "D",
        design.least_depth.map_or("given", |_| "the next 10 mm at which a design works"),
        section.depth,
        LENGTH,
    );
    working.line("A", "gross area", section.a, AREA);
    working.line("h1", "depth of the centroid", section.h1, LENGTH);
    working.line("I", "about the centroid", section.i, INERTIA);
    working.line("Z1", "I / h1", section.z1, MODULUS);
    working.line("Z2", "I / ( D − h1 )", section.z2, MODULUS);
    working.line("K1", "Z2 / A", section.k1, LENGTH);
    working.line("K2", "Z1 / A", section.k2, LENGTH);
}

fn sizing(working: &mut Working, file: &DesignFile, design: &Design) {
    working.know("L", file.span.unwrap_or(0.0), LENGTH);
    working.know("γ", file.unit_weight(), PER_VOLUME);
    working.know("wd", file.loads.transfer.unwrap_or(0.0), LINE_LOAD);
    working.know("wl", file.loads.later.unwrap_or(0.0), LINE_LOAD);
    working.line("Md", unless(file.moments.transfer, "( γ × A + wd ) × L ² / 8"), design.transfer_moment, MOMENT);
    working.line("Ml", unless(file.moments.later, "wl × L ² / 8"), design.later_moment, MOMENT);
    working.line("η", unless(file.eta, "by the method"), design.eta, RATIO);
    working.line("α", unless(file.alpha, "by the method and casting"), design.alpha, RATIO);
    working.line("R", "Ml + ( 1 − α ) × Md", design.conditions().sizing_moment(design.alpha), MOMENT);
    working.line("least Z1 (5)", "R / fc", design.least_moduli[0], MODULUS);
    working.line("least Z2 (6)", "R / ( ft + η × fc' )", design.least_moduli[1], MODULUS);
}

fn force(working: &mut Working, file: &DesignFile, design: &Design) {
    let cable = &design.cable;
    if file.top_tension {
        working.line("least P0 (9)", "( R − ft × Z2 − η × ft' × Z1 ) / ( η × ( K1 + K2 ) )", design.least_force, FORCE);
    } else {
        working.line("least P0 (8)", "( R − ft × Z2 ) / ( η × ( K1 + K2 ) )", design.least_force, FORCE);
    }
    working.line("P0", unless(file.force, "the nearest that works"), design.force, FORCE);
    working.know("count", cable.count.into(), RATIO);
    working.know("Py", cable.yield_load / f64::from(cable.count), FORCE);
    working.know("λx", cable.wobble_loss, RATIO);
    working.know("bends", cable.curvature_loss, RATIO);
    working.line("Pj", &format!("count × {ANCHORING} × Py"), cable.jack_force, FORCE);
    working.line("Px", "Pj × ( 1 − λx − bends )", cable.force, FORCE);
    working.line("cables", "P0 / Px , rounded up", design.cables.into(), RATIO);
}

fn eccentricity(working: &mut Working, file: &DesignFile, design: &Design) {
    working.line(
        "greatest ed (12)",
        if file.top_tension { "( ft' × Z1 + Md ) / P0" } else { "Md / P0" },
        design.greatest_ed,
        LENGTH,
    );
    let limits = [
        ("e at most (1)", "K2 + ( ft' × Z1 + Md ) / P0"),
        ("e at most (2)", "( fc' × Z2 + Md ) / P0 − K1"),
        ("e at least (3)", "K2 + ( Md + Ml − fc × Z1 ) / ( η × P0 )"),
        ("e at least (4)", "( Md + Ml − ft × Z2 ) / ( η × P0 ) − K1"),
    ];
    for ((name, formula), line) in limits.into_iter().zip(design.conditions().lines()) {
        working.line(name, formula, line.at(design.force), LENGTH);
    }
    for (symbol, size) in [("duct", design.cable.duct), ("cover", design.cable.cover), ("gap", design.cable.clearance)]
    {
        working.know(symbol, size, LENGTH);
    }
    if let Some(limit) = design.duct_limit {
        working.line("e at most (ducts)", "rows packed by duct , cover , gap", limit, LENGTH);
    }
    working.line("e", unless(file.eccentricity, "the greatest that these allow"), design.eccentricity, LENGTH);
    if let Some(force) = design.least_force_at_eccentricity {
        working.line("least P0 (7)", "( Md + Ml − ft × Z2 ) / ( η × ( K1 + e ) )", force, FORCE);
    }
}

fn checks(working: &mut Working, design: &Design) {
    let formulas = [
        ("(1)", "P0 × e / Z1 − P0 / A − Md / Z1"),
        ("(2)", "P0 / A + P0 × e / Z2 − Md / Z2"),
        ("(3)", "η × ( P0 / A − P0 × e / Z1 ) + ( Md + Ml ) / Z1"),
        ("(4)", "( Md + Ml ) / Z2 − η × ( P0 / A + P0 × e / Z2 )"),
    ];
    formulas
        .into_iter()
        .zip(design.checks)
        .for_each(|((name, formula), check)| working.line(name, formula, check.stress, STRESS));
}

fn figures(page: &mut Page, file: &DesignFile, design: &Design, bending: &[(f64, f64)]) {
    let (units, section, conditions) = (file.units, design.section, design.conditions());
    let (length, axis) = (
        |value: f64| units.out(value, LENGTH),
        |name: &str, dimension| with_unit(name, &units.spoken(dimension).label),
    );
    let (faces, covers) = ([-section.h1, section.depth - section.h1], Design::cover_limits(&section, &design.cable));

    page.heading("Figures");

    let ducts = design.ducts.iter().map(|&(depth, across)| Spot {
        depth,
        across,
        radius: 0.5 * design.cable.duct,
        colour: "#0072b2",
        note: String::new(),
    });
    let centre = Spot {
        depth: section.h1 + design.eccentricity,
        across: 0.0,
        radius: 0.0,
        colour: "#d55e00",
        note: format!("e = {}", units.show(without_noise(design.eccentricity, section.depth), LENGTH)),
    };
    page.figure(cross_section(
        "section",
        "The ducts packed as low as cover and spacing allow, and the centre of force taken.".into(),
        &design.shape,
        None,
        ducts.chain([centre]).collect(),
        units,
    ));

    // Against the reciprocal of the force, the four conditions are straight lines.
    let [least, most] = design.force_range.unwrap_or([design.force; 2]).map(|force| force.max(0.3 * design.force));
    let [left, right] = [0.7 / most.max(design.force), 1.3 / least.min(design.force)];
    let force = units.spoken(FORCE);
    let point = |inverse: f64, e: f64| (force.out(inverse.recip()).recip(), length(e));
    let mut magnel = Plot::new(
        "magnel",
        "Magnel's diagram: the forces and eccentricities that pass all four checks.",
        &format!("1 / P0 (1/{})", force.label),
        &axis("eccentricity", LENGTH),
    );
    let edges = (0..=400)
        .map(|step| left + (right - left) * f64::from(step) / 400.0)
        .map(|inverse| (inverse, conditions.eccentricities(inverse.recip())));
    let edges: Vec<_> = edges
        .map(|(inverse, [low, high])| (inverse, [low.max(covers[0]), high.min(covers[1])]))
        .filter(|(_, [low, high])| low <= high)
        .collect();
    let outline = edges
        .iter()
        .map(|edge| point(edge.0, edge.1[0]))
        .chain(edges.iter().rev().map(|edge| point(edge.0, edge.1[1])));
    magnel.add(Mark::Area, 6, "feasible", outline);
    for (style, (line, check)) in conditions.lines().into_iter().zip(design.checks).enumerate() {
        magnel.add(
            Mark::Line,
            style,
            format!("({}) {}", style + 1, check.name),
            [left, right].map(|inverse| point(inverse, line.at(inverse.recip()))),
        );
    }
    magnel.add(
        Mark::Dashed,
        6,
        "ducts",
        design.duct_limit.iter().flat_map(|&limit| [point(left, limit), point(right, limit)]),
    );
    magnel.add(Mark::Dots, 6, "design", [point(design.force.recip(), design.eccentricity)]);
    let shown = edges.iter().flat_map(|edge| edge.1).chain([design.eccentricity]).chain(design.duct_limit);
    let [top, bottom] = shown.fold([f64::INFINITY, f64::NEG_INFINITY], |[top, bottom], e| [top.min(e), bottom.max(e)]);
    let margin = 0.1 * section.depth;
    page.figure(
        magnel
            .downwards()
            .y_range(length(top - margin), length(bottom + margin))
            .x_range(point(left, 0.0).0, point(right, 0.0).0),
    );

    let (span, places) = (designed::span(file, design), || (0..=60).map(|step| f64::from(step) / 60.0));
    let mut zone = Plot::new(
        "cable-zone",
        "The cable zone under uniform loads, with the force at midspan all along.",
        &axis("x", LENGTH),
        &axis("eccentricity", LENGTH),
    );
    let limit = |which: usize| places().map(move |place| (length(place * span), length(design.zone_at(place)[which])));
    if design.eccentricity_range.is_some() {
        zone.add(Mark::Area, 6, "zone", limit(0).chain(limit(1).rev()));
    }
    zone.add(Mark::Line, 2, "limit in service", limit(0));
    zone.add(Mark::Line, 1, "limit at transfer", limit(1));
    zone.add(
        Mark::Dashed,
        0,
        "cable",
        places().map(|place| (length(place * span), length(design.eccentricity_at(place)))),
    );
    page.figure(zone.downwards().y_range(length(faces[0]), length(faces[1])));

    let mut strength = Plot::new(
        "strength",
        "The midspan section bent to failure by the engine.",
        &axis("curvature", PER_LENGTH),
        &axis("moment", MOMENT),
    );
    strength.add(
        Mark::Line,
        0,
        "",
        bending
            .iter()
            .map(|&(curvature, moment)| (units.spoken(PER_LENGTH).out(curvature), units.spoken(MOMENT).out(moment))),
    );
    if !strength.is_empty() {
        page.figure(strength);
    }
}
