//! A SIP message as a start line, header fields and a body.
//!
//! The grammar of most fields is left unchecked: a tester must not call malformed what it only fails to read.

use super::{beyond, limits};
use crate::text::{inert, shortened};
use crate::wire::{Anomaly, MessageType};
use bytes::Bytes;
use ezk_sip_types::header::HeaderParse;
use ezk_sip_types::header::typed::Via;
use ezk_sip_types::msg::{Line, PullParser, StatusLine};

#[derive(Clone, Debug, PartialEq)]
pub enum Start {
    Request { method: String, uri: String },
    Response { status: u16 },
}

#[derive(Clone, Debug)]
pub struct Header {
    /// In its long form.
    pub name: String,
    /// With folded lines joined.
    pub value: String,
    pub offset: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Headers(pub Vec<Header>);

#[derive(Clone, Debug)]
pub struct Sip {
    pub start: Start,
    pub headers: Headers,
    pub body: Bytes,
    pub body_offset: usize,
    pub anomalies: Vec<Anomaly>,
}

pub fn bad(offset: usize, problem: impl Into<String>) -> Anomaly {
    Anomaly::BadSip { offset, problem: problem.into() }
}

/// Foreign text in a sentence of ours.
pub fn quoted(text: &str) -> String {
    format!("`{}`", inert(&shortened(text, 60)))
}

/// Splits at a separator that is neither in quotes nor in angle brackets.
pub fn split(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut in_quotes, mut in_brackets, mut is_escaped) = (false, false, false);
    let is_cut = move |c: char| {
        match c {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' if in_quotes => is_escaped = true,
            '"' if !in_brackets => in_quotes = !in_quotes,
            '<' | '>' if !in_quotes => in_brackets = c == '<',
            _ => {}
        }
        c == separator && !in_quotes && !in_brackets
    };
    text.split(is_cut).map(str::trim)
}

/// The parameters of a field's value, without their quotes. One with no value has an empty one.
pub fn parameters(value: &str) -> impl Iterator<Item = (&str, &str)> {
    let pairs = split(value, ';').skip(1).map(|parameter| parameter.split_once('=').unwrap_or((parameter, "")));
    pairs.map(|(name, value)| (name.trim(), value.trim().trim_matches('"')))
}

pub fn parameter<'a>(value: &'a str, name: &str) -> Option<&'a str> {
    parameters(value).find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value)
}

/// The URI in a From, To or Contact value.
pub fn uri_in(value: &str) -> &str {
    let address = split(value, ';').next().unwrap_or_default();
    address.strip_suffix('>').and_then(|address| address.rsplit_once('<')).map_or(address, |(_, uri)| uri)
}

impl Headers {
    /// Reads fields from `offset` up to the blank line, and gives the offset after that, if there is one.
    pub fn read(source: &Bytes, offset: usize, anomalies: &mut Vec<Anomaly>) -> (Headers, Option<usize>) {
        let (mut headers, mut lines) = (Headers::default(), PullParser::new(source, offset));
        for _ in 0..=limits::HEADERS {
            let offset = lines.progress();
            let line = match lines.next() {
                None => return (headers, Some(lines.head_end())),
                Some(Ok(line)) => line,
                Some(Err(_)) => {
                    anomalies.push(bad(offset, "no blank line ends the header fields"));
                    return (headers, None);
                }
            };
            let field = std::str::from_utf8(line).ok().and_then(|line| Line::parse(source, line).ok());
            match field.map(|(_, field)| field).filter(|field| !field.name.as_print_str().is_empty()) {
                Some(Line { name, value }) => {
                    let name = if name == *"a" { "Accept-Contact" } else { name.as_print_str() }.to_owned();
                    let value = crate::text::joined(value.lines().map(str::trim), " ").trim().to_owned();
                    headers.0.push(Header { name, value, offset });
                }
                None if anomalies.len() < 4 => {
                    anomalies
                        .push(bad(offset, format!("{} is no header field", quoted(&String::from_utf8_lossy(line)))));
                }
                None => {}
            }
        }
        *anomalies = vec![beyond(limits::HEADERS, "header fields")];
        (headers, None)
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &Header> {
        self.0.iter().filter(move |header| header.name.eq_ignore_ascii_case(name))
    }

    pub fn first(&self, name: &str) -> Option<&str> {
        self.all(name).next().map(|header| header.value.as_str())
    }

    /// The values of a field that may be repeated, or be a list.
    pub fn list(&self, name: &str) -> impl Iterator<Item = &str> {
        self.all(name).flat_map(|header| split(&header.value, ',')).filter(|value| !value.is_empty())
    }

    fn content_length(&self) -> Option<Result<usize, Anomaly>> {
        let Header { value, offset, .. } = self.all("Content-Length").next()?;
        Some(value.parse().map_err(|_| bad(*offset, format!("Content-Length {} is no length", quoted(value)))))
    }
}

impl Sip {
    /// Fails only if there is no start line.
    pub fn parse(source: &Bytes) -> Result<Sip, Anomaly> {
        let (start, offset) = start_line(source)?;
        let mut anomalies = Vec::new();
        let (headers, end) = Headers::read(source, offset, &mut anomalies);
        let body_offset = end.unwrap_or(source.len());
        let mut sip = Sip { start, headers, body: source.slice(body_offset..), body_offset, anomalies };
        match sip.headers.content_length() {
            _ if source.len() > limits::OCTETS => sip.anomalies = vec![beyond(limits::OCTETS, "octets")],
            _ if end.is_none() => {}
            Some(Ok(length)) if length > limits::OCTETS.saturating_sub(body_offset) => {
                sip.anomalies = vec![beyond(limits::OCTETS, "octets")]
            }
            Some(Ok(length)) if length > sip.body.len() => {
                let problem = format!("Content-Length is {length}, and the body has {} octets", sip.body.len());
                sip.anomalies.push(bad(body_offset, problem));
            }
            Some(Ok(length)) => sip.body.truncate(length),
            Some(Err(anomaly)) => sip.anomalies.push(anomaly),
            None => {}
        }
        if sip.anomalies.is_empty() {
            sip.anomalies.extend(sip.lack().map(|problem| bad(0, problem)));
        }
        Ok(sip)
    }

    /// How long the message at the start of a stream is; `None` until its header fields are all there.
    pub fn length(stream: &[u8]) -> Option<usize> {
        let mut lines = stream.split_inclusive(|octet| *octet == b'\n').scan(0, |end, line| {
            *end += line.len();
            Some((*end, line))
        });
        let (end, _) = lines.find(|(_, line)| matches!(line, [b'\n'] | [b'\r', b'\n']))?;
        let head = Bytes::copy_from_slice(&stream[..end]);
        let fields = head.iter().position(|octet| *octet == b'\n')? + 1;
        let stated = Headers::read(&head, fields, &mut Vec::new()).0.content_length();
        Some(head.len().saturating_add(stated.and_then(Result::ok).unwrap_or(0)))
    }

    /// What keeps the message from being matched to a transaction.
    fn lack(&self) -> Option<String> {
        let needed = ["Via", "From", "To", "Call-ID", "CSeq"];
        if let Some(name) = needed.iter().find(|name| self.headers.first(name).is_none_or(str::is_empty)) {
            return Some(format!("there is no {name} header field"));
        }
        match (self.cseq(), &self.start) {
            (None, _) => Some("CSeq is not a number and a method".to_owned()),
            (Some((_, named)), Start::Request { method, .. }) if named != method => {
                Some(format!("CSeq names the method {}", quoted(named)))
            }
            _ => None,
        }
    }

    pub fn cseq(&self) -> Option<(u32, &str)> {
        let (number, method) = self.headers.first("CSeq")?.split_once([' ', '\t'])?;
        Some((number.parse().ok()?, method.trim()))
    }

    /// The method of a request, or of the request that a response answers.
    pub fn method(&self) -> &str {
        match &self.start {
            Start::Request { method, .. } => method,
            Start::Response { .. } => self.cseq().map_or("", |(_, method)| method),
        }
    }

    pub fn call_id(&self) -> &str {
        self.headers.first("Call-ID").unwrap_or_default()
    }

    pub fn tag(&self, field: &str) -> Option<&str> {
        parameter(self.headers.first(field)?, "tag")
    }

    pub fn top_via(&self) -> &str {
        self.headers.list("Via").next().unwrap_or_default()
    }

    pub fn branch(&self) -> Option<&str> {
        parameter(self.top_via(), "branch")
    }

    /// The port that the sender wants UDP responses on; `None` for the one that it sent from.
    pub fn response_port(&self) -> Option<u16> {
        let source = Bytes::copy_from_slice(self.top_via().as_bytes());
        let (_, via) = Via::parse(&source, std::str::from_utf8(&source).ok()?).ok()?;
        parameter(self.top_via(), "rport").is_none().then(|| via.sent_by.port.unwrap_or(super::SIP_PORT))
    }

    pub fn kind(&self) -> MessageType {
        use MessageType::*;
        let known = [
            SipInvite,
            SipAck,
            SipBye,
            SipCancel,
            SipInfo,
            SipUpdate,
            SipRegister,
            SipPublish,
            SipSubscribe,
            SipNotify,
            SipOptions,
            SipMessage,
            SipRefer,
        ];
        match known.into_iter().find(|kind| kind.method() == self.method()) {
            _ if matches!(self.start, Start::Response { .. }) => SipResponse,
            Some(SipInvite) if self.tag("To").is_some() => SipReInvite,
            kind => kind.unwrap_or(SipRequest),
        }
    }
}

impl MessageType {
    /// The method of a SIP request.
    pub(crate) fn method(self) -> &'static str {
        crate::text::Named::name(if self == MessageType::SipReInvite { MessageType::SipInvite } else { self })
    }
}

/// The start line, and the offset after it.
fn start_line(source: &Bytes) -> Result<(Start, usize), Anomaly> {
    let offset = source.len() - source.trim_ascii_start().len();
    let line = source[offset..].split_inclusive(|octet| *octet == b'\n').next().unwrap_or_default();
    let text = String::from_utf8_lossy(line);
    let is_token =
        |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_graphic() && !"/:;<>\"".contains(c));
    let start = match text.trim_end().split(' ').collect::<Vec<_>>()[..] {
        ["SIP/2.0", ..] => {
            let status = text.trim_end().parse::<StatusLine>().ok().map(|line| line.code.into_u16());
            status.filter(|status| (100..700).contains(status)).map(|status| Start::Response { status })
        }
        [method, uri, "SIP/2.0"] if is_token(method) && uri.contains(':') => {
            Some(Start::Request { method: method.to_owned(), uri: uri.to_owned() })
        }
        _ => None,
    };
    let no_start =
        || bad(offset, format!("{} is neither a SIP request line nor a status line", quoted(text.trim_end())));
    Ok((start.ok_or_else(no_start)?, offset + line.len()))
}
