//! Several files as one capture, merged by time and numbered as `mergecap` would.

use super::compression::Source;
use super::{CaptureError, CaptureFile, Frame};
use crate::monitor::FrameNumber;
use crate::text::joined;
use crate::time::Instant;
use std::fs::File;
use std::path::PathBuf;

/// A ring buffer can have more files than may be open at once, so beyond these each is opened again at its turn.
const MOST_KEPT_OPEN: usize = 8;

struct Waiting {
    start: Instant,
    /// Its place among the files as they were given.
    position: usize,
    path: PathBuf,
    file: Option<CaptureFile>,
}

#[derive(Default)]
pub struct Files {
    pub name: String,
    /// The last to start comes first.
    waiting: Vec<Waiting>,
    is_several: bool,
    pub warnings: Vec<String>,
    pub is_damaged: bool,
}

fn time(file: &CaptureFile) -> Instant {
    file.frame().time.unwrap_or_default()
}

impl Files {
    pub fn one(file: CaptureFile) -> Files {
        let mut files = Files { name: file.name.clone(), ..Files::default() };
        files.add(file, PathBuf::new());
        files
    }

    /// `inspect` is shown each file before it is read.
    pub fn several(
        paths: &[PathBuf],
        mut inspect: impl FnMut(&CaptureFile) -> Result<(), CaptureError>,
    ) -> Result<Files, CaptureError> {
        let (mut files, mut names) = (Files { is_several: true, ..Files::default() }, Vec::new());
        for path in paths {
            let file = CaptureFile::open(path, plain)?;
            inspect(&file)?;
            names.push(file.name.clone());
            files.add(file, path.clone());
        }
        files.name = match &names[..] {
            [first, .., last] if names.len() > 4 => format!("{first} to {last} ({} files)", names.len()),
            names => joined(names, " + "),
        };
        files.waiting.sort_by_key(|waiting| std::cmp::Reverse((waiting.start, waiting.position)));
        if !files.waiting.is_sorted_by(|later, earlier| later.position > earlier.position) {
            files.warnings.push("the files were given out of order, and were read in the order of their times".into());
        }
        Ok(files)
    }

    fn add(&mut self, mut file: CaptureFile, path: PathBuf) {
        if !file.advance() {
            return self.close(file);
        }
        let (start, position) = (time(&file), self.waiting.len());
        let file = (position < MOST_KEPT_OPEN || !path.is_file()).then_some(file);
        self.waiting.push(Waiting { start, position, path, file });
    }

    fn close(&mut self, file: CaptureFile) {
        let name = if self.is_several { format!("{}: ", file.name) } else { String::new() };
        self.warnings.extend(file.warnings.iter().map(|warning| format!("{name}{warning}")));
        self.is_damaged |= file.is_damaged;
    }

    /// The file that starts next, at its first frame.
    fn open_next(&mut self) -> Option<(u32, CaptureFile)> {
        let Waiting { path, file, position, .. } = self.waiting.pop()?;
        let again = || CaptureFile::open(&path, plain).map(|mut file| file.advance().then_some(file));
        match file.map_or_else(again, |file| Ok(Some(file))) {
            Ok(file) => Some((position as u32, file?)),
            Err(error) => {
                self.warnings.push(error.0);
                self.is_damaged = true;
                None
            }
        }
    }

    /// Hands each frame to `take` until the files end or `take` returns false.
    pub fn read(&mut self, mut take: impl FnMut(Frame) -> bool) {
        if !self.is_several {
            let Some((_, mut file)) = self.open_next() else { return };
            while take(file.frame()) && file.advance() {}
            return self.close(file);
        }
        let (mut open, mut number) = (Vec::<(u32, CaptureFile)>::new(), 0);
        loop {
            let earliest = (0..open.len()).min_by_key(|index| time(&open[*index].1));
            let is_due = |next: &Waiting| earliest.is_none_or(|index| next.start < time(&open[index].1));
            if self.waiting.last().is_some_and(is_due) {
                open.extend(self.open_next());
                continue;
            }
            let Some(index) = earliest else { return };
            let (position, file) = &mut open[index];
            number += 1;
            let frame = file.frame();
            if !take(Frame { number: FrameNumber(number), interface: *position << 16 | frame.interface, ..frame }) {
                return;
            }
            if !file.advance() {
                self.close(open.remove(index).1);
            }
        }
    }
}

fn plain(file: File, _: u64) -> Source {
    Box::new(file)
}
