//! Matrix Market files of the equations as they were solved: one diagonal block for each harmonic
//! and sector, and the right-hand side as a column in a second file.

use super::atomic;
use crate::error::Result;
use crate::limits;
use crate::solution::Separable;
use crate::solver::Matrices;
use std::path::{Path, PathBuf};

/// `x_rhs.mtx` for `x.mtx`.
pub fn right_side_path(path: &Path) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push("_rhs.mtx");
    path.with_file_name(name)
}

pub fn write(path: &Path, solution: &Separable) -> Result<()> {
    let problem = &solution.posed.problem;
    let (size, is_complex) = (solution.sum.unknowns(), solution.is_complex());
    let field = if is_complex { "complex" } else { "real" };
    let number = |re: f64, im: f64| if is_complex { format!("{re:e} {im:e}") } else { format!("{re:e}") };
    let (mut entries, mut side) = (0, Vec::with_capacity(size));
    // The header needs the number of entries. Only the matrices that are too many to keep are made twice.
    let mut kept = Vec::new();
    for matrices in solution.sum.matrices(problem, 0) {
        let matrices = matrices?;
        entries += matrices.real.nnz();
        side.extend_from_slice(&matrices.side);
        if entries <= limits::EXPORTED_ENTRIES {
            kept.push(Ok(matrices));
        }
    }
    let others = solution.sum.matrices(problem, kept.len());
    atomic::write(path, |out| {
        writeln!(
            out,
            "%%MatrixMarket matrix coordinate {field} general\n% lr26: K + i \
             frequency M\n{size} {size} {entries}"
        )?;
        let mut first = 1;
        for matrices in kept.into_iter().chain(others) {
            let Matrices { real, imaginary, side } = matrices.map_err(std::io::Error::other)?;
            for (k, (&value, (i, j))) in real.iter().enumerate() {
                let value = number(value, imaginary.get(k).copied().unwrap_or(0.0));
                writeln!(out, "{} {} {value}", first + i as usize, first + j as usize)?;
            }
            first += side.len();
        }
        Ok(())
    })?;
    atomic::write(&right_side_path(path), |out| {
        writeln!(out, "%%MatrixMarket matrix array {field} general\n% lr26: the right-hand side\n{size} 1")?;
        side.iter().try_for_each(|&value| writeln!(out, "{}", number(value, 0.0)))
    })
}
