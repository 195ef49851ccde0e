//! What every law must do, and the values that each was specified by.

use super::*;
use fastrand::Rng;

const BOND: MoritaKaku = MoritaKaku { yield_stress: 3.0, yield_slip: 0.1, hardening: 0.001, friction: 0.18 };
const BAR: RambergOsgood = RambergOsgood {
    modulus: 2e5,
    yield_stress: 400.0,
    strength: 650.0,
    hardening_strain: 0.007,
    hardening_modulus: 9000.0,
    exponent: 8.7,
    recovery: 0.77,
};

fn steel(memory: bool, slack: bool) -> MenegottoPinto {
    let sharpness = [20.0, 0.925, 0.15];
    MenegottoPinto { modulus: 2e5, yield_stress: 400.0, hardening: 0.01, sharpness, memory, slack, plateau: None }
}

/// The same steel with a strength of 420, which it reaches at a strain of 0.012 and holds to 0.04.
fn capped(memory: bool, slack: bool) -> AnyLaw {
    let law = steel(memory, slack);
    AnyLaw::MenegottoPinto(MenegottoPinto { plateau: Plateau::of(&law, 420.0, 0.04), ..law })
}

fn newrc(strength: f64, hoops: Option<&Confinement>) -> NewRc {
    NewRc::new(strength, NewRc::usual_modulus(strength, hoops), NewRc::usual_tensile_strength(strength), hoops)
}

fn hysteretic(envelope: Envelope, tensile_strength: f64) -> AnyLaw {
    AnyLaw::Hysteretic(Hysteretic::new(envelope, tensile_strength))
}

/// Mander's concrete of 30 MPa, with a modulus of 30,000.
fn mander(pressure: f64) -> AnyLaw {
    let plain = Mander::new(Peak { stress: 30.0, strain: 0.002 }, 3e4, Some(0.0064));
    let plain = hysteretic(Envelope::Mander(plain), 2.0);
    if pressure > 0.0 { plain.confined(pressure).unwrap() } else { plain }
}

fn tabled_steel() -> AnyLaw {
    AnyLaw::SteelTable(SteelTable::new(&[[0.002, 400.0], [0.01, 400.0], [0.02, 500.0], [0.1, 600.0]]))
}

/// Every law, with the size of the strains that exercise it.
fn laws() -> Vec<(AnyLaw, f64)> {
    let hoops = Confinement {
        diameter: 10.0,
        spacing: 50.0,
        yield_stress: 400.0,
        ratio: 0.03,
        core_width: 300.0,
        unsupported: None,
    };
    vec![
        (AnyLaw::Elastic(Elastic { modulus: 3e4, tension: false }), 0.003),
        (AnyLaw::KentPark(KentPark::new(40.0, 0.002, 10.0, 0.006)), 0.01),
        (AnyLaw::NewRc(newrc(41.6, None)), 0.002),
        (AnyLaw::NewRc(newrc(41.6, Some(&hoops))), 0.03),
        (AnyLaw::NewRc(newrc(140.0, None)), 0.008),
        (hysteretic(Envelope::NewRc(newrc(41.6, None)), 2.0), 0.002),
        (hysteretic(Envelope::NewRc(newrc(140.0, None)), 0.0), 0.008),
        (AnyLaw::NewRc(newrc(30.0, None)).confined(3.0).unwrap(), 0.03),
        (AnyLaw::NewRc(newrc(110.0, None)).beside_footing(0.3).unwrap(), 0.02),
        (mander(0.0), 0.008),
        (mander(3.0), 0.03),
        (hysteretic(Envelope::Table(Polyline::new(&[[0.001, 30.0], [0.002, 40.0], [0.006, 0.0]])), 2.0), 0.008),
        (tabled_steel(), 0.03),
        (AnyLaw::RambergOsgood(RambergOsgood { hardening_strain: 0.002, exponent: 6.0, ..BAR }), 0.03),
        (AnyLaw::Bilinear(Bilinear { modulus: 2e5, yield_stress: 400.0, hardening: 0.02 }), 0.02),
        (AnyLaw::MenegottoPinto(steel(false, false)), 0.03),
        (AnyLaw::MenegottoPinto(steel(true, false)), 0.03),
        (AnyLaw::MenegottoPinto(steel(true, true)), 0.03),
        (AnyLaw::MenegottoPinto(steel(false, true)), 0.03),
        (capped(false, false), 0.03),
        (capped(true, false), 0.03),
        (capped(true, true), 0.03),
        (AnyLaw::RambergOsgood(BAR), 0.03),
        (AnyLaw::MoritaKaku(BOND), 1.0),
        (AnyLaw::MoritaKaku(MoritaKaku { friction: 0.0, ..BOND }), 1.0),
        (AnyLaw::MoritaKaku(MoritaKaku { friction: 0.7, hardening: 0.2, ..BOND }), 1.0),
    ]
}

/// One point of a law.
struct Specimen(Points, f64);

impl Specimen {
    fn new(law: &AnyLaw) -> Self {
        let mut points = Points::new(law.clone(), None);
        points.push();
        Self(points, 0.0)
    }

    fn probe(&mut self, strain: f64) -> Response {
        self.0.impose([strain]);
        self.0.respond();
        self.0.response(0)
    }

    fn go(&mut self, to: f64, steps: u32) -> f64 {
        let from = std::mem::replace(&mut self.1, to);
        for step in (0..steps).rev() {
            self.probe(to + (from - to) * f64::from(step) / f64::from(steps));
            self.0.commit();
        }
        self.0.response(0).stress
    }
}

/// Turning points that grow, then die away in ever deeper nested loops, with noise on top.
fn history(rng: &mut Rng, size: f64) -> Vec<f64> {
    let amplitude = |turn: i32| if turn < 6 { f64::from(turn + 1) / 6.0 } else { 0.9_f64.powi(turn - 6) };
    (0..40).map(|turn| size * amplitude(turn) * ((-1.0_f64).powi(turn) + 0.3 * (rng.f64() - 0.5))).collect()
}

#[test]
fn every_tangent_is_the_slope_of_its_stress() {
    let mut rng = Rng::with_seed(1);
    for (law, size) in laws() {
        let mut specimen = Specimen::new(&law);
        for to in history(&mut rng, size) {
            specimen.go(to, 1);
            for _ in 0..20 {
                let (strain, nudge) = (size * (2.4 * rng.f64() - 1.2), 1e-7 * size);
                let slope =
                    (specimen.probe(strain + nudge).stress - specimen.probe(strain - nudge).stress) / (2.0 * nudge);
                assert!((slope - specimen.probe(strain).tangent).abs() < 1e-5 * law.modulus(), "{law:?} at {strain}");
            }
        }
    }
}

#[test]
fn every_law_is_continuous_in_strain() {
    let mut rng = Rng::with_seed(2);
    for (law, size) in laws() {
        let mut specimen = Specimen::new(&law);
        for to in history(&mut rng, size) {
            specimen.go(to, 1);
            let stresses: Vec<f64> =
                (-1500..1500).map(|step| specimen.probe(1e-3 * size * f64::from(step)).stress).collect();
            let steepest =
                stresses.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f64::max) / (1e-3 * size);
            // Very strong concrete falls more steeply than it rises.
            assert!(
                steepest <= if law.peak_strain().is_some() { 30.0 } else { 1.0 + 1e-6 } * law.modulus(),
                "{law:?} after {to}"
            );
        }
    }
}

/// Turning points anywhere within `size`: far from the last, near it, or on a coarse grid, so that some recur.
fn random_history(rng: &mut Rng, size: f64) -> Vec<f64> {
    let mut at = 0.0;
    let mut turn = || {
        let anywhere = size * (2.0 * rng.f64() - 1.0);
        at = match rng.u8(0..4) {
            0 => at + anywhere * 10_f64.powf(-3.0 * rng.f64()),
            1 => size * f64::from(rng.i8(-4..=4)) / 4.0,
            _ => anywhere,
        };
        at
    };
    (0..24).map(|_| turn()).collect()
}

#[test]
fn no_law_depends_on_the_size_of_its_steps() {
    for (law, size) in laws() {
        for seed in 0..400 {
            let mut rng = Rng::with_seed(seed);
            let size = size * rng.choice([0.03, 0.1, 0.4, 1.0, 4.0]).unwrap();
            let [mut coarse, mut fine] = [Specimen::new(&law), Specimen::new(&law)];
            for to in random_history(&mut rng, size) {
                let gap = coarse.go(to, 1) - fine.go(to, rng.u32(2..40));
                assert!(gap.abs() < 1e-8 * law.modulus() * size, "{law:?}, seed {seed}: {gap} at {to}");
            }
        }
    }
}

#[test]
fn no_law_takes_another_branch_for_an_error_of_rounding() {
    for (law, size) in laws() {
        for seed in 0..200 {
            let mut rng = Rng::with_seed(seed);
            let size = size * rng.choice([0.1, 0.4, 1.0]).unwrap();
            let [mut exact, mut rounded] = [Specimen::new(&law), Specimen::new(&law)];
            for to in random_history(&mut rng, size) {
                let mut nearly = || to + 1e-15 * size * (rng.f64() - 0.5);
                rounded.go(nearly(), 1);
                let gap = exact.go(to, 1) - rounded.go(nearly(), 1);
                assert!(gap.abs() < 1e-8 * law.modulus() * size, "{law:?}, seed {seed}: {gap} at {to}");
            }
        }
    }
}

#[test]
fn steel_holds_its_strength_and_never_passes_it() {
    for law in [capped(false, false), capped(true, false), capped(true, true)] {
        assert!((law.virgin(0.04).stress - 420.0).abs() < 1e-9 && law.virgin(0.015).stress > 419.5);
        let mut specimen = Specimen::new(&law);
        let peak = specimen.go(0.03, 7);
        assert!((peak - specimen.go(0.029_99, 1) - 2.0).abs() < 0.05, "it unloads elastically");
        for to in history(&mut Rng::with_seed(5), 0.03) {
            assert!(specimen.go(to, 3).abs() <= 420.0);
        }
    }
}

#[test]
fn bond_that_reverses_on_its_first_slope_leaves_the_stress_that_it_had_there() {
    for steps in [1, 7, 730] {
        let mut bond = Specimen::new(&AnyLaw::MoritaKaku(BOND));
        bond.go(0.64, steps);
        assert!((bond.go(-0.09, steps) + 2.7).abs() < 1e-9);
        assert!((bond.go(0.2, steps) - 0.18 * 2.7).abs() < 1e-9);
    }
}

#[test]
fn steel_rejoins_its_curve_after_a_thousand_small_cycles() {
    for law in [
        AnyLaw::MenegottoPinto(steel(true, false)),
        AnyLaw::MenegottoPinto(steel(true, true)),
        AnyLaw::RambergOsgood(BAR),
    ] {
        let mut specimen = Specimen::new(&law);
        for cycles in [1, 1000] {
            for _ in 0..cycles {
                specimen.go(0.02, 2);
                specimen.go(0.0195, 2);
            }
            for strain in [0.02, 0.0201, 0.03] {
                assert!(
                    (specimen.probe(strain).stress - law.virgin(strain).stress).abs() < 1e-6,
                    "{law:?} at {strain}"
                );
            }
        }
    }
}

#[test]
fn slack_steel_takes_up_load_where_it_went_slack() {
    let mut specimen = Specimen::new(&AnyLaw::MenegottoPinto(steel(true, true)));
    let peak = specimen.go(0.01, 5);
    assert_eq!(specimen.go(-0.01, 5), 0.0);
    assert_eq!(specimen.probe(0.006).stress, 0.0);
    assert!((specimen.go(0.01, 5) - peak).abs() < 1e-6);
}

#[test]
fn plain_newrc_concrete_has_its_published_values() {
    let law = AnyLaw::NewRc(newrc(41.6, None));
    for (strain, stress) in [(0.001, 27.7), (0.004, 34.6), (0.006, 23.3), (0.010, 10.4), (0.05, 0.0)] {
        assert!((law.virgin(-strain).stress + stress).abs() < 0.06, "at {strain}");
    }
    assert!(!newrc(41.6, None).held && newrc(140.0, None).held);
}

#[test]
fn the_studys_hoops_add_three_and_a_half_percent() {
    let hoops = Confinement {
        diameter: 6.0,
        spacing: 50.0,
        yield_stress: 378.0,
        ratio: 0.0107,
        core_width: 160.0,
        unsupported: Some(160.0),
    };
    let law = newrc(41.6, Some(&hoops));
    assert!((-AnyLaw::NewRc(law).virgin(-law.peak().strain).stress / 41.6 - 1.035).abs() < 1e-3);
}

#[test]
fn morita_kaku_bond_slides_and_reloads_by_its_rules() {
    let mut bond = Specimen::new(&AnyLaw::MoritaKaku(BOND));
    let envelope = |slip: f64| 3.0 + 0.03 * (slip - 0.1);
    assert!((bond.go(0.3, 1) - envelope(0.3)).abs() < 1e-12);
    assert!((bond.probe(0.1).stress + 0.18 * envelope(0.3)).abs() < 1e-12);
    assert!((bond.go(-0.7, 1) + envelope(0.7)).abs() < 1e-12);
    // The plateau ends midway between the extremes, and reloading aims at the earlier one, reduced.
    assert!((bond.probe(-0.2).stress - 0.18 * envelope(0.7)).abs() < 1e-12);
    assert!((bond.probe(0.3).stress - (0.9 - 0.44 * 0.25) * envelope(0.3)).abs() < 1e-12);
    assert!((bond.probe(1.0).stress - envelope(1.0)).abs() < 1e-12);
}

#[test]
fn a_tendon_that_shortens_relaxes_less() {
    let law = Relaxation::En1992 { class: 2, loss_1000: 2.5, strength: 1860.0 };
    let early = law.further_loss(1400.0, 0.0, 100.0);
    let later = law.further_loss(1400.0 - early, early, 900.0);
    assert!((early + later - law.further_loss(1400.0, 0.0, 1000.0)).abs() < 1e-9);
    assert!(law.further_loss(1250.0 - early, early, 900.0) < 0.8 * later);
}

/// Each point has a history of its own, with trials that are not committed.
#[test]
fn points_side_by_side_respond_as_each_does_alone() {
    fn compare<L: Law>(law: &L, any: &AnyLaw, size: f64) {
        let (mut points, mut rng) = (Points::new(any.clone(), None), Rng::with_seed(7));
        let mut states: Vec<L::State> = (0..13).map(|_| points.push()).map(|_| L::State::default()).collect();
        let (mut strains, mut rates) = ([0.0; 13], [0.0; 13]);
        for step in 0..1500 {
            for rate in rates.iter_mut().filter(|_| step > 0) {
                *rate = if rng.u8(..12) == 0 { size * (rng.f64() - 0.5).powi(3) } else { *rate };
            }
            let trial: [f64; 13] = std::array::from_fn(|point| strains[point] + rates[point] * (1.5 * rng.f64() - 0.1));
            points.impose(trial);
            points.respond();
            for (point, state) in states.iter().enumerate() {
                let gap = points.response(point).stress - law.respond(state, trial[point]).stress;
                assert!(gap.abs() < 1e-9 * any.modulus() * size, "{any:?}, step {step}, point {point}: {gap}");
            }
            if step % 3 == 2 {
                points.commit();
                for (state, strain) in std::iter::zip(&mut states, trial) {
                    law.commit(state, strain, law.respond(state, strain).stress);
                }
                strains = trial;
            }
        }
    }
    for (any, size) in laws() {
        with_law!(&any, law => compare(law, &any, size));
    }
}

#[test]
fn manders_concrete_has_its_published_peak_and_curve() {
    // Mander's chart gives 1.565 for equal pressures of a tenth of the strength.
    let peak = mander(3.0).peak().unwrap();
    assert!((peak.stress / 30.0 - 1.565).abs() < 1e-3 && (peak.strain - 0.007_65).abs() < 1e-5);
    // With r = 2 the curve is 2 x / (1 + x^2), and from x = 2 a line to nothing.
    for (strain, stress) in [(0.001, 24.0), (0.002, 30.0), (0.004, 24.0), (0.0052, 12.0), (0.007, 0.0)] {
        assert!((mander(0.0).virgin(-strain).stress + stress).abs() < 1e-9, "{strain}");
    }
}

#[test]
fn concrete_with_hysteresis_unloads_to_chang_and_manders_set_and_loses_energy() {
    // From 24 MPa at 0.004 the secant is 30,000 (0.4 + 0.57) / (2 + 0.57).
    let span = 24.0 / (3e4 * 0.97 / 2.57);
    let mut concrete = Specimen::new(&mander(0.0));
    concrete.go(-0.004, 1);
    // Halfway, a parabola that is level at the set has a quarter of the stress, and a line has half.
    assert!((concrete.go(-0.004 + 0.5 * span, 3) + 6.0).abs() < 1e-9);
    assert!(concrete.go(-0.004 + span, 3).abs() < 1e-9);
    assert!((concrete.go(-0.004 + 0.5 * span, 3) + 12.0).abs() < 1e-9);
    assert!((concrete.go(-0.004, 3) + 24.0).abs() < 1e-9);
}

#[test]
fn a_wide_crack_bears_before_it_is_shut_and_only_while_it_closes() {
    let mut concrete = Specimen::new(&mander(0.0));
    concrete.go(-0.002, 1);
    assert_eq!([concrete.go(0.0005, 5), concrete.go(0.01, 5), concrete.go(0.004, 5)], [0.0; 3]);
    assert!((-6.0..-1.0).contains(&concrete.go(0.0, 5)));
    assert_eq!(concrete.go(0.0005, 5), 0.0);
}

#[test]
fn no_closed_cycle_of_concrete_gives_energy() {
    for (law, size) in laws().into_iter().filter(|(law, _)| matches!(law, AnyLaw::Hysteretic(_))) {
        let (mut specimen, mut work) = (Specimen::new(&law), 0.0);
        for to in random_history(&mut Rng::with_seed(7), size) {
            let from = specimen.1;
            for step in 1..=2000 {
                let before = specimen.0.response(0).stress;
                let after = specimen.go(from + (to - from) * f64::from(step) / 2000.0, 1);
                work += 0.5 * (before + after) * (to - from) / 2000.0;
                assert!(work > -1e-9, "{law:?}");
            }
        }
    }
}

#[test]
fn tabled_steel_passes_through_its_points_and_reverses_by_masings_rule() {
    let law = tabled_steel();
    assert!((law.strain_at(450.0, 0.1).unwrap() - 0.015).abs() < 1e-6 && law.strain_at(601.0, 0.1).is_none());
    assert!((law.yield_stress().unwrap() - 400.0).abs() < 0.01);
    let mut steel = Specimen::new(&law);
    for (strain, stress) in [(0.02, 500.0), (0.016, -300.0), (0.0, -300.0), (-0.02, -500.0), (0.06, 550.0)] {
        assert!((steel.go(strain, 4) - stress).abs() < 0.01, "{strain}");
    }
}
