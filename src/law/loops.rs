//! A steel's memory of the loops that it has left open.
//!
//! Each reversal starts a branch that aims at the reversal before it. On reaching that point the
//! loop closes and is forgotten, and the steel goes on along the curve that it left. A branch that
//! leaves the first-loading curve aims at the same stress on the opposite side of that curve.

#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    pub strain: f64,
    pub stress: f64,
}

/// A curve from a reversal, of a shape that the law defines.
#[derive(Clone, Copy, Debug, Default)]
pub struct Branch<Shape> {
    pub from: Point,
    /// The strain at which its loop closes.
    pub until: f64,
    pub shape: Shape,
}

/// The curve that a strain lies on.
pub enum Curve<Shape> {
    /// The first-loading curve, moved along the strain axis.
    Skeleton {
        shift: f64,
    },
    Branch(Branch<Shape>),
}

#[derive(Clone, Debug, Default)]
pub struct Loops<Shape> {
    pub at: Point,
    /// The sign of the last change of strain, or 0 before the first.
    direction: f64,
    shift: f64,
    /// The open branches, outermost first.
    open: Vec<Branch<Shape>>,
}

/// How a law draws its branches.
pub trait Reversing {
    type Shape: Copy;

    /// The strain from `from`, which lies at `abscissa` on the first-loading curve, to the point of
    /// opposite stress where a branch from there meets that curve again. It has the sign of both.
    fn span(&self, from: Point, abscissa: f64) -> f64;

    /// The shape of the branch that passes through both points.
    fn join(&self, from: Point, to: Point) -> Self::Shape;
}

impl<Shape: Copy> Loops<Shape> {
    /// The curve on which a direct move to `strain` ends, and how many branches are then open.
    #[inline]
    pub fn locate(&self, law: &impl Reversing<Shape = Shape>, strain: f64) -> (Curve<Shape>, usize) {
        let reverses = (strain - self.at.strain) * self.direction < 0.0;
        let direction = if reverses { -self.direction } else { self.direction };
        let short_of = |until: f64| (until - strain) * direction > 0.0;
        let mut depth = self.open.len();
        if reverses {
            let to = if depth == 0 { self.opposite(law, self.at) } else { self.open[depth - 1].from };
            if short_of(to.strain) {
                let shape = law.join(self.at, to);
                return (Curve::Branch(Branch { from: self.at, until: to.strain, shape }), depth + 1);
            } else if depth == 0 {
                return (self.far_side(self.at, to.strain), 0);
            }
            depth -= 1;
        }
        while depth > 0 {
            let branch = self.open[depth - 1];
            if short_of(branch.until) {
                return (Curve::Branch(branch), depth);
            } else if depth == 1 {
                return (self.far_side(branch.from, branch.until), 0);
            }
            depth -= 2;
        }
        (Curve::Skeleton { shift: self.shift }, 0)
    }

    #[inline]
    pub fn commit(&mut self, law: &impl Reversing<Shape = Shape>, to: Point) {
        if to.strain == self.at.strain {
            return;
        }
        let (curve, depth) = self.locate(law, to.strain);
        self.open.truncate(depth);
        match curve {
            Curve::Skeleton { shift } => self.shift = shift,
            Curve::Branch(branch) if depth > self.open.len() => self.open.push(branch),
            Curve::Branch(_) => {}
        }
        self.direction = (to.strain - self.at.strain).signum();
        self.at = to;
    }

    fn opposite(&self, law: &impl Reversing, from: Point) -> Point {
        Point { strain: from.strain - law.span(from, from.strain - self.shift), stress: -from.stress }
    }

    /// The first-loading curve, placed so that the mirror image of `from` lies at `strain`.
    fn far_side(&self, from: Point, strain: f64) -> Curve<Shape> {
        Curve::Skeleton { shift: strain + from.strain - self.shift }
    }
}
