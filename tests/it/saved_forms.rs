//! Case files and tables as people and their programs save them.

use crate::support::Folder;

const CASE: &str = "title = \"café\"\nknudsen = 0.001\nmodel = \"r26\"\nwall_law = \
    \"pbc\"\n\n[geometry]\nkind = \"channel\"\nspan = [-0.5, \
    0.5]\n\n[drive]\npressure_drop = 1\n";
const TABLE: &str = "y,sigma_xy\n-0.5,-0.5\n0.001,0.001\n0.25,0.25\n";

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| format!("{mark}{text}").encode_utf16().flat_map(bytes).collect();
    vec![
        format!("\u{feff}{text}").into(),
        wide("\u{feff}", u16::to_le_bytes),
        wide("\u{feff}", u16::to_be_bytes),
        wide("", u16::to_le_bytes),
        format!("# 20 °C\n{text}").chars().map(|c| c as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace("0.001", "1.0D-3").replace('-', "\u{2212}").into(),
    ]
}

#[test]
fn a_case_reads_alike_in_every_form() {
    let folder = Folder::new();
    let read = |bytes: &[u8]| folder.write("case.toml", bytes).run("run case.toml --json").expect(0, &[]).out;
    let typed = [
        CASE.to_uppercase(),
        CASE.replace("0.001", "0,001").replace("-0.5, 0.5", "-0,5; 0,5"),
        CASE.replace("0.", "."),
        CASE.replace("\"r26\"", "“R26”"),
        CASE.replace(" = ", "\u{a0}=\t"),
    ];
    for bytes in encodings(CASE).into_iter().chain(typed.map(String::into_bytes)) {
        assert_eq!(read(&bytes), read(CASE.as_bytes()), "{}", String::from_utf8_lossy(&bytes));
    }
    folder.write("case.toml", &encodings(CASE)[4]).run("run case.toml").expect(0, &["café"]);
    folder
        .write("case.toml", CASE.replace("café", "1.0D-3, 0,5 = .5"))
        .run("run case.toml")
        .expect(0, &["1.0D-3, 0,5 = .5"]);
}

#[test]
fn a_table_reads_alike_in_every_form() {
    let folder = Folder::new();
    let read = |bytes: &[u8]| {
        folder
            .write("table.txt", bytes)
            .run("verify poiseuille --table table.txt --json")
            .expect(0, &["\"points\": 3"])
            .out
    };
    let typed = [
        TABLE.to_uppercase(),
        TABLE.replace(',', ";").replace('.', ","),
        TABLE.replace(',', "\t").replace('.', ","),
        TABLE.replace(',', "   "),
        format!("# {}", TABLE.replace(',', " ")),
        format!("Shear sigma_xy against y, from my notes\n\n{}", TABLE.replace('\n', "\n,\n\n")),
        format!("sep=;\n{}", TABLE.replace(',', ";").replace('\n', ";;\n")),
        "\"y\",\"sigma_xy\",note\n\"-0,5\",\"-0,5\",wall\n\"0,001\",\"0,001\",\n\"0,25\",\"0,25\",\"a, b\"".into(),
        ",y,sigma_xy\n0,-0.5,-0.5\n1,0.001,0.001\n2,0.25,0.25".into(),
    ];
    for bytes in encodings(TABLE).into_iter().chain(typed.map(String::into_bytes)) {
        assert_eq!(read(&bytes), read(TABLE.as_bytes()), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn an_empty_cell_is_never_zero() {
    let verify = |table: &str| Folder::new().write("table.csv", table).run("verify poiseuille --table table.csv");
    verify("y,sigma_xy\n0.1,0.1\n0.2,\n0.3,-NaN\n").expect(0, &["1 point)", "2 of 3 cells are empty"]);
    verify("y,sigma_xy\n0.1,0.1\n,0\n").expect(2, &["table.csv:3", "`y` is empty"]);
    verify("y,sigma_xy\n0.1,0.1\n#N/A,0\n").expect(2, &["table.csv:3"]);
    verify("y v_x sigma_xy\n0.1   0.1\n").expect(2, &["table.csv:2", "2 cells"]);
}

#[test]
fn an_ambiguous_table_is_refused_with_the_cause() {
    let tables = [
        ("y,sigma_xy\n0,1,0,1\n", "decimal commas"),
        ("knudsen\tmass_flow\n1,000\t1,159\n", "thousands"),
        ("knudsen;mass_flow\n1.000;330,5\n", "thousands"),
        ("knudson,mass_flow\n1,1.16\n", "did you mean `knudsen`"),
        ("delta,mass_flow\n1,1.16\n", "rarefaction"),
        ("y,v_x,V_X\n0,1,1\n", "two columns"),
        ("0.1,0.1\n0.2,0.2\n", "no header"),
        ("y,sigma_xy\n", "no values"),
    ];
    for (table, cause) in tables {
        Folder::new().write("table.csv", table).run("verify poiseuille --table table.csv").expect(2, &[cause]);
    }
}
