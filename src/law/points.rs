//! Many points that follow one law: the bars of one steel, a tendon, or its bond.

use super::lanes::Scratch;
use super::{AnyLaw, Law, Relaxation, Response, with_law};

pub struct Points {
    pub law: AnyLaw,
    states: Box<dyn States>,
    /// What the law sees: the strain that the member imposes, plus the offset.
    strains: Vec<f64>,
    offsets: Vec<f64>,
    responses: Vec<Response>,
    /// While false, the points keep the stresses that they were given and have no stiffness.
    active: bool,
    relaxing: Option<Relaxing>,
    scratch: Box<Scratch>,
}

struct Relaxing {
    law: Relaxation,
    /// The stress of each point at the last commit, and how much it had lost by then.
    past: Vec<(f64, f64)>,
    /// The further loss in the step under way.
    pending: Vec<f64>,
}

/// The states of all points, with the law's type hidden so that it is chosen once for all of them.
trait States: Send {
    fn push(&mut self);
    fn respond(&self, strains: &[f64], responses: &mut [Response], scratch: &mut Scratch);
    fn commit(&mut self, strains: &[f64], responses: &[Response]);
}

impl<L: Law<State: Send> + Send> States for (L, Vec<L::State>) {
    fn push(&mut self) {
        self.1.push(L::State::default());
    }

    fn respond(&self, strains: &[f64], responses: &mut [Response], scratch: &mut Scratch) {
        self.0.respond_all(&self.1, strains, responses, scratch);
    }

    fn commit(&mut self, strains: &[f64], responses: &[Response]) {
        for ((state, &strain), response) in self.1.iter_mut().zip(strains).zip(responses) {
            self.0.commit(state, strain, response.stress);
        }
    }
}

impl Points {
    pub fn new(law: AnyLaw, relaxation: Option<Relaxation>) -> Self {
        Self {
            law,
            states: with_law!(law, law => Box::new((law, Vec::new()))),
            strains: Vec::new(),
            offsets: Vec::new(),
            responses: Vec::new(),
            active: true,
            scratch: Box::default(),
            relaxing: relaxation.map(|law| Relaxing { law, past: Vec::new(), pending: Vec::new() }),
        }
    }

    /// Adds an unstrained point and returns its index.
    pub fn push(&mut self) -> usize {
        self.states.push();
        self.strains.push(0.0);
        self.offsets.push(0.0);
        self.responses.push(Response::default());
        if let Some(relaxing) = &mut self.relaxing {
            relaxing.past.push((0.0, 0.0));
            relaxing.pending.push(0.0);
        }
        self.strains.len() - 1
    }

    /// Sets the strain that the member gives each point.
    #[inline]
    pub fn impose(&mut self, strains: impl IntoIterator<Item = f64>) {
        self.strains
            .iter_mut()
            .zip(&self.offsets)
            .zip(strains)
            .for_each(|((seen, offset), strain)| *seen = strain + offset);
    }

    #[inline]
    pub fn response(&self, point: usize) -> Response {
        self.responses[point]
    }

    pub fn strains(&self) -> &[f64] {
        &self.strains
    }

    pub fn is_active(&self) -> bool {
        self.active
    }

    /// Finds the responses at the strains imposed.
    pub fn respond(&mut self) -> &[Response] {
        if self.active {
            self.states.respond(&self.strains, &mut self.responses, &mut self.scratch);
        }
        &self.responses
    }

    /// Makes the last responses the converged state.
    pub fn commit(&mut self) {
        if !self.active {
            return;
        }
        self.states.commit(&self.strains, &self.responses);
        if let Some(relaxing) = &mut self.relaxing {
            for ((past, pending), response) in relaxing.past.iter_mut().zip(&mut relaxing.pending).zip(&self.responses)
            {
                *past = (response.stress, past.1 + std::mem::take(pending));
            }
        }
    }

    /// Takes the points out of action, each holding a stress whatever its strain.
    pub fn hold(&mut self, stress: impl Fn(usize) -> f64) {
        self.active = false;
        for (point, response) in self.responses.iter_mut().enumerate() {
            *response = Response { stress: stress(point), tangent: 0.0 };
        }
    }

    /// Counts each point's present deformation as the given strain.
    pub fn rebase(&mut self, strain: impl Fn(usize) -> f64) {
        for (point, (now, offset)) in self.strains.iter_mut().zip(&mut self.offsets).enumerate() {
            let strain = strain(point);
            *offset += strain - *now;
            *now = strain;
        }
    }

    /// Puts the points into action, loaded along the virgin curve to their present strains.
    pub fn activate(&mut self) {
        self.active = true;
        self.respond();
        self.commit();
    }

    /// Lets the steel relax for `days` from the last commit, in place of any earlier attempt.
    pub fn relax(&mut self, days: f64) {
        let Some(relaxing) = &mut self.relaxing else { return };
        let modulus = self.law.modulus();
        for ((&(stress, lost), pending), offset) in
            relaxing.past.iter().zip(&mut relaxing.pending).zip(&mut self.offsets)
        {
            let loss = relaxing.law.further_loss(stress, lost, days);
            *offset -= (loss - *pending) / modulus;
            *pending = loss;
        }
    }
}
