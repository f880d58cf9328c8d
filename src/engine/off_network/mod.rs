//! How the tester behaves off-network, as the device's peers.

mod nudges;
mod session;

use super::journal::Heard;
use super::link::{Link, Stamped};
use super::media::Author;
use super::outcome::Difference;
use super::run::Run;
use super::session::Session;
use super::signalling::{Conduct, Life};
use super::stop::{Flow, Stop};
use crate::script::{Expect, Injection, Step};
use crate::spec::Action;
use crate::time::Span;
use crate::wire::{Dialect, Family, Ie, LARGEST_PAYLOAD, Message, MessageType};

pub struct OffNetwork;

impl Conduct for OffNetwork {
    fn greets_first(&self) -> bool {
        true
    }

    fn greet(&self, session: &mut Session, link: &mut dyn Link) -> Flow {
        session.exchange_greetings(link)
    }

    fn make_idle(&self, session: &mut Session, link: &mut dyn Link) -> Flow {
        session.reset_or_wait(link)
    }

    fn read_clock_again(&self, session: &mut Session, link: &mut dyn Link) -> Flow<bool> {
        session.follow_clock(link)
    }

    fn seek_life(&self, run: &mut Run, _: bool) -> Flow<Life> {
        run.nudge_until_alive()
    }

    fn send(&self, run: &mut Run, step: &Step, injection: &Injection) -> Flow<(Message, Stamped)> {
        let mut message = run.compose(injection)?;
        let dialect = run.device.dialect;
        if let Some((length, sdp)) = injection.pad_sdp.zip(message.ies.text(Ie::Sdp)) {
            if dialect != Dialect::Standard {
                return Err(Stop::Skipped(format!("the SDP of dialect {dialect} has a fixed form")));
            }
            message.ies.set(Ie::Sdp, padded(&sdp.lossy(), length).as_str());
        }
        let payload = run.payload(&message, &injection.damage).map_err(|error| match dialect {
            Dialect::Standard => Stop::Error(format!("{}: {error}", step.place)),
            _ => Stop::Skipped(format!("dialect {dialect} cannot carry a value that the case sends")),
        })?;
        let group = message.ies.text(Ie::GroupId).filter(|_| run.is_own_affair(&message));
        run.foreign_groups.extend(group.cloned());
        if payload.len() > LARGEST_PAYLOAD {
            return Err(Stop::Error(format!("{}: the message is too long for a UDP datagram", step.place)));
        }
        let destination = run.socket_for(step, &message)?;
        // The ports must be open before the device can answer on them.
        if run.is_adopted(injection, &message) {
            run.note_call(&message, Author::Tester)?;
        }
        Ok((message, run.link.send(destination, payload.into())?))
    }

    fn before_action(&self, run: &mut Run, action: &Action) -> Flow {
        match action {
            Action::StartPrivateCall { callee, .. }
                if run.device.dialect != Dialect::Standard && callee.parse::<u32>().is_err() =>
            {
                return Err(Stop::Skipped(format!("dialect {} has only numbers as IDs", run.device.dialect)));
            }
            Action::StartGroupCall { group, .. }
            | Action::StartBroadcast { group }
            | Action::RaiseAlert { group }
            | Action::CancelAlert { group }
                if run.device.group_with_id(group.as_bytes()).is_none() =>
            {
                run.foreign_groups.push(group.as_str().into());
            }
            _ => {}
        }
        Ok(())
    }

    /// That is what arrived while the message was being built.
    fn catch_up(&self, run: &mut Run, sent: &Stamped) -> Flow {
        run.wait_until(sent.datagram.time - Span::nanos(1))
    }

    fn needs_no_cause(&self, run: &Run, heard: &Heard) -> bool {
        run.message_of(heard).is_some_and(|message| {
            if let Some(is_allowed) = run.is_permitted(heard, message) {
                return is_allowed;
            } else if run.is_own_affair(message) {
                return true;
            } else if run.case.needs.is_explicit {
                return matches!(message.kind.family(), Family::OtherService | Family::VideoPush);
            } else if message.kind == MessageType::Rtp {
                return true;
            }
            let ies: Vec<Ie> = run.device.codec().ies_of(message.kind).collect();
            run.kept.is_background(run.key_of(message), message, &ies, heard.time)
        })
    }

    fn differences(&self, run: &Run, expect: &Expect, heard: &Heard, message: &Message) -> Flow<Vec<Difference>> {
        let mut differences = run.named_differences(&expect.ies, heard, message)?;
        differences.extend(run.implied_differences(&expect.ies, expect.new_call, heard, message));
        Ok(differences)
    }
}

/// The description with attributes that nobody knows, which a receiver ignores, up to about `length` octets.
fn padded(sdp: &str, length: usize) -> String {
    let mut sdp = sdp.to_owned();
    while sdp.len() < length {
        sdp += &format!("a=x-padding-{}:{}\r\n", sdp.len(), "x".repeat((length - sdp.len()).min(60)));
    }
    sdp
}
