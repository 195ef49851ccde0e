//! Closed forms and hand methods. None of them calls the solver, so each can check the other.

pub mod residual;
