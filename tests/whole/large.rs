//! What makes a large frame quick leaves its answers as they are.

use crate::common::*;
use crate::random_frame::frame;
use serde_json::{Value, json};

/// The first random frame that `is_wanted`, pushed once to a third of its furthest drift.
fn pushed(is_wanted: impl Fn(&Value) -> bool) -> Value {
    let mut model = (0..).map(frame).find(is_wanted).unwrap();
    let stages = model["stages"].as_array_mut().unwrap();
    stages.pop();
    let push = stages.last_mut().unwrap();
    push["to"] = json!([push["to"][0]]);
    model
}

fn is_meshed_by_program(model: &Value) -> bool {
    model["members"]["C1-0"]["elements"].is_null() && model["element"] != "block"
}

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    let model = pushed(|model| is_meshed_by_program(model) && model["members"].as_object().unwrap().len() >= 45);
    let desk = Desk::new();
    let [one, two, five] = [1, 2, 5].map(|threads| {
        desk.save("frame.json", &model).run(&format!("run frame.json --json --threads {threads}")).exits(0).out
    });
    assert!(one == two && one == five);
}

#[test]
fn few_fibres_away_from_the_hinges_give_what_a_hundred_do() {
    let model = pushed(|model| is_meshed_by_program(model) && model["members"].as_object().unwrap().len() <= 10);
    let [chosen, given] = [json!(null), json!(100)].map(|layers| {
        let results =
            run(&with(model.clone(), json!({"sections.beam.layers": layers, "sections.column.layers": layers})));
        assert_eq!(results.model["sections"]["beam"]["layers"], layers);
        results.stages.last().unwrap().history.as_ref().unwrap()["force"].to_vec()
    });
    assert_ne!(chosen, given);
    assert_alike(&chosen, &given, 2e-3);
}

#[test]
fn members_that_share_their_lanes_give_what_they_do_apart() {
    let columns =
        |model: &Value| model["members"].as_object().unwrap().keys().filter(|name| name.starts_with('C')).count();
    let alike = pushed(|model| is_meshed_by_program(model) && columns(model) > 8);
    let mut apart = alike.clone();
    for (name, member) in alike["members"].as_object().unwrap() {
        apart["sections"][name] = alike["sections"][member["section"].as_str().unwrap()].clone();
        apart["members"][name]["section"] = json!(name);
    }
    let [alike, apart] = [alike, apart].map(|model| run(&model).stages.pop().unwrap().history.unwrap());
    assert_alike(&alike["force"], &apart["force"], 1e-6);
}
