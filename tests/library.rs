//! The public API. What is used here has been released, so a change that breaks this file breaks a promise.

mod harness;

use std::sync::Arc;

use harness::{fixture, rule_names};
use ifclint::{
    Baseline, ConceptSummary, Config, Document, Finding, Fingerprint, Format, Location, Options, Product, Profile,
    Related, Report, RequirementKind, Requirements, Run, Settings, Severity, SurveySummary, UnknownRule,
};

#[test]
fn every_released_rule_still_has_its_name() {
    let present = rule_names();
    let gone: Vec<&str> = include_str!("../src/profile/baseline/version-1-rules.txt")
        .lines()
        .filter(|name| !present.iter().any(|it| it == name))
        .collect();
    assert_eq!(gone, [""; 0]);
}

#[test]
fn a_report_has_its_released_fields() {
    let _command: fn() -> std::process::ExitCode = ifclint::run;
    let mut settings = Settings::default();
    let refusal: UnknownRule = settings.clone().select(&["survy"]).unwrap_err();
    assert_eq!([Some(refusal.name), refusal.suggestion], [Some("survy".into()), Some("survey".into())]);
    settings.select(&["facet", "GEM004"]).unwrap();
    settings.ignore(&["GEM004"]).unwrap();

    let report: Report = ifclint::check(fixture("north-field.ifc").as_bytes(), &settings);
    assert_eq!((report.schema.as_deref(), report.concepts), (Some("IFC4"), None));
    let survey: &SurveySummary = &report.surveys[0];
    assert_eq!(
        [survey.points, survey.breaklines, survey.triangles, survey.plan_area.round() as usize],
        [63, 2, 116, 3697]
    );
    let site: &Product = &survey.product;
    assert_eq!((site.instance, site.entity, site.name.as_deref()), (9, "IfcSite", Some("North field")));

    let conflict: &Finding = &report.findings[0];
    assert_eq!(
        (&*conflict.rule, conflict.severity, &conflict.constraint),
        ("facet/conflicting-height", Severity::Error, &None)
    );
    assert!(conflict.message.contains("350 mm") && conflict.help.is_some() && Severity::Warning > Severity::Note);
    assert_eq!(
        (conflict.entity, conflict.position),
        (Some("IfcCartesianPoint"), Some([412328.52, 5654206.347, 88.317]))
    );
    assert_eq!((conflict.product.as_deref(), conflict.global_id()), (Some(site), site.global_id.as_deref()));
    let at: Location = conflict.location;
    assert_eq!((at.instance, [at.line, at.column, at.end_line, at.end_column]), (Some(84), [84, 1, 84, 22]));
    let lower: &Related = &conflict.related[0];
    assert_eq!((lower.location.line, &*lower.message), (33, "the lower point"));
    let fingerprint: Fingerprint = conflict.fingerprint;
    assert!(fixture("north-field.baseline.json").contains(&fingerprint.to_string()));
}

fn profile(change: impl FnOnce(&mut Options)) -> Profile {
    let mut options = Options::default();
    change(&mut options);
    Profile::new(options).unwrap()
}

#[test]
fn settings_and_requirements_come_as_text() {
    let text = "mvd: walls.mvdxml\nexclude: old\noverrides:\n  - paths: client/\n    select: mvd\n";
    let config = Arc::new(Config::parse(Document::new("ifclint.yaml", text)).unwrap());
    assert!(config.excludes("old/a.ifc") && !config.excludes("client/a.ifc"));
    let read = |(kind, name): (RequirementKind, &str)| (kind, Document::new(name, fixture(&format!("mvd/{name}"))));
    let files: Vec<_> = config.requirement_files(Some("client/a.ifc")).into_iter().map(read).collect();
    let profile = profile(|options| {
        options.requirements = Requirements::load(&files, config.exchange(None)).unwrap();
        options.config = config;
        options.path = Some("client/a.ifc".into());
    });
    assert!(profile.rules().iter().any(|rule| rule.name == "facet/flat" && !rule.is_enabled));
    let report = profile.report(fixture("mvd/concept.fail.ifc").as_bytes());
    let ConceptSummary { passed, failed, not_applicable, skipped, unchecked, .. } = report.concepts.unwrap();
    assert!(failed > 0 && unchecked == 0 && passed + not_applicable + skipped < 9);

    let failure = Config::parse(Document::new("ifclint.yaml", "\nselct: step")).unwrap_err();
    assert_eq!(failure.one_line(), "ifclint.yaml:2: unknown key `selct`; did you mean `select`?");
}

#[test]
fn every_format_is_written_and_a_baseline_is_kept_as_text() {
    let model = fixture("north-field.ifc");
    let run = Run::new(vec![profile(|_| ()).check("field.ifc", model.as_bytes()).file], vec![]);
    assert!(run.fails());
    for format in Format::ALL {
        let mut written = vec![];
        format.write(&run, &mut written, false).unwrap();
        assert!(
            *format == Format::Bcf && written.starts_with(b"PK")
                || String::from_utf8(written).unwrap().contains("350 mm"),
            "{format:?}"
        );
    }

    let recording = profile(|options| options.records_baseline = true);
    let (mut baseline, mut stored) = (Baseline::default(), vec![]);
    baseline.record(&recording, &mut recording.check("field.ifc", model.as_bytes()));
    baseline.write(&mut stored).unwrap();
    let baseline = Baseline::parse(&Document::new("baseline.json", stored)).unwrap();
    let checked = profile(|options| options.baseline = Some(Arc::new(baseline))).check("field.ifc", model.as_bytes());
    assert!(checked.file.report().findings.is_empty());
}

#[test]
fn fixes_come_as_bytes() {
    let sound = fixture("sound.ifc");
    let fixed = profile(|_| ()).fix(sound.replace("'SurveyPoints'", "'surveypoints'").as_bytes());
    assert_eq!((fixed.text, fixed.made, fixed.withheld), (Some(sound.into_bytes()), 1, 0));
}
