//! How the tester behaves off-network, as the device's peers.

mod session;

use super::journal::Heard;
use super::link::{Link, Stamped};
use super::media::Author;
use super::outcome::Difference;
use super::run::Run;
use super::session::Session;
use super::signalling::Conduct;
use super::stop::{Flow, Stop};
use super::strangers::is_of_unlisted_group;
use crate::script::{Expect, Injection, Step};
use crate::time::Span;
use crate::wire::{Ie, LARGEST_PAYLOAD, Message, MessageType};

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

    fn send(&self, run: &mut Run, step: &Step, injection: &Injection) -> Flow<(Message, Stamped)> {
        let message = run.compose(injection)?;
        let payload = run.payload(&message, &injection.damage);
        let payload = payload.map_err(|error| Stop::Error(format!("{}: {error}", step.place)))?;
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

    /// That is what arrived while the message was being built.
    fn catch_up(&self, run: &mut Run, sent: &Stamped) -> Flow {
        run.wait_until(sent.datagram.time - Span::nanos(1))
    }

    fn needs_no_cause(&self, run: &Run, heard: &Heard) -> bool {
        run.message_of(heard).is_some_and(|message| {
            if is_of_unlisted_group(run.device, message) || message.kind == MessageType::Rtp {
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
