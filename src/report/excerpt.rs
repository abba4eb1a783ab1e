//! Short windows on the source around a finding's places. A line may be 50 MB long.

use std::ops::Range;

use crate::finding::{Finding, Location};
use crate::step::{self, Source};
use crate::words::printable;

/// The bytes in a window, and how many of them stand before the place in one that is cut.
const WIDTH: usize = 100;
const LEAD: usize = 40;

/// Windows in the order of the file.
#[derive(Debug, Clone)]
pub struct Excerpt(pub Vec<Window>);

/// One line or a part of it, safe to print.
#[derive(Debug, Clone)]
pub struct Window {
    pub line: u32,
    pub text: String,
    pub marks: Vec<Mark>,
}

#[derive(Debug, Clone)]
pub struct Mark {
    /// Bytes of the window's text.
    pub range: Range<usize>,
    /// Which of the finding's related places it is. `None` is the finding's own.
    pub related: Option<usize>,
}

impl Excerpt {
    /// A related place that is only the finding's product is left out, since every format names that anyway.
    pub fn of(finding: &Finding, source: &Source) -> Self {
        let product = finding.product.as_ref().map(|product| product.instance);
        let is_product =
            |location: &Location| location.instance == product && location.instance != finding.location.instance;
        let related = finding.related.iter().enumerate().map(|(index, related)| (related.location, Some(index)));
        let mut places: Vec<(Location, Option<usize>)> =
            related.filter(|(location, _)| !is_product(location)).collect();
        places.push((finding.location, None));
        places.sort_by_key(|(location, _)| location.span);

        let mut windows = vec![];
        let mut rest = if source.text().is_empty() { &[] } else { &places[..] };
        while let Some((first, _)) = rest.first() {
            let shown = window_around(source, first.span.range());
            let fits = |location: &Location| location.line == first.line && location.span.range().end <= shown.end;
            let (together, later) =
                rest.split_at(1 + rest[1..].iter().take_while(|(location, _)| fits(location)).count());
            windows.push(Window::new(source, shown, together));
            rest = later;
        }
        Self(windows)
    }
}

fn is_line_end(byte: Option<&u8>) -> bool {
    matches!(byte, None | Some(b'\n' | b'\r'))
}

fn window_around(source: &Source, place: Range<usize>) -> Range<usize> {
    let text = source.text();
    let start = place.start.max(source.start());
    let before =
        text[source.start()..start].iter().rev().take(WIDTH).take_while(|byte| !is_line_end(Some(byte))).count();
    let after = text[start..].iter().take(WIDTH).take_while(|byte| !is_line_end(Some(byte))).count();
    let lead = if before + place.len().min(after) < WIDTH {
        before
    } else {
        before.min(LEAD.max(WIDTH.saturating_sub(after)))
    };
    let is_inside_character = |at: &usize| text.get(*at).is_some_and(|byte| byte & 0xC0 == 0x80);
    let boundary = |at: usize| (at..at + 4).find(|at| !is_inside_character(at)).unwrap_or(at);
    boundary(start - lead).min(start)..boundary(start + after.min(WIDTH - lead))
}

impl Window {
    fn new(source: &Source, shown: Range<usize>, places: &[(Location, Option<usize>)]) -> Self {
        let (text, first) = (source.text(), places[0].0);
        let is_cut = shown.start > source.start() && !is_line_end(text.get(shown.start - 1));
        let opening = match first.instance {
            Some(id) if is_cut && !text[shown.clone()].contains(&b'=') => format!("#{id}=…"),
            _ if is_cut => "…".into(),
            _ => String::new(),
        };
        let up_to = |end: usize| {
            printable(&step::decode(&text[shown.start..end.clamp(shown.start, shown.end)]).replace('\t', " "))
                .into_owned()
        };
        let closing = if is_line_end(text.get(shown.end)) { "" } else { "…" };
        let window = format!("{opening}{}{closing}", up_to(shown.end));
        let offset = |at: u32| {
            (0..=opening.len() + up_to(at as usize).len()).rfind(|at| window.is_char_boundary(*at)).unwrap_or(0)
        };
        let marks = places.iter().map(|&(location, related)| Mark {
            range: offset(location.span.start)..offset(location.span.end),
            related,
        });
        Self { line: first.line, marks: marks.collect(), text: window }
    }
}
