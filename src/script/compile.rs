//! A case file to one [`Case`] for each of its profiles and variations, with its fragments expanded.

use super::expr::Term;
use super::scope::{Parameter, Scope};
use super::yaml::{Node, too_many_octets};
use super::{Case, LoadError, Place, Source, Step, StepKind, limits};
use crate::spec::{Area, OfficialCase, Profile, Purpose, Release, Requirement};
use crate::text::{Named, Unknown, joined, same_name};
use std::collections::BTreeMap;
use std::sync::Arc;

#[rustfmt::skip]
pub const CASE_KEYS: &[&str] = &[
    "format", "id", "title", "description", "profiles", "tags", "requirements", "min_release", "rights", "lacks",
    "official", "peers", "configure", "variations", "explicit", "anchors", "preamble", "steps",
];
pub const FRAGMENT_KEYS: &[&str] =
    &["format", "fragment", "description", "parameters", "configure", "anchors", "steps"];

/// Fragment files by name.
pub type Fragments = BTreeMap<String, Node>;

pub fn fragment_name(file: &Node) -> Result<String, LoadError> {
    file.check_format()?;
    file.only_keys(FRAGMENT_KEYS)?.required("fragment")?.string()
}

pub fn cases(file: &Node, fragments: &Fragments) -> Result<Vec<Case>, LoadError> {
    file.check_format()?;
    file.only_keys(CASE_KEYS)?;
    let mut profiles: Vec<Profile> =
        file.required("profiles")?.one_or_many().iter().map(Node::named).collect::<Result<_, _>>()?;
    profiles.sort();
    profiles.dedup();
    let variations = match file.get("variations") {
        Some(list) => list.list()?.iter().map(Some).collect(),
        None => vec![None],
    };
    let (mut cases, mut budget) = (Vec::new(), Budget { steps: limits::STEPS, octets: limits::EXPANDED_OCTETS });
    for variation in variations {
        let only: Vec<Profile> = variation.map_or(Ok(Vec::new()), |row| row.read_each("only", Node::named))?;
        for profile in profiles.iter().filter(|profile| only.is_empty() || only.contains(profile)) {
            let compiler = Compiler {
                scope: Scope::new(*profile, profiles.clone()),
                fragments,
                requirements: Vec::new(),
                used_from: Vec::new(),
                sources: vec![file.place.source.clone()],
                sampled: Vec::new(),
                checks: 0,
                depth: 0,
                budget: &mut budget,
            };
            cases.push(compiler.case(file, variation)?);
        }
    }
    // Evidence is judged again by loading the whole file, which takes the fragments of every variation.
    let mut sources: Vec<Arc<Source>> = Vec::new();
    for source in cases.iter().flat_map(|case| &case.sources) {
        if !sources.iter().any(|known| Arc::ptr_eq(known, source)) {
            sources.push(source.clone());
        }
    }
    cases.iter_mut().for_each(|case| case.sources = sources.clone());
    if cases.is_empty() { Err(file.place.error("this case applies to no profile")) } else { Ok(cases) }
}

pub struct Compiler<'a> {
    pub scope: Scope,
    fragments: &'a Fragments,
    requirements: Vec<Requirement>,
    pub used_from: Vec<Place>,
    sources: Vec<Arc<Source>>,
    /// The names that `expect_uniform` can refer to.
    pub sampled: Vec<String>,
    /// How many steps so far judge the device.
    pub checks: usize,
    pub depth: usize,
    budget: &'a mut Budget,
}

/// What is left of the limits on a file, with its fragments and variations expanded.
struct Budget {
    steps: usize,
    octets: usize,
}

/// IDs become file names, so they keep to characters that are harmless there.
fn identifier(node: &Node) -> Result<String, LoadError> {
    let text = node.text()?;
    let plain = |part: &str| {
        part.starts_with(|c: char| c.is_ascii_alphanumeric())
            && part.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c))
    };
    if text.len() > 100 || !text.split('/').all(plain) {
        let hint = "use up to 100 letters, digits and - _ . / and start each part with a letter or digit";
        return Err(node.place.error(format!("`{text}` cannot be an id")).hint(hint));
    }
    Ok(text.to_owned())
}

impl Compiler<'_> {
    fn case(mut self, file: &Node, variation: Option<&Node>) -> Result<Case, LoadError> {
        let file_id = identifier(file.required("id")?)?;
        let (mut id, mut title) = (file_id.clone(), file.required("title")?.string()?);
        for peer in file.get("peers").map_or(&[][..], Node::one_or_many) {
            let name = self.scope.free_name(peer)?;
            self.scope.peers.push(name);
        }
        let mut preamble = Vec::new();
        if let Some(row) = variation {
            let name = identifier(row.required("name")?)?;
            (id, title) = (format!("{id}/{name}"), format!("{title} ({name})"));
            let values = row.entries()?.iter().filter(|(key, _)| !key.is_key("name") && !key.is_key("only"));
            self.scope.parameters = values.map(|(key, value)| self.written(key, value)).collect::<Result<_, _>>()?;
        }
        self.spend_octets(file)?;
        let requirements = file.required("requirements")?;
        self.requirements = self.applicable(requirements)?;
        let first = self.requirements[0];
        self.scope.needs.release = file.read("min_release", |node| node.parsed("a release number").map(Release))?;
        self.scope.needs.rights = file.read_each("rights", |node| self.scope.resolve(node).named())?;
        self.scope.needs.lacks = file.read_each("lacks", |node| self.scope.resolve(node).named())?;
        self.scope.needs.is_explicit = file.read("explicit", Node::boolean)?.unwrap_or(false);
        self.scope.wishes(file)?;
        if let Some(list) = file.get("preamble") {
            preamble = self.steps(list, first)?;
        }
        self.checks = 0;
        let body = file.required("steps")?;
        let steps = self.steps(body, first)?;
        if self.checks == 0 {
            return Err(body.place.error("these steps check nothing").hint("add an `expect` or an `expect_no`"));
        }
        let tags: Vec<String> = file.read_each("tags", |node| {
            let tag = self.scope.resolve(node).string()?;
            Ok(Area::find(&tag).map_or(tag.to_lowercase(), |area| area.to_string()))
        })?;
        let official = self.official(file)?;
        let variables = self.scope.variable_names();
        let Compiler { scope: Scope { profile, mut needs, .. }, requirements, sources, .. } = self;
        needs.rights = &needs.rights - &needs.lacks;
        // With the ports closed, a floor control case that expects silence could not fail.
        needs.media |= tags.iter().any(|tag| Area::find(tag) == Some(Area::Floor));
        Ok(Case {
            id,
            file_id,
            title,
            profile,
            tags,
            requirements,
            official,
            needs,
            preamble,
            steps,
            variables,
            sources,
        })
    }

    /// The test purposes listed for this profile, each written as `7.1.2/3`.
    fn official(&self, file: &Node) -> Result<Vec<Purpose>, LoadError> {
        let mut purposes = Vec::new();
        for (profile, list) in file.get("official").map_or(Ok(&[][..]), Node::entries)? {
            let profile: Profile = profile.named()?;
            let known: Vec<Purpose> =
                OfficialCase::of(profile).flat_map(|case| case.each_purpose().map(|(purpose, _)| purpose)).collect();
            let names: Vec<String> = known.iter().map(|known| format!("{}/{}", known.case, known.purpose)).collect();
            for written in list.one_or_many() {
                for node in self.scope.resolve(written).one_or_many() {
                    let typed = node.text()?;
                    let unknown =
                        || node.place.unknown(Unknown::new("test purpose", typed, names.iter().map(String::as_str)));
                    let index = names.iter().position(|name| name == typed).ok_or_else(unknown)?;
                    purposes.extend((profile == self.scope.profile).then(|| known[index].clone()));
                }
            }
        }
        Ok(purposes)
    }

    /// Counts a step against the limits.
    pub fn spend(&mut self, step: &Node) -> Result<(), LoadError> {
        let exceeded = || step.place.error(format!("the file expands to more than {} steps", limits::STEPS));
        self.budget.steps = self.budget.steps.checked_sub(1).ok_or_else(exceeded)?;
        self.spend_octets(step)
    }

    /// Counts the values of a step or a header, with the parameters among them. Steps within it count by themselves.
    fn spend_octets(&mut self, node: &Node) -> Result<(), LoadError> {
        const APART: [&str; 7] = ["steps", "preamble", "one_of", "any_order", "variations", "anchors", "description"];
        let own = node
            .entries()?
            .iter()
            .filter(|(key, value)| value.scalar().is_some() || !APART.iter().any(|name| key.is_key(name)));
        let octets: usize = own.map(|(_, value)| self.scope.expanded_octets(value)).sum();
        self.budget.octets = self.budget.octets.checked_sub(octets).ok_or_else(|| too_many_octets(&node.place))?;
        Ok(())
    }

    /// Those of the listed requirements that this profile has; at least one.
    fn applicable(&self, list: &Node) -> Result<Vec<Requirement>, LoadError> {
        let mut requirements = Vec::new();
        for written in list.one_or_many() {
            for node in self.scope.resolve(written).one_or_many() {
                let requirement: Requirement = node.named()?;
                if !self.scope.profiles.iter().any(|profile| requirement.applies_to(*profile)) {
                    let profiles = joined(&self.scope.profiles, ", ");
                    return Err(node.place.error(format!("`{requirement}` is no requirement of {profiles}")));
                }
                if requirement.applies_to(self.scope.profile) && !requirements.contains(&requirement) {
                    requirements.push(requirement);
                }
            }
        }
        if requirements.is_empty() {
            return Err(list.place.error(format!("no requirement of profile {} is listed", self.scope.profile)));
        }
        Ok(requirements)
    }

    /// The requirement that a step names under `key`: the first that this profile has.
    pub fn cited(&self, step: &Node, key: &str) -> Result<Option<Requirement>, LoadError> {
        let Some(node) = step.get(key) else { return Ok(None) };
        if self.used_from.is_empty() {
            let requirement = self.applicable(node)?[0];
            let unlisted = || node.place.error(format!("`{requirement}` is not among the case's `requirements`"));
            return self.requirements.contains(&requirement).then_some(Some(requirement)).ok_or_else(unlisted);
        }
        // A fragment serves many profiles and cases, so it may name what this case does not cite.
        let named: Vec<Requirement> = step.read_each(key, |node| self.scope.resolve(node).named())?;
        Ok(named.into_iter().find(|requirement| requirement.applies_to(self.scope.profile)))
    }

    /// A parameter whose expression, if it is one, is worked out wherever it is used.
    fn written(&self, name: &Node, value: &Node) -> Result<Parameter, LoadError> {
        let name = self.scope.free_name(name)?;
        Ok(Parameter { name, node: self.scope.resolve(value), term: self.scope.term_if_any(value) })
    }

    pub fn use_fragment(&mut self, step: &Node, name: &Node, cited: Requirement) -> Result<Vec<Step>, LoadError> {
        let name = self.scope.resolve(name);
        let (typed, names) = (name.text()?, self.fragments.keys().map(String::as_str));
        let found = self
            .fragments
            .get_key_value(typed)
            .or_else(|| self.fragments.iter().find(|(known, _)| same_name(known, typed)));
        let (_, fragment) = found.ok_or_else(|| name.place.unknown(Unknown::new("fragment", typed, names)))?;
        if self.used_from.len() >= limits::FRAGMENT_DEPTH {
            let problem = format!("fragments nest deeper than the limit of {}", limits::FRAGMENT_DEPTH);
            return Err(name.place.error(problem).hint("does a fragment use itself?"));
        }
        if !self.sources.iter().any(|source| Arc::ptr_eq(source, &fragment.place.source)) {
            self.sources.push(fragment.place.source.clone());
        }
        let (parameters, assignments) = self.arguments(step, &name, fragment)?;
        let outer = std::mem::replace(&mut self.scope.parameters, parameters);
        // A fragment may be written for any profile.
        let profiles = std::mem::replace(&mut self.scope.profiles, Profile::ALL.to_vec());
        self.used_from.push(step.place.clone());
        let steps = self.scope.wishes(fragment).and_then(|()| self.steps(fragment.required("steps")?, cited));
        let steps = steps.map_err(|error| error.note(format!("the fragment is used at {}", step.place)))?;
        self.used_from.pop();
        (self.scope.parameters, self.scope.profiles) = (outer, profiles);
        let (place, used_from) = (step.place.clone(), self.used_from.clone());
        let opening = Step {
            place,
            used_from,
            when: None,
            label: None,
            requirement: cited,
            is_cited: false,
            from: None,
            kind: assignments,
        };
        let needed = !matches!(&opening.kind, StepKind::Let(assignments) if assignments.is_empty());
        Ok(needed.then_some(opening).into_iter().chain(steps).collect())
    }

    /// The parameters for one use of a fragment, and the step that works out those that can change.
    fn arguments(
        &mut self,
        step: &Node,
        name: &Node,
        fragment: &Node,
    ) -> Result<(Vec<Parameter>, StepKind), LoadError> {
        let declared = fragment.get("parameters").map_or(Ok(&[][..]), Node::entries)?;
        let names: Vec<&str> = declared.iter().map(|(key, _)| key.text()).collect::<Result<_, _>>()?;
        let given = step.get("with").map(|with| with.only_keys(&names)).transpose()?;
        let (mut parameters, mut assignments) = (Vec::new(), Vec::new());
        for ((key, default), parameter_name) in declared.iter().zip(names) {
            let value = given.and_then(|with| with.get(parameter_name)).unwrap_or(default);
            if value.is_empty() {
                return Err(name.place.error(format!("this fragment needs `with: {{ {parameter_name}: ... }}`")));
            }
            let mut parameter = self.written(key, value)?;
            if parameter.term.is_none() && self.scope.resolve(value).scalar().is_some_and(|t| t.starts_with('$')) {
                self.scope.term(value)?;
            }
            // Worked out once, so that `$now` is the same moment at every use. Long ones too: inlining
            // them through nested fragments could double their size each time.
            let (mut changes, mut leaves) = (false, 0);
            parameter.term.iter().for_each(|term| {
                term.each_leaf(&mut |leaf| {
                    leaves += 1;
                    changes |= leaf.can_change();
                })
            });
            if changes || leaves > 32 {
                let (expr, sample) = self.scope.any_expr(value)?;
                let variable = self.scope.hidden(parameter_name, sample.unwrap_or(super::expr::Val::number(1)));
                parameter.term = Some(Term::Variable(variable));
                assignments.push((variable, expr));
            }
            parameters.push(parameter);
        }
        Ok((parameters, StepKind::Let(assignments)))
    }
}
