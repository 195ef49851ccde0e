//! Straight steel outside the concrete: a link, or a piece of an external tendon.

use crate::element::{Modes, Motion, PointId, Squares, Structure, Sum};

/// A point that a node carries on a rigid arm. All is to the right and down.
#[derive(Clone)]
pub struct Attachment {
    pub position: [f64; 2],
    pub arm: [f64; 2],
    /// How the node moves.
    pub base: Motion,
}

pub struct Chord {
    pub ends: [Attachment; 2],
    pub length: f64,
    pub direction: [f64; 2],
    /// The length of steel that stretches.
    pub gauge: f64,
    /// Its strain, and the volume of steel that takes that.
    pub mode: usize,
    pub volume: f64,
}

impl Attachment {
    pub fn motion(&self) -> Motion {
        self.base.on_arm(self.arm[0], self.arm[1])
    }
}

impl Chord {
    /// The `gauge` is by default the whole length.
    pub fn new(ends: [Attachment; 2], gauge: Option<f64>) -> Self {
        let run = [0, 1].map(|way| ends[1].position[way] - ends[0].position[way]);
        let length = run[0].hypot(run[1]).max(1e-6);
        Self {
            ends,
            length,
            direction: run.map(|part| part / length),
            gauge: gauge.unwrap_or(length),
            mode: 0,
            volume: 0.0,
        }
    }

    /// How far its ends part, along it and across it.
    fn parting(&self) -> [Sum; 2] {
        let [start, end] = self.ends.each_ref().map(|end| end.motion().turned(self.direction));
        [end.axial - start.axial, end.deflection - start.deflection]
    }

    /// Makes it of a `point` of steel, which also stretches by what is `drawn_out` over its ends.
    pub fn add_steel(&mut self, drawn_out: &Sum, point: PointId, area: f64, structure: &mut Structure) {
        let [along, _] = self.parting();
        self.volume = area * self.gauge;
        self.mode = structure.add_spring(&((along + drawn_out) * self.gauge.recip()), point, self.volume);
    }

    /// It lengthens as it turns, and the tip of an arm that turns draws in towards its node.
    pub fn add_squares(&self, modes: &mut Modes, squares: &mut Squares) {
        let [_, across] = self.parting();
        let mut add = |rotation: &Sum, length: f64| {
            if length != 0.0 {
                squares.add_new(self.mode, rotation, length / self.gauge, modes);
            }
        };
        add(&(across * self.length.recip()), self.length);
        for (end, sign) in std::iter::zip(&self.ends, [1.0, -1.0]) {
            add(&end.base.rotation, sign * (end.arm[0] * self.direction[0] + end.arm[1] * self.direction[1]));
        }
    }
}
