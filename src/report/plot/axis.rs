//! An axis: its range, and round numbers along it.

use crate::input::tidy;
use crate::numeric::greatest_magnitude;

pub struct Axis {
    title: String,
    pub range: Option<[f64; 2]>,
    pub reversed: bool,
    pub logarithmic: bool,
}

/// An axis laid over pixels.
pub struct Scale {
    pub title: String,
    pub ticks: Vec<(f64, String)>,
    range: [f64; 2],
    pixels: [f64; 2],
    logarithmic: bool,
}

impl Axis {
    pub fn new(title: &str) -> Self {
        Self { title: title.into(), range: None, reversed: false, logarithmic: false }
    }

    pub fn scale(&self, values: impl Iterator<Item = f64>, mut pixels: [f64; 2]) -> Scale {
        if self.reversed {
            pixels.reverse();
        }
        let values =
            values.map(|value| if self.logarithmic { value.log10() } else { value }).filter(|value| value.is_finite());
        let range = self.range.filter(|range| range[1] > range[0]).unwrap_or_else(|| padded(values));
        let mut scale =
            Scale { title: self.title.clone(), ticks: Vec::new(), range, pixels, logarithmic: self.logarithmic };
        let ticks = if self.logarithmic { decades(range) } else { round_numbers(range) };
        // Very large or small numbers hand their power of ten to the title.
        let greatest = greatest_magnitude(&ticks);
        let power = if self.logarithmic || greatest == 0.0 || (1e-2..1e5).contains(&greatest) {
            0
        } else {
            3 * (greatest.log10() / 3.0).floor() as i32
        };
        if power != 0 {
            let factor = format!("10{}", superscript(power));
            scale.title = match self.title.strip_suffix(')').and_then(|title| title.rsplit_once('(')) {
                Some((name, unit)) => format!(
                    "{name}({factor} {})",
                    unit.strip_prefix('1').filter(|rest| rest.starts_with('/')).unwrap_or(unit)
                ),
                None => format!("{} ({factor})", self.title),
            };
        }
        let text = |tick: f64| format!("{}", tidy(tick / 10_f64.powi(power)) + 0.0).replace('-', "−");
        scale.ticks = ticks.into_iter().map(|tick| (scale.pixel(tick), text(tick))).collect();
        scale
    }
}

impl Scale {
    pub fn pixel(&self, value: f64) -> f64 {
        let value = if self.logarithmic { value.max(f64::MIN_POSITIVE).log10() } else { value };
        let share = ((value - self.range[0]) / (self.range[1] - self.range[0])).clamp(-1e3, 1e3);
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }
}

/// The range of the values with a margin. A line that is level to rounding is shown as level.
fn padded(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let [low, high] =
        values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)]);
    let size = low.abs().max(high.abs());
    if low > high || size < 1e-30 {
        return [-1.0, 1.0];
    }
    let margin = (0.04 * (high - low)).max(2e-3 * size);
    [low - margin, high + margin]
}

fn round_numbers([low, high]: [f64; 2]) -> Vec<f64> {
    let rough = (high - low) / 8.0;
    let decade = 10_f64.powf(rough.log10().floor());
    let step = decade * [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * decade >= rough).unwrap_or(10.0);
    let first = (low / step - 1e-9).ceil();
    (0..12).map(|index| (first + f64::from(index)) * step).take_while(|tick| *tick <= high + 1e-9 * step).collect()
}

fn decades([low, high]: [f64; 2]) -> Vec<f64> {
    let multiples: &[f64] = if high - low > 2.5 { &[1.0] } else { &[1.0, 2.0, 5.0] };
    let all = (low.floor() as i32..=high.ceil() as i32)
        .flat_map(|power| multiples.iter().map(move |multiple| multiple * 10_f64.powi(power)));
    let ticks: Vec<f64> = all.filter(|tick| (low..=high).contains(&tick.log10())).collect();
    if ticks.len() < 3 { round_numbers([low, high].map(|power| 10_f64.powf(power))) } else { ticks }
}

fn superscript(power: i32) -> String {
    let raised = |c: char| c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻');
    power.to_string().chars().map(raised).collect()
}
