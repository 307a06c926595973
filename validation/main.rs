//! The validation suite. It sees only the library's public API and the shipped cases.
//!
//! `cargo test --release` runs its checks. As a program it prints them as a table, and rewrites
//! that table and the figures in `docs`; with the argument `accuracy` it rewrites the map of where
//! each model can be trusted.

mod accuracy;
mod checks;
mod closed_forms;
mod figures;
mod problems;
mod report;

use std::process::ExitCode;

fn validate() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let (mut page, mut passed, mut failed) = (String::new(), 0, 0);
    for (title, source, run) in checks::GROUPS {
        let checks = run();
        let section = format!("\n### {title}\n\nExpected values: {source}.\n\n{}", report::check_table(&checks));
        print!("{section}");
        page += &section;
        passed += checks.iter().filter(|check| check.passes()).count();
        failed += checks.iter().filter(|check| !check.passes()).count();
    }
    println!("\n{passed} passed, {failed} failed");
    if failed > 0 {
        return Ok(ExitCode::FAILURE);
    }
    report::rewrite("validation.md", &(page + "\n"))?;
    figures::draw()?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    match std::env::args().nth(1).as_deref() {
        None => validate(),
        Some("accuracy") => {
            let page = accuracy::page()?;
            print!("{page}");
            report::rewrite("accuracy.md", &page)?;
            Ok(ExitCode::SUCCESS)
        }
        Some(other) => Err(format!("unknown argument `{other}`: give none, or `accuracy`").into()),
    }
}
