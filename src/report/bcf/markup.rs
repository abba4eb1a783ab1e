//! A topic's `markup.bcf`: what is wrong, where, and what to change.

use super::Moment;
use super::topic::{Topic, file_name};
use super::viewpoint::Viewpoint;
use crate::finding::Finding;
use crate::report::xml::escape;
use crate::rules::Severity;
use crate::words::{amount, grouped};

const AUTHOR: &str = "ifclint";
/// In characters. A title is shown in a narrow list, and the description has the whole text.
const LONGEST_TITLE: usize = 160;

pub fn markup(topic: &Topic, index: usize, viewpoints: &[Viewpoint], moment: &Moment) -> String {
    let (kind, priority) = match topic.first.severity {
        Severity::Error => ("Error", "High"),
        Severity::Warning => ("Warning", "Normal"),
        Severity::Note => ("Info", "Low"),
    };
    let date = format!("{}T{}Z", moment.date, moment.time);
    let description: Vec<String> = description(topic).iter().map(|line| escape(line)).collect();
    // Comments tell the viewpoints of a topic apart.
    let comments = viewpoints.iter().filter(|_| viewpoints.len() > 1).map(|view| comment(topic, view, &date));
    format!(
        r#"<Markup>
  <Header>
    <File isExternal="true">
      <Filename>{file_name}</Filename>
      <Reference>{path}</Reference>
    </File>
  </Header>
  <Topic Guid="{guid}" TopicType="{kind}" TopicStatus="Open">
    <Title>{title}</Title>
    <Priority>{priority}</Priority>
    <Index>{index}</Index>
    <Labels>{rule}</Labels>
    <CreationDate>{date}</CreationDate>
    <CreationAuthor>{AUTHOR}</CreationAuthor>
    <Description>{description}</Description>
  </Topic>
{rest}</Markup>
"#,
        file_name = escape(file_name(topic.file)),
        path = escape(&topic.file.path),
        guid = topic.guid,
        title = escape(&title(topic)),
        rule = escape(&topic.first.rule),
        description = description.join("\n"),
        rest = comments.chain(viewpoints.iter().enumerate().map(reference)).collect::<String>(),
    )
}

fn title(topic: &Topic) -> String {
    let subject = topic.first.product.as_ref().map_or(file_name(topic.file).into(), ToString::to_string);
    let title = match topic.file.definition(topic.first).filter(|_| topic.count() > 1) {
        Some(rule) => format!("{subject}: {} ({})", rule.summary, amount(topic.count(), "finding")),
        None => format!("{subject}: {}", topic.first.message),
    };
    if title.chars().count() > LONGEST_TITLE {
        title.chars().take(LONGEST_TITLE - 1).chain(['…']).collect()
    } else {
        title
    }
}

/// Its lines. An empty one parts two paragraphs.
fn description(topic: &Topic) -> Vec<String> {
    let rule = &*topic.first.rule;
    let mut lines = vec![];
    let mut findings = topic.shown().peekable();
    while let Some(finding) = findings.next() {
        lines.push(statement(topic, finding));
        if findings.peek().is_none_or(|next| next.help != finding.help) {
            lines.extend(finding.help.iter().map(|help| format!("To fix it: {help}")));
            lines.push(String::new());
        }
    }
    let unshown = topic.count() - topic.shown().count();
    if unshown > 0 {
        lines.push(format!("{} more like this; `ifclint check --format html` shows them.", grouped(unshown)));
    }
    if let Some((_, count)) = topic.file.omitted().find(|(omitted, _)| *omitted == rule) {
        lines.push(format!("The file has {} more findings of this rule, which are in no topic.", grouped(count)));
    }
    lines.extend(topic.first.product.iter().map(|product| match &product.global_id {
        Some(global_id) => format!("Product: {product}, GlobalId {}", crate::model::abridge(global_id)),
        None => format!("Product: {product}"),
    }));
    lines.push(format!("File: {}", topic.file.path));
    let summary = topic.file.definition(topic.first).map(|rule| format!(" ({})", rule.summary));
    lines.push(format!("Rule: {rule}{}", summary.unwrap_or_default()));
    lines
}

/// Such as `breakline ends 50 mm from … (line 86, #102, at (412371.214, 5654230.736, 91.973) m)`.
fn statement(topic: &Topic, finding: &Finding) -> String {
    let instance = finding.location.instance.map(|id| format!(", #{id}")).unwrap_or_default();
    let position = finding.position.zip(topic.file.report.units.as_ref());
    let position = position.map(|(position, units)| format!(", at {}", units.position(&position))).unwrap_or_default();
    format!("{} (line {}{instance}{position})", finding.full_message(), finding.location.line)
}

fn comment(topic: &Topic, viewpoint: &Viewpoint, date: &str) -> String {
    format!(
        r#"  <Comment Guid="{}">
    <Date>{date}</Date>
    <Author>{AUTHOR}</Author>
    <Comment>{}</Comment>
    <Viewpoint Guid="{}"/>
  </Comment>
"#,
        viewpoint.guid.child("comment"),
        escape(&statement(topic, viewpoint.finding)),
        viewpoint.guid
    )
}

fn reference((index, Viewpoint { guid, file_name, .. }): (usize, &Viewpoint)) -> String {
    format!(
        r#"  <Viewpoints Guid="{guid}">
    <Viewpoint>{file_name}</Viewpoint>
    <Index>{index}</Index>
  </Viewpoints>
"#
    )
}
