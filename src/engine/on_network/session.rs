//! Between cases: getting an on-network device idle and attached, and finding out why it is silent.

use crate::engine::overheard::Overheard;
use crate::engine::stop::{Flow, Stop, require_done};
use crate::engine::{Link, Session};
use crate::spec::{Action, CallKind, Device, Reply};
use crate::time::Span;

/// How often the wait for a registration or a connection looks up.
const LOOK: Span = Span::millis(20);

impl Session {
    /// Outside a case the link grants every request, so the device can wind its call down.
    pub(super) fn wind_down(&mut self, link: &mut dyn Link) -> Flow {
        let mut heard = Overheard::default();
        heard.pause(link, Span::ZERO)?;
        match heard.ask(link, &Action::Reset)? {
            Reply::Unsupported if !std::mem::take(&mut self.has_called) => {}
            Reply::Unsupported => {
                let own_state = Action::CancelAlert { group: self.device.group.id.clone() };
                for action in
                    [Some(Action::Downgrade), (!self.device.is_server()).then_some(own_state)].iter().flatten()
                {
                    heard.pause(link, self.settling())?;
                    heard.ask(link, action)?;
                }
                heard.pause(link, self.settling())?;
                require_done(&Action::Release, heard.ask(link, &Action::Release)?)?;
            }
            reply => {
                require_done(&Action::Reset, reply)?;
                self.can_reset = true;
            }
        }
        heard.pause(link, self.settling())
    }

    pub(super) fn await_attachment(&mut self, link: &mut dyn Link) -> Flow {
        let (startup, began, heard) = (self.device.on_network.startup, link.now(), &mut Overheard::default());
        let is_needed = self.device.is_server() || self.device.on_network.registers;
        let mut is_told = false;
        loop {
            let (standing, waited) = (link.standing(), link.now() - began);
            match standing.obstacle {
                _ if standing.is_attached || !is_needed => return Ok(()),
                Some(obstacle) => return Err(Stop::Inconclusive(obstacle)),
                None if waited >= startup => {
                    let what = if self.device.is_server() { "connect and send a CER" } else { "register" };
                    return Err(Stop::Error(self.what_to_look_at(
                        &format!("the device did not {what} within {startup} (`timing.startup`)"),
                        heard,
                    )));
                }
                None if waited > Span::secs(2) && !std::mem::replace(&mut is_told, true) => {
                    (self.on_attach)(startup - waited)
                }
                None => heard.pause(link, LOOK)?,
            }
        }
    }

    /// Has a client start a call. A server has shown that it is there by connecting.
    pub(super) fn greet_on_network(&mut self, link: &mut dyn Link) -> Flow {
        self.wind_down(link)?;
        self.await_attachment(link)?;
        if self.device.is_server() {
            return Ok(());
        }
        let (mut heard, group) = (Overheard::default(), self.device.group.id.clone());
        let call = Action::StartGroupCall { group, call_type: CallKind::Basic };
        self.has_called = true;
        require_done(&call, heard.ask(link, &call)?)?;
        if heard.from_device.is_empty() {
            let deadline = link.now() + self.device.timing.response;
            heard.listen(link, deadline, |_| true)?;
        }
        match link.standing().obstacle {
            _ if !heard.from_device.is_empty() => heard.pause(link, self.settling()),
            Some(obstacle) => Err(Stop::Inconclusive(obstacle)),
            None => Err(Stop::Error(self.what_to_look_at("the device was asked to call, and sent nothing", &heard))),
        }
    }

    fn what_to_look_at(&self, problem: &str, heard: &Overheard) -> String {
        let (Device { address, .. }, served_at) = (&self.device, self.device.served_at());
        let stranger =
            heard.stranger.map(|other| format!("\n  - {other} is not the device: traffic did come from there"));
        let role = if self.device.is_server() { "its BM-SC, over TCP," } else { "its SIP proxy" };
        format!(
            "{problem}. Check that{}\n  - {role} is {served_at}, with no TLS or IPsec\n  \
             - it sends from {address}, the `address` in the device file",
            stranger.unwrap_or_default()
        )
    }
}
