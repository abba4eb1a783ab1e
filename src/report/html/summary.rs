//! The parts of the page that need no script: the verdict, what to fix first, and what was found and checked.

use super::ranking::FiredRule;
use crate::report::xml::escape;
use crate::report::{FileReport, Run, Tally, text};
use crate::rules::Severity;
use crate::words::amount;

/// How many rules are put forward.
const FIRST: usize = 3;

fn subject(run: &Run) -> String {
    let models = run.files.iter().filter(|file| file.is_model).map(|file| &file.path);
    match models.chain(&run.unreadable).collect::<Vec<_>>()[..] {
        [only] => escape(only.rsplit('/').next().unwrap_or_default()),
        ref all => amount(all.len(), "model"),
    }
}

pub fn title(run: &Run) -> String {
    format!("{}: {} · ifclint", subject(run), run.tally())
}

pub fn verdict(run: &Run) -> String {
    let (class, word) = match (run.fails(), run.unreadable.is_empty()) {
        (true, _) => ("error", "Failed"),
        (false, false) => ("warning", "Incomplete"),
        (false, true) if run.tally().at_least(Severity::Warning) > 0 => ("warning", "Passed with warnings"),
        (false, true) => ("passed", "Passed"),
    };
    format!(
        r#"<header>
<p class="verdict {class}">{word}</p>
<div><h1>{}</h1><p>{}</p></div>
<p class="maker">ifclint {}</p>
</header>
"#,
        subject(run),
        text::verdict(run),
        env!("CARGO_PKG_VERSION")
    )
}

pub fn fix_first(rules: &[FiredRule]) -> String {
    let card = |rule: &FiredRule| {
        format!(
            r#"<li><button type="button" class="{}"><strong><span class="tally">{}</span> {}</strong>
<span class="help">{}</span></button></li>
"#,
            rule.severity(),
            rule.tally,
            escape(rule.summary()),
            escape(&advice(rule).unwrap_or_default())
        )
    };
    let cards: String = rules.iter().take(FIRST).map(card).collect();
    let heading = match rules.first().map(FiredRule::severity) {
        None => return String::new(),
        Some(Severity::Note) => "Worth knowing",
        Some(_) => "Fix first",
    };
    format!("<section id=\"first\">\n<h2>{heading}</h2>\n<ol>\n{cards}</ol>\n</section>\n")
}

/// A rule with no help of its own covers many kinds of fault, so its first finding has to say which.
fn advice(rule: &FiredRule) -> Option<String> {
    let (first, is_alone) = (rule.listed.first()?.finding, rule.tally.total() == 1);
    match rule.definition.and_then(|definition| definition.help.as_deref()) {
        Some(general) => Some(first.help.as_deref().filter(|_| is_alone).unwrap_or(general).into()),
        None => {
            let help = first.help.as_ref().map(|help| format!(": {help}")).unwrap_or_default();
            Some(format!("{}{}{help}", if is_alone { "" } else { "for example, " }, first.message))
        }
    }
}

pub fn by_rule(rules: &[FiredRule]) -> String {
    if rules.is_empty() {
        return String::new();
    }
    let row = |rule: &FiredRule| {
        format!(
            "<li><button type=\"button\" class=\"{}\">{} <span class=\"tally\">{}</span></button></li>\n",
            rule.severity(),
            escape(rule.summary()),
            rule.tally
        )
    };
    format!("<h2>What was found</h2>\n<ol id=\"rules\">\n{}</ol>\n", rules.iter().map(row).collect::<String>())
}

pub fn checked(run: &Run) -> String {
    let unreadable =
        run.unreadable.iter().map(|path| item(path, "<p class=\"tally error\">could not be read</p>".into()));
    let items: String = unreadable.chain(run.files.iter().map(file)).collect();
    format!("<h2>What was checked</h2>\n<ul id=\"checked\">\n{items}</ul>\n")
}

fn item(path: &str, content: String) -> String {
    format!("<li><h3>{}</h3>\n{content}</li>\n", escape(path))
}

fn file(file: &FileReport) -> String {
    let report = &file.report;
    let unit = report.units.as_ref().map(|units| format!("lengths in {}", units.length_symbol));
    let schema = report.schema.as_deref().map(|schema| crate::model::abridge(schema).into_owned());
    let facts = schema.into_iter().chain(unit).collect::<Vec<_>>().join(", ");
    let lines = std::iter::once(facts).chain(report.concepts.iter().map(ToString::to_string));
    let lines: String = lines.map(|line| format!("<p>{}</p>\n", escape(&line))).collect();
    let surveys = report.surveys.iter().map(|survey| {
        let counts = [(survey.points, "point"), (survey.breaklines, "breakline"), (survey.triangles, "triangle")];
        let counts = counts.map(|(count, noun)| amount(count, noun)).join(", ");
        format!("<p class=\"survey\"><b>Survey of {}</b> {counts}</p>\n", escape(&survey.product.to_string()))
    });
    item(&file.path, tally(file.tally()) + &lines + &surveys.collect::<String>())
}

fn tally(tally: Tally) -> String {
    let worst = [Severity::Error, Severity::Warning, Severity::Note].into_iter().find(|level| tally.of(*level) > 0);
    format!("<p class=\"tally {}\">{tally}</p>\n", worst.map_or("passed".into(), |worst| worst.to_string()))
}
