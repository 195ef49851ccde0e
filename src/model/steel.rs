//! The parameters of the two curved steel laws, and the named grades.

use crate::input::schema::implies_tag;
use crate::input::units::{RATIO, STRESS};
use crate::input::{Findings, plain};
use crate::law::{AnyLaw, MenegottoPinto, Plateau, RambergOsgood};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The strain at rupture of a steel that does not say (assumed).
pub(super) const USUAL_RUPTURE: f64 = 0.1;

/// The exponent `r` of a bar in concrete, fitted with the constants of the hoops.
pub const EMBEDDED_EXPONENT: f64 = 5.2;

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct MenegottoPintoSteel {
    /// A named steel, which gives every parameter that is left out. With it, `law` can be left out too.
    #[schemars(transform = implies_tag)]
    grade: Option<Grade>,
    /// Young's modulus.
    #[serde(rename = "E")]
    #[schemars(transform = STRESS.positive())]
    modulus: Option<f64>,
    /// The stress where the two asymptotes meet.
    #[schemars(transform = STRESS.positive())]
    fy: Option<f64>,
    /// The hardening slope over E. 0.01 by default.
    #[schemars(transform = RATIO.at_least(0.0).below(1.0))]
    b: Option<f64>,
    /// The sharpness of the first knee. 20 by default.
    #[serde(rename = "R0")]
    #[schemars(transform = RATIO.at_least(1.0).at_most(200.0))]
    r0: Option<f64>,
    /// The share of the sharpness that large cycles take. 0.925 by default.
    #[serde(rename = "cR1")]
    #[schemars(transform = RATIO.at_least(0.0).below(1.0))]
    cr1: Option<f64>,
    /// The plastic excursion, in yield strains, that takes half of that share. 0.15 by default.
    #[serde(rename = "cR2")]
    #[schemars(transform = RATIO.positive())]
    cr2: Option<f64>,
    /// Whether reloading rejoins the curve that it left. True by default; false is OpenSees's Steel02.
    memory: Option<bool>,
    /// Whether it goes slack and carries no compression. False by default, but true for strand and wire.
    slack: Option<bool>,
    /// The tensile strength, which it holds until it breaks.
    #[schemars(transform = STRESS.positive())]
    pub(super) fu: Option<f64>,
    /// The strain at rupture. By default the grade's, or else where first loading reaches `fu`, or else 0.1.
    #[schemars(transform = RATIO.positive())]
    eps_u: Option<f64>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
enum Grade {
    /// Grade 270 low-relaxation strand.
    #[serde(rename = "strand-270")]
    Strand270,
    /// Wire with a strength of 1570 MPa. The shape of its curve is assumed.
    #[serde(rename = "wire-1570")]
    Wire1570,
    /// Prestressing bar of 930/1080 MPa. The shape of its curve is assumed.
    #[serde(rename = "bar-930")]
    Bar930,
    /// Prestressing bar of 1080/1230 MPa. The shape of its curve is assumed.
    #[serde(rename = "bar-1080")]
    Bar1080,
}

impl Grade {
    /// `E`, `fy`, `b`, `R0` and `fu`, and whether it goes slack.
    fn constants(self) -> ([f64; 5], bool) {
        match self {
            Self::Strand270 => ([196_500.0, 1748.0, 0.031, 7.36, 1862.0], true),
            Self::Wire1570 => ([205_000.0, 1420.0, 0.025, 7.36, 1570.0], true),
            Self::Bar930 => ([200_000.0, 930.0, 0.02, 10.0, 1080.0], false),
            Self::Bar1080 => ([200_000.0, 1080.0, 0.02, 10.0, 1230.0], false),
        }
    }

    /// The least elongation that its standard allows: ASTM A416 for strand, AASHTO M 204 for wire, JIS G 3109 for bars.
    fn elongation(self) -> f64 {
        match self {
            Self::Strand270 => 0.035,
            Self::Wire1570 => 0.04,
            Self::Bar930 | Self::Bar1080 => 0.05,
        }
    }
}

impl MenegottoPintoSteel {
    pub(super) fn check(&mut self, at: &str, findings: &mut Findings) -> (AnyLaw, f64) {
        if let Some((constants, slack)) = self.grade.map(Grade::constants) {
            for (field, constant) in
                [&mut self.modulus, &mut self.fy, &mut self.b, &mut self.r0, &mut self.fu].into_iter().zip(constants)
            {
                field.get_or_insert(constant);
            }
            self.cr1.get_or_insert(0.7);
            self.slack.get_or_insert(slack);
        }
        let [modulus, yield_stress] = [("E", self.modulus), ("fy", self.fy)].map(|(key, value)| {
            findings.require(value.is_some(), format_args!("{at}.{key}"), "is missing; give it, or name a `grade`");
            value.unwrap_or(0.0)
        });
        check_usual_steel(modulus, yield_stress, at, findings);
        let sharpness = [*self.r0.get_or_insert(20.0), *self.cr1.get_or_insert(0.925), *self.cr2.get_or_insert(0.15)];
        let mut law = MenegottoPinto {
            modulus,
            yield_stress,
            hardening: *self.b.get_or_insert(0.01),
            sharpness,
            memory: *self.memory.get_or_insert(true),
            slack: *self.slack.get_or_insert(false),
            plateau: None,
        };
        findings.require(self.fu.is_none_or(|fu| fu >= yield_stress), format_args!("{at}.fu"), "must be at least fy");
        let at_strength = || AnyLaw::MenegottoPinto(law).strain_at(self.fu?, USUAL_RUPTURE);
        let rupture = self.eps_u.or(self.grade.map(Grade::elongation)).or_else(at_strength).unwrap_or(USUAL_RUPTURE);
        self.eps_u = Some(rupture);
        law.plateau = self.fu.and_then(|fu| Plateau::of(&law, fu, rupture));
        let law = AnyLaw::MenegottoPinto(law);
        let reached = law.virgin(rupture).stress;
        if self.grade.is_none() && self.fu.is_some_and(|fu| reached < 0.97 * fu) {
            let (reached, rupture) = (findings.units.spoken(STRESS).show(reached), plain(rupture));
            findings.warn(format_args!("{at}.fu"), format!("is never reached: the steel has hardened to only {reached} when it breaks at a strain of {rupture}; raise the hardening `b`, or name a `grade`"));
        }
        (law, rupture)
    }
}

/// The defaults are fitted to the cyclic coupons of Carreño, Lotfizadeh, Conte and Restrepo (2020).
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct RambergOsgoodSteel {
    /// Young's modulus.
    #[serde(rename = "E")]
    #[schemars(transform = STRESS.positive())]
    modulus: f64,
    /// The yield stress.
    #[schemars(transform = STRESS.positive())]
    fy: f64,
    /// The stress that hardening tends to. 1.68 fy by default.
    #[schemars(transform = STRESS.positive())]
    pub(super) fu: Option<f64>,
    /// Whether it stands for a bar in cracked concrete, which has no plateau and rounder reversals than a
    /// bare one. By default only if it is a bar of a section with `hoops`.
    pub(super) embedded: Option<bool>,
    /// The strain at the end of the plateau. By default 0.005 past yield, or at yield if it is embedded.
    #[schemars(transform = RATIO.positive())]
    eps_sh: Option<f64>,
    /// The slope with which hardening starts. By default 37 (fu - fy).
    #[serde(rename = "E_sh")]
    #[schemars(transform = STRESS.at_least(0.0))]
    hardening_modulus: Option<f64>,
    /// The exponent of a reversal after a large plastic excursion; less is rounder. 8.7 by default, and less if it is embedded.
    #[schemars(transform = RATIO.at_least(1.5).at_most(100.0))]
    r: Option<f64>,
    /// The plastic strain that a reversal needs to regain the stress it left, over Masing's. 0.77 by default.
    #[schemars(transform = RATIO.positive().at_most(1.0))]
    recovery: Option<f64>,
    /// The strain at rupture. 0.1 by default.
    #[schemars(transform = RATIO.positive())]
    eps_u: Option<f64>,
}

impl RambergOsgoodSteel {
    pub(super) fn check(&mut self, at: &str, findings: &mut Findings) -> (AnyLaw, f64) {
        let (modulus, yield_stress) = (self.modulus, self.fy);
        check_usual_steel(modulus, yield_stress, at, findings);
        let strength = *self.fu.get_or_insert(1.68 * yield_stress);
        let (plateau, exponent) = if self.embedded == Some(true) { (0.0, EMBEDDED_EXPONENT) } else { (0.005, 8.7) };
        let law = RambergOsgood {
            modulus,
            yield_stress,
            strength,
            hardening_strain: *self.eps_sh.get_or_insert(yield_stress / modulus + plateau),
            hardening_modulus: *self
                .hardening_modulus
                .get_or_insert((37.0 * (strength - yield_stress)).min(0.5 * modulus)),
            exponent: *self.r.get_or_insert(exponent),
            recovery: *self.recovery.get_or_insert(0.77),
        };
        if findings.is_sound(at) {
            findings.require(strength >= yield_stress, format_args!("{at}.fu"), "must be at least fy");
            findings.require(
                law.hardening_strain >= yield_stress / modulus * (1.0 - 1e-12),
                format_args!("{at}.eps_sh"),
                "must be at least the yield strain, fy / E",
            );
            findings.require(
                law.hardening_modulus <= 0.5 * modulus,
                format_args!("{at}.E_sh"),
                "must be at most half of E",
            );
        }
        (AnyLaw::RambergOsgood(law), *self.eps_u.get_or_insert(USUAL_RUPTURE))
    }
}

pub(super) fn check_usual_steel(modulus: f64, yield_stress: f64, at: &str, findings: &mut Findings) {
    findings.check_steel_modulus(format_args!("{at}.E"), modulus);
    findings.check_usual(format_args!("{at}.fy"), yield_stress, STRESS, [100.0, 3000.0], "a steel's yield stress");
}
