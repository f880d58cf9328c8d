//! The Diameter base format: a header and AVPs, with the dictionary of those that MB2-C uses.

use super::{beyond, limits};
use crate::wire::Anomaly;
use bytes::Bytes;
use nom::combinator::cond;
use nom::number::complete::{be_u8, be_u24, be_u32};
use nom::{IResult, Parser};
use std::net::IpAddr;

pub const HEADER: usize = 20;
pub const VENDOR_3GPP: u32 = 10_415;

pub mod flag {
    pub const REQUEST: u8 = 0x80;
    pub const PROXIABLE: u8 = 0x40;
    pub const ERROR: u8 = 0x20;
    pub const RETRANSMITTED: u8 = 0x10;
    pub(super) const VENDOR: u8 = 0x80;
    pub(super) const MANDATORY: u8 = 0x40;
}

/// An AVP's code, and its vendor, which is 0 in the base protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code(pub u32, pub u32);

#[derive(Clone, Copy, PartialEq)]
enum Data {
    Fixed(usize),
    Any,
    Grouped,
}

macro_rules! dictionary {
    ($($name:ident = $code:literal $vendor:tt $data:expr,)*) => {
        pub mod avp {
            use super::*;
            $(pub const $name: Code = Code($code, $vendor);)*
        }

        fn look_up(code: Code) -> Option<(&'static str, Data)> {
            use Data::*;
            match code {
                $(avp::$name => Some((stringify!($name), $data)),)*
                _ => None,
            }
        }
    };
}

dictionary! {
    HOST_IP_ADDRESS = 257 0 Any,
    AUTH_APPLICATION_ID = 258 0 Fixed(4),
    VENDOR_SPECIFIC_APPLICATION_ID = 260 0 Grouped,
    SESSION_ID = 263 0 Any,
    ORIGIN_HOST = 264 0 Any,
    SUPPORTED_VENDOR_ID = 265 0 Fixed(4),
    VENDOR_ID = 266 0 Fixed(4),
    RESULT_CODE = 268 0 Fixed(4),
    PRODUCT_NAME = 269 0 Any,
    AUTH_SESSION_STATE = 277 0 Fixed(4),
    DESTINATION_REALM = 283 0 Any,
    PROXY_INFO = 284 0 Grouped,
    ORIGIN_REALM = 296 0 Any,
    MAX_REQUESTED_BANDWIDTH_DL = 515 VENDOR_3GPP Fixed(4),
    SUPPORTED_FEATURES = 628 VENDOR_3GPP Grouped,
    FEATURE_LIST_ID = 629 VENDOR_3GPP Fixed(4),
    FEATURE_LIST = 630 VENDOR_3GPP Fixed(4),
    TMGI = 900 VENDOR_3GPP Fixed(6),
    MBMS_STARTSTOP_INDICATION = 902 VENDOR_3GPP Fixed(4),
    MBMS_SERVICE_AREA = 903 VENDOR_3GPP Any,
    MBMS_SESSION_DURATION = 904 VENDOR_3GPP Any,
    MBMS_FLOW_IDENTIFIER = 920 VENDOR_3GPP Fixed(2),
    MBMS_CELL_LIST = 934 VENDOR_3GPP Any,
    QOS_INFORMATION = 1016 VENDOR_3GPP Grouped,
    GUARANTEED_BITRATE_DL = 1025 VENDOR_3GPP Fixed(4),
    QOS_CLASS_IDENTIFIER = 1028 VENDOR_3GPP Fixed(4),
    ALLOCATION_RETENTION_PRIORITY = 1034 VENDOR_3GPP Grouped,
    PRIORITY_LEVEL = 1046 VENDOR_3GPP Fixed(4),
    PRE_EMPTION_CAPABILITY = 1047 VENDOR_3GPP Fixed(4),
    PRE_EMPTION_VULNERABILITY = 1048 VENDOR_3GPP Fixed(4),
    BMSC_ADDRESS = 3500 VENDOR_3GPP Any,
    BMSC_PORT = 3501 VENDOR_3GPP Fixed(4),
    MBMS_BEARER_EVENT_NOTIFICATION = 3503 VENDOR_3GPP Grouped,
    MBMS_BEARER_REQUEST = 3504 VENDOR_3GPP Grouped,
    MBMS_BEARER_RESPONSE = 3505 VENDOR_3GPP Grouped,
    MBMS_BEARER_RESULT = 3506 VENDOR_3GPP Fixed(4),
    TMGI_ALLOCATION_REQUEST = 3509 VENDOR_3GPP Grouped,
    TMGI_ALLOCATION_RESPONSE = 3510 VENDOR_3GPP Grouped,
    TMGI_DEALLOCATION_REQUEST = 3512 VENDOR_3GPP Grouped,
    TMGI_DEALLOCATION_RESPONSE = 3513 VENDOR_3GPP Grouped,
    TMGI_EXPIRY = 3515 VENDOR_3GPP Grouped,
    TMGI_NUMBER = 3516 VENDOR_3GPP Fixed(4),
}

#[derive(Clone, Debug)]
pub struct Avp {
    pub code: Code,
    pub offset: usize,
    pub data: Bytes,
    /// What a grouped AVP of the dictionary holds.
    pub inner: Avps,
}

#[derive(Clone, Debug, Default)]
pub struct Avps(pub Vec<Avp>);

#[derive(Clone, Debug)]
pub struct Diameter {
    pub flags: u8,
    pub command: u32,
    pub application: u32,
    pub hop_by_hop: u32,
    pub end_to_end: u32,
    pub avps: Avps,
}

pub fn bad(offset: usize, problem: String) -> Anomaly {
    Anomaly::BadDiameter { offset, problem }
}

impl Avp {
    pub fn octets(code: Code, data: &[u8]) -> Avp {
        Avp { code, offset: 0, data: Bytes::copy_from_slice(data), inner: Avps::default() }
    }

    pub fn number(code: Code, number: u32) -> Avp {
        Avp::octets(code, &number.to_be_bytes())
    }

    pub fn address(code: Code, address: IpAddr) -> Avp {
        match address {
            IpAddr::V4(v4) => Avp::octets(code, &[&[0, 1], &v4.octets()[..]].concat()),
            IpAddr::V6(v6) => Avp::octets(code, &[&[0, 2], &v6.octets()[..]].concat()),
        }
    }

    pub fn grouped(code: Code, inner: Vec<Avp>) -> Avp {
        let inner = Avps(inner);
        Avp { code, offset: 0, data: inner.encode().into(), inner }
    }

    pub fn as_number(&self) -> Option<u32> {
        self.data[..].try_into().ok().map(u32::from_be_bytes)
    }

    pub fn as_address(&self) -> Option<IpAddr> {
        match self.data.split_at_checked(2)? {
            ([0, 1], octets) => <[u8; 4]>::try_from(octets).ok().map(IpAddr::from),
            ([0, 2], octets) => <[u8; 16]>::try_from(octets).ok().map(IpAddr::from),
            _ => None,
        }
    }
}

fn avp_header(input: &[u8]) -> IResult<&[u8], (Code, usize)> {
    let (input, (code, flags, length)) = (be_u32, be_u8, be_u24).parse(input)?;
    let (input, vendor) = cond(flags & flag::VENDOR != 0, be_u32).parse(input)?;
    Ok((input, (Code(code, vendor.unwrap_or(0)), length as usize)))
}

impl Avps {
    pub fn all(&self, code: Code) -> impl Iterator<Item = &Avp> {
        self.0.iter().filter(move |avp| avp.code == code)
    }

    pub fn first(&self, code: Code) -> Option<&Avp> {
        self.all(code).next()
    }

    pub fn number(&self, code: Code) -> Option<u32> {
        self.first(code)?.as_number()
    }

    /// Reads on until the end or the first flaw. `base` is the offset of `data` in the message.
    fn read(&mut self, data: &Bytes, base: usize, depth: usize) -> Result<(), Anomaly> {
        let mut position = 0;
        while position < data.len() {
            let (offset, rest) = (base + position, &data[position..]);
            let cut = |_| bad(offset, format!("{} octets are too few for an AVP", rest.len()));
            let (after, (code, length)) = avp_header(rest).map_err(cut)?;
            let (header, entry) = (rest.len() - after.len(), look_up(code));
            let flawed = |problem: String| {
                let name = entry.map(|(name, _)| format!(" ({})", name.replace('_', "-"))).unwrap_or_default();
                Err(bad(offset, format!("AVP {}{name} {problem}", code.0)))
            };
            if !(header..=rest.len()).contains(&length) {
                return flawed(format!("has the length {length}, where {header} to {} would fit", rest.len()));
            }
            let mut avp =
                Avp { code, offset, data: data.slice(position + header..position + length), inner: Avps::default() };
            let inside = match entry {
                Some((_, Data::Fixed(size))) if size != avp.data.len() => {
                    return flawed(format!("holds {} octets, not {size}", avp.data.len()));
                }
                Some((_, Data::Grouped)) if depth >= limits::NESTING => {
                    Err(beyond(limits::NESTING, "levels of grouped AVPs"))
                }
                Some((_, Data::Grouped)) => avp.inner.read(&avp.data, offset + header, depth + 1),
                _ => Ok(()),
            };
            self.0.push(avp);
            inside?;
            position += length.next_multiple_of(4);
        }
        Ok(())
    }

    fn encode(&self) -> Vec<u8> {
        let mut octets = Vec::new();
        for Avp { code: code @ Code(number, vendor), data, .. } in &self.0 {
            let is_optional = matches!(*code, avp::PRODUCT_NAME | avp::MBMS_FLOW_IDENTIFIER);
            let (flags, header) = if *vendor == 0 { (0, 8) } else { (flag::VENDOR, 12) };
            let flags = if is_optional { flags } else { flags | flag::MANDATORY };
            let words = [*number, u32::from(flags) << 24 | (header + data.len()) as u32, *vendor];
            octets.extend(words.iter().flat_map(|word| word.to_be_bytes()).take(header).chain(data.iter().copied()));
            octets.resize(octets.len().next_multiple_of(4), 0);
        }
        octets
    }
}

impl Diameter {
    /// The message as far as it can be read, and its first flaw. It fails if there is no header.
    pub fn parse(payload: &Bytes) -> Result<(Diameter, Option<Anomaly>), Anomaly> {
        let header: IResult<_, _> = (be_u8, be_u24, be_u8, be_u24, be_u32, be_u32, be_u32).parse(&payload[..]);
        let cut = |_| bad(0, format!("{} octets are too few for a Diameter header", payload.len()));
        let (_, (version, length, flags, command, application, hop_by_hop, end_to_end)) = header.map_err(cut)?;
        if version != 1 {
            return Err(bad(0, format!("the Diameter version is {version}, not 1")));
        }
        let mut avps = Avps::default();
        let inside = avps.read(&payload.slice(HEADER..), HEADER, 0).err();
        let flaw = match length as usize {
            length if length > limits::OCTETS => Some(beyond(limits::OCTETS, "octets")),
            length if length != payload.len() => {
                Some(bad(1, format!("the length is {length}, and there are {} octets", payload.len())))
            }
            length if length % 4 != 0 => Some(bad(1, format!("the length {length} is no multiple of 4"))),
            _ => inside,
        };
        Ok((Diameter { flags, command, application, hop_by_hop, end_to_end, avps }, flaw))
    }

    pub fn is_request(&self) -> bool {
        self.flags & flag::REQUEST != 0
    }

    pub fn encode(&self) -> Vec<u8> {
        let avps = self.avps.encode();
        let (first, second) = (1 << 24 | (HEADER + avps.len()) as u32, u32::from(self.flags) << 24 | self.command);
        let header = [first, second, self.application, self.hop_by_hop, self.end_to_end];
        header.iter().flat_map(|word| word.to_be_bytes()).chain(avps).collect()
    }
}
