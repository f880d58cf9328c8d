//! Bytes to messages and back.
//!
//! Decoding is apart from judging: any byte string decodes, to the IEs that could be read and a list
//! of anomalies. Encoding accepts illegal values as long as they fit their field.

mod datagram;
mod decode;
mod dialect;
mod encode;
mod ie;
mod layout;
pub mod media;
mod message;
mod off_network;
pub mod on_network;
pub mod sdp;
#[cfg(test)]
mod tests;
mod value;

pub use datagram::{Datagram, LARGEST_PAYLOAD, MONP_PORT, MONP_TTL, Route, Transport};
pub use decode::{Anomaly, Decoded};
pub use dialect::{Dialect, Writing};
pub use encode::{EncodeError, Parts};
pub use ie::{Ie, Kind};
pub use layout::{Edition, Format, MCVIDEO_CARRIER, Slot, read_as_decimal};
pub use message::{Family, Ies, Message, MessageType};
pub use value::{CallType, Commencement, Identifier, Reason, Text, Value, WireTime};

use bytes::Bytes;

/// The encoder and decoder of one profile, from [`Profile::codec`](crate::Profile::codec).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Codec {
    pub(crate) edition: Edition,
    pub(crate) dialect: Dialect,
    pub(crate) writing: Writing,
}

/// The kinds of signalling. Each layer picks what differs between them in one place, by matching on this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Signalling {
    /// MONP and floor control, between handsets.
    OffNetwork,
    /// SIP and Diameter, with a server.
    OnNetwork,
}

/// What differs in the bytes between the kinds of signalling.
trait Coding {
    /// The first message of a payload, whatever its port.
    fn decode_first(&self, codec: Codec, payload: &Bytes) -> Decoded;
    /// Every message in a datagram. `ports` are those of the signalling.
    fn decode_all(&self, codec: Codec, datagram: &Datagram, ports: &[u16]) -> Vec<Decoded>;
    fn parts(&self, codec: Codec, message: &Message) -> Result<Parts, EncodeError>;
}

impl Codec {
    pub(crate) const fn new(edition: Edition) -> Codec {
        Codec { edition, dialect: Dialect::Standard, writing: Writing::Current }
    }

    fn coding(self) -> &'static dyn Coding {
        match self.signalling() {
            Signalling::OffNetwork => &off_network::OffNetwork,
            Signalling::OnNetwork => &on_network::OnNetwork,
        }
    }

    pub(crate) fn signalling(self) -> Signalling {
        if self.edition == Edition::OnNetwork { Signalling::OnNetwork } else { Signalling::OffNetwork }
    }

    /// The same profile in another dialect.
    pub fn with_dialect(self, dialect: Dialect) -> Codec {
        Codec { dialect, ..self }
    }

    /// Reads the payload of one UDP datagram: a MONP message, or the first floor control message in it.
    /// On-network it reads one SIP or Diameter message, and of several bearers in it the first.
    pub fn decode(self, payload: &[u8]) -> Decoded {
        self.decode_shared(&Bytes::copy_from_slice(payload))
    }

    /// Writes the payload of one UDP datagram.
    pub fn encode(self, message: &Message) -> Result<Vec<u8>, EncodeError> {
        self.parts(message).map(Parts::joined)
    }

    pub(crate) fn decode_shared(self, payload: &Bytes) -> Decoded {
        self.coding().decode_first(self, payload)
    }

    /// Reads a datagram from a port of a call's SDP.
    pub(crate) fn decode_media(self, payload: &Bytes) -> Vec<Decoded> {
        media::decode(self.dialect, payload)
    }

    /// Every message in a datagram, as a run judges it. `ports` are those of the signalling.
    pub(crate) fn decode_all(self, datagram: &Datagram, ports: &[u16]) -> Vec<Decoded> {
        self.coding().decode_all(self, datagram, ports)
    }

    pub(crate) fn parts(self, message: &Message) -> Result<Parts, EncodeError> {
        if !self.edition.has(message.kind) {
            return Err(EncodeError::NoSuchMessage(message.kind));
        }
        self.coding().parts(self, message)
    }

    /// The IEs of a message in wire order, the mandatory ones first.
    pub(crate) fn layout(self, kind: MessageType) -> &'static [Slot] {
        match kind.family() {
            Family::Media => media::layout(kind),
            Family::Sip | Family::Diameter => on_network::layout(kind),
            _ => self.edition.layout(self.dialect, kind),
        }
    }

    pub(crate) fn ies_of(self, kind: MessageType) -> impl Iterator<Item = Ie> {
        self.layout(kind).iter().map(|slot| slot.0)
    }

    /// A message of this type with those of `values` that its table has.
    pub(crate) fn message_from(self, kind: MessageType, values: &Ies) -> Message {
        let ies = self.ies_of(kind).filter_map(|ie| Some((ie, values.get(ie)?.clone())));
        Message { kind, ies: Ies(ies.collect()) }
    }
}
