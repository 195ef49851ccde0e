//! Numbers written as text, with or without a unit.

use super::symbols::{Unit, normalise, power_of_ten, unit_size};
use super::units::RATIO;
use super::{Dimension, Units};
use crate::motion::GRAVITY;

/// A number and the unit after it, which may be empty.
#[derive(Clone, Debug)]
pub struct Quantity {
    pub number: f64,
    pub unit: String,
}

impl Quantity {
    /// Reads `33 GPa`, `2%`, `1/50`, `1 1/2 in`, `2'-6"`, `2×10^5 MPa` or a bare number.
    pub fn parse(text: &str) -> Result<Self, String> {
        let shown: String = text.chars().take(60).collect();
        if text.len() > 200 {
            return Err(format!("expected a number, found {shown:?}…"));
        }
        let text = normalise(text);
        let (number, unit) = leading_value(&text).ok_or_else(|| format!("expected a number, found {shown:?}"))?;
        if unit.starts_with(',') {
            return Err(format!(
                "the comma in {shown:?} could mark decimals or thousands; use a decimal point and no separators"
            ));
        }
        let (number, unit) = match inches_after_feet(unit) {
            Some(inches) => (12.0 * number + inches.copysign(number), "in"),
            None => (number, unit),
        };
        if !number.is_finite() {
            return Err(format!("{shown:?} is not a finite number"));
        }
        Ok(Self { number, unit: unit.into() })
    }

    /// Its value in N, mm and days. A bare number is in `units`.
    pub fn value(&self, dimension: Dimension, units: Units) -> Result<f64, String> {
        let size = if self.unit.is_empty() { units.size(dimension) } else { unit_size(&self.unit, dimension, units)? };
        let value = self.number * size;
        if value.is_finite() { Ok(value) } else { Err(format!("{:e} is too large to be finite", self.number)) }
    }

    /// Its value in `own`, which is `s` or `g`. Those of an earthquake stand apart from the file's units.
    pub fn in_unit(&self, own: &str) -> Result<f64, String> {
        let size = match (own, &self.unit.to_lowercase().replace('^', "")[..]) {
            (_, "") | ("s", "s" | "sec" | "second" | "seconds") | ("g", "g") => 1.0,
            ("s", "ms") => 1e-3,
            ("g", "gal" | "cm/s2") => 10.0 / GRAVITY,
            ("g", "m/s2") => 1e3 / GRAVITY,
            _ => return Err(format!("cannot be in {:?}; give it in {own}", self.unit)),
        };
        Ok(self.number * size)
    }

    /// Its unit, if it has one that is known.
    pub fn known_unit(&self) -> Option<Unit> {
        Unit::parse(&self.unit).filter(|_| !self.unit.is_empty())
    }

    /// Whether its unit makes it a share of something, as `%` and `rad` do.
    pub fn is_share(&self) -> bool {
        self.known_unit().is_some_and(|unit| unit.dimension == RATIO)
    }
}

/// Reads a [`Quantity`] into N, mm and days.
pub fn parse_quantity(text: &str, dimension: Dimension, units: Units) -> Result<f64, String> {
    Quantity::parse(text)?.value(dimension, units)
}

/// The number that `text` starts with, together with its fraction or its power of ten, and the rest.
fn leading_value(text: &str) -> Option<(f64, &str)> {
    let (number, rest) = leading_number(text)?;
    if let Some((power, rest)) = power_of_ten(rest).filter(|_| !rest.starts_with('1')) {
        return Some((number * 10_f64.powi(power), rest.trim()));
    }
    if let Some((divisor, rest)) = divisor(rest) {
        return Some((number / divisor, rest));
    }
    let fraction = leading_number(rest.trim_start_matches(['-', ' '])).and_then(|(above, after)| {
        let (below, after) = divisor(after)?;
        let is_proper = [number, above, below].iter().all(|part| part.fract() == 0.0) && 0.0 < above && above < below;
        is_proper.then_some((number + (above / below).copysign(number), after))
    });
    fraction.or(Some((number, rest)))
}

fn divisor(text: &str) -> Option<(f64, &str)> {
    leading_number(text.strip_prefix('/')?.trim())
}

/// The inches of `'-6"` or `ft 6 1/2 in`. After `ft` they need their own unit, as `ft-1` is a power.
fn inches_after_feet(unit: &str) -> Option<f64> {
    let unit = unit.to_lowercase();
    let rest = ["'", "feet", "foot", "ft.", "ft"].iter().find_map(|mark| unit.strip_prefix(mark))?;
    let (inches, mark) = leading_value(rest.trim_start_matches(['-', ' ']))?;
    let is_inches =
        matches!(mark, "\"" | "in" | "in." | "inch" | "inches") || (mark.is_empty() && unit.starts_with('\''));
    is_inches.then_some(inches)
}

/// The longest prefix that is a number, and the rest.
fn leading_number(text: &str) -> Option<(f64, &str)> {
    let longest = text.find(|c: char| !matches!(c, '0'..='9' | '.' | '+' | '-' | 'e' | 'E')).unwrap_or(text.len());
    let (number, rest) = (1..=longest).rev().find_map(|end| Some((text[..end].parse().ok()?, &text[end..])))?;
    (!rest.starts_with('.')).then(|| (number, rest.trim()))
}

#[cfg(test)]
mod tests {
    use super::super::units::*;
    use super::*;

    #[test]
    fn quantities_are_read_as_people_type_them() {
        for (text, dimension, expected) in [
            ("33 GPa", STRESS, 33e3),
            ("40N/mm2", STRESS, 40.0),
            ("40 N/mm²", STRESS, 40.0),
            ("40 mpa", STRESS, 40.0),
            ("４０ ＭＰａ", STRESS, 40.0),
            ("1 ksi", STRESS, 6.894_757),
            ("0.0017 1/m", PER_LENGTH, 1.7e-6),
            ("0.0017/m", PER_LENGTH, 1.7e-6),
            ("0.0017 m^-1", PER_LENGTH, 1.7e-6),
            ("−2 kN·m", MOMENT, -2e6),
            ("1 kip-ft", MOMENT, 1.355_818e6),
            ("2%", RATIO, 0.02),
            ("1/50", RATIO, 0.02),
            ("50 years", TIME, 18_262.5),
            (" 1.5e0 ", LENGTH, 1500.0),
            ("2 ft-0 in", LENGTH, 609.6),
            ("2'-6\"", LENGTH, 762.0),
            ("-0′ 6 1/2″", LENGTH, -165.1),
            ("2 feet 6 inches", LENGTH, 762.0),
            ("1-1/2 in.", LENGTH, 38.1),
            ("1½\"", LENGTH, 38.1),
            ("3 feet", LENGTH, 914.4),
            ("５㎜", LENGTH, 5.0),
            ("0.0002 ft-1", PER_LENGTH, 6.561_68e-7),
            ("0.0002 per ft", PER_LENGTH, 6.561_68e-7),
            ("2 sq. in.", AREA, 1290.32),
            ("1 k-ft", MOMENT, 1.355_818e6),
            ("1000 psf", STRESS, 0.047_880_26),
            ("1 ksf", STRESS, 0.047_880_26),
            ("150 lb/cu ft", PER_VOLUME, 2.356_312e-5),
            ("40 N/㎟", STRESS, 40.0),
            ("2.05×10⁵ N／mm²", STRESS, 205e3),
            ("10 tonf", FORCE, 98_066.5),
            ("6 months", TIME, 182.625),
            ("300 microstrain", RATIO, 3e-4),
            ("300 µε", RATIO, 3e-4),
            ("－3.5‰", RATIO, -0.0035),
        ] {
            let value = parse_quantity(text, dimension, Units::KilonewtonMetre).unwrap();
            assert!((value / expected - 1.0).abs() < 1e-6, "{text}: {value}");
        }
    }

    #[test]
    fn doubtful_quantities_are_refused_with_the_cause() {
        for (text, cause) in [
            ("1,500", "comma"),
            ("3 kN", "something else"),
            ("3 furlong", "unknown unit"),
            ("1 500", "unknown unit"),
            ("1.2.3", "expected a number"),
            ("nan", "expected a number"),
            ("1e999", "finite"),
            ("1/0", "finite"),
            ("10³ mm", "unknown unit"),
            ("2 m-0 cm", "unknown unit"),
            ("2 ft 6", "unknown unit"),
            ("2 mm sq", "unknown unit"),
            ("3 mN", "unknown unit"),
            ("3k", "kips or a thousand"),
        ] {
            let message = parse_quantity(text, LENGTH, Units::default()).unwrap_err();
            assert!(message.contains(cause), "{text}: {message}");
        }
    }
}
