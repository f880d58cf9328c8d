//! The `ies`, `save` and `configure` tables of a case.

use super::expr::{Expr, Term, Val, Variable};
use super::scope::Scope;
use super::yaml::{Content, Node};
use super::{LoadError, Matcher, Setting, Wish};
use crate::text::{Named, Unknown, parse_hex, same_name};
use crate::wire::{CallType, Commencement, Ie, Kind, MessageType, Reason, Text, Value};

impl Scope {
    pub fn message_type(&self, node: &Node) -> Result<MessageType, LoadError> {
        let node = self.resolve(node);
        let kind: MessageType = node.named()?;
        if !self.profile.codec().edition.has(kind) {
            let error = node.place.error(format!("profile {} has no {kind}", self.profile));
            return Err(error.hint("`only: PROFILE` keeps a step to the profiles that have it"));
        }
        Ok(kind)
    }

    /// An IE of a message; `None` if only another of the case's profiles has it there.
    pub fn ie_of(&self, kind: MessageType, node: &Node) -> Result<Option<Ie>, LoadError> {
        let node = self.resolve(node);
        let own: Vec<Ie> = self.profile.codec().ies_of(kind).collect();
        let names = || own.iter().map(|ie| ie.name());
        let typed = node.text()?;
        let ie = Ie::find(typed).ok_or_else(|| node.place.unknown(Unknown::new("IE", typed, names())))?;
        if self.profiles.iter().any(|profile| profile.codec().ies_of(kind).any(|has| has == ie)) {
            return Ok(own.contains(&ie).then_some(ie));
        }
        let error = node.place.error(format!("{kind} has no {ie} in profile {}", self.profile));
        Err(error.hint(format!("it has {}", names().collect::<Vec<_>>().join(", "))))
    }

    /// Reads the `ies` of a step.
    pub fn ies<T>(
        &mut self,
        step: &Node,
        kind: MessageType,
        read: impl Fn(&mut Scope, Ie, &Node) -> Result<T, LoadError>,
    ) -> Result<Vec<(Ie, T)>, LoadError> {
        let mut ies = Vec::new();
        for (key, value) in step.get("ies").map_or(Ok(&[][..]), Node::entries)? {
            // A parameter set to `default` leaves the IE as if the step did not name it.
            if let Some(ie) = self.ie_of(kind, key)?.filter(|_| !self.resolve(value).is_word("default")) {
                ies.push((ie, read(self, ie, value)?));
            }
        }
        Ok(ies)
    }

    pub fn ie_value(&mut self, ie: Ie, node: &Node) -> Result<Expr, LoadError> {
        let written = self.resolve(node);
        let place = &written.place;
        let constant = |value: Val| Ok(Expr { term: Term::Constant(value), place: place.clone() });
        let text = written.text()?;
        let is_name = text.starts_with(char::is_alphabetic);
        let misspelt = |unknown| Err(place.unknown(unknown));
        match ie.kind() {
            _ if written.is_word("absent") => return constant(Val::Absent),
            _ if text.starts_with('$') => {}
            Kind::Id | Kind::List => return constant(Val::text(written.literal()?)),
            Kind::Arp => return constant(Val::Other(super::device::on_network::arp(&written)?.into())),
            Kind::Boolean => return constant(Val::Bool(written.boolean()?)),
            Kind::Text => {
                // A block of YAML has bare line feeds, and SDP wants CRLF.
                let text = written.scalar().unwrap_or_default();
                let bare = ie == Ie::Sdp && !text.contains('\r');
                return constant(Val::text(&if bare { text.replace('\n', "\r\n") } else { text.to_owned() }));
            }
            Kind::Octets => {
                let octets = parse_hex(text).map_err(|problem| place.error(problem))?;
                return constant(Val::Other(Value::Octets(Text(octets.into()))));
            }
            Kind::Flag if !written.is_word("present") => return constant(Val::Bool(written.boolean()?)),
            _ if !is_name || self.term_if_any(node).is_some() => {}
            Kind::CallType => CallType::parse(text).map(drop).or_else(misspelt)?,
            Kind::Commencement => Commencement::parse(text).map(drop).or_else(misspelt)?,
            Kind::Reason => Reason::parse(text).map(drop).or_else(misspelt)?,
            _ => {}
        }
        self.expr(node, |value| value.to_ie(ie))
    }

    pub fn matcher(&mut self, ie: Ie, node: &Node) -> Result<Matcher, LoadError> {
        let written = self.resolve(node);
        if written.is_word("any") {
            return Ok(Matcher::Any);
        } else if written.is_word("present") {
            return Ok(Matcher::Present);
        } else if written.is_word("current") && ie.kind() == Kind::Time {
            return Ok(Matcher::Current);
        } else if !written.is_map() {
            return self.ie_value(ie, node).map(Matcher::Is);
        }
        // Parameters stand for their own values only, so a matcher cannot come to hold itself.
        let outer = self.parameter(node).is_some().then(|| std::mem::take(&mut self.parameters));
        let matcher = self.compound_matcher(ie, &written);
        if let Some(outer) = outer {
            self.parameters = outer;
        }
        matcher
    }

    fn compound_matcher(&mut self, ie: Ie, node: &Node) -> Result<Matcher, LoadError> {
        let [(key, value)] = node.only_keys(&["one_of", "range", "pattern", "not", "stronger_than"])?.entries()? else {
            return Err(node
                .place
                .error("give exactly one of `one_of`, `range`, `pattern`, `not` and `stronger_than`"));
        };
        if key.is_key("one_of") {
            let choices: Vec<_> = node.read_each("one_of", |choice| self.matcher(ie, choice))?;
            if choices.is_empty() { Err(key.place.error("no value is listed")) } else { Ok(Matcher::OneOf(choices)) }
        } else if key.is_key("not") {
            Ok(Matcher::Not(Box::new(self.matcher(ie, value)?)))
        } else if key.is_key("stronger_than") && ie.kind() == Kind::Arp {
            self.ie_value(ie, value).map(Matcher::StrongerThan)
        } else if key.is_key("stronger_than") {
            Err(key.place.error(format!("{ie} is not an ARP, so it has no strength")))
        } else if key.is_key("range") {
            match (ie.kind(), value.list()?) {
                (Kind::Identifier | Kind::Number(_) | Kind::Time, [least, most]) => {
                    Ok(Matcher::Range(self.ie_value(ie, least)?, self.ie_value(ie, most)?))
                }
                (_, [_, _]) => Err(key.place.error(format!("{ie} is not a number or a time, so it has no range"))),
                _ => Err(value.place.error("a range is a list of two values: [least, most]")),
            }
        } else if matches!(ie.kind(), Kind::Id | Kind::Text | Kind::List) {
            let pattern = regex_lite::Regex::new(self.resolve(value).literal()?);
            pattern.map(Matcher::Pattern).map_err(|error| value.place.error(format!("bad pattern: {error}")))
        } else {
            Err(key.place.error(format!("{ie} is not text, so no pattern can match it")))
        }
    }

    pub fn saves(&mut self, step: &Node, kind: MessageType) -> Result<Vec<(Variable, Ie)>, LoadError> {
        let mut saves = Vec::new();
        for (name, ie) in step.get("save").map_or(Ok(&[][..]), Node::entries)? {
            let own = self.ie_of(kind, ie)?;
            let variable = self.declare(name, Val::sample(self.resolve(ie).named()?), false)?;
            saves.extend(own.map(|ie| (variable, ie)));
        }
        Ok(saves)
    }

    /// Reads the `configure` of a case or a fragment. The first wish for a setting stands.
    pub fn wishes(&mut self, file: &Node) -> Result<(), LoadError> {
        let known = self.needs.known.clone();
        for (key, value) in file.get("configure").map_or(Ok(&[][..]), Node::entries)? {
            let key = self.resolve(key);
            let typed = key.text()?;
            let setting = Setting::all().find(|setting| same_name(setting.name(), typed));
            let unknown = || key.place.unknown(Unknown::new("setting", typed, Setting::all().map(Setting::name)));
            let setting = setting.ok_or_else(unknown)?;
            let is_foreign = matches!(setting, Setting::Timer(timer) if !timer.exists_in(self.profile));
            if is_foreign || self.needs.wishes.iter().any(|wish| wish.setting == setting) {
                continue;
            }
            let mut read = |node: &Node| {
                let expr = match setting {
                    Setting::Timer(_) => self.duration(node),
                    Setting::Counter(_) => self.expr(node, |value| value.to_count(255)),
                    Setting::Switch(_) => self.expr(node, Val::to_bool),
                }?;
                before_the_run(expr)
            };
            let wish = match (&value.content, setting) {
                (Content::Map(_), Setting::Timer(_) | Setting::Counter(_)) => Wish {
                    setting,
                    to: value.only_keys(&["to", "at_least", "at_most"])?.read("to", &mut read)?,
                    at_least: value.read("at_least", &mut read)?,
                    at_most: value.read("at_most", &mut read)?,
                },
                _ => Wish { setting, to: Some(read(value)?), at_least: None, at_most: None },
            };
            self.needs.wishes.push(wish);
        }
        // A bound that names an unknown timer does not bind, so it is no reason to skip the case.
        self.needs.known = known;
        Ok(())
    }
}

/// Refuses an expression that needs the case to be running.
fn before_the_run(expr: Expr) -> Result<Expr, LoadError> {
    let mut early = true;
    expr.term.each_leaf(&mut |leaf| early &= !leaf.can_change());
    if early { Ok(expr) } else { Err(expr.place.error("a setting cannot depend on what happens in the case")) }
}
