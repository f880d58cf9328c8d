//! `mcxtest decode`

use super::reading::{self, Reading};
use super::{Error, Exit, Format, print, remark};
use crate::capture::Signal;
use crate::monitor::FrameNumber;
use crate::report::decoded;
use crate::spec::{Profile, Strictness};
use crate::text::{inert_json, parse_hex};
use crate::wire::{Decoded, Ies, MessageType, Transport, on_network};
use serde::Serialize;
use std::io::{self, BufWriter, Write};
use std::{net::IpAddr, path::PathBuf};

const EXAMPLES: &str = "\
Examples:
  mcxtest decode trial.pcapng
  mcxtest decode --hex '01 0007 7369703a674078'
  tcpdump -U -w - udp | mcxtest decode - --format json";

/// Print the messages in a capture, IE by IE
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// A pcap or pcapng file, gzipped or not; - for standard input
    #[arg(required_unless_present = "hex", conflicts_with = "hex")]
    capture: Option<PathBuf>,
    /// Decode these octets in place of a capture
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
        let (time, ttl) = (time.map_or("no time".to_owned(), |time| time.to_string()), datagram.ttl.unwrap_or(0));
        let cut = if is_cut { ", cut by the snap length" } else { "" };
        let tcp = if datagram.transport == Transport::Tcp { " over TCP" } else { "" };
        format!("frame {frame}, {time}, {} > {}{tcp}, TTL {ttl}{cut}\n", datagram.source, datagram.destination)
    });
    heading.unwrap_or_default() + &decoded::text(decoded) + "\n"
}

pub fn main(mut options: Options) -> Result<Exit, Error> {
    let Some(path) = &options.capture.clone() else {
        let octets =
            parse_hex(options.hex.as_deref().unwrap_or_default()).map_err(|problem| format!("--hex: {problem}"))?;
        if octets.is_empty() {
            return Err("--hex holds no octets".into());
        }
        // No MONP message reads as a whole SIP or Diameter message.
        let octets = bytes::Bytes::from(octets);
        let is_whole =
            |decoded: &Decoded| decoded.well_formed().is_some_and(|message| message.kind != MessageType::KeepAlive);
        if options.reading.dialect.is_none() && on_network::decode(&octets).iter().all(is_whole) {
            options.reading.profile.get_or_insert(Profile::McpttOnNetwork);
        }
        let codec = options.reading.premises(None, None, Strictness::Normal)?.codec;
        let all = if codec.is_on_network() { on_network::decode(&octets) } else { vec![codec.decode(&octets)] };
        all.iter().for_each(|decoded| print(render(options.format, decoded, None)));
        return Ok(Exit::Passed);
    };
    // A bar would be drawn through the messages on a terminal.
    let mut opened = reading::open(path, !io::IsTerminal::is_terminal(&io::stdout()))?;
    let premises = options.reading.premises(None, opened.record.as_ref(), Strictness::Normal)?;
    let (mut signalling, mut out, mut written) = (reading::signalling(&premises), BufWriter::new(io::stdout()), Ok(()));
    let is_piped_in = path.as_os_str() == "-";
    opened.file.read(|frame| {
        written = signalling.read(frame).try_for_each(|signal| {
            out.write_all(render(options.format, &signal.decoded, Some(&signal)).as_bytes())?;
            if is_piped_in { out.flush() } else { Ok(()) }
        });
        written.is_ok()
    });
    match written.and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(Exit::Passed),
        other => other.map_err(|error| format!("cannot write the messages: {error}"))?,
    }
    let rest = signalling.finish();
    if options.reading.look_again(path, &rest) {
        return main(options);
    }
    let notes = reading::notes(&opened.file.name, opened.file.warnings, &rest, &premises)?;
    notes.iter().for_each(|note| remark(format!("warning: {note}")));
    if !rest.inventory.skipped.is_empty() {
        remark(format!("skipped: {}", rest.inventory));
    }
    Ok(if opened.file.is_damaged || !rest.unread.is_empty() { Exit::Inconclusive } else { Exit::Passed })
}
