//! `mcxtest decode`

use super::reading::{self, Opened, Reading};
use super::{Error, Exit, Format, print, remark};
use crate::capture::{CaptureFile, Files, Kind, Pace, Signal, dump};
use crate::monitor::FrameNumber;
use crate::report::decoded;
use crate::spec::Strictness;
use crate::text::{counted, inert_json};
use crate::wire::{Decoded, Ies, MessageType, Transport};
use serde::Serialize;
use std::io::{self, BufWriter, Write};
use std::{net::IpAddr, path::PathBuf};

const EXAMPLES: &str = "\
Examples:
  mcxtest decode trial.pcapng
  mcxtest decode --hex '01 0007 7369703a674078'
  mcxtest decode --hex \"$(cat dump.txt)\"
  tcpdump -U -w - udp | mcxtest decode - --format json";

/// Print the messages in a capture, IE by IE
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// pcap or pcapng files, which may be compressed and count as one capture; - for standard input
    #[arg(required_unless_present = "hex", conflicts_with = "hex")]
    capture: Vec<PathBuf>,
    /// Decode these octets in place of a capture: plain hex, or a dump from Wireshark, tcpdump or xxd
    #[arg(long)]
    hex: Option<String>,
    /// text, or json for one line a message
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Serialize)]
struct Line<'a> {
    frame: Option<FrameNumber>,
    /// Seconds since 1970.
    time: Option<f64>,
    source: Option<IpAddr>,
    destination: Option<IpAddr>,
    message: Option<MessageType>,
    ies: &'a Ies,
    ttl: Option<u8>,
    malformed: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    anomalies: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    cut_by_snap_length: bool,
}

fn render(format: Format, decoded: &Decoded, signal: Option<&Signal>) -> String {
    let (datagram, is_cut) = (signal.map(|signal| &signal.datagram), signal.is_some_and(|signal| signal.is_cut));
    let time = signal.and_then(|signal| signal.resolution.and(Some(signal.datagram.time)));
    if format == Format::Json {
        let none = Ies::default();
        let line = Line {
            frame: signal.map(|signal| signal.frame),
            time: time.map(|time| time.since_epoch().to_std().as_secs_f64()),
            source: datagram.map(|datagram| datagram.source.ip()),
            destination: datagram.map(|datagram| datagram.destination.ip()),
            message: decoded.message().map(|message| message.kind),
            ies: decoded.message().map_or(&none, |message| &message.ies),
            ttl: datagram.and_then(|datagram| datagram.ttl),
            malformed: decoded.well_formed().is_none() && decoded.unreadable().is_none() && !is_cut,
            anomalies: decoded.anomalies().iter().map(ToString::to_string).collect(),
            cut_by_snap_length: is_cut,
        };
        return inert_json(serde_json::to_string(&line).unwrap_or_default()) + "\n";
    }
    let heading = signal.map(|Signal { frame, datagram, .. }| {
        let time = time.map_or("no time".to_owned(), |time| time.to_string());
        let ttl = datagram.ttl.map(|ttl| format!(", TTL {ttl}")).unwrap_or_default();
        let cut = if is_cut { ", cut by the snap length" } else { "" };
        let tcp = if datagram.transport == Transport::Tcp { " over TCP" } else { "" };
        format!("frame {frame}, {time}, {} > {}{tcp}{ttl}{cut}\n", datagram.source, datagram.destination)
    });
    heading.unwrap_or_default() + &decoded::text(decoded) + "\n"
}

pub fn main(options: Options) -> Result<Exit, Error> {
    let Some(text) = &options.hex else {
        // A bar would be drawn through the messages on a terminal.
        return show(&options, reading::open_all(&options.capture, !io::IsTerminal::is_terminal(&io::stdout()))?);
    };
    let packets = dump::packets(text).map_err(|problem| format!("--hex: {problem}"))?;
    if packets.iter().all(Vec::is_empty) {
        return Err("--hex holds no octets".into());
    }
    if let Some(capture) = dump::as_capture(&packets) {
        let file = CaptureFile::new("--hex".to_owned(), Box::new(io::Cursor::new(capture)))?;
        return show(&options, Opened { file: Files::one(file), record: None });
    }
    let lanes = options.reading.lanes(None, None, Strictness::Normal)?;
    for octets in packets.into_iter().map(bytes::Bytes::from) {
        let mut codecs = lanes.premises.iter().map(|premises| premises.codec);
        let recognised = codecs.find(|codec| !lanes.is_named && (Kind::of(*codec).is_unmistakable)(&octets));
        let codec = recognised.unwrap_or(lanes.premises[0].codec);
        (Kind::of(codec).decode)(codec, &octets)
            .iter()
            .for_each(|decoded| print(render(options.format, decoded, None)));
    }
    Ok(Exit::Passed)
}

fn show(options: &Options, Opened { file: mut files, record }: Opened<Files>) -> Result<Exit, Error> {
    let lanes = options.reading.lanes(None, record.as_ref(), Strictness::Normal)?;
    // What comes through a pipe may still be happening.
    let pace = if options.capture.iter().all(|path| path.is_file()) { Pace::Patient } else { Pace::AtOnce };
    let (mut out, mut written) = (BufWriter::new(io::stdout()), Ok(()));
    let rest = lanes.reader(pace).read_all(&mut files, |batch| {
        let asked = batch.signals.iter().filter(|signal| signal.lane == 0 || !lanes.is_named);
        let mut all = asked.flat_map(|signal| signal.messages().iter().map(move |decoded| (decoded, signal)));
        written = all
            .try_for_each(|(decoded, signal)| out.write_all(render(options.format, decoded, Some(signal)).as_bytes()))
            .and_then(|()| out.flush());
        written.is_ok()
    });
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(Exit::Passed),
        other => other.map_err(|error| format!("cannot write the messages: {error}"))?,
    }
    let mut notes = lanes.notes(&files.name, files.warnings, &rest)?;
    for (premises, tally) in lanes.premises.iter().zip(&rest.lanes).skip(1).filter(|_| lanes.is_named) {
        let (messages, profile) = (counted(tally.messages, "message"), premises.profile);
        notes.extend((tally.messages > 0).then(|| format!("--profile {profile} shows {messages} more")));
    }
    notes.iter().for_each(|note| remark(format!("warning: {note}")));
    if !rest.inventory.skipped.is_empty() {
        remark(format!("skipped: {}", rest.inventory));
    }
    let is_partial = files.is_damaged || rest.inventory.is_encrypted() || rest.lanes.iter().any(|it| it.has_gap);
    Ok(if is_partial { Exit::Inconclusive } else { Exit::Passed })
}
