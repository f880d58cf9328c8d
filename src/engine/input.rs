//! Taking in what comes from the link while a case runs.

use super::journal::{EntryId, Heard};
use super::link::{Input, Stamped};
use super::log::{Happening, Role};
use super::run::Run;
use super::signalling::{Sorted, conduct};
use super::stop::{Flow, Stop, require_done};
use super::strangers;
use super::timeline::MarkId;
use crate::spec::Reply;
use crate::time::Instant;
use crate::wire::Datagram;

/// An input that has been logged.
pub enum Arrived {
    Datagram(EntryId, Stamped),
    Reply(Instant, Reply),
    Other,
}

impl Run<'_> {
    /// The last moment at which a step can have taken effect. It waits for a reply if it must.
    pub fn latest(&mut self, id: MarkId) -> Flow<Instant> {
        if self.timeline[id].latest.is_none() {
            self.await_reply()?;
        }
        Ok(self.timeline[id].latest.unwrap_or(self.now))
    }

    pub fn await_reply(&mut self) -> Flow {
        while self.timeline.is_reply_due() {
            self.take_input(Instant::NEVER)?;
        }
        Ok(())
    }

    pub fn wait_until(&mut self, deadline: Instant) -> Flow {
        while self.take_input(deadline)? {}
        Ok(())
    }

    /// Takes one input from the link, and judges it; false if the deadline came first.
    pub fn take_input(&mut self, deadline: Instant) -> Flow<bool> {
        match self.receive(deadline, Role::Unjudged)? {
            Some(Arrived::Datagram(entry, stamped)) => self.hear(entry, stamped)?,
            Some(Arrived::Reply(time, reply)) => self.take_reply(time, reply)?,
            Some(Arrived::Other) => {}
            None => return Ok(false),
        }
        Ok(true)
    }

    /// Takes one input from the link, and logs it.
    pub fn receive(&mut self, deadline: Instant, role: Role) -> Flow<Option<Arrived>> {
        let Some(input) = self.link.next(deadline)? else {
            self.now = self.now.max(deadline);
            return Ok(None);
        };
        let time = input.time();
        // Most strangers' datagrams go unrecorded, so they must not move the clock.
        if !matches!(input, Input::FromStranger(_) | Input::Automatic(_)) {
            self.now = self.now.max(time);
        }
        match input {
            Input::FromDevice(stamped) => {
                let entry = self.journal.record(time, Happening::Received(stamped.clone()), role)?;
                return Ok(Some(Arrived::Datagram(entry, stamped)));
            }
            Input::Reply(_, reply) => {
                self.journal.record(time, Happening::Replied(reply.clone()), role)?;
                return Ok(Some(Arrived::Reply(time, reply)));
            }
            Input::FromStranger(datagram) => {
                let is_first_meddler = self.doubts.note_interference(strangers::interference(self.device, &datagram));
                self.journal.record_stranger(datagram, is_first_meddler)?;
            }
            Input::Automatic(sent) => {
                self.overhear(&sent.datagram);
                self.journal.record(time, Happening::Automatic(sent), Role::Background)?;
            }
            Input::Disturbance(_, what) => {
                self.doubts.note_disturbance(&what);
                self.journal.record(time, Happening::Disturbed(what), role)?;
            }
            Input::Crashed(_, detail) => {
                self.journal.record(time, Happening::Crashed(detail.clone()), Role::Deviation)?;
                return Err(Stop::Crashed(detail));
            }
        }
        Ok(Some(Arrived::Other))
    }

    /// Lets the monitor learn from a datagram of the tester's, before it is recorded.
    pub fn overhear(&mut self, datagram: &Datagram) {
        for decoded in self.device.decode(datagram) {
            match self.is_followed(&decoded) {
                true => self.monitor.overhear(self.journal.next_frame(), datagram, &decoded),
                false => self.monitor.judge_alone(self.journal.next_frame(), datagram, &decoded, &mut Vec::new()),
            }
        }
    }

    fn take_reply(&mut self, time: Instant, reply: Reply) -> Flow {
        let Some((mark, action)) = self.timeline.take_reply_due() else { return Ok(()) };
        self.doubts.note_action_time(self.timeline.narrow(mark, time + self.device.timing.settle));
        require_done(&action, reply)
    }

    fn hear(&mut self, entry: EntryId, Stamped { datagram, uncertainty }: Stamped) -> Flow {
        let frame = self.journal.last_frame();
        self.monitor.premises.resolution = self.monitor.premises.resolution.max(uncertainty);
        for decoded in self.device.decode(&datagram) {
            self.note_media(&datagram, &decoded)?;
            if self.is_media_noise(datagram.destination.port(), decoded.message()) {
                continue;
            }
            let mut findings = Vec::new();
            match self.is_followed(&decoded) {
                true => self.monitor.judge(frame, &datagram, &decoded, &mut findings),
                false => self.monitor.judge_alone(frame, &datagram, &decoded, &mut findings),
            }
            let mut heard =
                Heard { entry, frame, time: datagram.time, uncertainty, decoded, excused: None, is_routine: false };
            findings.into_iter().for_each(|finding| self.take_finding(finding, &mut heard));
            match conduct(self.device).sort(self, &heard)? {
                Sorted::Retransmission => self.journal.set_role(entry, Role::Background),
                sorted => self.journal.deliver(Heard { is_routine: sorted == Sorted::Routine, ..heard }),
            }
        }
        Ok(())
    }
}
