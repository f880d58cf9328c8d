//! Timers, counters and the number of priority levels.

use super::Reader;
use crate::documents::elements::*;
use crate::documents::tree::Element;
use crate::script::{LoadError, limits};
use crate::spec::{Counter, Timer};
use crate::text::{Named, joined};
use crate::time::Span;

impl<'a> Reader<'a> {
    pub(super) fn timers(&mut self, group: Option<&'a Element>, repeats: Option<RepeatUnit>) -> Result<(), LoadError> {
        let (profile, mut absent) = (self.import.device.profile, Vec::new());
        for &timer in Timer::ALL.iter().filter(|timer| timer.exists_in(profile)) {
            let Some(holder) = holder(timer, profile, repeats.unwrap_or_default()) else {
                if matches!(timer, Timer::Tfp9 | Timer::TfgX) {
                    self.missing(format!("timers.{timer}"), format!("no document holds it; {}", meanwhile(timer)));
                }
                continue;
            };
            let element = match holder.document {
                Kind::Group => group.map(|group| group.one(GROUP_INFO, &holder.path)).transpose()?.flatten(),
                document => self.element(document, &holder.path)?,
            };
            match (element, holder.integer) {
                (Some(element), Some(integer)) => self.bare_timer(timer, element, integer, repeats.is_some())?,
                (Some(element), None) if timer == Timer::T206 => self.talk_time(element)?,
                (Some(element), None) => self.take(timer, element.duration()?, element),
                (None, _) => absent.push((holder.document, timer)),
            }
        }
        self.hang_time()?;
        absent.retain(|(_, timer)| !self.import.device.settings.timers.contains_key(timer));
        let mut initial: Vec<_> =
            absent.extract_if(.., |(document, _)| *document == Kind::Initial).map(|(_, timer)| timer.name()).collect();
        initial.extend(self.counters()?.iter().map(|counter| counter.name()));
        if !initial.is_empty() {
            let names = if initial.len() > 20 { "its off-network values".to_owned() } else { joined(initial, ", ") };
            self.missing("timers", format!("no {} gave {names}; the defaults are assumed", Kind::Initial));
        }
        for (document, timer) in absent {
            self.missing(format!("timers.{timer}"), format!("no {document} gave it; {}", meanwhile(timer)));
        }
        self.superseded()?;
        self.priority_levels()
    }

    fn element(&self, document: Kind, path: &str) -> Result<Option<&'a Element>, LoadError> {
        let path = if document == Kind::Service { format!("{SERVICE_BLOCK}/{path}") } else { path.to_owned() };
        Ok(self.root(document).map(|root| root.one(&root.namespace, &path)).transpose()?.flatten())
    }

    fn take(&mut self, timer: Timer, span: Span, element: &Element) {
        let key = format!("timers.{timer}");
        if !(Span::millis(1)..=limits::DURATION).contains(&span) {
            let place = &element.place;
            return self
                .missing(key, format!("{place} gives {span}, which is not from 1 ms to 24 h; {}", meanwhile(timer)));
        }
        if let Some(maximum) = timer.maximum().filter(|maximum| span > *maximum) {
            self.note(format!("{timer} is {span}, which is above its maximum of {maximum}; the device may use less"));
        }
        if matches!(timer, Timer::T206 | Timer::T207) {
            self.import
                .unconfirmed
                .push((key.clone(), "time-limit is taken for T206 + T207, and time-warning for T207".to_owned()));
        }
        self.import.device.settings.timers.insert(timer, span);
        self.found(key, span, element);
    }

    fn bare_timer(
        &mut self,
        timer: Timer,
        element: &Element,
        form: Integer,
        knows_repeats: bool,
    ) -> Result<(), LoadError> {
        let (number, key) = (element.integer(0..=form.most)?, format!("timers.{timer}"));
        let is_repeat = matches!(timer, Timer::T204 | Timer::T205);
        if is_repeat && !knows_repeats {
            let (place, meanwhile) = (&element.place, meanwhile(timer));
            self.missing(key.clone(), format!("{number}s or {number}ms, from {place}; {meanwhile}"));
            self.import
                .unconfirmed
                .push((key, "left out: ask the vendor for the unit, and give it with --t205-unit".to_owned()));
            return Ok(());
        }
        // In seconds it would be beyond its maximum.
        let unit = if timer == Timer::Tfe1 && number > 60 { Span::millis(1) } else { form.unit };
        if !form.is_unit_sure && !is_repeat {
            let word = if unit == Span::SECOND { "seconds" } else { "milliseconds" };
            self.import.unconfirmed.push((key, format!("{number} is read as {word}")));
        }
        self.take(timer, unit * number.into(), element);
        Ok(())
    }

    fn talk_time(&mut self, limit: &Element) -> Result<(), LoadError> {
        let warning = self.element(Kind::Service, "transmit-time/time-warning")?.map(Element::duration).transpose()?;
        self.take(Timer::T206, limit.duration()? - warning.or(Timer::T207.default_value()).unwrap_or_default(), limit);
        Ok(())
    }

    /// Group and private calls have a hang time each. Cases keep their silences below T230, so the shorter counts.
    fn hang_time(&mut self) -> Result<(), LoadError> {
        let Some(element) = self.element(Kind::Service, PRIVATE_HANG_TIME)? else { return Ok(()) };
        let (private, group) = (element.duration()?, self.import.device.settings.timers.get(&Timer::T230).copied());
        if let Some(group) = group.filter(|group| *group != private) {
            self.note(format!(
                "the hang time is {group} in a group call and {private} in a private one; T230 is the shorter"
            ));
        }
        if group.is_none_or(|group| private < group && private >= Span::millis(1)) {
            self.import.found.retain(|found| found.key != "timers.T230");
            self.import.missing.retain(|(key, _)| key != "timers.T230");
            self.take(Timer::T230, private, element);
        }
        Ok(())
    }

    /// Gives those that the document lacks.
    fn counters(&mut self) -> Result<Vec<Counter>, LoadError> {
        let mut absent = Vec::new();
        for &counter in Counter::ALL {
            let key = format!("counters.{counter}");
            match self.element(Kind::Initial, &format!("off-network/Counters/{counter}"))? {
                None => absent.push(counter),
                Some(element) => match element.integer(0..=255)? {
                    0 => self.missing(key, format!("{} gives 0, and a message is sent at least once", element.place)),
                    count => {
                        self.import.device.settings.counters.insert(counter, count.into());
                        self.found(key, count, element);
                    }
                },
            }
        }
        Ok(absent)
    }

    fn superseded(&mut self) -> Result<(), LoadError> {
        if let Some(element) = self.element(Kind::Initial, "off-network/Timers/TFG2")? {
            self.note(format!(
                "{}: TFG2 is not used, since it follows from the refresh interval; a device may follow it all the same",
                element.place
            ));
        }
        let profile = self.import.device.profile;
        for (name, most, timer) in SUPERSEDED {
            let Some(Holder { document, .. }) = holder(timer, profile, RepeatUnit::default()) else { continue };
            let Some(element) = self.element(Kind::Initial, &format!("off-network/Timers/{name}"))? else { continue };
            let (own, used) =
                (Span::secs(element.integer(0..=most)?.into()), self.import.device.settings.timers.get(&timer));
            if used != Some(&own) {
                let value = used.map_or("to be taken".to_owned(), |span| format!("{span},"));
                self.note(format!(
                    "{}: {name} ({own}) is not used: {timer} is {value} from the {document}; a device may follow it all the same",
                    element.place
                ));
            }
        }
        Ok(())
    }

    fn priority_levels(&mut self) -> Result<(), LoadError> {
        let Some(root) = self.root(Kind::Service) else {
            self.missing("priority_levels", format!("{PRIORITY_LEVELS}, from the {}", Kind::Service));
            return Ok(());
        };
        // The prose of TS 24.484 has the second spelling.
        let element =
            self.element(Kind::Service, PRIORITY_LEVELS)?.or(self.element(Kind::Service, "num-levels-hierarchy")?);
        let levels = element.map_or(Ok(4), |element| element.integer(4..=256))?;
        self.import.device.priority_levels = Some(levels);
        match element {
            Some(element) => self.found("priority_levels", levels, element),
            None => self.found_by(
                "priority_levels",
                levels,
                format!("{} has no off-network <{PRIORITY_LEVELS}>", root.place.source.name),
            ),
        }
        Ok(())
    }
}

/// What happens while a timer is not filled in.
fn meanwhile(timer: Timer) -> String {
    timer
        .default_value()
        .map_or("cases that need it are skipped".to_owned(), |default| format!("the default of {default} is assumed"))
}
