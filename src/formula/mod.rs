//! Closed forms and hand methods. None of them calls the solver, so each can check the other.

pub mod creep;
pub mod design;
pub mod losses;
pub mod residual;

/// One classical Runge-Kutta step of `dy/dt = slope(t, y)`.
fn runge_kutta(slope: impl Fn(f64, Pair) -> Pair, t: f64, y: Pair, step: f64) -> Pair {
    let first = slope(t, y);
    let second = slope(t + 0.5 * step, y + 0.5 * step * first);
    let third = slope(t + 0.5 * step, y + 0.5 * step * second);
    y + step / 6.0 * (first + 2.0 * (second + third) + slope(t + step, y + step * third))
}

type Pair = nalgebra_sparse::na::Vector2<f64>;
type Square = nalgebra_sparse::na::Matrix2<f64>;

/// `matrix^-1 vector`, which is zero for a matrix that has no inverse.
fn solve(matrix: Square, vector: Pair) -> Pair {
    matrix.try_inverse().map_or(Pair::zeros(), |inverse| inverse * vector)
}
