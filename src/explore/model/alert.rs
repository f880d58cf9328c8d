//! The emergency alert, E1 and E2, with its list of other users in emergency.

use super::values::exactly;
use super::{Gap, Model, Verdict};
use crate::explore::moves::{AlertEvent, Clock};
use crate::explore::script::Datum;
use crate::spec::Requirement::*;
use crate::spec::{ActionName, CallKind, Right, Timer};
use crate::wire::{Dialect, Ie, MessageType};

#[derive(Clone, Copy, Default)]
pub struct Alert {
    pub is_raised: bool,
    listed: [bool; 3],
    organization: Option<Datum>,
}

impl Alert {
    pub fn situation(&self) -> u16 {
        self.listed.into_iter().fold(u16::from(self.is_raised), |code, is_listed| code * 2 + u16::from(is_listed))
    }
}

fn values(index: usize, originator: Datum, sender: Datum) -> [(Ie, Datum); 3] {
    [(Ie::GroupId, Datum::group(index)), (Ie::OriginatingUser, originator), (Ie::SendingUser, sender)]
}

impl Model<'_> {
    fn expect_alert(&mut self, index: usize) -> Verdict {
        let organization = self.state.alerts[index].organization.unwrap_or_else(|| self.unknown());
        self.state.alerts[index].organization = Some(organization);
        let [group, originator, _] = values(index, Datum::DEVICE, Datum::DEVICE);
        self.expect(MessageType::Alert, &exactly([group, originator, (Ie::Organization, organization)]))?;
        self.start(Timer::Tfe2);
        Ok(())
    }

    pub(super) fn alert_event(&mut self, index: usize, event: AlertEvent) -> Verdict {
        let own = self.state.alerts[index];
        match event {
            AlertEvent::Raise | AlertEvent::Cancel => {
                let raises = event == AlertEvent::Raise;
                self.act(if raises { ActionName::RaiseAlert } else { ActionName::CancelAlert }, CallKind::Basic, None)?;
                if !self.has_right(if raises { Right::RaiseAlert } else { Right::CancelAlert }) {
                    return self.row(AlertNeedsRight);
                } else if own.is_raised == raises {
                    return self.row(AlertUnexpectedIgnored);
                }
                self.row(if raises { AlertSent } else { AlertCancelled })?;
                self.state.alerts[index].is_raised = raises;
                self.stop(&[Timer::Tfe2]);
                match raises {
                    true => self.expect_alert(index),
                    false => {
                        self.expect(MessageType::AlertCancel, &exactly(values(index, Datum::DEVICE, Datum::DEVICE)))
                    }
                }
            }
            AlertEvent::Hear(peer) => {
                let mut sent = values(index, Datum::Peer(peer), Datum::Peer(peer)).to_vec();
                if self.choices.variant && self.bench.device.dialect == Dialect::Standard {
                    let name = if self.choices.large { "Sapeurs-pompiers de l'Is\u{e8}re" } else { "" };
                    sent.extend([(Ie::Organization, Datum::Text(name)), (Ie::Location, Datum::Octets("here"))]);
                }
                self.send(MessageType::Alert, &sent, false)?;
                self.row(if own.listed[peer.0] { AlertAckedOnce } else { AlertAcked })?;
                if !std::mem::replace(&mut self.state.alerts[index].listed[peer.0], true) {
                    self.expect(MessageType::AlertAck, &exactly(values(index, Datum::Peer(peer), Datum::DEVICE)))?;
                }
                self.start_as(Clock::Tfe1(peer), Timer::Tfe1);
                Ok(())
            }
            AlertEvent::HearCancel(peer) => {
                self.send(MessageType::AlertCancel, &values(index, Datum::Peer(peer), Datum::Peer(peer)), false)?;
                if !std::mem::take(&mut self.state.alerts[index].listed[peer.0]) {
                    return self.row(AlertUnexpectedIgnored);
                }
                self.row(AlertCancelAcked)?;
                self.stop_clock(Clock::Tfe1(peer));
                self.expect(MessageType::AlertCancelAck, &exactly(values(index, Datum::Peer(peer), Datum::DEVICE)))
            }
            AlertEvent::HearAck | AlertEvent::HearCancelAck => {
                let kind =
                    if event == AlertEvent::HearAck { MessageType::AlertAck } else { MessageType::AlertCancelAck };
                // Every member hears the acknowledgement of another's alert too.
                let (peer, is_own) = (self.choices.peer, !self.choices.variant);
                let originator = if is_own { Datum::DEVICE } else { Datum::Peer(peer.next()) };
                self.send(kind, &values(index, originator, Datum::Peer(peer)), false)?;
                let acknowledges_own = is_own && own.is_raised && event == AlertEvent::HearAck;
                self.row(if acknowledges_own { AlertRepeated } else { AlertUnexpectedIgnored })
            }
        }
    }

    pub(super) fn alert_expiry(&mut self, index: usize, clock: Clock) -> Verdict {
        match clock {
            Clock::Set(Timer::Tfe2) => self.row(AlertRepeated).and_then(|()| self.expect_alert(index)),
            Clock::Tfe1(peer) => {
                self.state.alerts[index].listed[peer.0] = false;
                self.row(AlertForgotten)
            }
            _ => Err(Gap),
        }
    }
}
