//! Viewpoints: the product selected, and a camera aimed at a finding. BCF measures in metres, whatever the model's unit.

use glam::{DVec3, dvec3};

use super::guid::Guid;
use super::topic::Topic;
use crate::finding::Finding;

/// The camera looks along +y and down, steeply enough to see over a bank and flat enough to see heights.
const DIRECTION: DVec3 = dvec3(0.0, 0.6, -0.8);
const UP: DVec3 = dvec3(0.0, 0.8, 0.6);
const DISTANCE: f64 = 20.0;
/// In degrees. BCF 2.1 allows 45 to 60.
const FIELD_OF_VIEW: u8 = 60;
/// Half the length of the lines that cross at the position.
const CROSS: f64 = 1.0;

pub struct Viewpoint<'r> {
    pub guid: Guid,
    pub file_name: String,
    pub finding: &'r Finding,
    /// In metres.
    target: Option<DVec3>,
}

/// One for each finding with a position. If there is none, one that only selects the product.
pub fn viewpoints<'r>(topic: &Topic<'r>) -> Vec<Viewpoint<'r>> {
    let metres = topic.file.report.units.as_ref().map_or(1.0, |units| units.metres);
    let target = |finding: &Finding| Some(DVec3::from(finding.position?) * metres).filter(|at| at.is_finite());
    let mut findings: Vec<&Finding> = topic.shown().filter(|finding| target(finding).is_some()).collect();
    if findings.is_empty() && selectable_id(topic.first).is_some() {
        findings.push(topic.first);
    }
    let viewpoint = |(index, finding): (usize, &'r Finding)| {
        let guid = topic.guid.child(&finding.fingerprint.to_string());
        // Readers of BCF 1.0 know only this name.
        let file_name = if index == 0 { "viewpoint.bcfv".into() } else { format!("{guid}.bcfv") };
        Viewpoint { guid, file_name, finding, target: target(finding) }
    };
    findings.into_iter().enumerate().map(viewpoint).collect()
}

/// A malformed GlobalId would make the whole viewpoint invalid.
fn selectable_id(finding: &Finding) -> Option<&str> {
    let is_digit = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$');
    finding.global_id().filter(|global_id| global_id.len() == 22 && global_id.bytes().all(is_digit))
}

impl Viewpoint<'_> {
    pub fn xml(&self) -> String {
        let selection = selectable_id(self.finding).map(selection).unwrap_or_default();
        let view = self.target.map(|target| camera(target) + &cross(target)).unwrap_or_default();
        format!(
            r#"<VisualizationInfo Guid="{}">
  <Components>
{selection}    <Visibility DefaultVisibility="true"/>
  </Components>
{view}</VisualizationInfo>
"#,
            self.guid
        )
    }
}

fn selection(global_id: &str) -> String {
    format!("    <Selection>\n      <Component IfcGuid=\"{global_id}\"/>\n    </Selection>\n")
}

fn camera(target: DVec3) -> String {
    format!(
        "  <PerspectiveCamera>
    <CameraViewPoint>{}</CameraViewPoint>
    <CameraDirection>{}</CameraDirection>
    <CameraUpVector>{}</CameraUpVector>
    <FieldOfView>{FIELD_OF_VIEW}</FieldOfView>
  </PerspectiveCamera>
",
        coordinates(target - DIRECTION * DISTANCE),
        coordinates(DIRECTION),
        coordinates(UP)
    )
}

/// Selecting a site lights up all of its terrain, so the place itself needs a mark.
fn cross(target: DVec3) -> String {
    let lines = DVec3::AXES.map(|axis| {
        let [start, end] = [-CROSS, CROSS].map(|reach| coordinates(target + axis * reach));
        format!("    <Line><StartPoint>{start}</StartPoint><EndPoint>{end}</EndPoint></Line>\n")
    });
    format!("  <Lines>\n{}  </Lines>\n", lines.concat())
}

fn coordinates(DVec3 { x, y, z }: DVec3) -> String {
    format!("<X>{x}</X><Y>{y}</Y><Z>{z}</Z>")
}
