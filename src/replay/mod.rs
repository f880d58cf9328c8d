//! Playing the other parties of a recording at a device, which takes one UE's place.

mod mapping;
mod plan;
mod raw;
mod sdp;

pub use plan::{Plan, Recording};
pub use raw::Peers;

use crate::engine::{BenchError, Clock, Input, Link};
use crate::monitor::{Audit, FrameNumber};
use crate::spec::{Device, Reply};
use crate::text::{inert, shortened};
use crate::time::{Instant, Span};
use crate::wire::{Datagram, MONP_TTL};
use mapping::Mapping;
use plan::Cue;
use std::net::SocketAddr;

/// A device that sends more than this is flooding, and the replay ends.
const MOST_DATAGRAMS: usize = 300_000;

pub struct Player<'a> {
    pub device: &'a Device,
    pub link: &'a mut dyn Link,
    /// Only with raw frames.
    pub peers: Option<Peers>,
    pub has_control: bool,
    pub audit: Audit,
    /// Every datagram, ours and the device's.
    pub traffic: Vec<(Datagram, bool)>,
    pub notes: Vec<String>,
    /// Whether something happened on our side that puts the findings in doubt.
    pub is_disturbed: bool,
}

impl Player<'_> {
    /// Every cue's time counts from one origin, so that lateness does not add up.
    pub fn play(&mut self, plan: &Plan, speed: f64, clock: Clock) -> Result<(), BenchError> {
        let origin = self.link.now();
        let mut mapping = Mapping::new(plan, self.device, origin + clock.offset);
        let due = |offset: Span| origin + Span::from_millis(offset.as_millis() / speed);
        for (offset, cue) in &plan.cues {
            match cue {
                Cue::Learn(recorded) => mapping.await_like(recorded),
                Cue::Act(intent) if self.has_control => {
                    self.listen(due(*offset), &mut mapping, |_| false)?;
                    let action = mapping.action(intent);
                    self.link.request(&action)?;
                    if let Some(reply @ (Reply::Unsupported | Reply::Failed(_))) =
                        self.listen(Instant::NEVER, &mut mapping, |_| false)?
                    {
                        let why = if let Reply::Failed(error) = &reply { error } else { "not supported" };
                        self.note(format!("the device did not carry out {action}: {}", inert(&shortened(why, 200))));
                        self.is_disturbed = true;
                    }
                }
                Cue::Act(_) => self
                    .note("the device file has no `control`, so the recorded user's actions were left out".to_owned()),
                Cue::Send(signal) => {
                    self.listen(due(*offset), &mut mapping, |_| false)?;
                    // A message about the device's own call has to wait for that call's identifier.
                    if self.has_control && mapping.is_waiting() {
                        let patience = self.link.now() + self.device.timing.response;
                        self.listen(patience, &mut mapping, |mapping| !mapping.is_waiting())?;
                        mapping.stop_waiting();
                    }
                    match mapping.translate(signal) {
                        Ok((destination, payload)) => {
                            self.send(signal.datagram.source, destination, payload, &mut mapping)?
                        }
                        Err(why) => self.note(format!("frame {} was left out: {why}", signal.frame)),
                    }
                }
            }
        }
        let end = due(plan.length).max(self.link.now()) + self.device.timing.response.min(Span::SECOND);
        self.listen(end, &mut mapping, |_| false).map(drop)
    }

    fn note(&mut self, note: String) {
        if self.notes.len() < 20 && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    fn send(
        &mut self,
        source: SocketAddr,
        destination: SocketAddr,
        payload: Vec<u8>,
        mapping: &mut Mapping,
    ) -> Result<(), BenchError> {
        let datagram = match &mut self.peers {
            None => self.link.send(destination, payload.into())?.datagram,
            Some(peers) => {
                let datagram = Datagram {
                    time: self.link.now(),
                    source,
                    destination,
                    ttl: Some(MONP_TTL),
                    payload: payload.into(),
                    transport: Default::default(),
                };
                peers.send(&datagram)?;
                datagram
            }
        };
        self.listen(datagram.time - Span::nanos(1), mapping, |_| false)?;
        let frame = FrameNumber(self.traffic.len() as u64 + 1);
        self.audit.overhear(frame, &datagram, &self.device.codec().decode_shared(&datagram.payload));
        self.traffic.push((datagram, false));
        Ok(())
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        match &mut self.peers {
            Some(peers) => peers.next(self.link, deadline),
            None => self.link.next(deadline),
        }
    }

    /// Judges what the device sends until the deadline, a reply, or `is_enough`.
    fn listen(
        &mut self,
        deadline: Instant,
        mapping: &mut Mapping,
        is_enough: fn(&Mapping) -> bool,
    ) -> Result<Option<Reply>, BenchError> {
        while !is_enough(mapping)
            && let Some(input) = self.next(deadline)?
        {
            match input {
                Input::Reply(_, reply) => return Ok(Some(reply)),
                Input::Automatic(_) => {}
                Input::Crashed(_, detail) => return Err(BenchError(format!("the device crashed: {detail}"))),
                Input::FromDevice(_) if self.traffic.len() > MOST_DATAGRAMS => {
                    return Err(BenchError(format!("the replay ran past the limit of {MOST_DATAGRAMS} datagrams")));
                }
                Input::FromDevice(stamped) => {
                    let (frame, decoded) =
                        (self.traffic.len() as u64 + 1, self.device.codec().decode_shared(&stamped.datagram.payload));
                    self.audit.judge(FrameNumber(frame), &stamped.datagram, &decoded, Some(stamped.uncertainty));
                    decoded.well_formed().into_iter().for_each(|message| mapping.learn(message));
                    self.traffic.push((stamped.datagram, true));
                }
                Input::FromStranger(datagram) => {
                    if self.device.codec().decode_shared(&datagram.payload).well_formed().is_some() {
                        self.audit.monitor.premises.lossless = false;
                        self.note(format!(
                            "{} sent messages too, which the device may have heard",
                            datagram.source.ip()
                        ));
                    }
                }
                Input::Disturbance(_, what) => {
                    (self.audit.monitor.premises.lossless, self.is_disturbed) = (false, true);
                    self.note(what);
                }
            }
        }
        Ok(None)
    }
}
