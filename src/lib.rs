//! Nonlinear analysis of prestressed concrete members and plane frames.
//!
//! Read a [`Model`], [`run`] it, and look into the [`Results`]:
//!
//! ```
//! let model = prestress::Model::parse(r#"{
//!     "format": 1, "units": "N-mm",
//!     "materials": {"concrete": {"law": "elastic", "E": "30 GPa"}},
//!     "sections": {"beam": {"shape": "rectangle", "width": 200, "depth": 500, "material": "concrete"}},
//!     "segments": [{"length": 2500, "section": "beam", "elements": 4}],
//!     "supports": [{"x": 0, "type": "fixed"}],
//!     "stages": [{"type": "load", "loads": [{"point": "12 kN", "x": 2500}]}]
//! }"#)?;
//! let results = prestress::run(&model);
//! assert!(results.converged());
//!
//! let tip = results.stages[0].nodes["deflection"][4];
//! assert!((tip - 1.0).abs() < 1e-9); // P L^3 / 3 E I
//! # Ok::<(), prestress::InputError>(())
//! ```
//!
//! [`command`] has all else that the command line does: reports, sections, sweeps, studies and hand methods.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

// Each module imports only those listed after it.
mod cli;

#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod fuzzing;

pub mod command;

mod report;

mod validate;

mod residual;

mod strength;
mod sweep;

mod designed;

mod coupon;

mod formula;

mod stage;

mod results;

mod mesh;

mod model;

mod input;

mod output;

mod solver;

mod element;

mod section;

mod tendon;

mod law;

mod lanes;
mod motion;
mod numeric;
mod threads;

#[doc(hidden)]
pub use cli::{execute, main};
pub use input::{Fault, InputError, Units};
pub use model::Model;
pub use results::{
    Drift, DryJointResults, Energy, JointResults, LimitCheck, LinkResults, MemberResults, Mode, Peak, Reaction,
    Residual, Results, StageResults, Table, TendonResults,
};
pub use stage::run;
