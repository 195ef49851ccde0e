//! Parts cast later, young concrete, supports that change, heat, tapers, and tendons that are changed.

use crate::common::*;
use prestress::StageResults;
use serde_json::{Value, json};

const EI: f64 = 30e3 * 400.0 * 1e9 / 12.0;

/// An elastic beam 16 m long, 400 by 1000, on two supports.
fn beam(stages: Value, changes: Value) -> Value {
    let model = json!({
        "format": 1, "units": "N-mm",
        "materials": {"concrete": {"law": "elastic", "E": 30e3, "expansion": 1e-5}, "strand": {"law": "elastic", "E": 2e5}},
        "sections": {"beam": {"shape": "rectangle", "width": 400, "depth": 1000, "material": "concrete", "net": false}},
        "segments": [{"length": 16000, "section": "beam", "elements": 16}],
        "supports": [{"x": 0, "type": "pin", "name": "west"}, {"x": 16000, "type": "roller", "name": "east"}],
        "stages": stages
    });
    with(model, changes)
}

fn deck() -> Value {
    json!({"shape": "rectangle", "width": 2000, "depth": 200, "top": -200, "material": "concrete"})
}

fn tendon(bond: Value, method: &str) -> Value {
    json!({"material": "strand", "area": 1000, "bond": bond, "stressing": {"method": method, "force": 1.2e6},
        "profile": [{"x": 0, "depth": 800}, {"x": 16000, "depth": 800}]})
}

fn middle(stage: &StageResults) -> f64 {
    at(&stage.nodes, "deflection", 8000.0)
}

fn uniform(size: f64) -> Value {
    json!({"type": "load", "loads": [{"uniform": size}]})
}

#[test]
fn a_deck_cast_before_any_load_gives_what_the_whole_section_gives() {
    let concrete = json!({"law": "newrc", "fc": 45, "maturity": {"law": "en1992"}, "creep": {"law": "en1992", "humidity": 60, "notional_size": 250}});
    let common = json!({"materials.concrete": concrete, "materials.bar": {"law": "bilinear", "E": 2e5, "fy": 500}, "age": 7, "sections.beam.layers": 100});
    let bar = |depth: f64| json!({"depth": depth, "area": 3000, "material": "bar"});
    let life = [uniform(32.0), json!({"type": "age", "to": 1000}), uniform(5.0)];
    let in_parts = json!({"sections.beam.bars": [bar(950.0)], "sections.beam.parts.deck": with(deck(), json!({"layers": 20, "bars": [bar(50.0)]}))});
    let cast = [&[json!({"type": "cast", "parts": ["deck"], "age": 7})], &life[..]].concat();
    let tee = json!({"shape": "tee", "width": 2000, "depth": 1200, "flange_thickness": 200, "web_width": 400, "material": "concrete", "net": false,
        "layers": 120, "bars": [bar(50.0), bar(1150.0)]});
    let parts = run(&with(beam(json!(cast), common.clone()), in_parts)).stages;
    let whole = run(&with(beam(json!(life), common), json!({"sections.beam": tee, "axis": 700}))).stages;
    assert!(whole[0].sections["cracked"].contains(&1.0));
    for (parts, whole) in std::iter::zip(&parts[1..], &whole) {
        assert_alike(&parts.nodes["deflection"], &whole.nodes["deflection"], 1e-5);
        assert_alike(&parts.sections["stress_top_deck"], &whole.sections["stress_top"], 1e-5);
    }
}

#[test]
fn a_deck_that_is_there_when_the_strands_are_released_is_warned_of() {
    let is_warned = |method: &str, stages: Value| {
        let changes = json!({"sections.beam.parts.deck": deck(), "tendons.strands": tendon(json!("perfect"), method)});
        warns(&run(&beam(stages, changes)), "sections.beam.parts.deck: is in no `cast` stage")
    };
    assert!(is_warned("pre", json!(["prestress"])));
    assert!(!is_warned("post", json!(["prestress"])));
    assert!(!is_warned("pre", json!(["prestress", {"type": "cast", "parts": ["deck"]}])));
}

#[test]
fn a_part_that_is_never_cast_is_there_from_the_start_and_counts_in_the_axis() {
    let squeezed = json!([{"type": "load", "loads": [{"axial": -8e5, "x": 16000}]}]);
    let stage = run(&beam(squeezed, json!({"sections.beam.parts.deck": deck()}))).stages.remove(0);
    assert_alike(&stage.diagram["stress_top_deck"], &[-1.0; 17], 1e-7);
    assert_alike(&stage.diagram["stress_bottom"], &[-1.0; 17], 1e-7);
}

#[test]
fn wet_concrete_weighs_once_and_on_the_girder_alone() {
    let stages = json!([{"type": "cast", "parts": ["deck"]}, {"type": "load", "loads": [{"self_weight": 1}]}]);
    let stages =
        run(&beam(stages, json!({"sections.beam.parts.deck": deck(), "materials.concrete.unit_weight": 25e-6}))).stages;
    assert_near(middle(&stages[0]), 5.0 * 10.0 * 16000_f64.powi(4) / (384.0 * EI), 1e-6);
    assert!(greatest(&stages[0].diagram["stress_top_deck"]) < 1e-9);
    assert_near(stages[1].reactions["vertical"][0], 8000.0 * 20.0, 1e-9);
}

#[test]
fn a_support_that_is_added_and_removed_leaves_a_beam_as_it_was() {
    for prop in [json!({"type": "roller"}), json!({"type": "spring", "springs": {"vertical": 2e4}})] {
        let prop = with(prop, json!({"x": 7300, "name": "prop"}));
        let stages = json!([
            uniform(10.0), {"type": "support", "add": [prop]}, uniform(10.0), {"type": "support", "move": [{"name": "prop", "vertical": -3}]},
            uniform(-10.0), {"type": "support", "remove": ["prop"]}
        ]);
        let stages = run(&beam(stages, json!({}))).stages;
        assert!(stages[1].reactions["vertical"][1].abs() < 1e-3);
        assert!(stages[3].reactions["vertical"][1] > stages[2].reactions["vertical"][1] + 1e4);
        assert_near(stages[3].reactions["vertical"].iter().sum(), 20.0 * 16000.0, 1e-8);
        assert_alike(&stages[5].nodes["deflection"], &stages[0].nodes["deflection"], 1e-8);
        assert_eq!(stages[5].reactions["x"], [0.0, 16000.0]);
    }
}

#[test]
fn supports_that_settle_together_crack_nothing() {
    let moves = ["west", "pier", "east"].map(|name| json!({"name": name, "vertical": 200}));
    let stages = json!([{"type": "support", "add": [{"x": 8000, "type": "roller", "name": "pier"}], "move": moves}]);
    let stage = run(&beam(stages, json!({"materials.concrete": {"law": "newrc", "fc": 40}}))).stages.remove(0);
    assert_near(least(&stage.nodes["deflection"]), 200.0, 1e-9);
    assert!(!stage.sections["cracked"].contains(&1.0));
}

#[test]
fn a_hinge_that_is_locked_later_leaves_earlier_prestress_without_secondary_moments() {
    let continuous = json!({"supports": [{"x": 0, "type": "pin"}, {"x": 8000, "type": "roller"}, {"x": 16000, "type": "roller"}],
        "hinges": [{"x": 8000, "name": "gap"}], "tendons.t": with(tendon(json!("perfect"), "pre"), json!({"profile.1.x": 8000}))});
    let stages = run(&beam(json!([{"type": "prestress"}, {"type": "support", "lock": ["gap"]}]), continuous)).stages;
    assert!(greatest(&stages[1].diagram["moment_secondary"]) < 1e2);
}

#[test]
fn heat_bends_a_free_beam_and_moves_no_force_in_its_tendon() {
    let gradient = json!({"type": "load", "loads": [{"temperature": [{"depth": 0, "change": 30}, {"depth": 1000, "change": 10}]}]});
    for bond in ["perfect", "none"] {
        let stages =
            run(&beam(json!([{"type": "prestress"}, gradient]), json!({"tendons.t": tendon(json!(bond), "post")})))
                .stages;
        assert_near(middle(&stages[1]) - middle(&stages[0]), -20e-5 / 1000.0 * 16000.0 * 16000.0 / 8.0, 1e-6);
        assert_near(last(&stages[1].nodes["axial"]) - last(&stages[0].nodes["axial"]), 20e-5 * 16000.0, 1e-6);
        assert_near(stages[1].tendon("t").unwrap().mean_force, 1.2e6, 1e-6);
        assert_alike(&stages[1].diagram["stress_top"], &stages[0].diagram["stress_top"], 1e-6);
    }
}

#[test]
fn a_taper_bends_as_its_closed_form() {
    // A cantilever whose depth halves, about a straight axis: 12 P L^3 / (E b h^3) * 8 (ln 2 - 5/8).
    let tip =
        json!({"shape": "rectangle", "width": 400, "depth": 500, "top": 250, "material": "concrete", "net": false});
    let changes =
        json!({"sections.tip": tip, "segments.0.end_section": "tip", "supports": [{"x": 0, "type": "fixed"}]});
    let stage = run(&beam(json!([{"type": "load", "loads": [{"point": 1e4, "x": 16000}]}]), changes)).stages.remove(0);
    assert_near(last(&stage.nodes["deflection"]), 1e4 * 16000_f64.powi(3) / EI * 8.0 * (2_f64.ln() - 0.625), 1e-4);
    assert_near(at(&stage.diagram, "stress_top", 8000.0), 8e7 * 6.0 / (400.0 * 750.0 * 750.0), 1e-6);
}

#[test]
fn release_is_judged_against_the_strength_of_that_day() {
    let young = |age: f64| {
        let concrete = json!({"law": "newrc", "fc": 35, "ft": 4, "maturity": {"law": "en1992"}});
        run(&beam(
            json!([{"type": "prestress"}]),
            json!({"materials.concrete": concrete, "age": age, "tendons.t": with(tendon(json!("perfect"), "pre"), json!({"profile.0.depth": 650, "profile.1.depth": 650, "area": 1600, "stressing.force": 1.9e6}))}),
        ))
    };
    let (early, late) = (young(1.0), young(7.0));
    assert!(warns(&early, "past the limit") && !warns(&late, "past the limit"));
    assert_near(early.stages[0].limits[0].strength.unwrap(), 35.0 * (0.25 * (1.0 - 28_f64.sqrt())).exp(), 1e-12);
}

#[test]
fn a_known_strength_is_met_on_its_day_and_the_full_one_at_28() {
    for (age, expected) in [(1.5, 28.0), (28.0, 35.0)] {
        let concrete =
            json!({"law": "newrc", "fc": 35, "maturity": {"law": "known", "age": "36 hours", "share": "28/35"}});
        let changes = json!({"materials.concrete": concrete, "age": age, "tendons.t": tendon(json!("perfect"), "pre")});
        assert_near(
            run(&beam(json!([{"type": "prestress"}]), changes)).stages[0].limits[0].strength.unwrap(),
            expected,
            1e-12,
        );
    }
}

#[test]
fn a_section_is_cracked_as_soon_as_a_face_passes_its_tensile_strength() {
    let bars = json!([{"depth": 950, "area": 3000, "material": "strand"}]);
    let changes =
        json!({"materials.concrete": {"law": "newrc", "fc": 40, "E": 3e4, "ft": 2.1}, "sections.beam.bars": bars});
    let sections = run(&beam(json!([uniform(6.0)]), changes)).stages.remove(0).sections;
    for (row, &cracked) in sections["cracked"].iter().enumerate() {
        let strain = sections["strain"][row] + 500.0 * sections["curvature"][row];
        assert!(strain < 1.1e-4 && (cracked == 1.0) == (strain > 2.1 / 3e4), "row {row}: {strain}");
    }
    assert_eq!(greatest(&sections["cracked"]), 1.0);
}

#[test]
fn a_crack_does_not_hide_tension_from_a_limit() {
    let loaded = with(uniform(12.0), json!({"limits": {"tension": 4}}));
    let changes = json!({"materials.concrete": {"law": "newrc", "fc": 40}, "sections.beam.bars": [{"depth": 950, "area": 3000, "material": "strand"}]});
    let results = run(&beam(json!([loaded]), changes));
    assert!(!results.stages[0].limits[0].passes && warns(&results, "has cracked"));
}

#[test]
fn a_lump_sum_leaves_the_force_that_is_asked_for() {
    for bond in [json!("perfect"), json!("none"), json!({"law": "bilinear", "tau_y": 3})] {
        let stages = json!([{"type": "prestress"}, {"type": "loss", "force": 1e6}, {"type": "loss", "share": "10%"}, uniform(10.0), uniform(-10.0)]);
        let stages =
            run(&beam(stages, json!({"tendons.t": with(tendon(bond, "post"), json!({"perimeter": 200}))}))).stages;
        assert_near(stages[1].tendon("t").unwrap().mean_force, 1e6, 1e-6);
        assert_near(middle(&stages[2]), 0.75 * middle(&stages[0]), 1e-6);
        assert!(at(&stages[3].tendon("t").unwrap().diagram, "force", 8000.0) > 0.905e6);
        assert_near(at(&stages[4].tendon("t").unwrap().diagram, "force", 8000.0), 0.9e6, 1e-5);
    }
}

#[test]
fn restressing_wins_back_what_creep_took() {
    let creep = json!({"law": "rate-of-creep", "final": 3, "half_time": 40, "shrinkage": 4e-4});
    let post = with(tendon(json!("none"), "post"), json!({"stressing.wobble": 4e-6, "stressing.anchor_set": 4}));
    let stages = json!([{"type": "prestress"}, {"type": "age", "to": 200}, {"type": "restress", "tendons": ["t"]}, uniform(0.001)]);
    let stages = run(&beam(stages, json!({"materials.concrete.creep": creep, "tendons.t": post}))).stages;
    let force = |stage: usize| &stages[stage].tendon("t").unwrap().forces["force"];
    assert!(greatest(force(1)) < 0.97 * greatest(force(0)));
    assert_alike(force(3), force(0), 1e-5);
}

#[test]
fn a_temporary_strand_that_is_cut_lets_go_of_its_sleeved_length() {
    let sleeved = with(tendon(json!("perfect"), "pre"), json!({"debonded": [{"from": 3000, "to": 13000}]}));
    let rough = with(tendon(json!("none"), "post"), json!({"stressing.wobble": 4e-6}));
    for (tendon, is_bonded) in [(sleeved, true), (rough, false)] {
        let stages =
            run(&beam(json!([{"type": "prestress"}, {"type": "cut", "tendons": ["t"]}]), json!({"tendons.t": tendon})))
                .stages;
        assert!(at(&stages[1].diagram, "stress_bottom", 8000.0).abs() < 1e-4);
        assert_eq!(at(&stages[1].tendon("t").unwrap().forces, "force", 1500.0) > 1e6, is_bonded);
    }
}

#[test]
fn losses_by_cause_sum_to_the_total_and_each_is_its_own() {
    let creep = json!({"law": "rate-of-creep", "final": 2, "half_time": 28, "shrinkage": 4e-4});
    let post = with(
        tendon(json!("perfect"), "post"),
        json!({"stressing.wobble": 4e-6, "stressing.anchor_set": 4, "area": 10, "stressing.force": 12e3}),
    );
    let changes = json!({"materials.concrete.creep": creep, "materials.strand.relaxation": {"class": 2, "fpk": 1860}, "tendons.t": post});
    let stages = json!([{"type": "prestress"}, {"type": "load", "loads": [{"axial": -2e6, "x": 16000}]}, {"type": "age", "to": 84}]);
    let stage = run(&beam(stages, changes)).stages.remove(2);
    let tendon = stage.tendon("t").unwrap();
    let lost = |cause: &str| at(tendon.losses.as_ref().unwrap(), cause, 8500.0);
    assert_near(lost("friction"), 1200.0 * (1.0 - (-4e-6 * 8500_f64).exp()), 1e-6);
    assert_near(lost("loads"), 2e5 * 5.0 / 30e3, 1e-3);
    // A quarter of the curve passes between 28 and 84 days.
    assert_near(lost("shrinkage"), 2e5 * 1e-4, 1e-9);
    assert_near(lost("creep"), 0.5 * lost("loads"), 0.02);
    let before = 1200.0 - lost("friction") - lost("seating") - lost("loads");
    let of_code = 0.66
        * 2.5
        * (9.1 * before / 1860.0).exp()
        * (56.0 * 0.024_f64).powf(0.75 * (1.0 - before / 1860.0))
        * 1e-5
        * before;
    assert!((0.85..1.0).contains(&(lost("relaxation") / of_code)), "a tendon that shortens relaxes a little less");
    assert!(lost("seating") > 5.0 && lost("elastic").abs() < 0.1);
    assert_near(lost("total"), 1200.0 - at(&tendon.forces, "stress", 8500.0), 1e-9);
}

#[test]
fn what_cannot_be_built_is_refused_before_any_solving() {
    let cast = json!({"type": "cast", "parts": ["deck"]});
    let faults = [
        (json!([cast, cast]), json!({}), ["stages.1.parts.0", "cast already"]),
        (
            json!([cast]),
            json!({"sections.beam.parts.deck.top": -150}),
            ["parts.deck.top", "overlaps the section itself"],
        ),
        (json!([{"type": "cast", "parts": ["dek"]}]), json!({}), ["stages.0.parts.0", "\"deck\""]),
        (json!([{"type": "support", "remove": ["east"]}]), json!({}), ["stages.0.remove", "is needed"]),
        (json!([{"type": "support", "remove": ["eest"]}]), json!({}), ["stages.0.remove.0", "\"east\""]),
        (json!([{"type": "support", "lock": ["gap"]}]), json!({}), ["stages.0.lock.0", "hinge"]),
        (
            json!([{"type": "support", "move": [{"name": "east", "horizontal": 1}]}]),
            json!({}),
            ["move.0.horizontal", "does not hold"],
        ),
        (
            json!([{"type": "load", "loads": [{"temperature": 20}]}]),
            json!({"materials.concrete.expansion": null}),
            ["temperature", "`expansion`"],
        ),
        (
            json!([{"type": "prestress"}, cast]),
            json!({"tendons.t": with(tendon(json!("none"), "post"), json!({"profile.0.depth": -100}))}),
            ["stages.0", "not cast yet"],
        ),
        (
            json!([{"type": "prestress"}, {"type": "cut", "tendons": ["t"]}]),
            json!({"tendons.t": tendon(json!("perfect"), "pre")}),
            ["stages.1.tendons.0", "bonded all along"],
        ),
    ];
    for (stages, changes, words) in faults {
        let message = refusal(&with(beam(stages, json!({"sections.beam.parts.deck": deck()})), changes));
        assert!(words.iter().all(|word| message.contains(word)), "{message}");
    }
}

#[test]
fn a_frames_beam_takes_its_deck_and_its_heat_as_a_single_member_does() {
    let stages = |member: Value| {
        json!([
            {"type": "cast", "parts": ["deck"], "loads": [{"uniform": 10, "member": member}]},
            {"type": "support", "add": [{"member": member, "x": 6000, "type": "roller"}]},
            {"type": "load", "loads": [{"temperature": [{"depth": -200, "change": 20}, {"depth": 0, "change": 0}]}]}
        ])
    };
    let single = beam(stages(Value::Null), json!({"sections.beam.parts.deck": deck()}));
    let frame = with(
        single.clone(),
        json!({
            "segments": [], "joints": {"A": {"x": 0, "y": 0}, "B": {"x": 16000, "y": 0}}, "members.span": {"from": "A", "to": "B", "section": "beam", "elements": 16},
            "supports": [{"joint": "A", "type": "pin"}, {"joint": "B", "type": "roller"}], "stages": stages(json!("span"))
        }),
    );
    let [single, frame] = [single, frame].map(|model| run(&model).stages.remove(2));
    assert_alike(&frame.member("span").unwrap().diagram["stress_top_deck"], &single.diagram["stress_top_deck"], 1e-7);
}
