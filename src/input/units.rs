//! Systems of units, and the dimensions of quantities. The engine itself works in N, mm and days.

use super::plain;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub const KGF: f64 = 9.806_65;
pub(super) const KIP: f64 = 4_448.221_615_260_5;
pub(super) const INCH: f64 = 25.4;

/// The units of plain numbers and of all results. Time is always in days.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub enum Units {
    /// Newtons and millimetres.
    #[default]
    #[serde(rename = "N-mm")]
    NewtonMillimetre,
    /// Kilonewtons and metres.
    #[serde(rename = "kN-m")]
    KilonewtonMetre,
    /// Kilograms-force and centimetres.
    #[serde(rename = "kgf-cm")]
    KilogramCentimetre,
    /// Tonnes-force and metres.
    #[serde(rename = "tf-m")]
    TonneMetre,
    /// Kips and inches.
    #[serde(rename = "kip-in")]
    KipInch,
}

/// Powers of force, length and time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dimension(pub [i32; 3]);

pub const RATIO: Dimension = Dimension([0, 0, 0]);
pub const LENGTH: Dimension = Dimension([0, 1, 0]);
pub const AREA: Dimension = Dimension([0, 2, 0]);
pub const MODULUS: Dimension = Dimension([0, 3, 0]);
pub const INERTIA: Dimension = Dimension([0, 4, 0]);
pub const PER_LENGTH: Dimension = Dimension([0, -1, 0]);
pub const FORCE: Dimension = Dimension([1, 0, 0]);
pub const MOMENT: Dimension = Dimension([1, 1, 0]);
pub const LINE_LOAD: Dimension = Dimension([1, -1, 0]);
pub const STRESS: Dimension = Dimension([1, -2, 0]);
pub const PER_VOLUME: Dimension = Dimension([1, -3, 0]);
pub const PER_STRESS: Dimension = Dimension([-1, 2, 0]);
pub const TIME: Dimension = Dimension([0, 0, 1]);
pub const PER_TIME: Dimension = Dimension([0, 0, -1]);
pub const TIME_PER_STRESS: Dimension = Dimension([-1, 2, 1]);

impl Units {
    /// The names and the sizes of the units of force and of length.
    fn bases(self) -> [(&'static str, f64); 2] {
        match self {
            Self::NewtonMillimetre => [("N", 1.0), ("mm", 1.0)],
            Self::KilonewtonMetre => [("kN", 1e3), ("m", 1e3)],
            Self::KilogramCentimetre => [("kgf", KGF), ("cm", 10.0)],
            Self::TonneMetre => [("tf", 1e3 * KGF), ("m", 1e3)],
            Self::KipInch => [("kip", KIP), ("in", INCH)],
        }
    }

    /// One unit of `dimension`, in N, mm and days.
    pub(crate) fn size(self, Dimension([force, length, _]): Dimension) -> f64 {
        let [of_force, of_length] = self.bases();
        of_force.1.powi(force) * of_length.1.powi(length)
    }

    /// A value in N, mm and days, in these units.
    pub(crate) fn out(self, value: f64, dimension: Dimension) -> f64 {
        // Adding zero turns -0 into 0.
        value / self.size(dimension) + 0.0
    }

    /// The name of the unit of `dimension`, such as `N/mm2`.
    pub(crate) fn label(self, Dimension(powers): Dimension) -> String {
        if powers == TIME.0 {
            return "days".into();
        }
        let names = [self.bases()[0].0, self.bases()[1].0, "day"];
        let side = |sign: i32| {
            let used = names.iter().zip(powers).filter(|(_, power)| power * sign > 0);
            let parts = used.map(
                |(name, power)| if power * sign == 1 { (*name).into() } else { format!("{name}{}", power * sign) },
            );
            parts.collect::<Vec<String>>().join("·")
        };
        match (side(1), side(-1)) {
            (above, below) if below.is_empty() => above,
            (above, below) if above.is_empty() => format!("1/{below}"),
            (above, below) => format!("{above}/{below}"),
        }
    }

    /// A value in N, mm and days, written with its unit.
    pub(crate) fn show(self, value: f64, dimension: Dimension) -> String {
        format!("{} {}", plain(self.out(value, dimension)), self.label(dimension)).trim_end().into()
    }
}

impl std::fmt::Display for Units {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}-{}", self.bases()[0].0, self.bases()[1].0)
    }
}
