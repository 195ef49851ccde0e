//! The `shake` stage: a ground motion, in implicit steps of time.

use super::pace::Pace;
use super::run::Run;
use super::seismogram::Seismogram;
use super::step::Step;
use super::stop::{Progress, Stop};
use crate::element::Interval;
use crate::input::units::LENGTH;
use crate::model::{Damping, Shake, limits};
use crate::numeric::{dot, first_greatest, range};
use crate::results::{Residual, StageResults};
use crate::solver::{Failure, Goal, Substeps, vibrations};

/// The steps in the period of the uncracked mode that the ground moves most, among this many modes.
const STEPS_IN_PERIOD: f64 = 100.0;
const MODES: usize = 4;
/// The program cuts a record's own step into no more than this many.
const MOST_IN_SAMPLE: f64 = 20.0;
/// A structure that sways by this share of its height, or of one storey's, has fallen.
const FALLEN: f64 = 0.2;
/// It has come to rest if its last swing is under this share of its peak.
const STILL: f64 = 0.05;
/// The share of the input that the balance of energy may lack without a warning.
const BALANCED: f64 = 0.01;
/// Steps are cautious for so many whole ones after steel has broken, and where they are cut to under this share.
const CAUTIOUS_STEPS: f64 = 4.0;
const CAUTIOUS_SHARE: f64 = 0.2;
/// In so many steps the ground has given too little for its balance to mean anything.
const FIRST_STEPS: u64 = 50;

/// From one time to another.
struct TimeStep<'a> {
    shake: &'a Shake,
    times: [f64; 2],
    seismogram: &'a mut Seismogram,
    /// When steel last broke.
    broken_at: &'a mut f64,
}

impl TimeStep<'_> {
    fn time(&self, share: f64) -> f64 {
        self.times[0] * (1.0 - share) + self.times[1] * share
    }
}

impl Step for TimeStep<'_> {
    fn prepare(&mut self, run: &mut Run, share: f64) -> Goal {
        let time = self.time(share);
        let (whole, seconds) = (self.times[1] - self.times[0], time - self.seismogram.time);
        let is_cautious = time < *self.broken_at + CAUTIOUS_STEPS * whole || seconds < CAUTIOUS_SHARE * whole;
        // Steel that breaks does so in an instant, which is given the shortest of steps.
        run.solver
            .start_time_step(Interval { seconds: seconds.max(1e-4 * whole), is_cautious }, self.shake.motion.at(time));
        Goal::Factor(0.0)
    }

    fn arrive(&mut self, run: &mut Run, share: f64) {
        run.solver.structure.advance();
        self.seismogram.follow(run, self.time(share));
    }

    fn breaks(&mut self, share: f64) {
        *self.broken_at = self.time(share);
    }

    fn progress(&self, _: &Run, _: f64) -> Progress {
        Progress::Time(self.seismogram.time)
    }
}

impl Run<'_> {
    pub fn shake(&mut self, shake: &Shake, results: &mut StageResults) -> Result<(), Stop> {
        self.vary(self.mesh.loads(self.model, &[]), 0.0, None);
        let steps = (shake.duration() / self.time_step(shake) - 1e-6).ceil().clamp(1.0, 2.0 * limits::STEPS) as u64;
        let masses = self.masses();
        let heading = shake.probe().heading(&self.model.frame);
        let damping = shake.damping.as_ref().map(Damping::factors).unwrap_or_default();
        self.solver.restore();
        let displacements = &self.solver.converged.displacements;
        self.solver.structure.set_moving(displacements, &masses, heading, shake.motion.at(0.0), damping);

        let mut seismogram = Seismogram::new(self, shake);
        let swing = self.step_through(shake, steps, &mut seismogram);
        self.solver.structure.stop_moving();
        self.solver.restore();
        let outcome = swing.and_then(|swing| self.still(swing, &seismogram, results));
        let error = seismogram.energy_error();
        if error.abs() > BALANCED {
            let (percent, step) = (100.0 * error.abs(), shake.duration() / steps as f64);
            let message = format_args!(
                "the energy is out of balance by {percent:.1} % of the input; give `damping` with two periods, which reaches the fast modes, or a shorter `step` than {} s",
                crate::input::plain(step)
            );
            self.warn(&format!("energy in {}", self.stage), message);
        }
        let residual = outcome.is_ok().then(|| seismogram.drift(self));
        seismogram.report(residual, results);
        outcome
    }

    /// Follows the record and the rest after it. Returns how wide the last swings are.
    fn step_through(&mut self, shake: &Shake, steps: u64, seismogram: &mut Seismogram) -> Result<f64, Stop> {
        let between_rows = steps.div_ceil(u64::from(shake.rows.unwrap_or(u32::MAX)) - 1);
        let (mut before, mut last, mut records) = (0.0_f64, 0.0_f64, [0.0; 2]);
        let mut last_swings = range([]);
        let (mut pace, mut broken_at) = (Pace::new(), f64::NEG_INFINITY);
        // What the steps may lose of a faint motion.
        let slight = 1e3 * self.solver.noise() * self.solver.structure.depth;
        seismogram.add_row(self);
        for step in 1..=steps {
            let times = [seismogram.time, shake.duration() * step as f64 / steps as f64];
            let mut outcome = self.take_step(
                &mut TimeStep { shake, times, seismogram, broken_at: &mut broken_at },
                Substeps::in_parts(pace.parts),
            );
            if !self.solver.is_linear() && seismogram.drift(self).abs() > FALLEN {
                outcome = Err(Stop { failure: Failure::Falls, progress: Progress::Time(seismogram.time) });
            }
            seismogram.note_peaks();
            if !self.solver.is_linear()
                && step > FIRST_STEPS
                && seismogram.energy_lost().abs() > seismogram.greatest_input() + slight
            {
                outcome = Err(Stop { failure: Failure::Unstable, progress: Progress::Time(seismogram.time) });
            }
            if seismogram.time > times[0] && (step % between_rows == 0 || step == steps || outcome.is_err()) {
                seismogram.add_row(self);
            }
            outcome?;
            if shake.step.is_none() {
                pace.note(seismogram.energy_lost(), seismogram.greatest_input());
            }

            // Damage is looked at just after each turn that sets a record.
            let (deflection, side) = (seismogram.deflection(), usize::from(last > before));
            if (deflection - last) * (last - before) < 0.0 && last.abs() > records[side] {
                records[side] = last.abs();
                self.note_damage();
            }
            (before, last) = (last, deflection);
            if 20 * step >= 19 * steps {
                last_swings = [last_swings[0].min(deflection), last_swings[1].max(deflection)];
            }
        }
        Ok(last_swings[1] - last_swings[0])
    }

    /// Takes out what is left of the `swing` slowly, as more damping would in time.
    fn still(&mut self, swing: f64, seismogram: &Seismogram, results: &mut StageResults) -> Result<(), Stop> {
        self.prop_up();
        self.ramp(1.0, 0.25, |_, _| {}, |_| {})
            .map_err(|stop| Stop { progress: Progress::Time(seismogram.time), ..stop })?;
        let (left, peak) = (seismogram.present_deflection(self), seismogram.peak_deflection());
        let ratio = if peak == 0.0 { 0.0 } else { left / peak };
        results.residual = Some(Residual { deflection: self.model.file.units.out(left, LENGTH), ratio });
        if swing > 2.0 * STILL * peak.abs() && !self.solver.is_linear() {
            self.warn(&format!("swing in {}", self.stage), "the structure still swings widely at the end, so the residual deflection is uncertain; give a longer `rest`, or `damping`");
        }
        Ok(())
    }

    fn note_damage(&mut self) {
        self.follow(None);
        if let Some((state, detail)) = self.with_detail() {
            detail.envelope.note(state);
        }
        if self.detail.is_some() {
            self.warn_of_geometry(None);
        }
    }

    /// A whole share of the record's own step, so that no sample is passed over.
    fn time_step(&self, shake: &Shake) -> f64 {
        let (interval, heading) = (shake.motion.interval, shake.probe().heading(&self.model.frame));
        let longest = shake.step.unwrap_or_else(|| {
            let found = vibrations(
                &self.solver.structure,
                self.solver.elastic().clone(),
                &self.mesh.held(),
                &self.masses(),
                MODES,
            )
            .unwrap_or_default();
            let moved_most =
                first_greatest(found.iter().map(|vibration| dot(&vibration.participation, &heading).abs()));
            moved_most.map_or(interval, |mode| (found[mode].period / STEPS_IN_PERIOD).max(interval / MOST_IN_SAMPLE))
        });
        interval / (interval / longest - 1e-6).ceil().max(1.0)
    }
}
