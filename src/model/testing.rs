//! Models for unit tests, from a few statements.

use super::{Instance, Model};
use crate::step::{File, Source};

/// A whole file around `data`.
pub fn file_text(schema: &str, data: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

pub fn with_model<T>(schema: &str, data: &str, test: impl FnOnce(&Model) -> T) -> T {
    let source = Source::open(file_text(schema, data).into_bytes());
    test(&Model::new(File::read(&source)))
}

pub fn instance<'m>(model: &'m Model<'m>, id: u64) -> Instance<'m> {
    model.instances().find(|instance| instance.id() == id).unwrap()
}
