//! The parameters of the New RC concrete and of Mander's.

use crate::input::Findings;
use crate::input::units::{LENGTH, RATIO, STRESS};
use crate::law::{AnyLaw, Confinement, Envelope, Hysteretic, Mander, NewRc, Peak};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct NewrcConcrete {
    /// The cylinder strength, as a positive number.
    #[schemars(transform = STRESS.positive())]
    pub(super) fc: f64,
    /// Young's modulus. By default 39483 (fc/100)^(1/3) MPa.
    #[serde(rename = "E")]
    #[schemars(transform = STRESS.positive())]
    modulus: Option<f64>,
    /// The tensile strength. By default 0.33 sqrt(fc) MPa.
    #[schemars(transform = STRESS.at_least(0.0))]
    ft: Option<f64>,
    /// The hoops that confine it.
    hoops: Option<Hoops>,
    /// Whether it loses energy in a cycle and closes its cracks gradually. By default only if a section of it has `hoops`.
    pub(super) hysteresis: Option<bool>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
struct Hoops {
    /// The diameter of the hoop bar.
    #[schemars(transform = LENGTH.positive())]
    diameter: f64,
    /// The spacing along the member.
    #[schemars(transform = LENGTH.positive())]
    spacing: f64,
    /// The hoops' yield stress.
    #[schemars(transform = STRESS.positive())]
    fy: f64,
    /// The volume of hoops over the volume of core, as a fraction.
    #[schemars(transform = RATIO.at_least(0.0).at_most(0.2))]
    ratio: f64,
    /// The width of the core.
    #[schemars(transform = LENGTH.positive())]
    core: f64,
    /// The unsupported length of a leg. By default the width of the core.
    #[schemars(transform = LENGTH.positive())]
    unsupported: Option<f64>,
    /// Rectangular by default, or circular.
    #[serde(default)]
    shape: HoopShape,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum HoopShape {
    #[default]
    Rectangular,
    Circular,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct ManderConcrete {
    /// The unconfined strength, as a positive number.
    #[schemars(transform = STRESS.positive())]
    pub(super) fc: f64,
    /// Young's modulus. By default 5000 sqrt(fc) MPa.
    #[serde(rename = "E")]
    #[schemars(transform = STRESS.positive())]
    modulus: Option<f64>,
    /// The strain at `fc`, as a positive number. By default 0.002, or 1.25 fc / E if that is more.
    #[schemars(transform = RATIO.positive().below(0.1))]
    eps_c: Option<f64>,
    /// The tensile strength. By default 0.33 sqrt(fc) MPa.
    #[schemars(transform = STRESS.at_least(0.0))]
    ft: Option<f64>,
    /// The effective lateral pressure that confines it. A section's `hoops` derive this for its core.
    #[schemars(transform = STRESS.at_least(0.0))]
    pressure: Option<f64>,
    /// The strain at which unconfined concrete has spalled. By default 3.2 times `eps_c`.
    #[schemars(transform = RATIO.positive())]
    eps_sp: Option<f64>,
}

impl ManderConcrete {
    pub(super) fn is_confined(&self) -> bool {
        self.pressure > Some(0.0)
    }

    pub(super) fn check(&mut self, at: &str, findings: &mut Findings) -> AnyLaw {
        let fc = self.fc;
        let modulus = *self.modulus.get_or_insert(5000.0 * fc.sqrt());
        let strain = *self.eps_c.get_or_insert((1.25 * fc / modulus).max(0.002));
        let ft = *self.ft.get_or_insert(NewRc::usual_tensile_strength(fc));
        let pressure = self.pressure.unwrap_or(0.0);
        let spalled = (!self.is_confined()).then(|| *self.eps_sp.get_or_insert(3.2 * strain));
        if spalled.is_none() && self.eps_sp.is_some() {
            findings.warn(format_args!("{at}.eps_sp"), "has no effect, as confined concrete does not spall; remove it");
        }
        check_usual_strength(fc, at, findings);
        findings.check_concrete_modulus(format_args!("{at}.E"), modulus);
        if findings.is_sound(at) {
            let message = "must be at least 1.01 fc / E, or the curve cannot reach fc; check it and `E`";
            findings.require(modulus * strain >= 1.01 * fc, format_args!("{at}.eps_c"), message);
            findings.require(ft < fc, format_args!("{at}.ft"), "must be less than fc");
            findings.require(pressure <= fc, format_args!("{at}.pressure"), "must be at most fc; check its unit");
            let is_late = spalled.is_none_or(|spalled| spalled > 2.0 * strain);
            findings.require(is_late, format_args!("{at}.eps_sp"), "must be more than twice eps_c");
        }
        let peak = Peak { stress: fc, strain }.confined(pressure);
        AnyLaw::Hysteretic(Hysteretic::new(Envelope::Mander(Mander::new(peak, modulus, spalled)), ft))
    }
}

impl NewrcConcrete {
    pub(super) fn is_confined(&self) -> bool {
        self.hoops.is_some()
    }

    pub(super) fn check(&mut self, at: &str, findings: &mut Findings) -> AnyLaw {
        self.hoops.iter().for_each(|hoops| hoops.warn(&format!("{at}.hoops"), findings));
        let hoops = self.hoops.as_mut().map(|hoops| Confinement {
            diameter: hoops.diameter,
            spacing: hoops.spacing,
            yield_stress: hoops.fy,
            ratio: hoops.ratio,
            core_width: hoops.core,
            unsupported: (hoops.shape == HoopShape::Rectangular).then(|| *hoops.unsupported.get_or_insert(hoops.core)),
        });
        check_usual_strength(self.fc, at, findings);
        if let Some(modulus) = self.modulus {
            findings.check_concrete_modulus(format_args!("{at}.E"), modulus);
        }
        if let Some(ft) = self.ft.filter(|_| self.fc > 0.0) {
            findings.require(ft < self.fc, format_args!("{at}.ft"), "must be less than fc");
        }
        let modulus = *self.modulus.get_or_insert(NewRc::usual_modulus(self.fc, hoops.as_ref()));
        let law = NewRc::new(
            self.fc,
            modulus,
            *self.ft.get_or_insert(NewRc::usual_tensile_strength(self.fc)),
            hoops.as_ref(),
        );
        let stiffened = AnyLaw::NewRc(law).modulus();
        if stiffened > modulus * (1.0 + 1e-9) {
            let [given, taken] = [modulus, stiffened].map(|modulus| findings.units.spoken(STRESS).show(modulus));
            findings.warn(format_args!("{at}.E"), format!("{given} is too low for this law to reach the concrete's strength, so {taken} is used; check `E` and `fc`, or draw the curve yourself with the law kent-park"));
        } else if law.held {
            findings.warn(format_args!("{at}.fc"), "is higher than this law was made for, so the fall of stress after crushing is a guess; results up to the peak hold. To set the fall yourself, use the law kent-park");
        }
        match self.hysteresis {
            Some(true) => AnyLaw::Hysteretic(Hysteretic::new(Envelope::NewRc(law), self.ft.unwrap_or(0.0))),
            _ => AnyLaw::NewRc(law),
        }
    }
}

impl Hoops {
    fn warn(&self, at: &str, findings: &mut Findings) {
        if self.shape == HoopShape::Circular && self.unsupported.is_some() {
            findings.warn(format_args!("{at}.unsupported"), "has no effect, as circular hoops have no legs; remove it");
        }
        if self.spacing >= 2.0 * self.core {
            let message = "is twice the width of the core or more, so these hoops confine nothing; check both";
            findings.warn(format_args!("{at}.spacing"), message);
        }
    }
}

pub(super) fn check_usual_strength(fc: f64, at: &str, findings: &mut Findings) {
    findings.check_usual(format_args!("{at}.fc"), fc, STRESS, [5.0, 200.0], "a concrete's strength");
}
