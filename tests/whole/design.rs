//! `prestress design`. The recomputed values of the paper's examples are among `prestress validate`'s.

use crate::common::*;
use serde_json::{Value, json};

fn design(desk: &Desk, file: &Value) -> Ran {
    desk.save("design.json", file).run("design design.json --json --model beam.json")
}

fn stresses(design: &Value) -> Vec<f64> {
    design["checks"].as_array().unwrap().iter().map(|check| number(&check["stress"])).collect()
}

#[test]
fn the_last_example_fails_as_printed_and_says_what_would_pass() {
    let desk = Desk::new();
    design(&desk, &example("design-ii-2"))
        .exits(1)
        .says("184.98 kgf/cm2 against 180")
        .says("from 46.476 cm to 47.304 cm would pass");
    design(&desk, &with(example("design-ii-2"), json!({"eccentricity": 47}))).exits(0);
}

#[test]
fn the_written_model_gives_the_four_stresses() {
    let desk = Desk::new();
    let pretensioned = with(example("design-open-depth"), json!({"method": "pre", "cable": {"steel": "strand-15.2"}}));
    for file in
        ["design-i", "design-ii-1", "design-ii-2", "design-open-depth"].map(example).into_iter().chain([pretensioned])
    {
        let design = design(&desk, &file).json();
        let stages = &desk.run("run beam.json --json").exits(0).json()["stages"];
        let face = |stage: usize, name: &str| number(&stages[stage]["sections"][name][20]);
        let found =
            [face(1, "stress_top"), -face(1, "stress_bottom"), -face(3, "stress_top"), face(3, "stress_bottom")];
        let tolerance = 2e-3 * number(&design["allowable"]["service_compression"]);
        assert!(
            found.iter().zip(stresses(&design)).all(|(a, b)| (a - b).abs() < tolerance),
            "{found:?} against {:?}",
            stresses(&design)
        );
    }
}

#[test]
fn the_strength_is_that_of_a_stress_block() {
    // Nine cables yield against a thin block in the wide flange.
    let design = design(&Desk::new(), &example("design-i")).exits(0).json();
    let [at_yield, at_rupture] =
        [5200.0, 5950.0].map(|load| 108.0 * load * (23.096 + 59.9 - 0.5 * 108.0 * load / (0.85 * 350.0 * 500.0)));
    assert!((at_yield..1.01 * at_rupture).contains(&number(&design["strength"])));
}

#[test]
fn a_feasible_design_passes_and_an_impossible_one_names_its_modulus() {
    let (desk, mut rng, mut seen) = (Desk::new(), fastrand::Rng::with_seed(7), [0; 2]);
    for _ in 0..120 {
        let [width, depth, transfer, later] = [(300.0, 600.0), (500.0, 1200.0), (0.0, 4e8), (1e7, 1.2e9)]
            .map(|(low, high)| low + (high - low) * rng.f64());
        let file = json!({
            "format": 1, "units": "N-mm", "section": {"shape": "rectangle", "width": width, "depth": depth}, "concrete": {"fc": rng.u32(30..60), "lightweight": rng.bool()},
            "method": rng.choice(["pre", "post"]), "casting": rng.choice(["with-slab", "in-place", "precast"]), "prestress": rng.choice(["full", "partial"]),
            "top_tension": rng.bool(), "span": 15_000, "moments": {"transfer": transfer, "later": later}, "cable": {"steel": "strand-15.2", "count": rng.u32(2..8)}
        });
        let ran = design(&desk, &file);
        let design = ran.json();
        let [fc0, ft0, fc, ft] = ["transfer_compression", "transfer_tension", "service_compression", "service_tension"]
            .map(|name| number(&design["allowable"][name]));
        let [force, e, eta] = ["force", "eccentricity", "eta"].map(|name| number(&design[name]));
        let (mean, modulus, total) = (force / (width * depth), width * depth * depth / 6.0, transfer + later);
        assert_eq!(ran.status == 0, design["feasible"] == true);
        if ran.status == 0 {
            let [at_transfer, in_service] =
                [force * e - transfer, total - eta * force * e].map(|moment| moment / modulus);
            let margins = [
                ft0 + mean - at_transfer,
                fc0 - mean - at_transfer,
                fc - eta * mean - in_service,
                ft + eta * mean - in_service,
            ];
            assert!(margins.iter().all(|margin| *margin > -1e-8), "{file}");
            assert!(
                force <= number(&design["cables"]) * number(&design["cable"]["force"]) * (1.0 + 1e-8)
                    && e < 0.5 * depth - 50.0
            );
            seen[0] += 1;
        }
        let ranges = [("Z1", fc + eta * ft0), ("Z2", ft + eta * fc0)];
        for (name, range) in ranges {
            let is_too_small = modulus * range < total - eta * transfer;
            assert_eq!(ran.err.contains(&format!("{name} is too small")), is_too_small, "{file}");
            seen[1] += i32::from(is_too_small);
        }
    }
    assert!(seen[0] > 30 && seen[1] > 30, "{seen:?}");
}

#[test]
fn the_same_beam_in_other_units_is_the_same_design() {
    let desk = Desk::new();
    let designs = [("N-mm", 1.0, 1.0), ("kgf-cm", 9.80665, 10.0), ("kip-in", 4_448.221_615_260_5, 25.4)].map(|(units, newtons, mm): (&str, f64, f64)| {
        let section = json!({"shape": "tee", "width": 1200.0 / mm, "flange_thickness": 150.0 / mm, "web_width": 350.0 / mm});
        let changes = json!({"units": units, "section": section, "concrete.fc": 40.0 * mm * mm / newtons, "span": 18e3 / mm, "loads.later": 18.0 * mm / newtons});
        let design = design(&desk, &with(example("design-open-depth"), changes)).exits(0).json();
        let sizes = [("least_depth", mm), ("force", newtons), ("eccentricity", mm), ("cables", 1.0), ("strength", newtons * mm)];
        sizes.map(|(name, size)| number(&design[name]) * size)
    });
    for other in &designs[1..] {
        other.iter().zip(designs[0]).for_each(|(found, expected)| assert_near(*found, expected, 1e-6));
    }
}

#[test]
fn an_open_depth_is_the_least_that_gives_the_moduli() {
    let changes = json!({"section.depth": null, "force": null, "eccentricity": null, "moments.transfer": "58 tf m"});
    let design = design(&Desk::new(), &with(example("design-ii-1"), changes)).exits(0).json();
    assert_near(number(&design["least_depth"]), (6.0 * 103_275.0 / 45.0_f64).sqrt(), 1e-6);
}
