//! The generator reproduces the tables of Rana, Gupta, Sprittles and Torrilhon (2021), section 4.

use super::basis::Family;
use super::gas::Gas;
use super::rates::Rates;
use super::surface::{DIFFUSE, Surface};
use super::variables::Variables;
use super::wall::{Wall, WallLaw};
use super::{Members, Model, MomentSystem};
use approx::assert_abs_diff_eq;
use faer::Mat;
use std::sync::Arc;

fn gas() -> Arc<Gas> {
    Gas::simple(Rates::default())
}

fn r26() -> Arc<Model> {
    MomentSystem::R26.model(&gas())
}

fn members(model: &Model, helicity: usize) -> &Members {
    model.families.iter().find(|m| m.family == Family { helicity, sine: false }).unwrap()
}

fn variables(model: &Model, range: &std::ops::Range<usize>) -> Variables {
    Variables::new(&gas(), &model.components[range.clone()])
}

/// Asserts that `matrix` has the `expected` entries in the named rows and columns.
fn assert_table(matrix: &Mat<f64>, rows: &Variables, columns: &Variables, names: &[&str], expected: &[(&str, &[f64])]) {
    let find = |among: &Variables, name: &str| among.all.iter().position(|v| v.symbol == name).unwrap();
    assert_eq!((expected.len(), names.len()), (rows.all.len(), columns.all.len()));
    for (row, values) in expected {
        for (name, value) in names.iter().zip(*values) {
            let found = matrix[(find(rows, row), find(columns, name))];
            assert!((found - value).abs() < 1e-13 * value.abs().max(1.0), "{row}, {name}: {found} for {value}");
        }
    }
}

/// Asserts `odd = -factor * (row . even)` for a wall with the factors (varsigma, varkappa).
fn assert_law(
    law: WallLaw,
    helicity: usize,
    (varsigma, kappa): (f64, f64),
    names: &[&str],
    expected: &[(&str, &[f64])],
) {
    let model = r26();
    let members = members(&model, helicity);
    let (odd, even) = (variables(&model, &members.odd), variables(&model, &members.even));
    let z = model.wall_matrix(&gas(), members, &Wall::new(law, vec![Surface::of_factors(kappa, varsigma)]));
    assert_table(&(odd.balances() * z * even.states()), &odd, &even, names, expected);
}

#[test]
fn wall_coefficients_b1_to_b14() {
    let mbc = [
        -1. / 24.,
        -1. / 12.,
        -13. / 30.,
        -0.5,
        0.,
        -1. / 36.,
        -1. / 280.,
        5. / 12.,
        5. / 56.,
        1. / 14.,
        -3. / 490.,
        0.5,
        -0.5,
        1. / 18.,
    ];
    let pbc = [
        -1. / 6.,
        -1. / 6.,
        -13. / 15.,
        11. / 15.,
        -2. / 3.,
        -1. / 14.,
        -1. / 70.,
        13. / 14.,
        13. / 70.,
        -2. / 49.,
        -2. / 245.,
        1.,
        1.,
        0.,
    ];
    for (law, table) in [(WallLaw::Maxwell, mbc), (WallLaw::Phenomenological, pbc)] {
        let b = |k: usize| table[k - 1];
        let scalars = ["p", "T", "sigma", "R", "Delta", "Phi"];
        let mass = |share: f64| [1., -0.5, 0.5, -1. / 28., -1. / 120., b(1)].map(|x| share * x);
        assert_law(
            law,
            0,
            (1., 0.),
            &scalars,
            &[("v", &mass(1.)), ("q", &mass(-0.5)), ("m", &mass(-0.4)), ("Psi", &mass(1.2)), ("Omega", &mass(3.))],
        );
        assert_law(
            law,
            0,
            (0., 1.),
            &scalars,
            &[
                ("v", &[0.; 6]),
                ("q", &[0., 2., 0.5, 5. / 28., 1. / 15., b(2)]),
                ("m", &[0., -0.4, 1.4, 1. / 14., -1. / 75., -b(3)]),
                ("Psi", &[0., -1.2, -1.8, 93. / 70., -0.2, -b(4)]),
                ("Omega", &[0., -8., -2., 1., 4. / 3., -b(5)]),
            ],
        );
        assert_law(
            law,
            1,
            (0., 1.),
            &["v", "q", "m", "Psi", "Omega"],
            &[
                ("sigma", &[1., 0.2, 0.5, b(6), b(7)]),
                ("R", &[-1., 2.2, 0.5, b(8), b(9)]),
                ("Phi", &[-4. / 7., -12. / 35., 9. / 7., b(10), b(11)]),
            ],
        );
        assert_law(
            law,
            2,
            (0., 1.),
            &["sigma", "R", "Phi"],
            &[("m", &[1., 1. / 14., b(12)]), ("Psi", &[-1., 15. / 14., -b(13)])],
        );
        assert_law(law, 3, (0., 1.), &["m", "Psi"], &[("Phi", &[1., b(14)])]);
    }
}

/// The paper's `L` is `G` in its variables. It sums over the entries of a trace-free tangential
/// tensor, `2^(mu - 1)` for each independent one.
fn assert_onsager(helicity: usize, expected: &[(&str, &[f64])]) {
    let model = r26();
    let members = members(&model, helicity);
    let odd = variables(&model, &members.odd);
    let entries = f64::from(1 << helicity.saturating_sub(1));
    let samples = model.half_space(&gas(), members, Default::default()).odd;
    let l = odd.balances() * samples.transpose() * &samples * odd.balances() * (entries / DIFFUSE);
    let names: Vec<&str> = expected.iter().map(|row| row.0).collect();
    assert_table(&l, &odd, &odd, &names, expected);
}

#[test]
fn onsager_matrices() {
    let evaporation = [1., -0.5, -0.4, 1.2, 3.];
    let row = |i: usize, accommodation: [f64; 5]| -> [f64; 5] {
        std::array::from_fn(|j| evaporation[i] * evaporation[j] + accommodation[j])
    };
    assert_onsager(
        0,
        &[
            ("v", &row(0, [0.; 5])),
            ("q", &row(1, [0., 2., -0.4, -1.2, -8.])),
            ("m", &row(2, [0., -0.4, 52. / 25., -44. / 25., 1.6])),
            ("Psi", &row(3, [0., -1.2, -44. / 25., 916. / 25., -14.4])),
            ("Omega", &row(4, [0., -8., 1.6, -14.4, 224.])),
        ],
    );
    assert_onsager(
        1,
        &[("sigma", &[1., -1., -4. / 7.]), ("R", &[-1., 13., -4. / 7.]), ("Phi", &[-4. / 7., -4. / 7., 152. / 49.])],
    );
    assert_onsager(2, &[("m", &[2., -2.]), ("Psi", &[-2., 34.])]);
    assert_onsager(3, &[("Phi", &[6.])]);
}

#[test]
fn knudsen_layer_rates() {
    let model = r26();
    assert_abs_diff_eq!(&model.layer_rates(members(&model, 1))[..], &[0.510199, 1.264975][..], epsilon = 6e-7);
    assert_abs_diff_eq!(
        &model.layer_rates(members(&model, 0))[..],
        &[0.452561, 0.677190, 1.162543][..],
        epsilon = 6e-7
    );
}

#[test]
fn systems_have_their_usual_names_and_sizes() {
    let names: Vec<String> = MomentSystem::all().take(10).map(MomentSystem::name).collect();
    assert_eq!(names, ["nsf", "g13", "r13", "g26", "r26", "g45", "r45", "g71", "r71", "g105"]);
    let components = &r26().components;
    assert_eq!((components.len(), components.iter().filter(|c| c.odd).count()), (45, 17));
}
