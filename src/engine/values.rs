//! The values behind the names in a case's expressions.

use super::Clock;
use super::run::Run;
use crate::script::expr::{Builtin, Trouble, Val, Values, Variable};
use crate::spec::{CallKind, Device, Settings};
use crate::wire::{Codec, Dialect, Ie, sdp};

/// The values that are known before a case begins.
pub fn fixed_builtin(builtin: Builtin, device: &Device, clock: Clock, codec: Codec) -> Result<Val, Trouble> {
    let unset = |what: &str| Trouble::Unset(format!("the device file gives no {what}"));
    let on_network = &device.on_network;
    let priority = |kind| {
        on_network
            .priorities
            .get(&kind)
            .map(|value| Val::text(&value.to_string()))
            .ok_or_else(|| unset("sip.resource_priority"))
    };
    let arp = |kind| on_network.arps.get(&kind).map_or(Val::Absent, |arp| Val::Other((*arp).into()));
    let peer_priority =
        |number: usize| device.peers.get(number).and_then(|peer| peer.priority).map_or(Val::Absent, Val::number);
    Ok(match builtin {
        Builtin::ChatGroup => Val::text(on_network.chat_group.as_ref().ok_or_else(|| unset("sip.chat_group"))?),
        Builtin::NormalPriority => priority(CallKind::Basic)?,
        Builtin::ImminentPerilPriority => priority(CallKind::ImminentPeril)?,
        Builtin::EmergencyPriority => priority(CallKind::Emergency)?,
        Builtin::ImminentPerilArp => arp(CallKind::ImminentPeril),
        Builtin::EmergencyArp => arp(CallKind::Emergency),
        Builtin::Device => Val::text(&device.user_id),
        Builtin::Group => Val::text(&device.group.id),
        Builtin::OtherGroup => Val::text(&device.other_groups.first().ok_or_else(|| unset("other_groups"))?.id),
        Builtin::ForeignGroup => Val::text(foreign_group(device)),
        // A number has no prefix, and may have no room for another digit.
        Builtin::LongerGroup | Builtin::ShorterGroup if device.dialect == Dialect::NistNs3 => {
            Val::text(foreign_group(device))
        }
        Builtin::LongerGroup => Val::text(&format!("{}x", device.group.id)),
        Builtin::ShorterGroup => Val::text(device.group.id.strip_suffix(|_| true).unwrap_or_default()),
        Builtin::Allowance => device.timing.allowance.least().into(),
        Builtin::Response => device.timing.response.into(),
        Builtin::ActionTime => (device.timing.reaction + device.timing.settle).into(),
        Builtin::ClockAllowance => device.timing.clock.into(),
        Builtin::ClockError => clock.error.into(),
        Builtin::Release => Val::number(device.release.map_or(0, |release| release.0)),
        Builtin::FloorQueueing => Val::Bool(device.floor_queueing),
        Builtin::DevicePriority => device.floor_priority.map_or(Val::Absent, Val::number),
        Builtin::PeerPriority => peer_priority(0),
        Builtin::OtherPriority => peer_priority(1),
        Builtin::ThirdPriority => peer_priority(2),
        Builtin::PriorityLevels => device.priority_levels.map_or(Val::Absent, Val::number),
        Builtin::LongerDevice | Builtin::ShorterDevice if device.dialect == Dialect::NistNs3 => Val::text("900000"),
        Builtin::LongerDevice => Val::text(&format!("{}x", device.user_id)),
        Builtin::ShorterDevice => Val::text(device.user_id.strip_suffix(|_| true).unwrap_or_default()),
        Builtin::UnusableSdp => Val::text(&own_sdp(device).write_unusable(codec).lossy()),
        Builtin::SdpWithoutQueueing => Val::text(&own_sdp(device).write_queueing(codec, false).lossy()),
        Builtin::Now | Builtin::Utc | Builtin::Start | Builtin::NormalArp | Builtin::CurrentArp => {
            return Err(Trouble::Unset("the case has not begun".into()));
        }
    })
}

/// What the tester offers in a private call.
fn own_sdp(device: &Device) -> sdp::Session {
    sdp::Session { id: 1, author: device.tester, connection: device.tester, port: 30_000 }
}

/// The ID of a group that the device is not a member of.
fn foreign_group(device: &Device) -> &'static str {
    if device.dialect == Dialect::NistNs3 { "900000" } else { "sip:not-a-member@mcxtest.invalid" }
}

pub fn peer_id(device: &Device, number: usize, name: &str) -> Val {
    Val::text(&device.peer_id(number, name))
}

impl Values for Run<'_> {
    fn settings(&self) -> &Settings {
        &self.device.settings
    }

    fn variable(&self, variable: Variable) -> Result<Val, Trouble> {
        let unset = || Trouble::Unset(format!("the step that sets `${}` has not run", self.case.variables[variable.0]));
        self.variables[variable.0].clone().ok_or_else(unset)
    }

    fn builtin(&self, builtin: Builtin) -> Result<Val, Trouble> {
        match builtin {
            Builtin::Now => Ok((self.now + self.clock.offset).into()),
            Builtin::Utc => Ok(self.now.into()),
            Builtin::Start => self.kept(Ie::CallStartTime),
            Builtin::NormalArp => self.normal_arp(),
            Builtin::CurrentArp => self.current_arp(),
            fixed => fixed_builtin(fixed, self.device, self.clock, self.conditions.codec()),
        }
    }

    fn kept(&self, ie: Ie) -> Result<Val, Trouble> {
        let call = self.kept.current(self.call).filter(|version| version.values.has(Ie::CallId));
        call.map(|call| call.values.get(ie).into()).ok_or_else(|| Trouble::Unset("there is no call yet".into()))
    }

    fn peer(&self, number: usize, name: &str) -> Val {
        peer_id(self.device, number, name)
    }
}
