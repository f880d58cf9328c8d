//! IEs to the text of a SIP message. The fields of the transaction and the dialog are the caller's.

use super::{LOCATION_INFO, MCPTT_INFO, SDP, items, mcpttinfo};
use crate::wire::{Ie, Ies, Value};

const BOUNDARY: &str = "mcxtest-boundary";

/// A start line and header fields.
pub struct Head(String);

impl Head {
    pub fn request(method: &str, uri: &str) -> Head {
        Head(format!("{method} {uri} SIP/2.0\r\n"))
    }

    pub fn response(status: u16) -> Head {
        let phrase = match status {
            100 => "Trying",
            180 => "Ringing",
            200 => "OK",
            400 => "Bad Request",
            403 => "Forbidden",
            480 => "Temporarily Unavailable",
            481 => "Call/Transaction Does Not Exist",
            487 => "Request Terminated",
            501 => "Not Implemented",
            _ => "Status",
        };
        Head(format!("SIP/2.0 {status} {phrase}\r\n"))
    }

    pub fn add(&mut self, name: &str, value: impl std::fmt::Display) -> &mut Head {
        // A value from a device or a case must not start a field of its own.
        self.0 += &format!("{name}: {}\r\n", value.to_string().replace(['\r', '\n'], " "));
        self
    }

    pub fn add_all<'a>(&mut self, fields: impl Iterator<Item = (&'a str, impl std::fmt::Display)>) {
        for (name, value) in fields {
            self.add(name, value);
        }
    }

    pub fn contact(&mut self, uri: &str, ies: &Ies) -> &mut Head {
        let tags: String = items(ies, Ie::ContactTags).iter().map(|tag| format!(";{}", encoded(tag))).collect();
        self.add("Contact", format!("<{uri}>{tags}"))
    }

    /// The whole message, with the fields and parts that `ies` stand for.
    pub fn finish(mut self, ies: &Ies) -> Vec<u8> {
        for tag in items(ies, Ie::AcceptContact) {
            let (tag, demands) = tag.split_at(tag.find(';').unwrap_or(tag.len()));
            self.add("Accept-Contact", format!("*;{}{demands}", encoded(tag)));
        }
        if let Some(service) = ies.get(Ie::PreferredService) {
            self.add("P-Preferred-Service", service);
        }
        let priorities = [items(ies, Ie::ForeignPriority), items(ies, Ie::ResourcePriority)].concat();
        if !priorities.is_empty() {
            self.add("Resource-Priority", priorities.join(", "));
        }
        if let Some(code) = ies.number(Ie::Warning) {
            let text = if code == 149 { "SIP INFO request pending" } else { "see TS 24.379" };
            self.add("Warning", format!("399 mcxtest.invalid \"{code} {text}\""));
        }
        let body = match &parts(ies)[..] {
            [] => Vec::new(),
            [(content_type, content)] => {
                self.add("Content-Type", content_type);
                content.clone()
            }
            parts => {
                self.add("Content-Type", format!("multipart/mixed;boundary={BOUNDARY}"));
                let framed = parts.iter().flat_map(|(content_type, content)| {
                    [format!("--{BOUNDARY}\r\nContent-Type: {content_type}\r\n\r\n").as_bytes(), content, b"\r\n"]
                        .concat()
                });
                framed.chain(format!("--{BOUNDARY}--\r\n").bytes()).collect()
            }
        };
        self.add("Content-Length", body.len());
        [self.0.as_bytes(), b"\r\n", &body].concat()
    }
}

fn encoded(tag: &str) -> String {
    tag.split_once('=').map_or(tag.to_owned(), |(name, value)| format!("{name}=\"{}\"", value.replace(':', "%3A")))
}

/// Those that `body_parts` lists, in its order; or else all that there is content for.
fn parts(ies: &Ies) -> Vec<(&'static str, Vec<u8>)> {
    let octets = |ie| match ies.get(ie)? {
        Value::Text(text) | Value::Octets(text) => Some(text.as_bytes().to_vec()),
        _ => None,
    };
    let all = [
        (SDP, octets(Ie::Sdp)),
        (MCPTT_INFO, mcpttinfo::write(ies).map(String::into_bytes)),
        (LOCATION_INFO, octets(Ie::Location)),
    ];
    let mut parts: Vec<_> =
        all.into_iter().filter_map(|(content_type, content)| Some((content_type, content?))).collect();
    if ies.has(Ie::BodyParts) {
        let listed = items(ies, Ie::BodyParts);
        let place = |content_type: &str| listed.iter().position(|listed| listed == content_type);
        parts.retain(|part| place(part.0).is_some());
        parts.sort_by_key(|part| place(part.0));
    }
    parts
}
