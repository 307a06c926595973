//! Each warning has a stable name, wherever its words appear.

use crate::support::{Folder, lr26};
use lr26::{Result, Stored};
use serde_json::json;

#[test]
fn json_names_each_warning_in_the_order_of_the_words() {
    for (arguments, names) in [
        ("run poiseuille", json!([])),
        ("run sphere-drag --set knudsen=10", json!(["out_of_range"])),
        ("run sphere-drag --unset drive --set walls.inner.pressure=1", json!(["no_drive", "key_without_effect"])),
        (
            "run leak --set ends.inlet.pressure=1e-4Pa --set ends.outlet.pressure=0 --set geometry.length=4mm",
            json!(["short_duct"]),
        ),
        ("derive sphere-drag --set knudsen=10", json!(["tolerance_not_met", "out_of_range"])),
        ("sweep sphere-drag --vary knudsen=-1,10", json!(["troubled_points", "out_of_range"])),
    ] {
        let report = lr26(&format!("{arguments} --json")).json();
        assert_eq!(report["warning_names"], names, "{arguments}");
        assert_eq!(report["warnings"].as_array().map(Vec::len), names.as_array().map(Vec::len), "{arguments}");
    }
    let points = lr26("sweep sphere-drag --vary knudsen=0.01,10 --json").json()["points"].clone();
    assert_eq!([&points[0]["warning_names"], &points[1]["warning_names"]], [&json!([]), &json!(["out_of_range"])]);
}

#[test]
fn the_manual_lists_every_name() {
    let (source, manual) = (include_str!("../../src/warning/mod.rs"), include_str!("../../docs/warnings.md"));
    let names: Vec<&str> = source.split("=> \"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    assert!(names.contains(&"out_of_range"));
    for name in names {
        assert!(manual.contains(&format!("| `{name}` |")), "{name}");
    }
}

fn attribute(stored: &Stored, name: &str) -> Option<String> {
    stored.dataset().attributes().iter().find(|own| own.0 == name).map(|own| own.1.to_string())
}

#[test]
fn a_file_says_its_kind_and_names_its_warnings() -> Result<()> {
    let folder = Folder::new();
    folder.run("run sphere-drag --set knudsen=10 -o a.h5").expect(0, &[]);
    folder.run("run leak -o b.h5").expect(0, &[]);
    let released = |name: &str| format!("{}/tests/released/release-0.3-{name}.h5", env!("CARGO_MANIFEST_DIR")).into();
    for (path, kind) in [
        (folder.path("a.h5"), "separable"),
        (folder.path("b.h5"), "duct"),
        (released("drop"), "separable"),
        (released("duct"), "duct"),
    ] {
        assert_eq!(attribute(&Stored::open(path)?, "kind"), Some(format!("\"{kind}\"")));
    }
    assert_eq!(attribute(&Stored::open(folder.path("a.h5"))?, "warning_names").as_deref(), Some("\"out_of_range\""));
    Ok(())
}
