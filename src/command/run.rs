//! Solves one model, or many.

use super::{Error, Input, Outcome, Workers};
use crate::model::{Model, Span};
use crate::threads::{FEWEST_SECTIONS, with_helpers};
use rayon::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Solves a model. A run that stops short has a [`failure`](Outcome::failure), and holds all that converged.
pub fn run(model: Model) -> Outcome {
    let results = crate::run(&model);
    Outcome::of_run(model, results)
}

/// The same as [`run`], bit for bit, but a large structure shares its work between the `workers`.
///
/// # Errors
/// Where the `workers` cannot start.
pub fn run_on(model: Model, workers: &Workers) -> Result<Outcome, Error> {
    let elements: f64 = model.frame.members.iter().flat_map(|member| &member.spans).map(Span::count).sum();
    // An element has up to three sections.
    let sections = (3.0 * elements) as usize;
    if sections < FEWEST_SECTIONS {
        Ok(run(model))
    } else {
        workers.employ(|_| Ok(with_helpers(sections, || run(model))))
    }
}

/// Reads and solves each of `models`, and gives what came of each in their order. A bad one costs only itself.
///
/// # Errors
/// Where the `workers` cannot start, or are interrupted.
pub fn run_many(models: &[Input], workers: &Workers) -> Result<Vec<Result<Outcome, Error>>, Error> {
    workers.employ(|progress| {
        progress.begin(models.len() as u64)?;
        let one = |input: &Input| {
            let outcome = contained(|| Ok(run(input.model()?)));
            progress.tick().is_continue().then_some(outcome)
        };
        // Models differ in cost, so each thread takes one at a time.
        let outcomes: Option<Vec<_>> = models.par_iter().with_max_len(1).map(one).collect();
        outcomes.ok_or(Error::Interrupted)
    })
}

/// Turns a panic into an error. Runs share nothing, so the others stay sound.
fn contained(work: impl FnOnce() -> Result<Outcome, Error>) -> Result<Outcome, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| Err(Error::from_panic(&*payload)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_with_its_message() {
        let error = contained(|| panic!("pivot {} is lost", std::hint::black_box(7))).unwrap_err();
        assert!(matches!(error, Error::Defect(message) if message == "pivot 7 is lost"));
    }
}
