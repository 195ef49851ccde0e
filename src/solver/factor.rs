//! The factorisation that suits a pattern.

use super::band::Band;
use super::sparse::Sparse;
use nalgebra_sparse::CscMatrix;

pub enum Factor {
    Band(Band),
    Sparse(Box<Sparse>),
}

impl Factor {
    /// Takes the pattern of an upper triangle, and says where in [`Self::entries`] each of its entries goes.
    /// `None` means that memory ran out.
    pub fn new(matrix: CscMatrix<f64>) -> Option<(Self, Vec<u32>)> {
        Band::new(&matrix).map(|(band, places)| (Self::Band(band), places)).or_else(|| Self::sparse(matrix))
    }

    fn sparse(matrix: CscMatrix<f64>) -> Option<(Self, Vec<u32>)> {
        let places = (0..matrix.nnz() as u32).collect();
        Some((Self::Sparse(Box::new(Sparse::new(matrix)?)), places))
    }

    /// What the matrix is assembled into. Factorising may overwrite it.
    pub fn entries(&mut self) -> &mut [f64] {
        match self {
            Self::Band(band) => &mut band.columns,
            Self::Sparse(sparse) => sparse.matrix.values_mut(),
        }
    }

    /// Returns whether the matrix was positive definite. If not, there is nothing to solve with.
    pub fn factorise(&mut self) -> bool {
        match self {
            Self::Band(band) => band.factorise(),
            Self::Sparse(sparse) => sparse.factorise(),
        }
    }

    /// Turns forces into the displacements that they cause.
    pub fn solve(&mut self, vector: &mut [f64]) {
        match self {
            Self::Band(band) => band.solve(vector),
            Self::Sparse(sparse) => sparse.solve(vector),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use nalgebra_sparse::CooMatrix;

    #[test]
    fn the_band_agrees_with_faer_at_every_width() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (size, width) in (0..=15).flat_map(|width| [(1, width), (7, width), (60, width)]) {
            let mut entries = CooMatrix::new(size, size);
            for column in 0..size {
                entries.push(column, column, if size == 7 && column == width { -20.0 } else { 20.0 });
                (column.saturating_sub(width)..column).for_each(|row| entries.push(row, column, rng.f64() - 0.5));
            }
            let (matrix, loads) = (CscMatrix::from(&entries), (0..size).map(|_| rng.f64()).collect::<Vec<_>>());
            let factors = [Factor::new(matrix.clone()).unwrap(), Factor::sparse(matrix.clone()).unwrap()];
            assert!(matches!(factors[0].0, Factor::Band(_)));
            let [band, faer] = factors.map(|(mut factor, places)| {
                places
                    .iter()
                    .zip(matrix.values())
                    .for_each(|(&place, &value)| factor.entries()[place as usize] = value);
                let (is_definite, mut vector) = (factor.factorise(), loads.clone());
                factor.solve(&mut vector);
                (is_definite, if is_definite { vector } else { Vec::new() })
            });
            assert_eq!([band.0, faer.0], [size != 7 || width >= 7; 2]);
            assert!(band.1.iter().zip(&faer.1).all(|(a, b)| (a - b).abs() < 1e-15), "{size} by {width}");
        }
    }
}
