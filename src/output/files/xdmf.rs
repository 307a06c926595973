//! An XDMF index, with which ParaView opens the plane of an HDF5 file.

use super::dataset::{Group, Variable};
use super::{atomic, mesh};
use crate::error::{Error, Result};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

/// Text as it must stand in XML, without the characters that XML forbids.
pub fn escape(text: &str) -> String {
    let allowed = |c: char| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c };
    text.chars()
        .map(allowed)
        .collect::<String>()
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// The way from the folder of `index` to `data`, so that the two can be moved together.
fn relative(index: &Path, data: &Path) -> std::io::Result<PathBuf> {
    let (index, data) = (std::path::absolute(index)?, data.canonicalize()?);
    let folder = index.parent().unwrap_or(&index).canonicalize()?;
    let shared = folder.components().zip(data.components()).take_while(|(a, b)| a == b).count();
    let upward = folder.components().skip(shared).map(|_| Component::ParentDir);
    // ParaView's Xdmf3 reader needs a folder in the path.
    Ok([Component::CurDir].into_iter().chain(upward).chain(data.components().skip(shared)).collect())
}

/// The arrays that an index points at.
struct Index<'a> {
    link: String,
    mesh: &'a Group,
    cells: usize,
}

impl Index<'_> {
    fn item(&self, place: &str, shape: &[usize], kind: &str) -> String {
        let shape = shape.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
        let start = format!(r#"<DataItem Dimensions="{shape}" NumberType="{kind}" Precision="8" Format="HDF">"#);
        format!("{start}{}:/{place}</DataItem>", self.link)
    }

    /// One grid with the `fields` of the group at `folder`, and with its time if it has one.
    fn write_grid(&self, out: &mut dyn Write, folder: &str, fields: &Group) -> io::Result<()> {
        let shape = self.mesh.shape();
        let cells = self.cells;
        let corners = self.item("cells/corners", &[cells, 4], "Int");
        let points = self.item(&format!("{}/position", mesh::NAME), &shape[..2], "Float");
        let time = fields.text("t");
        writeln!(out, r#"  <Grid Name="plane" GridType="Uniform">"#)?;
        if !time.is_empty() {
            writeln!(out, r#"   <Time Value="{time}"/>"#)?;
        }
        writeln!(out, r#"   <Topology TopologyType="Quadrilateral" NumberOfElements="{cells}">{corners}</Topology>"#)?;
        writeln!(out, r#"   <Geometry GeometryType="XYZ">{points}</Geometry>"#)?;
        for Variable { name, rank, .. } in fields.variables.iter().filter(|variable| variable.name != "position") {
            let kind = ["Scalar", "Vector", "Tensor"][rank - 1];
            let item = self.item(&format!("{folder}/{name}"), &shape[..*rank], "Float");
            writeln!(out, r#"   <Attribute Name="{name}" AttributeType="{kind}" Center="Node">{item}</Attribute>"#)?;
        }
        writeln!(out, "  </Grid>")
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, "<Xdmf Version=\"3.0\">\n <Domain>")?;
        if self.mesh.groups.is_empty() {
            self.write_grid(out, mesh::NAME, self.mesh)?;
        } else {
            writeln!(out, r#" <Grid Name="history" GridType="Collection" CollectionType="Temporal">"#)?;
            for (name, step) in &self.mesh.groups {
                self.write_grid(out, &format!("{}/{name}", mesh::NAME), step)?;
            }
            writeln!(out, " </Grid>")?;
        }
        writeln!(out, " </Domain>\n</Xdmf>")
    }
}

/// Writes the index of the HDF5 file at `data`, which holds `root`.
pub fn write(path: &Path, data: &Path, root: &Group) -> Result<()> {
    let link = relative(path, data).map_err(|cause| Error::file("read", data, cause))?;
    let link = link.to_str().filter(|link| !link.contains(':')).map(escape);
    let link = link.ok_or_else(|| {
        Error::file("write", path, format!("XDMF cannot point at {}", data.display()))
            .help("use a name without a colon")
    })?;
    let [mesh, cells] = [mesh::NAME, "cells"].map(|name| root.group(name).expect("a record for an index has both"));
    atomic::write(path, |out| Index { link, mesh, cells: cells.shape()[0] }.write(out))
}
