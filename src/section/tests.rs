//! Patches against their laws, fibre by fibre.

use super::*;
use crate::lanes::Pack;
use crate::law::{
    AnyLaw, Concrete, Elastic, Envelope, Hysteretic, KentPark, Law, Mander, Memory, NewRc, Peak, Polyline,
};
use std::iter::zip;
use std::sync::Arc;

/// Takes unlike sections in these `lanes`, and their fibres one by one, through the same random cycles.
fn compare_in<C: Concrete>(lanes: &[usize], law: &C, any: &Arc<AnyLaw>) {
    // Those in lane 6 are out of order.
    let level = |lane: usize, layer: u32| 10.0 * f64::from(if lane == 6 { 17 * layer % 43 } else { layer }) - 210.0;
    let layers = |lane: usize| (lane as u32..43).map(|layer| (level(lane, layer), 2000.0)).collect();
    let patch = |&lane: &usize| Patch::new(Arc::clone(any), None, Arc::new(Fibres::new(layers(lane))));
    let (mut patches, mut packs): (Vec<Patch>, _) = (lanes.iter().map(patch).collect(), Vec::new());
    PatchPack::seat(zip(lanes.iter().copied(), &mut patches), &mut packs);
    assert_eq!(packs.len(), 1);
    let (mut states, mut rng) = (vec![[Memory::<f64>::default(); 43]; lanes.len()], fastrand::Rng::with_seed(5));
    for step in 1..200 {
        let mut draw = |size: f64| Pack(std::array::from_fn(|_| size * f64::from(step) * (rng.f64() - 0.5)));
        let (planes, mut sections) = (Plane { strain: draw(2e-5), curvature: draw(4e-7) }, Resultant::default());
        packs[0].respond(&planes, &mut sections);
        packs[0].commit();
        for ((&lane, patch), states) in zip(zip(lanes, &patches), &mut states) {
            let plane = Plane { strain: planes.strain[lane], curvature: planes.curvature[lane] };
            let (mut vector, mut scalar) = (sections.lane(lane), Resultant::default());
            for (state, &(level, area)) in zip(states, &patch.fibres.list) {
                scalar.add_fibre(level, area, law.respond(state, plane.at(level)));
                law.commit(state, plane.at(level), 0.0);
            }
            for ((a, b), scale) in zip(zip(vector.each_mut(), scalar.each_mut()), [3e6, 3e8, 3e9, 3e11, 3e13]) {
                assert!((*a - *b).abs() < 1e-11 * scale, "step {step}, lane {lane} of {lanes:?}: {a} against {b}");
            }
        }
    }
}

fn compare<C: Concrete>(law: C, any: fn(C) -> AnyLaw) {
    let any = Arc::new(any(law.clone()));
    for lanes in [&[3][..], &[6], &[0, 7], &[1, 2, 5], &[0, 1, 2, 4, 6], &[0, 1, 2, 3, 4, 5, 6, 7]] {
        compare_in(lanes, &law, &any);
    }
}

#[test]
fn the_vector_path_is_the_scalar_one() {
    compare(KentPark::new(40.0, 0.002, 10.0, 0.006), AnyLaw::KentPark);
    compare(NewRc::new(40.0, 3e4, 2.0, None), AnyLaw::NewRc);
    compare(Elastic { modulus: 3e4, tension: false }, AnyLaw::Elastic);
    for envelope in [
        Envelope::NewRc(NewRc::new(40.0, 3e4, 2.0, None)),
        Envelope::Mander(Mander::new(Peak { stress: 40.0, strain: 0.002 }, 3e4, Some(0.0064))),
        Envelope::Table(Polyline::new(&[[0.001, 30.0], [0.002, 40.0], [0.006, 10.0]])),
    ] {
        compare(Hysteretic::new(envelope, 2.0), AnyLaw::Hysteretic);
    }
}
