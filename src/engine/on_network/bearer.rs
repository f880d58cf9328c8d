//! The bearer that carries the group's call, when the device is a server.

use crate::engine::journal::Heard;
use crate::engine::run::Run;
use crate::engine::stop::{Flow, Stop};
use crate::script::expr::{Trouble, Val};
use crate::spec::{CallKind, Requirement};
use crate::wire::on_network::{Arp, Bearer, BearerId, Strength};
use crate::wire::{Message, MessageType};

impl Run<'_> {
    /// A GAR names no group. So it is the bearer with the device file's TMGI; or else the only one that
    /// the call brought about; or else the only one there is.
    pub(super) fn choose_bearer(&self) -> Flow<(BearerId, Arp)> {
        let (on_network, unknown) = (&self.device.on_network, |why: String| Err(Stop::Inconclusive(why)));
        let active =
            self.monitor.bearers().iter().filter(|bearer| on_network.tmgi.is_none_or(|tmgi| tmgi == bearer.id.tmgi));
        let fresh: Vec<_> = active.clone().filter(|bearer| self.conditions.bearers.get(bearer.id).is_none()).collect();
        let bearer = match (&if fresh.is_empty() { active.collect() } else { fresh }[..], on_network.tmgi) {
            ([], None) => return unknown("the server has activated no MBMS bearer for the call".to_owned()),
            ([], Some(_)) => return unknown("the server has activated no MBMS bearer with `mbms.tmgi`".to_owned()),
            ([bearer], _) | ([bearer, ..], Some(_)) => *bearer,
            (several, None) => {
                return unknown(format!("{} bearers could be the group's; `mbms.tmgi` says which", several.len()));
            }
        };
        let id = bearer.id;
        let Some((normal, arp)) =
            on_network.arps.get(&CallKind::Basic).copied().or(bearer.activated_with).zip(bearer.arp)
        else {
            return unknown(format!("{id} was activated with no ARP, so there is none to compare with"));
        };
        if arp != normal {
            return unknown(format!("before the upgrade {id} has the ARP {arp}, not the normal {normal}"));
        }
        let is_no_gain = |raised: Arp| matches!(raised.against(normal), Strength::Equal | Strength::Weaker);
        match on_network.arps.iter().find(|(kind, raised)| **kind != CallKind::Basic && is_no_gain(**raised)) {
            Some((kind, raised)) => {
                unknown(format!("`mbms.arp.{kind}` is {raised}, which is no stronger than the normal {normal}"))
            }
            None => Ok((id, normal)),
        }
    }

    /// The finding, if this is a modify for a bearer that does not exist, where the group's was due.
    pub fn misnamed_bearer(&self, heard: &Heard) -> Option<(Requirement, String)> {
        let modify = heard.decoded.message().filter(|message| message.kind == MessageType::GarModify)?;
        let (named, (ours, _)) = (BearerId::of(&modify.ies)?, self.watch.bearer?);
        let text = format!("GAR MODIFY names {named}, which is not active; the group's bearer is {ours}");
        (named != ours && self.monitor.bearers().get(named).is_none()).then_some((Requirement::ModifyNamesBearer, text))
    }

    fn chosen_bearer(&self) -> Result<(BearerId, Arp), Trouble> {
        self.watch
            .bearer
            .ok_or_else(|| Trouble::Unset("the bearer is known only from the first `upgrade` on".to_owned()))
    }

    pub fn normal_arp(&self) -> Result<Val, Trouble> {
        self.chosen_bearer().map(|(_, normal)| Val::Other(normal.into()))
    }

    pub fn current_arp(&self) -> Result<Val, Trouble> {
        let arp = self.monitor.bearers().get(self.chosen_bearer()?.0).and_then(|bearer| bearer.arp);
        arp.map(|arp| Val::Other(arp.into())).ok_or_else(|| Trouble::Unset("the group's bearer is gone".to_owned()))
    }

    /// The steps follow one flow of the group's TMGI. The others should have gone the same way.
    pub fn await_other_flows(&mut self) -> Flow {
        let deadline = self.now + self.device.timing.response;
        while let Some((id, arp)) = self.flow_left_behind() {
            if !self.take_input(deadline)? {
                let why =
                    format!("{id} still has the ARP {arp}, unlike the TMGI's first flow; it may not be the group's");
                return Err(Stop::Inconclusive(why));
            }
        }
        Ok(())
    }

    fn flow_left_behind(&self) -> Option<(BearerId, Arp)> {
        let bearers = self.monitor.bearers();
        let ours = bearers.get(self.watch.bearer?.0)?;
        let is_raised = |bearer: &Bearer| bearer.arp != bearer.activated_with;
        let other =
            bearers.iter().find(|other| other.id.tmgi == ours.id.tmgi && is_raised(other) != is_raised(ours))?;
        Some((other.id, other.arp?))
    }

    /// Whether a request leaves the bearer's ARP alone or is on the way to the right one: a server may
    /// change it in several steps.
    pub(super) fn leaves_bearer_be(&mut self, request: &Message) -> bool {
        let Some((id, normal)) = self.watch.bearer else { return true };
        let is_ours = BearerId::of(&request.ies) == Some(id);
        if request.kind == MessageType::Dpr || (is_ours && request.kind == MessageType::GarDeactivate) {
            // A server may move the group to unicast whenever it likes.
            self.doubts.note_interference(Some(format!("the server gave up the group's bearer with {}", request.kind)));
        }
        let change = request.ies.arp().zip(self.monitor.bearers().get(id).and_then(|bearer| bearer.arp));
        let Some((new, old)) = change.filter(|(new, old)| is_ours && new != old) else { return true };
        let peril = self.device.on_network.arps.get(&CallKind::ImminentPeril).copied().or(self.watch.peril);
        let is_step_to_peril = Some(new) == peril && old != normal && new.against(old) != Strength::Stronger;
        let is_in_place = self.device.on_network.arps.get(&self.watch.kind) == Some(&old);
        match self.watch.kind {
            CallKind::Emergency | CallKind::ImminentPeril if is_in_place => false,
            CallKind::Basic => !is_step_to_peril && new.against(normal) != Strength::Weaker,
            CallKind::Emergency => !is_step_to_peril && new.against(old) != Strength::Weaker,
            CallKind::ImminentPeril => self.watch.peril.insert(new).against(old) != Strength::Weaker,
        }
    }
}

/// Whether `seen` is the stronger. Where the fields disagree, the case cannot tell.
pub fn is_stronger(seen: Arp, than: Arp) -> Flow<bool> {
    match seen.against(than) {
        Strength::Mixed => Err(Stop::Inconclusive(format!(
            "the ARP {seen} is stronger than {than} in one field and weaker in another; `mbms.arp` can say what is meant"
        ))),
        strength => Ok(strength == Strength::Stronger),
    }
}
