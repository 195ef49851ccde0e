//! Small numerical methods that several layers share.

/// Halves the interval between a point where `test` holds and one where it fails, `halvings` times.
/// Returns the two ends that are left, in the same order.
pub fn bisect([mut holds, mut fails]: [f64; 2], halvings: u32, test: impl Fn(f64) -> bool) -> [f64; 2] {
    for _ in 0..halvings {
        let middle = 0.5 * (holds + fails);
        *(if test(middle) { &mut holds } else { &mut fails }) = middle;
    }
    [holds, fails]
}

/// The greatest absolute value among `values`, or 0 if there is none.
pub fn greatest_magnitude(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |greatest, value| value.abs().max(greatest))
}

/// The scalar product, in four sums side by side so that no addition waits for the one before.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let count = a.len().min(b.len());
    let (a, a_rest) = a[..count].as_chunks::<4>();
    let (b, b_rest) = b[..count].as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (a, b) in std::iter::zip(a, b) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.into_iter().chain(std::iter::zip(a_rest, b_rest).map(|(a, b)| a * b)).sum()
}

/// Two results that differ by less than this share are the same but for rounding.
const ROUNDING: f64 = 1e-6;

/// The index of the greatest of `sizes`. Of those that differ only by rounding it is the first.
pub fn first_greatest(sizes: impl IntoIterator<Item = f64>) -> Option<usize> {
    let mut greatest: Option<(usize, f64)> = None;
    for (index, size) in sizes.into_iter().enumerate() {
        if greatest.is_none_or(|(_, most)| size > most + ROUNDING * most.abs()) {
            greatest = Some((index, size));
        }
    }
    greatest.map(|(index, _)| index)
}

/// The least and the greatest of `values`, or infinities if there is none.
pub fn range(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    values.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}

/// The value of greatest size, with its sign. Where only rounding parts the two signs, it is the positive one.
#[inline]
pub fn signed_greatest(values: impl IntoIterator<Item = f64>) -> f64 {
    let (mut low, mut high) = (0.0, 0.0);
    for value in values {
        low = if value < low { value } else { low };
        high = if value > high { value } else { high };
    }
    if -low > high * (1.0 + ROUNDING) { low } else { high }
}

/// A function's value less its target, and its slope.
#[derive(Clone, Copy)]
pub struct Excess {
    pub value: f64,
    pub slope: f64,
}

/// Walks from `start` to the first `x` at which a function that mostly rises meets its target: by
/// Newton's method in strides no longer than `longest`, and by halving once it has been passed.
///
/// `excess` gives `None` beyond the function's domain. If the target is out of reach, the error is
/// the `x` that came nearest.
pub fn seek(
    start: f64,
    tolerance: f64,
    longest: impl Fn(f64) -> f64,
    mut excess: impl FnMut(f64) -> Option<Excess>,
) -> Result<f64, f64> {
    let mut here = excess(start).ok_or(start)?;
    let direction = -here.value.signum();
    let (mut x, mut short_of, mut past) = (start, start, None);
    let mut nearest = (start, here.value.abs());
    for round in 1..=200 {
        if here.value.abs() <= tolerance {
            return Ok(x);
        }
        let newton = if here.slope > 0.0 { x - here.value / here.slope } else { direction * f64::INFINITY };
        let next = match past {
            None => x + direction * (newton - x).abs().min(longest(x)),
            Some(past) if round % 4 != 0 && (newton - short_of) * (past - newton) > 0.0 => newton,
            Some(past) => 0.5 * (short_of + past),
        };
        match excess(next) {
            Some(there) => (x, here) = (next, there),
            None if (next - short_of).abs() <= 0.02 * longest(short_of) => break,
            None => past = Some(next),
        }
        if here.value * direction < 0.0 {
            short_of = x;
        } else {
            past = Some(x);
        }
        if here.value.abs() < nearest.1 {
            nearest = (x, here.value.abs());
        }
    }
    Err(nearest.0)
}

/// Random bits that depend on these `words` alone, so that any draw can be made without those before it.
pub fn hash(words: [u64; 3]) -> u64 {
    xxhash_rust::xxh3::xxh3_64(words.map(u64::to_le_bytes).as_flattened())
}

/// Random `bits` as a number between 0 and 1, which is neither.
pub fn chance(bits: u64) -> f64 {
    ((bits >> 40) as f64 + 0.5) / f64::from(1 << 24)
}

/// The value that a standard normal variable stays under with this `chance`.
pub fn standard_normal(chance: f64) -> f64 {
    -std::f64::consts::SQRT_2 * puruspe::inverfc(2.0 * chance)
}
