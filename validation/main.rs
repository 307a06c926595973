//! The validation suite. It sees only the library's public API and the shipped cases.
//!
//! `cargo test --release` runs its checks. As a program it prints them as a table, and rewrites
//! that table and the figures in `docs`; with the argument `map` it measures the accuracy map, and
//! with `accuracy` it rewrites the page on where each model can be trusted. `figures` only redraws
//! the figures, `honesty` tries the kinetic model's error estimate, and any other word runs the groups with that word in their title.

mod accuracy;
mod checks;
mod closed_forms;
mod figures;
mod honesty;
mod map;
mod plain;
mod problems;
mod random_cases;
mod report;
mod trial;

use std::process::ExitCode;

/// Runs the groups whose title holds a `word`. Only a run of them all rewrites the docs.
fn validate(word: &str) -> Result<ExitCode, Box<dyn std::error::Error>> {
    let (mut page, mut passed, mut failed) = (String::new(), 0, 0);
    for (title, source, run) in checks::GROUPS.iter().filter(|group| group.0.contains(word)) {
        let checks = run();
        let section = format!("\n### {title}\n\nExpected values: {source}.\n\n{}", report::check_table(&checks));
        print!("{section}");
        page += &section;
        passed += checks.iter().filter(|check| check.passes()).count();
        failed += checks.iter().filter(|check| !check.passes()).count();
    }
    println!("\n{passed} passed, {failed} failed");
    if failed > 0 || passed == 0 {
        return Ok(ExitCode::FAILURE);
    }
    if word.is_empty() {
        report::rewrite("validation.md", &(page + "\n"))?;
        figures::draw()?;
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    match std::env::args().nth(1).as_deref() {
        None => validate(""),
        Some("figures") => Ok(figures::draw().map(|()| ExitCode::SUCCESS)?),
        Some("map") => Ok(accuracy::measure(&std::env::args().nth(2).unwrap_or_default()).map(|()| ExitCode::SUCCESS)?),
        Some("accuracy") => {
            let page = accuracy::page()?;
            print!("{page}");
            report::rewrite("accuracy.md", &page)?;
            Ok(ExitCode::SUCCESS)
        }
        Some("honesty") => {
            let all = honesty::run(std::env::args().nth(2).map_or(Ok(500), |count| count.parse())?);
            let (missed, ratios): (Vec<_>, Vec<_>) = all.into_iter().partition(|own| own.1 == honesty::UNJUDGED);
            println!("{} cases {}, and {} were judged", missed.len(), honesty::UNJUDGED, ratios.len());
            for (ratio, case) in ratios.iter().rev().take(10) {
                println!("{ratio:.2}  {case}");
            }
            println!("the median is {:.2}", ratios.get(ratios.len() / 2).map_or(0.0, |middle| middle.0));
            Ok(ExitCode::SUCCESS)
        }
        Some(word) => validate(word),
    }
}
