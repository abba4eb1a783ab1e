//! `--format bcf`. A CI step also reads the archive with an independent reader.

mod harness;

use std::collections::BTreeMap;
use std::fs;
use std::io::Read;
use std::process::Command;

use harness::{BINARY, Scratch, fixture};
use roxmltree::{Document, Node};

const SITE: &str = "21ci7cDKjMBoHPUgQCuV0e";
const CHECK: &str = "check --select step,survey,facet --output issues.bcf";

/// The entries by name. Each must be well-formed XML.
struct Archive(BTreeMap<String, String>);

impl Archive {
    fn of(models: &[(&str, &str)]) -> Self {
        let scratch = Scratch::new();
        for (name, text) in models {
            scratch.write(name, text);
        }
        assert!(scratch.run(CHECK).code < 2);
        Self::read(&scratch)
    }

    fn read(scratch: &Scratch) -> Self {
        let mut archive = zip::ZipArchive::new(fs::File::open(scratch.folder().join("issues.bcf")).unwrap()).unwrap();
        let entries = (0..archive.len()).map(|index| {
            let (mut entry, mut text) = (archive.by_index(index).unwrap(), String::new());
            entry.read_to_string(&mut text).unwrap();
            Document::parse(&text).unwrap();
            (String::from_utf8(entry.name_raw().into()).unwrap(), text)
        });
        Self(entries.collect())
    }

    fn topics(&self) -> Vec<&str> {
        self.0.keys().filter_map(|name| name.strip_suffix("/markup.bcf")).collect()
    }

    /// A file of the first topic of a rule.
    fn file(&self, rule: &str, name: &str) -> Document<'_> {
        let has_rule = |topic: &&str| self.0[&format!("{topic}/markup.bcf")].contains(&format!("<Labels>{rule}<"));
        let topic = self.topics().into_iter().find(has_rule).unwrap();
        Document::parse(&self.0[&format!("{topic}/{name}")]).unwrap()
    }
}

fn all<'d>(document: &'d Document, name: &str) -> Vec<Node<'d, 'd>> {
    document.descendants().filter(|node| node.has_tag_name(name)).collect()
}

fn text<'d>(document: &'d Document, name: &str) -> &'d str {
    all(document, name)[0].text().unwrap()
}

fn vector(document: &Document, name: &str) -> glam::DVec3 {
    let axes = all(document, name)[0].children().map(|axis| axis.text().unwrap().parse().unwrap());
    glam::DVec3::from_slice(&axes.collect::<Vec<_>>())
}

#[test]
fn the_camera_looks_at_the_finding_in_metres_with_its_product_selected() {
    let field = fixture("north-field.ifc");
    for (model, metres) in [(field.clone(), 1.0), (field.replace("$,.METRE.", ".MILLI.,.METRE."), 1e-3)] {
        let archive = Archive::of(&[("site.ifc", &model)]);
        let view = archive.file("survey/breakline-endpoint", "viewpoint.bcfv");
        assert_eq!(all(&view, "Component")[0].attribute("IfcGuid"), Some(SITE));
        let sight = glam::dvec3(412_371.214, 5_654_230.736, 91.973) * metres - vector(&view, "CameraViewPoint");
        assert!(sight.distance(vector(&view, "CameraDirection") * 20.0) < 1e-6, "{sight}");
        assert_eq!(vector(&view, "CameraDirection").dot(vector(&view, "CameraUpVector")), 0.0);
    }
}

#[test]
fn repeats_share_a_topic_whose_id_outlives_changes_to_the_file() {
    let field = fixture("north-field.ifc");
    let twice = field
        .replace("#84,", "#84,#85,")
        .replace("#101=", "#85=IFCCARTESIANPOINT((412336.423,5654208.687,89.));\n#101=")
        .replace("#9=", "#900=")
        .replace("(#9)", "(#900)");
    let (before, after) = (Archive::of(&[("site.ifc", &field)]), Archive::of(&[("revision-b.ifc", &twice)]));
    assert_eq!(before.topics().len(), 2);
    assert_eq!(before.topics(), after.topics());

    let markup = after.file("facet/conflicting-height", "markup.bcf");
    assert!(text(&markup, "Title").ends_with("(2 findings)"));
    assert_eq!(all(&markup, "Viewpoints").len(), 2);
    for viewpoint in all(&markup, "Viewpoints") {
        let view = after.file("facet/conflicting-height", viewpoint.first_element_child().unwrap().text().unwrap());
        assert_eq!(view.root_element().attribute("Guid"), viewpoint.attribute("Guid"));
    }
}

#[test]
fn copies_of_a_model_get_topics_of_their_own() {
    let field = fixture("north-field.ifc");
    assert_eq!(Archive::of(&[("a/site.ifc", &field), ("b/site.ifc", &field), ("c.ifc", &field)]).topics().len(), 6);
}

#[test]
fn names_stay_text_and_a_malformed_global_id_is_not_selected() {
    let model = fixture("north-field.ifc").replace("North field", r#"</Title>&"''\X\01"#).replace(SITE, "<short>");
    let archive = Archive::of(&[("site.ifc", &model)]);
    let markup = archive.file("survey/breakline-endpoint", "markup.bcf");
    assert!(text(&markup, "Title").starts_with(r#"IfcSite '</Title>&"'\u{1}': breakline ends"#));
    assert!(all(&archive.file("survey/breakline-endpoint", "viewpoint.bcfv"), "Selection").is_empty());
}

#[test]
fn a_finding_with_no_product_has_no_viewpoint_and_a_sound_model_no_topic() {
    let archive = Archive::of(&[("empty.ifc", ""), ("sound.ifc", &fixture("sound.ifc"))]);
    assert_eq!(archive.0.len(), 2);
    assert!(archive.0["bcf.version"].contains(r#"VersionId="2.1""#));
    assert_eq!(text(&archive.file("step/not-ifc", "markup.bcf"), "Filename"), "empty.ifc");
}

#[test]
fn the_date_is_fixed_unless_the_environment_sets_it() {
    let scratch = Scratch::new();
    scratch.write("empty.ifc", "");
    for (epoch, date) in [("", "1980-01-01T00:00:00Z"), ("1772442000", "2026-03-02T09:00:00Z")] {
        let mut command = Command::new(BINARY);
        command.current_dir(scratch.folder()).args(CHECK.split(' ')).env("SOURCE_DATE_EPOCH", epoch).output().unwrap();
        assert_eq!(text(&Archive::read(&scratch).file("step/not-ifc", "markup.bcf"), "CreationDate"), date);
    }
}
