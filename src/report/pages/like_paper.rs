//! Table 2 as the paper fitted it, and what its unknowns do to it.

use crate::formula::residual::Steel;
use crate::input::plain;
use crate::report::plot::ranges::{self, Range};
use crate::report::{Grid, Page};
use crate::residual::like_paper::{Constant, LikePaper, REGAINED, Swings, error};
use crate::residual::unknowns::NAMES;
use indexmap::IndexMap;
use serde_json::{Value, json};

pub fn figure(value: f64) -> String {
    match value.abs() {
        ..20.0 => format!("{value:.2}"),
        ..1e6 => format!("{value:.0}"),
        _ => format!("{value:.0e}"),
    }
}

fn percent(share: f64) -> String {
    format!("{:.0} %", (100.0 * share).round() + 0.0)
}

fn name(steel: Steel, symbol: &str) -> String {
    format!("{symbol}, {}", if symbol == "B" { "all steels" } else { steel.name() })
}

fn verdict(constant: &Constant) -> &'static str {
    match (constant.is_regained(), constant.holds_paper()) {
        (true, _) => "regained",
        (false, true) => "missed, in range",
        (false, false) => "missed, out of range",
    }
}

pub fn add_constants(page: &mut Page, fit: &LikePaper) {
    let (all, refits) = (fit.each(), fit.inference.refits);
    page.heading("Each constant fitted to its own figure, as in the paper");
    page.text(format!(
        "{} of {} constants are within {} of the paper's. The range is that of the refits over what the paper leaves unstated, {refits} in all. Ours is the one nearest to its table, so those choices are inferred. \"Left out\" is the error with the choices that the other steels point to.",
        all.iter().filter(|(.., constant)| constant.is_regained()).count(),
        all.len(),
        percent(REGAINED),
    ));
    let mut grid = Grid::new(["constant", "paper", "ours", "error", "left out", "low", "high", "verdict"]);
    let mut rows = Vec::new();
    for (steel, symbol, constant) in all {
        let Constant { value, low, high, paper, .. } = constant;
        let left_out = constant.left_out.map(|prediction| prediction.error);
        grid.row([
            name(steel, symbol),
            figure(paper),
            figure(value),
            percent(constant.error),
            left_out.map(percent).unwrap_or_default(),
            figure(low),
            figure(high),
            verdict(&constant).into(),
        ]);
        rows.push(Range {
            label: format!("{}: {}", name(steel, symbol), plain(paper)),
            span: [low, high].map(|end| 100.0 * error(steel, symbol, end)),
            values: [Some(constant.error), left_out].map(|error| Some(100.0 * error?)),
        });
    }
    page.grid(grid);
    page.figure(ranges::figure(
        "constants",
        "The paper's constants, each at zero, with ours and the range of all refits. B is compared by its logarithm, and a printed zero against the greatest steel's value.",
        "difference from the paper's value (%)",
        ["ours, inferred from the whole table", "predicted from the other steels"],
        100.0 * REGAINED,
        &rows,
    ));
}

pub fn add_choices(page: &mut Page, fit: &LikePaper) {
    let left_out = &fit.inference.left_out;
    let headings = left_out.keys().map(|steel| format!("without {steel}"));
    let mut grid = Grid::new(["unknown".into(), "inferred".into()].into_iter().chain(headings));
    let columns: Vec<Value> =
        [&fit.inference.choices].into_iter().chain(left_out.values()).map(|one| json!(one)).collect();
    let cell = |value: &Value| match value {
        Value::String(word) => word.clone(),
        other => other.as_f64().map_or_else(|| other.to_string(), plain),
    };
    for unknown in NAMES {
        grid.row([unknown.into()].into_iter().chain(columns.iter().map(|choices| cell(&choices[unknown]))));
    }
    page.text("The choices that are inferred from the paper's table:");
    page.grid(grid);
}

pub fn add_swings(page: &mut Page, fit: &LikePaper, swings: &IndexMap<&str, Swings>) {
    page.heading("Which unknown moves which constant");
    add_choices(page, fit);
    page.text("How far each unknown alone moves a constant, with the others as inferred, over the paper's value:");
    for steel in Steel::ALL {
        let Some(constants) = fit.constants.get(steel.name()) else { continue };
        let mut grid = Grid::new([steel.name()].into_iter().chain(constants.keys().copied()));
        for (unknown, swings) in swings {
            let widths = swings[steel.name()]
                .iter()
                .map(|(symbol, &[low, high])| percent(error(steel, symbol, high) - error(steel, symbol, low)));
            grid.row([unknown.to_string()].into_iter().chain(widths));
        }
        page.grid(grid);
    }
}
