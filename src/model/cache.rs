//! What the layers above work out once for a whole model.

use std::any::Any;
use std::sync::OnceLock;

use super::Model;

/// A list that only grows, with one entry for each type of value.
#[derive(Default)]
pub(super) struct Cache(OnceLock<Box<Entry>>);

struct Entry {
    /// A `OnceLock` of the value. It is filled after the entry is listed, so that one value can build on another.
    cell: Box<dyn Any + Send + Sync>,
    next: Cache,
}

impl Model<'_> {
    /// The model's one value of type `T`, made when it is first asked for.
    ///
    /// `make` must not use the thread pool: a thread that waits there may take up a job that asks for the same value.
    pub fn cached<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> &T {
        let mut cache = &self.cache;
        loop {
            let new_entry = || Box::new(Entry { cell: Box::new(OnceLock::<T>::new()), next: Cache::default() });
            let entry = cache.0.get_or_init(new_entry);
            if let Some(cell) = entry.cell.downcast_ref::<OnceLock<T>>() {
                return cell.get_or_init(make);
            }
            cache = &entry.next;
        }
    }
}
