//! Ways to make an off-network device react, whatever state a case has left it in.

use crate::engine::kept::Key;
use crate::engine::log::{Happening, Role};
use crate::engine::run::Run;
use crate::engine::signalling::Life;
use crate::engine::stop::{Flow, Stop};
use crate::engine::values::peer_id;
use crate::spec::{ANSWER_DELAY, Action, Area, CallKind, Device, REFRESH_INTERVAL_MS, Switch, Timer};
use crate::time::{Instant, Span};
use crate::wire::MessageType::{self, *};
use crate::wire::sdp::Session as Sdp;
use crate::wire::{CallType, Codec, Commencement, Family, Identifier, Ie, Message, Value, WireTime};
use bytes::Bytes;
use std::net::SocketAddr;

/// How long a device gets before the next way is tried. A slower answer still counts.
const BRIEF: Span = Span::millis(100);

#[derive(Clone, Copy)]
enum Nudge {
    /// Answered in a group call.
    Probe,
    /// Acknowledged in any state. The cancel takes it back, and is acknowledged if the user was listed already.
    Alert,
    /// Refused in any state, for its media, so nothing rings.
    PrivateCall,
    /// Accepted by an idle device, and joined by one that is probing.
    Invitation,
    /// The user accepts a call that waits, or starts one, or rejoins one that is being ignored.
    User,
    /// Lets a device that ignores the group forget it.
    Patience,
}

/// A message that a peer can send to a device in any state, and where to.
pub fn peers_message(
    device: &Device,
    codec: Codec,
    kind: MessageType,
    id: Identifier,
    now: WireTime,
) -> Flow<(SocketAddr, Bytes)> {
    let is_private = kind.family() == Family::PrivateCall;
    // A private call that the case has left standing is with the first peer.
    let peer = if is_private { peer_id(device, 1, "other") } else { peer_id(device, 0, "peer") };
    let peer = peer.to_ie(Ie::OriginatingUser).ok().flatten();
    let connection = if is_private { device.tester } else { device.group.address };
    let sdp = Sdp { id: 1, author: device.tester, connection, port: 30_000 };
    let values = Message::new(kind)
        .with(Ie::CallId, id)
        .with(Ie::CallType, if is_private { CallType::Private } else { CallType::Basic })
        .with(Ie::Commencement, Commencement::Automatic)
        .with(Ie::RefreshInterval, REFRESH_INTERVAL_MS)
        .with(Ie::CallStartTime, now)
        .with(Ie::LastChangeTime, now)
        .with(Ie::GroupId, device.group.id.as_str())
        .with(Ie::Callee, device.user_id.as_str())
        .with(Ie::Organization, "mcxtest")
        .with(Ie::Sdp, if is_private { sdp.write_unusable(codec) } else { sdp.write(codec) })
        .with(Ie::ConfirmMode, Value::Present);
    let users = [Ie::OriginatingUser, Ie::LastChangeUser, Ie::SendingUser, Ie::Caller];
    let values = users.into_iter().fold(values, |values, ie| values.with_some(ie, peer.clone()));
    let payload =
        codec.encode(&codec.message_from(kind, &values.ies)).map_err(|error| Stop::Error(error.to_string()))?;
    let address = if is_private { device.address } else { device.group.address };
    Ok((SocketAddr::new(address, device.port), payload.into()))
}

impl Run<'_> {
    pub(super) fn nudge_until_alive(&mut self) -> Flow<Life> {
        let (device, since) = (self.device, self.now);
        let has = |area| device.supports.contains(&area) && device.profile.areas().contains(&area);
        let (alerts, private) = (has(Area::Alert), has(Area::PrivateCall) && device.tester != device.address);
        let (joins, can_ask) = (!device.settings.is_on(Switch::UserAckRequired), self.can_ask_aside());
        let had_call = self.kept.current(Key(Family::GroupCall, 0)).is_some_and(|call| call.values.has(Ie::CallId));
        let only_groups = !alerts && !private;
        let ways = [
            (had_call || (only_groups && !joins), Nudge::Probe),
            (alerts, Nudge::Alert),
            (private, Nudge::PrivateCall),
            (joins, Nudge::Invitation),
            (can_ask, Nudge::User),
        ];
        let ways: Vec<Nudge> = ways.into_iter().filter(|(applies, _)| *applies).map(|(_, way)| way).collect();
        let mut probed = Instant::EPOCH;
        if self.try_ways(&ways, since, &mut probed)? {
            return Ok(Life::Shown);
        }
        if only_groups && !joins && !can_ask {
            return Ok(Life::Unaskable);
        }
        let last_resort = [Nudge::Patience, if can_ask { Nudge::User } else { Nudge::Invitation }];
        if only_groups && self.try_ways(&last_resort, since, &mut probed)? {
            return Ok(Life::Shown);
        }
        if !can_ask || !self.ask_aside(Action::Reset)?.is_done() {
            return Ok(Life::Silent);
        }
        self.pause_aside(self.device.timing.settle + self.allowance())?;
        Ok(if self.try_ways(&ways, self.now, &mut probed)? { Life::AfterReset } else { Life::Silent })
    }

    fn try_ways(&mut self, ways: &[Nudge], since: Instant, probed: &mut Instant) -> Flow<bool> {
        let (answer_time, ports) = (ANSWER_DELAY + self.device.timing.allowance.on(ANSWER_DELAY), self.media.own);
        for (position, way) in ways.iter().enumerate() {
            self.nudge(*way, probed)?;
            let is_last = position + 1 == ways.len();
            let length = if is_last { self.device.timing.response } else { BRIEF } + self.allowance();
            let last_answer = *probed + answer_time;
            // What a timer sends does not show that the device still listens.
            let is_sign = |message: Option<&Message>, time| match message.map(|message| (message.kind, message)) {
                Some((Announcement, message)) => message.ies.has(Ie::ProbeResponse) || time <= last_answer,
                Some((Probe | Accept | AlertAck | AlertCancelAck, _)) => true,
                Some((kind, _)) => matches!(kind, PrivateReject | PrivateRinging | PrivateReleaseAck),
                None => ports.is_none(),
            };
            if self.await_sign(since, length, is_sign)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn nudge(&mut self, way: Nudge, probed: &mut Instant) -> Flow {
        let settling = self.device.timing.settle + self.allowance();
        let kinds: &[MessageType] = match way {
            Nudge::Probe => &[Probe],
            Nudge::Alert => &[Alert, AlertCancel],
            Nudge::PrivateCall => &[PrivateSetupRequest, PrivateRelease],
            Nudge::Invitation => &[Announcement, Probe],
            Nudge::User => {
                let call = Action::StartGroupCall { group: self.device.group.id.clone(), call_type: CallKind::Basic };
                for action in [Action::Accept, call] {
                    self.ask_aside(action)?;
                    self.pause_aside(settling)?;
                }
                &[Probe]
            }
            Nudge::Patience => {
                if self.can_ask_aside() {
                    self.ask_aside(Action::Release)?;
                }
                let ignoring = self.device.settings.timer(Timer::Tfg5).unwrap_or_default();
                self.pause_aside(ignoring + self.device.timing.allowance.on(ignoring) + settling)?;
                &[]
            }
        };
        let id = Identifier(self.random.u16());
        for kind in kinds {
            let now = WireTime::at(self.now + self.clock.offset);
            let (destination, payload) = peers_message(self.device, self.conditions.codec(), *kind, id, now)?;
            let sent = self.link.send(destination, payload)?;
            let time = sent.datagram.time;
            // What arrived while the message was being built belongs before it in the log.
            while self.receive(time - Span::nanos(1), Role::ProofOfLife)?.is_some() {}
            self.journal.record(time, Happening::Sent(sent), Role::ProofOfLife)?;
            self.now = self.now.max(time);
            if *kind == Probe {
                *probed = time;
            }
        }
        Ok(())
    }

    fn pause_aside(&mut self, length: Span) -> Flow {
        self.await_sign(self.now, length, |_, _| false).map(drop)
    }
}
