//! Whatever is written by the rules reads back as what was meant: formulas, units and tables.

use crate::support::for_all;
use approx::assert_relative_eq;
use lr26::study::{Verdict, verify_text};
use lr26::{Case, Value};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

/// A formula's text, its value by Rust's own arithmetic, and how tightly it binds: a sum 0, a product 1,
/// a negation 2, a power 3, and an atom 4.
type Written = (String, f64, u8);

/// Formulas with no more brackets than mathematics needs.
fn formulas() -> impl Strategy<Value = Written> {
    let bracketed =
        |(text, _, binding): &Written, least: u8| if *binding < least { format!("({text})") } else { text.clone() };
    let numbers = (1..40_i32).prop_map(|k| (format!("{}", f64::from(k) / 8.0), f64::from(k) / 8.0, 4));
    numbers.prop_recursive(4, 24, 2, move |inner| {
        (inner.clone(), inner, 0..8_usize).prop_map(move |(a, b, operation)| match operation {
            0 => (format!("{} + {}", a.0, bracketed(&b, 1)), a.1 + b.1, 0),
            1 => (format!("{}-{}", a.0, bracketed(&b, 1)), a.1 - b.1, 0),
            2 => (format!("{}*{}", bracketed(&a, 1), bracketed(&b, 2)), a.1 * b.1, 1),
            3 => (format!("{} / {}", bracketed(&a, 1), bracketed(&b, 2)), a.1 / b.1, 1),
            4 => (format!("-{}", bracketed(&a, 2)), -a.1, 2),
            5 => (format!("{}^{}", bracketed(&a, 4), bracketed(&b, 2)), a.1.powf(b.1), 3),
            6 => (format!("atan({})", a.0), a.1.atan(), 4),
            _ => (format!("atan2({}, {})", a.0, b.0), a.1.atan2(b.1), 4),
        })
    })
}

#[test]
fn formulas_have_the_precedence_of_mathematics() {
    for_all(2000, formulas().prop_filter("finite", |formula| formula.1.abs() < 1e30), |(text, value, _)| {
        assert_relative_eq!(Value::from(text).number().unwrap(), value, epsilon = 1e-12, max_relative = 1e-9);
    });
}

/// The sizes are the definitions of these units.
#[test]
fn a_pressure_in_any_unit_is_the_same_pressure() {
    let units = vec![
        ("Pa", 1.0),
        ("mPa", 1e-3),
        ("µPa", 1e-6),
        ("hPa", 1e2),
        ("kPa", 1e3),
        ("MPa", 1e6),
        ("bar", 1e5),
        ("mbar", 1e2),
        ("atm", 101_325.0),
        ("Torr", 101_325.0 / 760.0),
        ("mTorr", 101.325 / 760.0),
        ("N/m^2", 1.0),
        ("psi", 0.453_592_37 * 9.806_65 / (0.0254 * 0.0254)),
    ];
    // Nothing is solved for a gas at rest, so any Knudsen number will do.
    let at_rest = [("drive.far_velocity", 0.0), ("gas.length", 1e-3)];
    let case = Case::shipped("argon-particle").unwrap().with_all(at_rest).unwrap();
    let forms = (1..999_u32, select(vec![".", ","]), select(vec!["", " "]), select(units));
    for_all(200, forms, |(tenths, point, space, (symbol, size))| {
        let text = format!("{}{point}{}{space}{symbol}", tenths / 10, tenths % 10);
        let solution = case.clone().with("gas.pressure", text).and_then(|case| case.solve()).unwrap();
        assert_relative_eq!(solution.si_unit("p").unwrap().0, 0.1 * f64::from(tenths) * size, max_relative = 1e-12);
    });
}

/// In Poiseuille flow `sigma_xy = y`, in any model.
#[test]
fn a_table_in_any_dialect_has_all_its_rows() {
    let case = Case::shipped("poiseuille").unwrap().with("model", "nsf").unwrap();
    let dialects = (select(vec![",", ";", "\t", "|"]), select(vec!["\n", "\r\n"]), any::<[bool; 2]>());
    let rows = vec((-49..50_i32, select(vec!["plain", "two\nlines", "a, b; c", "say \"\"so\"\""])), 1..12);
    for_all(300, (dialects, rows), |((separator, ending, [is_quoted, has_comma]), rows)| {
        let line = |cells: [&str; 2], note: &str| {
            let [first, second] = cells.map(|cell| if is_quoted { format!("\"{cell}\"") } else { cell.into() });
            format!("{first}{separator}\"{note}\"{separator}{second}{ending}")
        };
        let mut text = line(["y", "sigma_xy"], "note");
        for (hundredths, note) in &rows {
            let y = format!("{:.2}", 0.01 * f64::from(*hundredths));
            let y = if has_comma && separator != "," { y.replace('.', ",") } else { y };
            text += &line([&y, &y], note);
        }
        let report = verify_text(&case, "table", &text, &[], 1e-9).unwrap();
        assert_eq!(report.verdict(), Verdict::Agrees);
        assert!(report.to_json().contains(&format!("\"points\": {},", rows.len())), "{text}");
    });
}
