//! What could change a verdict is honoured, or leaves the concept unchecked.

use crate::writing::*;

fn on_walls(concepts: &str) -> String {
    view(&object(), &root("IfcWall", concepts))
}

#[track_caller]
fn assert_unchecked(mvd: &str, flags: &str, words: &str) {
    let ran = run_on("IFC4", WALLS, mvd, flags);
    assert!(summary(&ran) == [0, 0, 0, 0, 1] && told(&ran, "c").contains(words), "{}", ran.stdout);
}

#[test]
fn a_rule_or_a_group_can_be_negated() {
    let negated = |rules: String, truth: &str| rules.replacen(' ', &format!(" negation=\"{truth}\" "), 1);
    let concepts = [
        concept("rule", &negated(rule("Tag='7'"), "true")),
        concept("kept", &negated(rule("Tag='7'"), "false")),
        concept("group", &negated(group("or", &[rule("Tag='12'"), rule("Name='W-01'")]), "1")),
    ];
    let ran = run(WALLS, &on_walls(&concepts.concat()));
    assert_eq!(["rule", "kept", "group"].map(|uuid| failing(&ran, uuid)), [vec![1, 2], vec![3], vec![1, 3]]);
}

#[test]
fn text_may_be_spelt_with_escapes() {
    let wall = r"#1=IFCWALL('a',$,'S\X2\00FC\X0\d','\X4\0001F5FA\X0\',$,$,$,$,$);";
    let cases: [(&str, &[u64]); 5] = [
        (r"Name='S\u00FCd'", &[]),
        (r"Name='S\374d'", &[]),
        (r"Name='S\X2\00FC\X0\d'", &[]),
        (r"Description='\uD83D\uDDFA'", &[]),
        (r"Name='S\u00FDd'", &[1]),
    ];
    assert_failing(wall, &object(), "IfcWall", &cases);
}

#[test]
fn the_declared_encoding_holds() {
    let wall = r"#1=IFCWALL('a',$,'\X2\0141\X0\',$,$,$,$,$,$);";
    let declaring = |name: &str| {
        let text = format!("<?xml version='1.0' encoding='{name}'?>{}", on_walls(&concept("c", &rule("Name='Ł'"))));
        run_on("IFC4", wall, encoding_rs::WINDOWS_1250.encode(&text).0, "")
    };
    assert_eq!(summary(&declaring("windows-1250")), [1, 0, 0, 0, 0]);
    assert!(declaring("ibm852").complaint().contains("the encoding `ibm852` cannot be read"));
}

#[test]
fn a_concept_inherits_the_rules_of_its_base_unless_it_overrides_them() {
    let derived =
        |attributes: &str| concept("c", &rule("Tag='7'")).replacen("name=", &format!("{attributes} name="), 1);
    let with_base = |attributes: &str| on_walls(&(required("base", &[], &rule("Name='W-01'")) + &derived(attributes)));
    assert_eq!(failing(&run(WALLS, &with_base("baseConcept='base'")), "c"), [2, 3]);
    assert_eq!(failing(&run(WALLS, &with_base("baseConcept='base' override='true'")), "c"), [3]);
    assert_unchecked(&on_walls(&derived("baseConcept='lost'")), "", "not in the file");
    assert_unchecked(&on_walls(&derived("baseConcept='c'")), "", "circle");
}

#[test]
fn what_is_not_understood_leaves_the_concept_unchecked() {
    let sound = on_walls(&concept("c", &rule("Tag>0")));
    let cases = [
        ("Parameters=", "Parameter=", "did you mean `Parameters`?"),
        ("<TemplateRule ", "<TemplateRule negation='yes' ", "no truth value"),
        ("<TemplateRule Parameters=\"Tag>0\"/>", "<TemplateRule>Tag>0</TemplateRule>", "the text inside"),
        ("AttributeName=\"Tag\"", "AttributeName=\"Tag\" Cardinality='Zero'", "`Cardinality`"),
        ("<Templates>", "<DefaultSettings precision='0.1'/><Templates>", "DefaultSettings"),
    ];
    for (old, new, words) in cases {
        assert_unchecked(&sound.replace(old, new), "", words);
    }
    let dangling = sound.replace("exchangeRequirement=\"x1\"", "exchangeRequirement=\"x9\"");
    assert_unchecked(&dangling, "--exchange Design", "defines no exchange requirement `x9`");
    assert_eq!(summary(&run(WALLS, &dangling)), [1, 0, 0, 0, 0]);
}
