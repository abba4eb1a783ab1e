//! The topic of a file that could not be read, so that an archive without it is not taken for a clean one.

use super::Moment;
use super::guid::Guid;
use crate::report::xml::escape;

/// The topic's id and its `markup.bcf`.
pub fn topic(path: &str, moment: &Moment) -> (Guid, String) {
    let guid = Guid::of(&["unreadable", path]);
    let markup = format!(
        r#"<Markup>
  <Topic Guid="{guid}" TopicType="Error" TopicStatus="Open">
    <Title>{path} could not be read</Title>
    <Priority>High</Priority>
    <CreationDate>{date}T{time}Z</CreationDate>
    <CreationAuthor>ifclint</CreationAuthor>
    <Description>Nothing in this file was checked.</Description>
  </Topic>
</Markup>
"#,
        path = escape(path),
        date = moment.date,
        time = moment.time,
    );
    (guid, markup)
}
