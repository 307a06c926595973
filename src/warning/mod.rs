//! What a user should know before quoting a number. A warning is a value with a stable name, and `words` alone
//! puts it into words.

mod range;
mod words;

pub use range::{Measured, OutOfRange};

/// Why a tolerance was not met.
#[derive(Clone, Copy, Debug)]
pub enum Shortfall {
    /// The data need more than this many modes.
    Modes(usize),
    /// A sudden start sends a front through the gas.
    Front,
    /// Round-off or the limit on work stopped the refinement: of a grid, or of a duct with ends.
    Stalled,
    StalledDuct,
    /// The kinetic model converges slowly with collisions that share a rate.
    SharedRate,
    /// The terms of a closed form cancel.
    Cancellation,
}

/// The key of a bare number that looks like one in other units, with that number.
#[derive(Clone, Debug)]
pub enum Bare {
    /// It stands for `si` in this `unit`, and was likely meant in the unit with this `symbol`.
    Scaled {
        key: &'static str,
        bare: f64,
        si: f64,
        unit: &'static str,
        symbol: &'static str,
    },
    Temperature(f64),
    Viscosity(f64),
    Humidity(f64),
}

#[derive(Clone, Copy, Debug)]
pub enum Motion {
    Stream,
    Spin,
    /// Taylor's, between cylinders.
    Vortices,
    Other,
}

/// What the gas's inertia does to a motion: the true resistance over the model's.
#[derive(Clone, Copy, Debug)]
pub struct Inertial {
    pub motion: Motion,
    pub reynolds: f64,
    pub ratio: f64,
}

/// What a flow does to the transfer of a species, or else of heat: the factor by which that is off.
#[derive(Clone, Debug)]
pub struct Convective {
    pub species: Option<String>,
    /// The largest change of its fraction, over that fraction.
    pub change: f64,
    pub peclet: f64,
    pub ratio: f64,
}

#[derive(Clone, Debug)]
pub enum Warning {
    // The solve.
    Tolerance {
        tolerance: f64,
        error: f64,
        cause: Shortfall,
    },
    /// Some entry of a matrix missed it.
    ToleranceOfEntries,
    /// The grid beside a closed form missed it.
    OnGrid(Box<Self>),
    NoDigit,
    RoughFields,
    /// The results in which a closed form and its grid differ.
    Disagreement(Vec<String>),
    NoLifetime {
        reason: String,
    },
    OwnStart,

    // The input.
    NoDrive {
        has_ends: bool,
    },
    SealedWall {
        key: String,
    },
    OpenWall {
        wall: &'static str,
    },
    BareNumber(Bare),
    WholeValue {
        key: String,
        value: String,
    },
    Replaced {
        key: String,
        gas: &'static str,
        used: f64,
        usual: f64,
        unit: &'static str,
    },
    NoVapour {
        wall: &'static str,
        gas: &'static str,
        kelvins: f64,
    },
    LiquidAtFrequency,

    // The gas. A state is a pressure and a temperature, in SI.
    HeatCapacity {
        gas: &'static str,
        kelvins: f64,
    },
    AssumedViscosity {
        kelvins: f64,
    },
    Condenses {
        state: [f64; 2],
        gas: &'static str,
        saturation: f64,
    },
    /// The shares by which the density is too high, and the viscosity too low.
    Dense {
        state: [f64; 2],
        density: f64,
        viscosity: f64,
    },
    /// The model's conductivity over the gas's own.
    Conductivity {
        ratio: f64,
    },
    /// The true damping of sound over the model's, if it is known to be notable.
    Vibration {
        ratio: Option<f64>,
    },

    // The equations. `bare` lists the strong drives that have no unit.
    StrongDrive {
        deviation: f64,
        bare: Vec<String>,
    },
    Inertia {
        effect: Inertial,
        bare: Vec<String>,
    },
    Convection {
        effect: Convective,
        bare: Vec<String>,
    },
    /// The flow of a duct with ends over the true one, in which the gas is sped up.
    Entrance {
        ratio: f64,
    },
    Mach(f64),
    /// With the laminar flow over the turbulent one.
    Turbulent {
        reynolds: f64,
        ratio: f64,
    },
    /// The `effect` is the share by which a result is off, for want of a duct's ends.
    ShortDuct {
        slenderness: f64,
        is_pipe: bool,
        is_closed: bool,
        effect: f64,
    },
    Diverges {
        model: String,
    },
    OutOfRange(OutOfRange),

    /// So many of a sweep's points failed or have a warning, or else are out of range.
    Points {
        count: usize,
        total: usize,
        first: String,
        are_out_of_range: bool,
    },
}

impl Warning {
    /// What scripts know it by. These names are a promise, and `docs/warnings.md` lists them.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Tolerance { .. } | Self::ToleranceOfEntries => "tolerance_not_met",
            Self::OnGrid(_) => "grid_tolerance_not_met",
            Self::NoDigit => "coarse_resolution",
            Self::RoughFields => "rough_fields",
            Self::Disagreement(_) => "closed_form_disagrees",
            Self::NoLifetime { .. } => "no_lifetime",
            Self::OwnStart => "start_not_stored",
            Self::NoDrive { .. } => "no_drive",
            Self::SealedWall { .. } => "key_without_effect",
            Self::OpenWall { .. } => "open_wall",
            Self::BareNumber(_) => "bare_number",
            Self::WholeValue { .. } => "whole_value",
            Self::Replaced { .. } => "property_replaced",
            Self::NoVapour { .. } => "not_a_vapour",
            Self::LiquidAtFrequency => "liquid_at_frequency",
            Self::HeatCapacity { .. } => "heat_capacity_assumed",
            Self::AssumedViscosity { .. } => "viscosity_assumed",
            Self::Condenses { .. } => "condensation",
            Self::Dense { .. } => "dense_gas",
            Self::Conductivity { .. } => "wrong_conductivity",
            Self::Vibration { .. } => "vibration",
            Self::StrongDrive { .. } => "strong_drive",
            Self::Inertia { .. } | Self::Entrance { .. } => "inertia",
            Self::Convection { .. } => "convection",
            Self::Mach(_) => "mach_number",
            Self::Turbulent { .. } => "turbulence",
            Self::ShortDuct { .. } => "short_duct",
            Self::Diverges { .. } => "flow_diverges",
            Self::OutOfRange(_) | Self::Points { are_out_of_range: true, .. } => "out_of_range",
            Self::Points { .. } => "troubled_points",
        }
    }

    /// Whether it is about the case itself, and not about how well that was solved or by which model.
    pub fn is_of_case(&self) -> bool {
        !matches!(self, Self::Tolerance { .. } | Self::NoDigit | Self::OutOfRange(_) | Self::Diverges { .. })
    }

    pub fn is_out_of_range(&self) -> bool {
        matches!(self, Self::OutOfRange(_))
    }
}

/// Some warnings, with their words.
#[derive(Clone, Debug, Default)]
pub struct Warnings {
    all: Vec<Warning>,
    texts: Vec<String>,
}

impl FromIterator<Warning> for Warnings {
    fn from_iter<I: IntoIterator<Item = Warning>>(all: I) -> Self {
        let all = Vec::from_iter(all);
        Self { texts: all.iter().map(Warning::to_string).collect(), all }
    }
}

impl Warnings {
    pub fn iter(&self) -> impl Iterator<Item = &Warning> {
        self.all.iter()
    }

    pub fn texts(&self) -> &[String] {
        &self.texts
    }

    pub fn names(&self) -> Vec<&'static str> {
        self.iter().map(Warning::name).collect()
    }

    pub fn has_out_of_range(&self) -> bool {
        self.iter().any(Warning::is_out_of_range)
    }

    /// All but that of the model's range.
    pub fn without_range(&self) -> Self {
        self.iter().filter(|warning| !warning.is_out_of_range()).cloned().collect()
    }
}
