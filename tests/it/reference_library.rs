//! Reads our files back through the HDF Group's C library: `cargo test --features hdf5`.

use crate::support::Folder;
use hdf5::types::VarLenUnicode;

fn text(attribute: &hdf5::Attribute) -> String {
    attribute.read_scalar::<VarLenUnicode>().unwrap().into()
}

#[test]
fn the_c_library_reads_a_solution() {
    let folder = Folder::new();
    let run = folder.run("run sphere-drag --json -o a.h5").expect(0, &[]);
    let file = hdf5::File::open(folder.path("a.h5")).unwrap();
    assert_eq!(file.attr("format_version").unwrap().read_scalar::<i64>().unwrap(), 1);
    assert!(text(&file.attr("case").unwrap()).contains("far_velocity = 1"));
    assert_eq!(file.dataset("results/drag").unwrap().read_scalar::<f64>().unwrap(), run.result("drag"));

    let [r, theta, v] = ["r", "theta", "v_r"].map(|name| file.dataset(name).unwrap().read_raw::<f64>().unwrap());
    let probe = folder.run(&format!("run sphere-drag --json --at r={},theta={}", r[40], theta[5])).json();
    approx::assert_abs_diff_eq!(v[40 * theta.len() + 5], probe["probes"][0]["v_r"].as_f64().unwrap(), epsilon = 1e-14);
}

#[test]
fn the_c_library_reads_the_text_of_a_sweep() {
    let folder = Folder::new();
    folder.run("sweep couette --set title=café --vary model=r13,r26 -o a.h5").expect(0, &[]);
    let file = hdf5::File::open(folder.path("a.h5")).unwrap();
    let models = file.dataset("model").unwrap();
    assert_eq!(text(&file.attr("title").unwrap()), "café");
    assert_eq!(text(&models.attr("description").unwrap()), "varied key of the case");
    assert_eq!(models.read_raw::<VarLenUnicode>().unwrap(), ["r13", "r26"]);
}
