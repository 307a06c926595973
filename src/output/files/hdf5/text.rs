//! Text in HDF5 files, stored as libhdf5 stores it.
//!
//! A string of variable length has a base type. libhdf5 expects an unsigned byte there, and cannot convert
//! the one-letter string that `rust-hdf5` writes. The crate's *sequence* of bytes differs from what is wanted
//! in two flags only. So text is written as such sequences with placeholders for their addresses, and
//! [`Texts::finish`] appends the letters to the closed file, sets the flags and addresses, and renews the checksums.
//! The layouts are those of the HDF5 File Format Specification 3.0.

use super::{heap, number};
use rust_hdf5::DatatypeMessage;
use rust_hdf5::format::FormatContext;
use rust_hdf5::format::checksum::checksum_metadata;
use std::io;
use std::ops::Range;
use std::path::Path;

/// Stands for the address of a text. As a float it is a signalling NaN, which no array holds.
const PLACEHOLDER: [u8; 8] = *b"lr26\x9d\xc3\xf1\xff";
/// The second and third bytes of the type: a string that ends in NUL, and UTF-8.
const STRING_FLAGS: [u8; 2] = [1, 1];
/// Where a superblock of version 2 or 3 has the address of the file's end, and its checksum.
const END_ADDRESS: usize = 28;
const SUPERBLOCK_CHECKSUM: usize = 44;
/// Where a block of the heap of many attributes has its checksum, and the powers of two that its size may be.
const BLOCK_CHECKSUM: usize = 18;
const BLOCK_POWERS: Range<u32> = 9..17;
/// The message that points at the next chunk of an object's header.
const CONTINUATION: u8 = 0x10;

fn places(bytes: &[u8], pattern: &[u8]) -> Vec<usize> {
    let is_match = |&at: &usize| bytes[at] == pattern[0] && bytes[at..].starts_with(pattern);
    (0..bytes.len()).filter(is_match).collect()
}

/// Bytes under a checksum, which stands after them, or among them and then counts as zero.
struct Sealed {
    range: Range<usize>,
    checksum: usize,
}

impl Sealed {
    fn before(start: usize, checksum: usize) -> Self {
        Self { range: start..checksum, checksum }
    }

    fn sum(&self, bytes: &[u8]) -> Option<[u8; 4]> {
        let mut covered = bytes.get(self.range.clone())?.to_vec();
        if self.range.contains(&self.checksum) {
            covered[self.checksum - self.range.start..][..4].fill(0);
        }
        Some(checksum_metadata(&covered).to_le_bytes())
    }

    fn is_intact(&self, bytes: &[u8]) -> bool {
        self.sum(bytes).is_some_and(|sum| bytes[self.checksum..].starts_with(&sum))
    }
}

/// The chunks of the object header at `start`, if there is one.
fn header_chunks(bytes: &[u8], start: usize) -> Option<Vec<Sealed>> {
    let flags = *bytes.get(start + 5)?;
    let has = |bit: u8| usize::from(flags & bit != 0);
    let size_place = start + 6 + 16 * has(0x20) + 4 * has(0x10);
    let size_width = 1 << (flags & 3);
    let message_header = 4 + 2 * has(0x04);

    let first = size_place + size_width;
    let mut pending = vec![(start, first..first.checked_add(number(bytes, size_place, size_width)?)?)];
    let mut chunks = Vec::new();
    while let Some((start, messages)) = pending.pop() {
        chunks.push(Some(Sealed::before(start, messages.end)).filter(|chunk| chunk.is_intact(bytes))?);
        let mut at = messages.start;
        while at + message_header <= messages.end {
            let body = at + message_header;
            if bytes[at] == CONTINUATION {
                let next = number(bytes, body, 8)?;
                pending.push((next, next + 4..next + number(bytes, body + 8, 8)? - 4));
            }
            at = body + number(bytes, at + 1, 2)?;
        }
    }
    Some(chunks)
}

/// Every part of a file that may hold a type or an attribute.
fn sealed_parts(bytes: &[u8]) -> Vec<Sealed> {
    let headers = places(bytes, b"OHDR").into_iter().filter_map(|start| header_chunks(bytes, start));
    let block = |start: usize| {
        let of_size = |power: u32| Sealed { range: start..start + (1 << power), checksum: start + BLOCK_CHECKSUM };
        BLOCK_POWERS.map(of_size).find(|block| block.is_intact(bytes))
    };
    let mut parts: Vec<Sealed> = headers.flatten().collect();
    parts.extend(places(bytes, b"FHDB").into_iter().filter_map(block));
    parts.sort_by_key(|part| part.range.start);
    parts
}

/// The texts of a file that is being written.
#[derive(Default)]
pub struct Texts {
    texts: Vec<String>,
    /// The number of attributes and arrays that hold them.
    holders: usize,
}

impl Texts {
    /// The type to give an attribute or an array of text.
    pub fn kind() -> DatatypeMessage {
        DatatypeMessage::vlen_bytes()
    }

    /// The bytes to store in one such attribute or array.
    pub fn hold(&mut self, texts: &[String]) -> Vec<u8> {
        let mut bytes = Vec::new();
        for text in texts {
            bytes.extend((text.len() as u32).to_le_bytes());
            bytes.extend(PLACEHOLDER);
            bytes.extend((self.texts.len() as u32).to_le_bytes());
            // HDF5 strings end at a NUL.
            self.texts.push(text.replace('\0', " "));
        }
        self.holders += 1;
        bytes
    }

    /// `None` unless the file is laid out as the pinned release of the crate does it.
    fn complete(&self, bytes: &mut Vec<u8>) -> Option<()> {
        let kinds = places(bytes, &Self::kind().encode(&FormatContext::default_v3()));
        let placeholders = places(bytes, &PLACEHOLDER);
        let superblock = Sealed::before(0, SUPERBLOCK_CHECKSUM);
        let parts = sealed_parts(bytes);
        let is_sealed = |at: &usize| {
            let earlier = parts.partition_point(|part| part.range.start <= *at);
            parts[..earlier].last().is_some_and(|part| part.range.contains(at))
        };
        let are_all_found = kinds.len() == self.holders && placeholders.len() == self.texts.len();
        (are_all_found && kinds.iter().all(is_sealed) && superblock.is_intact(bytes)).then_some(())?;

        bytes.resize(bytes.len().max(number(bytes, END_ADDRESS, 8)?), 0);
        let addresses = heap::append(bytes, &self.texts);
        for at in kinds {
            bytes[at + 1..][..2].copy_from_slice(&STRING_FLAGS);
        }
        for at in placeholders {
            let (collection, index) = addresses.get(number(bytes, at + 8, 4)?)?;
            bytes[at..][..8].copy_from_slice(&collection.to_le_bytes());
            bytes[at + 8..][..4].copy_from_slice(&index.to_le_bytes());
        }
        let end = bytes.len() as u64;
        bytes[END_ADDRESS..][..8].copy_from_slice(&end.to_le_bytes());
        for part in parts.iter().chain([&superblock]) {
            let sum = part.sum(bytes)?;
            bytes[part.checksum..][..4].copy_from_slice(&sum);
        }
        Some(())
    }

    /// Puts the texts into the closed file.
    pub fn finish(&self, path: &Path) -> io::Result<()> {
        let mut bytes = std::fs::read(path)?;
        self.complete(&mut bytes).ok_or_else(|| io::Error::other("its text found no place, which is a bug of lr26"))?;
        std::fs::write(path, bytes)
    }
}
