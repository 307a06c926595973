//! faer's general sparse LU solves the assembled matrices too, and gets the same answers as the fronts.

use super::{Purpose, Sector, Setting, System};
use crate::error::ErrorKind;
use crate::geometry::{Domain, Geometry, Mode};
use crate::grid::{Ends, Grid};
use crate::model::MomentSystem;
use crate::model::basis::Family;
use crate::model::gas::Gas;
use crate::model::surface::Surface;
use crate::model::wall::{Wall, WallLaw};
use crate::numerics::scalar::{Over, Scalar};
use crate::numerics::{largest, scattered};
use faer::Col;
use faer::linalg::solvers::Solve;
use faer::sparse::{SparseColMat, Triplet};
use num_complex::Complex64;

/// The largest difference between the two solutions of `(K + i frequency M) u = b`, over their size.
fn difference<E: Scalar>(system: &System<'_, E>, frequency: f64) -> f64
where
    Complex64: Over<E>,
{
    let size = system.mass.len();
    let stiffness = system.matrix.iter().map(|(&value, (i, j))| Triplet::new(i as usize, j as usize, value.into()));
    let inertia = (0..size).map(|i| Triplet::new(i, i, Complex64::new(0.0, frequency) * system.mass[i]));
    let matrix =
        SparseColMat::try_new_from_triplets(size, size, &stiffness.chain(inertia).collect::<Vec<_>>()).unwrap();
    let side: Vec<f64> = (0..size).map(|k| scattered(k) * system.weights[k].size().min(1.0)).collect();

    let theirs: Col<Complex64> = matrix.sp_lu().unwrap().solve(Col::from_fn(size, |k| Complex64::new(side[k], 0.0)));
    let ours = system.solve(frequency, &[side], Purpose::Answer).unwrap().remove(0).u;
    largest(ours.iter().zip(theirs.iter()).map(|(a, b)| (a - b).norm())) / largest(ours.iter().map(|a| a.norm()))
}

fn sector_of(wall: &Wall, domain: &Domain, mode: Mode, seed: Family) -> Sector {
    let gas = &Gas::simple(Default::default());
    let model = MomentSystem::R26.model(gas);
    let families = &super::sector::linked_families(&model, domain, mode, seed);
    let walls = &[0, 1].map(|side| domain.has_wall(side).then(|| wall.clone()));
    Sector::new(&model, &Setting { gas, domain, walls, knudsen: 0.2, is_steady: false, mode, families })
}

fn sector(geometry: Geometry, span: [f64; 2], mode: Mode, law: WallLaw) -> Sector {
    let domain = Domain { geometry, span, period: (geometry != Geometry::Sphere).then_some(3.0) };
    let wall = Wall::new(law, vec![Surface::of_factors(0.7, 0.3)]);
    sector_of(&wall, &domain, mode, Family::NORMAL)
}

#[test]
fn a_singular_matrix_does_not_pass_for_a_regular_one() {
    // The largest share of round-off in the response to a unit right-hand side, if there is one.
    let round_off = |kappa: f64| {
        let wall = Wall::new(WallLaw::Phenomenological, vec![Surface::of_factors(kappa, 0.0)]);
        let domain = Domain { geometry: Geometry::Channel, span: [0.0, 1.0], period: None };
        let sector = sector_of(&wall, &domain, [0, 0], Family::along(0));
        let grid = Grid::new(&[0.0, 0.3, 1.0], &[], 5, Ends { centre: false, far: None }, 0);
        let system = System::<f64>::assemble(&sector, &grid);
        let solved = system.solve(0.0, &[vec![1.0; system.mass.len()]], Purpose::Answer)?.remove(0);
        let moved = solved.u.iter().zip(solved.perturbed.iter().flatten()).map(|(a, b)| (a - b).norm());
        crate::error::Result::Ok(largest(moved) / largest(solved.u.iter().map(|value| value.norm())))
    };
    assert!(round_off(0.8).unwrap() < 1e-13);
    assert!(round_off(0.0).map_or_else(|error| error.kind() == ErrorKind::Numerical, |share| share > 1e-2));
}

#[test]
fn on_every_kind_of_grid() {
    let problems = [
        (Geometry::Channel, [1.0, 2.0], [1, 0], 0.0, WallLaw::Phenomenological),
        (Geometry::Cylinder, [0.0, 2.0], [2, 1], 1.5, WallLaw::Maxwell),
        (Geometry::Sphere, [1.0, f64::INFINITY], [1, 0], 0.0, WallLaw::Maxwell),
    ];
    for (geometry, span, mode, frequency, law) in problems {
        let sector = sector(geometry, span, mode, law);
        let ends = Ends { centre: span[0] == 0.0, far: span[1].is_infinite().then_some(6) };
        let grid = Grid::new(&[span[0], 1.1, 1.7, 2.0], &[], 5, ends, geometry.chart().dimension());
        let found = difference(&System::<f64>::assemble(&sector, &grid), frequency);
        assert!(found < 1e-10, "{geometry:?}: {found:e}");
    }
}

#[test]
fn on_a_complex_path() {
    let sector = sector(Geometry::Sphere, [1.0, f64::INFINITY], [1, 0], WallLaw::Phenomenological);
    let grid = Grid::new(&[1.0, 1.3, 2.0], &[], 5, Ends { centre: false, far: None }, 2);
    let path = grid.continued(&[2.0, 3.0, 6.0, 15.0], 4, Complex64::from_polar(1.0, -0.8));
    let found = difference(&System::<Complex64>::assemble(&sector, &path), 2.0);
    assert!(found < 1e-10, "{found:e}");
}

/// Time steps use the factors as they are, so no refinement may be needed to mend them.
#[test]
fn the_bare_factors_solve_a_matrix_that_is_not_antisymmetric() {
    let mut sector = sector(Geometry::Sphere, [1.0, 2.0], [1, 0], WallLaw::Phenomenological);
    for (i, row) in sector.rows.iter_mut().enumerate() {
        row.iter_mut().filter(|link| link.column > i).for_each(|link| link.curvature *= 1.5);
    }
    let grid = Grid::new(&[1.0, 1.3, 2.0], &[], 5, Ends { centre: false, far: None }, 2);
    let system = System::<f64>::assemble(&sector, &grid);
    let side: Vec<f64> = (0..system.mass.len()).map(scattered).collect();
    let mut x = side.clone();
    super::factor::Factors::new(&system, 1.0, true).unwrap().solve(&mut x);
    assert!(largest(system.residual(1.0, &side, &x)) < 1e-9);
}
