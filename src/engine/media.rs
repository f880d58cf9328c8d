//! Where the media of the running call goes, as its session descriptions say.

use super::run::Run;
use super::stop::{Flow, Stop};
use crate::script::Step;
use crate::wire::sdp::Ports;
use crate::wire::{Family, Ie, Message, MessageType, Text};
use std::net::{IpAddr, SocketAddr};

#[derive(Default)]
pub struct Media {
    /// Where the device receives.
    target: Option<(IpAddr, Ports)>,
    /// Where the tester receives, in a case that expects media.
    pub own: Option<Ports>,
    /// The tester's description in a private call. Its retransmissions must not differ.
    pub own_sdp: Option<Text>,
    pub sequence: u32,
    pub descriptions: u16,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Author {
    Tester,
    Device,
}

impl Run<'_> {
    /// Follows the SDP of a message that the call takes its values from.
    pub fn follow_sdp(&mut self, message: &Message, author: Author) -> Flow {
        let Some(sdp) = message.ies.text(Ie::Sdp) else { return Ok(()) };
        let (ports, is_private) =
            (Ports::in_sdp(sdp, self.device.dialect), message.kind.family() == Family::PrivateCall);
        if !is_private || author == Author::Device {
            self.media.target = ports.map(|ports| (self.destination_of(message), ports));
        }
        let ports = ports.filter(|ports| !ports.contains(self.device.port));
        // Other cases leave the media ports closed, so that nothing on them can disturb a verdict.
        if (!is_private || author == Author::Tester) && self.case.needs.media && ports != self.media.own {
            self.media.own = ports;
            self.link.listen(&ports.into_iter().flat_map(Ports::both).collect())?;
        }
        Ok(())
    }

    pub fn note_media(&mut self, _: &crate::wire::Datagram, _: &crate::wire::Decoded) -> Flow {
        Ok(())
    }

    /// The ending that takes the place of a deviation, if the call's media explain it.
    pub fn media_excuse(&self) -> Option<Stop> {
        None
    }

    /// The address that a MONP message of this call goes to.
    pub fn destination_of(&self, message: &Message) -> IpAddr {
        match message.kind.family() {
            Family::PrivateCall => self.device.address,
            _ => self.device.groups().nth(self.key_of(message).1).unwrap_or(&self.device.group).address,
        }
    }

    pub fn socket_for(&self, step: &Step, message: &Message) -> Flow<SocketAddr> {
        if message.kind.family() != Family::Media {
            return Ok(SocketAddr::new(self.destination_of(message), self.device.port));
        }
        let nowhere =
            || Stop::Inconclusive(format!("{}: no SDP has given ports for speech and floor control", step.place));
        let (address, ports) = self.media.target.ok_or_else(nowhere)?;
        Ok(SocketAddr::new(address, if message.kind == MessageType::Rtp { ports.speech } else { ports.floor }))
    }

    /// Whether a datagram to this port is left unjudged: a keep-alive, say, or RTCP among the speech.
    pub fn is_media_noise(&self, port: u16, message: Option<&Message>) -> bool {
        self.media.own.filter(|own| own.contains(port)).is_some_and(|own| match message.map(Message::kind) {
            Some(MessageType::Rtp) => port != own.speech,
            Some(kind) => kind.family() != Family::Media || port != own.floor,
            None => true,
        })
    }
}
