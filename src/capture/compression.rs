//! Compressed captures, read as a stream.

use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};
use std::io::{self, BufRead, BufReader, Read};

pub type Source = Box<dyn Read + Send>;

/// What decompresses a stream that opens with these four octets, if it is compressed.
pub fn decompressor(opening: &[u8]) -> Option<fn(Source) -> Source> {
    Some(match opening {
        [0x1f, 0x8b, ..] => |source| Box::new(flate2::read::MultiGzDecoder::new(source)),
        [0x28, 0xb5, 0x2f, 0xfd] | [0x50..=0x5f, 0x2a, 0x4d, 0x18] => {
            |source| Box::new(Zstd { source: BufReader::new(source), frame: FrameDecoder::new(), is_open: false })
        }
        [0x04, 0x22, 0x4d, 0x18] | [0x02, 0x21, 0x4c, 0x18] => {
            |source| Box::new(Lz4(lz4_flex::frame::FrameDecoder::new(BufReader::new(source))))
        }
        _ => return None,
    })
}

/// How to turn a file that opens like this into one that can be read.
pub fn way_out(opening: &[u8]) -> &'static str {
    match opening {
        [0xfd, b'7', b'z', b'X', ..] => "it is compressed with xz, so try `xz -dc FILE | mcxtest check -`",
        [b'B', b'Z', b'h', ..] => "it is compressed with bzip2, so try `bzip2 -dc FILE | mcxtest check -`",
        [b'P', b'K', 3, 4, ..] | [b'7', b'z', 0xbc, 0xaf, ..] => "it is an archive, so unpack it first",
        _ => "if Wireshark opens it, `editcap -F pcapng FILE NEW` converts it",
    }
}

/// Frames that follow one another, as `cat` and parallel compressors write them.
struct Lz4(lz4_flex::frame::FrameDecoder<BufReader<Source>>);

impl Read for Lz4 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer)? {
                0 if !buffer.is_empty() && !self.0.get_mut().fill_buf()?.is_empty() => {}
                count => return Ok(count),
            }
        }
    }
}

struct Zstd {
    source: BufReader<Source>,
    frame: FrameDecoder,
    is_open: bool,
}

impl Zstd {
    /// Decodes a block, or starts the next frame. False at the end of the stream.
    fn advance(&mut self) -> io::Result<bool> {
        let damaged = |error| io::Error::other(format!("zstd: {error}"));
        if self.is_open && !self.frame.is_finished() {
            self.frame.decode_blocks(&mut self.source, BlockDecodingStrategy::UptoBlocks(1)).map_err(damaged)?;
            return Ok(true);
        }
        let stated = self.frame.get_checksum_from_data().filter(|_| std::mem::take(&mut self.is_open));
        if stated.is_some() && stated != self.frame.get_calculated_checksum() {
            return Err(io::Error::other("zstd: the checksum is wrong"));
        }
        match self.source.fill_buf()?.first() {
            None => return Ok(false),
            // A frame of other data, which gives its length.
            Some(0x50..=0x5f) => {
                let mut header = [0; 8];
                self.source.read_exact(&mut header)?;
                io::copy(&mut self.source.by_ref().take(u64::from_le_bytes(header) >> 32), &mut io::sink())?;
            }
            Some(_) => self.is_open = self.frame.reset(&mut self.source).map(|()| true).map_err(damaged)?,
        }
        Ok(true)
    }
}

impl Read for Zstd {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.frame.can_collect() == 0 {
            if !self.advance()? {
                return Ok(0);
            }
        }
        self.frame.read(buffer)
    }
}
