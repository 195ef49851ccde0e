//! A tendon's path through the member, and the force that jacking leaves along it.

mod jacking;
mod profile;

pub use jacking::{Jacked, Jacking};
pub use profile::{Joint, Profile};
