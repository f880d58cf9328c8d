//! IEs to octets.

use super::{Codec, Dialect, Ie, Kind, Message, MessageType, Value};
use super::{Edition, Format, MCVIDEO_CARRIER, Slot, read_as_decimal};

/// Why a message has no encoding.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// The profile has no such message.
    #[error("this profile has no {0}")]
    NoSuchMessage(MessageType),
    /// The message's table has no such IE.
    #[error("{0} has no {1} in this profile")]
    NoSuchIe(MessageType, Ie),
    /// A mandatory IE has no value.
    #[error("{0} needs a value for {1}")]
    Missing(MessageType, Ie),
    /// The value is of the wrong sort, or too large.
    #[error("{0} cannot hold this value: it takes {1}")]
    Unfit(Ie, &'static str),
    /// SIP and Diameter messages can be decoded, but are written only within a run.
    #[error("{0} has no encoding outside its dialog or connection")]
    NeedsSession(MessageType),
}

/// The encoding of a message in pieces, so that a case can damage it on purpose.
pub struct Parts {
    pub header: Vec<u8>,
    pub mandatory: Vec<(Ie, Vec<u8>)>,
    pub optional: Vec<(Ie, Vec<u8>)>,
}

impl Parts {
    pub fn joined(self) -> Vec<u8> {
        let ies = self.mandatory.into_iter().chain(self.optional).flat_map(|(_, octets)| octets);
        self.header.into_iter().chain(ies).collect()
    }
}

/// A MONP message.
pub fn parts(codec: Codec, message: &Message) -> Result<Parts, EncodeError> {
    let kind = message.kind;
    let code = codec.edition.code(kind).ok_or(EncodeError::NoSuchMessage(kind))?;
    let header = if codec.edition == Edition::Mcvideo { vec![MCVIDEO_CARRIER, code] } else { vec![code] };
    let mut parts = Parts { header, mandatory: Vec::new(), optional: Vec::new() };
    for slot @ &Slot(ie, format) in codec.layout(kind) {
        let filler = codec.dialect.filler(ie);
        match (message.get(ie).or(filler.as_ref()), format.iei()) {
            (Some(value), None) => parts.mandatory.push((ie, element(codec.dialect, *slot, value)?)),
            (Some(value), Some(_)) => parts.optional.push((ie, element(codec.dialect, *slot, value)?)),
            (None, None) => return Err(EncodeError::Missing(kind, ie)),
            (None, Some(_)) => {}
        }
    }
    Ok(parts)
}

fn element(dialect: Dialect, Slot(ie, format): Slot, value: &Value) -> Result<Vec<u8>, EncodeError> {
    let value = value_part(dialect, ie, value)?;
    let mut octets = Vec::with_capacity(value.len() + 3);
    octets.extend(format.iei().map(|iei| match dialect {
        Dialect::Standard => iei,
        Dialect::NistNs3 => read_as_decimal(iei).unwrap_or(iei),
    }));
    if matches!(format, Format::LvE | Format::TlvE(_)) {
        let length = u16::try_from(value.len()).map_err(|_| EncodeError::Unfit(ie, "65535 octets at most"))?;
        octets.extend(length.to_be_bytes());
    }
    if format == Format::Lv {
        octets.push(u8::try_from(value.len()).map_err(|_| EncodeError::Unfit(ie, "255 octets at most"))?);
    }
    octets.extend(value);
    Ok(octets)
}

fn value_part(dialect: Dialect, ie: Ie, value: &Value) -> Result<Vec<u8>, EncodeError> {
    let nist = dialect == Dialect::NistNs3;
    let number = |number: u64| {
        let size = ie.kind().size();
        let fits = number >> (8 * size) == 0;
        fits.then(|| number.to_be_bytes()[8 - size..].to_vec()).ok_or(EncodeError::Unfit(ie, "a smaller number"))
    };
    match (ie.kind(), value) {
        (Kind::Identifier, Value::Identifier(id)) => number(id.0.into()),
        (Kind::Number(_), Value::Number(count)) => number((*count).into()),
        (Kind::CallType, Value::CallType(value)) => number(value.code().into()),
        (Kind::Commencement, Value::Commencement(value)) => number(value.code().into()),
        (Kind::Reason, Value::Reason(value)) => number(value.code().into()),
        // The dialect's clock has 32 bits of milliseconds, and wraps.
        (Kind::Time, Value::Time(time)) if nist => number(u64::from(time.millis() as u32) << 8),
        (Kind::Time, Value::Time(time)) => number(time.secs()),
        (Kind::Id, Value::Text(text)) if nist => match text.lossy().parse::<u32>() {
            Ok(id) => Ok(id.to_be_bytes().to_vec()),
            Err(_) => Err(EncodeError::Unfit(ie, "a 32-bit number in dialect nist-ns3")),
        },
        (Kind::Id | Kind::Text, Value::Text(text)) | (Kind::Octets, Value::Octets(text)) => {
            Ok(text.as_bytes().to_vec())
        }
        (Kind::Flag, Value::Present) => Ok(Vec::new()),
        _ => Err(EncodeError::Unfit(ie, "another sort of value")),
    }
}
