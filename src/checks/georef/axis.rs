//! The direction of the model's x axis on the map has a length.

use glam::DVec2;

use crate::finding::Findings;
use crate::model::Model;
use crate::rules::Rule;
use crate::semantic::georeferencing::Conversion;

pub fn check(model: &Model, findings: &mut Findings) {
    // Each context repeats the conversion, so the first stands for all.
    let Some(conversion) = Conversion::all(model).into_iter().find(|it| it.axis() == Some(DVec2::ZERO)) else { return };
    let [abscissa, ordinate] = conversion.axis_values();
    let message = format!(
        "XAxisAbscissa is 0 and XAxisOrdinate is {}, so the model's x axis has no direction on the map",
        if ordinate.exists() { "0" } else { "unset" }
    );
    findings.add(Rule::GEOREF_AXIS, abscissa, message);
}
