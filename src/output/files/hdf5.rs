//! HDF5 files. Only this module and `hdf5_text` know the HDF5 crate.
//!
//! Every array has dimension scales and objects keep their order of creation, which is what
//! netCDF readers such as xarray need. Files hold no time stamps, so equal runs give equal bytes.

use super::atomic;
use super::dataset::{Group, Values, Variable, is_whole};
use super::hdf5_text::Texts;
use crate::case::Value;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use num_complex::Complex64;
use rust_hdf5::types::{Complex64 as Pair, H5Type};
use rust_hdf5::{DatatypeMessage, H5Attribute, H5Dataset, H5File, H5Group};
use std::io::Read;
use std::path::Path;

/// The version of the layout in `docs/files.md`. Raise it only with a migration in [`read`].
const FORMAT_VERSION: i64 = 1;
/// The attribute of a group that names its axes, in order.
const AXES: &str = "dimensions";
/// Arrays from this size on are compressed, which makes the many zero fields vanish.
const COMPRESSED: usize = 4096;
/// The name of the complex type. netCDF readers know only the compounds that a file names.
const COMPLEX: &str = "complex";
/// The groups that are read back. Any other is a user's, or a copy for ParaView.
const GROUPS: [&str; 5] = ["results", "cells", "plane", "modes", "history"];

type Failure = Box<dyn std::error::Error + Send + Sync>;

fn create<T: H5Type>(group: &H5Group, name: &str, shape: &[usize], values: &[T]) -> rust_hdf5::Result<H5Dataset> {
    let builder = match group.new_dataset::<T>() {
        builder if shape.is_empty() => builder.scalar(),
        builder if values.len() < COMPRESSED => builder.shape(shape),
        builder => {
            let rows = ((1 << 17) * shape[0] / values.len()).clamp(1, shape[0]);
            builder.shape(shape).chunk(&[&[rows], &shape[1..]].concat()).shuffle_deflate(1)
        }
    };
    let dataset = builder.create(name)?;
    dataset.write_raw(values).map(|()| dataset)
}

/// The type and the bytes of an attribute.
fn encode(name: &str, value: &Value, texts: &mut Texts) -> (DatatypeMessage, Vec<u8>) {
    match value {
        Value::Number(number) if is_whole(name) => (i64::hdf5_type(), (*number as i64).to_le_bytes().into()),
        Value::Number(number) => (f64::hdf5_type(), number.to_le_bytes().into()),
        other => (Texts::kind(), texts.hold(&[other.plain()])),
    }
}

fn write_variable(
    group: &H5Group,
    name: &str,
    variable: &Variable,
    shape: &[usize],
    texts: &mut Texts,
) -> rust_hdf5::Result<H5Dataset> {
    let dataset = match &variable.values {
        Values::Real(values) => create(group, name, shape, values)?,
        Values::Whole(values) => create(group, name, shape, values)?,
        Values::Complex(values) => {
            create(group, name, shape, &values.iter().map(|z| Pair { re: z.re, im: z.im }).collect::<Vec<_>>())?
        }
        Values::Text(values) => {
            let dataset = group.new_dataset::<u8>().datatype(Texts::kind()).shape(shape).create(name)?;
            dataset.write_raw_bytes(&texts.hold(values))?;
            dataset
        }
    };
    for (name, value) in &variable.attributes {
        let (kind, bytes) = encode(name, value, texts);
        dataset.set_attr_typed(name, kind, bytes)?;
    }
    Ok(dataset)
}

fn write_group(target: &H5Group, group: &Group, texts: &mut Texts) -> rust_hdf5::Result<()> {
    let names: Vec<&str> = group.axes.iter().map(|axis| axis.name.as_str()).collect();
    for (name, value) in group.attributes.iter().chain([&(AXES.into(), names.join(" ").into())]) {
        let (kind, bytes) = encode(name, value, texts);
        target.set_attr_typed(name, kind, bytes)?;
    }
    let shape = group.shape();
    let mut scales = Vec::new();
    for axis in &group.axes {
        let dimension = axis.dimension();
        let scale = write_variable(target, &dimension, axis, &[axis.values.len()], texts)?;
        scale.set_scale(Some(&dimension))?;
        if dimension != axis.name {
            write_variable(target, &axis.name, axis, &[axis.values.len()], texts)?.attach_scale(0, &scale)?;
        }
        scales.push(scale);
    }
    for variable in &group.variables {
        let dataset = write_variable(target, &variable.name, variable, &shape[..variable.rank], texts)?;
        for (axis, scale) in scales[..variable.rank].iter().enumerate() {
            dataset.attach_scale(axis, scale)?;
        }
    }
    group.groups.iter().try_for_each(|(name, inner)| write_group(&target.create_group(name)?, inner, texts))
}

pub fn write(path: &Path, root: &Group) -> Result<()> {
    let fill = |temporary: &Path, texts: &mut Texts| {
        let file = H5File::options().track_order(true).track_times(false).no_locking().create(temporary)?;
        file.set_attr_numeric("format_version", &FORMAT_VERSION)?;
        if root.variables.iter().any(|variable| matches!(variable.values, Values::Complex(_))) {
            file.commit_datatype(COMPLEX, Pair::hdf5_type())?;
        }
        write_group(&file.root_group(), root, texts)?;
        file.close()
    };
    atomic::replace(path, |temporary| {
        let mut texts = Texts::default();
        fill(temporary.path(), &mut texts).map_err(std::io::Error::other)?;
        texts.finish(temporary.path())
    })
}

fn read_attributes(names: Vec<String>, open: impl Fn(&str) -> rust_hdf5::Result<H5Attribute>) -> Vec<(String, Value)> {
    let read = |name: String| {
        let attribute = open(&name).ok()?;
        let real = attribute.read_numeric_as::<f64>().ok().and_then(|numbers| numbers.first().copied());
        let whole = || Some(*attribute.read_numeric_as::<i64>().ok()?.first()? as f64);
        let number = real.or_else(whole).map(Value::Number);
        Some((name, number.or_else(|| attribute.read_string().ok().map(Value::Text))?))
    };
    names.into_iter().filter_map(read).collect()
}

/// Whether we may have written an array: ours have a description, and one of four types.
fn is_ours(dataset: &H5Dataset) -> bool {
    let is_our_type = |kind: DatatypeMessage| {
        [f64::hdf5_type(), i64::hdf5_type(), Pair::hdf5_type(), DatatypeMessage::vlen_string_utf8()].contains(&kind)
    };
    dataset.attr("description").is_ok() && !dataset.is_null() && dataset.datatype().is_ok_and(is_our_type)
}

struct Reader {
    file: H5File,
    /// How many more numbers may be read.
    budget: usize,
}

impl Reader {
    /// A dataset, if it is an array over the first axes of this `shape`, or else an axis itself.
    fn variable(
        &mut self,
        folder: &str,
        name: &str,
        shape: Option<&[usize]>,
    ) -> std::result::Result<Option<Variable>, Failure> {
        let dataset = self.file.dataset(&format!("{folder}{name}"))?;
        let own = dataset.shape();
        if !shape.map_or(own.len() == 1 && own[0] > 0, |shape| shape.starts_with(&own)) {
            return Ok(None);
        }
        let count = own.iter().fold(1_usize, |count, &length| count.saturating_mul(length));
        self.budget = self.budget.checked_sub(count).ok_or("it holds more numbers than the limit")?;
        let values = match dataset.datatype()? {
            kind if kind == Pair::hdf5_type() => {
                Values::Complex(dataset.read_raw::<Pair>()?.iter().map(|z| Complex64::new(z.re, z.im)).collect())
            }
            kind if kind == f64::hdf5_type() => Values::Real(dataset.read_raw()?),
            kind if kind == i64::hdf5_type() => Values::Whole(dataset.read_raw()?),
            _ => Values::Text(dataset.read_strings()?),
        };
        let attributes = read_attributes(dataset.attr_names()?, |name| dataset.attr(name));
        Ok((values.len() == count).then(|| Variable { name: name.into(), rank: own.len(), values, attributes }))
    }

    fn group(&mut self, source: &H5Group, folder: &str) -> std::result::Result<Group, Failure> {
        let mut group =
            Group { attributes: read_attributes(source.attr_names()?, |name| source.attr(name)), ..Group::default() };
        let axes = group.text(AXES);
        for name in axes.split_whitespace() {
            group.axes.push(self.variable(folder, name, None)?.ok_or("an axis is not a list")?);
        }
        let shape = group.shape();
        for name in source.dataset_names()? {
            let is_axis = group.axes.iter().any(|axis| axis.name == name || axis.dimension() == name);
            if !is_axis && self.file.dataset(&format!("{folder}{name}")).is_ok_and(|dataset| is_ours(&dataset)) {
                group.variables.extend(self.variable(folder, &name, Some(&shape))?);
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
    let attempt = || -> std::result::Result<Group, Failure> {
        if is_truncated(path)? {
            return Err("it is truncated".into());
        }
        let mut reader = Reader { file: H5File::options().no_locking().open(path)?, budget: limits::STORED_VALUES };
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
            .help("write it again with `lr26 run CASE -o FILE.h5`")
    })
}
