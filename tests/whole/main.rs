//! Tests of the whole program, in one binary so that they link once.

mod common;
mod random_member;
mod robustness;
