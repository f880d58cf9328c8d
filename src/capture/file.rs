//! pcap and pcapng files as a stream of frames.

use super::compression::{self, Source};
use super::dump;
use super::window::{Halt, LARGEST_BLOCK, Window};
use crate::monitor::FrameNumber;
use crate::text::inert;
use crate::time::{Instant, Span};
use pcap_parser::{Block, OptionCode, PcapHeader, PcapNGOption};
use std::io;
use std::{fs::File, ops::Range, path::Path};

const MOST_INTERFACES: usize = 1 << 16;
const SECTION_HEADER: [u8; 4] = [0x0a, 0x0d, 0x0d, 0x0a];
const OBSOLETE_PACKET: u32 = 2;
const SIMPLE_PACKET: u32 = 3;
const ENHANCED_PACKET: u32 = 6;
/// Blocks that hold no packet and yet get a frame number in Wireshark: journal entries and custom blocks.
const NUMBERED_BLOCKS: [u32; 3] = [9, 0x0000_0bad, 0x4000_0bad];

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct CaptureError(pub String);

#[derive(Clone, Copy, Default)]
pub struct Frame<'a> {
    pub number: FrameNumber,
    pub time: Option<Instant>,
    /// The length of one tick of the timestamps.
    pub resolution: Span,
    pub link_type: u16,
    /// Stands for the file and the interface in it. Each may have a clock of its own.
    pub interface: u32,
    pub data: &'a [u8],
    /// Whether the snap length cut it.
    pub is_cut: bool,
}

struct Interface {
    link_type: u16,
    snap_length: u32,
    /// `None` for a resolution too fine to mean anything.
    ticks_per_second: Option<u128>,
    resolution: Span,
    offset: Span,
}

#[derive(Default)]
struct Section {
    big_endian: bool,
    /// Of a major version that we cannot read.
    is_foreign: bool,
    interfaces: Vec<Interface>,
}

pub struct CaptureFile {
    pub name: String,
    window: Window,
    /// `None` for pcapng.
    classic: Option<PcapHeader>,
    section: Section,
    numbered: u64,
    /// The latest frame, and where its data lies in the window.
    current: (Frame<'static>, Range<usize>),
    is_over: bool,
    /// The comments of the first section header.
    pub comments: Vec<String>,
    pub warnings: Vec<String>,
    /// Whether part of the file could not be read, and so is unjudged.
    pub is_damaged: bool,
}

fn word(octets: &[u8], at: usize, big_endian: bool) -> Result<u32, Halt> {
    let octets = *octets.get(at..).and_then(<[u8]>::first_chunk).ok_or(Halt::Cut)?;
    Ok(if big_endian { u32::from_be_bytes(octets) } else { u32::from_le_bytes(octets) })
}

fn option<'a>(options: &'a [PcapNGOption], code: OptionCode) -> Option<&'a [u8]> {
    options.iter().find(|option| option.code == code)?.as_bytes().ok()
}

impl CaptureFile {
    /// Opens a file, or standard input for `-`. `wrap` is given the file and its size, for a progress bar.
    pub fn open(path: &Path, wrap: impl FnOnce(File, u64) -> Source) -> Result<CaptureFile, CaptureError> {
        if path == Path::new("-") {
            return CaptureFile::new("standard input".to_owned(), Box::new(io::stdin()));
        }
        let name = inert(&path.display().to_string()).into_owned();
        let file = File::open(path).map_err(|error| CaptureError(format!("cannot read {name}: {error}")))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        CaptureFile::new(name, wrap(file, size))
    }

    pub fn new(name: String, source: Source) -> Result<CaptureFile, CaptureError> {
        let unreadable = |error| CaptureError(format!("cannot read {name}: {error}"));
        let mut input = Window::new(source);
        if let Some(decompress) = compression::decompressor(input.peek(4).map_err(unreadable)?) {
            input = Window::new(decompress(input.into_source()));
        }
        if input
            .peek(24)
            .map_err(unreadable)?
            .iter()
            .all(|octet| octet.is_ascii_graphic() || b" \t\r\n".contains(octet))
            && let Some(octets) = of_dump(&name, input.peek(LARGEST_BLOCK + 1).map_err(unreadable)?)?
        {
            input = Window::new(Box::new(io::Cursor::new(octets)));
        }
        let opening = input.peek(24).map_err(unreadable)?;
        let classic = match pcap_parser::parse_pcap_header(opening) {
            _ if opening.starts_with(&SECTION_HEADER) => None,
            Ok((_, header)) => Some(header),
            Err(_) if opening.is_empty() => return Err(CaptureError(format!("{name} is empty"))),
            Err(_) => {
                let (start, way_out) = (hex::encode(&opening[..opening.len().min(4)]), compression::way_out(opening));
                let problem = format!("{name} has no whole pcap or pcapng header: it starts with {start}; {way_out}");
                return Err(CaptureError(problem));
            }
        };
        let (section, current, comments, warnings) = Default::default();
        let (window, numbered, is_over, is_damaged) = (input, 0, false, false);
        let mut file =
            CaptureFile { name, window, classic, section, numbered, current, is_over, comments, warnings, is_damaged };
        let opened = if file.classic.is_some() { file.window.take(24).map(drop) } else { file.block().map(drop) };
        opened.map_err(|_| CaptureError(format!("{} has a damaged or incomplete header", file.name)))?;
        Ok(file)
    }

    /// Hands each frame to `take` until the file ends or `take` returns false.
    pub fn read(&mut self, mut take: impl FnMut(Frame) -> bool) {
        while self.advance() && take(self.frame()) {}
    }

    /// The frame that `advance` has come to.
    #[inline(always)]
    pub fn frame(&self) -> Frame<'_> {
        Frame { data: self.window.taken(self.current.1.clone()), ..self.current.0 }
    }

    /// Goes on to the next frame, if there is one.
    #[inline]
    pub fn advance(&mut self) -> bool {
        while !self.is_over {
            let offset = self.window.offset;
            let step = match self.window.peek(1).map(<[u8]>::is_empty) {
                Ok(true) => break,
                Ok(false) if self.classic.is_some() => self.record(),
                Ok(false) => self.block(),
                Err(error) => Err(error.into()),
            };
            match step {
                Ok(true) => return true,
                Ok(false) => {}
                Err(halt) => self.halt(halt, offset),
            }
        }
        false
    }

    fn halt(&mut self, halt: Halt, offset: u64) {
        let frame = self.numbered;
        (self.is_over, self.is_damaged) = (true, self.is_damaged || matches!(halt, Halt::Damaged(_)));
        self.warnings.push(match halt {
            Halt::Cut => format!("the file is cut off in mid-packet after frame {frame}; it was read up to there"),
            Halt::Damaged(why) => {
                format!("the file is damaged at offset {offset} ({why}); it was read up to frame {frame}")
            }
        });
    }

    #[inline]
    fn record(&mut self) -> Result<bool, Halt> {
        let Some(header) = &self.classic else { return Ok(false) };
        let big_endian = header.is_bigendian();
        let opening: &[u8; 16] = self.window.peek(16)?.first_chunk().ok_or(Halt::Cut)?;
        let field = |at| word(opening, at, big_endian);
        let (seconds, fraction, captured, original) = (field(0)?, field(4)?, field(8)?, field(12)?);
        let tick = if header.is_nanosecond_precision() { 1 } else { 1000 };
        let time = Instant::after_epoch(Span::nanos(i64::from(seconds) * 1_000_000_000 + i64::from(fraction) * tick));
        let skipped = if header.is_modified_format() { 24 } else { 16 };
        let record = self.window.take(skipped + captured as usize)?;
        self.numbered += 1;
        let frame = Frame {
            number: FrameNumber(self.numbered),
            time: Some(time),
            resolution: Span::nanos(tick),
            // The upper bits say whether frames end in a checksum, which we never look at.
            link_type: header.network.0 as u16,
            is_cut: captured < original,
            ..Frame::default()
        };
        self.current = (frame, record.start + skipped..record.end);
        Ok(true)
    }

    /// Reads a block, and says whether it was a frame.
    fn block(&mut self) -> Result<bool, Halt> {
        let is_first = self.window.offset == 0;
        let opening = self.window.peek(16)?;
        if opening.starts_with(&SECTION_HEADER) {
            let big_endian = word(opening, 8, true)? == 0x1a2b_3c4d;
            let major = word(opening, 12, big_endian)? >> if big_endian { 16 } else { 0 } & 0xffff;
            self.section = Section { big_endian, is_foreign: major != 1, interfaces: Vec::new() };
            self.is_damaged |= major != 1;
            if major != 1 && self.warnings.len() < 10 {
                self.warnings
                    .push(format!("a section of pcapng version {major} after frame {} was skipped", self.numbered));
            }
        }
        let big_endian = self.section.big_endian;
        let (kind, length) = (word(opening, 0, big_endian)?, word(opening, 4, big_endian)? as usize);
        if length < 12 || !length.is_multiple_of(4) {
            return Err(Halt::Damaged(format!("a block length of {length}")));
        }
        let place = self.window.take(length)?;
        let octets = self.window.taken(place.clone());
        if self.section.is_foreign {
            return Ok(false);
        }
        let field =
            |at| word(octets, at, big_endian).map_err(|_| Halt::Damaged("a block that is too short".to_owned()));
        let (interface, ticks, start, captured, original) = match kind {
            ENHANCED_PACKET | OBSOLETE_PACKET => {
                let interface = if kind == ENHANCED_PACKET {
                    field(8)?
                } else {
                    field(8)? >> if big_endian { 16 } else { 0 } & 0xffff
                };
                if field(20)? as usize + 32 > length || field(length - 4)? as usize != length {
                    return Err(Halt::Damaged(format!("an unreadable block of type {kind}")));
                }
                (interface, Some(u64::from(field(12)?) << 32 | u64::from(field(16)?)), 28, field(20)?, field(24)?)
            }
            SIMPLE_PACKET if length >= 16 => {
                let snap_length = self.section.interfaces.first().map_or(0, |interface| interface.snap_length);
                (0, None, 12, if snap_length == 0 { field(8)? } else { snap_length.min(field(8)?) }, field(8)?)
            }
            _ => return self.other_block(kind, place, is_first).map(|()| false),
        };
        let undeclared = || Halt::Damaged(format!("a packet on the undeclared interface {interface}"));
        let described = self.section.interfaces.get(interface as usize).ok_or_else(undeclared)?;
        let time = ticks.zip(described.ticks_per_second).map(|(ticks, per_second)| {
            let nanos = match per_second {
                1_000_000_000 => ticks.into(),
                1_000_000 => u128::from(ticks) * 1000,
                _ => u128::from(ticks) * 1_000_000_000 / per_second,
            };
            Instant::after_epoch(Span::clamped(nanos as i128) + described.offset)
        });
        let captured = (captured as usize).min(length - 4 - start);
        self.numbered += 1;
        let (number, is_cut) = (FrameNumber(self.numbered), captured < original as usize);
        let (resolution, link_type) = (described.resolution, described.link_type);
        let frame = Frame { number, time, resolution, link_type, interface, data: &[], is_cut };
        self.current = (frame, place.start + start..place.start + start + captured);
        Ok(true)
    }

    fn other_block(&mut self, kind: u32, place: Range<usize>, is_first: bool) -> Result<(), Halt> {
        let (octets, big_endian) = (self.window.taken(place), self.section.big_endian);
        let parsed = if big_endian { pcap_parser::parse_block_be(octets) } else { pcap_parser::parse_block_le(octets) };
        match parsed.map(|(_, block)| block) {
            Ok(Block::InterfaceDescription(described)) if self.section.interfaces.len() < MOST_INTERFACES => {
                let resolution =
                    option(&described.options, OptionCode::IfTsresol).and_then(<[u8]>::first).map_or(6, |r| *r);
                let offset = option(&described.options, OptionCode::IfTsoffset).and_then(<[u8]>::first_chunk);
                let offset = offset.map_or(0, |octets| {
                    if big_endian { i64::from_be_bytes(*octets) } else { i64::from_le_bytes(*octets) }
                });
                let base: u128 = if resolution & 0x80 == 0 { 10 } else { 2 };
                let ticks_per_second = base.checked_pow((resolution & 0x7f).into());
                self.section.interfaces.push(Interface {
                    link_type: described.linktype.0 as u16,
                    snap_length: described.snaplen,
                    ticks_per_second,
                    resolution: Span::nanos((1_000_000_000 / ticks_per_second.unwrap_or(1)) as i64),
                    offset: Span::secs(offset),
                });
            }
            Ok(Block::SectionHeader(header)) if is_first => {
                let comments = header.options.iter().filter(|option| option.code == OptionCode::Comment);
                self.comments = comments.filter_map(|option| Some(option.as_str().ok()?.to_owned())).collect();
            }
            Err(_) if matches!(kind, 1 | SIMPLE_PACKET) => {
                return Err(Halt::Damaged(format!("an unreadable block of type {kind}")));
            }
            _ => {
                self.numbered += u64::from(NUMBERED_BLOCKS.contains(&kind));
            }
        }
        Ok(())
    }
}

/// The capture that a text is a hex dump of, if it is one.
fn of_dump(name: &str, text: &[u8]) -> Result<Option<Vec<u8>>, CaptureError> {
    let problem = |problem: &str| CaptureError(format!("{name}: {problem}"));
    let (is_whole, text) = (text.len() <= LARGEST_BLOCK, String::from_utf8_lossy(text));
    match dump::is_dump(&text) {
        false => Ok(None),
        true if !is_whole => Err(problem("a hex dump may take up to 16 MiB; text2pcap converts a larger one")),
        true => dump::as_capture(&dump::packets(&text).map_err(|why| problem(&why))?).map(Some).ok_or_else(|| {
            problem("this hex dump has no IP header; `mcxtest decode --hex \"$(cat FILE)\"` reads bare messages")
        }),
    }
}
