//! Reads our files back through the HDF Group's C library: `cargo test --features hdf5`.

use crate::support::Folder;
use hdf5::types::TypeDescriptor;

/// Reads text with the attribute's own type, as docs/files.md asks of C programs. The crate has no safe call for that.
#[allow(unsafe_code)]
fn text(attribute: &hdf5::Attribute) -> String {
    unsafe extern "C" {
        fn H5Aread(attribute: i64, kind: i64, text: *mut *const std::ffi::c_char) -> i32;
    }
    let (kind, mut text) = (attribute.dtype().unwrap(), std::ptr::null());
    assert!(kind.to_descriptor().unwrap() == TypeDescriptor::VarLenUnicode && attribute.is_scalar());
    // SAFETY: a scalar string of variable length is read as one pointer to NUL-terminated text.
    unsafe {
        assert_eq!(H5Aread(attribute.id(), kind.id(), &mut text), 0);
        std::ffi::CStr::from_ptr(text).to_str().unwrap().into()
    }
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
