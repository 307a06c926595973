//! A case whose keys fit together.

use super::read::Reading;
use super::{Case, Value, doubts};
use crate::duct::DuctSetup;
use crate::error::{Error, Result};
use crate::model::rates::Collisions;
use crate::model::wall::WallLaw;
use crate::problem::Control;
use crate::setup::{Choice, Posed, Setup};
use crate::superposition::Quantity;
use crate::theory::Equations;
use crate::warning::Warning;
use crate::watch::Watcher;

/// What a case describes. Each has its own kind of solution.
#[derive(Clone, Debug)]
pub enum Configuration {
    /// The gas between two coordinate surfaces, whose modes are solved one by one.
    Separable(Box<Posed>),
    Duct(Box<DuctSetup>),
}

#[derive(Clone, Debug)]
pub struct Checked {
    /// As the user gave it, with the model that `auto` took.
    case: Case,
    configuration: Configuration,
    choice: Choice,
    doubts: Vec<Warning>,
}

impl Case {
    /// Whether it leaves the choice of the model to lr26. A duct with ends does so by default.
    pub(crate) fn is_automatic(&self) -> bool {
        self.text("model").map_or(self.has_ends(), |model| model == Equations::AUTO)
    }

    /// The model, the collisions and the wall law, as they are named in a case.
    pub(crate) fn names(&self) -> [(&'static str, &str); 3] {
        let defaults =
            [("model", Equations::DEFAULT), ("collisions", Collisions::NAMES[0].0), ("wall_law", WallLaw::NAMES[0].0)];
        defaults.map(|(key, default)| (key, self.text(key).unwrap_or(default)))
    }
}

impl Checked {
    pub fn new(case: &Case) -> Result<Self> {
        Self::started(case, &[])
    }

    /// For a case to whose initial state a program adds the fields that are `started`.
    pub fn started(case: &Case, started: &[&str]) -> Result<Self> {
        let mut case = case.clone().with_collisions_of_duct()?;
        let Reading { bare, setup, duct } = case.reading(started)?;
        let (configuration, choice) = match (duct, case.is_automatic()) {
            (None, false) => (Configuration::Separable(Box::new(setup.pose()?)), Choice::Named),
            (None, true) => {
                let (posed, choice) = setup.pose_with_best_model()?;
                case = case.with("model", posed.setup.equations.name())?;
                (Configuration::Separable(Box::new(posed)), choice)
            }
            (Some(duct), false) => (Configuration::Duct(Box::new(DuctSetup::new(duct, setup)?)), Choice::Named),
            // A duct's collisions go with its model, so it is read again.
            (Some(duct), true) => {
                let (equations, choice) = DuctSetup::best_model(duct, setup)?;
                return Ok(Self { choice, ..Self::started(&case.with("model", equations.name())?, started)? });
            }
        };
        let doubts = match &configuration {
            Configuration::Separable(posed) => doubts::of_separable(&case, &bare, posed),
            Configuration::Duct(duct) => doubts::of_duct(&case, &bare, duct),
        };
        Ok(Self { case, configuration, choice, doubts })
    }

    /// With its problem, for a `study` that is about the equations of one cross-section.
    pub fn separable(case: &Case, study: &str) -> Result<(Self, Posed)> {
        let checked = (!case.mentions("ends")).then(|| Self::new(case)).transpose()?;
        let posed = checked.as_ref().and_then(Self::posed).cloned();
        checked.zip(posed).ok_or_else(|| case.refusal_of_ends(study))
    }

    /// R26, in the place of the kinetic model that `auto` chose and that met a `refusal`. For any other
    /// model that is the error.
    pub fn or_moments(&self, refusal: Error, started: &[&str]) -> Result<Self> {
        if self.choice != Choice::Automatic || !self.setup().equations.is_kinetic() {
            return Err(refusal);
        }
        match Self::started(&self.case.clone().with("model", Equations::DEFAULT)?, started) {
            Ok(moments) => Ok(Self { choice: Choice::Refused(refusal.message().into()), ..moments }),
            Err(_) => Err(refusal),
        }
    }

    pub fn case(&self) -> &Case {
        &self.case
    }

    pub fn configuration(&self) -> &Configuration {
        &self.configuration
    }

    pub fn choice(&self) -> &Choice {
        &self.choice
    }

    /// Where the case plainly means something other than it says, or its gas is not as lr26 takes it.
    pub fn doubts(&self) -> impl Iterator<Item = Warning> {
        self.doubts.iter().cloned()
    }

    pub fn posed(&self) -> Option<&Posed> {
        if let Configuration::Separable(posed) = &self.configuration { Some(posed) } else { None }
    }

    pub fn setup(&self) -> &Setup {
        match &self.configuration {
            Configuration::Separable(posed) => &posed.setup,
            Configuration::Duct(duct) => &duct.setup,
        }
    }

    /// The results that it may have, each with its name.
    pub fn quantities(&self) -> Vec<(String, Quantity)> {
        let all = match &self.configuration {
            Configuration::Separable(posed) => posed.quantities.clone(),
            Configuration::Duct(duct) => duct.duct.quantities(),
        };
        all.into_iter().map(|quantity| (self.setup().name_of(quantity), quantity)).collect()
    }

    /// The names of the fields that it will have.
    pub fn field_names(&self) -> Vec<&str> {
        match &self.configuration {
            Configuration::Separable(posed) => posed.problem.fields().map(|(_, field)| field.name.as_str()).collect(),
            Configuration::Duct(_) => crate::duct::DuctField::ALL.map(|field| field.name()).into(),
        }
    }

    pub fn control(&self) -> Control {
        match &self.configuration {
            Configuration::Separable(posed) => posed.problem.control,
            Configuration::Duct(duct) => duct.setup.control(),
        }
    }

    /// The name of the model that is solved.
    pub fn model(&self) -> &str {
        self.case.names()[0].1
    }

    /// The case in bare numbers, with all that its gas implies.
    pub fn bare(&self) -> Case {
        self.case.reduced().expect("it was reduced when it was checked").0
    }

    /// The case with the defaults that a later release might change written out. A default tolerance
    /// is left out if, written down, it would hold more fields.
    pub fn as_solved(&self) -> Case {
        let (setup, control) = (self.setup(), self.control());
        let mut settings = Vec::from(self.case.names().map(|(key, name)| (key, Value::from(name))));
        let is_same = setup.demands.holds_fields.is_some() || control.held_levels == setup.accuracy().held_levels;
        settings.extend(is_same.then(|| ("grid.tolerance", control.tolerance.into())));
        settings.push(("grid.modes", setup.demands.modes().into()));
        let case = Case { watcher: Watcher::default(), ..self.case.clone() };
        case.with_all(settings).expect("these values were checked")
    }
}
