//! Tendons that slide, break, wait in the bed, and slope through shear.

use crate::common::*;
use serde_json::{Value, json};

#[test]
fn a_frictionless_unbonded_tendon_has_one_force_through_a_hinge() {
    let ungrouted =
        with(example("unbonded-crushing"), json!({"tendons.main.bond": {"law": "perfect"}, "stages.0.grout": false}));
    let further = with(test_file("unbonded-slab"), json!({"stages.1.to": [30]}));
    for element in ELEMENTS {
        for model in [test_file("unbonded-slab"), further.clone(), example("unbonded-crushing"), ungrouted.clone()] {
            let results = run(&with(model, json!({"element": element})));
            let tendon = ["t", "main"].iter().find_map(|name| results.stages.last().unwrap().tendon(name)).unwrap();
            for forces in [&tendon.forces["force"], &tendon.diagram["force"]] {
                assert_alike(forces, &vec![tendon.mean_force; forces.len()], 1e-5);
            }
            assert!(!warns(&results, "ruptures"), "{element}: {:?}", results.warnings);
        }
    }
}

#[test]
fn a_strand_holds_its_strength_to_its_elongation_and_then_nothing() {
    let desk = Desk::new();
    desk.save("model.json", &test_file("strand-rupture"));
    let stress = &desk.run("material model.json p --to 0.035,0.05,0.01 --step 1 --json").exits(0).json()["stress"];
    assert_alike(&[1, 2, 3].map(|row| number(&stress[row])), &[1862.0, 0.0, 0.0], 1e-6);

    let results = try_run(&test_file("strand-rupture"));
    assert!(results.reason().unwrap().contains("collapses, as the tendon \"t\" ruptures"));
    assert_near(greatest(&results.stages[1].tendon("t").unwrap().forces["strain"]), 0.035, 0.01);
}

#[test]
fn a_member_goes_on_with_what_is_left_after_a_rupture() {
    let bars = json!([{"depth": 360, "area": 2000, "material": "bar"}]);
    let bar = json!({"law": "bilinear", "E": 2e5, "fy": 400, "eps_u": 1});
    for element in ELEMENTS {
        let changes = json!({"element": element, "materials.bar": bar, "sections.s.bars": bars, "materials.p.eps_u": 0.012, "stages.1.to": [70]});
        let results = run(&with(test_file("sweep-hides-rupture-model"), changes));
        let stage = &results.stages[1];
        assert!(warns(&results, "the tendon \"t\" ruptures at x = "), "{element}");
        assert_eq!(least(&stage.tendon("t").unwrap().forces["force"]), 0.0);
        // The bars alone: their yield force, on a lever to the middle of a block of 0.85 fc.
        let strength = 8e5 * (360.0 - 0.5 * 8e5 / (0.85 * 45.0 * 1200.0));
        assert_near(last(&stage.history.as_ref().unwrap()["force"]), strength / 2000.0, 0.05);
    }
}

#[test]
fn an_unbonded_tendon_that_breaks_is_slack_everywhere_and_a_given_load_finds_other_steel() {
    let changes = json!({
        "materials.strand": {"law": "bilinear", "E": 2e5, "fy": 1500, "b": 0.02, "eps_u": 0.0052}, "tendons.main.bond": "none", "tendons.main.anchors": "both",
        "tendons.main.stressing": {"method": "post", "force": 1e5, "wobble": 1e-5},
        "stages": [{"type": "prestress"}, {"type": "load", "loads": [{"axial": 1e6, "x": 2000}]}]
    });
    let results = run(&prism(changes));
    assert!(warns(&results, "carries nothing anywhere"));
    assert_eq!(greatest(&results.stages[1].tendon("main").unwrap().diagram["force"]), 0.0);
    assert_near(last(&results.stages[1].nodes["axial"]), 1e6 * 2000.0 / 2.4e9, 1e-6);
}

#[test]
fn a_strand_relaxes_in_the_bed_and_leaves_the_concrete_alone_until_it_is_cut() {
    let changes = json!({"materials.strand.relaxation": {"class": 2, "fpk": 1400}, "tendons.main.bond": "perfect",
        "stages": [{"type": "age", "to": 10_028}, {"type": "prestress"}]});
    let results = run(&prism(changes));
    let stress = |stage: usize| results.stages[stage].tendon("main").unwrap().forces["stress"][5];
    // EN 1992-1-1 eq. 3.29.
    let mu: f64 = 1000.0 / 1400.0;
    let relaxed = 1000.0 * (1.0 - 0.66 * 2.5 * (9.1 * mu).exp() * 240_f64.powf(0.75 * (1.0 - mu)) * 1e-5);
    assert_near(stress(0), relaxed, 1e-6);
    assert!(greatest(&results.stages[0].diagram["stress_top"]) < 1e-6);
    assert_near(stress(1), relaxed / (1.0 + 2e7 / 2.4e9), 1e-6);
}

#[test]
fn a_section_of_steel_relaxes() {
    let results = run(&test_file("relaxation-ignored"));
    let [loaded, aged] = [0, 1].map(|stage| last(&results.stages[stage].nodes["axial"]));
    // At a constant stress it loses at least what eq. 3.30 gives at a constant length.
    let mu: f64 = 750.0 / 1080.0;
    let loss = 1.98 * 4.0 * (8.0 * mu).exp() * (9972.0_f64 * 0.024).powf(0.75 * (1.0 - mu)) * 1e-5;
    assert!((0.9 * loss..2.0 * loss).contains(&(aged / loaded - 1.0)), "{loaded} {aged} {loss}");
}

fn in_shear(element: &str, changes: Value) -> Vec<f64> {
    let creep = json!({"law": "rate-of-creep", "final": 3, "half_time": 28, "shrinkage": 3e-4});
    let base = prism(json!({"element": element, "materials.concrete.creep": creep}));
    let [rigid, soft] = [Value::Null, json!(0.1)]
        .map(|shear| run(&with(with(base.clone(), changes.clone()), json!({"sections.beam.shear": shear}))));
    (0..2)
        .map(|stage| last(&soft.stages[stage].nodes["deflection"]) - last(&rigid.stages[stage].nodes["deflection"]))
        .collect()
}

#[test]
fn shear_deformation_creeps_and_answers_to_the_tendons_slope() {
    let per_force = 2000.0 / (0.1 * 5.0 / 6.0 * 3e4 / 2.4 * 8e4);
    let age = json!({"type": "age", "to": 140});
    for element in ["ueda-projected", "block"] {
        let loaded = in_shear(
            element,
            json!({"tendons": {}, "stages": [{"type": "load", "loads": [{"point": 1e4, "x": 2000}]}, age]}),
        );
        assert_alike(&loaded, &[1e4 * per_force, 2e4 * per_force], 1e-3);
        // A tendon that falls towards the tip lifts it.
        let sloped = json!({"tendons.main.profile": [{"x": 0, "depth": 100}, {"x": 2000, "depth": 300}], "tendons.main.anchors": "both",
            "tendons.main.stressing.method": "post", "stages": [{"type": "prestress"}, age]});
        assert_near(in_shear(element, sloped)[0], -1e5 * 0.1_f64.atan().sin() * per_force, 1e-3);
    }
}

/// A pretensioned girder 12 m long, of two rows of strand as a drawing gives them.
fn girder(changes: serde_json::Value) -> serde_json::Value {
    let row = |depth: f64| {
        json!({"material": "strand", "count": 4, "size": "0.6 in", "transfer_length": 900, "stressing": {"method": "pre", "stress": "75%"},
            "profile": [{"x": 0, "depth": depth}, {"x": 12000, "depth": depth}]})
    };
    let model = json!({
        "format": 1, "units": "N-mm",
        "materials": {"concrete": {"law": "elastic", "E": 30e3}, "strand": {"grade": "strand-270"}},
        "sections": {"beam": {"shape": "rectangle", "width": 400, "depth": 800, "material": "concrete", "net": false}},
        "segments": [{"length": 12000, "section": "beam"}],
        "supports": [{"x": 0, "type": "pin"}, {"x": 12000, "type": "roller"}],
        "tendons": {"main": row(400.0)},
        "stages": [{"type": "prestress"}]
    });
    with(model, changes)
}

/// Its force after elastic shortening.
const RELEASED: f64 = 0.75 * 1862.0 * 560.0 / (1.0 + 196.5 / 30.0 * 560.0 / 320e3);

#[test]
fn strands_by_count_and_size_take_up_their_force_over_their_transfer_length() {
    let results = run(&girder(json!({})));
    let force = |x: f64| at(&results.stages[0].tendon("main").unwrap().diagram, "force", x);
    assert_near(force(6000.0), RELEASED, 1e-3);
    assert_near(force(450.0), 0.5 * RELEASED, 0.02);
    assert!((0.96..1.0).contains(&(force(900.0) / RELEASED)));
    assert_eq!(results.warnings, [""; 0]);
    assert_eq!(run(&results.model).stages[0].nodes["axial"], results.stages[0].nodes["axial"]);
}

#[test]
fn a_debonded_length_carries_nothing() {
    let sleeves = json!([{"from": 0, "to": 2000}, {"from": 10000, "to": 12000}]);
    for (changes, at_2450) in
        [(json!({}), 0.5), (json!({"tendons.main.transfer_length": null, "tendons.main.bond": "perfect"}), 1.0)]
    {
        let loaded = json!({"tendons.main.debonded": sleeves, "stages": [{"type": "prestress"}, {"type": "load", "loads": [{"uniform": 10}]}]});
        for stage in run(&with(girder(loaded), changes)).stages {
            let force = |x: f64| at(&stage.tendon("main").unwrap().diagram, "force", x) / RELEASED;
            assert!(force(1000.0).abs() < 1e-5 && force(11000.0).abs() < 1e-5);
            assert_near(force(2450.0), at_2450, 0.02);
            assert_near(force(6000.0), 1.0, 1e-3);
        }
    }
}

#[test]
fn a_duct_is_a_hole_until_it_is_grouted() {
    let post = json!({
        "tendons.main.transfer_length": null, "tendons.main.bond": "perfect", "tendons.main.duct": 100, "sections.beam.net": true,
        "tendons.main.stressing": {"method": "post", "stress": 1000},
        "stages": [{"type": "prestress"}, {"type": "load", "loads": [{"axial": -1e6, "x": 12000}]}]
    });
    let stages = run(&girder(post)).stages;
    let [stressed, loaded] = [0, 1].map(|stage| at(&stages[stage].diagram, "stress_top", 6000.0));
    assert_near(stressed, -560e3 / (320e3 - 7853.98), 1e-6);
    assert_near(loaded - stressed, -1e6 / (320e3 + 560.0 * (196.5 / 30.0 - 1.0)), 1e-4);
}

#[test]
fn a_drawing_that_does_not_add_up_is_refused() {
    let faults = [
        (json!({"tendons.main.size": 14}), "no usual size of strand"),
        (json!({"tendons.main.area": 560}), "takes the place of `count` and `size`"),
        (json!({"tendons.main.stressing.force": 1e5}), "takes the place of `force`"),
        (json!({"tendons.main.bond": "perfect"}), "takes the place of `bond`"),
        (json!({"tendons.main.duct": 80}), "post-tensioned tendon only"),
        (json!({"tendons.main.debonded": [{"from": 0, "to": 12000}]}), "leaves no bond"),
        (json!({"tendons.main.debonded": [{"from": 11000, "to": 13000}]}), "is off the tendon"),
        (json!({"materials.strand": {"law": "elastic", "E": 195e3}}), "has no strength"),
    ];
    for (changes, words) in faults {
        assert!(refusal(&girder(changes)).contains(words), "{words}");
    }
}

#[test]
fn a_strand_carries_nothing_at_the_end_of_its_sleeve_whatever_the_rounding() {
    for percent in 68..76 {
        let changes = json!({"tendons.debonded.stressing.stress": format!("{percent}%"), "stages": ["prestress"]});
        let results = run(&with(example("bridge-girder"), changes));
        let diagram = &results.stages[0].tendon("debonded").unwrap().diagram;
        assert_eq!([4000.0, 24_000.0].map(|x| at(diagram, "stress", x)), [0.0; 2], "{percent} %");
    }
}

#[test]
fn the_slack_end_of_a_debonded_strand_keeps_its_length() {
    for stage in run(&example("bridge-girder")).stages {
        let strand = stage.tendon("debonded").unwrap();
        // Its end carries nothing, so it has no strain but the set that stressing left, and slips by what it shortened.
        assert!(strand.forces["stress"][0].abs() < 1e-3 && strand.forces["stress"].iter().all(|&stress| stress >= 0.0));
        assert!(least(&strand.forces["strain"]) > -1e-7, "{}", stage.name);
        assert!(greatest(&strand.slips["slip"]) < 31.0, "{}", stage.name);
    }
}
