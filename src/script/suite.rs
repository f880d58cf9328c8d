//! Finding case files, on disk and in the binary.

use super::built_in::{self, FragmentSummary};
use super::compile::{self, Fragments};
use super::yaml::{self, Node};
use super::{Case, LoadError, Source};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{fs, thread};

/// A set of checked cases.
#[derive(Debug, Default)]
pub struct Suite {
    pub(crate) cases: Cases,
    /// How many fragment files of the user's own were read.
    pub(crate) fragments: usize,
}

/// The cases of a suite. The built-in ones are read when they are first needed, so that one case starts quickly.
#[derive(Debug)]
pub(crate) enum Cases {
    BuiltIn(OnceLock<Vec<Arc<Case>>>),
    Read(Vec<Arc<Case>>),
}

impl Default for Cases {
    fn default() -> Cases {
        Cases::Read(Vec::new())
    }
}

impl std::ops::Deref for Cases {
    type Target = [Arc<Case>];

    fn deref(&self) -> &[Arc<Case>] {
        match self {
            Cases::BuiltIn(all) => all.get_or_init(|| built_in_cases(&[String::new()])),
            Cases::Read(cases) => cases,
        }
    }
}

fn built_in_cases(prefixes: &[String]) -> Vec<Arc<Case>> {
    let suite = Suite::from_sources(&[built_in::fragment_sources(), built_in::case_sources(prefixes)].concat());
    // The files are part of the program, and its tests load them all.
    suite.unwrap_or_else(|error| panic!("the built-in suite is broken: {error:?}")).cases.to_vec()
}

/// Parsed files, by what they are.
#[derive(Default)]
struct Files {
    cases: Vec<Node>,
    fragments: Fragments,
}

impl Suite {
    /// The suite that is built into the program.
    pub fn built_in() -> Result<Suite, LoadError> {
        Ok(Suite { cases: Cases::BuiltIn(OnceLock::new()), fragments: 0 })
    }

    /// At least the cases whose id starts with one of `prefixes`. Of the built-in suite it reads no other file.
    pub(crate) fn narrowed(&self, prefixes: &[String]) -> Suite {
        let cases = match &self.cases {
            Cases::BuiltIn(all) if all.get().is_none() => {
                built_in_cases(&prefixes.iter().map(|prefix| prefix.to_lowercase()).collect::<Vec<_>>())
            }
            cases => cases.to_vec(),
        };
        Suite { cases: Cases::Read(cases), ..*self }
    }

    /// The built-in fragments, and those that cases in `paths` can use.
    pub(crate) fn fragments(paths: &[PathBuf]) -> Result<Vec<FragmentSummary>, LoadError> {
        let mut errors = Vec::new();
        let files = Files::read(paths, &mut errors).0;
        errors.into_iter().next().map_or_else(|| files.fragments.values().map(FragmentSummary::of).collect(), Err)
    }

    /// The cases in these files and folders. They can use the built-in fragments, those among
    /// `paths`, and those in a `fragments` folder beside a given path or one level above it.
    pub fn load<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> Result<Suite, LoadError> {
        let (suite, errors) = Suite::load_all(paths);
        errors.into_iter().next().map_or(Ok(suite), Err)
    }

    /// As `load`, but it goes on after a bad file.
    pub(crate) fn load_all<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> (Suite, Vec<LoadError>) {
        let mut errors = Vec::new();
        let (files, fragments) = Files::read(paths, &mut errors);
        (Suite { fragments, ..files.compile(&mut errors) }, errors)
    }

    /// The cases in these sources, which hold every fragment that they use.
    pub(crate) fn from_sources(sources: &[Arc<Source>]) -> Result<Suite, LoadError> {
        let (mut files, mut errors) = (Files::default(), Vec::new());
        for file in side_by_side(sources, yaml::parse) {
            files.add(file?)?;
        }
        let suite = files.compile(&mut errors);
        errors.into_iter().next().map_or(Ok(suite), Err)
    }

    /// Every case, once for each of its profiles and variations.
    pub fn cases(&self) -> impl Iterator<Item = &Case> {
        self.cases.iter().map(|case| &**case)
    }
}

/// The device files at or below a path.
pub fn device_files(path: &Path) -> Vec<PathBuf> {
    let is_device = |path: &PathBuf| {
        Source::read(path).and_then(|source| yaml::parse(&source)).is_ok_and(|file| is_device_file(&file))
    };
    yaml_files(path).unwrap_or_default().into_iter().filter(is_device).collect()
}

fn is_device_file(file: &Node) -> bool {
    file.entry("steps").is_none() && ["address", "user_id", "tester"].iter().any(|key| file.entry(key).is_some())
}

impl Files {
    /// The files at these paths over the built-in fragments, and how many of the fragments are the user's.
    fn read<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>, errors: &mut Vec<LoadError>) -> (Files, usize) {
        let (mut own, mut seen) = (Files::default(), Vec::new());
        for path in paths {
            let path = path.as_ref();
            let folder = if path.is_dir() { path } else { path.parent().unwrap_or(Path::new("")) };
            let shared = [folder.join("fragments"), folder.join("../fragments")];
            for (root, is_given) in [(path, true)].into_iter().chain(shared.iter().map(|path| (&**path, false))) {
                let files = if is_given || root.is_dir() { yaml_files(root) } else { Ok(Vec::new()) };
                for file in files.map_err(|error| errors.push(error)).unwrap_or_default() {
                    let identity = fs::canonicalize(&file).unwrap_or_else(|_| file.clone());
                    if !seen.contains(&identity) {
                        seen.push(identity);
                        errors.extend(own.add_file(&file, file == root, is_given).err());
                    }
                }
            }
        }
        let mut fragments = Files::default();
        let shipped = built_in::fragment_sources();
        errors.extend(shipped.iter().find_map(|source| yaml::parse(source).and_then(|f| fragments.add(f)).err()));
        let count = own.fragments.len();
        fragments.fragments.append(&mut own.fragments);
        (Files { cases: own.cases, ..fragments }, count)
    }

    fn add_file(&mut self, path: &Path, is_named: bool, wants_cases: bool) -> Result<(), LoadError> {
        let file = yaml::parse(&Source::read(path)?)?;
        match (is_device_file(&file), is_named) {
            (true, true) => Err(file.place.error("this is a device file, not a case").hint("give it with --device")),
            (false, _) if wants_cases || file.entry("fragment").is_some() => self.add(file),
            _ => Ok(()),
        }
    }

    fn add(&mut self, file: Node) -> Result<(), LoadError> {
        if file.entry("fragment").is_none() {
            self.cases.push(file);
            return Ok(());
        }
        let name = compile::fragment_name(&file)?;
        if let Some(other) = self.fragments.get(&name) {
            let error = file.required("fragment")?.place.error(format!("there are two fragments `{name}`"));
            return Err(error.note(format!("the other is in {}", other.place.source.name)));
        }
        self.fragments.insert(name, file);
        Ok(())
    }

    fn compile(self, errors: &mut Vec<LoadError>) -> Suite {
        let mut cases = BTreeMap::new();
        let compiled = side_by_side(&self.cases, |file| compile::cases(file, &self.fragments));
        for (order, (file, compiled)) in self.cases.iter().zip(compiled).enumerate() {
            let compiled = compiled.map_err(|error| errors.push(error));
            for (index, case) in compiled.unwrap_or_default().into_iter().enumerate() {
                // Letter case aside, because each case's capture gets a file named after it.
                let key = (case.profile, case.id.to_lowercase());
                if let Some((_, other)) = cases.insert(key, ((order, index), case)) {
                    let place = &file.get("id").unwrap_or(file).place;
                    let error = place.error(format!("there are two cases `{}`", other.id));
                    errors.push(error.note(format!("the other is in {}", other.sources[0].name)));
                    break;
                }
            }
        }
        let mut cases: Vec<_> = cases.into_values().collect();
        cases.sort_by_key(|(order, case)| (case.profile, *order));
        Suite { cases: Cases::Read(cases.into_iter().map(|(_, case)| Arc::new(case)).collect()), fragments: 0 }
    }
}

/// Maps the items in order, on all cores where there are enough of them to repay the threads.
fn side_by_side<T: Sync, R: Send>(items: &[T], map: impl Fn(&T) -> R + Sync) -> Vec<R> {
    /// As much as a main thread has: fragments and steps nest.
    const STACK: usize = 8 << 20;
    let map = |part: &[T]| part.iter().map(&map).collect::<Vec<_>>();
    if items.len() < 100 {
        return map(items);
    }
    let share = items.len().div_ceil(thread::available_parallelism().map_or(1, usize::from));
    thread::scope(|scope| {
        let spawn = |part| (part, thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || map(part)));
        let workers: Vec<_> = items.chunks(share).map(spawn).collect();
        let done = |(part, worker): (_, std::io::Result<thread::ScopedJoinHandle<_>>)| match worker {
            Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => map(part),
        };
        workers.into_iter().flat_map(done).collect()
    })
}

fn is_yaml(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("yaml") || ending.eq_ignore_ascii_case("yml"))
}

/// The file itself, or the YAML files below a folder. Hidden entries and links to folders are passed over.
fn yaml_files(path: &Path) -> Result<Vec<PathBuf>, LoadError> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = fs::read_dir(path).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries =
        entries.map_err(|error| LoadError::general(format!("cannot read {}: {error}", path.display())))?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut files = Vec::new();
    for entry in entries.iter().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            files.extend(yaml_files(&entry.path())?);
        } else if is_yaml(&entry.path()) && entry.path().is_file() {
            files.push(entry.path());
        }
    }
    Ok(files)
}
