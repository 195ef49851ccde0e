//! Many analyses at once, and what is fitted to them.

pub mod batch;
pub mod designed;
pub mod fit;
pub mod merge;
pub mod residual;
pub mod sweep;
pub mod validate;
