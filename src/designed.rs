//! Hands a designed beam to the engine: as a model of its own, and for its flexural strength.

use crate::formula::design::{Design, DesignFile};
use crate::input::units::{LENGTH, MOMENT};
use crate::input::{Document, InputError};
use crate::law::NewRc;
use crate::model::{Method, Model};
use crate::stage::run_watched;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};

/// The tendons' modulus, and their strain at the tensile load (assumed).
const STEEL_MODULUS: f64 = 200_000.0;
const RUPTURE: f64 = 0.035;
/// The span over the depth of a beam that was given by its moments alone (assumed).
const SLENDERNESS: f64 = 20.0;
/// The model ages from 28 days to 50 years.
const AGES: [f64; 2] = [28.0, 18_262.0];
const HALF_TIME: f64 = 100.0;

/// A design with what the paper leaves to the reader.
#[derive(Serialize, JsonSchema)]
pub struct Completed {
    #[serde(flatten)]
    design: Design,
    #[schemars(transform = MOMENT.any())]
    strength: Option<f64>,
    zone: Zone,
    /// Curvatures and moments on the way to the strength.
    #[serde(skip)]
    pub bending: Vec<(f64, f64)>,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

/// The eccentricities that work along the span, and the cable's.
#[derive(Serialize, JsonSchema)]
struct Zone {
    #[schemars(transform = LENGTH.any())]
    x: Vec<f64>,
    #[schemars(transform = LENGTH.any())]
    least: Vec<f64>,
    #[schemars(transform = LENGTH.any())]
    greatest: Vec<f64>,
    #[schemars(transform = LENGTH.any())]
    cable: Vec<f64>,
}

pub fn complete(file: &DesignFile, design: &Design) -> Completed {
    let along = |value: &dyn Fn(f64) -> f64| (0..=20).map(|step| value(f64::from(step) / 20.0)).collect::<Vec<f64>>();
    let zone = Zone {
        x: along(&|place| place * span(file, design)),
        least: along(&|place| design.zone_at(place)[0]),
        greatest: along(&|place| design.zone_at(place)[1]),
        cable: along(&|place| design.eccentricity_at(place)),
    };
    let (bending, mut warnings) = (bending(file, design), Vec::new());
    if design.feasible
        && !design
            .conditions()
            .scaled(0.0)
            .checks(design.force, design.end_eccentricity)
            .iter()
            .all(|check| check.passes)
    {
        warnings.push("the cable is outside its zone at the supports, where the four checks are not made; drape or debond it there".into());
    }
    if file.span.is_none() {
        warnings
            .push(format!("no span is given, so the cable zone and the model assume {SLENDERNESS} times the depth"));
    }
    if bending.is_empty() {
        warnings.push("the engine cannot stress this section, so no flexural strength is given".into());
    }
    Completed {
        design: design.clone(),
        strength: bending.iter().map(|point| point.1).reduce(f64::max),
        zone,
        bending,
        warnings,
    }
}

pub fn span(file: &DesignFile, design: &Design) -> f64 {
    file.span.unwrap_or(SLENDERNESS * design.section.depth)
}

fn section(design: &Design) -> Value {
    let mut section = json!(design.shape);
    (section["material"], section["net"]) = ("concrete".into(), false.into());
    section
}

/// The concrete's elastic shortening at the cable, under a force there and a moment.
fn shortening(file: &DesignFile, design: &Design, force: f64, moment: f64) -> f64 {
    let (gross, e) = (design.section, design.eccentricity);
    (force / gross.a + (force * e - moment) * e / gross.i) / NewRc::usual_modulus(file.concrete.fc, None)
}

/// The beam as the design sees it: elastic, on its gross section, and without friction.
///
/// All the losses are stood for by one shrinkage, sized so that the force at midspan in service is
/// `eta` times that at transfer. So the stages `transfer` and `service` give the four stresses.
pub fn model(file: &DesignFile, design: &Design) -> Result<Value, InputError> {
    let (span, gross, e, force) = (span(file, design), design.section, design.eccentricity, design.force);
    let (modulus, area) = (NewRc::usual_modulus(file.concrete.fc, None), design.cable.area * f64::from(design.cables));
    let loss = (1.0 - design.eta) * force;
    let shrinkage = loss / (STEEL_MODULUS * area) - shortening(file, design, -loss, design.later_moment);
    let share_of_final = HALF_TIME / (HALF_TIME + AGES[0]) - HALF_TIME / (HALF_TIME + AGES[1]);
    let load = |name: &str, moment: f64| json!({"type": "load", "name": name, "loads": [{"uniform": 8.0 * moment / (span * span)}]});

    // A jack holds its force under the load at transfer. A bed must allow for the shortening at release.
    let (stressed, first, second) = match file.method {
        Method::Post => {
            (force, load("load at transfer", design.transfer_moment), json!({"type": "prestress", "name": "transfer"}))
        }
        Method::Pre => {
            let in_bed = force + STEEL_MODULUS * area * shortening(file, design, force, design.transfer_moment);
            (in_bed, json!({"type": "prestress", "name": "release"}), load("transfer", design.transfer_moment))
        }
    };
    let (ends, sag) = (gross.h1 + design.end_eccentricity, e - design.end_eccentricity);
    let model = json!({
        "format": 1, "title": file.title.as_deref().unwrap_or("Designed beam"), "units": "N-mm", "age": AGES[0],
        "materials": {
            "concrete": {
                "law": "elastic", "E": modulus,
                "creep": {"law": "rate-of-creep", "final": 0, "half_time": HALF_TIME, "shrinkage": shrinkage / share_of_final}
            },
            "steel": {"law": "elastic", "E": STEEL_MODULUS}
        },
        "sections": {"beam": section(design)},
        // An odd count puts a section at midspan.
        "segments": [{"length": span, "section": "beam", "elements": 41}],
        "supports": [{"x": 0, "type": "pin"}, {"x": span, "type": "roller"}],
        "tendons": {"cables": {
            "material": "steel", "area": area, "bond": {"law": "perfect"},
            "profile": [{"x": 0, "depth": ends}, {"x": span, "depth": ends, "sag": sag}],
            "stressing": {"method": file.method, "force": stressed}
        }},
        "stages": [first, second, {"type": "age", "name": "losses", "to": AGES[1]}, load("service", design.later_moment)]
    });
    let mut model = Model::from_document(Document::from_value("the designed beam", model))?;
    model.file.units = file.units;
    Ok(model.to_json())
}

/// The moment against the curvature of the midspan section, with bonded cables at their effective
/// force, until they break or the concrete has crushed. It is empty if the section cannot be stressed.
fn bending(file: &DesignFile, design: &Design) -> Vec<(f64, f64)> {
    let (cable, depth, level) = (&design.cable, design.section.depth, design.section.h1 + design.eccentricity);
    let [fy, fu] = [cable.yield_load, cable.tensile_load].map(|load| load / cable.area);
    let hardening = (fu - fy) / (STEEL_MODULUS * RUPTURE - fy);
    // One block, whose curvature is twice its tip deflection over its length squared.
    let tip = -0.5 * depth * depth * 0.08 / level.max(0.2 * depth);
    // Released from a bed, the cables hold their effective force under the service moment, and the
    // section needs no load to stand.
    let (area, effective) = (cable.area * f64::from(design.cables), design.eta * design.force);
    let in_bed = effective
        + STEEL_MODULUS * area * shortening(file, design, effective, design.transfer_moment + design.later_moment);
    let mut beam = section(design);
    beam["layers"] = 1000.into();
    let model = json!({
        "format": 1, "units": "N-mm", "element": "block",
        "materials": {
            "concrete": {"law": "newrc", "fc": file.concrete.fc},
            "steel": {"law": "menegotto-pinto", "E": STEEL_MODULUS, "fy": fy, "b": hardening, "R0": 10, "cR1": 0.7, "eps_u": RUPTURE}
        },
        "sections": {"beam": beam},
        "segments": [{"length": depth, "section": "beam", "elements": 1}],
        "supports": [{"x": 0, "type": "fixed"}],
        "tendons": {"cables": {
            "material": "steel", "area": area, "bond": {"law": "perfect"},
            "profile": [{"x": 0, "depth": level}, {"x": depth, "depth": level}],
            "stressing": {"method": "pre", "force": in_bed}
        }},
        "stages": [{"type": "prestress"}, {"type": "displace", "x": depth, "to": [tip], "step": -tip / 1000.0}]
    });
    let (mut curve, mut peak, mut spent) = (Vec::new(), 0.0, false);
    if let Ok(model) = Model::from_document(Document::from_value("the designed section", model)) {
        run_watched(&model, &mut |_, structure| {
            let block = &structure.beams[0];
            let moment = block.shares(&structure.groups).total().moment;
            peak = moment.max(peak);
            spent |= structure.groups.is_broken(block.middle().strands[0].point)
                || (moment < 0.8 * peak && block.crushing(&structure.groups) > 1.0);
            if !spent {
                curve.push((block.middle().plane.curvature, moment));
            }
        });
    }
    curve
}
