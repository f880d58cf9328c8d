//! The rules for Resource-Priority. No level is fixed: without the configured ones only their order shows.

use crate::monitor::subject::{Certainty::*, Subject};
use crate::spec::{CallKind, Requirement::*};
use crate::wire::on_network::sip::quoted;
use crate::wire::on_network::{ResourcePriority, items};
use crate::wire::{Ie, Message, MessageType};
use std::collections::BTreeMap;

/// What one client last used for each kind of call.
#[derive(Default)]
pub struct Levels(BTreeMap<CallKind, ResourcePriority>);

impl Levels {
    /// `in_emergency`: whether the client knew of an emergency in this call.
    pub fn check(&mut self, subject: &mut Subject, request: &Message, in_emergency: bool) {
        let (name, written) = (request.kind, items(&request.ies, Ie::ResourcePriority));
        if let Some(bad) = written.iter().find(|value| value.parse::<ResourcePriority>().is_err()) {
            return subject.violates(
                ResourcePriorityValid,
                Certain,
                format!("{name} has the Resource-Priority {}", quoted(bad)),
            );
        }
        let values: Vec<ResourcePriority> = written.iter().filter_map(|value| value.parse().ok()).collect();
        if values.len() > 2 || matches!(values[..], [first, second] if first.namespace == second.namespace) {
            subject.violates(
                ResourcePriorityOnce,
                Certain,
                format!("{name} has one namespace twice in Resource-Priority"),
            );
        }
        let kind = request.raises().and_then(CallKind::of);
        let Some(kind) = kind.filter(|kind| *kind != CallKind::Basic || name == MessageType::SipReInvite) else {
            return;
        };
        let (requirement, what) = match (kind, request.ies.has(Ie::EmergencyInd)) {
            (CallKind::Basic, true) => (ResourcePriorityRestored, "cancels an emergency"),
            (CallKind::Basic, false) if values.is_empty() => {
                (ResourcePriorityInPerilCancel, "cancels an imminent peril")
            }
            (CallKind::Basic, false) => (ResourcePriorityRestored, "cancels an imminent peril"),
            (CallKind::Emergency, _) => (ResourcePriorityRaised, "asks for an emergency"),
            (CallKind::ImminentPeril, _) => (ResourcePriorityRaised, "asks for an imminent peril"),
        };
        let Some(used) = values.first().copied() else {
            return subject.violates(
                requirement,
                Certain,
                format!("{name} {what} with no Resource-Priority in mcpttp or mcpttq"),
            );
        };
        let configured = |kind| subject.premises.device.as_ref()?.on_network.priorities.get(&kind).copied();
        // In an emergency, a request about imminent peril leaves the call at the emergency's priority.
        let standing = configured(CallKind::Emergency).filter(|_| in_emergency && !request.ies.has(Ie::EmergencyInd));
        let is_stated = |wanted| values.iter().any(|value| *value == wanted || Some(*value) == standing);
        let is_left_over = |wanted: ResourcePriority| {
            let is_other = |value: &ResourcePriority| ![Some(wanted), standing].contains(&Some(*value));
            kind == CallKind::Basic && values.iter().any(|value| value.namespace == wanted.namespace && is_other(value))
        };
        let problem = match configured(kind) {
            Some(wanted) if is_stated(wanted) && !is_left_over(wanted) => None,
            Some(wanted) => Some((Certain, format!("the device file says {wanted}"))),
            None => self
                .out_of_order(kind, used)
                .filter(|_| !in_emergency || request.ies.has(Ie::EmergencyInd))
                .map(|problem| (Unprovisioned, problem)),
        };
        if let Some((certainty, problem)) = problem {
            subject.violates(requirement, certainty, format!("{name} {what} with {}; {problem}", written.join(", ")));
        }
        self.0.insert(kind, used);
    }

    fn out_of_order(&self, kind: CallKind, used: ResourcePriority) -> Option<String> {
        let rank = |kind: CallKind| kind.group_call_type().rank();
        let clashes = |(other, known): &(&CallKind, &ResourcePriority)| {
            let order = used.level.cmp(&known.level);
            // Equal levels are legal, but a cancel that keeps the level is far more often a mistake.
            let is_kept = order.is_eq() && kind == CallKind::Basic;
            **other != kind && known.namespace == used.namespace && (is_kept || order == rank(**other).cmp(&rank(kind)))
        };
        self.0.iter().find(clashes).map(|(other, known)| format!("it used {known} for {other} calls"))
    }
}
