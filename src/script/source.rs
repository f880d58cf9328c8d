//! Source files, places in them, and errors that point at a place.

use super::limits;
use crate::text::{Unknown, inert, is_active};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::io::Read;
use std::{fmt, fs::File, ops::Range, path::Path, sync::Arc};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// Of the file as it is stored.
    pub sha256: String,
}

impl Source {
    pub fn new(name: impl Into<String>, octets: &[u8]) -> Arc<Source> {
        let text = decode(octets).replace("\r\n", "\n").replace('\r', "\n");
        Arc::new(Source { name: name.into(), text, sha256: hex::encode(Sha256::digest(octets)) })
    }

    pub fn read(path: &Path) -> Result<Arc<Source>, LoadError> {
        let name = path.display().to_string();
        let mut octets = Vec::new();
        File::open(path)
            .and_then(|file| file.take(limits::FILE_OCTETS + 1).read_to_end(&mut octets))
            .map_err(|error| LoadError::general(format!("cannot read {name}: {error}")))?;
        if octets.len() as u64 > limits::FILE_OCTETS {
            let limit = limits::FILE_OCTETS >> 20;
            return Err(LoadError::general(format!("{name} is larger than the limit of {limit} MiB")));
        }
        let source = Source::new(name, &octets);
        match misread_at(&octets, &source.text) {
            None => Ok(source),
            Some(range) => Err(Place { source, range }
                .error("this is not UTF-8 throughout, and this line does not read as Windows-1252")
                .hint("save the file as UTF-8")),
        }
    }
}

/// UTF-8 or UTF-16, with or without a byte-order mark; anything else is taken for Windows-1252.
fn decode(octets: &[u8]) -> String {
    let unmarked = match octets {
        [0, 1..=127, ..] => encoding_rs::UTF_16BE,
        [1..=127, 0, ..] => encoding_rs::UTF_16LE,
        _ if std::str::from_utf8(octets).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    unmarked.decode(octets).0.into_owned()
}

/// The first line, comments apart, that shows the guess at an encoding to be wrong. A misread ID would
/// fail a correct device.
fn misread_at(octets: &[u8], text: &str) -> Option<Range<usize>> {
    let is_utf16 = matches!(octets, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, ..] | [_, 0, ..]);
    if is_utf16 || std::str::from_utf8(octets).is_ok() {
        return None;
    }
    let is_misread = |content: &str| {
        if octets.starts_with("\u{feff}".as_bytes()) {
            return content.contains(char::REPLACEMENT_CHARACTER);
        }
        let octets = encoding_rs::WINDOWS_1252.encode(content).0;
        // What accents and typographic marks are in UTF-8, and katakana in Shift JIS.
        let is_telltale = |pair: &[u8]| matches!(pair, [0xc2 | 0xc3, 0x80..=0xbf] | [0xe2, 0x80] | [0x83, _]);
        // Other alphabets fill whole words with high octets.
        octets.windows(2).any(is_telltale) || octets.windows(4).any(|run| run.iter().all(|octet| *octet > 0xa0))
    };
    let mut start = 0;
    text.split_inclusive('\n').find_map(|line| {
        let content = line.split(" #").next().filter(|_| !line.starts_with('#')).unwrap_or_default().trim_end();
        let range = start..start + content.len();
        start += line.len();
        is_misread(content).then_some(range)
    })
}

/// A stretch of a source file.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    pub range: Range<usize>,
}

impl Place {
    pub fn line(&self) -> usize {
        self.source.text[..self.range.start].matches('\n').count() + 1
    }

    /// The line that the place starts on, without its indentation.
    pub fn line_text(&self) -> String {
        inert(self.source.text.lines().nth(self.line() - 1).unwrap_or_default().trim()).into_owned()
    }

    pub fn error(&self, problem: impl Into<String>) -> LoadError {
        LoadError(Box::new(Details { problem: problem.into(), place: Some(self.clone()), ..Details::default() }))
    }

    pub fn unknown(&self, unknown: Unknown) -> LoadError {
        self.error(unknown.problem).hint(unknown.hint)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", inert(&self.source.name), self.line())
    }
}

/// Why a case or a device file cannot be used. It displays with the line and a caret.
#[derive(Clone)]
pub struct LoadError(Box<Details>);

#[derive(Clone, Default)]
struct Details {
    problem: String,
    place: Option<Place>,
    hint: Option<String>,
    notes: Vec<String>,
}

impl LoadError {
    pub(crate) fn general(problem: impl Into<String>) -> LoadError {
        LoadError(Box::new(Details { problem: problem.into(), ..Details::default() }))
    }

    pub(crate) fn problem(&self) -> &str {
        &self.0.problem
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> LoadError {
        self.0.hint = Some(hint.into());
        self
    }

    pub(crate) fn note(mut self, note: String) -> LoadError {
        if !self.0.notes.contains(&note) {
            self.0.notes.push(note);
        }
        self
    }

    pub(crate) fn render(&self, colour: bool) -> String {
        let Details { problem, place, hint, notes } = &*self.0;
        let mut group = Group::with_title(Level::ERROR.primary_title(inert(problem).into_owned()));
        if let Some(Place { source, range }) = place {
            // Replacing octet for octet keeps the range valid.
            let harmless = |c: char| match c {
                '\n' | '\t' => c.to_string(),
                _ if is_active(c) => "?".repeat(c.len_utf8()),
                _ => c.to_string(),
            };
            let text: String = source.text.chars().map(harmless).collect();
            let end = text[range.clone()].find('\n').map_or(range.end, |newline| range.start + newline);
            let snippet = Snippet::source(text).path(inert(&source.name).into_owned());
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(range.start..end)));
        }
        let hint = hint.iter().map(|hint| Level::HELP.message(inert(hint).into_owned()));
        let notes = notes.iter().map(|note| Level::NOTE.message(inert(note).into_owned()));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.elements(hint.chain(notes))])
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// The same as `Display`, so that `unwrap` and `?` in `main` show the line too.
impl fmt::Debug for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for LoadError {}
