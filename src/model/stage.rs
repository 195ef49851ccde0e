//! The stages of a structure's life.

use super::collect::Recording;
use super::{Cast, Collect, Displace, Load, Loss, Restress, Shake, StressLimits, SupportChange};
use crate::input::units::{RATIO, TIME};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Stage {
    #[serde(flatten)]
    pub action: Action,
    /// A name for results and reports. By default the type.
    pub name: Option<String>,
    /// The stresses that the concrete may have at its end, anywhere along the structure.
    pub limits: Option<StressLimits>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum Action {
    /// Stresses tendons.
    Prestress {
        /// The names of the tendons. By default all that remain.
        tendons: Option<Vec<String>>,
        /// Whether they are bonded at once. True by default.
        grout: Option<bool>,
        /// Loads that come on with the prestress, as a beam's weight does when it lifts off its form.
        #[serde(default)]
        loads: Vec<Load>,
        #[serde(flatten)]
        recording: Recording,
    },
    /// Bonds tendons as they lie.
    Grout {
        /// The names of the tendons. By default all that wait.
        tendons: Option<Vec<String>>,
        #[serde(flatten)]
        recording: Recording,
    },
    /// Adds loads to those already on.
    Load {
        /// The loads.
        #[schemars(length(min = 1))]
        loads: Vec<Load>,
        #[serde(flatten)]
        recording: Recording,
    },
    /// Drives one deflection through a history.
    Displace(Displace),
    /// Takes the forces left by `displace` stages back to zero.
    Release(Recording),
    /// Finds the periods and the shapes of free vibration.
    Modes {
        /// How many. 3 by default.
        #[schemars(transform = RATIO.at_least(1.0).at_most(100.0))]
        count: Option<u32>,
    },
    /// Shakes the ground.
    Shake(Shake),
    /// Casts parts of the sections, which join them free of stress.
    Cast(Cast),
    /// Adds, removes and moves supports, and locks hinges.
    Support(SupportChange),
    /// Takes a lump sum off the force in tendons.
    Loss(Loss),
    /// Jacks tendons again.
    Restress(Restress),
    /// Cuts tendons, so that what has no bond goes slack.
    Cut {
        /// The names of the tendons.
        #[schemars(length(min = 1))]
        tendons: Vec<String>,
        #[serde(flatten)]
        recording: Recording,
    },
    /// Lets time pass.
    Age {
        /// The concrete's age at the end, in days.
        #[schemars(transform = TIME.positive().at_most(1e7))]
        to: f64,
        /// The number of time steps for each tenfold growth of the time under load, within its limit. 16 by default.
        #[schemars(transform = RATIO.at_least(4.0).at_most(1e5))]
        steps_per_decade: Option<u32>,
        #[serde(flatten)]
        recording: Recording,
    },
}

impl Action {
    /// The value of `type`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Prestress { .. } => "prestress",
            Self::Grout { .. } => "grout",
            Self::Load { .. } => "load",
            Self::Displace(_) => "displace",
            Self::Release(_) => "release",
            Self::Modes { .. } => "modes",
            Self::Shake(_) => "shake",
            Self::Cast(_) => "cast",
            Self::Support(_) => "support",
            Self::Loss(_) => "loss",
            Self::Restress(_) => "restress",
            Self::Cut { .. } => "cut",
            Self::Age { .. } => "age",
        }
    }

    /// Whether it takes away the support of this name.
    pub fn removes(&self, name: &Option<String>) -> bool {
        matches!(self, Self::Support(change) if name.as_ref().is_some_and(|name| change.remove.contains(name)))
    }

    /// The further columns that its history is asked for.
    pub fn recorded(&self) -> impl Iterator<Item = (&String, &Collect)> {
        let recording = match self {
            Self::Prestress { recording, .. }
            | Self::Grout { recording, .. }
            | Self::Load { recording, .. }
            | Self::Cut { recording, .. }
            | Self::Age { recording, .. }
            | Self::Release(recording)
            | Self::Displace(Displace { recording, .. })
            | Self::Cast(Cast { recording, .. })
            | Self::Support(SupportChange { recording, .. })
            | Self::Loss(Loss { recording, .. })
            | Self::Restress(Restress { recording, .. }) => Some(recording),
            Self::Modes { .. } | Self::Shake(_) => None,
        };
        recording.into_iter().flat_map(|recording| &recording.record)
    }

    pub fn parts_cast(&self) -> &[String] {
        if let Self::Cast(cast) = self { &cast.parts } else { &[] }
    }

    pub fn loads(&self) -> &[Load] {
        match self {
            Self::Load { loads, .. }
            | Self::Prestress { loads, .. }
            | Self::Cast(Cast { loads, .. })
            | Self::Displace(Displace { loads: Some(loads), .. }) => loads,
            _ => &[],
        }
    }
}

/// The names of all the parts that these stages cast.
pub(super) fn parts_cast(stages: &[Stage]) -> Vec<String> {
    stages.iter().flat_map(|stage| stage.action.parts_cast()).cloned().collect()
}
