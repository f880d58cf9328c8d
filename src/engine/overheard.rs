//! Talking to the device outside a case, where nothing is judged.

use super::link::{Input, Link, Stamped};
use super::stop::{Flow, Stop};
use crate::spec::{Action, Reply};
use crate::time::{Instant, Span};
use crate::wire::Datagram;
use std::net::IpAddr;

/// What was heard outside a case.
#[derive(Default)]
pub struct Overheard {
    pub from_device: Vec<Datagram>,
    pub stranger: Option<IpAddr>,
    /// The error that the device gave for an action.
    pub refusal: Option<String>,
}

impl Overheard {
    /// Takes inputs until a reply, the deadline, or a datagram of the device that is `enough`.
    pub fn listen(
        &mut self,
        link: &mut dyn Link,
        deadline: Instant,
        enough: impl Fn(&Datagram) -> bool,
    ) -> Flow<Option<Reply>> {
        while let Some(input) = link.next(deadline)? {
            match input {
                Input::Reply(_, reply) => return Ok(Some(reply)),
                Input::FromStranger(datagram) => self.stranger = Some(datagram.source.ip()),
                Input::FromDevice(Stamped { datagram, .. }) => {
                    let done = enough(&datagram);
                    self.from_device.truncate(100);
                    self.from_device.push(datagram);
                    if done {
                        break;
                    }
                }
                Input::Crashed(_, detail) => return Err(Stop::Crashed(detail)),
                Input::Disturbance(..) | Input::Automatic(_) => {}
            }
        }
        Ok(None)
    }

    pub fn ask(&mut self, link: &mut dyn Link, action: &Action) -> Flow<Reply> {
        link.request(action)?;
        let reply = self.listen(link, Instant::NEVER, |_| false)?;
        reply.ok_or_else(|| Stop::Error(format!("no reply to {action}")))
    }

    pub fn pause(&mut self, link: &mut dyn Link, length: Span) -> Flow {
        let deadline = link.now() + length;
        while self.listen(link, deadline, |_| false)?.is_some() {}
        Ok(())
    }
}
