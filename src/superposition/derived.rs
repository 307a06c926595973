//! Results that a trade quotes in place of the paper's. They are worked out once the harmonics are summed.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derived {
    /// `G_P`.
    Poiseuille,
    /// `G_T`.
    Creep,
    SpecificConductance,
    SlipCorrection,
    Lifetime,
    DampingRate,
    SpinDownRate,
    /// Of the wall on one side.
    HeatTransfer(usize),
}

impl Derived {
    pub fn name(self) -> &'static str {
        match self {
            Self::Poiseuille => "G_P",
            Self::Creep => "G_T",
            Self::SpecificConductance => "specific_conductance",
            Self::SlipCorrection => "slip_correction",
            Self::Lifetime => "lifetime",
            Self::DampingRate => "damping_rate",
            Self::SpinDownRate => "spin_down_rate",
            Self::HeatTransfer(_) => "heat_transfer_coefficient",
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Poiseuille => "reduced flow rate of a pressure drop",
            Self::Creep => "reduced flow rate of a temperature drop, toward the warm end",
            Self::SpecificConductance => "mass_flow over pressure_drop: the duct's conductance times its length",
            Self::SlipCorrection => "Cunningham's factor, 1 / drag_ratio of the stream alone",
            Self::Lifetime => "time until the evaporating sphere is gone",
            Self::DampingRate => "the sphere's drag over its momentum",
            Self::SpinDownRate => "the sphere's torque over its angular momentum",
            Self::HeatTransfer(_) => "heat_flux over the wall's temperature above the other wall's, or the far gas's",
        }
    }
}

/// The results of a duct with ends. They come from many cross-sections, and no harmonic has a share in them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DuctQuantity {
    MassFlow,
    Throughput,
    Conductance,
    PressureRatio,
    /// At the inlet (0) or the outlet (1).
    Pressure(usize),
}

impl DuctQuantity {
    pub fn name(self) -> &'static str {
        match self {
            Self::MassFlow => "mass_flow",
            Self::Throughput => "throughput",
            Self::Conductance => "conductance",
            Self::PressureRatio => "pressure_ratio",
            Self::Pressure(end) => ["inlet.pressure", "outlet.pressure"][end],
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::MassFlow => "mass that flows from the inlet to the outlet in unit time",
            Self::Throughput => "mass_flow R T, at the inlet's temperature",
            Self::Conductance => "throughput over the difference of the pressures",
            Self::PressureRatio => "the outlet's pressure over the inlet's",
            Self::Pressure(_) => "whole pressure at this end",
        }
    }
}
