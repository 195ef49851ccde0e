//! What can only be seen from inside a run.

use super::age::Ageing;
use super::step::Step;
use super::*;
use crate::input::Document;
use crate::model::examples;
use crate::solver::Substeps;
use serde_json::{Value, json};
use std::iter::zip;

fn changed(mut document: Document, changes: &[(&str, Value)]) -> Model {
    changes.iter().for_each(|(path, value)| document.set(path, value).unwrap());
    Model::from_document(document).unwrap()
}

fn whole_life(element: &str, geometry: &str) -> Model {
    let changes = [
        ("element", json!(element)),
        ("geometry", json!(geometry)),
        ("segments.0.elements", json!(3)),
        ("sections.beam.shear", json!(0.5)),
        ("supports.0.penetration", json!(150)),
    ];
    changed(Document::parse("life", include_str!("../../tests/files/life-in-blocks.json")).unwrap(), &changes)
}

/// Runs the first `stages`, then hands the run over.
fn after<T>(model: &Model, stages: usize, then: impl FnOnce(&mut Run) -> T) -> T {
    let mut run = Run::new(model, None);
    for stage in &model.file.stages[..stages] {
        assert!(act(&mut run, &stage.action, &mut StageResults::default()).is_ok());
    }
    then(&mut run)
}

#[test]
fn every_elements_tangent_is_the_slope_of_its_forces() {
    for element in ["ueda-exact", "ueda-simplified", "ueda-projected", "block"] {
        for geometry in ["linear", "second-order"] {
            after(&whole_life(element, geometry), 5, |run| {
                // Within a step of time, so that the tangent of creep is tried too.
                Ageing::new(run.age, 40_000.0).prepare(run, 1.0);
                assert_tangent(run, element);
            });
        }
    }
}

#[test]
fn the_tangent_of_links_dry_joints_hinges_and_external_tendons_is_the_slope_of_their_forces() {
    let hinge = [("sections.column.hinge", json!(0.3)), ("members.left.elements", json!(30))];
    for (name, changes) in [
        ("rocking-pier", &[][..]),
        ("precast-frame", &[]),
        ("external-beam", &[]),
        ("portal", &hinge),
        ("bridge-girder", &[]),
    ] {
        after(&changed(examples::named(name).unwrap().document().unwrap(), changes), 3, |run| {
            assert_tangent(run, name)
        });
    }
}

fn assert_tangent(run: &mut Run, name: &str) {
    let (structure, converged) = (&mut run.solver.structure, &run.solver.converged.displacements);
    let mut rng = fastrand::Rng::with_seed(6);
    let direction: Vec<f64> = converged.iter().map(|value| value * (rng.f64() - 0.5)).collect();
    let mut forces_at = |along: f64| {
        let at = converged.iter().zip(&direction).map(|(value, step)| 0.98 * value + along * step);
        let mut nodal = vec![0.0; direction.len()];
        structure.respond(&at.collect::<Vec<_>>(), &mut nodal);
        nodal
    };
    // A long step may cross a corner of a law, and a short one is spoilt by the rounding of stiff ties.
    let slopes = [1e-7, 3e-8, 1e-8].map(|step| -> Vec<f64> {
        zip(forces_at(step), forces_at(-step)).map(|(above, below)| (above - below) / (2.0 * step)).collect()
    });
    let mut expected = forces_at(0.0);

    let (mut modes, mut changes) = (structure.modes.zeros(), structure.modes.zeros());
    structure.modes.measure(&direction, &mut modes);
    structure.modes.add_elastic_forces(&structure.stiffness, &modes, &mut changes);
    structure.modes.distribute(&changes, &mut expected);
    for (unknown, expected) in expected.into_iter().enumerate() {
        let found = slopes.each_ref().map(|slopes| slopes[unknown]);
        let agrees = |slope: &f64| (slope - expected).abs() <= 1e-4 * expected.abs() + 1.0;
        assert!(found.iter().any(agrees), "{name}, unknown {unknown}: {found:?} against {expected}");
    }
}

#[test]
fn a_time_step_that_is_cut_gives_the_same_answer() {
    let model = whole_life("block", "linear");
    let [whole, cut] = [false, true].map(|cuts| {
        after(&model, 3, |run| {
            assert!(run.age_to(run.age, 16, &mut StageResults::default()).is_ok());
            while run.age < 18_000.0 {
                let (to, mut substeps) = (run.next_age(18_000.0, 16), Substeps::new());
                if cuts {
                    // The whole step is prepared, then given up for an eighth of it.
                    Ageing::new(run.age, to).prepare(run, 1.0);
                    (0..3).for_each(|_| substeps.halve());
                }
                assert!(run.take_step(&mut Ageing::new(run.age, to), substeps).is_ok());
            }
            [run.greatest_deflection(), run.state().mean_force(0), run.state().mean_force(1)]
        })
    });
    assert!(whole.iter().zip(&cut).all(|(whole, cut)| (cut / whole - 1.0).abs() < 2e-3), "{whole:?} {cut:?}");
    assert_ne!(whole, cut);
}
