//! The report of a sweep: each collected column against each varied one.

use super::incremental::Analysis;
use crate::input::units::{FORCE, LENGTH, MOMENT, PER_LENGTH, STRESS};
use crate::input::{Quantity, Spoken, Units, dimension_at, plain, without_noise};
use crate::model::ModelFile;
use crate::report::plot::{Mark, Plot};
use crate::report::words::{spoken, with_unit};
use crate::report::{Grid, Page};
use crate::results::collect::dimension_of;
use crate::sweep::batch::{OK, Tally, is_result};
use crate::sweep::incremental::{DRIFTS, Group};
use crate::sweep::{BETWEEN_WARNINGS, Sweep};
use indexmap::IndexMap;

/// Plots show an even sample of at most this many cases, so that memory does not grow with the sweep.
const MOST_POINTS: u64 = 1000;
const MOST_COLUMNS: usize = 6;
/// Of failures and of warnings, each.
const MOST_LISTED: usize = 10;

/// A collected column as it is shown.
struct Collected {
    column: usize,
    name: String,
    unit: Spoken,
    /// The size, in the file's units, beside which a value is rounding noise.
    scale: f64,
}

impl Collected {
    fn number(&self, value: f64) -> f64 {
        self.unit.of(without_noise(value, self.scale))
    }
}

/// `rows` are those of `runs.csv`, from its header on. Only a sweep over ground motions has `groups`.
pub fn page(sweep: &Sweep, tally: Tally, groups: &[Group], mut rows: impl Iterator<Item = Vec<String>>) -> Page {
    let (header, status) = (rows.next().unwrap_or_default(), sweep.paths().len() + 1);
    let collected = status + 1..header.len().min(status + 1 + sweep.collected().count());
    let last = collected.end + sweep.incremental.as_ref().map_or(0, |_| DRIFTS.len());
    let mut collapsed = 0;
    let (mut warned, mut warnings) = (0, Grid::new(["case", "warning"]));
    let (mut shown, mut failures) = (Vec::new(), Grid::new(["case", "status"]));
    // The count, sum, least and greatest of each collected column.
    let mut spreads = vec![[0.0, 0.0, f64::INFINITY, f64::NEG_INFINITY]; collected.len()];
    for (index, row) in (0_u64..).zip(rows.filter(|row| row.len() == header.len())) {
        // The model's own warnings are given once, above all the cases.
        let own = row.get(last).into_iter().flat_map(|cell| cell.split(BETWEEN_WARNINGS));
        let own: Vec<&str> =
            own.filter(|text| !text.is_empty() && !sweep.warnings.iter().any(|known| known == text)).collect();
        warned += usize::from(!own.is_empty());
        for warning in own.into_iter().filter(|_| warned <= MOST_LISTED) {
            warnings.row([row[0].as_str(), warning]);
        }
        if row[status] != OK {
            if is_result(&row[status]) {
                collapsed += 1;
            } else if failures.rows.len() < MOST_LISTED {
                failures.row([row[0].as_str(), row[status].as_str()]);
            }
            continue;
        }
        for (spread, value) in spreads
            .iter_mut()
            .zip(&row[collected.clone()])
            .filter_map(|(spread, cell)| Some((spread, cell.parse::<f64>().ok()?)))
        {
            *spread = [spread[0] + 1.0, spread[1] + value, spread[2].min(value), spread[3].max(value)];
        }
        // The golden ratio samples evenly without falling into step with a grid.
        if (index as f64 * 0.618_033_988_749_895).fract() * tally.cases as f64 <= MOST_POINTS as f64 {
            shown.push(row);
        }
    }

    let mut page = Page::new(sweep.title(), &sweep.warnings);
    let fallen = if collapsed > 0 { format!(", and {collapsed} collapsed in the earthquake") } else { String::new() };
    page.text(format!("{} of {} cases ran to their end{fallen}.", tally.cases - tally.failed - collapsed, tally.cases));
    let measure = sweep.incremental.as_ref().and_then(|incremental| incremental.measure);
    let analysis = Analysis { groups, measure, residual_limit: sweep.residual_limit() };
    analysis.add_tables(&mut page);
    if sweep.incremental.is_some() && tally.failed > 0 {
        page.warnings.push(format!(
            "{} of the cases failed, and the percentiles and the fragilities leave them out",
            tally.failed
        ));
    }
    if warned > 0 {
        page.warnings.push(format!(
            "{warned} of {} cases have warnings of their own, and count in the figures all the same; `{}` in runs.csv gives each",
            tally.cases, header[last]
        ));
    }
    let mut grid = Grid::new(["collected", "least", "mean", "greatest"]);
    let mut axes = Vec::new();
    for ((column, path), [count, sum, least, greatest]) in collected.zip(sweep.collected()).zip(spreads) {
        let unit = spoken(
            sweep.units,
            path.rsplit('.').find(|key| key.starts_with(char::is_alphabetic)).unwrap_or_default(),
            dimension_of(path),
        );
        let name = with_unit(&header[column], &unit.label);
        let scale = least.abs().max(greatest.abs()).max(usual_size(path, sweep.units));
        let axis = Collected { column, name, unit, scale };
        if count > 0.0 {
            grid.numbers(&axis.name, [least, sum / count, greatest].map(|value| axis.number(value)));
        }
        axes.push(axis);
    }
    for grid in [grid, failures].into_iter().filter(|grid| !grid.rows.is_empty()) {
        page.grid(grid);
    }
    // On the way to a collapse most cases warn, which would bury the curves.
    if sweep.incremental.is_some() {
        page.end_summary();
        analysis.add_plots(&mut page);
    }
    if !warnings.rows.is_empty() {
        page.grid(warnings);
    }
    page.end_summary();
    if tally.cases > MOST_POINTS && !axes.is_empty() {
        page.text(format!("The plots show an even sample of {} cases.", shown.len()));
    }
    for axis in axes.iter().take(MOST_COLUMNS) {
        for varied in (1..status).take(MOST_COLUMNS) {
            let plot = scatter(sweep, &header, &shown, varied, axis);
            if !plot.is_empty() {
                page.figure(plot);
            }
        }
    }
    page
}

/// One column against another. Another varied path with few values sets the markers.
fn scatter(sweep: &Sweep, header: &[String], rows: &[Vec<String>], x: usize, up: &Collected) -> Plot {
    let (y, name) = (up.column, &up.name);
    let quantity = |cell: &str| Quantity::parse(cell.trim_start_matches('\'')).ok();
    let dimension = dimension_at::<ModelFile>(sweep.model(), &header[x]);
    let unit = sweep.units.spoken(dimension);
    // Values that all state one unit keep it. Others are brought to one.
    let mut units = rows.iter().map(|row| quantity(&row[x]).map(|quantity| quantity.unit).unwrap_or_default());
    let stated = units.next().filter(|first| !first.is_empty() && units.all(|unit| unit == *first));
    let number = |cell: &str| match (&stated, quantity(cell)?) {
        (Some(_), quantity) => Some(quantity.number),
        (None, quantity) => quantity.value(dimension, sweep.units).ok().map(|value| unit.out(value)),
    };
    let groups = |column: usize| {
        let mut groups: IndexMap<&str, Vec<&Vec<String>>> = IndexMap::new();
        rows.iter().for_each(|row| groups.entry(&row[column]).or_default().push(row));
        groups
    };
    let is_numeric = rows.iter().all(|row| number(&row[x]).is_some());
    let by = if is_numeric {
        (1..=sweep.paths().len()).find(|&other| other != x && groups(other).len() <= 7)
    } else {
        Some(x)
    };
    let axis = if is_numeric { with_unit(&header[x], stated.as_ref().unwrap_or(&unit.label)) } else { "case".into() };
    let across = |row: &[String]| if is_numeric { number(&row[x]) } else { row[0].parse().ok() };
    let mut plot = Plot::new(&format!("sweep-{y}-{x}"), format!("{} against {}.", header[y], header[x]), &axis, name);
    let series = by.map_or_else(|| IndexMap::from([("", rows.iter().collect())]), groups);
    for (style, (value, rows)) in series.into_iter().enumerate() {
        let label = by.map(|by| {
            format!(
                "{} = {}",
                header[by].rsplit('.').next().unwrap_or_default(),
                value.parse().map_or(value.into(), plain)
            )
        });
        plot.add(
            Mark::Dots,
            style,
            label.unwrap_or_default(),
            rows.iter().filter_map(|row| Some((across(row)?, up.number(row[y].parse().ok()?)))),
        );
    }
    plot
}

/// A size that is small for such a result in any structure, but far above its rounding, in the file's units.
fn usual_size(path: &str, units: Units) -> f64 {
    let dimension = dimension_of(path);
    let size = match dimension {
        FORCE => 1e4,
        MOMENT => 1e7,
        STRESS | LENGTH => 1.0,
        PER_LENGTH => 1e-7,
        _ => 1e-4,
    };
    units.out(size, dimension)
}
