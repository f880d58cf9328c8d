//! Choosing cases by profile, id and tag.

use super::Error;
use crate::script::{Case, Suite};
use crate::spec::{Area, Profile};
use crate::text::{Named, Unknown, inert, same_name};
use globset::{GlobBuilder, GlobMatcher};
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args)]
#[command(next_help_heading = "Choosing cases")]
pub struct Selection {
    /// Only this profile (repeatable)
    #[arg(long, value_name = "PROFILE")]
    pub profile: Vec<Profile>,
    /// Only cases whose id matches, such as 'call-type/*' (repeatable)
    #[arg(long, value_name = "GLOB")]
    case: Vec<String>,
    /// Only cases with one of these tags (repeatable)
    #[arg(long)]
    tag: Vec<String>,
    /// Only cases derived from this official test case of TS 36.579, such as 7.1.2 (repeatable)
    #[arg(long, value_name = "NUMBER")]
    official: Vec<String>,
    /// No case with this tag, such as slow (repeatable)
    #[arg(long, value_name = "TAG")]
    skip_tag: Vec<String>,
}

/// The cases in `paths`, or the built-in ones if there are none.
pub fn load(paths: &[PathBuf]) -> Result<Suite, Error> {
    Ok(if paths.is_empty() { Suite::built_in() } else { Suite::load(paths) }?)
}

impl Selection {
    pub fn skips_slow(&self) -> bool {
        self.skip_tag.iter().any(|typed| same_name("slow", typed))
    }

    /// The chosen cases of `paths`, or of the built-in suite. It reads only the files that can hold them.
    pub fn load(&self, paths: &[PathBuf]) -> Result<Vec<Arc<Case>>, Error> {
        let suite = load(paths)?;
        let literal =
            |pattern: &String| pattern.split(['*', '?', '[', '{', '\\']).next().unwrap_or_default().to_owned();
        let prefixes: Vec<_> = self.case.iter().map(literal).collect();
        let quickly = (!prefixes.is_empty()).then(|| self.apply(&suite.narrowed(&prefixes).cases).ok());
        // An error names what else there is, which takes the whole suite.
        quickly.flatten().map_or_else(|| self.apply(&suite.cases), Ok)
    }

    /// The chosen cases; an error if there are none, or if a pattern or tag is likely a slip.
    pub fn apply(&self, cases: &[Arc<Case>]) -> Result<Vec<Arc<Case>>, Error> {
        let mut patterns = Vec::<GlobMatcher>::new();
        let matches =
            |pattern: &GlobMatcher, case: &Case| pattern.is_match(&case.id) || pattern.is_match(&case.file_id);
        for text in &self.case {
            let pattern = GlobBuilder::new(text).case_insensitive(true).build()?.compile_matcher();
            if !cases.iter().any(|case| matches(&pattern, case)) {
                let hint = Unknown::new("case", text, cases.iter().map(|case| case.id.as_str())).hint;
                return Err(format!("no case matches `{}`; {hint}", inert(text)).into());
            }
            patterns.push(pattern);
        }
        let standard = Area::ALL.iter().map(|area| area.name()).chain(["slow"]);
        let tags: BTreeSet<&str> =
            cases.iter().flat_map(|case| &case.tags).map(String::as_str).chain(standard).collect();
        if let Some(typed) =
            self.tag.iter().chain(&self.skip_tag).find(|typed| !tags.iter().any(|tag| same_name(tag, typed)))
        {
            return Err(Unknown::new("tag", typed, tags).into());
        }
        let numbers: BTreeSet<&str> =
            cases.iter().flat_map(|case| &case.official).map(|purpose| purpose.case.as_str()).collect();
        if let Some(typed) = self.official.iter().find(|typed| !numbers.contains(typed.as_str())) {
            return Err(Unknown::new("official test case", typed, numbers).into());
        }
        let has_any =
            |case: &Case, tags: &[String]| tags.iter().any(|typed| case.tags.iter().any(|tag| same_name(tag, typed)));
        let chosen = cases.iter().filter(|case| {
            (self.profile.is_empty() || self.profile.contains(&case.profile))
                && (patterns.is_empty() || patterns.iter().any(|pattern| matches(pattern, case)))
                && (self.tag.is_empty() || has_any(case, &self.tag))
                && (self.official.is_empty()
                    || case.official.iter().any(|purpose| self.official.contains(&purpose.case)))
                && !has_any(case, &self.skip_tag)
        });
        let chosen: Vec<_> = chosen.cloned().collect();
        if chosen.is_empty() { Err("no case is selected".into()) } else { Ok(chosen) }
    }
}
