//! `geometry/point-on-curve-range`, `geometry/point-on-surface-range` and `geometry/range-unchecked`: the parameters of
//! a point on a curve or surface lie within the range of that basis.

use foldhash::HashMap;
use glam::DVec2;

use crate::finding::Findings;
use crate::geometry::Domain;
use crate::model::{Instance, Model, Value};
use crate::rules::{Rule, Threshold};
use crate::schema::{Attribute, Entity};
use crate::semantic::boundaries::Boundaries;
use crate::semantic::curves::{Curves, Determined, Purpose, Undetermined};
use crate::semantic::surfaces::{self, Domains, TRIMS};
use crate::semantic::units::Units;
use crate::settings::Settings;
use crate::words::decimal;

pub(super) fn check(model: &Model, settings: &Settings, findings: &mut Findings) {
    let mut curves = Curves::default();
    let rounding = settings.threshold(Threshold::GEOMETRY_POINT_ON_CURVE_RANGE_ROUNDING);
    for point in model.instances_of(Entity::IfcPointOnCurve) {
        let Some(basis) = point.get(Attribute::BasisCurve).instance_of(Entity::IfcCurve) else { continue };
        let domain = curves.read(basis, Purpose::Range).map(|curve| curve.domain);
        let trims = [Attribute::Trim1, Attribute::Trim2].map(|trim| basis.get(trim).items().find_map(Value::number));
        let parameter = Parameter { name: "the parameter", value: point.get(Attribute::PointParameter), domain, trims };
        check_parameters(Rule::GEOMETRY_POINT_ON_CURVE_RANGE, basis, &[parameter], rounding, findings);
    }

    let rounding = settings.threshold(Threshold::GEOMETRY_POINT_ON_SURFACE_RANGE_ROUNDING);
    let mut known: HashMap<Instance, (Domains, Boundaries)> = HashMap::default();
    for point in model.instances_of(Entity::IfcPointOnSurface) {
        let Some(basis) = point.get(Attribute::BasisSurface).instance_of(Entity::IfcSurface) else { continue };
        let (domains, boundaries) = known
            .entry(basis)
            .or_insert_with(|| (surfaces::domains(basis, &mut curves), Boundaries::of(basis, &mut curves)));
        let parameters = [(0, "u", Attribute::PointParameterU), (1, "v", Attribute::PointParameterV)].map(
            |(direction, name, attribute)| {
                let trims = [0, 1].map(|end| basis.get(TRIMS[direction][end]).number());
                Parameter { name, value: point.get(attribute), domain: domains[direction], trims }
            },
        );
        let has_outer = boundaries.outer.is_some();
        if has_outer || check_parameters(Rule::GEOMETRY_POINT_ON_SURFACE_RANGE, basis, &parameters, rounding, findings)
        {
            check_boundaries(point, basis, &parameters, boundaries, rounding, findings);
        }
    }
}

struct Parameter<'m> {
    name: &'static str,
    value: Value<'m>,
    domain: Determined<'m, Domain>,
    /// The parameters at which a trimmed basis is cut from its own basis.
    trims: [Option<f64>; 2],
}

/// Tells whether there was nothing to report.
fn check_parameters(
    rule: Rule,
    basis: Instance,
    parameters: &[Parameter],
    rounding: f64,
    findings: &mut Findings,
) -> bool {
    let units = basis.model().units();
    let outside = parameters.iter().filter_map(|parameter| {
        let (value, domain) = (parameter.value.number()?, parameter.domain.ok()?);
        (!domain.contains(value, rounding)).then_some((parameter, value, domain))
    });
    let outside: Vec<_> = outside.collect();
    let Some((first, ..)) = outside.first() else {
        let undetermined = parameters.iter().find_map(|parameter| Some((parameter.value, parameter.domain.err()?)));
        return undetermined.map(|(value, why)| report_unchecked(value, why, findings)).is_none();
    };
    let statements = outside.iter().map(|&(parameter, value, domain)| {
        let [value, low, high] = [value, domain.low, domain.high].map(|number| spell(number, domain, units));
        format!("{} is {value}, outside the range {low} to {high}", parameter.name)
    });
    let message = format!("{} of this {}", statements.collect::<Vec<_>>().join(", and "), basis.entity());
    let draft = findings.add(rule, first.value, message).related(basis, "the basis");
    let hints: Vec<String> = outside
        .iter()
        .flat_map(|&(parameter, value, domain)| hints(parameter, value, domain, rounding, units))
        .collect();
    if !hints.is_empty() {
        draft.help(hints.join("; "));
    }
    false
}

fn spell(number: f64, domain: Domain, units: &Units) -> String {
    if domain.is_angle { units.angle(number) } else { decimal(number, 6) }
}

/// Mistakes that would explain the value.
fn hints(
    parameter: &Parameter,
    value: f64,
    domain: Domain,
    rounding: f64,
    units: &Units,
) -> impl Iterator<Item = String> {
    let from_trims = parameter.trims[0].zip(parameter.trims[1]).and_then(|(start, end)| {
        let wraps_around_seam = ((end - start).abs() - domain.span()).abs() > 1e-9 * domain.span();
        let travelled = if wraps_around_seam {
            let turn = (end - start).abs() + domain.span();
            (if start > end { value - start } else { start - value }).rem_euclid(turn)
        } else {
            (value - start) * (end - start).signum()
        };
        let [start, end, travelled_text] = [start, end, travelled].map(|number| spell(number, domain, units));
        let hint = format!(
            "{} fits the trims {start} to {end}, but a trimmed basis counts from 0: write {travelled_text}",
            parameter.name
        );
        domain.contains(travelled, rounding).then_some(hint)
    });
    let (other, own, radians) =
        if units.is_degrees() { ("radians", "degrees", value) } else { ("degrees", "radians", value.to_radians()) };
    let converted = radians / units.radians;
    let from_unit = (domain.is_angle && domain.contains(converted, rounding)).then(|| {
        format!(
            "{} would fit in {other}, but the project's angles are in {own}: write {}",
            parameter.name,
            decimal(converted, 6)
        )
    });
    from_trims.into_iter().chain(from_unit)
}

fn check_boundaries(
    point: Instance,
    basis: Instance,
    [u, v]: &[Parameter; 2],
    boundaries: &Boundaries,
    rounding: f64,
    findings: &mut Findings,
) {
    let Some(at) = u.value.number().zip(v.value.number()).map(DVec2::from) else { return };
    let shifts = |parameter: &Parameter| match parameter.domain.ok().and_then(|domain| domain.period) {
        Some(period) => vec![0.0, period, -period],
        None => vec![0.0],
    };
    let spellings: Vec<DVec2> =
        shifts(u).into_iter().flat_map(|du| shifts(v).into_iter().map(move |dv| at + DVec2::new(du, dv))).collect();
    let Some(broken) = boundaries.broken_by(&spellings, rounding) else {
        return boundaries.unread.into_iter().for_each(|why| report_unchecked(u.value, why, findings));
    };
    let is_outer = boundaries.outer.as_ref().is_some_and(|outer| outer.curve == broken.curve);
    let [low, high] = broken.outline.bounds.map(|corner| corner.to_array().map(|bound| decimal(bound, 3)));
    let message = format!(
        "(u, v) is ({}, {}), {} of this {}, which spans u {} to {} and v {} to {}",
        decimal(at.x, 6),
        decimal(at.y, 6),
        if is_outer { "outside the outer boundary" } else { "inside a hole" },
        basis.entity(),
        low[0],
        high[0],
        low[1],
        high[1],
    );
    findings
        .add(Rule::GEOMETRY_POINT_ON_SURFACE_RANGE, point.get(Attribute::PointParameterU), message)
        .help("move the point onto the surface, or change the boundary")
        .related(basis, "the basis")
        .related(broken.curve, if is_outer { "the outer boundary" } else { "the hole" });
}

fn report_unchecked(value: Value, Undetermined { instance, reason }: Undetermined, findings: &mut Findings) {
    let message = format!("the range of this point was not checked: {} {instance} {reason}", instance.entity());
    findings.add(Rule::GEOMETRY_RANGE_UNCHECKED, value, message).related(instance, reason);
}
