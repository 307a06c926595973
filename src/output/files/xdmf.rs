//! An XDMF index, with which ParaView opens the plane of an HDF5 file.

use super::atomic;
use super::dataset::Group;
use crate::error::{Error, Result};
use std::path::{Path, PathBuf};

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
    Ok(folder
        .components()
        .skip(shared)
        .map(|_| std::path::Component::ParentDir)
        .chain(data.components().skip(shared))
        .collect())
}

pub fn write(path: &Path, data: &Path, plane: &Group) -> Result<()> {
    let link = relative(path, data).map_err(|cause| Error::file("read", data, cause))?;
    let link = link.to_str().filter(|link| !link.contains(':')).map(escape);
    let link = link.ok_or_else(|| {
        Error::file("write", path, format!("XDMF cannot point at {}", data.display()))
            .help("use a name without a colon")
    })?;
    let shape: Vec<String> = plane.shape().iter().map(usize::to_string).collect();
    let array = |place: &str, shape: &str, kind: &str| {
        format!(r#"<DataItem Dimensions="{shape}" NumberType="{kind}" Precision="8" Format="HDF">{link}:/{place}"#)
            + "</DataItem>"
    };
    let item = |name: &str, rank: usize| array(&format!("plane/{name}"), &shape[..rank].join(" "), "Float");
    let cells = super::plane::cells(plane).shape()[0];
    atomic::write(path, |out| {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, "<Xdmf Version=\"2.0\">\n <Domain>\n  <Grid Name=\"plane\" GridType=\"Uniform\">")?;
        let corners = array("cells/corners", &format!("{cells} 4"), "Int");
        writeln!(out, r#"   <Topology TopologyType="Quadrilateral" NumberOfElements="{cells}">{corners}</Topology>"#)?;
        writeln!(out, r#"   <Geometry GeometryType="XYZ">{}</Geometry>"#, item("position", 3))?;
        for variable in plane.variables.iter().filter(|variable| variable.name != "position") {
            let (name, kind) = (&variable.name, if variable.rank == 3 { "Vector" } else { "Scalar" });
            writeln!(
                out,
                "   <Attribute Name=\"{name}\" AttributeType=\"{kind}\" Center=\"Node\">{}</Attribute>",
                item(name, variable.rank)
            )?;
        }
        writeln!(out, "  </Grid>\n </Domain>\n</Xdmf>")
    })
}
