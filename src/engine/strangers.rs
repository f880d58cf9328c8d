//! What other hosts on the bench can do to a case.

use super::{BenchError, Input, Link, Stamped, Standing};
use crate::spec::{Action, Device};
use crate::time::Instant;
use crate::wire::{Datagram, Ie, Message};
use bytes::Bytes;
use std::collections::BTreeSet;
use std::net::SocketAddr;

/// If a stranger's datagram can have changed a call of the device: that, in words.
pub fn interference(device: &Device, datagram: &Datagram) -> Option<String> {
    let decoded = device.codec().decode_shared(&datagram.payload);
    device.group_with_id(decoded.well_formed()?.ies.text(Ie::GroupId)?.as_bytes())?;
    Some(format!("{} also spoke in the group", datagram.source.ip()))
}

/// A link that notes interference before a case begins, which can leave the device in a call.
pub struct Watched<'a> {
    pub link: &'a mut dyn Link,
    pub device: Device,
    pub interference: Option<String>,
}

impl Link for Watched<'_> {
    fn now(&mut self) -> Instant {
        self.link.now()
    }

    fn send(&mut self, destination: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError> {
        self.link.send(destination, payload)
    }

    fn listen(&mut self, ports: &BTreeSet<u16>) -> Result<(), BenchError> {
        self.link.listen(ports)
    }

    fn request(&mut self, action: &Action) -> Result<Instant, BenchError> {
        self.link.request(action)
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        let input = self.link.next(deadline)?;
        if let (Some(Input::FromStranger(datagram)), None) = (&input, &self.interference) {
            self.interference = interference(&self.device, datagram);
        }
        Ok(input)
    }

    fn say(&mut self, message: &Message) -> Result<Stamped, BenchError> {
        self.link.say(message)
    }

    fn begin_case(&mut self, with_opening: bool) {
        self.link.begin_case(with_opening);
    }

    fn end_case(&mut self) {
        self.link.end_case();
    }

    fn standing(&self) -> Standing {
        self.link.standing()
    }
}
