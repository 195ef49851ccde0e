//! A `displace` stage: its history of deflections, typed in or read from a laboratory's CSV.

use super::collect::Recording;
use super::load::check_loads;
use super::place::{At, Direction, Probe};
use super::support::Restraint;
use super::{Frame, Load, ModelFile};
use crate::input::schema::or_share;
use crate::input::units::{FORCE, LENGTH, RATIO};
use crate::input::{Csv, Findings, InputError};
use crate::numeric::greatest_magnitude;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
pub struct Displace {
    /// The position of the deflection that is driven.
    #[schemars(transform = LENGTH.any())]
    pub x: Option<f64>,
    /// In a frame, the name of the member whose deflection at `x` is driven.
    pub member: Option<String>,
    /// The name of the joint that is driven, in place of `x`.
    pub joint: Option<String>,
    /// The way in which that joint is driven: horizontal, or vertical, which is down.
    pub direction: Option<Direction>,
    /// The deflections to pass through, counted from the start of the stage. A drift, such as "2%", is of the
    /// distance to the nearest support, across the way that is driven.
    to: Targets,
    /// The longest step. By default a hundredth of the greatest deflection.
    #[schemars(transform = LENGTH.positive(), transform = or_share)]
    step: Option<f64>,
    /// The loads whose factor is the force. By default a unit force on the point that is driven.
    #[schemars(length(min = 1))]
    pub loads: Option<Vec<Load>>,
    /// The force that a test measured at each value of `to`, to compare with.
    #[schemars(transform = FORCE.any())]
    pub measured: Option<Vec<f64>>,
    #[serde(flatten)]
    pub recording: Recording,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
enum Targets {
    List(#[schemars(length(min = 1), transform = LENGTH.any(), transform = or_share)] Vec<f64>),
    Record(Record),
}

/// Columns of a CSV file.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
struct Record {
    /// The name of the CSV file, relative to this one.
    file: String,
    /// The name of the column of deflections.
    column: String,
    /// The name of a column of measured forces.
    force: Option<String>,
    /// A factor on the deflections, such as -1. 1 by default.
    #[schemars(transform = RATIO.any())]
    scale: Option<f64>,
    /// A factor on the measured forces. 1 by default.
    #[schemars(transform = RATIO.any())]
    force_scale: Option<f64>,
}

/// The way from one value of `to` to the next, in equal steps.
pub struct Leg {
    pub from: f64,
    pub to: f64,
    pub steps: u64,
}

impl Displace {
    pub fn targets(&self) -> &[f64] {
        match &self.to {
            Targets::List(targets) => targets,
            Targets::Record(_) => &[],
        }
    }

    /// The displacement that is driven.
    pub fn probe(&self) -> Probe<'_> {
        Probe { at: At { joint: &self.joint, member: &self.member, x: self.x }, direction: self.direction }
    }

    pub fn step(&self) -> f64 {
        self.step.unwrap_or(f64::INFINITY)
    }

    pub fn legs(&self) -> impl Iterator<Item = Leg> {
        let starts = [0.0].into_iter().chain(self.targets().iter().copied());
        // Rounding in a change of units must not add a step.
        starts.zip(self.targets()).map(|(from, &to)| Leg {
            from,
            to,
            steps: ((to - from).abs() / self.step() * (1.0 - 1e-9)).ceil() as u64,
        })
    }

    /// The size of its load, if that is one force on the displacement that is driven.
    pub fn point_load(&self) -> Option<f64> {
        let [load] = self.loads.as_deref()? else { return None };
        let size = load.sizes().next()?;
        (*load == Load { name: load.name.clone(), ..self.force(size) }).then_some(size)
    }

    /// A force of this `size` on the displacement that is driven.
    fn force(&self, size: f64) -> Load {
        let load = Load { joint: self.joint.clone(), member: self.member.clone(), x: self.x, ..Load::default() };
        match self.direction {
            None => Load { point: Some(size), ..load },
            Some(Direction::Horizontal) => Load { horizontal: Some(size), ..load },
            Some(Direction::Vertical) => Load { vertical: Some(size), ..load },
        }
    }

    fn check_place(&self, at: &str, file: &ModelFile, frame: &Frame, findings: &mut Findings) -> Option<()> {
        let message = if self.joint.is_some() {
            "is missing; give horizontal or vertical"
        } else {
            "applies to a `joint` only; a member is driven across its axis"
        };
        findings.require(self.joint.is_some() == self.direction.is_some(), format_args!("{at}.direction"), message);
        let place = frame
            .check_place(self.probe().at, at, findings)
            .filter(|_| self.joint.is_some() == self.direction.is_some())?;
        for support in file.supports.iter().filter(|support| frame.is_same(support.place(frame), place)) {
            let parts = if support.joint.is_some() { self.probe().heading(frame) } else { [0.0, 1.0] };
            let is_held = std::iter::zip(parts, support.restraints())
                .all(|(part, way)| part.abs() < 1e-9 || way == Restraint::Fast);
            let key = if self.joint.is_some() { "joint" } else { "x" };
            findings.require(
                !is_held,
                format_args!("{at}.{key}"),
                "a support holds the deflection there; drive another point",
            );
        }
        Some(())
    }

    /// Turns the values that were given as drifts into deflections.
    fn multiply_drifts(&mut self, length: f64, at: &str, findings: &Findings) {
        if let Targets::List(targets) = &mut self.to {
            for (index, target) in targets.iter_mut().enumerate() {
                if findings.is_share(format_args!("{at}.to.{index}")) {
                    *target *= length;
                }
            }
        }
        if length > 0.0 && findings.is_share(format_args!("{at}.step")) {
            self.step = self.step.map(|drift| drift * length);
        }
    }

    pub(super) fn check(&mut self, at: &str, file: &ModelFile, frame: &Frame, findings: &mut Findings) {
        let is_placed = self.check_place(at, file, frame, findings).is_some();
        check_loads(self.loads.as_deref_mut().unwrap_or_default(), at, file, frame, findings);
        let unit_force = self.force(file.units.size(FORCE));
        let loads = self.loads.get_or_insert_with(|| vec![unit_force]);
        let can_drive = loads.iter().flat_map(Load::sizes).any(|size| size != 0.0);
        findings.require(can_drive, format_args!("{at}.loads"), "are all zero, so they cannot drive the member");

        let supports = file.supports.iter().map(|support| support.place(frame));
        let drift_length = if is_placed { self.probe().drift_length(supports, frame) } else { frame.size() };
        self.multiply_drifts(drift_length, at, findings);
        if let Targets::Record(record) = &self.to {
            if record.force.is_some() && self.measured.is_some() {
                findings
                    .warn(format_args!("{at}.measured"), "is passed over, as `to.force` names the forces; keep one");
            }
            match record.read(drift_length, &format!("{at}.to"), findings) {
                Ok((targets, measured)) => {
                    (self.to, self.measured) = (Targets::List(targets), measured.or(self.measured.take()))
                }
                Err(error) => return findings.fault(format_args!("{at}.to"), error),
            }
        }
        let matches = self.measured.as_ref().is_none_or(|forces| forces.len() == self.targets().len());
        findings.require(matches, format_args!("{at}.measured"), "needs one force for each value of `to`");
        let greatest = greatest_magnitude(self.targets());
        self.step.get_or_insert(if greatest > 0.0 { greatest / 100.0 } else { 1.0 });
        findings.check_usual(
            format_args!("{at}.to"),
            greatest,
            LENGTH,
            [0.0, 0.25 * frame.size()],
            "the deflection of this member",
        );
    }
}

impl Record {
    /// The deflections, and the forces if it names them.
    fn read(
        &self,
        drift_length: f64,
        at: &str,
        findings: &mut Findings,
    ) -> Result<(Vec<f64>, Option<Vec<f64>>), InputError> {
        if self.force.is_none() && self.force_scale.is_some() {
            findings.warn(format_args!("{at}.force_scale"), "has no effect; name the column of forces in `force`");
        }
        let wanted: Vec<&str> = [Some(self.column.as_str()), self.force.as_deref()].into_iter().flatten().collect();
        let table = Csv::read(&findings.folder.join(&self.file), &wanted)?;
        let mut column = |name: &str, dimension, whole: Option<f64>, scale: Option<f64>| {
            if let Some(ending) = table.unread_ending(name, dimension) {
                let unit = findings.units.label(dimension);
                findings.warn(at, format!("{ending:?} in the header {name:?} is no known unit, so the column is read in {unit}; state its unit in brackets after the name"));
            }
            let values = table.numbers_or_shares(name, dimension, findings.units, whole)?;
            Ok(values.iter().map(|value| value * scale.unwrap_or(1.0)).collect())
        };
        let deflections = column(&self.column, LENGTH, Some(drift_length), self.scale)?;
        let forces = self.force.as_deref().map(|name| column(name, FORCE, None, self.force_scale)).transpose()?;
        Ok((deflections, forces))
    }
}
