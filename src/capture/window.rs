//! A window on a stream, from which whole blocks can be borrowed.

use super::compression::Source;
use std::io::{self, Read};
use std::ops::Range;

/// No capture tool writes a larger block, so a larger length is damage.
pub const LARGEST_BLOCK: usize = 16 << 20;
const READ_SIZE: usize = 64 << 10;

pub struct Window {
    source: Source,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// The stream offset of `start`.
    pub offset: u64,
}

/// Why reading stopped before the end.
pub enum Halt {
    Cut,
    Damaged(String),
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Halt {
        // A compressed stream that ends early takes a whole block of frames with it.
        let is_early = error.kind() == io::ErrorKind::UnexpectedEof;
        Halt::Damaged(if is_early { "its compression ends early".to_owned() } else { error.to_string() })
    }
}

impl Window {
    pub fn new(source: Source) -> Window {
        Window { source, buffer: Vec::new(), start: 0, end: 0, offset: 0 }
    }

    /// The stream from the first octet that was not taken.
    pub fn into_source(self) -> Source {
        Box::new(io::Cursor::new(self.buffer[self.start..self.end].to_vec()).chain(self.source))
    }

    /// The next `length` octets, or fewer at the end of the stream.
    #[inline]
    pub fn peek(&mut self, length: usize) -> io::Result<&[u8]> {
        if self.end - self.start < length {
            self.fill(length)?;
        }
        Ok(&self.buffer[self.start..self.end.min(self.start + length)])
    }

    #[cold]
    fn fill(&mut self, length: usize) -> io::Result<()> {
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        while self.end < length {
            self.buffer.resize(self.buffer.len().max(length.min(2 * self.end)).max(READ_SIZE), 0);
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(0) => break,
                Ok(count) => self.end += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Leaves the next `length` octets behind, and says where they lie until the next look ahead.
    #[inline]
    pub fn take(&mut self, length: usize) -> Result<Range<usize>, Halt> {
        if length > LARGEST_BLOCK {
            return Err(Halt::Damaged(format!("a length of {length} octets")));
        }
        if self.peek(length)?.len() < length {
            return Err(Halt::Cut);
        }
        (self.start, self.offset) = (self.start + length, self.offset + length as u64);
        Ok(self.start - length..self.start)
    }

    #[inline]
    pub fn taken(&self, place: Range<usize>) -> &[u8] {
        &self.buffer[place]
    }
}
