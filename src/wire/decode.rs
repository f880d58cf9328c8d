//! Octets to IEs. Decoding never fails: it returns what it could read and what was odd.

use super::layout::{Edition, Format, MCVIDEO_CARRIER, Slot, read_as_decimal};
use super::{CallType, Codec, Commencement, Dialect, Identifier, Ie, Ies, Kind, Message, MessageType, Reason};
use super::{Text, Value, WireTime};
use crate::text::counted;
use bytes::Bytes;
use nom::bytes::streaming::take;
use nom::combinator::recognize;
use nom::multi::length_data;
use nom::number::streaming::{be_u8, be_u16};
use nom::{IResult, Needed, Parser};
use std::fmt;

/// What a datagram holds.
#[derive(Clone, Debug, Default)]
pub struct Decoded {
    pub(crate) message: Option<Message>,
    /// Where each IE of `message` starts, in the same order.
    pub(crate) offsets: Offsets,
    pub(crate) anomalies: Vec<Anomaly>,
}

/// No message has more IEs than this holds, and a capture has too many messages to allocate for each.
pub type Offsets = [u16; 28];

/// Something in a datagram that its table does not describe. Offsets count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are explained with their variants")]
pub enum Anomaly {
    /// The datagram, or the carrier in it, is empty.
    Empty,
    /// The type `code` at `offset` names no message.
    ReservedType { offset: usize, code: u8 },
    /// The datagram ends within `ie`, which starts at `offset`; at least `missing` octets are lacking.
    CutShort { ie: Ie, offset: usize, missing: usize },
    /// The `ie` at `offset` has a `length` that it cannot have.
    BadLength { ie: Ie, offset: usize, length: usize },
    /// The unknown IE with `iei` at `offset` runs past the end, so it cannot be skipped.
    Unskippable { offset: usize, iei: u8 },
    /// The unknown IE with `iei` at `offset` was skipped; it takes `length` octets. This is legal.
    UnknownIe { offset: usize, iei: u8, length: usize },
    /// `ie` appears again at `offset`; the first one counts.
    Repeated { ie: Ie, offset: usize },
    /// The IEI of `ie` at `offset` is the table's digits read as decimal: `found` for `wanted`.
    DecimalIei { ie: Ie, offset: usize, found: u8, wanted: u8 },
    /// An MCVideo message stands at the start of the datagram, with no carrier.
    NoCarrier,
    /// The MCVideo carrier has a length field. The sources do not rule that out.
    CarrierLength,
    /// `ie` at `offset` is set by a procedure, though no table has it. This is legal.
    Untabled { ie: Ie, offset: usize },
    /// The length field at `offset` makes a floor control packet `stated` octets long, and `actual` are there.
    BadPacketLength { offset: usize, stated: usize, actual: usize },
    /// The first octet of a floor control message, at `offset`, is `found`: not version 2 with no padding.
    BadFirstOctet { offset: usize, found: u8 },
    /// A SIP message has this `problem` at `offset`.
    BadSip { offset: usize, problem: String },
    /// The mcpttinfo body at `offset` has this `problem`.
    BadXml { offset: usize, problem: String },
    /// The mcpttinfo body could be read, but departs from its schema by this `problem`.
    LooseXml { problem: String },
    /// A Diameter message has this `problem` at `offset`.
    BadDiameter { offset: usize, problem: String },
    /// The message may be sound, but is encrypted or beyond a limit: `why` says which.
    Unreadable { why: String },
}

impl Anomaly {
    /// Whether the datagram is malformed, rather than only unusual.
    pub fn is_malformed(&self) -> bool {
        use Anomaly::*;
        !matches!(self, UnknownIe { .. } | Repeated { .. } | DecimalIei { .. } | CarrierLength | Untabled { .. })
            && !matches!(self, LooseXml { .. } | Unreadable { .. })
    }
}

impl fmt::Display for Anomaly {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Anomaly::BadSip { offset, ref problem } | Anomaly::BadDiameter { offset, ref problem } => {
                write!(f, "{problem}, at offset {offset}")
            }
            Anomaly::BadXml { offset, ref problem } => write!(f, "in the mcpttinfo at offset {offset}, {problem}"),
            Anomaly::LooseXml { ref problem } => write!(f, "in the mcpttinfo, {problem}"),
            Anomaly::Unreadable { ref why } => f.write_str(why),
            Anomaly::Empty => write!(f, "the datagram holds no message"),
            Anomaly::ReservedType { offset, code } => {
                write!(f, "message type {code} (0x{code:02x}) at offset {offset} is reserved")
            }
            Anomaly::CutShort { ie, offset, missing } => {
                write!(f, "{ie} at offset {offset} runs {} past the end", counted(missing, "octet"))
            }
            Anomaly::BadLength { ie, offset, length } => {
                write!(f, "{ie} at offset {offset} has the impossible length {length}")
            }
            Anomaly::Unskippable { offset, iei } => {
                write!(f, "unknown IE 0x{iei:02x} at offset {offset} runs past the end")
            }
            Anomaly::UnknownIe { offset, iei, length } => {
                write!(f, "unknown IE 0x{iei:02x} at offset {offset} skipped ({})", counted(length, "octet"))
            }
            Anomaly::NoCarrier => write!(f, "the MCVideo message at offset 0 is not in a carrier"),
            Anomaly::CarrierLength => write!(f, "the carrier has a length field at offset 1"),
            Anomaly::Untabled { ie, offset } => write!(f, "{ie} at offset {offset} is not in the message's table"),
            Anomaly::BadPacketLength { offset, stated, actual } => {
                write!(f, "the length at offset {offset} stands for {stated} octets, and there are {actual}")
            }
            Anomaly::BadFirstOctet { offset, found } => {
                write!(f, "the octet 0x{found:02x} at offset {offset} does not say version 2 with no padding")
            }
            Anomaly::Repeated { ie, offset } => write!(f, "{ie} is repeated at offset {offset}"),
            Anomaly::DecimalIei { ie, offset, found, wanted } => {
                write!(f, "IEI written in decimal: {ie} at offset {offset} has 0x{found:02x} for 0x{wanted:02x}")
            }
        }
    }
}

impl Decoded {
    /// Adds an IE, unless the message has it already.
    pub(super) fn add(&mut self, offset: usize, ie: Ie, value: Value) {
        if let Some(Message { ies, .. }) = self.message.as_mut().filter(|message| !message.ies.has(ie)) {
            self.offsets[ies.0.len()] = u16::try_from(offset).unwrap_or(u16::MAX);
            ies.0.push((ie, value));
        }
    }

    /// Takes an IE out, if it has this value.
    pub(super) fn remove(&mut self, ie: Ie, value: &Value) {
        let Some(Message { ies, .. }) = &mut self.message else { return };
        if let Some(position) = ies.0.iter().position(|found| (found.0, &found.1) == (ie, value)) {
            ies.0.remove(position);
            self.offsets.copy_within(position + 1.., position);
        }
    }

    /// The message with the IEs that could be read, unless its type is unknown.
    pub fn message(&self) -> Option<&Message> {
        self.message.as_ref()
    }

    /// Everything odd about the datagram, in wire order.
    pub fn anomalies(&self) -> &[Anomaly] {
        &self.anomalies
    }

    /// The message, if the datagram is not malformed.
    pub fn well_formed(&self) -> Option<&Message> {
        self.message().filter(|_| !self.anomalies.iter().any(Anomaly::is_malformed))
    }

    /// Each IE with its offset in the datagram.
    pub fn fields(&self) -> impl Iterator<Item = (usize, Ie, &Value)> {
        let ies = self.message.iter().flat_map(Message::ies);
        ies.zip(self.offsets).map(|((ie, value), offset)| (offset.into(), ie, value))
    }
}

/// Unknown and repeated IEs are listed up to this many, so that a long run of them stays cheap.
const MOST_REMARKS: usize = 16;

/// The message type and what follows it, with any carrier taken off.
fn open<'a>(
    edition: Edition,
    datagram: &'a [u8],
    anomalies: &mut Vec<Anomaly>,
) -> Result<(MessageType, &'a [u8]), Anomaly> {
    let is_type = |code: &u8| edition.message_type(*code).is_some();
    let inner = match (edition, datagram) {
        (Edition::Mcvideo, [MCVIDEO_CARRIER, high, low, inner @ ..])
            if !is_type(high) && usize::from(u16::from_be_bytes([*high, *low])) == inner.len() =>
        {
            anomalies.push(Anomaly::CarrierLength);
            inner
        }
        (Edition::Mcvideo, [MCVIDEO_CARRIER, inner @ ..]) => inner,
        (Edition::Mcvideo, [1..=21, ..]) => return Ok((MessageType::McpttMessage, datagram)),
        (Edition::Mcvideo, [code, ..]) if is_type(code) => {
            anomalies.push(Anomaly::NoCarrier);
            datagram
        }
        _ => datagram,
    };
    let (&code, body) = inner.split_first().ok_or(Anomaly::Empty)?;
    let reserved = Anomaly::ReservedType { offset: datagram.len() - inner.len(), code };
    Ok((edition.message_type(code).ok_or(reserved)?, body))
}

pub fn decode(codec: Codec, datagram: &Bytes) -> Decoded {
    let mut anomalies = Vec::new();
    let (kind, body) = match open(codec.edition, datagram, &mut anomalies) {
        Ok(opened) => opened,
        Err(anomaly) => return Decoded { anomalies: vec![anomaly], ..Decoded::default() },
    };
    let layout = codec.layout(kind);
    let ies = Ies(Vec::with_capacity(layout.len()));
    let mut reader = Reader { codec, datagram, rest: body, ies, offsets: Offsets::default(), anomalies };
    if let Err(anomaly) = reader.read_all(kind, layout) {
        reader.anomalies.push(anomaly);
    }
    let Reader { ies, offsets, anomalies, .. } = reader;
    Decoded { message: Some(Message { kind, ies }), offsets, anomalies }
}

struct Reader<'a> {
    codec: Codec,
    datagram: &'a Bytes,
    rest: &'a [u8],
    ies: Ies,
    offsets: Offsets,
    anomalies: Vec<Anomaly>,
}

impl Reader<'_> {
    fn offset(&self) -> usize {
        self.datagram.len() - self.rest.len()
    }

    fn read_all(&mut self, kind: MessageType, layout: &[Slot]) -> Result<(), Anomaly> {
        let (mandatory, optional) = layout.split_at(layout.partition_point(|slot| slot.1.iei().is_none()));
        for slot in mandatory {
            self.read(*slot)?;
        }
        // The draft's procedure puts the call start time in GROUP CALL ACCEPT, and gives no table for it.
        if (self.codec.edition, kind, self.rest.len()) == (Edition::Draft, MessageType::Accept, Kind::Time.size()) {
            self.remark(Anomaly::Untabled { ie: Ie::CallStartTime, offset: self.offset() });
            return Ok(());
        }
        while let Some(&found) = self.rest.first() {
            let offset = self.offset();
            let known = optional.iter().find_map(|slot| {
                let wanted = slot.1.iei()?;
                (wanted == found || read_as_decimal(wanted) == Some(found)).then_some((*slot, wanted))
            });
            match known {
                Some((slot, wanted)) => {
                    if found != wanted && self.codec.dialect == Dialect::Standard {
                        self.remark(Anomaly::DecimalIei { ie: slot.0, offset, found, wanted });
                    }
                    self.read(slot)?;
                }
                None => {
                    let skipped = skip_unknown(self.rest);
                    self.rest = skipped.map_err(|_| Anomaly::Unskippable { offset, iei: found })?.0;
                    self.remark(Anomaly::UnknownIe { offset, iei: found, length: self.offset() - offset });
                }
            }
        }
        Ok(())
    }

    fn remark(&mut self, anomaly: Anomaly) {
        if self.anomalies.len() < MOST_REMARKS {
            self.anomalies.push(anomaly);
        }
    }

    fn read(&mut self, slot: Slot) -> Result<(), Anomaly> {
        let (ie, offset) = (slot.0, self.offset());
        let (rest, octets) = value_part(slot, self.rest).map_err(|error| {
            let missing = if let nom::Err::Incomplete(Needed::Size(size)) = error { size.get() } else { 1 };
            Anomaly::CutShort { ie, offset, missing }
        })?;
        self.rest = rest;
        if slot.1.iei().is_some() && self.ies.has(ie) {
            self.remark(Anomaly::Repeated { ie, offset });
            return Ok(());
        }
        let numeric_id = ie.kind() == Kind::Id && self.codec.dialect == Dialect::NistNs3;
        let empty = octets.is_empty() && (ie.kind() == Kind::Id || ie == Ie::Sdp);
        if empty || (numeric_id && octets.len() != 4) {
            self.anomalies.push(Anomaly::BadLength { ie, offset, length: octets.len() });
        }
        self.offsets[self.ies.0.len()] = u16::try_from(offset).unwrap_or(u16::MAX);
        let value = self.value(ie.kind(), octets);
        self.ies.0.push((ie, value));
        Ok(())
    }

    fn value(&self, kind: Kind, octets: &[u8]) -> Value {
        let number = || octets.iter().fold(0u64, |number, octet| number << 8 | u64::from(*octet));
        let nist = self.codec.dialect == Dialect::NistNs3;
        match kind {
            Kind::Identifier => Identifier(number() as u16).into(),
            Kind::Number(_) => Value::Number(number() as u32),
            // What MCVideo means by the codes above 5 is not known.
            Kind::CallType if self.codec.edition == Edition::Mcvideo && number() > 5 => {
                CallType::Reserved(number() as u8).into()
            }
            Kind::CallType => CallType::from_code(number() as u8).into(),
            Kind::Commencement => Commencement::from_code(number() as u8).into(),
            Kind::Reason => Reason::from_code(number() as u8).into(),
            Kind::Time if nist => WireTime::from_millis(number() >> 8).into(),
            Kind::Time => WireTime::from_secs(number()).into(),
            Kind::Id if nist && octets.len() == 4 => Text::from(number().to_string()).into(),
            Kind::Id | Kind::Text => Value::Text(Text(self.datagram.slice_ref(octets))),
            Kind::Octets | Kind::Queue | Kind::Boolean | Kind::List | Kind::Arp => {
                Value::Octets(Text(self.datagram.slice_ref(octets)))
            }
            Kind::Flag => Value::Present,
        }
    }
}

fn value_part(Slot(ie, format): Slot, input: &[u8]) -> IResult<&[u8], &[u8], ()> {
    let input = if format.iei().is_some() { be_u8(input)?.0 } else { input };
    match format {
        Format::V | Format::Tv(_) => take(ie.kind().size()).parse(input),
        Format::LvE | Format::TlvE(_) => length_data(be_u16).parse(input),
        Format::Lv | Format::Field(_) => length_data(be_u8).parse(input),
        Format::TypedLvE(_) => recognize((be_u8, length_data(be_u16))).parse(input),
        Format::Rest => take(input.len()).parse(input),
    }
}

/// Annex I.2.2.7: the IEI alone tells the format of an IE that the message does not define.
fn skip_unknown(input: &[u8]) -> IResult<&[u8], &[u8], ()> {
    let (input, iei) = be_u8(input)?;
    match iei {
        0x80..=0xff => take(0usize).parse(input),
        0x78..=0x7f => length_data(be_u16).parse(input),
        0x00..=0x77 => length_data(be_u8).parse(input),
    }
}
