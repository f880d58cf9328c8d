//! Finding case files, on disk and in the binary.

use super::compile::{self, Fragments};
use super::yaml::{self, Node};
use super::{Case, LoadError, Source};
use include_dir::{Dir, include_dir};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, sync::Arc};

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/testcases");

/// A set of checked cases.
#[derive(Debug, Default)]
pub struct Suite {
    pub(crate) cases: Vec<Arc<Case>>,
    /// How many fragment files of the user's own were read.
    pub(crate) fragments: usize,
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
        Suite::from_sources(&built_in_sources(&BUILT_IN))
    }

    /// The cases in these files and folders. They can use the built-in fragments, those among
    /// `paths`, and those in a `fragments` folder beside a given path or one level above it.
    pub fn load<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> Result<Suite, LoadError> {
        let (suite, errors) = Suite::load_all(paths);
        errors.into_iter().next().map_or(Ok(suite), Err)
    }

    /// As `load`, but it goes on after a bad file.
    pub(crate) fn load_all<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> (Suite, Vec<LoadError>) {
        let (mut own, mut errors, mut seen) = (Files::default(), Vec::new(), Vec::new());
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
        let shipped = BUILT_IN.get_dir("fragments").map(built_in_sources).unwrap_or_default();
        errors.extend(shipped.iter().find_map(|source| yaml::parse(source).and_then(|f| fragments.add(f)).err()));
        let count = own.fragments.len();
        fragments.fragments.append(&mut own.fragments);
        let suite = Files { cases: own.cases, ..fragments }.compile(&mut errors);
        (Suite { fragments: count, ..suite }, errors)
    }

    /// The cases in these sources, which hold every fragment that they use.
    pub(crate) fn from_sources(sources: &[Arc<Source>]) -> Result<Suite, LoadError> {
        let (mut files, mut errors) = (Files::default(), Vec::new());
        for source in sources {
            files.add(yaml::parse(source)?)?;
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
        for (order, file) in self.cases.iter().enumerate() {
            let compiled = compile::cases(file, &self.fragments).map_err(|error| errors.push(error));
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
        Suite { cases: cases.into_iter().map(|(_, case)| Arc::new(case)).collect(), fragments: 0 }
    }
}

fn built_in_sources(folder: &Dir) -> Vec<Arc<Source>> {
    let own = folder.files().filter(|file| is_yaml(file.path())).map(|file| {
        let name = format!("testcases/{}", file.path().display());
        Source::new(name, file.contents())
    });
    let mut sources: Vec<_> = own.chain(folder.dirs().flat_map(built_in_sources)).collect();
    // The basic procedures first: if they fail, the rest is hard to read.
    sources.sort_by_key(|source| (!source.name.starts_with("testcases/group-call"), source.name.clone()));
    sources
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
