//! What each command reports.

pub mod material;
pub mod residual;
pub mod run;
pub mod sumida;
pub mod sweep;
