//! The gas of a case: the data of each species and of each pair, from the case's keys or from their names.

use super::{Case, Value, names};
use crate::error::{Error, Result};
use crate::model::basis::Moment;
use crate::model::fields::TENSORS;
use crate::model::gas::{Gas, Mixture, Pair, Species, TRANSLATION};
use crate::model::rates::{Collisions, Rates};
use crate::setup::{Constituent, MOLAR_GAS_CONSTANT, Medium};
use crate::substances::{self, AVOGADRO, Substance, internal_diffusion_for, pure_conductivity};
use std::f64::consts::PI;
use std::ops::RangeInclusive;

/// The values of `gamma` that people write for 5/3.
const MONATOMIC: RangeInclusive<f64> = 1.66..=1.67;
/// The most that masses, viscosities and the like may differ by. Beyond it, round-off hides the slowest collisions.
const WIDEST_RATIO: f64 = 1e6;

impl Medium {
    /// The species with a name. `key` is the one that holds the name.
    fn find(&self, case: &Case, key: &str, name: &str) -> Result<usize> {
        self.constituents.iter().position(|own| own.is_called(name)).ok_or_else(|| {
            let help = match &self.constituents[..] {
                [only] if only.substance.is_none() && only.is_listed => {
                    "state it in gas.name or under [species]".into()
                }
                all => format!("choose from {}", all.iter().map(|own| &*own.name).collect::<Vec<_>>().join(", ")),
            };
            case.blame(key, Error::input(format!("the gas has no species `{name}`")).help(help))
        })
    }

    /// The species that a key names, or else the only one.
    pub(super) fn species_of(&self, key: &str) -> usize {
        let is_named = |own: &Constituent| names::within(key).is_some_and(|name| own.is_called(name));
        self.constituents.iter().position(is_named).unwrap_or(0)
    }
}

/// Reads the keys of one species.
struct Reader<'a> {
    case: &'a Case,
    own: &'a Constituent,
    /// Whether the keys of a single gas in `[gas]` are this one's.
    is_single: bool,
    /// The temperature, if the case has `[gas]`.
    temperature: Option<f64>,
}

impl Reader<'_> {
    /// The key that gives a property, with its value.
    fn given(&self, name: &str) -> Result<Option<(String, f64)>> {
        let keys = [Some(self.own.key(name)), self.is_single.then(|| format!("gas.{name}"))];
        let mut given = keys.into_iter().flatten().filter_map(|key| Some((key.clone(), self.case.number(&key)?)));
        let first = given.next();
        self.refuse_both(&first, &given.next())?;
        Ok(first)
    }

    fn refuse_both(&self, first: &Option<(String, f64)>, second: &Option<(String, f64)>) -> Result<()> {
        let Some(((first, _), (second, _))) = first.as_ref().zip(second.as_ref()) else { return Ok(()) };
        self.case.require(false, second, &format!("it says the same thing as `{first}`"), "keep one of them")
    }

    /// The error for a property that neither a key nor a name gives.
    fn missing(&self, name: &str) -> Error {
        if self.own.is_listed {
            return self.case.missing_from_gas(&format!("gas.{name}"));
        }
        let error = Error::input(format!("`{}` is missing", self.own.key(name)));
        let help = "with [gas], a species of your own needs molar_mass, and viscosity or diameter";
        self.case.blame(&format!("species.{}", self.own.name), error.help(help))
    }

    fn mass(&self) -> Result<f64> {
        let given = self.given("molar_mass")?.map(|given| given.1);
        let usual = self.own.substance.map(Substance::molar_mass).or(self.temperature.is_none().then_some(1.0));
        given.or(usual).ok_or_else(|| self.missing("molar_mass"))
    }

    /// Rigid spheres have `mu = (5/16) sqrt(m k T / pi) / diameter^2`.
    fn viscosity(&self) -> Result<f64> {
        let (viscosity, diameter) = (self.given("viscosity")?, self.given("diameter")?);
        self.refuse_both(&viscosity, &diameter)?;
        let factor = |temperature: f64| 5.0 / 16.0 * (MOLAR_GAS_CONSTANT * temperature / PI).sqrt() / AVOGADRO;
        match (viscosity, diameter, self.own.substance, self.temperature) {
            (Some((_, viscosity)), ..) => Ok(viscosity),
            (_, Some((_, diameter)), ..) => {
                Ok(self.temperature.map_or(1.0, factor) * self.mass()?.sqrt() / diameter.powi(2))
            }
            (.., None) => Ok(1.0),
            (.., None, _) => Err(self.missing("viscosity")),
            (.., Some(substance), Some(temperature)) => {
                let key = if self.is_single { "gas.viscosity".into() } else { self.own.key("viscosity") };
                let viscosity = substance.viscosity(temperature).map_err(|error| error.also(&format!("or give {key}")));
                viscosity.map_err(|error| self.case.blame("gas.temperature", error))
            }
        }
    }

    /// `C = 1 / (gamma - 1) - 3/2`.
    fn internal_heat_capacity(&self) -> Result<Option<f64>> {
        let (capacity, gamma) = (self.given("internal_heat_capacity")?, self.given("gamma")?);
        self.refuse_both(&capacity, &gamma)?;
        let Some((key, gamma)) = gamma else { return Ok(capacity.map(|given| given.1)) };
        let is_of_gas = gamma > 1.0 && gamma <= *MONATOMIC.end();
        self.case.require(is_of_gas, &key, "no ideal gas has this c_p / c_v", "use a value above 1, up to 5/3")?;
        Ok(Some(if MONATOMIC.contains(&gamma) { 0.0 } else { 1.0 / (gamma - 1.0) - TRANSLATION }))
    }

    /// The species, before any conductivity is met.
    fn species(&self) -> Result<Species> {
        let named = self.own.substance.zip(self.temperature);
        let usual = named.map_or_else(Species::default, |(substance, temperature)| Species {
            internal_heat_capacity: substance.internal_heat_capacity(temperature),
            collision_number: substance.collision_number(),
            internal_diffusion: substance.internal_diffusion(temperature),
            ..Species::default()
        });
        let or = |name: &str, usual: f64| self.case.number(&self.own.key(name)).unwrap_or(usual);
        Ok(Species {
            name: self.own.name.clone(),
            fraction: self.own.fraction,
            viscosity: self.viscosity()?,
            mass: self.mass()?,
            internal_heat_capacity: self.internal_heat_capacity()?.unwrap_or(usual.internal_heat_capacity),
            collision_number: or("collision_number", usual.collision_number),
            internal_diffusion: or("internal_diffusion", usual.internal_diffusion),
        })
    }

    /// Gives a species its conductivity, through its internal diffusion. A monatomic gas that `is_pure` has
    /// only the rate of its heat flux for that.
    fn meet_conductivity(&self, species: &mut Species, rates: &mut Rates, is_pure: bool) -> Result<()> {
        let given = self.given("conductivity")?;
        let Some((key, conductivity)) = &given else { return Ok(()) };
        let help = "give internal_diffusion instead";
        self.case.require(self.temperature.is_some(), key, "a conductivity needs [gas]", help)?;
        let unit = MOLAR_GAS_CONSTANT * species.viscosity / species.mass;
        let (capacity, number) = (species.internal_heat_capacity, species.collision_number);
        if capacity == 0.0 && is_pure {
            self.refuse_both(&self.case.number("prandtl.q").map(|rate| ("prandtl.q".into(), rate)), &given)?;
            let rate = (TRANSLATION + 1.0) * unit / conductivity;
            let cause = "this conductivity is past the limit for the viscosity";
            self.case.require(is_moderate(rate), key, cause, "check its unit, as in \"17.7 mW/(m K)\"")?;
            rates.overrides.push((Moment::HEAT_FLUX, rate));
            return Ok(());
        }
        self.refuse_both(&self.given("internal_diffusion")?, &given)?;
        let prandtl = rates.of(Moment::HEAT_FLUX);
        species.internal_diffusion = internal_diffusion_for(conductivity / unit, capacity, number, prandtl)
            .ok_or_else(|| {
                let reach = |diffusion: f64| unit * pure_conductivity(capacity, number, diffusion, prandtl);
                let [least, most] = [1.0 / WIDEST_RATIO, WIDEST_RATIO].map(reach);
                let help = format!("this viscosity and heat capacity allow from {least:.3e} to {most:.3e} W/(m K)");
                self.case.blame(key, Error::input("no internal_diffusion gives this conductivity").help(help))
            })?;
        Ok(())
    }
}

fn is_moderate(ratio: f64) -> bool {
    (1.0 / WIDEST_RATIO..=WIDEST_RATIO).contains(&ratio)
}

impl Case {
    pub(super) fn missing_from_gas(&self, key: &str) -> Error {
        let error = Error::input(format!("`{key}` is missing")).help(
            "[gas] needs pressure (Pa) or number_density, and temperature (K); a name such as \"argon\", or viscosity (Pa s) and \
             molar_mass (kg/mol); and length (m), unless the span has units, as in [0, \"2 um\"]",
        );
        self.blame("gas", error)
    }

    fn rates(&self) -> Rates {
        let rate = |(path, _): (&str, &Value)| {
            Some((TENSORS.iter().find(|tensor| path.strip_prefix("prandtl.") == Some(tensor.0))?.1, self.number(path)?))
        };
        Rates {
            collisions: self.chosen("collisions", &Collisions::NAMES),
            overrides: self.within("prandtl").filter_map(rate).collect(),
        }
    }

    /// A pair, and whether its diffusion is estimated. Two named gases have their own data, unless one is
    /// made of rigid spheres. With `[gas]`, `n D = p D / (R T)`.
    fn pair(&self, both: [(&Constituent, &Species); 2], state: Option<[f64; 2]>) -> Result<(Pair, bool)> {
        let rigid = Pair::of_rigid_spheres(both[0].1, both[1].1);
        let named = both.map(|(own, _)| own.substance.filter(|_| self.get(&own.key("diameter")).is_none()));
        let (usual, is_estimated) = match (named, state) {
            ([Some(first), Some(second)], Some([_, temperature])) => {
                let substances::Pair { pressure_diffusion, a_star, b_star, c_star, is_estimated } =
                    substances::pair(first, second, temperature);
                let diffusion = pressure_diffusion / (MOLAR_GAS_CONSTANT * temperature);
                (Pair { diffusion, a_star, b_star, c_star }, is_estimated)
            }
            _ => (rigid, state.is_some()),
        };
        let table = format!("pairs.{}-{}", both[0].0.name, both[1].0.name);
        let given = |name: &str| self.number(&format!("{table}.{name}"));
        let density = state.map_or(1.0, |[pressure, temperature]| pressure / (MOLAR_GAS_CONSTANT * temperature));
        let pair = Pair {
            diffusion: given("diffusion").map_or(usual.diffusion, |diffusion| density * diffusion),
            a_star: given("a_star").unwrap_or(usual.a_star),
            b_star: given("b_star").unwrap_or(usual.b_star),
            c_star: given("c_star").unwrap_or(usual.c_star),
        };
        self.require(
            pair.margin() >= 0.0,
            &table,
            "with these b_star and c_star the collisions are not positive, and would destroy entropy",
            "keep 25 - 12 b_star above (6 c_star - 5)^2; both are near 1 in a real gas",
        )?;
        let is_usable = is_moderate(pair.diffusion / rigid.diffusion) && is_moderate(pair.a_star);
        let help = "check its unit; with [gas], a bare diffusion is in m^2/s";
        self.require(is_usable, &table, "this pair is past the limit of 1e6 from rigid spheres", help)?;
        Ok((pair, is_estimated && given("diffusion").is_none()))
    }

    /// Refuses a species that is past the limits, beside the `first`.
    fn check_species(&self, own: &Species, first: &Species) -> Result<()> {
        let ratios = [
            ("molar_mass", own.mass / first.mass),
            ("viscosity", own.viscosity / first.viscosity),
            ("internal_heat_capacity", own.internal_heat_capacity.max(1.0)),
            ("collision_number", own.collision_number),
            ("internal_diffusion", own.internal_diffusion),
        ];
        let help = "check its unit. Masses and viscosities may differ by 1e6, and the other numbers by that from 1";
        ratios.into_iter().try_for_each(|(name, ratio)| {
            let table = if self.mentions("species") { "species" } else { "gas" };
            let beside = if own.name == first.name { String::new() } else { format!(", beside {}", first.name) };
            self.require(
                is_moderate(ratio),
                table,
                &format!("the {name} of {} is past the limit{beside}", own.name),
                help,
            )
        })
    }

    /// The gas of a case whose `[gas]`, `[species]` and `[pairs]` are bare numbers.
    pub(super) fn medium(&self) -> Result<Medium> {
        let of_gas = |key: &str| self.number(key).ok_or_else(|| self.missing_from_gas(key));
        let temperature = self.has_gas().then(|| of_gas("gas.temperature")).transpose()?;
        let state = temperature.map(|temperature| of_gas("gas.pressure").map(|p| [p, temperature])).transpose()?;
        let constituents = self.constituents(state)?;
        let has_single = constituents.len() == 1 || constituents.iter().filter(|own| own.is_listed).count() == 1;
        for name in ["viscosity", "molar_mass", "conductivity", "gamma"] {
            let (key, help) = (format!("gas.{name}"), "give each species its own data, under [species.NAME]");
            self.require(
                has_single || self.get(&key).is_none(),
                &key,
                "in a mixture this follows from the species",
                help,
            )?;
        }

        let mut rates = self.rates();
        let mut species = Vec::new();
        for (k, own) in constituents.iter().enumerate() {
            let reader = Reader { case: self, own, is_single: has_single && k == 0, temperature };
            species.push(reader.species()?);
            reader.meet_conductivity(&mut species[k], &mut rates, constituents.len() == 1)?;
            self.check_species(&species[k], &species[0])?;
        }
        let pair = |both: [usize; 2]| self.pair(both.map(|k| (&constituents[k], &species[k])), state);
        let (pairs, is_estimated) = Mixture::pair_indices(species.len()).map(pair).collect::<Result<_>>()?;
        let mixture = Mixture { species, pairs };
        let medium = Medium { gas: Gas::new(&mixture, rates), constituents, mixture, is_estimated };

        for (path, _) in self.within("prandtl") {
            let help = "use a rate from 1e-6 to 1e6";
            self.require(is_moderate(self.or_zero(path)), path, "this rate is past the limit", help)?;
        }
        for entry in &self.entries {
            for name in names::within(&entry.key.path).into_iter().flat_map(|name| name.split('-')) {
                medium.find(self, &entry.key.path, name)?;
            }
        }
        Ok(medium)
    }
}
