//! Tells the off-network protocols apart: MONP on its own port, floor control and RTP on those of a call.

use super::{Codec, Coding, Datagram, Decoded, Dialect, EncodeError, Family, Ie, Message, Parts, Writing};
use super::{decode, encode, media};
use bytes::Bytes;

pub struct OffNetwork;

impl Coding for OffNetwork {
    fn decode_first(&self, codec: Codec, payload: &Bytes) -> Decoded {
        let floor = media::is_floor_control(payload).then(|| codec.decode_media(payload).into_iter().next());
        floor.flatten().unwrap_or_else(|| decode::decode(codec, payload))
    }

    fn decode_all(&self, codec: Codec, datagram: &Datagram, ports: &[u16]) -> Vec<Decoded> {
        if !ports.contains(&datagram.destination.port()) && media::is_media_in(codec.dialect, &datagram.payload) {
            return codec.decode_media(&datagram.payload);
        }
        let mut decoded = self.decode_first(codec, &datagram.payload);
        // The dialect's way of giving no location is no location.
        if let Some(filler) = codec.dialect.filler(Ie::Location) {
            decoded.remove(Ie::Location, &filler);
        }
        vec![decoded]
    }

    fn parts(&self, codec: Codec, message: &Message) -> Result<Parts, EncodeError> {
        let layout = codec.layout(message.kind);
        if let Some((stray, _)) = message.ies().find(|(ie, _)| !layout.iter().any(|slot| slot.0 == *ie)) {
            return Err(EncodeError::NoSuchIe(message.kind, stray));
        }
        match (message.kind.family(), codec.writing) {
            (Family::Media, Writing::First) => media::parts_in(Dialect::Standard, message),
            (Family::Media, Writing::Current) => media::parts_in(codec.dialect, message),
            _ => encode::parts(codec, message),
        }
    }
}
