//! Answers requests in their order, on a thread that keeps the model last asked about.

use std::collections::HashSet;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;

use lsp_server::{ErrorCode, RequestId};
use lsp_types::Location;
use serde::Serialize;
use serde_json::Value;

use super::client::Client;
use super::document::Revision;
use super::text::Snapshot;
use super::transport;
use crate::model::Model;
use crate::step::{File, Source, Span};

/// What a request is answered from.
pub struct View<'v> {
    pub client: Client,
    pub revision: &'v Revision,
    pub snapshot: &'v Snapshot,
    pub model: &'v Model<'v>,
}

impl View<'_> {
    pub fn location(&self, span: Span) -> Location {
        Location::new(self.revision.uri.clone(), self.snapshot.range(span))
    }
}

type Answer = Box<dyn FnOnce(&View) -> serde_json::Result<Value> + Send>;

enum Job {
    Query(RequestId, Revision, Answer),
    ReleaseModel,
    Finish,
}

/// The requests that have no response yet. Whoever takes one out gives it its response.
#[derive(Clone, Default)]
struct Open(Arc<Mutex<HashSet<RequestId>>>);

impl Open {
    fn ids(&self) -> MutexGuard<'_, HashSet<RequestId>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Queries {
    jobs: Sender<Job>,
    open: Open,
    thread: Option<JoinHandle<()>>,
}

impl Queries {
    pub fn start(client: Client) -> io::Result<Self> {
        let ((jobs, queue), open) = (mpsc::channel(), Open::default());
        let shared = open.clone();
        Ok(Self { jobs, open, thread: Some(super::spawn(move || work(queue, &shared, client))?) })
    }

    pub fn ask<T: Serialize>(
        &self,
        id: RequestId,
        revision: Revision,
        answer: impl FnOnce(&View) -> T + Send + 'static,
    ) {
        if !self.open.ids().insert(id.clone()) {
            return transport::refuse(id, ErrorCode::InvalidRequest, "a request with this id is still open");
        }
        let job = Job::Query(id.clone(), revision, Box::new(|view| serde_json::to_value(answer(view))));
        if self.jobs.send(job).is_err() && self.withdraw(&id) {
            transport::refuse(id, ErrorCode::InternalError, "requests are no longer answered; restart the server");
        }
    }

    /// Tells whether the request was open. Its response is then the caller's to give.
    pub fn withdraw(&self, id: &RequestId) -> bool {
        self.open.ids().remove(id)
    }

    pub fn release_model(&self) {
        _ = self.jobs.send(Job::ReleaseModel);
    }

    /// Waits for the answers to all that was asked.
    pub fn finish(&mut self) {
        _ = self.jobs.send(Job::Finish);
        _ = self.thread.take().map(JoinHandle::join);
    }
}

fn work(queue: Receiver<Job>, open: &Open, client: Client) {
    let is_wanted = |job: &Job| !matches!(job, Job::Query(id, ..) if !open.ids().contains(id));
    let mut jobs = queue.into_iter().take_while(|job| !matches!(job, Job::Finish)).filter(is_wanted).peekable();
    while let Some(job) = jobs.peek() {
        let Job::Query(_, Revision { text, .. }, _) = job else {
            jobs.next();
            continue;
        };
        let (text, snapshot) = (Arc::clone(text), text.snapshot());
        let source = Source::plain(snapshot.text());
        let model = Model::new(File::read(&source));
        let is_on_text = |job: &Job| matches!(job, Job::Query(_, revision, _) if Arc::ptr_eq(&revision.text, &text));
        while let Some(Job::Query(id, revision, answer)) = jobs.next_if(is_on_text) {
            let view = View { client, revision: &revision, snapshot: &snapshot, model: &model };
            let result = panic::catch_unwind(AssertUnwindSafe(|| answer(&view)));
            let is_open = open.ids().remove(&id);
            match result {
                _ if !is_open => {}
                Ok(Ok(result)) => transport::reply(id, result),
                _ => transport::refuse(id, ErrorCode::InternalError, "the request failed inside ifclint"),
            }
        }
    }
}
