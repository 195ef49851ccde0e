//! Numbers written as text, with or without a unit.

use super::units::{INCH, KGF, KIP, RATIO};
use super::{Dimension, Units};

/// Reads `"33 GPa"`, `"2%"`, `"1/50"` or a bare number in `units`, into N, mm and days.
pub fn parse_quantity(text: &str, dimension: Dimension, units: Units) -> Result<f64, String> {
    let shown: String = text.chars().take(60).collect();
    if text.len() > 200 {
        return Err(format!("expected a number, found {shown:?}…"));
    }
    let text = normalise(text);
    let Some((number, unit)) = leading_number(&text) else {
        return Err(format!("expected a number, found {shown:?}"));
    };
    if unit.starts_with(',') {
        return Err(format!(
            "the comma in {shown:?} could mark decimals or thousands; use a decimal point and no separators"
        ));
    }
    let divisor = unit.strip_prefix('/').and_then(|rest| leading_number(rest.trim()));
    let (number, unit) = divisor.map_or((number, unit), |(divisor, unit)| (number / divisor, unit));
    let value =
        if unit.is_empty() { number * units.size(dimension) } else { number * unit_size(unit, dimension, units)? };
    if value.is_finite() { Ok(value) } else { Err(format!("{shown:?} is not a finite number")) }
}

/// The size, in N, mm and days, of a `unit` that must have this `dimension`.
pub(super) fn unit_size(unit: &str, dimension: Dimension, units: Units) -> Result<f64, String> {
    let expected =
        if dimension == RATIO { "a plain number".into() } else { format!("a unit such as {}", units.label(dimension)) };
    match parse_unit(&normalise(unit).to_lowercase()) {
        Some((size, found)) if found == dimension => Ok(size),
        Some(_) => Err(format!("{unit:?} measures something else; expected {expected}")),
        None => Err(format!("unknown unit {unit:?}; expected {expected}")),
    }
}

/// A number and the unit after it, which may be empty.
pub fn split_number(text: &str) -> Option<(f64, String)> {
    leading_number(&normalise(text))
        .filter(|(number, _)| number.is_finite())
        .map(|(number, unit)| (number, unit.into()))
}

/// A number to five significant digits, with no trailing zeros.
pub fn plain(value: f64) -> String {
    let rounded: f64 = format!("{value:.4e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

/// ASCII for full-width forms, typographic minus signs, superscripts and odd spaces.
fn normalise(text: &str) -> String {
    let plain = text.chars().map(|c| match c {
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        '−' | '–' | '⁻' => '-',
        '¹' => '1',
        '²' => '2',
        '³' => '3',
        '⁴' => '4',
        _ if c.is_whitespace() => ' ',
        _ => c,
    });
    plain.collect::<String>().trim().into()
}

/// The longest prefix that is a number, and the rest.
fn leading_number(text: &str) -> Option<(f64, &str)> {
    let longest = text.find(|c: char| !matches!(c, '0'..='9' | '.' | '+' | '-' | 'e' | 'E')).unwrap_or(text.len());
    let (number, rest) = (1..=longest).rev().find_map(|end| Some((text[..end].parse().ok()?, &text[end..])))?;
    (!rest.starts_with('.')).then(|| (number, rest.trim()))
}

/// Symbols with optional powers, multiplied up to a `/` and divided after it.
fn parse_unit(unit: &str) -> Option<(f64, Dimension)> {
    let (mut size, mut powers) = (1.0, [0; 3]);
    for (index, side) in unit.split('/').enumerate() {
        let mut rest = side.trim_matches([' ', '(', ')']);
        if index == 0 && rest == "1" {
            continue;
        }
        if index > 0 && rest.is_empty() {
            return None;
        }
        while !rest.is_empty() {
            let (name, tail) = rest.split_at(rest.find(|c: char| !c.is_alphabetic() && c != '%').unwrap_or(rest.len()));
            let tail = tail.trim_start_matches('^');
            let digits = tail.strip_prefix('-').unwrap_or(tail).bytes().take_while(u8::is_ascii_digit).count();
            let (power, tail) = tail.split_at(if digits > 0 { digits + usize::from(tail.starts_with('-')) } else { 0 });
            let power = i32::from(if power.is_empty() { 1 } else { power.parse::<i8>().ok()? })
                * if index == 0 { 1 } else { -1 };
            let (of_symbol, dimension) = symbol(name)?;
            size *= of_symbol.powi(power);
            powers = std::array::from_fn(|base| powers[base] + power * dimension[base]);
            rest = tail.trim_start_matches([' ', '*', '·', '⋅', '・', '.', '-']);
        }
    }
    Some((size, Dimension(powers)))
}

fn symbol(name: &str) -> Option<(f64, [i32; 3])> {
    const POUND: f64 = KIP / 1e3;
    const FOOT: f64 = 12.0 * INCH;
    let [force, length, time, stress, moment] = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, -2, 0], [1, 1, 0]];
    Some(match name {
        "n" => (1.0, force),
        "kn" => (1e3, force),
        "mn" => (1e6, force),
        "kgf" | "kg" => (KGF, force),
        "tf" | "t" => (1e3 * KGF, force),
        "lbf" | "lb" | "lbs" => (POUND, force),
        "kip" | "kips" => (KIP, force),
        "mm" => (1.0, length),
        "cm" => (10.0, length),
        "m" => (1e3, length),
        "in" | "inch" => (INCH, length),
        "ft" => (FOOT, length),
        "pa" => (1e-6, stress),
        "kpa" => (1e-3, stress),
        "mpa" => (1.0, stress),
        "gpa" => (1e3, stress),
        "psi" => (POUND / (INCH * INCH), stress),
        "ksi" => (KIP / (INCH * INCH), stress),
        "pcf" => (POUND / FOOT.powi(3), [1, -3, 0]),
        "plf" => (POUND / FOOT, [1, -1, 0]),
        "klf" => (KIP / FOOT, [1, -1, 0]),
        "nmm" => (1.0, moment),
        "nm" => (1e3, moment),
        "knm" => (1e6, moment),
        "tfm" | "tm" => (1e6 * KGF, moment),
        "h" | "hour" | "hours" => (1.0 / 24.0, time),
        "d" | "day" | "days" => (1.0, time),
        "week" | "weeks" => (7.0, time),
        "y" | "yr" | "year" | "years" => (365.25, time),
        "%" => (0.01, [0; 3]),
        "rad" => (1.0, [0; 3]),
        _ => return None,
    })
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
        ] {
            let message = parse_quantity(text, LENGTH, Units::default()).unwrap_err();
            assert!(message.contains(cause), "{text}: {message}");
        }
    }
}
