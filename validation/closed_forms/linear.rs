//! Gaussian elimination in wide numbers.

use super::wide::Wide;

pub type Matrix = Vec<Vec<Wide>>;

/// Clears the column of a pivot in all other rows, and makes the pivot 1.
fn eliminate(matrix: &mut Matrix, row: usize, column: usize) {
    let inverse = Wide::ONE / matrix[row][column];
    let pivot: Vec<Wide> = matrix[row].iter().map(|&entry| entry * inverse).collect();
    for other in matrix.iter_mut().filter(|other| other[column] != Wide::ZERO) {
        let factor = other[column];
        other.iter_mut().zip(&pivot).for_each(|(entry, &term)| *entry = *entry - factor * term);
    }
    matrix[row] = pivot;
}

/// Reduces a square matrix with any further columns, and returns its determinant.
pub fn reduce(matrix: &mut Matrix) -> Wide {
    let mut determinant = Wide::ONE;
    for k in 0..matrix.len() {
        let size = |row: usize| matrix[row][k].value().abs();
        let row = (k..matrix.len()).max_by(|&a, &b| size(a).total_cmp(&size(b))).expect("a row");
        matrix.swap(k, row);
        determinant = determinant * if row == k { matrix[k][k] } else { -matrix[k][k] };
        if determinant == Wide::ZERO {
            break;
        }
        eliminate(matrix, k, k);
    }
    determinant
}

/// Solves equations whose last column is their right-hand side.
pub fn solve(mut equations: Matrix) -> Vec<Wide> {
    assert_eq!(equations.len() + 1, equations[0].len(), "as many conditions as constants");
    assert!(reduce(&mut equations) != Wide::ZERO, "the conditions fix the constants");
    equations.iter().map(|row| row[row.len() - 1]).collect()
}

/// A basis of the solutions of `matrix x = 0`, by elimination with full pivoting.
pub fn null_space(mut matrix: Matrix) -> Matrix {
    const NEGLIGIBLE: f64 = 1e-18;
    let (width, mut pivots) = (matrix[0].len(), Vec::new());
    for k in 0..matrix.len() {
        let entries = (k..matrix.len()).flat_map(|row| (0..width).map(move |column| (row, column)));
        let size = |&(row, column): &(usize, usize)| matrix[row][column].value().abs();
        let Some((row, column)) =
            entries.max_by(|a, b| size(a).total_cmp(&size(b))).filter(|best| size(best) > NEGLIGIBLE)
        else {
            break;
        };
        matrix.swap(k, row);
        eliminate(&mut matrix, k, column);
        pivots.push(column);
    }
    let vector = |free: usize| {
        let mut x = vec![Wide::ZERO; width];
        x[free] = Wide::ONE;
        pivots.iter().zip(&matrix).for_each(|(&column, row)| x[column] = -row[free]);
        x
    };
    (0..width).filter(|column| !pivots.contains(column)).map(vector).collect()
}
