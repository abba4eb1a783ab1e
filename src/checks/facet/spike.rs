//! Single points whose heights the ground around them does not explain.

use super::ground::Ground;
use crate::finding::Findings;
use crate::geometry::{Relief, Spike, SpikeLimits, spikes};
use crate::rules::{Rule, Threshold};
use crate::semantic::unit_table::FOOT;

/// In metres: the most that a mistake in the length of a prism pole gives, upwards and downwards, and the deepest manhole.
const POLE_UP: f64 = 2.5;
const POLE_DOWN: f64 = 1.5;
const MANHOLE: f64 = 7.0;
/// In metres. Nothing taller is shot by mistake.
const TREE: f64 = 50.0;

pub(super) fn check(ground: &Ground, relief: &mut Relief, findings: &mut Findings) {
    let limits = SpikeLimits {
        allowance: ground.length(Threshold::FACET_SPIKE_ALLOWANCE),
        deviations: ground.settings.threshold(Threshold::FACET_SPIKE_DEVIATIONS),
        height: ground.length(Threshold::FACET_SPIKE_HEIGHT),
        slope: ground.settings.threshold(Threshold::FACET_SPIKE_SLOPE),
    };
    for spike in spikes(relief, limits).into_iter().filter(|spike| !ground.source.is_in_doubt(spike.vertex)) {
        let message = format!(
            "{} has the height {}, {} {} the ground around it; {}",
            ground.describe(spike.vertex),
            ground.units.height(ground.at(spike.vertex).z),
            ground.units.length(spike.offset.abs()),
            if spike.offset > 0.0 { "above" } else { "below" },
            cause(ground, &spike),
        );
        let draft = ground.source.report_vertex(findings, Rule::FACET_SPIKE, spike.vertex, message);
        let label = format!("its nearest neighbour, at {}", ground.units.height(ground.at(spike.nearest).z));
        draft.related(ground.source.place(spike.nearest), label);
    }
}

fn cause(ground: &Ground, spike: &Spike) -> &'static str {
    let [height, offset, spread] =
        [ground.at(spike.vertex).z, spike.offset, spike.spread].map(|length| length * ground.units.metres);
    let expected = height - offset;
    let fits = |corrected: f64| offset.abs() > POLE_UP && (corrected - expected).abs() <= 0.2 + 2.0 * spread;
    let is_digit = [10.0, 100.0, 1000.0]
        .iter()
        .any(|digit| fits(height - digit * ground.units.metres.clamp(FOOT, 1.0) * offset.signum()));
    if ground.source.written_height(spike.vertex) == 0.0 && offset.abs() > POLE_DOWN {
        "the zero may stand for \"no height\""
    } else if is_digit {
        "a digit may be wrong"
    } else if fits(-height) {
        "its sign may be wrong"
    } else if fits(height * FOOT) || fits(height / FOOT) {
        "feet and metres may be mixed up"
    } else if fits(height * 10.0) || fits(height / 10.0) {
        "the decimal point may have slipped"
    } else if (-POLE_DOWN..=POLE_UP).contains(&offset) {
        "the pole length may be wrong"
    } else if (-MANHOLE..0.0).contains(&offset) {
        "it may be the invert of a manhole or a pipe"
    } else if (0.0..TREE).contains(&offset) {
        "it may be a shot on a tree, a pole or a roof"
    } else {
        "it may be mistyped"
    }
}
