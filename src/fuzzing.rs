//! What the targets in `fuzz/` call. It exists only under cargo-fuzz, and is no part of the API.

use crate::capture::{Batch, CaptureFile, Kind, Pace, Reader};
use crate::monitor::{Audit, Premises};
use crate::spec::Profile;
use crate::text::Named;
use crate::wire::on_network::Framer;
use crate::wire::{Codec, Decoded, Dialect};
use bytes::Bytes;

fn codecs() -> impl Iterator<Item = Codec> {
    let nist = Profile::Mcptt.codec().with_dialect(Dialect::NistNs3);
    Profile::ALL.iter().map(|profile| profile.codec()).chain([nist])
}

/// Does with a decoded message what the commands do: shows it, and writes it again.
fn use_up(codec: Codec, decoded: &Decoded) {
    let shown = decoded.fields().map(|(_, _, value)| value.to_string());
    let shown = shown.chain(decoded.anomalies().iter().map(ToString::to_string));
    assert!(!shown.collect::<String>().contains('\x1b'), "an escape sequence would reach the terminal");
    if let Some(message) = decoded.message() {
        let _ = codec.encode(message);
    }
}

/// A datagram on the MONP port.
pub fn monp(input: &[u8]) {
    codecs().for_each(|codec| use_up(codec, &codec.decode(input)));
}

/// A datagram on a port of a call's SDP.
pub fn floor(input: &[u8]) {
    let payload = Bytes::copy_from_slice(input);
    codecs().for_each(|codec| codec.decode_media(&payload).iter().for_each(|decoded| use_up(codec, decoded)));
}

/// A TCP stream of SIP or Diameter, and the same as one datagram.
pub fn on_network(input: &[u8]) {
    let (codec, mut framer) = (Profile::McpttOnNetwork.codec(), Framer::default());
    let mut messages = vec![Bytes::copy_from_slice(input)];
    for piece in input.chunks(1 + usize::from(input.last().copied().unwrap_or(0))) {
        framer.push(piece);
        messages.extend(std::iter::from_fn(|| framer.pop()));
    }
    messages.iter().flat_map(crate::wire::on_network::decode).for_each(|decoded| use_up(codec, &decoded));
}

/// A capture file, through to the rules that judge its traffic.
pub fn capture(input: &[u8]) {
    let source = Box::new(std::io::Cursor::new(input.to_vec()));
    let Ok(mut file) = CaptureFile::new("input".to_owned(), source) else { return };
    let premises = Premises::new(Profile::ALL[input.len() % Profile::ALL.len()]);
    let lanes = [(premises.codec, (Kind::of(premises.codec).ports)(None))];
    let pace = [Pace::Patient, Pace::AtOnce][input.len() / Profile::ALL.len() % 2];
    let (mut reader, mut audit, mut batch) = (Reader::new(lanes, pace), Audit::new(premises), Batch::default());
    let mut release = |reader: &mut Reader, is_end| {
        reader.release(&mut batch, is_end);
        for signal in &batch.signals {
            let judge = |decoded| audit.judge(signal.frame, &signal.datagram, decoded, signal.resolution);
            signal.messages().iter().for_each(judge);
        }
    };
    file.read(|frame| (reader.read(frame).then(|| release(&mut reader, false)), true).1);
    release(&mut reader, true);
    audit.pass_time(reader.finish().end, true);
    audit.finish();
}
