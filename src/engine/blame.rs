//! Which requirement a step's finding is charged to, what it weighs, and whether the case can go on.

use super::governing::{self, Provenance};
use super::journal::Heard;
use super::log::{Happening, Role};
use super::outcome::{Deviation, Difference, Location, Rules, Sign, Symptom};
use super::run::Run;
use super::stop::{Flow, Stop};
use super::timeline::Occasion;
use crate::script::{Expect, Matcher, Step};
use crate::spec::{Requirement, Severity, Strictness};
use crate::text::joined;
use crate::time::Instant;
use crate::wire::{Ie, Message, MessageType};
use std::cmp::Ordering;

pub const IN_PREAMBLE: &str = "this was in the preamble, so the case did not reach what it tests";

/// Whether a timer of the device that ran out while the tester was late could lead to a finding.
#[derive(Clone, Copy, PartialEq)]
pub enum Lateness {
    CanExplain,
    CannotExplain,
}

/// A step's finding, before it is weighed.
pub struct Charge<'a> {
    pub step: &'a Step,
    pub requirement: Requirement,
    pub heard: Option<&'a Heard>,
    pub text: String,
    pub symptom: Symptom,
    pub lateness: Lateness,
}

impl Run<'_> {
    /// What a proven violation weighs.
    pub fn weight(&self, requirement: Requirement) -> Severity {
        use Requirement::{FloorBroadcastListens, FloorEndsWithCall, FloorIsTaken, FloorRequested};
        let (profile, strictness) = (self.case.profile, self.conditions.strictness);
        // The first release's floor cases had errors, which could only warn. Their evidence must not come to fail.
        let was_weak = self.conditions.rules == Rules::First
            && requirement.clause(profile).starts_with("24.380 7.2.3")
            && !matches!(requirement, FloorRequested | FloorIsTaken | FloorBroadcastListens | FloorEndsWithCall);
        if was_weak && strictness == Strictness::Normal {
            Severity::Warning
        } else {
            requirement.severity(profile, strictness)
        }
    }

    /// Whether the device file asks the tester to get past a deviation, in this case.
    pub fn tolerates(&self, requirement: Requirement) -> bool {
        self.device.tolerate.contains(&requirement) && !self.case.requirements.contains(&requirement)
    }

    pub fn stimulus(&self) -> &Occasion {
        &self.timeline[self.timeline.stimulus()].what
    }

    /// Weighs a finding by its requirement's basis, by where in the case it lies, and by what could explain it.
    pub fn deviation(&mut self, charge: Charge) -> Deviation {
        let Charge { step, requirement, heard, text, symptom, lateness } = charge;
        let mut deviation = Deviation::new(requirement, self.case.profile, self.weight(requirement), text);
        deviation.steps = [&step.place].into_iter().chain(step.used_from.iter().rev()).map(Location::from).collect();
        deviation.symptom = Some(symptom);
        if let Some(heard) = heard {
            deviation.frame = Some(heard.frame);
            self.journal.set_role(heard.entry, Role::Deviation);
        }
        if self.in_preamble(heard.map_or(self.now, |heard| heard.time)) {
            deviation.severity = Severity::Inconclusive;
            deviation.notes.push(IN_PREAMBLE.to_owned());
        } else if deviation.severity == Severity::Warning
            && self.case.requirements[0] != requirement
            && !step.is_last_of(&self.case.steps)
        {
            deviation.severity = Severity::Inconclusive;
            deviation.notes.push("this alone is a warning, but the case could not go on".to_owned());
        }
        let delay = self.doubts.delay().filter(|_| lateness == Lateness::CanExplain);
        if let Some(doubt) = self.doubts.upset().or(delay).or(self.obstacle()) {
            deviation.excuse(format!("{doubt}, which could explain this"));
        }
        deviation
    }

    /// A preamble tests nothing, so what goes wrong there is charged to the requirement that governs it.
    pub fn chargeable(&self, step: &Step, governing: Option<Requirement>, time: Instant) -> Requirement {
        let governing = governing.filter(|requirement| requirement.applies_to(self.case.profile));
        governing.filter(|_| self.in_preamble(time) && !step.is_cited).unwrap_or(step.requirement)
    }

    fn governor(&self, message: &Message, ie: Ie, is_new_call: bool) -> Option<Requirement> {
        let originator = self.kept.current(self.key_of(message)).and_then(|call| call.values.text(Ie::OriginatingUser));
        let provenance = match originator.is_some_and(|user| user.as_bytes() == self.device.user_id.as_bytes()) {
            _ if is_new_call => Provenance::New,
            true => Provenance::Own,
            false => Provenance::Peer,
        };
        let requirement = governing::content(message, ie, self.stimulus(), provenance, self.type_source);
        requirement.filter(|requirement| requirement.applies_to(self.case.profile))
    }

    /// Whether a message before this one had the same value, which the device can then have kept by mistake.
    fn was_in_use(&self, heard: &Heard, message: &Message, ie: Ie) -> bool {
        self.journal.before(heard.entry).iter().any(|entry| {
            let is_source = matches!((&entry.what, &entry.role), (Happening::Sent(_), _) | (_, Role::Step(_)));
            let decoded = entry.what.datagram().filter(|_| is_source).map(|datagram| self.device.decode(datagram));
            decoded
                .iter()
                .flatten()
                .filter_map(|decoded| decoded.message())
                .any(|earlier| earlier.ies.has(ie) && earlier.get(ie) == message.get(ie))
        })
    }

    /// Whether an IE is wrong in itself. Otherwise it may show a wrong state, and that is what the step is for.
    fn is_garbled(&self, wanted: Option<(&Step, &Expect)>, heard: &Heard, message: &Message, ie: Ie) -> bool {
        let named = wanted.and_then(|(_, expect)| expect.ies.iter().find(|(named, _)| *named == ie));
        let is_named = named.is_some();
        let is_announcement = message.kind == MessageType::Announcement;
        match ie {
            Ie::SendingUser if !is_named => true,
            Ie::ProbeResponse => !message.ies.has(ie) && *self.stimulus() == Occasion::Sent(Some(MessageType::Probe)),
            // A step that wants a pattern or a range is asking a question of its own.
            _ if named.is_some_and(|(_, how)| !matches!(how, Matcher::Is(_) | Matcher::Current)) => false,
            _ if is_named && wanted.is_some_and(|(step, _)| step.is_cited) => false,
            _ if (is_named || is_announcement) && !governing::is_opaque(ie) => false,
            _ => !self.was_in_use(heard, message, ie),
        }
    }

    /// For each difference, the requirement that it breaks whatever the step is for, if there is one.
    fn governors(
        &self,
        wanted: Option<(&Step, &Expect)>,
        heard: &Heard,
        differences: &[Difference],
    ) -> Vec<Option<Requirement>> {
        // An explicit case has said which requirement each step is for.
        let message = heard.decoded.message().filter(|_| !self.case.needs.is_explicit);
        let Some(message) = message else { return vec![None; differences.len()] };
        let differs = |ie| differences.iter().any(|difference| difference.ie == ie);
        // An announcement of another call altogether.
        let is_other_call = message.kind == MessageType::Announcement && differs(Ie::CallId) && differences.len() > 1;
        let is_setting_up = self.in_preamble(heard.time) && wanted.is_none_or(|(step, _)| !step.is_cited);
        let is_new_call = wanted.is_some_and(|(_, expect)| expect.new_call);
        let governor = |Difference { ie, .. }: &Difference| {
            let is_governed = is_setting_up || (!is_other_call && self.is_garbled(wanted, heard, message, *ie));
            self.governor(message, *ie, is_new_call).filter(|_| is_governed)
        };
        differences.iter().map(governor).collect()
    }

    /// Notes the differences as tolerated, if all of them are. The tester then takes the device's values.
    pub fn tolerate(
        &mut self,
        step: &Step,
        expect: Option<&Expect>,
        heard: &Heard,
        differences: &[Difference],
    ) -> bool {
        if self.device.tolerate.is_empty() || differences.is_empty() {
            return false;
        }
        let governors = self.governors(expect.map(|expect| (step, expect)), heard, differences);
        if !governors.iter().all(|governor| governor.is_some_and(|requirement| self.tolerates(requirement))) {
            return false;
        }
        for (requirement, difference) in governors.into_iter().flatten().zip(differences) {
            let deviation = self.wrong_ies(step, requirement, heard, vec![difference.clone()], Lateness::CannotExplain);
            self.score.add_tolerated(deviation);
        }
        self.journal.set_role(heard.entry, Role::Tolerated);
        true
    }

    fn wrong_ies(
        &mut self,
        step: &Step,
        requirement: Requirement,
        heard: &Heard,
        differences: Vec<Difference>,
        lateness: Lateness,
    ) -> Deviation {
        let name = self.name_of(heard);
        let text = match &differences[..] {
            [Difference { ie, wanted, seen }] if wanted.len() + seen.len() < 100 => {
                format!("{name} has {ie} {seen}; wanted {wanted}")
            }
            many => format!("{name} has the wrong {}", joined(many.iter().map(|difference| difference.ie), ", ")),
        };
        let (message, ies) = (heard.decoded.message(), differences.iter().map(|difference| difference.ie).collect());
        let symptom = Symptom { ies, ..Symptom::of(Sign::Contents, message.map(Message::kind)) };
        Deviation {
            differences,
            is_garbled: lateness == Lateness::CannotExplain,
            ..self.deviation(Charge { step, requirement, heard: Some(heard), text, symptom, lateness })
        }
    }

    /// The finding for a message of the right type with wrong IEs.
    pub fn wrong_contents(
        &mut self,
        step: &Step,
        expect: Option<&Expect>,
        heard: &Heard,
        all: Vec<Difference>,
    ) -> Stop {
        let governors = self.governors(expect.map(|expect| (step, expect)), heard, &all);
        let charged = governors.into_iter().zip(all).filter(|(by, _)| !by.is_some_and(|by| self.tolerates(by)));
        let (governors, differences): (Vec<_>, Vec<_>) = charged.unzip();
        let governor = governors.into_iter().collect::<Option<Vec<_>>>().and_then(|all| all.first().copied());
        // A weaker requirement must not let off what the step's own would fail. Nor must a firmer one fail a device
        // for the odd values that a step with a weak basis sends; but no call identifier is odd.
        let governor = governor.filter(|by| match self.weight(*by).cmp(&self.weight(step.requirement)) {
            _ if self.in_preamble(heard.time) => true,
            Ordering::Less => false,
            Ordering::Equal => true,
            Ordering::Greater => differences.iter().all(|it| matches!(it.ie, Ie::CallId | Ie::SendingUser)),
        });
        let is_garbled = |message: &Message| {
            let wanted = expect.map(|expect| (step, expect));
            differences.iter().all(|difference| self.is_garbled(wanted, heard, message, difference.ie))
        };
        let lateness = match governor.is_some() && heard.decoded.message().is_some_and(is_garbled) {
            true => Lateness::CannotExplain,
            false => Lateness::CanExplain,
        };
        let is_clock = expect.is_some_and(|expect| self.may_be_restarted_clock(expect, &differences));
        let is_new_call = expect.is_some_and(|expect| expect.new_call);
        let first = heard.decoded.message().zip(differences.first());
        let governed_by =
            governor.or_else(|| first.and_then(|(message, first)| self.governor(message, first.ie, is_new_call)));
        let mut deviation = self.wrong_ies(step, governor.unwrap_or(step.requirement), heard, differences, lateness);
        if let Some(symptom) = &mut deviation.symptom {
            symptom.governed_by = governed_by;
        }
        if is_clock {
            let why = "the device's clock is not on UTC and was read only at the start of the run";
            deviation.excuse(format!("{why}; a `reset` that restarts it would explain this"));
        }
        deviation.into()
    }

    /// The finding for a message that a step names as forbidden.
    pub fn forbidden(&mut self, step: &Step, heard: &Heard, text: String) -> Stop {
        let symptom = Symptom::of(Sign::Unexpected, heard.decoded.message().map(Message::kind));
        let (requirement, lateness) = (self.for_foreign_group(heard).unwrap_or(step.requirement), Lateness::CanExplain);
        self.deviation(Charge { step, requirement, heard: Some(heard), text, symptom, lateness }).into()
    }

    fn for_foreign_group(&self, heard: &Heard) -> Option<Requirement> {
        let message = self.message_of(heard)?;
        let is_foreign = self.foreign_groups.contains(message.ies.text(Ie::GroupId)?);
        governing::in_foreign_group(message.kind).filter(|it| is_foreign && it.applies_to(self.case.profile))
    }

    /// The first release did not read the clock again, so its evidence cannot show that it was right.
    fn may_be_restarted_clock(&self, expect: &Expect, differences: &[Difference]) -> bool {
        let is_current = |ie| expect.ies.iter().any(|(named, how)| *named == ie && matches!(how, Matcher::Current));
        self.conditions.rules == Rules::First
            && self.clock.offset.abs() > self.device.timing.clock
            && differences.iter().all(|difference| is_current(difference.ie))
    }

    /// Judges a message that no step wants. It is `Ok` only if that is tolerated.
    pub fn unexpected(&mut self, step: &Step, heard: &Heard, text: String) -> Flow {
        let message = self.message_of(heard);
        let mut differences = Vec::new();
        // An announcement is unexpected for what it holds, so that is what the reader needs.
        if let Some(message) = message.filter(|message| message.kind == MessageType::Announcement) {
            differences = self.implied_differences(&[], false, heard, message);
            let is_periodic = !message.ies.has(Ie::ProbeResponse) && !differences.is_empty();
            if is_periodic && self.governors(None, heard, &differences).iter().all(Option::is_some) {
                return match self.tolerate(step, None, heard, &differences) {
                    true => Ok(()),
                    false => Err(self.wrong_contents(step, None, heard, differences)),
                };
            }
        }
        let governed_by = message.and_then(|message| governing::unasked(message.kind, self.stimulus()));
        let requirement = self.for_foreign_group(heard).unwrap_or(self.chargeable(step, governed_by, heard.time));
        let kind = heard.decoded.message().map(Message::kind);
        let symptom = Symptom { governed_by, ..Symptom::of(Sign::Unexpected, kind) };
        let charge = Charge { step, requirement, heard: Some(heard), text, symptom, lateness: Lateness::CanExplain };
        let deviation = Deviation { differences, ..self.deviation(charge) };
        self.go_on_if_tolerated(deviation, heard)
    }

    pub fn go_on_if_tolerated(&mut self, deviation: Deviation, heard: &Heard) -> Flow {
        if !self.tolerates(deviation.requirement) {
            return Err(deviation.into());
        }
        self.score.add_tolerated(deviation);
        self.journal.set_role(heard.entry, Role::Tolerated);
        Ok(())
    }

    pub fn name_of(&self, heard: &Heard) -> String {
        match (self.message_of(heard), heard.decoded.message()) {
            (Some(message), _) => message.kind.to_string(),
            (None, Some(message)) => format!("a malformed {}", message.kind),
            (None, None) => "a datagram that is no message".to_owned(),
        }
    }
}
