//! `ifclint rules` and `ifclint explain`

use std::io::Write;

use serde_json::{Value, json};

use super::{Failure, Outcome, output};
use crate::project::{Flags, Project};
use crate::report::{manual, write_json};
use crate::rules::{Definition, Rule, Severity};
use crate::settings::Settings;
use crate::words::printable;

#[derive(clap::Args)]
pub struct ListArguments {
    /// The format of the list
    #[arg(long, value_enum, default_value = "text")]
    format: ListFormat,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ListFormat {
    Text,
    Json,
}

#[derive(clap::Args)]
pub struct ExplainArguments {
    /// A rule, a family, or an outside code such as GEM111
    rule: String,
    #[command(flatten)]
    flags: Flags,
}

/// As they would be for a model in the working folder.
fn settings(flags: &Flags) -> Result<Settings, Failure> {
    Ok(Project::new(Flags { no_baseline: true, ..flags.clone() }).profile(None)?.settings)
}

pub fn list(arguments: &ListArguments) -> Result<Outcome, Failure> {
    let settings = settings(&arguments.flags)?;
    // A rule that the flags leave out is not listed. One that the settings turn off is listed as such.
    let is_listed =
        |rule: Rule| settings.is_on(rule) || arguments.flags.select.is_empty() && arguments.flags.ignore.is_empty();
    let mut rules: Vec<(Rule, &Definition)> = settings.catalogue.rules().filter(|(rule, _)| is_listed(*rule)).collect();
    rules.sort_by_key(|(_, definition)| definition.family());
    output::to_stdout(|out| match arguments.format {
        ListFormat::Text => write_table(&rules, &settings, out),
        ListFormat::Json => write_json(
            &json!({ "version": 1, "rules": rules.iter().map(|(rule, _)| as_json(*rule, &settings)).collect::<Value>() }),
            out,
        ),
    })?;
    Ok(Outcome::Passed)
}

fn write_table(rules: &[(Rule, &Definition)], settings: &Settings, out: &mut dyn Write) -> std::io::Result<()> {
    let width = rules.iter().map(|(_, definition)| definition.name.len()).max().unwrap_or(0);
    for (rule, definition) in rules {
        let level =
            if settings.is_on(*rule) { settings.severity(*rule, Severity::Error).to_string() } else { "off".into() };
        let code = definition.code.as_ref().map(|code| format!(" ({code})")).unwrap_or_default();
        writeln!(
            out,
            "{}",
            printable(&format!("{:width$}  {level:7}  {}{code}", definition.name, definition.summary.trim()))
        )?;
    }
    Ok(())
}

fn as_json(rule: Rule, settings: &Settings) -> Value {
    let definition = settings.catalogue.definition(rule);
    json!({
        "name": definition.name,
        "severity": settings.severity(rule, Severity::Error),
        "enabled": settings.is_on(rule),
        "code": definition.code,
        "summary": definition.summary,
    })
}

pub fn explain(arguments: &ExplainArguments) -> Result<Outcome, Failure> {
    let catalogue = settings(&arguments.flags)?.catalogue;
    let page =
        |rule| format!("{}\n\n{}", catalogue.definition(rule).name, manual::describe(catalogue.definition(rule)));
    let pages: Vec<String> = catalogue.select(&arguments.rule)?.into_iter().map(page).collect();
    output::to_stdout(|out| pages.join("\n\n").lines().try_for_each(|line| writeln!(out, "{}", printable(line))))?;
    Ok(Outcome::Passed)
}
