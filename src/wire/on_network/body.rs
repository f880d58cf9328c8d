//! The parts of a SIP body.

use super::sip::{Headers, Sip, bad, parameter, quoted, split};
use super::{beyond, limits};
use crate::wire::Anomaly;
use bytes::Bytes;

pub struct Part {
    /// In lower case, without parameters.
    pub content_type: String,
    pub content: Bytes,
    pub offset: usize,
}

/// The parts in order, those of nested multipart bodies among them.
pub fn parts(sip: &Sip) -> Result<Vec<Part>, Anomaly> {
    let mut parts = Vec::new();
    if sip.body.trim_ascii().is_empty() {
        return Ok(parts);
    }
    if sip.headers.first("Content-Type").is_none() {
        return Err(bad(sip.body_offset, "the body has no Content-Type"));
    }
    add(&mut parts, &sip.headers, sip.body.clone(), sip.body_offset, 0)?;
    Ok(parts)
}

fn add(parts: &mut Vec<Part>, headers: &Headers, content: Bytes, offset: usize, depth: usize) -> Result<(), Anomaly> {
    let declared = headers.first("Content-Type").unwrap_or("text/plain");
    let content_type = split(declared, ';').next().unwrap_or_default().to_lowercase().replace(' ', "");
    let is_plain =
        |coding: &&str| ["identity", "binary", "8bit", "7bit"].iter().any(|p| p.eq_ignore_ascii_case(coding));
    let mut codings = headers.list("Content-Encoding").chain(headers.list("Content-Transfer-Encoding"));
    let is_read = content_type.starts_with("multipart/") || [super::SDP, super::MCPTT_INFO].contains(&&*content_type);
    if ["application/pkcs7-mime", "multipart/encrypted"].contains(&&*content_type) {
        return Err(Anomaly::Unreadable { why: format!("the body is encrypted ({content_type})") });
    } else if let Some(coding) = codings.find(|coding| is_read && !is_plain(coding)) {
        return Err(Anomaly::Unreadable { why: format!("the body is coded as {}, which is not read", quoted(coding)) });
    } else if parts.len() >= limits::PARTS {
        return Err(beyond(limits::PARTS, "body parts"));
    } else if !content_type.starts_with("multipart/") {
        parts.push(Part { content_type, content, offset });
        return Ok(());
    } else if depth >= limits::NESTING {
        return Err(beyond(limits::NESTING, "levels of multipart bodies"));
    }
    let boundary = parameter(declared, "boundary").filter(|boundary| !boundary.is_empty());
    let boundary = boundary.ok_or_else(|| bad(offset, format!("{} has no boundary", quoted(&content_type))))?;
    for (start, end) in between_boundaries(&content, boundary).map_err(|problem| bad(offset, problem))? {
        let part = content.slice(start..end);
        let (mut anomalies, blank) = (Vec::new(), [&b"\r\n"[..], b"\n"].into_iter().find(|b| part.starts_with(b)));
        // The line end before a boundary belongs to the boundary, yet it also ends an empty part's fields.
        let (headers, body) = match blank {
            Some(blank) => (Headers::default(), Some(blank.len())),
            None => Headers::read(&[&part[..], b"\r\n"].concat().into(), 0, &mut anomalies),
        };
        match anomalies.into_iter().next() {
            Some(Anomaly::BadSip { offset: within, problem }) => {
                return Err(bad(offset + start + within, format!("in a body part, {problem}")));
            }
            Some(anomaly) => return Err(anomaly),
            None => {}
        }
        let body = body.unwrap_or_default().min(part.len());
        add(parts, &headers, part.slice(body..), offset + start + body, depth + 1)?;
    }
    Ok(())
}

/// Where each part starts and ends.
fn between_boundaries(content: &[u8], boundary: &str) -> Result<Vec<(usize, usize)>, String> {
    let (mut extents, mut open, mut position) = (Vec::new(), None, 0);
    for line in content.split_inclusive(|octet| *octet == b'\n') {
        let rest = line.trim_ascii_end().strip_prefix(b"--").and_then(|line| line.strip_prefix(boundary.as_bytes()));
        if let Some(rest @ (b"" | b"--")) = rest {
            let end = position
                - [&b"\r\n"[..], b"\n", b""]
                    .iter()
                    .find(|end| content[..position].ends_with(end))
                    .map_or(0, |end| end.len());
            extents.extend(open.replace(position + line.len()).filter(|start| *start < end).map(|start| (start, end)));
            if rest == b"--" {
                return Ok(extents);
            }
        }
        position += line.len();
    }
    Err(format!(
        "the multipart body {} its boundary {}",
        if open.is_some() { "is not closed by" } else { "lacks" },
        quoted(boundary)
    ))
}
