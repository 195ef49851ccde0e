//! Any file is read rightly or refused clearly.

use crate::common::*;
use prestress::Model;
use serde_json::{Value, json};

#[test]
fn json_as_people_save_it_is_the_same_model() {
    let desk = Desk::new();
    let titled = |title: &str| format!("{:#}", with(example("sumida-cantilever"), json!({"title": title})));
    let read = |bytes: &[u8]| Model::read(desk.write("model.json", bytes).path("model.json")).unwrap().to_json();
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let (japanese, german) = (titled("片持ち梁の表"), titled("Träger"));
    let marked = format!("\u{feff}{japanese}");
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&japanese, u16::to_le_bytes),
        encoding_rs::SHIFT_JIS.encode(&japanese).0.into_owned(),
        japanese.replace('\n', "\r\n").into_bytes(),
    ] {
        assert_eq!(read(&bytes), read(japanese.as_bytes()));
    }
    for (plain, typed) in [
        ("41.6", "\"41.6\""),
        ("41.6", "\"41.6 N/mm2\""),
        ("41.6", "\"41.6N/mm²\""),
        ("41.6", "\"41.6 mpa\" /* cylinders */"),
        ("\"elements\": 10", "\"elements\": \"10\", // of half the depth"),
        ("\"format\": 1", "\"$schema\": \"schema.json\", \"format\": 1.0"),
    ] {
        assert!(german.contains(plain));
        assert_eq!(
            read(&encoding_rs::WINDOWS_1252.encode(&german.replace(plain, typed)).0),
            read(german.as_bytes()),
            "{typed}"
        );
    }
}

#[test]
fn independent_faults_are_listed_together_with_line_path_and_mend() {
    let text = std::fs::read_to_string(project("models/sumida-cantilever.json")).unwrap();
    let faults = [
        ("\"fc\": 41.6", "\"fc\": -41.6", "model:7: materials.concrete.fc: must be more than 0"),
        (
            "\"ramberg-osgood\"",
            "\"ramberg-osgod\"",
            "model:10: materials.bar.law: unknown law \"ramberg-osgod\"; did you mean \"ramberg-osgood\"?",
        ),
        ("\"R0\": 10", "\"R0\": 10, \"R0\": 12", "model:11: materials.tendon.R0: is a duplicate key"),
        ("\"depth\": 450", "\"depth\": 540", "model:18: sections.beam.bars.1.depth: the bar is outside the concrete"),
        ("\"element\"", "\"elment\"", "model:22: elment: unknown key \"elment\"; did you mean \"element\"?"),
        ("\"x\": 0, \"type\"", "\"x\": -5, \"type\"", "model:24: supports.0.x: -5 mm is off the member"),
        (
            "\"material\": \"tendon\"",
            "\"material\": \"tendno\"",
            "model:27: tendons.top.material: unknown material \"tendno\"; did you mean \"tendon\"?",
        ),
        (
            "\"step\": 0.5",
            "\"step\": \"0,5\"",
            "model:43: stages.1.step: the comma in \"0,5\" could mark decimals or thousands",
        ),
    ];
    let error =
        Model::parse(&faults.iter().fold(text, |text, (right, wrong, _)| text.replacen(right, wrong, 1))).unwrap_err();
    assert_eq!(error.faults.len(), faults.len(), "{error}");
    faults.iter().for_each(|(_, _, words)| assert!(error.to_string().contains(words), "{error}\nlacks {words}"));
}

#[test]
fn impossible_values_are_refused_at_their_path() {
    for (path, value) in [
        ("format", json!(2)),
        ("units", json!("SI")),
        ("tendons.main.profile.1.sag", json!(250)),
        ("tendons.main.profile.1.x", json!(2001)),
        ("tendons.main.area", json!("100 kN")),
        ("tendons.main.stressing.friction", json!(0.2)),
        ("segments.0.elements", json!(2.5)),
        ("segments.0.section", json!("column")),
        ("stages.0.tendons.0", json!("other")),
        ("sections.beam.depth", Value::Null),
    ] {
        let message = refusal(&with(prism(json!({"stages.0.tendons": ["main"]})), json!({path: value})));
        assert!(message.contains(&format!(" {path}: ")), "{message}");
    }
    assert!(
        refusal(&prism(json!({"stages": [{"type": "load", "loads": [{"point": 1, "x": 2100}]}]})))
            .contains("stages.0.loads.0.x: 2100 mm is off")
    );
}

#[test]
fn a_value_that_smells_of_the_wrong_unit_is_warned_of() {
    for (modulus, warnings) in [(30.0, 1), (3e10, 1), (3e4, 0)] {
        let model = Model::parse(&prism(json!({"materials.concrete.E": modulus})).to_string()).unwrap();
        assert_eq!(
            model.warnings().iter().filter(|warning| warning.starts_with("materials.concrete.E")).count(),
            warnings
        );
    }
}

#[test]
fn what_is_past_a_limit_is_refused_unbuilt() {
    let history = json!([{"type": "displace", "x": 2000, "to": [10], "step": 1e-9}]);
    for changes in [
        json!({"segments.0.elements": 1e12}),
        json!({"sections.beam.layers": 1e9}),
        json!({"stages": history}),
        json!({"tendons.main.embedment": {"end": 1e15}}),
    ] {
        assert!(refusal(&prism(changes)).contains("limit"));
    }
    let desk = Desk::new();
    desk.write("deep.json", "[".repeat(100_000)).run("check deep.json").exits(2).says("nesting");
    desk.write("large.json", " ".repeat(5 << 20)).run("check large.json").exits(2).says("limit of 4 MB");
}

#[test]
fn a_laboratory_history_is_followed_and_compared_with() {
    let desk = Desk::new();
    // The prism is 12 kN/mm stiff, and this test measured 10.
    desk.write("test.csv", "Specimen 1\n\nDisp\tForce\nmm\tkN\n0\t0\n1,5\t15\n-1\t-10\n");
    let stage = json!({"type": "displace", "x": 2000, "to": {"file": "test.csv", "column": "disp", "force": "force"}});
    let results = desk
        .save("model.json", &prism(json!({"tendons": {}, "stages": [stage]})))
        .run("run model.json --json --out out")
        .exits(0)
        .json();
    assert_eq!(results["stages"][0]["turns"]["deflection"], json!([0.0, 1.5, -1.0]));
    assert_near(number(&results["stages"][0]["comparison"]["peak_force"]["error"]), 0.2, 1e-6);
    assert_near(number(&results["stages"][0]["comparison"]["work"]["error"]), 0.2, 1e-6);
    assert!(desk.read("out/hysteresis-0.svg").contains("measured"));
}

/// The path of every value inside `value`.
fn paths(value: &Value, at: &str) -> Vec<String> {
    let inner: Vec<(String, &Value)> = match value {
        Value::Object(map) => map.iter().map(|(key, inner)| (key.clone(), inner)).collect(),
        Value::Array(items) => items.iter().enumerate().map(|(index, inner)| (index.to_string(), inner)).collect(),
        _ => Vec::new(),
    };
    inner
        .into_iter()
        .flat_map(|(key, inner)| [vec![format!("{at}{key}")], paths(inner, &format!("{at}{key}."))].concat())
        .collect()
}

#[test]
fn no_odd_value_anywhere_causes_a_panic_or_a_number_that_is_not_one() {
    let odd = [json!(0), json!(-1), json!(1e-20), json!(1e20), json!("x"), json!([]), json!({}), Value::Null];
    let (desk, mut rng) = (Desk::new(), fastrand::Rng::with_seed(10));
    for (command, name) in [("run", "whole-life"), ("losses", "losses"), ("creep", "creep"), ("design", "design-ii-2")]
    {
        for path in paths(&example(name), "") {
            let file = with(example(name), json!({&path: rng.choice(&odd)}));
            let ran = desk.save("file.json", &file).run(&format!("{command} file.json --json"));
            assert!(
                (0..=2).contains(&ran.status) && (ran.status == 0 || ran.err.contains("error: ")),
                "{path} in {file}: {}",
                ran.err
            );
            assert!(!ran.out.contains("null") && !ran.out.contains("NaN"), "{path} in {file}");
        }
    }
}
