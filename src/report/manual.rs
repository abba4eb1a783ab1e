//! A rule's description in Markdown, for `ifclint explain`, the rule pages and the metadata of machine formats.

use std::fmt::Write;

use crate::rules::Definition;

/// Everything below a rule's name.
pub fn describe(rule: &Definition) -> String {
    let mut text = format!("{}.\n\nDefault severity: {}", rule.summary.trim_end_matches('.'), rule.severity);
    if let Some(code) = &rule.code {
        _ = write!(text, ". Code: {code}");
    }
    text += ".\n";
    if !rule.explanation.trim().is_empty() {
        _ = writeln!(text, "\n{}", rule.explanation.trim());
    }
    if let Some(help) = &rule.help {
        _ = writeln!(text, "\nTo fix it: {}.", help.trim_end_matches('.'));
    }
    if !rule.thresholds.is_empty() {
        text += "\n| Threshold | Default | Meaning |\n| --- | --- | --- |\n";
    }
    for (name, threshold) in &rule.thresholds {
        let number = if (1e-3..1e6).contains(&threshold.default) {
            threshold.default.to_string()
        } else {
            format!("{:e}", threshold.default)
        };
        _ = writeln!(text, "| `{name}` | {} | {} |", format!("{number} {}", threshold.unit).trim(), threshold.meaning);
    }
    if let Some(reference) = &rule.reference {
        _ = writeln!(text, "\nReference: {reference}");
    }
    text
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::Path;

    use super::*;
    use crate::rules::BUILT_IN;

    #[derive(serde::Deserialize)]
    struct Pack {
        title: String,
        #[serde(default)]
        rules: Vec<Definition>,
    }

    fn page(file: &str, pack: &Pack) -> String {
        let mut page =
            format!("<!-- Generated from rules/{file} by `UPDATE_DOCS=1 cargo test`. -->\n\n# {}\n\n", pack.title);
        page += "| Rule | Severity | Fires when |\n| --- | --- | --- |\n";
        for rule in &pack.rules {
            _ = writeln!(
                page,
                "| [`{}`](#{}) | {} | {} |",
                rule.name,
                rule.name.replace('/', ""),
                rule.severity,
                rule.summary
            );
        }
        for rule in &pack.rules {
            _ = write!(page, "\n## {}\n\n{}", rule.name, describe(rule));
        }
        page
    }

    #[test]
    fn rule_pages_are_current() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/rules");
        for (file, text) in BUILT_IN {
            let (path, page) = (folder.join(file).with_extension("md"), page(file, &crate::yaml::parse(text).unwrap()));
            if std::env::var_os("UPDATE_DOCS").is_some() {
                fs::write(&path, &page).unwrap();
            }
            let stored = fs::read_to_string(&path).unwrap_or_default().replace("\r\n", "\n");
            assert!(stored == page, "{} is out of date: run `UPDATE_DOCS=1 cargo test`", path.display());
        }
    }
}
