//! A damaged HDF5 file is refused, unless the damage has hit nothing that it holds.

use crate::support::Folder;
use lr26::{ErrorKind, Stored};

const SECTOR: usize = 512;

/// All that a file holds, as text; `None` if it is refused.
fn content(folder: &Folder, bytes: &[u8]) -> Option<String> {
    match Stored::open(folder.write("damaged.h5", bytes).path("damaged.h5")) {
        Ok(stored) => Some(format!("{:?}", stored.dataset())),
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::File);
            None
        }
    }
}

#[test]
fn no_damage_changes_what_is_read() {
    let folder = Folder::new();
    for command in ["run couette --set model=nsf", "sweep squeeze-film --vary model=r13,r26,r27 --vary knudsen=1,2"] {
        folder.run(&format!("{command} -o a.h5"));
        let whole = folder.bytes("a.h5");
        let expected = content(&folder, &whole).unwrap();
        for (number, start) in (0..whole.len() - SECTOR).step_by(SECTOR).enumerate() {
            let (mut wiped, mut flipped) = (whole.clone(), whole.clone());
            wiped[start..start + SECTOR].fill(0);
            flipped[start + 37 * number % SECTOR] ^= 1 << (number % 8);
            for damaged in [wiped, flipped] {
                assert!(content(&folder, &damaged).is_none_or(|read| read == expected), "{command}, from {start}");
            }
        }
    }
}

#[test]
fn a_changed_digit_of_the_stored_case_is_found() {
    let folder = Folder::new();
    folder.run("run couette --set knudsen=0.125 -o a.h5").expect(0, &[]);
    let mut bytes = folder.bytes("a.h5");
    let place = bytes.windows(7).position(|text| text == b"= 0.125").unwrap();
    bytes[place + 4] = b'3';
    folder.write("a.h5", bytes).run("run a.h5").expect(2, &["a.h5 is not a whole HDF5 file", "damaged"]);
}

/// Its small arrays have no checksums, so only their values may change.
#[test]
fn an_older_file_loses_no_array_in_silence() {
    let (folder, whole) = (Folder::new(), include_bytes!("../released/release-0.2-sweep.h5"));
    let count_names = |content: String| content.matches("Variable {").count();
    let expected = content(&folder, whole).map(count_names);
    for start in (0..whole.len() - SECTOR).step_by(SECTOR) {
        let mut wiped = whole.to_vec();
        wiped[start..start + SECTOR].fill(0);
        assert!([None, expected].contains(&content(&folder, &wiped).map(count_names)), "from {start}");
    }
}
