//! Frees old diagrams on a thread of its own, since thousands of exact regions take part of a frame.

use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use crate::figure::Diagram;

pub(super) struct Disposal {
    /// Diagrams that cannot be freed yet. The canvas, for one, holds the last until it has drawn
    /// the next.
    waiting: Vec<Arc<Diagram>>,
    unused: Sender<Arc<Diagram>>,
}

impl Disposal {
    pub(super) fn new() -> Self {
        let (unused, queue) = mpsc::channel();
        std::thread::spawn(move || queue.into_iter().for_each(drop));
        Self { waiting: Vec::new(), unused }
    }

    pub(super) fn take(&mut self, diagram: Arc<Diagram>) {
        if !self.waiting.iter().any(|known| Arc::ptr_eq(known, &diagram)) {
            self.waiting.push(diagram);
        }
    }

    pub(super) fn free_the_unused(&mut self) {
        for diagram in self.waiting.extract_if(.., |diagram| Arc::strong_count(diagram) == 1) {
            let _ = self.unused.send(diagram);
        }
    }
}
