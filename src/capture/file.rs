//! pcap and pcapng files, plain or gzipped, as a stream of frames.

use crate::monitor::FrameNumber;
use crate::text::inert;
use crate::time::{Instant, Span};
use pcap_parser::{Block, OptionCode, PcapHeader, PcapNGOption};
use std::io::{self, Read};
use std::{fs::File, path::Path};

/// No capture tool writes a larger block, so a larger length is damage.
const LARGEST_BLOCK: usize = 16 << 20;
const MOST_INTERFACES: usize = 1 << 16;
const READ_SIZE: usize = 128 << 10;
const SECTION_HEADER: [u8; 4] = [0x0a, 0x0d, 0x0d, 0x0a];
const OBSOLETE_PACKET: u32 = 2;
/// Blocks that hold no packet and yet get a frame number in Wireshark: journal entries and custom blocks.
const NUMBERED_BLOCKS: [u32; 3] = [9, 0x0000_0bad, 0x4000_0bad];

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct CaptureError(pub String);

pub struct Frame<'a> {
    pub number: FrameNumber,
    pub time: Option<Instant>,
    /// The length of one tick of the timestamps.
    pub resolution: Span,
    pub link_type: u16,
    pub interface: u32,
    pub data: &'a [u8],
    /// Whether the snap length cut it.
    pub is_cut: bool,
}

/// A window on a stream, from which whole blocks can be borrowed.
struct Window {
    source: Box<dyn Read>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// The stream offset of `start`.
    offset: u64,
}

impl Window {
    /// The next `length` octets, or fewer at the end of the stream.
    fn peek(&mut self, length: usize) -> io::Result<&[u8]> {
        if self.end - self.start < length {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            self.buffer.resize(self.buffer.len().max(length).max(READ_SIZE), 0);
            while self.end < length {
                match self.source.read(&mut self.buffer[self.end..]) {
                    Ok(0) => break,
                    Ok(count) => self.end += count,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(&self.buffer[self.start..self.end.min(self.start + length)])
    }

    /// The next `length` octets, which are then left behind.
    fn take(&mut self, length: usize) -> Result<&[u8], Halt> {
        if length > LARGEST_BLOCK {
            return Err(Halt::Damaged(format!("a length of {length} octets")));
        }
        if self.peek(length)?.len() < length {
            return Err(Halt::Cut);
        }
        (self.start, self.offset) = (self.start + length, self.offset + length as u64);
        Ok(&self.buffer[self.start - length..self.start])
    }
}

/// Why reading stopped before the end.
enum Halt {
    Cut,
    Damaged(String),
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Halt {
        if error.kind() == io::ErrorKind::UnexpectedEof { Halt::Cut } else { Halt::Damaged(error.to_string()) }
    }
}

struct Interface {
    link_type: u16,
    snap_length: u32,
    /// `None` for a resolution too fine to mean anything.
    ticks_per_second: Option<u128>,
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
    /// The comments of the first section header.
    pub comments: Vec<String>,
    pub warnings: Vec<String>,
    /// Whether reading stopped at damage, so that what follows is unjudged.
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
    pub fn open(path: &Path, wrap: impl FnOnce(File, u64) -> Box<dyn Read>) -> Result<CaptureFile, CaptureError> {
        if path == Path::new("-") {
            return CaptureFile::new("standard input".to_owned(), Box::new(io::stdin()));
        }
        let name = inert(&path.display().to_string()).into_owned();
        let file = File::open(path).map_err(|error| CaptureError(format!("cannot read {name}: {error}")))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        CaptureFile::new(name, wrap(file, size))
    }

    pub fn new(name: String, source: Box<dyn Read>) -> Result<CaptureFile, CaptureError> {
        let unreadable = |error| CaptureError(format!("cannot read {name}: {error}"));
        let window = |source| Window { source, buffer: Vec::new(), start: 0, end: 0, offset: 0 };
        let mut input = window(source);
        if input.peek(2).map_err(unreadable)? == [0x1f, 0x8b] {
            let whole = io::Cursor::new(input.buffer[..input.end].to_vec()).chain(input.source);
            input = window(Box::new(flate2::read::MultiGzDecoder::new(whole)));
        }
        let opening = input.peek(24).map_err(unreadable)?;
        let classic = match pcap_parser::parse_pcap_header(opening) {
            _ if opening.starts_with(&SECTION_HEADER) => None,
            Ok((_, header)) => Some(header),
            Err(_) if opening.is_empty() => return Err(CaptureError(format!("{name} is empty"))),
            Err(_) => {
                let start = hex::encode(&opening[..opening.len().min(4)]);
                return Err(CaptureError(format!("{name} has no whole pcap or pcapng header: it starts with {start}")));
            }
        };
        let (section, comments, warnings) = Default::default();
        let mut file =
            CaptureFile { name, window: input, classic, section, numbered: 0, comments, warnings, is_damaged: false };
        let opened = if file.classic.is_some() { file.window.take(24).map(drop) } else { file.block(&mut |_| ()) };
        opened.map_err(|_| CaptureError(format!("{} has a damaged or incomplete header", file.name)))?;
        Ok(file)
    }

    /// Hands each frame to `take` until the file ends or `take` returns false.
    pub fn read(&mut self, mut take: impl FnMut(Frame) -> bool) {
        let mut wanted = true;
        while wanted {
            let offset = self.window.offset;
            let step = match self.window.peek(1).map(<[u8]>::is_empty) {
                Ok(true) => return,
                Ok(false) if self.classic.is_some() => self.record(&mut |frame| wanted = take(frame)),
                Ok(false) => self.block(&mut |frame| wanted = take(frame)),
                Err(error) => Err(error.into()),
            };
            let (Err(halt), frame) = (step, self.numbered) else { continue };
            self.is_damaged = matches!(halt, Halt::Damaged(_));
            return self.warnings.push(match halt {
                Halt::Cut => {
                    format!("the file is cut off in mid-packet after frame {frame}; it was read up to there")
                }
                Halt::Damaged(why) => {
                    format!("the file is damaged at offset {offset} ({why}); it was read up to frame {frame}")
                }
            });
        }
    }

    fn record(&mut self, take: &mut impl FnMut(Frame)) -> Result<(), Halt> {
        let Some(header) = &self.classic else { return Ok(()) };
        let big_endian = header.is_bigendian();
        let opening = self.window.peek(16)?;
        let [seconds, fraction, captured, original] = [0, 4, 8, 12].map(|at| word(opening, at, big_endian));
        let (captured, skipped) = (captured?, if header.is_modified_format() { 24 } else { 16 });
        let resolution = Span::nanos(if header.is_nanosecond_precision() { 1 } else { 1000 });
        let fraction = resolution * fraction?.into();
        let (time, is_cut) = (Some(Instant::after_epoch(Span::secs(seconds?.into()) + fraction)), captured < original?);
        let data = &self.window.take(skipped + captured as usize)?[skipped..];
        self.numbered += 1;
        // The upper bits of the link type say whether frames end in a checksum, which we never look at.
        take(Frame {
            number: FrameNumber(self.numbered),
            time,
            resolution,
            link_type: header.network.0 as u16,
            interface: 0,
            data,
            is_cut,
        });
        Ok(())
    }

    fn block(&mut self, take: &mut impl FnMut(Frame)) -> Result<(), Halt> {
        let is_first = self.window.offset == 0;
        let opening = self.window.peek(16)?;
        if opening.starts_with(&SECTION_HEADER) {
            let big_endian = word(opening, 8, true)? == 0x1a2b_3c4d;
            let major = word(opening, 12, big_endian)? >> if big_endian { 16 } else { 0 } & 0xffff;
            self.section = Section { big_endian, is_foreign: major != 1, interfaces: Vec::new() };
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
        let octets = self.window.take(length)?;
        if self.section.is_foreign {
            return Ok(());
        }
        let parsed = if big_endian { pcap_parser::parse_block_be(octets) } else { pcap_parser::parse_block_le(octets) };
        let field =
            |at| word(octets, at, big_endian).map_err(|_| Halt::Damaged("a block that is too short".to_owned()));
        let ticks = |high: u32, low: u32| Some(u64::from(high) << 32 | u64::from(low));
        let (interface, ticks, data, captured, original) = match parsed.map(|(_, block)| block) {
            Ok(Block::EnhancedPacket(packet)) => {
                (packet.if_id, ticks(packet.ts_high, packet.ts_low), packet.data, packet.caplen, packet.origlen)
            }
            Ok(Block::SimplePacket(packet)) => {
                let snap_length = self.section.interfaces.first().map_or(0, |interface| interface.snap_length);
                (
                    0,
                    None,
                    packet.data,
                    if snap_length == 0 { packet.origlen } else { snap_length.min(packet.origlen) },
                    packet.origlen,
                )
            }
            _ if kind == OBSOLETE_PACKET => {
                let interface = field(8)? >> if big_endian { 16 } else { 0 } & 0xffff;
                (interface, ticks(field(12)?, field(16)?), octets.get(28..).unwrap_or_default(), field(20)?, field(24)?)
            }
            Ok(Block::InterfaceDescription(described)) if self.section.interfaces.len() < MOST_INTERFACES => {
                let resolution =
                    option(&described.options, OptionCode::IfTsresol).and_then(<[u8]>::first).map_or(6, |r| *r);
                let offset = option(&described.options, OptionCode::IfTsoffset).and_then(<[u8]>::first_chunk);
                let offset = offset.map_or(0, |octets| {
                    if big_endian { i64::from_be_bytes(*octets) } else { i64::from_le_bytes(*octets) }
                });
                let base: u128 = if resolution & 0x80 == 0 { 10 } else { 2 };
                self.section.interfaces.push(Interface {
                    link_type: described.linktype.0 as u16,
                    snap_length: described.snaplen,
                    ticks_per_second: base.checked_pow((resolution & 0x7f).into()),
                    offset: Span::secs(offset),
                });
                return Ok(());
            }
            Ok(Block::SectionHeader(header)) if is_first => {
                let comments = header.options.iter().filter(|option| option.code == OptionCode::Comment);
                self.comments = comments.filter_map(|option| Some(option.as_str().ok()?.to_owned())).collect();
                return Ok(());
            }
            Err(_) if matches!(kind, 1 | 3 | 6) => {
                return Err(Halt::Damaged(format!("an unreadable block of type {kind}")));
            }
            _ => {
                self.numbered += u64::from(NUMBERED_BLOCKS.contains(&kind));
                return Ok(());
            }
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
        let data = &data[..data.len().min(captured as usize)];
        self.numbered += 1;
        let (number, is_cut) = (FrameNumber(self.numbered), data.len() < original as usize);
        let resolution = Span::nanos((1_000_000_000 / described.ticks_per_second.unwrap_or(1)) as i64);
        take(Frame { number, time, resolution, link_type: described.link_type, interface, data, is_cut });
        Ok(())
    }
}
