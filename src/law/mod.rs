//! Uniaxial laws of concrete, steel and bond, one to a file. Tension is positive.

mod aashto;
mod aci209;
mod bilinear;
mod chain;
mod concrete;
mod confined;
mod creep;
mod elastic;
mod en1992;
mod hysteretic;
mod kent_park;
mod loops;
mod mander;
mod maturity;
mod mc2010;
mod menegotto_pinto;
mod morita_kaku;
mod newrc;
mod points;
mod ramberg_osgood;
mod relaxation;
mod states;
mod table;
#[cfg(test)]
mod tests;
mod track;

pub use aashto::Aashto;
pub use aci209::Aci209;
pub use bilinear::Bilinear;
pub use concrete::{Concrete, Damage, Memory, Outcome};
pub use creep::{Creep, CreepStep};
pub use elastic::Elastic;
pub use en1992::{Cement, En1992};
pub use hysteretic::{Envelope, Hysteretic};
pub use kent_park::KentPark;
pub use mander::Mander;
pub use maturity::{Growth, Maturity};
pub use mc2010::Mc2010;
pub use menegotto_pinto::{MenegottoPinto, Plateau};
pub use morita_kaku::MoritaKaku;
pub use newrc::{Confinement, NewRc};
pub use points::Points;
pub use ramberg_osgood::RambergOsgood;
pub use relaxation::Relaxation;
pub use table::{Polyline, SteelTable};

/// A stress-strain or bond-slip law.
///
/// Iterations only read the state, so a step that fails has nothing to undo.
pub trait Law {
    /// What the law remembers of its past.
    type State: Clone + Default;

    /// The response at `strain`, reached directly from the converged state `past`.
    fn respond(&self, past: &Self::State, strain: f64) -> Response;

    /// Moves `state` on to a converged `strain` and the `stress` that the law gave for it.
    fn commit(&self, state: &mut Self::State, strain: f64, stress: f64);
}

/// A stress and its derivative with respect to strain.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Response<T = f64> {
    pub stress: T,
    pub tangent: T,
}

/// A concrete's strength and the shortening at which it has it, both positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Peak {
    pub stress: f64,
    pub strain: f64,
}

/// Any one of the laws.
#[derive(Clone, Debug, PartialEq)]
pub enum AnyLaw {
    Elastic(Elastic),
    KentPark(KentPark),
    NewRc(NewRc),
    Hysteretic(Hysteretic),
    SteelTable(SteelTable),
    Bilinear(Bilinear),
    MenegottoPinto(MenegottoPinto),
    RambergOsgood(RambergOsgood),
    MoritaKaku(MoritaKaku),
}

/// Evaluates `$body` with `$law` bound to the law inside an [`AnyLaw`].
macro_rules! with_law {
    ($any:expr, $law:ident => $body:expr) => {
        match $any {
            AnyLaw::Elastic($law) => $body,
            AnyLaw::KentPark($law) => $body,
            AnyLaw::NewRc($law) => $body,
            AnyLaw::Hysteretic($law) => $body,
            AnyLaw::SteelTable($law) => $body,
            AnyLaw::Bilinear($law) => $body,
            AnyLaw::MenegottoPinto($law) => $body,
            AnyLaw::RambergOsgood($law) => $body,
            AnyLaw::MoritaKaku($law) => $body,
        }
    };
}
#[cfg(test)]
use with_law;

impl AnyLaw {
    /// The response on first loading.
    pub fn virgin(&self, strain: f64) -> Response {
        with_law!(self, law => Law::respond(law, &Default::default(), strain))
    }

    /// The slope at rest.
    pub fn modulus(&self) -> f64 {
        self.virgin(0.0).tangent
    }

    /// The strain at which first loading reaches a tensile `stress`, if it does so by `limit`.
    pub fn strain_at(&self, stress: f64, limit: f64) -> Option<f64> {
        if let Self::SteelTable(law) = self {
            return Some(law.strain_at(stress)).filter(|&strain| strain <= limit * (1.0 + 1e-9));
        }
        // The other tensile curves are concave, so Newton's method closes in from below.
        let mut strain = 0.0;
        for _ in 0..100 {
            let at = self.virgin(strain);
            if stress - at.stress <= 1e-13 * stress {
                return Some(strain);
            }
            strain += (stress - at.stress) / at.tangent;
            if !(0.0..=limit * (1.0 + 1e-9)).contains(&strain) {
                break;
            }
        }
        None
    }

    /// The same concrete where it is cracked from the start.
    pub fn without_tension(self) -> Self {
        match self {
            Self::Elastic(law) => Self::Elastic(Elastic { tension: false, ..law }),
            Self::NewRc(law) => Self::NewRc(law.without_tension()),
            Self::Hysteretic(law) => Self::Hysteretic(Hysteretic::new(law.envelope, 0.0)),
            other => other,
        }
    }

    /// Whether stress is always proportional to strain.
    pub fn is_linear(&self) -> bool {
        matches!(self, Self::Elastic(law) if law.tension)
    }

    /// Whether it is a steel that carries no compression.
    pub fn goes_slack(&self) -> bool {
        matches!(self, Self::MenegottoPinto(law) if law.slack)
    }

    /// A concrete's peak, after which it softens.
    pub fn peak(&self) -> Option<Peak> {
        match self {
            Self::KentPark(law) => Some(law.peak()),
            Self::NewRc(law) => Some(law.peak()),
            Self::Hysteretic(law) => Some(law.peak),
            _ => None,
        }
    }

    /// The shortening at which the law peaks, if it softens afterwards.
    pub fn peak_strain(&self) -> Option<f64> {
        self.peak().map(|peak| peak.strain)
    }

    /// The stress at which a steel yields.
    pub fn yield_stress(&self) -> Option<f64> {
        match self {
            Self::MenegottoPinto(law) => Some(law.yield_stress),
            Self::RambergOsgood(law) => Some(law.yield_stress),
            Self::Bilinear(law) => Some(law.yield_stress),
            Self::SteelTable(law) => Some(law.proof_stress()),
            _ => None,
        }
    }
}
