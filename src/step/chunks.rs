//! Parses a large text on all cores, with the result of parsing it in one go.

use rayon::prelude::*;

use super::parser::{self, Chunk};
use super::recovery;

/// A few chunks for each thread even out the work. Large ones waste less of the huge pages that their tapes are on.
pub(super) fn size_for(text: &[u8]) -> usize {
    (text.len() / (4 * rayon::current_num_threads())).clamp(1 << 20, 8 << 20)
}

pub(super) fn parse(text: &[u8], start: usize, size: usize) -> Vec<Chunk<'_>> {
    let mut bounds = vec![start];
    while let Some(next) = bounds.last().and_then(|last| likely_statement(text, last.saturating_add(size))) {
        bounds.push(next);
    }
    bounds.push(text.len());
    if let [start, stop] = bounds[..] {
        return vec![parser::parse(text, start, stop)];
    }
    let guesses: Vec<Chunk> = bounds.par_windows(2).map(|pair| parser::parse(text, pair[0], pair[1])).collect();

    // A bound may lie inside a string or a comment. Then the chunk before it ran past it, and the guess is void.
    let mut reached = start;
    let mut chunks = Vec::with_capacity(guesses.len());
    for (guess, stop) in guesses.into_iter().zip(&bounds[1..]) {
        let chunk = if guess.covered.start == reached { guess } else { parser::parse(text, reached, *stop) };
        reached = chunk.covered.end;
        chunks.push(chunk);
    }
    chunks
}

fn likely_statement(text: &[u8], from: usize) -> Option<usize> {
    memchr::memchr_iter(b';', text.get(from..)?)
        .map(|semicolon| text[from + semicolon + 1..].trim_ascii_start())
        .find(|rest| recovery::starts_instance(rest))
        .map(|rest| text.len() - rest.len())
}
