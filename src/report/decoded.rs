//! A message IE by IE, for a reader.

use crate::wire::{Decoded, Ie, Text, Value};
use std::fmt::Write;

/// The lines that show one value. An SDP gets a line for each of its own.
pub fn lines(ie: Ie, value: &Value) -> Vec<String> {
    match value {
        Value::Text(sdp) if ie == Ie::Sdp && sdp.as_bytes().contains(&b'\n') => {
            let lines = sdp.as_bytes().split_inclusive(|octet| *octet == b'\n');
            lines.map(|line| Text(sdp.0.slice_ref(line.strip_suffix(b"\r\n").unwrap_or(line))).to_string()).collect()
        }
        Value::Number(millis) if ie == Ie::RefreshInterval => vec![format!("{millis} ms")],
        other => vec![other.to_string()],
    }
}

pub fn text(decoded: &Decoded) -> String {
    let mut text = decoded.message().map_or("(no message)".to_owned(), |message| message.kind.to_string()) + "\n";
    let width = decoded.fields().map(|(_, ie, _)| ie.to_string().len()).fold(17, usize::max);
    for (offset, ie, value) in decoded.fields() {
        let indent = " ".repeat(width + 9);
        let _ = writeln!(text, "  {offset:>4}  {ie:<width$} {}", lines(ie, value).join(&format!("\n{indent}")));
    }
    for anomaly in decoded.anomalies() {
        let _ = writeln!(text, "  {}: {anomaly}", if anomaly.is_malformed() { "malformed" } else { "note" });
    }
    text
}
