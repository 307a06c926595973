//! Reads a tree of arrays back, and refuses one that is damaged.

use super::heap::Heap;
use super::{AXES, CHECKSUM, FORMAT_VERSION, Reading};
use crate::case::Value;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::output::files::dataset::{Group, Values, Variable};
use num_complex::Complex64;
use rust_hdf5::format::messages::filter::apply_filters;
use rust_hdf5::types::{Complex64 as Pair, H5Type};
use rust_hdf5::{DatatypeMessage, FilterPipeline, H5Attribute, H5Dataset, H5File, H5Group};
use std::io::Read;
use std::path::Path;

/// The groups that are read back. Any other is a user's, or a copy for ParaView.
const GROUPS: [&str; 5] = ["results", "cells", "plane", "modes", "history"];
/// The attributes with which HDF5 and netCDF keep track of dimensions. They say nothing of the data.
const BOOKKEEPING: [&str; 7] =
    ["CLASS", "NAME", "DIMENSION_LIST", "REFERENCE_LIST", "_Netcdf4Dimid", "_Netcdf4Coordinates", "_NCProperties"];
/// How the crate says that an object's header is damaged, and not merely of a kind that it does not know.
const DAMAGED_HEADER: &str = "its object header does not decode";

/// Whether we may have written an array: ours have a description, and one of four types.
fn may_be_ours(dataset: &H5Dataset) -> Reading<bool> {
    let is_our_type = |kind: DatatypeMessage| {
        [f64::hdf5_type(), i64::hdf5_type(), Pair::hdf5_type(), DatatypeMessage::vlen_string_utf8()].contains(&kind)
    };
    let has_description = dataset.attr_names()?.iter().any(|name| name == "description");
    Ok(has_description && !dataset.is_null() && dataset.datatype().is_ok_and(is_our_type))
}

/// A chunk that fails its checksum. That is damage, whoever wrote the array.
#[derive(Debug)]
struct WrongChecksum;

impl std::fmt::Display for WrongChecksum {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("its checksum does not match")
    }
}

impl std::error::Error for WrongChecksum {}

/// Tests the checksum of every chunk, which the crate drops unread. Arrays of releases before 0.3 have none.
fn check_chunks(dataset: &H5Dataset) -> Reading<()> {
    let has_checksum = dataset.filters()?.last().is_some_and(|filter| filter.id == CHECKSUM.id);
    let Some(chunk) = dataset.chunk_dims().filter(|_| has_checksum) else { return Ok(()) };
    let count = |(length, own): (&usize, &usize)| length.div_ceil((*own).max(1));
    let counts: Vec<usize> = dataset.shape().iter().zip(&chunk).map(count).collect();
    let pipeline = FilterPipeline { filters: vec![CHECKSUM] };
    for place in ndarray::indices(counts) {
        let (stored, _) = dataset.read_chunk_raw_at(ndarray::Dimension::slice(&place))?;
        let data = &stored[..stored.len().saturating_sub(size_of::<u32>())];
        if apply_filters(&pipeline, data)? != stored {
            return Err(WrongChecksum.into());
        }
    }
    Ok(())
}

struct Reader {
    file: H5File,
    heap: Heap,
    /// How many more numbers may be read.
    budget: usize,
}

impl Reader {
    /// The value of an attribute, unless it is of a kind that only a user would have added.
    fn value(&mut self, attribute: &H5Attribute) -> Reading<Option<Value>> {
        if attribute.datatype()? == DatatypeMessage::vlen_string_utf8() {
            // The header's checksum has held, so an address of zeros is that of a text which was never written.
            let addresses = attribute.read_raw()?;
            let is_written = addresses.iter().any(|&byte| byte != 0);
            return Ok(if is_written {
                self.heap.texts(&addresses)?.into_iter().next().map(Value::Text)
            } else {
                None
            });
        }
        let real = attribute.read_numeric_as::<f64>().ok().and_then(|numbers| numbers.first().copied());
        let whole = || Some(*attribute.read_numeric_as::<i64>().ok()?.first()? as f64);
        let number = real.or_else(whole).map(Value::Number);
        Ok(number.or_else(|| attribute.read_string().ok().map(Value::Text)))
    }

    fn attributes(
        &mut self,
        names: Vec<String>,
        open: impl Fn(&str) -> rust_hdf5::Result<H5Attribute>,
    ) -> Reading<Vec<(String, Value)>> {
        let mut attributes = Vec::new();
        for name in names.into_iter().filter(|name| !BOOKKEEPING.contains(&name.as_str())) {
            // Its checksum has held, so one that does not open has a type that the crate does not know.
            let Ok(attribute) = open(&name) else { continue };
            attributes.extend(self.value(&attribute)?.map(|value| (name, value)));
        }
        Ok(attributes)
    }

    fn has_checksum(&mut self, attribute: rust_hdf5::Result<H5Attribute>) -> bool {
        attribute.and_then(|attribute| attribute.read_raw()).is_ok_and(|address| self.heap.has_checksum(&address))
    }

    /// Whether an array that looks like ours was added by a user. Since release 0.3 the description of each of ours
    /// has a checksum. In an older file, all that tells ours is that they are attached to their axes.
    fn is_added(&mut self, dataset: &H5Dataset) -> bool {
        if self.has_checksum(self.file.attr("lr26_version")) {
            !self.has_checksum(dataset.attr("description"))
        } else {
            dataset.attr_names().is_ok_and(|names| !names.iter().any(|name| name == "DIMENSION_LIST"))
        }
    }

    fn values(&mut self, dataset: &H5Dataset) -> Reading<Values> {
        let count = dataset.shape().iter().fold(1_usize, |count, &length| count.saturating_mul(length));
        let rest = self.budget.checked_sub(count).ok_or("it brings more numbers than the limit")?;
        limits::check_memory("an array", 2 * count * limits::BYTES_PER_STORED, "write a smaller file")?;
        check_chunks(dataset)?;
        let values = match dataset.datatype()? {
            kind if kind == Pair::hdf5_type() => {
                Values::Complex(dataset.read_raw::<Pair>()?.iter().map(|z| Complex64::new(z.re, z.im)).collect())
            }
            kind if kind == f64::hdf5_type() => Values::Real(dataset.read_raw()?),
            kind if kind == i64::hdf5_type() => Values::Whole(dataset.read_raw()?),
            kind if kind == DatatypeMessage::vlen_string_utf8() => {
                Values::Text(self.heap.texts(&dataset.read_raw_bytes()?)?)
            }
            _ => Values::Text(dataset.read_strings()?),
        };
        if values.len() != count {
            return Err("it lacks values".into());
        }
        self.budget = rest;
        Ok(values)
    }

    /// A dataset, if it is one of ours over the first axes of this `shape`, or else an axis itself.
    fn variable(&mut self, dataset: &H5Dataset, name: &str, shape: Option<&[usize]>) -> Reading<Option<Variable>> {
        let own = dataset.shape();
        let fits = match shape {
            Some(shape) => may_be_ours(dataset)? && shape.starts_with(&own),
            None => own.len() == 1 && own[0] > 0,
        };
        if !fits {
            return Ok(None);
        }
        // A damaged description is refused here, before it can pass for a user's.
        let attributes = self.attributes(dataset.attr_names()?, |name| dataset.attr(name))?;
        let values = match self.values(dataset) {
            // We write every cell, so a gap in an array of ours is damage. A user may leave one, or store it elsewhere.
            Err(cause) if shape.is_some() && !cause.is::<WrongChecksum>() && self.is_added(dataset) => return Ok(None),
            values => values?,
        };
        Ok(Some(Variable { name: name.into(), rank: own.len(), values, attributes }))
    }

    fn group(&mut self, source: &H5Group, folder: &str) -> Reading<Group> {
        let damaged = |name: &str, cause: &dyn std::fmt::Display| format!("`{folder}{name}` is damaged: {cause}");
        let attributes = self.attributes(source.attr_names()?, |name| source.attr(name))?;
        let mut group = Group { attributes, ..Group::default() };
        for name in group.text(AXES).split_whitespace() {
            let dataset = self.file.dataset(&format!("{folder}{name}")).map_err(|cause| damaged(name, &cause))?;
            let axis = self.variable(&dataset, name, None).map_err(|cause| damaged(name, &cause))?;
            group.axes.push(axis.ok_or("an axis is not a list")?);
        }
        group.attributes.retain(|(name, _)| name != AXES);
        let shape = group.shape();
        // The names include those of damaged groups.
        for name in source.dataset_names()? {
            if let Some(cause) = source.unreadable_reason(&name)?.filter(|cause| cause.starts_with(DAMAGED_HEADER)) {
                return Err(damaged(&name, &cause).into());
            }
            let is_axis = group.axes.iter().any(|axis| axis.name == name || axis.dimension() == name);
            if !is_axis && let Ok(dataset) = self.file.dataset(&format!("{folder}{name}")) {
                let variable = self.variable(&dataset, &name, Some(&shape));
                group.variables.extend(variable.map_err(|cause| damaged(&name, &cause))?);
            }
        }
        Ok(group)
    }
}

/// Whether a file is shorter than its superblock says. Files of ours have version 2 or 3 of that,
/// with the address of the end in bytes 28 to 35.
fn is_truncated(path: &Path) -> std::io::Result<bool> {
    let (mut file, mut head, mut end) = (std::fs::File::open(path)?, [0; 28], [0; 8]);
    file.read_exact(&mut head)?;
    file.read_exact(&mut end)?;
    Ok(head.starts_with(b"\x89HDF")
        && matches!(head[8..10], [2 | 3, 8])
        && file.metadata()?.len() < u64::from_le_bytes(end))
}

/// Reads a file that this or an earlier release wrote.
pub fn read(path: &Path) -> Result<Group> {
    let attempt = || -> Reading<Group> {
        if is_truncated(path)? {
            return Err("it is truncated".into());
        }
        let file = H5File::options().no_locking().open(path)?;
        if let Some(cause) = file.attrs_unreadable_reason()? {
            return Err(format!("its attributes are damaged: {cause}").into());
        }
        let mut reader = Reader { heap: Heap::open(path, file.userblock_size())?, file, budget: limits::STORED_VALUES };
        let version = reader.file.attr("format_version").and_then(|attribute| attribute.read_numeric_as::<i64>());
        match version.ok().filter(|_| reader.file.attr("lr26_version").is_ok()).as_deref() {
            Some(&[FORMAT_VERSION]) => {}
            Some(&[version]) => {
                return Err(format!(
                    "it has format version {version}, and this release knows \
                only {FORMAT_VERSION}; a newer release may read it"
                )
                .into());
            }
            _ => return Err("lr26 did not write it: it lacks the attributes format_version and lr26_version".into()),
        }
        let source = reader.file.root_group();
        let mut root = reader.group(&source, "")?;
        for name in source.group_names()?.into_iter().filter(|name| GROUPS.contains(&name.as_str())) {
            root.groups.push((name.clone(), reader.group(&source.group(&name)?, &format!("{name}/"))?));
        }
        Ok(root)
    };
    if !path.is_file() {
        return Err(Error::file("read", path, "there is no such file").help("check the path"));
    }
    attempt().map_err(|cause| {
        Error::new(ErrorKind::File, format!("{} is not a whole HDF5 file of lr26: {cause}", path.display()))
            .help("restore it from a copy, or write it again with `lr26 run CASE -o FILE.h5`")
    })
}
