//! Comparing a message with what a step wants.

use super::journal::Heard;
use super::kept::Wanted;
use super::outcome::Difference;
use super::run::Run;
use super::signalling::conduct;
use super::stop::Flow;
use crate::script::Matcher;
use crate::script::expr::{Expr, Val};
use crate::text::{joined, shortened};
use crate::time::Instant;
use crate::wire::{Anomaly, Family, Ie, Kind, Message, Text, Value, WireTime};

fn shown(value: Option<&Value>) -> String {
    value.map_or("absent".to_owned(), |value| shortened(&value.to_string(), 400).into_owned())
}

impl Difference {
    pub(super) fn between(ie: Ie, wanted: Option<&Value>, seen: Option<&Value>) -> Difference {
        Difference { ie, wanted: shown(wanted), seen: shown(seen) }
    }
}

/// A list matches any of its items. On-network, URIs and tokens match in any letter case.
fn is_match(ie: Ie, wanted: Option<&Value>, seen: Option<&Value>) -> bool {
    let (Some(Value::Text(own)), Some(Value::Text(text))) = (wanted, seen) else { return wanted == seen };
    match ie {
        _ if ie.kind() == Kind::List => {
            text.lossy().split(", ").any(|item| item.eq_ignore_ascii_case(&own.lossy())) || own == text
        }
        Ie::RequestUri | Ie::McpttRequestUri | Ie::OriginatedBy => own.as_bytes().eq_ignore_ascii_case(text.as_bytes()),
        _ => own == text,
    }
}

impl Run<'_> {
    /// The message in a datagram, unless it is malformed in an IE that there is a verdict on.
    pub fn message_of<'h>(&self, heard: &'h Heard) -> Option<&'h Message> {
        let message = heard.decoded.message()?;
        let harmless = |anomaly: &Anomaly| match anomaly {
            Anomaly::BadLength { ie, .. } => self.is_waived(message, *ie),
            other => !other.is_malformed(),
        };
        heard.decoded.anomalies().iter().all(harmless).then_some(message)
    }

    /// Whether a message names a group that neither the device file nor the case does. The device may be a
    /// member of more groups, and what it does there is its own affair.
    pub fn is_own_affair(&self, message: &Message) -> bool {
        let is_known =
            |id: &Text| self.device.group_with_id(id.as_bytes()).is_some() || self.foreign_groups.contains(id);
        message.ies.text(Ie::GroupId).is_some_and(|id| !is_known(id))
    }

    pub fn is_waived(&self, message: &Message, ie: Ie) -> bool {
        self.kept.current(self.key_of(message)).is_some_and(|version| version.waived.contains(&ie))
    }

    pub fn is_background(&self, heard: &Heard) -> bool {
        // Only the body of a floor control case answers for floor control messages.
        let is_judged = self.case.needs.media && (self.case.needs.is_explicit || !self.in_preamble(heard.time));
        let is_media = |message: &Message| message.kind.family() == Family::Media;
        (!is_judged && self.message_of(heard).is_some_and(is_media)) || self.needs_no_cause(heard)
    }

    /// Whether the device may have sent this whatever the last stimulus did.
    pub fn needs_no_cause(&self, heard: &Heard) -> bool {
        conduct(self.device).needs_no_cause(self, heard)
    }

    /// Where a message differs from the IEs that a step names.
    pub fn named_differences(
        &self,
        named: &[(Ie, Matcher)],
        heard: &Heard,
        message: &Message,
    ) -> Flow<Vec<Difference>> {
        let mut differences = Vec::new();
        for (ie, matcher) in named.iter().filter(|(ie, _)| Some(*ie) != heard.excused) {
            if !self.accepts(matcher, *ie, message.get(*ie), heard.time)? {
                let wanted = self.describe(matcher, *ie, heard.time)?;
                differences.push(Difference { ie: *ie, wanted, seen: shown(message.get(*ie)) });
            }
        }
        Ok(differences)
    }

    /// Where the other IEs differ from the call's values and the device's identity.
    pub fn implied_differences(
        &self,
        named: &[(Ie, Matcher)],
        new_call: bool,
        heard: &Heard,
        message: &Message,
    ) -> Vec<Difference> {
        let (group, own_id): (Value, Value) =
            (self.device.group.id.as_str().into(), self.device.user_id.as_str().into());
        let call = self.kept.current(self.key_of(message)).filter(|_| !new_call);
        let originator = call.and_then(|call| call.values.get(Ie::OriginatingUser));
        let unnamed = |ie: &Ie| Some(*ie) != heard.excused && named.iter().all(|(name, _)| name != ie);
        let differences = self.device.codec().ies_of(message.kind).filter(unnamed).filter_map(|ie| {
            let wanted = match (ie, call.map(|call| call.wanted(message, ie))) {
                (Ie::GroupId, _) => Some(&group),
                // The draft's END has a sending user in its table, and the originator in its steps.
                (Ie::SendingUser, _) if message.kind.ends().is_some() && message.get(ie) == originator => return None,
                (Ie::SendingUser, _) if message.kind.family() != Family::OtherService => Some(&own_id),
                (_, Some(Wanted::Exactly(value))) => value,
                (_, Some(Wanted::Anything) | None) => return None,
            };
            (wanted != message.get(ie)).then(|| Difference::between(ie, wanted, message.get(ie)))
        });
        differences.collect()
    }

    fn value_of(&self, expr: &Expr, ie: Ie) -> Flow<Option<Value>> {
        self.evaluate(expr, |value| value.to_ie(ie))
    }

    /// What the device's clock can have shown between the last stimulus and `time`.
    fn current_times(&self, time: Instant) -> (Value, Value) {
        let clock = self.clock;
        let margin = clock.error + self.allowance();
        let least = WireTime::at(self.timeline[self.timeline.stimulus()].earliest.min(time) + clock.offset - margin);
        (
            least.into(),
            WireTime::from_millis((time + clock.offset + margin).since_epoch().to_std().as_millis() as u64).into(),
        )
    }

    fn accepts(&self, matcher: &Matcher, ie: Ie, seen: Option<&Value>, time: Instant) -> Flow<bool> {
        let between = |least: Option<&Value>, most: Option<&Value>| {
            let at_most =
                |a: Option<&Value>, b: Option<&Value>| Val::from(a).compare(&b.into()).is_some_and(|o| o.is_le());
            at_most(least, seen) && at_most(seen, most)
        };
        Ok(match matcher {
            Matcher::Any => true,
            Matcher::Present => seen.is_some(),
            Matcher::Is(expr) => is_match(ie, self.value_of(expr, ie)?.as_ref(), seen),
            Matcher::StrongerThan(expr) => match (seen, self.value_of(expr, ie)?) {
                (Some(Value::Arp(seen)), Some(Value::Arp(than))) => super::on_network::is_stronger(*seen, than)?,
                _ => false,
            },
            Matcher::Current => {
                let (least, most) = self.current_times(time);
                between(Some(&least), Some(&most))
            }
            Matcher::Range(least, most) => {
                between(self.value_of(least, ie)?.as_ref(), self.value_of(most, ie)?.as_ref())
            }
            Matcher::Pattern(pattern) => {
                matches!(seen, Some(Value::Text(text)) if pattern.is_match(&text.lossy()))
            }
            Matcher::OneOf(choices) => choices
                .iter()
                .try_fold(false, |found, choice| Flow::Ok(found || self.accepts(choice, ie, seen, time)?))?,
            Matcher::Not(inner) => !self.accepts(inner, ie, seen, time)?,
        })
    }

    fn describe(&self, matcher: &Matcher, ie: Ie, time: Instant) -> Flow<String> {
        let value = |expr| self.value_of(expr, ie).map(|value| shown(value.as_ref()));
        Ok(match matcher {
            Matcher::Any => "anything".to_owned(),
            Matcher::Present => "present".to_owned(),
            Matcher::Is(expr) => value(expr)?,
            Matcher::StrongerThan(expr) => format!("stronger than {}", value(expr)?),
            Matcher::Current => {
                let (least, most) = self.current_times(time);
                format!("the device's current time, {least} to {most}")
            }
            Matcher::Range(least, most) => format!("{} to {}", value(least)?, value(most)?),
            Matcher::Pattern(pattern) => format!("text matching /{pattern}/"),
            Matcher::OneOf(choices) => {
                joined(choices.iter().map(|choice| self.describe(choice, ie, time)).collect::<Flow<Vec<_>>>()?, " or ")
            }
            Matcher::Not(inner) => format!("anything but {}", self.describe(inner, ie, time)?),
        })
    }
}
