//! Writes a tree of arrays.

use super::text::Texts;
use super::{AXES, CHECKSUM, FORMAT_VERSION};
use crate::case::Value;
use crate::error::Result;
use crate::output::files::atomic;
use crate::output::files::dataset::{Group, Values, Variable, is_whole};
use rust_hdf5::types::{Complex64 as Pair, H5Type};
use rust_hdf5::{DatatypeMessage, FilterPipeline, H5Dataset, H5File, H5Group};
use std::path::Path;

/// The values in a chunk: about the megabyte that libhdf5 caches.
const CHUNK: usize = 1 << 17;
/// The name of the complex type. netCDF readers know only the compounds that a file names.
const COMPLEX: &str = "complex";

/// Even a small array is compressed, since a chunk that was wiped to zeros would pass its checksum.
fn create<T: H5Type>(group: &H5Group, name: &str, shape: &[usize], values: &[T]) -> rust_hdf5::Result<H5Dataset> {
    let builder = group.new_dataset::<T>();
    let builder = if shape.is_empty() {
        builder.scalar().compact()
    } else {
        let rows = (CHUNK * shape[0] / values.len()).clamp(1, shape[0]);
        let mut pipeline = FilterPipeline::shuffle_deflate(size_of::<T>() as u32, 1);
        pipeline.filters.push(CHECKSUM);
        builder.shape(shape).chunk(&[&[rows], &shape[1..]].concat()).filter_pipeline(pipeline)
    };
    let dataset = builder.create(name)?;
    dataset.write_raw(values).map(|()| dataset)
}

/// HDF5 has no filters for text, so its addresses lie under the header's checksum if they fit there.
fn create_text(group: &H5Group, name: &str, shape: &[usize], addresses: &[u8]) -> rust_hdf5::Result<H5Dataset> {
    let builder = group.new_dataset::<u8>().datatype(Texts::kind()).shape(shape);
    let builder = if addresses.len() <= rust_hdf5::MAX_COMPACT_DATA { builder.compact() } else { builder };
    let dataset = builder.create(name)?;
    dataset.write_raw_bytes(addresses).map(|()| dataset)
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
        Values::Text(values) => create_text(group, name, shape, &texts.hold(values))?,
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
