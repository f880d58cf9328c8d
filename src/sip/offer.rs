//! The SDP answer to an offer (RFC 3264). No media is sent or received on its ports.

use crate::wire::sdp::{Sdp, family};
use crate::wire::{Dialect, Text};
use std::net::IpAddr;

const FIRST_PORT: usize = 30_000;

/// Accepts speech with the first codec offered, and floor control; refuses any other medium.
pub fn answer(offer: &Text, author: IpAddr) -> Text {
    let (offer, address) = (offer.lossy(), format!("IN {} {author}", family(author)));
    let mut lines = vec![format!("v=0\r\no=- 1 1 {address}\r\ns=-\r\nc={address}\r\nt=0 0")];
    for (position, medium) in Sdp::parse(&offer, Dialect::Standard).media.iter().take(16).enumerate() {
        let format = medium.formats.first().copied().unwrap_or("0");
        let is_taken = medium.port != 0 && (medium.name == "audio" || format.eq_ignore_ascii_case("MCPTT"));
        let port = if is_taken { FIRST_PORT + 2 * position } else { 0 };
        lines.push(format!("m={} {port} {} {format}", medium.name, medium.protocol));
        if is_taken && medium.name == "audio" {
            lines.push("i=speech".to_owned());
            for name in ["rtpmap", "fmtp"] {
                let of_format = medium.lines.attributes(name).find(|value| value.split(' ').next() == Some(format));
                lines.extend(of_format.map(|value| format!("a={name}:{value}")));
            }
        }
    }
    (lines.join("\r\n") + "\r\n").as_str().into()
}
