//! An open document, and how far its check is.

use std::sync::Arc;
use std::time::Instant;

use lsp_server::RequestId;
use lsp_types::{CodeActionParams, TextDocumentContentChangeEvent, TextDocumentItem, Uri};

use super::check::Checked;
use super::position::Encoding;
use super::text::Text;
use super::watch::Watch;

/// A document as it was at one moment. It is cheap to copy to another thread.
#[derive(Clone)]
pub struct Revision {
    pub uri: Uri,
    pub version: i32,
    pub text: Arc<Text>,
}

pub struct Document {
    pub revision: Revision,
    /// When the next check starts. While one is due, the result of a running check is stale.
    pub due: Option<Instant>,
    /// The result for the present text and settings, once it is there.
    pub checked: Option<Arc<Checked>>,
    /// Requests for code actions that wait for that result.
    pub waiting: Vec<(RequestId, CodeActionParams)>,
    pub watch: Watch,
    /// Why the last check could not be made.
    pub failure: Option<String>,
}

impl Document {
    pub fn open(item: TextDocumentItem, encoding: Encoding) -> Self {
        let text = Arc::new(Text::new(&item.text, encoding));
        Self {
            revision: Revision { uri: item.uri, version: item.version, text },
            due: Some(Instant::now()),
            checked: None,
            waiting: vec![],
            watch: Watch::default(),
            failure: None,
        }
    }

    pub fn edit(&mut self, version: i32, changes: Vec<TextDocumentContentChangeEvent>, encoding: Encoding) {
        self.revision.version = version;
        for change in changes {
            match change.range {
                Some(range) => Arc::make_mut(&mut self.revision.text).replace(range, &change.text),
                None => self.revision.text = Arc::new(Text::new(&change.text, encoding)),
            }
        }
    }

    pub fn check_at(&mut self, due: Instant) {
        (self.due, self.checked, self.watch) = (Some(due), None, Watch::default());
    }
}
