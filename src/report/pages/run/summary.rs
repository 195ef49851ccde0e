//! What an engineer asks first of a run. Each row holds one state.

use crate::input::units::{FORCE, LENGTH, MOMENT, RATIO, STRESS};
use crate::input::{Units, plain, without_noise};
use crate::model::Model;
use crate::numeric::{first_greatest, range, signed_greatest};
use crate::report::words::with_unit;
use crate::report::{Grid, Page};
use crate::results::cycles::Comparison;
use crate::results::{LimitCheck, Results, StageResults};

/// With more rows than this, the table of tendons gives only the first and the last state of each.
const MOST_TENDON_ROWS: usize = 24;

pub fn page(model: &Model, results: &Results) -> Page {
    let mut page = Page::new(model.file.title.as_deref().unwrap_or("Untitled model"), &results.warnings);
    page.text(match model.frame.is_single {
        true => "At the end of each stage, the extremes along the member. Down, sagging and tension are positive.",
        false => {
            "At the end of each stage, the extremes over all members. Right, down, sagging and tension are positive."
        }
    });
    page.grid(extremes(model, results));
    let tendons = tendons(results);
    if !tendons.rows.is_empty() {
        page.text("The force along each tendon, and the share of the stressing force that it has lost.");
        page.grid(tendons);
    }
    for (index, stage) in results.stages.iter().enumerate() {
        if let Some(event) = event(stage, results.units) {
            page.text(format!("Stage {index}, {}: {event}.", stage.name));
        }
        if let Some(drifts) = drifts(stage, results.units) {
            page.text(format!("Stage {index}, {}: {drifts}.", stage.name));
        }
        for check in &stage.limits {
            page.text(format!("Stage {index}, {}: {}.", stage.name, against_limits(check, results.units)));
        }
        if let Some(comparison) = &stage.comparison {
            page.grid(against_test(comparison, stage, results.units));
        }
    }
    page
}

fn against_limits(check: &LimitCheck, units: Units) -> String {
    let unit = units.spoken(STRESS);
    let is_squeezed = check.compression.is_some_and(|limit| check.stress_least < -limit);
    let is_stretched = check.tension.is_some_and(|limit| check.stress_greatest > limit);
    let limits =
        [("at least", check.compression.map(|limit| -limit), is_squeezed), ("at most", check.tension, is_stretched)];
    let told = limits.into_iter().filter(|&(_, _, is_past)| check.passes || is_past);
    let limits: Vec<String> =
        told.filter_map(|(words, limit, _)| Some(format!("{words} {}", unit.tell(limit?)))).collect();
    format!(
        "{} has from {} to {}, which is {} the {} of {}",
        check.part.as_ref().unwrap_or(&check.material),
        unit.tell(without_noise(check.stress_least, check.stress_greatest.abs())),
        unit.tell(without_noise(check.stress_greatest, check.stress_least.abs())),
        if check.passes { "within" } else { "past" },
        if limits.len() == 1 { "limit" } else { "limits" },
        limits.join(" and "),
    )
}

fn label(stage: &StageResults) -> String {
    match &stage.kind[..] {
        _ if !stage.converged => format!("{} (stopped short)", stage.name),
        "age" => format!("{} ({} days)", stage.name, plain(stage.age)),
        _ => stage.name.clone(),
    }
}

fn extremes(model: &Model, results: &Results) -> Grid {
    let movement = results.units.movement();
    let [force, moment, stress] = [FORCE, MOMENT, STRESS].map(|dimension| results.units.spoken(dimension));
    let columns = [
        (if model.frame.is_single { "deflection" } else { "vertical" }, &movement),
        (if model.frame.is_single { "axial movement" } else { "horizontal" }, &movement),
        ("moment min", &moment),
        ("moment max", &moment),
        ("shear", &force),
        ("concrete min", &stress),
        ("concrete max", &stress),
    ];
    let names = columns.iter().map(|(name, unit)| with_unit(name, &unit.label));
    let mut grid = Grid::new(["stage".into(), "name".into()].into_iter().chain(names));
    for (index, stage) in results.stages.iter().enumerate() {
        let diagrams = stage.of_members(&stage.diagram, |member| &member.diagram);
        let column = |name: &'static str| diagrams.clone().flat_map(move |diagram| &diagram[name]).copied();
        let [axial, deflection] = greatest_movements(model, stage);
        let [least_moment, greatest_moment] = range(column("moment"));
        let shear = signed_greatest(column("shear"));
        // Between the nodes there are only the elements' own sections to ask.
        let tables = diagrams.clone().chain(stage.of_members(&stage.sections, |member| &member.sections));
        // A part has no stress until it joins, which is no extreme.
        let stresses =
            tables.flat_map(|table| &table.columns).filter(|column| column.dimension == STRESS).flat_map(|column| {
                let is_own = ["stress_top", "stress_bottom"].contains(&&column.name[..]);
                column.values.iter().copied().filter(move |&stress| is_own || stress != 0.0)
            });
        let [least_stress, greatest_stress] = range(stresses);
        let values = [deflection, axial, least_moment, greatest_moment, shear, least_stress, greatest_stress];
        let cells = std::iter::zip(values, columns).map(|(value, (_, unit))| plain(unit.of(value)));
        grid.row([index.to_string(), label(stage)].into_iter().chain(cells));
    }
    grid
}

/// To the right and down, which for a single member is along it and across it.
fn greatest_movements(model: &Model, stage: &StageResults) -> [f64; 2] {
    let members = std::iter::zip(&model.frame.members, stage.of_members(&stage.nodes, |member| &member.nodes));
    let of_nodes = members.flat_map(|(member, nodes)| {
        std::iter::zip(&nodes["axial"], &nodes["deflection"]).map(|(&along, &across)| member.to_global(along, across))
    });
    let moved = of_nodes.chain(stage.joints.values().map(|joint| [joint.horizontal, joint.vertical]));
    let greatest = [0, 1].map(|way| signed_greatest(moved.clone().map(|moved| moved[way])));
    greatest.map(|way| without_noise(way, 1e3 * greatest[0].hypot(greatest[1])))
}

fn tendons(results: &Results) -> Grid {
    let force = results.units.spoken(FORCE);
    let forces = ["least", "mean", "greatest"].map(|name| with_unit(name, &force.label));
    let mut grid =
        Grid::new(["tendon", "stage", "name"].map(String::from).into_iter().chain(forces).chain(["loss (%)".into()]));
    let names = results.stages[0].tendons.keys();
    let is_long = names.len() * results.stages.len() > MOST_TENDON_ROWS;
    for name in names {
        let is_in_action = |(_, stage): &(usize, &StageResults)| {
            let tendon = &stage.tendons[name];
            stage.kind != "grout" && (tendon.mean_force != 0.0 || tendon.loss.is_some())
        };
        let mut stages: Vec<(usize, &StageResults)> = results.stages.iter().enumerate().filter(is_in_action).collect();
        if is_long && stages.len() > 2 {
            stages.drain(1..stages.len() - 1);
        }
        for (index, stage) in stages {
            let tendon = &stage.tendons[name];
            let [least, greatest] = range(tendon.diagram["force"].iter().chain(&tendon.forces["force"]).copied());
            let forces =
                [least, tendon.mean_force.max(least).min(greatest), greatest].map(|value| plain(force.of(value)));
            let loss =
                tendon.loss.map(|loss| format!("{:.1}", (1000.0 * loss).round() / 10.0 + 0.0)).unwrap_or_default();
            grid.row([name.clone(), index.to_string(), label(stage)].into_iter().chain(forces).chain([loss]));
        }
    }
    grid
}

/// What a stage found on its way.
fn event(stage: &StageResults, units: Units) -> Option<String> {
    let movement = units.movement();
    if !stage.periods.is_empty() {
        return Some(format!(
            "periods of {} s",
            stage.periods.iter().map(|&period| plain(period)).collect::<Vec<_>>().join(", ")
        ));
    }
    if stage.kind == "shake" {
        return shaking(stage, units);
    }
    if let Some(residual) = stage.residual {
        return Some(format!(
            "residual deflection {}, ratio {:.3}",
            movement.tell(residual.deflection),
            residual.ratio
        ));
    }
    let peak = stage.peak?;
    let size = match peak.force {
        Some(force) => format!("force {}", units.spoken(FORCE).tell(force)),
        None => format!("load factor {}", plain(peak.factor)),
    };
    Some(format!("peak {size}, at a deflection of {} from the start of the stage", movement.tell(peak.deflection)))
}

fn shaking(stage: &StageResults, units: Units) -> Option<String> {
    let (peak, drift, movement) = (stage.peak?, stage.drift?, units.movement());
    let percent = |drift: f64| (1e5 * drift).round() / 1e3 + 0.0;
    let mut words =
        format!("peak deflection {}, peak drift {:.3} %", movement.tell(peak.deflection), percent(drift.peak));
    if let Some((left, drift)) = stage.residual.zip(drift.residual) {
        words += &format!(
            "; residual deflection {} from this stage, residual drift {:.3} % in all",
            movement.tell(left.deflection),
            percent(drift)
        );
    }
    Some(format!(
        "{words}; peak base shear {}, peak acceleration {:.2} g; the energy balances to {:.2} %",
        units.spoken(FORCE).tell(peak.factor),
        peak.acceleration?,
        100.0 * stage.energy?.error.abs()
    ))
}

/// The storey that swayed most in a stage, or that a release leaves leaning most.
fn drifts(stage: &StageResults, units: Units) -> Option<String> {
    let (words, column) = if stage.kind == "release" { ("residual", "drift") } else { ("greatest", "drift_peak") };
    let storeys =
        stage.storeys.as_ref().filter(|_| matches!(&stage.kind[..], "load" | "displace" | "release" | "shake"))?;
    let row = first_greatest(storeys[column].iter().map(|drift| drift.abs()))?;
    let (drift, top) = (100.0 * storeys[column][row], units.spoken(LENGTH).tell(storeys["y"][row]));
    (drift.abs() >= 5e-4).then(|| format!("{words} storey drift {drift:.3} %, in the storey under y = {top}"))
}

fn against_test(comparison: &Comparison, stage: &StageResults, units: Units) -> Grid {
    let is_force = stage.peak.is_some_and(|peak| peak.force.is_some());
    let rows = match is_force {
        true => [("peak force", units.spoken(FORCE)), ("work", units.spoken(MOMENT))],
        false => [("peak load factor", units.spoken(RATIO)), ("load factor × deflection", units.movement())],
    };
    let mut grid = Grid::new(["against the test", "measured", "computed", "error"]);
    for ((name, unit), compared) in std::iter::zip(rows, [comparison.peak_force, comparison.work]) {
        let [measured, computed] = [compared.measured, compared.computed].map(|value| plain(unit.of(value)));
        grid.row([with_unit(name, &unit.label), measured, computed, format!("{:+.1} %", 100.0 * compared.error)]);
    }
    if let Some(ratio) = comparison.residual_ratio {
        let [measured, computed] = [ratio.measured, ratio.computed].map(|ratio| format!("{ratio:.3}"));
        grid.row(["residual ratio".into(), measured, computed, format!("{:+.3}", ratio.error)]);
    }
    grid
}
