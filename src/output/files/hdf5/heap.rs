//! The global heap, where HDF5 keeps the letters of every text, in collections of numbered objects:
//!
//! ```text
//! collection   "GCOL", version, 3 reserved, size: 8, objects
//! object       index: 2, count of references: 2, 4 reserved, size: 8, letters padded to a multiple of 8
//! address      size: 4, collection: 8, index: 4
//! ```
//!
//! HDF5 gives the heap no checksum. But libhdf5 leaves a text's count of references at 0 and never reads it,
//! so that holds ours. A text that a user has written, or a release before 0.3, then simply has none.

use super::{Reading, number};
use rust_hdf5::format::checksum::checksum_metadata;
use std::collections::HashMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

const SIGNATURE: [u8; 8] = *b"GCOL\x01\0\0\0";
/// The least size of a collection. A text that does not fit starts a new one.
const COLLECTION: usize = 4096;
/// The size of the header of a collection, of that of an object, and of an address.
const HEADER: usize = 16;

/// It is never 0.
fn checksum(letters: &[u8]) -> u16 {
    (checksum_metadata(letters) as u16).max(1)
}

/// Appends texts to the bytes of a file, and returns each one's collection and index.
pub fn append(bytes: &mut Vec<u8>, texts: &[String]) -> Vec<(u64, u32)> {
    let header = |head: [u8; 8], size: usize| head.into_iter().chain((size as u64).to_le_bytes());
    let room = |text: &String| HEADER + text.len().next_multiple_of(8);
    let mut addresses = Vec::new();
    let mut rest = texts.iter().peekable();
    while let Some(first) = rest.peek() {
        let start = bytes.len();
        let size = COLLECTION.max(2 * HEADER + room(first));
        // Else the vector would double, and it holds the whole file.
        bytes.reserve_exact(size);
        bytes.extend(header(SIGNATURE, size));
        let mut index = 0_u32;
        while let Some(text) = rest.next_if(|text| bytes.len() + room(text) + HEADER <= start + size) {
            index += 1;
            addresses.push((start as u64, index));
            let end = bytes.len() + room(text);
            let head = u64::from(index) | u64::from(checksum(text.as_bytes())) << 16;
            bytes.extend(header(head.to_le_bytes(), text.len()).chain(text.bytes()));
            bytes.resize(end, 0);
        }
        // Object 0 is the free space.
        bytes.extend(header([0; 8], start + size - bytes.len()));
        bytes.resize(start + size, 0);
    }
    addresses
}

#[derive(Default)]
struct Object {
    letters: Vec<u8>,
    has_checksum: bool,
}

/// Each object of a collection that passes its checksum, by its index.
fn objects(collection: &[u8]) -> HashMap<usize, Object> {
    let object = |at: usize| {
        let index = number(collection, at, 2).filter(|&index| index > 0)?;
        let letters = collection.get(at + HEADER..)?.get(..number(collection, at + 8, 8)?)?;
        Some((index, number(collection, at + 2, 2)?, letters))
    };
    let mut objects = HashMap::new();
    let mut at = 0;
    while let Some((index, sum, letters)) = object(at) {
        if sum == 0 || sum == usize::from(checksum(letters)) {
            // An index that comes twice is damaged in one place or the other.
            let object = Object { letters: letters.to_vec(), has_checksum: sum != 0 };
            objects.entry(index).and_modify(|first| *first = Object::default()).or_insert(object);
        }
        at += HEADER + letters.len().next_multiple_of(8);
    }
    objects
}

/// The heap of a file that is being read.
pub struct Heap {
    file: File,
    /// The place in the file from which addresses count.
    base: u64,
    collections: HashMap<usize, HashMap<usize, Object>>,
}

impl Heap {
    pub fn open(path: &Path, base: u64) -> std::io::Result<Self> {
        Ok(Self { file: File::open(path)?, base, collections: HashMap::new() })
    }

    fn read_collection(&mut self, start: usize) -> Option<Vec<u8>> {
        let mut header = [0; HEADER];
        self.file.seek(SeekFrom::Start(self.base.checked_add(start as u64)?)).ok()?;
        self.file.read_exact(&mut header).ok()?;
        let size = number(header.strip_prefix(&SIGNATURE)?, 0, 8)?.checked_sub(HEADER)?;
        let mut collection = Vec::new();
        (&self.file).take(size as u64).read_to_end(&mut collection).ok()?;
        Some(collection)
    }

    /// `None` if it is damaged. No text has a NUL, so that shows a wiped stretch even without a checksum.
    fn object(&mut self, address: &[u8]) -> Option<&Object> {
        let (size, start, index) = (number(address, 0, 4)?, number(address, 4, 8)?, number(address, 12, 4)?);
        if !self.collections.contains_key(&start) {
            let collection = self.read_collection(start)?;
            self.collections.insert(start, objects(&collection));
        }
        self.collections[&start].get(&index).filter(|own| own.letters.len() == size && !own.letters.contains(&0))
    }

    /// Whether the text at an address has our checksum, and so is none that a user has written.
    pub fn has_checksum(&mut self, address: &[u8]) -> bool {
        self.object(address).is_some_and(|object| object.has_checksum)
    }

    /// The texts at the addresses that an attribute or an array holds. HDF5 lets a user store any bytes as UTF-8.
    pub fn texts(&mut self, addresses: &[u8]) -> Reading<Vec<String>> {
        let text = |address| Some(String::from_utf8_lossy(&self.object(address)?.letters).into_owned());
        let texts: Option<Vec<String>> = addresses.chunks(HEADER).map(text).collect();
        Ok(texts.ok_or("a text is damaged")?)
    }
}
