//! A BCF 2.1 archive: a folder for each topic, with its markup and its viewpoints.

mod guid;
mod markup;
mod topic;
mod viewpoint;

use std::io::{self, Cursor, Write};

use super::Moment;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use super::Run;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
const VERSION: &str = "<Version VersionId=\"2.1\">\n  <DetailedVersion>2.1</DetailedVersion>\n</Version>\n";

pub(super) fn write(run: &Run, out: &mut dyn Write) -> io::Result<()> {
    // Writing to a stream would put each size after its data, which not every reader accepts.
    let mut archive = ZipWriter::new(Cursor::new(vec![]));
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default());
    let mut add = |name: String, xml: &str| {
        archive.start_file(name, options)?;
        archive.write_all(format!("{DECLARATION}\n{xml}").as_bytes())
    };

    add("bcf.version".into(), VERSION)?;
    let moment = Moment::of(run.date, run.files.iter().map(|file| &file.report));
    for (index, topic) in topic::topics(run).iter().enumerate() {
        let viewpoints = viewpoint::viewpoints(topic);
        add(format!("{}/markup.bcf", topic.guid), &markup::markup(topic, index + 1, &viewpoints, &moment))?;
        for viewpoint in &viewpoints {
            add(format!("{}/{}", topic.guid, viewpoint.file_name), &viewpoint.xml())?;
        }
    }
    out.write_all(archive.finish()?.get_ref())
}
