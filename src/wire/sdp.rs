//! Session descriptions, read leniently: the rules about them are the monitor's business.

use super::{Codec, Dialect, Edition, Text, Writing};
use nom::bytes::complete::{tag, take_till1};
use nom::character::complete::{satisfy, space1, u16 as port};
use nom::combinator::{opt, rest};
use nom::sequence::{preceded, separated_pair};
use nom::{IResult, Parser};
use std::net::IpAddr;

/// The `x=value` lines of the session level, or of one medium.
#[derive(Debug, Default)]
pub struct Section<'a>(Vec<(char, &'a str)>);

#[derive(Debug, Default)]
pub struct Sdp<'a> {
    pub session: Section<'a>,
    pub media: Vec<Medium<'a>>,
    /// The first line that has no `x=value` form, or is an `m=` line without its parts.
    pub unreadable: Option<&'a str>,
}

#[derive(Debug)]
pub struct Medium<'a> {
    pub name: &'a str,
    pub port: u16,
    pub protocol: &'a str,
    pub formats: Vec<&'a str>,
    pub lines: Section<'a>,
}

/// A `c=` line, with any `/ttl` suffix taken off the address.
#[derive(Debug, PartialEq)]
pub struct Connection<'a> {
    pub network: &'a str,
    pub family: &'a str,
    pub address: &'a str,
}

impl Connection<'_> {
    pub fn names(&self, address: IpAddr) -> bool {
        (self.network, self.family, self.address.parse()) == ("IN", family(address), Ok(address))
    }
}

impl<'a> Section<'a> {
    pub fn first(&self, letter: char) -> Option<&'a str> {
        self.0.iter().find(|line| line.0 == letter).map(|line| line.1)
    }

    pub fn opening(&self) -> Option<(char, &'a str)> {
        self.0.first().copied()
    }

    /// The values of every `a=name:value` line.
    pub fn attributes(&self, name: &str) -> impl Iterator<Item = &'a str> {
        let lines = self.0.iter().filter(|line| line.0 == 'a');
        lines.filter_map(move |line| line.1.strip_prefix(name)?.strip_prefix(':'))
    }

    pub fn connection(&self) -> Option<Connection<'a>> {
        let address = take_till1(|c| c == '/' || c == ' ');
        let parsed = (word, space1, word, space1, address).parse(self.first('c')?).ok()?;
        let (network, _, family, _, address) = parsed.1;
        Some(Connection { network, family, address })
    }
}

impl<'a> Sdp<'a> {
    pub fn parse(text: &'a str, dialect: Dialect) -> Sdp<'a> {
        let separator = if dialect == Dialect::NistNs3 && !text.contains('\n') { ';' } else { '\n' };
        let mut sdp = Sdp::default();
        for raw in text.split(separator).map(|raw| raw.trim_end_matches('\r')).filter(|raw| !raw.is_empty()) {
            match line(raw) {
                Ok((_, ('m', value))) => match medium(value) {
                    Ok((_, medium)) => sdp.media.push(medium),
                    Err(_) => sdp.unreadable = sdp.unreadable.or(Some(raw)),
                },
                Ok((_, line)) => sdp.media.last_mut().map_or(&mut sdp.session, |m| &mut m.lines).0.push(line),
                Err(_) => sdp.unreadable = sdp.unreadable.or(Some(raw)),
            }
        }
        sdp
    }

    pub fn medium(&self, name: &str) -> Option<&Medium<'a>> {
        self.media.iter().find(|medium| medium.name == name)
    }
}

fn word(input: &str) -> IResult<&str, &str> {
    take_till1(|c| c == ' ').parse(input)
}

fn line(input: &str) -> IResult<&str, (char, &str)> {
    separated_pair(satisfy(|c| c.is_ascii_lowercase()), tag("="), rest).parse(input)
}

fn medium(input: &str) -> IResult<&str, Medium<'_>> {
    let count = opt(preceded(tag("/"), port));
    let (formats, (name, _, port, _, _, protocol)) = (word, space1, port, count, space1, word).parse(input)?;
    let formats = formats.split_whitespace().collect();
    Ok(("", Medium { name, port, protocol, formats, lines: Section::default() }))
}

/// Where a call's speech and its floor control go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ports {
    pub speech: u16,
    pub floor: u16,
}

impl Ports {
    pub fn in_sdp(text: &Text, dialect: Dialect) -> Option<Ports> {
        let text = text.lossy();
        let sdp = Sdp::parse(&text, dialect);
        let port = |name| sdp.medium(name).map(|medium| medium.port).filter(|port| *port != 0);
        Some(Ports { speech: port("audio")?, floor: port("application")? })
    }

    pub fn both(self) -> [u16; 2] {
        [self.speech, self.floor]
    }

    pub fn contains(self, port: u16) -> bool {
        self.both().contains(&port)
    }
}

/// Whether the floor control section has the parameter `mc_queueing`.
pub fn offers_queueing(text: &Text, dialect: Dialect) -> bool {
    let text = text.lossy();
    Sdp::parse(&text, dialect).medium("application").is_some_and(|medium| {
        medium.lines.attributes("fmtp").flat_map(|value| value.split([' ', ';'])).any(|word| word == "mc_queueing")
    })
}

/// Whether the media or floor control may be encrypted.
pub fn is_protected(text: &Text, dialect: Dialect) -> bool {
    let text = text.lossy();
    let Sdp { session, media, .. } = Sdp::parse(&text, dialect);
    let has_keys = |lines: &Section| lines.attributes("key-mgmt").chain(lines.attributes("crypto")).next().is_some();
    has_keys(&session) || media.iter().any(|medium| medium.protocol.contains("SAVP") || has_keys(&medium.lines))
}

pub fn family(address: IpAddr) -> &'static str {
    if address.is_ipv4() { "IP4" } else { "IP6" }
}

/// What differs between the session descriptions that we write.
pub struct Session {
    pub id: u32,
    pub author: IpAddr,
    pub connection: IpAddr,
    /// The port for speech. Floor control is two above it, clear of the speech's RTCP, and video four.
    pub port: u16,
}

impl Session {
    pub fn connection_line(&self) -> String {
        let ttl = if self.connection.is_ipv4() && self.connection.is_multicast() { "/255" } else { "" };
        format!("c=IN {} {}{ttl}", family(self.connection), self.connection)
    }

    /// A description that offers to queue floor requests, where the dialect can say so.
    pub fn write(&self, codec: Codec) -> Text {
        self.write_queueing(codec, true)
    }

    /// A description with no codec that a device can have.
    pub fn write_unusable(&self, codec: Codec) -> Text {
        let text = self.write(codec).lossy().replace("AMR-WB", "X-NO-SUCH-CODEC").replace("H264", "X-NO-SUCH-CODEC");
        // NIST's template cannot name a codec, and without a name a dynamic payload type stands for none.
        text.replace("RTP/AVP 0;", "RTP/AVP 127;").into()
    }

    /// NIST's model finds the addresses and ports by counting spaces, and writes all else anew as it is here.
    fn nist_template(&self) -> String {
        let Session { author, connection, port, .. } = *self;
        let addresses =
            format!("o=- 0 0 IN {} {author};s=-;c=IN {} {connection}/255", family(author), family(connection));
        format!("v=0;{addresses};m=audio {port} RTP/AVP 0;i=speech;m=application {} udp MCPTT;a=fmtp:MCPTT;", port + 2)
    }

    pub fn write_queueing(&self, Codec { edition, dialect, writing }: Codec, queueing: bool) -> Text {
        if (dialect, writing) == (Dialect::NistNs3, Writing::Current) {
            return self.nist_template().into();
        }
        let Session { id, author, port, .. } = *self;
        let lines = [
            "v=0".to_owned(),
            format!("o=- {id} 1 IN {} {author}", family(author)),
            "s=-".to_owned(),
            self.connection_line(),
            "t=0 0".to_owned(),
            format!("m=audio {port} RTP/AVP 97"),
            if edition == Edition::Mcvideo { "i=audio component of MCVideo" } else { "i=speech" }.to_owned(),
            "a=rtpmap:97 AMR-WB/16000".to_owned(),
        ];
        let rest: &[String] = if edition == Edition::Mcvideo {
            &[
                format!("m=video {} RTP/AVP 98", port + 4),
                "i=video component of MCVideo".to_owned(),
                "a=rtpmap:98 H264/90000".to_owned(),
                format!("m=application {} udp MCVideo", port + 2),
                "a=fmtp:MCVideo mc_priority=1".to_owned(),
            ]
        } else {
            // The dialect's separator is `;`, so there the line can have no parameters.
            let parameters = match (dialect, queueing) {
                (Dialect::NistNs3, _) => "",
                (Dialect::Standard, true) => " mc_queueing;mc_priority=255",
                (Dialect::Standard, false) => " mc_priority=255",
            };
            &[format!("m=application {} udp MCPTT", port + 2), format!("a=fmtp:MCPTT{parameters}")]
        };
        let end = if dialect == Dialect::NistNs3 { ";" } else { "\r\n" };
        ([&lines, rest].concat().join(end) + end).into()
    }
}
