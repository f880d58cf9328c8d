//! The names that a case can use, and the checking of expressions against them.

use super::expr::{self, Builtin, Expr, Term, Trouble, Val, Values, Variable};
use super::yaml::{Content, Node};
use super::{LoadError, Needs, Setting, limits};
use crate::spec::{Profile, Settings, Switch, Timer};
use crate::text::{Named, Unknown, same_name};
use crate::time::{Instant, Span};
use crate::wire::Ie;

/// A fragment's or a variation's parameter.
#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    /// What was written for it, for where a name or a matcher is wanted.
    pub node: Node,
    /// Its value as an expression, if it reads as one.
    pub term: Option<Term>,
}

struct Declared {
    name: String,
    /// A value of the right sort, to check expressions with.
    sample: Val,
    is_label: bool,
}

pub struct Scope {
    pub profile: Profile,
    /// Every profile of the case's file. What only another of them has is left out, not refused.
    pub profiles: Vec<Profile>,
    pub peers: Vec<String>,
    pub parameters: Vec<Parameter>,
    pub needs: Needs,
    variables: Vec<Declared>,
    sample_settings: Settings,
}

impl Scope {
    pub fn new(profile: Profile, profiles: Vec<Profile>) -> Scope {
        let sample_settings = Settings {
            timers: Timer::ALL.iter().map(|timer| (*timer, Span::SECOND)).collect(),
            switches: Switch::ALL.iter().map(|switch| (*switch, true)).collect(),
            ..Settings::default()
        };
        let (peers, needs) = (vec!["peer".to_owned()], Needs::default());
        Scope { profile, profiles, peers, parameters: Vec::new(), needs, variables: Vec::new(), sample_settings }
    }

    pub fn variable_names(&self) -> Vec<String> {
        self.variables.iter().map(|declared| declared.name.clone()).collect()
    }

    /// What a node stands for: the parameter's value if it is just `$parameter`, else itself.
    pub fn resolve(&self, node: &Node) -> Node {
        self.parameter(node).map_or(node, |parameter| &parameter.node).clone()
    }

    pub fn parameter(&self, node: &Node) -> Option<&Parameter> {
        let name = node.scalar()?.strip_prefix('$')?;
        self.parameters.iter().find(|parameter| same_name(&parameter.name, name))
    }

    /// Refuses a name that could not be referred to, or that would hide another.
    pub fn free_name(&self, node: &Node) -> Result<String, LoadError> {
        let name = node.text()?;
        if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
            return Err(node.place.error("a name is made of letters, digits and underscores"));
        }
        if self.builtin_named(name).is_some_and(Builtin::is_reserved)
            || self.peers.iter().any(|peer| same_name(peer, name))
        {
            return Err(node.place.error(format!("`${name}` has a meaning already")));
        }
        Ok(name.to_owned())
    }

    /// A saved value or a label. These are shared by a case and the fragments it uses.
    pub fn declare(&mut self, node: &Node, sample: Val, is_label: bool) -> Result<Variable, LoadError> {
        let name = self.free_name(node)?;
        if self.parameters.iter().any(|parameter| same_name(&parameter.name, &name)) {
            return Err(node.place.error(format!("`${name}` is a parameter already")));
        }
        match self.find(&name) {
            Some((variable, old)) if old.is_label == is_label && old.sample.sort() == sample.sort() => Ok(variable),
            Some(_) => Err(node.place.error(format!("`${name}` is in use for another sort of value"))),
            None => Ok(self.add(Declared { name, sample, is_label })),
        }
    }

    /// A variable that no expression can name.
    pub fn hidden(&mut self, purpose: &str, sample: Val) -> Variable {
        self.add(Declared { name: format!("({purpose})"), sample, is_label: false })
    }

    fn add(&mut self, declared: Declared) -> Variable {
        self.variables.push(declared);
        Variable(self.variables.len() - 1)
    }

    fn find(&self, name: &str) -> Option<(Variable, &Declared)> {
        let index = self.variables.iter().position(|declared| same_name(&declared.name, name))?;
        Some((Variable(index), &self.variables[index]))
    }

    pub fn label(&self, node: &Node) -> Result<Variable, LoadError> {
        let node = self.resolve(node);
        let name = node.text()?.trim_start_matches('$');
        let found = self.find(name).filter(|(_, declared)| declared.is_label);
        found.map(|(variable, _)| variable).ok_or_else(|| {
            let labels = self.variables.iter().filter(|declared| declared.is_label);
            node.place.unknown(Unknown::new("label", name, labels.map(|declared| declared.name.as_str())))
        })
    }

    fn builtin_named(&self, name: &str) -> Option<Builtin> {
        Builtin::find(name).filter(|builtin| builtin.exists_in(self.profile))
    }

    fn lookup(&self, name: &str) -> Result<Term, Unknown> {
        if let Some(ie) = name.strip_prefix("call.") {
            return Ie::parse(ie).map(Term::Kept);
        }
        if let Some(parameter) = self.parameters.iter().find(|parameter| same_name(&parameter.name, name)) {
            return parameter.term.clone().ok_or_else(|| Unknown {
                problem: format!("the parameter `{name}` is not an expression"),
                hint: format!("it is set at {}", parameter.node.place),
            });
        }
        let peer = self.peers.iter().position(|peer| same_name(peer, name));
        (self.find(name).map(|(variable, _)| Term::Variable(variable)))
            .or(peer.map(|number| Term::Peer(number, self.peers[number].clone())))
            .or(self.builtin_named(name).map(Term::Builtin))
            .ok_or_else(|| {
                let saved = self.variables.iter().map(|declared| &declared.name).filter(|n| !n.starts_with('('));
                let own = saved.chain(self.parameters.iter().map(|p| &p.name)).chain(&self.peers);
                let builtins = Builtin::ALL.iter().filter(|builtin| builtin.exists_in(self.profile));
                let names = own.map(String::as_str).chain(builtins.map(|builtin| builtin.name()));
                Unknown::new("value", name, names)
            })
    }

    pub fn term(&self, node: &Node) -> Result<Term, LoadError> {
        if let Some(parameter) = self.parameter(node).filter(|parameter| parameter.term.is_none()) {
            // The place to mend is where the parameter was given.
            expr::parse(parameter.node.text()?, &parameter.node.place, &|name| self.lookup(name))?;
        }
        expr::parse(node.text()?, &node.place, &|name| self.lookup(name))
    }

    /// `None` if the node is no expression. It spends no time on saying why.
    pub fn term_if_any(&self, node: &Node) -> Option<Term> {
        expr::try_parse(node.text().ok()?, &node.place, &|name| self.lookup(name))
    }

    pub fn expanded_octets(&self, node: &Node) -> usize {
        match &node.content {
            Content::List(items) => items.iter().map(|item| self.expanded_octets(item)).sum(),
            Content::Map(entries) => entries.iter().map(|(_, value)| self.expanded_octets(value)).sum(),
            _ => self.parameter(node).map_or(node, |parameter| &parameter.node).octets(),
        }
    }

    /// Reads an expression, and gives a value of the sort it has.
    pub fn any_expr(&mut self, node: &Node) -> Result<(Expr, Option<Val>), LoadError> {
        let term = self.term(node)?;
        let (needs, mut foreign) = (&mut self.needs, None);
        term.each_leaf(&mut |leaf| match leaf {
            Term::Timer(timer) if !timer.exists_in(self.profile) => foreign = Some(*timer),
            Term::Timer(timer) => needs.known.extend([Setting::Timer(*timer)]),
            Term::Switch(switch) => needs.known.extend([Setting::Switch(*switch)]),
            Term::Builtin(Builtin::OtherGroup) => needs.other_group = true,
            Term::Builtin(Builtin::ChatGroup) => needs.chat_group = true,
            _ => {}
        });
        if let Some(timer) = foreign {
            let error = node.place.error(format!("{timer} is not a configured timer in profile {}", self.profile));
            return Err(error.hint("`only: PROFILE` keeps a step to the profiles that have it"));
        }
        let sample = match term.evaluate(self) {
            Ok(sample) => Some(sample),
            Err(trouble) if matches!(trouble, Trouble::Type(_)) || term.constant().is_some() => {
                return Err(node.place.error(trouble.to_string()));
            }
            Err(_) => None,
        };
        Ok((Expr { term, place: node.place.clone() }, sample))
    }

    /// Reads an expression whose value must pass `check`.
    pub fn expr<T>(&mut self, node: &Node, check: impl Fn(&Val) -> Result<T, Trouble>) -> Result<Expr, LoadError> {
        let (expr, sample) = self.any_expr(node)?;
        match sample.map(|sample| check(&sample)) {
            Some(Err(trouble)) if matches!(trouble, Trouble::Type(_)) || expr.term.constant().is_some() => {
                Err(self.resolve(node).place.error(trouble.to_string()))
            }
            _ => Ok(expr),
        }
    }

    pub fn duration(&mut self, node: &Node) -> Result<Expr, LoadError> {
        self.expr(node, bounded_span)
    }

    /// A duration from another step, or a time on the device's clock.
    pub fn moment(&mut self, node: &Node) -> Result<Expr, LoadError> {
        self.expr(node, |value| if matches!(value, Val::Time(_)) { Ok(Span::ZERO) } else { bounded_span(value) })
    }
}

pub fn bounded_span(value: &Val) -> Result<Span, Trouble> {
    let span = value.to_span()?;
    let within = (Span::ZERO..=limits::DURATION).contains(&span);
    within.then_some(span).ok_or_else(|| Trouble::Range(format!("{span} is not between 0 and the limit of 24 h")))
}

impl Values for Scope {
    fn settings(&self) -> &Settings {
        &self.sample_settings
    }

    fn variable(&self, variable: Variable) -> Result<Val, Trouble> {
        Ok(self.variables[variable.0].sample.clone())
    }

    fn builtin(&self, builtin: Builtin) -> Result<Val, Trouble> {
        use Builtin::*;
        Ok(match builtin {
            Now | Utc | Start => Instant::EPOCH.into(),
            Device | Group | OtherGroup | ForeignGroup | LongerGroup | ShorterGroup | UnusableSdp => Val::text("id"),
            ChatGroup | NormalPriority | ImminentPerilPriority | EmergencyPriority => Val::text("id"),
            NormalArp | CurrentArp | ImminentPerilArp | EmergencyArp => Val::sample(Ie::Arp),
            LongerDevice | ShorterDevice | SdpWithoutQueueing => Val::text("id"),
            FloorQueueing => Val::Bool(true),
            Allowance | Response | ActionTime | ClockError | ClockAllowance => Span::SECOND.into(),
            Release | DevicePriority | PeerPriority | OtherPriority | ThirdPriority | PriorityLevels => Val::number(1),
        })
    }

    fn kept(&self, ie: Ie) -> Result<Val, Trouble> {
        Ok(Val::sample(ie))
    }

    fn peer(&self, _: usize, name: &str) -> Val {
        Val::text(name)
    }
}
