//! Relaxation of prestressing steel, after EN 1992-1-1:2004 3.3.2 and annex D.

#[derive(Clone, Copy, Debug)]
pub struct Relaxation {
    /// 1 for ordinary wire or strand, 2 for low relaxation, 3 for bars.
    pub class: u8,
    /// The loss after 1,000 hours at 0.7 of the strength, in percent.
    pub loss_1000: f64,
    pub strength: f64,
}

impl Relaxation {
    /// The code's value of `loss_1000` where no certificate gives one.
    pub fn usual_loss(class: u8) -> f64 {
        match class {
            1 => 8.0,
            2 => 2.5,
            _ => 4.0,
        }
    }

    /// What steel now at `stress`, which has `lost` some already, loses in `days` more.
    ///
    /// Annex D's equivalent time: the loss goes on along the curve of eqs 3.28 to 3.30 for the
    /// initial stress `stress + lost`, so a tendon that shortens relaxes less.
    pub fn further_loss(&self, stress: f64, lost: f64, days: f64) -> f64 {
        if stress <= 0.0 || days <= 0.0 {
            return 0.0;
        }
        let (factor, growth) = match self.class {
            1 => (5.39, 6.7),
            2 => (0.66, 9.1),
            _ => (1.98, 8.0),
        };
        let initial = stress + lost;
        // The exponent of time vanishes at the strength, where the equations lose their meaning.
        let mu = (initial / self.strength).min(0.95);
        let at_1000_hours = initial * factor * self.loss_1000 * (growth * mu).exp() * 1e-5;
        let exponent = 0.75 * (1.0 - mu);
        let elapsed = (lost / at_1000_hours).powf(exponent.recip());
        (at_1000_hours * (elapsed + days * 24.0 / 1000.0).powf(exponent) - lost).max(0.0).min(stress)
    }
}
