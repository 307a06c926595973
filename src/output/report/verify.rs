//! The report of a verification.

use super::json;
use super::{settings, significant, size, table};
use crate::numerics::largest;
use crate::study::verify::{Finding, Verdict, Verification};
use serde_json::json;
use std::fmt;

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Agrees => "agrees",
            Self::CannotTell => "the grid cannot tell",
            Self::Disagrees => "disagrees",
        })
    }
}

fn solver_error(finding: &Finding) -> f64 {
    largest(finding.samples.iter().map(|sample| sample.error))
}

impl Verification {
    /// What `lr26 verify --json` prints.
    pub fn to_json(&self) -> String {
        let finding = |finding: &Finding| {
            let worst = &finding.samples[finding.worst];
            json!({
                "name": finding.name,
                "verdict": finding.verdict.to_string(),
                "points": finding.samples.len(),
                "largest_difference": worst.difference().abs(),
                "rms_difference": finding.rms,
                "solver_error": solver_error(finding),
                "at": json::settings(&worst.place),
                "expected": worst.expected,
                "found": worst.found,
                "hint": finding.hint,
            })
        };
        let report = json!({
            "verdict": self.verdict().to_string(),
            "tolerance": self.tolerance,
            "comparisons": self.findings.iter().map(finding).collect::<Vec<_>>(),
            "notes": self.notes,
            "warnings": self.warnings(),
            "warning_names": self.warning_names(),
        });
        format!("{report:#}")
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for finding in &self.findings {
            let (worst, count) = (&finding.samples[finding.worst], finding.samples.len());
            let place = if worst.place.is_empty() { String::new() } else { format!(" at {}", settings(&worst.place)) };
            writeln!(
                f,
                "{}: {} (relative tolerance {:e}, {count} point{})",
                finding.name,
                finding.verdict,
                self.tolerance,
                if count == 1 { "" } else { "s" }
            )?;
            let rows = [
                ("largest difference", format!("{}{place}", size(worst.difference().abs()))),
                (
                    "there, yours and the solver's",
                    format!("{} and {}", significant(worst.expected, 11), significant(worst.found, 11)),
                ),
                ("root-mean-square difference", size(finding.rms)),
                ("solver's own error", size(solver_error(finding))),
            ];
            table(f, &rows.map(|(name, value)| vec![name.into(), value]))?;
            finding.hint.iter().try_for_each(|hint| writeln!(f, "  hint: {hint}"))?;
        }
        self.notes.iter().try_for_each(|note| writeln!(f, "note: {note}"))
    }
}
