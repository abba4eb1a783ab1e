//! The project's conversion-based units have a known name, the right factor and the right SI base.

use std::f64::consts::PI;

use foldhash::HashSet;

use super::{factor_text, is_close};
use crate::finding::Findings;
use crate::model::{Instance, Model, si_factor};
use crate::rules::{Rule, Threshold};
use crate::schema::{Attribute, Entity};
use crate::settings::Settings;
use crate::words::{either, nearest};

/// What units of one UnitType build on, and the names that IFC gives them.
struct Kind {
    unit_type: &'static str,
    si_name: &'static str,
    /// Whether a name that is not listed is an error.
    is_closed: bool,
    /// Each size is in the SI unit without a prefix. A name may stand for more than one.
    units: &'static [(&'static str, f64)],
}

const INCH: f64 = 0.0254;
const FOOT: f64 = 12.0 * INCH;
const YARD: f64 = 3.0 * FOOT;
const MILE: f64 = 5280.0 * FOOT;
const SURVEY_FOOT: f64 = 1200.0 / 3937.0;
const SURVEY_MILE: f64 = 5280.0 * SURVEY_FOOT;
const UK_GALLON: f64 = 4.546_09e-3;
const US_GALLON: f64 = 231.0 * INCH * INCH * INCH;
/// In grams, which is the unit that IFC puts prefixes to.
const POUND: f64 = 453.592_37;
const POUND_FORCE: f64 = POUND * 9.806_65e-3;
const PSI: f64 = POUND_FORCE / (INCH * INCH);

const KINDS: &[Kind] = &[
    Kind {
        unit_type: "LENGTHUNIT",
        si_name: "METRE",
        is_closed: true,
        units: &[("inch", INCH), ("foot", FOOT), ("US survey foot", SURVEY_FOOT), ("yard", YARD), ("mile", MILE)],
    },
    Kind {
        unit_type: "AREAUNIT",
        si_name: "SQUARE_METRE",
        is_closed: true,
        units: &[
            ("square inch", INCH * INCH),
            ("square foot", FOOT * FOOT),
            ("square yard", YARD * YARD),
            ("acre", MILE * MILE / 640.0),
            ("acre", SURVEY_MILE * SURVEY_MILE / 640.0),
            ("square mile", MILE * MILE),
            ("square mile", SURVEY_MILE * SURVEY_MILE),
        ],
    },
    Kind {
        unit_type: "VOLUMEUNIT",
        si_name: "CUBIC_METRE",
        is_closed: true,
        units: &[
            ("cubic inch", INCH * INCH * INCH),
            ("cubic foot", FOOT * FOOT * FOOT),
            ("cubic yard", YARD * YARD * YARD),
            ("litre", 1e-3),
            ("fluid ounce UK", UK_GALLON / 160.0),
            ("fluid ounce US", US_GALLON / 128.0),
            ("pint UK", UK_GALLON / 8.0),
            ("pint US", US_GALLON / 8.0),
            ("gallon UK", UK_GALLON),
            ("gallon US", US_GALLON),
        ],
    },
    Kind { unit_type: "PLANEANGLEUNIT", si_name: "RADIAN", is_closed: true, units: &[("degree", PI / 180.0)] },
    Kind {
        unit_type: "MASSUNIT",
        si_name: "GRAM",
        is_closed: false,
        units: &[("ounce", POUND / 16.0), ("pound", POUND), ("ton UK", 2240.0 * POUND), ("ton US", 2000.0 * POUND)],
    },
    Kind {
        unit_type: "FORCEUNIT",
        si_name: "NEWTON",
        is_closed: false,
        units: &[("lbf", POUND_FORCE), ("kip", 1e3 * POUND_FORCE)],
    },
    Kind { unit_type: "PRESSUREUNIT", si_name: "PASCAL", is_closed: false, units: &[("psi", PSI), ("ksi", 1e3 * PSI)] },
    Kind {
        unit_type: "TIMEUNIT",
        si_name: "SECOND",
        is_closed: false,
        units: &[("minute", 60.0), ("hour", 3600.0), ("day", 86_400.0)],
    },
    Kind { unit_type: "ENERGYUNIT", si_name: "JOULE", is_closed: false, units: &[("btu", 1_055.055_852_62)] },
];

impl Kind {
    fn sizes(&self, name: &str) -> impl Iterator<Item = f64> {
        self.units.iter().filter(move |(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, size)| *size)
    }

    fn name_of(&self, size: f64, tolerance: f64) -> Option<&'static str> {
        self.units.iter().find(|(_, known)| is_close(size, *known, tolerance)).map(|(name, _)| *name)
    }
}

pub fn check(model: &Model, settings: &Settings, findings: &mut Findings) {
    let tolerance = settings.threshold(Threshold::MODEL_UNIT_FACTOR_TOLERANCE);
    let assignments: HashSet<Instance> = (model.instances_of(Entity::IfcProject))
        .filter_map(|project| project.get(Attribute::UnitsInContext).instance())
        .collect();
    let units = assignments.into_iter().flat_map(|assignment| assignment.get(Attribute::Units).instances());
    for unit in units.filter(|unit| unit.is_a(Entity::IfcConversionBasedUnit)).collect::<HashSet<_>>() {
        let unit_type = unit.get(Attribute::UnitType).enumeration();
        let kind = KINDS.iter().find(|kind| Some(kind.unit_type) == unit_type);
        let base = sound_base(unit, kind, findings);
        let Some(kind) = kind else { continue };
        check_name(unit, kind, tolerance, findings);
        if let Some(base) = base {
            check_factor(unit, base, kind, tolerance, findings);
        }
    }
}

/// The SI unit that a unit builds on. Any other is reported.
fn sound_base<'m>(unit: Instance<'m>, kind: Option<&Kind>, findings: &mut Findings) -> Option<Instance<'m>> {
    let component = unit.get(Attribute::ConversionFactor).get(Attribute::UnitComponent);
    let base = component.instance()?;
    let found = match base.of(Entity::IfcSIUnit) {
        None => component.describe(),
        Some(base) => match (base.get(Attribute::Name).enumeration()?, kind) {
            (name, Some(kind)) if name != kind.si_name => name.into(),
            _ => return Some(base),
        },
    };
    let (name, expected) = (unit.get(Attribute::Name).describe(), kind.map_or("an SI unit", |kind| kind.si_name));
    findings
        .add(Rule::MODEL_UNIT_BASE, unit, format!("the unit {name} is given in {found}, expected {expected}"))
        .help(format!("give its factor in {expected}, as an IfcSIUnit"))
        .related(component, "what it builds on");
    None
}

fn check_name(unit: Instance, kind: &Kind, tolerance: f64, findings: &mut Findings) {
    let written = unit.get(Attribute::Name);
    let Some(name) = written.text().filter(|name| kind.is_closed && kind.sizes(name).next().is_none()) else { return };
    let mut names: Vec<&str> = kind.units.iter().map(|(name, _)| *name).collect();
    names.dedup();
    let mut message = format!("{} is no conversion-based {} of IFC", written.describe(), kind.unit_type);
    let help = if let Some(meant) = si_factor(unit).and_then(|size| kind.name_of(size, tolerance)) {
        message += &format!(", and has the factor of '{meant}'");
        format!("name it '{meant}' if the factor is right, or else replace it by the unit that is meant")
    } else if let Some(meant) = nearest(&name, names.iter().copied()) {
        format!("did you mean '{meant}'?")
    } else {
        format!("use an IfcSIUnit, or {}", either(names.iter().map(|name| format!("'{name}'"))))
    };
    findings.add(Rule::MODEL_UNIT_NAME, written, message).help(help);
}

fn check_factor(unit: Instance, base: Instance, kind: &Kind, tolerance: f64, findings: &mut Findings) -> Option<()> {
    let name = unit.get(Attribute::Name).text()?;
    let written = unit.get(Attribute::ConversionFactor).get(Attribute::ValueComponent);
    let (factor, base_size, exact) = (written.number()?, si_factor(base)?, kind.sizes(&name).next()?);
    if kind.sizes(&name).any(|size| is_close(factor * base_size, size, tolerance)) {
        return None;
    }
    let prefix = base.get(Attribute::Prefix).enumeration().unwrap_or_default();
    let (found, expected) = (factor_text(factor), factor_text(exact / base_size));
    let mut message = format!("the unit '{name}' is {found} {prefix}{}, expected {expected}", kind.si_name);
    let mut help = format!("set the factor to {expected}");
    if let Some(other) = kind.name_of(factor * base_size, tolerance) {
        message += &format!("; that is the factor of '{other}'");
        help += &format!(", or name the unit '{other}'");
    }
    findings.add(Rule::MODEL_UNIT_FACTOR, unit, message).help(help).related(written, "its factor");
    Some(())
}
