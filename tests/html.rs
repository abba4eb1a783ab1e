//! What `--format html` writes. How the page behaves is tested in `tests/browser/`.

mod harness;

use harness::{Scratch, fixture, root, run_in};
use serde_json::{Value, json};

fn page(model: &str, more_paths: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("site.ifc", model);
    scratch.run(&format!("check --select step,survey,facet,tin --format html site.ifc {more_paths}")).stdout
}

fn data(page: &str) -> Value {
    let (_, rest) = page.split_once(r#"id="data">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

#[test]
fn the_verdict_and_what_to_fix_first_need_no_script() {
    let verdicts = [
        ("north-field.ifc", "", "Failed", true),
        ("facet/spike.fail.ifc", "", "Passed with warnings", true),
        ("sound.ifc", "", "Passed", false),
        ("sound.ifc", "missing.ifc", "Incomplete", false),
    ];
    for (name, more_paths, verdict, has_findings) in verdicts {
        let page = page(&fixture(name), more_paths);
        let (plain, _) = page.split_once("<script").unwrap();
        assert!(plain.contains(&format!(">{verdict}</p>")), "{name}");
        assert_eq!(plain.contains("<h2>Fix first</h2>"), has_findings, "{name}");
    }
}

#[test]
fn a_finding_carries_its_position_product_and_excerpt() {
    let data = data(&page(&fixture("north-field.ifc"), ""));
    let finding = &data["findings"][1];
    assert_eq!(data["rules"][1]["name"], "survey/breakline-endpoint");
    assert_eq!(finding["position"], json!([412_371.214, 5_654_230.736, 91.973]));
    assert_eq!(data["products"][finding["product"].as_u64().unwrap() as usize]["label"], "IfcSite 'North field'");
    assert_eq!(finding["excerpt"][1]["pieces"][1], json!(["#90", "fault"]));
    assert_eq!([&data["terrains"][0]["points"], &data["terrains"][0]["triangles"]], [63, 116]);
}

#[test]
fn the_frame_leaves_out_a_far_outlier() {
    let sheet = &data(&page(&fixture("facet/outlier.fail.ifc"), ""))["sheets"][0];
    assert_eq!(sheet["frame"], json!([411_999.0, 5_653_999.0, 412_021.0, 5_654_022.0]));
    assert_eq!(sheet["strays"], 1);
}

#[test]
fn a_name_cannot_become_markup() {
    let page = page(&fixture("north-field.ifc").replace("North field", r"</script><!--<b id=''x''>\X\1B"), "");
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains("<!--") && !page.contains("<b id") && !page.contains('\u{1B}'));
    assert_eq!(data(&page)["sheets"][0]["title"], r"</script><!--<b id='x'>\u{1b}");
}

#[test]
fn the_page_of_all_fixtures_is_self_contained_and_the_same_in_every_run() {
    let [first, second] = [(); 2].map(|()| run_in(root(), &["check", "--format", "html", "fixtures"]).stdout);
    assert!(first == second);
    assert!(first.contains(r#"http-equiv="Content-Security-Policy" content="default-src 'none';"#));
    assert!(!first.contains(" src=") && !first.contains("url(") && !first.contains("\nimport "));
    let findings = data(&first)["findings"].as_array().unwrap().clone();
    assert!(findings.iter().all(|finding| finding["position"].is_null() || finding["sheet"].is_u64()));
}
