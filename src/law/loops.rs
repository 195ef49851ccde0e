//! A steel's memory of the loops that it has left open.
//!
//! Each reversal starts a branch that aims at the reversal before it. On reaching that point the
//! loop closes and is forgotten, and the steel goes on along the curve that it left. A branch that
//! leaves the first-loading curve aims at the same stress on the opposite side of that curve.

/// Strains nearer together than this are the same: rounding neither starts a branch nor keeps a loop open.
pub const ROUNDING: f64 = 1e-14;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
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
#[derive(Clone, Copy, Debug)]
pub enum Curve<Shape> {
    /// The first-loading curve, moved along the strain axis.
    Skeleton {
        shift: f64,
    },
    Branch(Branch<Shape>),
}

impl<Shape> Default for Curve<Shape> {
    fn default() -> Self {
        Self::Skeleton { shift: 0.0 }
    }
}

/// A curve, and the least and the greatest strain at which a direct move is known to end on it.
#[derive(Clone, Copy, Debug)]
pub struct Course<C> {
    pub curve: C,
    pub range: [f64; 2],
    /// The way that the steel was going along it already, or 0 if it is new.
    pub direction: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Loops<Shape> {
    pub at: Point,
    /// The sign of the last change of strain, or 0 before the first.
    direction: f64,
    /// The curve that it is on, and the strain up to which that holds.
    curve: Curve<Shape>,
    until: f64,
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

    /// For a law without memory: the shape of a branch in `direction` that never closes.
    fn forgetting(&self, _from: Point, _direction: f64) -> Option<Self::Shape> {
        None
    }
}

impl<Shape: Copy> Loops<Shape> {
    /// Whether a direct move to `strain` stays on the present curve, as nearly all do.
    #[inline(always)]
    fn stays(&self, strain: f64) -> bool {
        (strain - self.at.strain) * self.direction >= -ROUNDING && (self.until - strain) * self.direction > ROUNDING
    }

    /// The curve on which a direct move to `strain` ends.
    #[inline(always)]
    pub fn curve(&self, law: &impl Reversing<Shape = Shape>, strain: f64) -> Curve<Shape> {
        if self.stays(strain) { self.curve } else { self.locate(law, strain).0 }
    }

    /// The same curve in the law's own `terms`, with the strains that share it.
    #[inline(always)]
    pub fn course<C>(
        &self,
        law: &impl Reversing<Shape = Shape>,
        strain: f64,
        terms: impl FnOnce(Curve<Shape>) -> C,
    ) -> Course<C> {
        let (curve, at, stays) = (self.curve(law, strain), self.at.strain, self.stays(strain));
        let heading = if stays { self.direction } else { (strain - at).signum() };
        let (near, far) = match curve {
            _ if stays => (at - ROUNDING * heading, self.until),
            Curve::Branch(branch) if branch.from.strain == at => (at + ROUNDING * heading, branch.until),
            Curve::Branch(branch) => (strain, branch.until),
            Curve::Skeleton { .. } => (strain, heading * f64::INFINITY),
        };
        let far = far - ROUNDING * heading;
        let range = if heading > 0.0 { [near, far] } else { [far, near] };
        Course { curve: terms(curve), range, direction: if stays { heading } else { 0.0 } }
    }

    #[inline(always)]
    pub fn commit(&mut self, law: &impl Reversing<Shape = Shape>, to: Point) {
        if (-ROUNDING..0.0).contains(&((to.strain - self.at.strain) * self.direction)) {
            return;
        }
        if !self.stays(to.strain) && to.strain != self.at.strain {
            self.change_curve(law, to.strain);
        }
        self.at = to;
    }

    /// The curve on which a direct move to `strain` ends, and how many branches are then open.
    #[cold]
    fn locate(&self, law: &impl Reversing<Shape = Shape>, strain: f64) -> (Curve<Shape>, usize) {
        let reverses = (strain - self.at.strain) * self.direction < -ROUNDING;
        let direction = if reverses { -self.direction } else { self.direction };
        let short_of = |until: f64| (until - strain) * direction > ROUNDING;
        let mut depth = self.open.len();
        if reverses && let Some(shape) = law.forgetting(self.at, direction) {
            return (Curve::Branch(Branch { from: self.at, until: direction * f64::INFINITY, shape }), 1);
        } else if reverses {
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

    #[cold]
    fn change_curve(&mut self, law: &impl Reversing<Shape = Shape>, strain: f64) {
        let (curve, depth) = self.locate(law, strain);
        (self.curve, self.direction) = (curve, (strain - self.at.strain).signum());
        self.open.truncate(depth.saturating_sub(1));
        match curve {
            Curve::Skeleton { shift } => (self.shift, self.until) = (shift, self.direction * f64::INFINITY),
            Curve::Branch(branch) => {
                self.until = branch.until;
                self.open.push(branch);
            }
        }
    }

    fn opposite(&self, law: &impl Reversing, from: Point) -> Point {
        Point { strain: from.strain - law.span(from, from.strain - self.shift), stress: -from.stress }
    }

    /// The first-loading curve, placed so that the mirror image of `from` lies at `strain`.
    fn far_side(&self, from: Point, strain: f64) -> Curve<Shape> {
        Curve::Skeleton { shift: strain + from.strain - self.shift }
    }
}
