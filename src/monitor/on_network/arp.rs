//! Whether the ARP did what one change of call type asks of it.

use crate::monitor::Premises;
use crate::monitor::subject::Sighting;
use crate::spec::{CallKind, Requirement, Requirement::*};
use crate::time::Instant;
use crate::wire::on_network::{Arp, BearerId, Strength};

/// What a group's earlier changes have shown.
#[derive(Default)]
pub struct Learnt {
    pub bearer: Option<BearerId>,
    pub normal: Option<(BearerId, Arp)>,
    peril: Option<Arp>,
}

#[derive(Clone, Copy)]
pub struct Step {
    pub seen: Sighting,
    pub bearer: BearerId,
    pub arp: Arp,
}

/// A request for another call type, and the modifies in the time granted for it.
pub struct Change {
    pub asked: Sighting,
    pub from: CallKind,
    pub to: CallKind,
    /// Whether the capture shows `from`, or only lets it be assumed.
    pub is_from_known: bool,
    /// Whether the ARP can have been raised before: with a new call or bearer, say.
    pub may_be_raised: bool,
    /// The bearers that could be the group's, with their ARPs before the change.
    pub candidates: Vec<(BearerId, Option<Arp>)>,
    /// Whether the candidates are known to be the group's.
    pub is_tied: bool,
    pub steps: Vec<Step>,
    /// Whether a step could as well be for another group's change.
    pub is_contested: bool,
    pub is_released: bool,
    /// What else could explain a wrong ARP.
    pub doubt: Option<&'static str>,
}

pub enum Verdict {
    Right,
    Wrong(Requirement, String),
    Unknown(String),
    /// Unknown, unless a cancel shows a weaker ARP later.
    Unproven(String),
}

impl Change {
    pub fn new(asked: Sighting, from: CallKind, to: CallKind, is_tied: bool) -> Change {
        let (is_from_known, may_be_raised, candidates, steps, is_contested, is_released, doubt) = Default::default();
        Change {
            asked,
            from,
            to,
            is_from_known,
            may_be_raised,
            candidates,
            is_tied,
            steps,
            is_contested,
            is_released,
            doubt,
        }
    }

    pub fn name(&self) -> &'static str {
        match self.to {
            CallKind::Basic => "cancel",
            CallKind::Emergency => "emergency request",
            CallKind::ImminentPeril => "imminent peril request",
        }
    }

    pub fn requirement(&self) -> Requirement {
        match (self.from, self.to) {
            (_, CallKind::Basic) => ArpRestored,
            (CallKind::ImminentPeril, CallKind::Emergency) => ArpKeptForEmergency,
            (_, CallKind::Emergency) => ArpRaisedForEmergency,
            (_, CallKind::ImminentPeril) => ArpRaisedForPeril,
        }
    }

    pub fn may_concern(&self, bearer: BearerId) -> bool {
        self.candidates.iter().any(|(candidate, _)| *candidate == bearer)
    }

    /// Whether, if it is right, it shows that the ARP before it was a raised one.
    pub fn shows_normal(&self) -> bool {
        self.to == CallKind::Basic && !self.steps.is_empty()
    }

    /// `cut`: when something else ended the wait early.
    pub fn judge(&self, cut: Option<Instant>, learnt: &mut Learnt, premises: &Premises) -> Verdict {
        let unknown = |why: &str| Verdict::Unknown(why.to_owned());
        let is_judged = |id: BearerId| self.is_tied || self.steps.iter().any(|step| step.bearer == id);
        let judged: Vec<_> = self.candidates.iter().filter(|(id, _)| is_judged(*id)).collect();
        let known: Vec<_> = judged.iter().filter_map(|(id, before)| Some((*id, (*before)?))).collect();
        if self.is_contested {
            return unknown("a bearer is modified while another group's call changes too");
        } else if self.candidates.is_empty() || known.len() < judged.len() {
            return unknown("there is no bearer whose earlier ARP the capture shows");
        } else if known.len() > 1 && !self.is_tied {
            return unknown("several bearers are modified; `mbms.tmgi` can say which is the group's");
        } else if known.is_empty() && self.requirement() != ArpKeptForEmergency {
            return unknown("no bearer is modified, and none is known to be the group's; `mbms.tmgi` can say");
        }
        let verdicts = known.iter().map(|(id, before)| self.judge_bearer(*id, *before, cut, learnt, premises));
        let mut others: Vec<_> = verdicts.filter(|verdict| !matches!(verdict, Verdict::Right)).collect();
        let is_partly_right = others.len() < known.len();
        match others.pop() {
            Some(Verdict::Wrong(_, text)) if is_partly_right => Verdict::Unknown(format!(
                "{text}; but another flow of the TMGI is right, and may be the group's only one"
            )),
            verdict => verdict.unwrap_or(Verdict::Right),
        }
    }

    fn judge_bearer(
        &self,
        id: BearerId,
        before: Arp,
        cut: Option<Instant>,
        learnt: &mut Learnt,
        premises: &Premises,
    ) -> Verdict {
        let configured = |kind| premises.device.as_ref()?.on_network.arps.get(&kind).copied();
        let arps: Vec<_> = self.steps.iter().filter(|step| step.bearer == id).map(|step| step.arp).collect();
        let (requirement, is_from_normal) = (self.requirement(), self.from == CallKind::Basic);
        // An ARP that has not come down from the last emergency yet is not the normal one.
        let is_news = learnt.normal.is_none_or(|(of, normal)| of != id || before.against(normal) == Strength::Weaker);
        let is_raised_now = arps.last().is_some_and(|last| last.against(before) == Strength::Stronger);
        if is_from_normal
            && is_news
            && self.is_from_known
            && self.doubt.is_none()
            && (is_raised_now || !self.may_be_raised)
        {
            learnt.normal = Some((id, before));
        }
        let normal = configured(CallKind::Basic).or(learnt.normal.filter(|(of, _)| *of == id).map(|(_, arp)| arp));
        let base = match normal {
            Some(normal) if is_from_normal => Some(normal),
            None if is_from_normal && self.may_be_raised && !is_raised_now => None,
            _ => Some(before),
        };
        let wanted = configured(self.to).or(normal.filter(|_| self.to == CallKind::Basic));
        let is_right = |arp: Arp| match (wanted, base.map(|base| arp.against(base))) {
            (Some(wanted), _) => arp == wanted,
            (None, strength) if requirement == ArpRestored => strength == Some(Strength::Weaker),
            (None, Some(Strength::Equal)) => requirement == ArpKeptForEmergency,
            (None, strength) => strength == Some(Strength::Stronger),
        };
        // The last steps before a cut may be for what caused it.
        let after =
            arps.iter().rfind(|arp| cut.is_some() && is_right(**arp)).or(arps.last()).copied().unwrap_or(before);
        let happened = match arps.is_empty() {
            true => format!("no modify of {id} comes within {}, so its ARP stays {before}", premises.timing.response),
            false => format!("the ARP of {id} goes from {before} to {after}"),
        };
        let peril = configured(CallKind::ImminentPeril).or(learnt.peril).filter(|peril| Some(*peril) != wanted);
        let mut moves = [before].into_iter().chain(arps.iter().copied()).zip(&arps);
        let is_step_down = self.from == CallKind::Emergency
            && moves.any(|(old, new)| {
                Some(*new) == peril && !matches!(new.against(old), Strength::Stronger | Strength::Equal)
            });
        let strength = base.map(|base| after.against(base));
        let (requirement, text) = match (wanted, strength) {
            _ if is_step_down => {
                (ArpNoStepToPeril, format!("the ARP of {id} steps from {before} to that of an imminent peril"))
            }
            _ if is_right(after) => {
                if after != before {
                    learnt.bearer = Some(id);
                    learnt.peril = if self.to == CallKind::ImminentPeril { Some(after) } else { learnt.peril };
                }
                return Verdict::Right;
            }
            (Some(wanted), _) => (requirement, format!("{happened}; it should be {wanted}")),
            (None, None) => {
                return Verdict::Unproven(format!("{happened}, which may be a raised one; `mbms.arp` can say"));
            }
            (None, _) if requirement == ArpRestored => {
                return Verdict::Unknown(format!("{happened}, and the capture does not show the normal one"));
            }
            (None, Some(Strength::Mixed)) => {
                return Verdict::Unknown(format!("{happened}, which is stronger in one field and weaker in another"));
            }
            (None, _) => (requirement, format!("{happened}; it should get stronger")),
        };
        // More time would not have made up for a step in the wrong direction.
        let is_final = is_step_down || (requirement != ArpRestored && strength == Some(Strength::Weaker));
        let doubt = match cut {
            _ if !self.is_tied && self.candidates.len() > 1 => Some("that may not be the group's bearer".to_owned()),
            _ if self.is_released && !is_final => Some("the bearer was released".to_owned()),
            Some(cut) if !is_final => Some(format!("only {} could be watched", cut - self.asked.time)),
            _ => self.doubt.map(str::to_owned),
        };
        doubt
            .map_or(Verdict::Wrong(requirement, text.clone()), |doubt| Verdict::Unknown(format!("{text}; but {doubt}")))
    }
}
