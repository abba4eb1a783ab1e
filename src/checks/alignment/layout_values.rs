//! `alignment/layout-end` and `alignment/vertical-radius`: values that implementers have agreed on for layouts.

use crate::finding::Findings;
use crate::rules::{Rule, Threshold};
use crate::schema::{Attribute, Entity};
use crate::semantic::alignment::{Alignments, Course, Layout, LayoutKind, Segment};
use crate::settings::Settings;

pub(super) fn check(alignments: &Alignments, settings: &Settings, findings: &mut Findings) {
    let tolerance = settings.threshold(Threshold::ALIGNMENT_VERTICAL_RADIUS_TOLERANCE);
    for (layout, course) in &alignments.layouts {
        check_end(layout, course, findings);
        if layout.kind == LayoutKind::Vertical {
            for segment in layout.segments.iter().flatten() {
                check_radius(segment, course, tolerance, findings);
            }
        }
    }
}

fn check_end(layout: &Layout, course: &Course, findings: &mut Findings) {
    let Some(Some(last)) = layout.segments.last() else { return };
    let Some(length) = last.length.filter(|length| *length != 0.0) else { return };
    if layout.instance.may_lack_referrer(Entity::IfcRelNests) {
        return;
    }
    let message = format!(
        "{}, the {} layout ends with a {} of {}, not with a segment of length 0",
        course.at(last.distance + length),
        layout.kind.name(),
        last.noun(),
        layout.instance.model().units().length(length),
    );
    findings
        .add(Rule::ALIGNMENT_LAYOUT_END, layout.instance, message)
        .related(last.parameters.get(layout.kind.length_attribute()), "the last segment's length")
        .position(course.position(last.distance + length));
}

fn check_radius(segment: &Segment, course: &Course, tolerance: f64, findings: &mut Findings) {
    let (parameters, units) = (segment.parameters, segment.parameters.model().units());
    let written = parameters.get(Attribute::RadiusOfCurvature);
    let (Some(radius), Some(kind)) = (written.number(), segment.kind) else { return };
    let (fault, help) = match kind.keyword {
        "CIRCULARARC" => return,
        "PARABOLICARC" => {
            let gradient = |attribute| parameters.get(attribute).number();
            let change = gradient(Attribute::EndGradient)
                .zip(gradient(Attribute::StartGradient))
                .map(|(end, start)| end - start);
            let wanted = segment.length.zip(change).map(|(length, change)| length / change);
            match wanted {
                Some(wanted) if !wanted.is_finite() => {
                    ("but its gradient does not change".into(), "correct the gradients, or make it a CONSTANTGRADIENT")
                }
                Some(wanted) if (wanted - radius).abs() > tolerance => {
                    let help = if (wanted + radius).abs() <= 1e-3 * wanted.abs() {
                        "change its sign: the radius of a crest is negative, and that of a sag positive"
                    } else {
                        "write that radius with all its digits, or correct the length or the gradients"
                    };
                    (format!("but its length and gradients give {}", units.height(wanted)), help)
                }
                _ => return,
            }
        }
        _ => ("which only an arc or a parabola can have".into(), "leave RadiusOfCurvature unset"),
    };
    let message =
        format!("{}, the {} has a radius of {}, {fault}", course.at(segment.distance), kind.noun, units.height(radius));
    findings
        .add(Rule::ALIGNMENT_VERTICAL_RADIUS, written, message)
        .help(help)
        .product(segment.instance)
        .position(course.position(segment.distance));
}
