//! The commands and their flags.

use clap::{ArgGroup, Args, Parser, Subcommand};
use std::path::PathBuf;

/// Slow flows of rarefied gases: the linearised R26 equations and their relatives, in channels,
/// cylinders and spheres.
#[derive(Debug, Parser)]
#[command(
    name = "lr26",
    version,
    max_term_width = 110,
    after_help = "\
Example:
  lr26 run sphere-drag --set knudsen=0.36 -o sphere.h5

Exit status: 0 done; 1 verify found a disagreement; 2 bad input or a file error; 3 the problem has no
solution; 4 the tolerance was not met (the best answer is still printed and written)."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

/// What every solving command takes.
#[derive(Debug, Args)]
pub struct Common {
    /// A case file, the name of a shipped case (see `lr26 cases`), or an HDF5 file to run again
    pub case: PathBuf,
    /// Set a key by its dotted path, such as walls.inner.evaporation=0.5 or gas.pressure=2mbar
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// Remove a key or a whole table, before any --set
    #[arg(long, value_name = "KEY")]
    pub unset: Vec<String>,
    /// Print JSON instead of text
    #[arg(long)]
    pub json: bool,
}

/// What a picture shows.
#[derive(Debug, Args)]
pub struct Drawn {
    /// Draw only these results or fields, such as mass_flow,G_P or T,v
    #[arg(long, value_name = "NAMES", value_delimiter = ',', requires = "output")]
    draw: Vec<String>,
}

impl Drawn {
    pub fn names(&self) -> Vec<&str> {
        self.draw.iter().map(String::as_str).collect()
    }
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Solve a case
    #[command(after_help = "Example:\n  lr26 run sphere-drag --set knudsen=0.36 \
            --at r=1.5,theta=0.8 -o sphere.h5 -o sphere.png")]
    Run {
        #[command(flatten)]
        common: Common,
        /// Print the fields at a point, such as y=0.3, r=1.5,theta=0.8 (radians) or r=3um,theta=45deg
        #[arg(long, value_name = "POINT")]
        at: Vec<String>,
        /// Write a .h5, .csv, .json, .svg, .png, .pdf, .xdmf or .mtx file
        #[arg(short, long, value_name = "FILE")]
        output: Vec<PathBuf>,
        #[command(flatten)]
        drawn: Drawn,
    },
    /// List the shipped cases, or print one to start from
    #[command(after_help = "Example:\n  lr26 cases poiseuille > my-case.toml")]
    Cases {
        /// The case to print
        name: Option<String>,
    },
    /// Solve a case for many values of its keys, on all cores
    #[command(
        after_help = "Example:\n  lr26 sweep poiseuille --vary knudsen=0.01:10:40:log --vary model=r13,r26 -o sweep.h5"
    )]
    Sweep {
        #[command(flatten)]
        common: Common,
        /// A key with a list (a,b,c), a range (FROM:TO:COUNT) or a log range (FROM:TO:COUNT:log)
        #[arg(long, value_name = "KEY=VALUES", required = true)]
        vary: Vec<String>,
        /// Write a .h5, .csv, .json, .svg, .png or .pdf file
        #[arg(short, long, value_name = "FILE")]
        output: Vec<PathBuf>,
        #[command(flatten)]
        drawn: Drawn,
    },
    /// Compare formulas or a table with the solution
    #[command(group = ArgGroup::new("claim").required(true))]
    #[command(after_help = "Example:\n  lr26 verify poiseuille --formula 'sigma_xy = y'")]
    Verify {
        #[command(flatten)]
        common: Common,
        /// A field in terms of the coordinates and Kn, or a result in terms of Kn
        #[arg(long, value_name = "NAME = EXPR", group = "claim")]
        formula: Vec<String>,
        /// A text table of coordinates and fields, or of case keys and results
        #[arg(long, value_name = "FILE", group = "claim")]
        table: Option<PathBuf>,
        /// Say what a column of the table holds, by its name or its number from 1: u=v_x, '1=y [mm]' or
        /// 'p_xy=-0.7071*sigma_xy'. THEIRS= skips it
        #[arg(long, value_name = "THEIRS=OURS", conflicts_with = "formula", allow_hyphen_values = true)]
        column: Vec<String>,
        /// The relative difference that still agrees
        #[arg(long, value_name = "T", default_value_t = lr26::study::USUAL_TOLERANCE, allow_negative_numbers = true)]
        tolerance: f64,
        /// Check the formulas for several values of a key, as `sweep` takes them
        #[arg(long, value_name = "KEY=VALUES", conflicts_with = "table")]
        vary: Vec<String>,
        /// Draw both and their difference in a .svg, .png or .pdf file
        #[arg(short, long, value_name = "FILE")]
        output: Vec<PathBuf>,
    },
    /// Print the equations, wall conditions and Knudsen-layer rates of each driven mode
    #[command(after_help = "Example:\n  lr26 explain sphere-drag --latex")]
    Explain {
        #[command(flatten)]
        common: Common,
        /// Print LaTeX instead of text
        #[arg(long, conflicts_with = "json")]
        latex: bool,
    },
    /// Print the closed form: the general solution of each driven mode, its constants, and the results
    #[command(after_help = "Example:\n  lr26 derive sphere-drag --set model=r13 --series 4")]
    Derive {
        #[command(flatten)]
        common: Common,
        /// Print LaTeX instead of text
        #[arg(long, conflicts_with_all = ["json", "at"])]
        latex: bool,
        /// Print the fields at a point, such as y=0.3 or r=1.5,theta=0.8 (radians)
        #[arg(long, value_name = "POINT")]
        at: Vec<String>,
        /// Outside a sphere, print the first N coefficients of each result's series in Kn
        #[arg(long, value_name = "N")]
        series: Option<usize>,
    },
    /// Refine the grid, and tabulate values, errors and observed orders
    #[command(after_help = "Example:\n  lr26 converge poiseuille --set grid.order=6")]
    Converge {
        #[command(flatten)]
        common: Common,
        /// The number of grids, each with twice the blocks of the last
        #[arg(long, default_value_t = lr26::study::USUAL_LEVELS)]
        levels: usize,
        /// Draw the errors in a .svg, .png or .pdf file
        #[arg(short, long, value_name = "FILE")]
        output: Vec<PathBuf>,
        #[command(flatten)]
        drawn: Drawn,
    },
    /// Print the matrix of fluxes and forces, its asymmetry and its smallest eigenvalue
    #[command(after_help = "Example:\n  lr26 onsager droplet-pressure --set wall_law=mbc")]
    Onsager {
        #[command(flatten)]
        common: Common,
    },
    /// Set models side by side, against the kinetic solution where there is one
    #[command(after_help = "Example:\n  lr26 compare transpiration --set knudsen=0.3 --set collisions=bgk")]
    Compare {
        #[command(flatten)]
        common: Common,
        /// The models, in place of nsf,r13,r26,r45 and the best available
        #[arg(long, value_name = "LIST", value_delimiter = ',')]
        models: Vec<String>,
        /// Draw the results and profiles in a .svg, .png or .pdf file
        #[arg(short, long, value_name = "FILE")]
        output: Vec<PathBuf>,
        #[command(flatten)]
        drawn: Drawn,
    },
    /// Print the viscous slip, thermal creep, temperature jump and evaporation coefficients
    #[command(mut_arg("case", |case| case.required(false).default_value("couette")))]
    #[command(after_help = "Example:\n  lr26 slip --set model=r13 --set collisions=bgk")]
    Slip {
        #[command(flatten)]
        common: Common,
    },
    /// Draw a stored solution or sweep
    #[command(after_help = "Example:\n  lr26 plot sphere.h5 -o sphere.svg")]
    Plot {
        /// An HDF5 file that `run` or `sweep` wrote
        file: PathBuf,
        /// The .svg, .png or .pdf file to write
        #[arg(short, long, value_name = "FILE", required = true)]
        output: Vec<PathBuf>,
        #[command(flatten)]
        drawn: Drawn,
    },
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  lr26 completions bash > lr26.bash")]
    Completions { shell: clap_complete::Shell },
}
