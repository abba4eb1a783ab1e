//! What the client can do, what the server offers it, and the options that it may set.

use lsp_types::{
    CodeActionKind, CodeActionOptions, InitializeResult, OneOf, ServerCapabilities, ServerInfo, TextDocumentSyncKind,
    TextDocumentSyncOptions,
};
use serde::Deserialize;
use serde_json::Value;

use super::actions;
use super::position::Encoding;

#[derive(Debug, Clone, Copy)]
pub struct Client {
    pub encoding: Encoding,
    pub shows_markdown: bool,
    pub takes_document_symbols: bool,
    pub takes_versioned_edits: bool,
}

impl Client {
    /// Each capability is read by itself, so that an odd one elsewhere does not cost the session.
    pub fn greet(initialize: &Value) -> (Self, InitializeResult) {
        let capability = |path: &str| initialize["capabilities"].pointer(path);
        let is_on = |path| capability(path).and_then(Value::as_bool).unwrap_or(false);
        let names = |path| capability(path).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str);
        let client = Self {
            encoding: names("/general/positionEncodings").find_map(Encoding::named).unwrap_or(Encoding::Utf16),
            shows_markdown: names("/textDocument/hover/contentFormat").any(|format| format == "markdown"),
            takes_document_symbols: is_on("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            takes_versioned_edits: is_on("/workspace/workspaceEdit/documentChanges"),
        };
        let server = ServerInfo { name: "ifclint".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        (client, InitializeResult { capabilities: client.offer(), server_info: Some(server) })
    }

    fn offer(self) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(lsp_types::SaveOptions { include_text: Some(false) }.into()),
            ..TextDocumentSyncOptions::default()
        };
        let kinds = vec![CodeActionKind::QUICKFIX, actions::FIX_ALL];
        let actions = CodeActionOptions { code_action_kinds: Some(kinds), ..CodeActionOptions::default() };
        ServerCapabilities {
            position_encoding: Some(self.encoding.name().into()),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            code_action_provider: Some(actions.into()),
            ..ServerCapabilities::default()
        }
    }
}

/// What concerns only the editor. How a model is checked stands in its settings file.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
    pub debounce_ms: u16,
    pub max_diagnostics: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { debounce_ms: 200, max_diagnostics: 1000 }
    }
}
