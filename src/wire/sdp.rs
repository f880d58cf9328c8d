//! Session descriptions, read leniently: the rules about them are the monitor's business.

use super::{Codec, Dialect, Edition, Text};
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
    pub on_network: &'a str,
    pub family: &'a str,
    pub address: &'a str,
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
        let (on_network, _, family, _, address) = parsed.1;
        Some(Connection { on_network, family, address })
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
    fn connection_line(&self) -> String {
        let ttl = if self.connection.is_ipv4() && self.connection.is_multicast() { "/255" } else { "" };
        format!("c=IN {} {}{ttl}", family(self.connection), self.connection)
    }

    /// Another's description with this session's addresses in place of its own.
    pub fn readdress(&self, text: &str) -> String {
        let lines = text.split_inclusive('\n').map(|line| {
            let (content, end) = line.split_at(line.trim_end().len());
            match content.split_once(" IN IP") {
                _ if content.starts_with("c=") => self.connection_line() + end,
                Some((head, _)) if content.starts_with("o=") => {
                    format!("{head} IN {} {}{end}", family(self.author), self.author)
                }
                // An attribute such as a=rtcp can name an address too.
                Some((head, _)) => format!("{head}{end}"),
                None => line.to_owned(),
            }
        });
        lines.collect()
    }

    pub fn write(&self, Codec { edition, dialect }: Codec) -> Text {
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
            let parameters = if dialect == Dialect::Standard { " mc_queueing;mc_priority=255" } else { "" };
            &[format!("m=application {} udp MCPTT", port + 2), format!("a=fmtp:MCPTT{parameters}")]
        };
        let end = if dialect == Dialect::NistNs3 { ";" } else { "\r\n" };
        ([&lines, rest].concat().join(end) + end).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_sorted_into_sections() {
        let text = "v=0\r\nc=IN IP4 239.1.1.7/255\nm=audio 9000/2 RTP/AVP 97 0\r\na=rtpmap:97 AMR\r\nodd\r\n";
        let sdp = Sdp::parse(text, Dialect::Standard);
        let connection = Connection { on_network: "IN", family: "IP4", address: "239.1.1.7" };
        assert_eq!(sdp.session.connection(), Some(connection));
        let audio = sdp.medium("audio").unwrap();
        assert_eq!((audio.port, audio.protocol, &audio.formats[..]), (9000, "RTP/AVP", &["97", "0"][..]));
        assert_eq!(audio.lines.attributes("rtpmap").collect::<Vec<_>>(), ["97 AMR"]);
        assert_eq!(sdp.unreadable, Some("odd"));
    }
}
