//! The files that the command line writes.

use crate::support::{Folder, lr26};
use approx::assert_abs_diff_eq;

#[test]
fn a_stored_case_runs_again_to_the_same_result_and_picture() {
    for name in ["droplet-in-stream", "oscillating-plate", "start-up", "argon-particle", "striped-wire"] {
        let folder = Folder::new();
        let first = folder.run(&format!("run {name} --set wall_law=mbc --json -o a.h5 -o a.svg")).expect(0, &[]);
        assert_eq!(folder.run("run a.h5 --json").out, first.out);
        folder.run("plot a.h5 -o b.svg -o b.png").expect(0, &[]);
        assert!(
            folder.text("a.svg") == folder.text("b.svg") && folder.bytes("b.png").starts_with(b"\x89PNG"),
            "{name}"
        );
    }
}

#[test]
fn csv_and_json_hold_the_fields() {
    let folder = Folder::new();
    folder.run("run poiseuille -o a.csv -o a.json").expect(0, &[]);
    folder.run("verify poiseuille --table a.csv").expect(0, &["Omega_x: agrees"]);
    let json: serde_json::Value = serde_json::from_str(&folder.text("a.json")).unwrap();
    assert_abs_diff_eq!(
        json["fields"]["sigma_xy"][7].as_f64().unwrap(),
        json["axes"]["y"][7].as_f64().unwrap(),
        epsilon = 1e-12
    );
    folder.run("run oscillating-plate -o b.csv").expect(0, &[]);
    folder.run("verify oscillating-plate --table b.csv").expect(0, &["v_x_im: agrees"]);
}

#[test]
fn users_text_stays_text() {
    let folder = Folder::new();
    folder.run("run poiseuille --set 'title=<script>\u{1}a & \"b\"' -o a.svg -o a&b.xdmf").expect(0, &[]);
    assert!(folder.text("a.svg").contains(">&lt;script&gt; a &amp; &quot;b&quot;</text>"));
    assert!(folder.text("a&b.xdmf").contains(">./a&amp;b.h5:/mesh/position<"));
    folder.run("sweep couette --vary drive.force.x=-y,max(y,0),-1 -o a.csv").expect(0, &[]);
    let starts: Vec<String> = folder.text("a.csv").lines().skip(1).map(|line| line.chars().take(4).collect()).collect();
    assert_eq!(starts, ["'-y,", "\"max", "-1,-"]);
}

#[test]
fn an_output_never_replaces_an_input_or_a_strangers_file() {
    let folder = Folder::new();
    folder
        .write("case.json", lr26("cases couette").out)
        .write("mine.h5", "mine")
        .run("run couette -o a.h5")
        .expect(0, &[]);
    let before = ["case.json", "a.h5", "mine.h5"].map(|name| folder.bytes(name));
    folder.run("run case.json -o ./case.json").expect(2, &["an input"]);
    folder.run("run a.h5 --set knudsen=1 -o a.h5").expect(2, &["an input"]);
    folder.run("sweep a.h5 --vary knudsen=1,2 -o a.h5").expect(2, &["an input"]);
    folder.run("run poiseuille -o a.xdmf").expect(2, &["another file"]);
    folder.run("run couette -o mine.xdmf").expect(2, &["another file"]);
    assert!(before == ["case.json", "a.h5", "mine.h5"].map(|name| folder.bytes(name)));
}

/// A limit on file size stands for a full disk where its signal is ignored, and for a kill where it is not.
#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_earlier_file_whole() {
    for ending in ["h5", "csv", "json", "png", "mtx"] {
        let (folder, name) = (Folder::new(), format!("a.{ending}"));
        folder.write(&name, "earlier");
        folder
            .shell(&format!("trap '' XFSZ; ulimit -f 16; \"$LR26\" run sphere-drag -o {name}"))
            .expect(2, &["cannot write", "drag_ratio"]);
        assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
        assert!(folder.shell(&format!("ulimit -f 16; \"$LR26\" run sphere-drag -o {name}")).status > 128);
        assert_eq!(folder.text(&name), "earlier");
    }
}

#[test]
fn a_truncated_or_foreign_file_gets_a_clear_error() {
    let folder = Folder::new();
    folder.run("run couette -o a.h5").expect(0, &[]);
    let whole = folder.bytes("a.h5");
    for length in [0, 7, 100, whole.len() / 2, whole.len() - 1] {
        folder.write("b.h5", &whole[..length]).run("plot b.h5 -o b.svg").expect(2, &["b.h5 is not a whole HDF5 file"]);
    }
    let foreign = rust_hdf5::H5File::create(folder.path("c.h5")).unwrap();
    foreign.set_attr_numeric("format_version", &2_i64).unwrap();
    foreign.close().unwrap();
    folder.run("plot c.h5 -o c.svg").expect(2, &["lr26 did not write it"]);
    let later = rust_hdf5::H5File::open_rw(folder.path("c.h5")).unwrap();
    later.set_attr_string("lr26_version", "9.0.0").unwrap();
    later.close().unwrap();
    folder.run("plot c.h5 -o c.svg").expect(2, &["format version 2"]);
}
