//! Turns `requirements/*.yaml` into the enum `Requirement`, so that the compiler checks every use of one.

use saphyr_parser::{Event, Parser};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{env, fs, process};

const KEYS: [&str; 5] = ["id", "text", "clause", "basis", "profiles"];
const PROFILES: [&str; 5] = ["mcptt", "mcptt-priority-id", "mcptt-draft", "mcvideo", "mcptt-on-network"];
const SECTIONS: [&str; 9] =
    ["common", "basic", "type", "coding", "private-common", "private", "private-type", "broadcast", "alert"];

/// One requirement as it is written: its line, and the values of each key.
type Written = (usize, BTreeMap<String, Vec<String>>);

fn main() {
    // `include_dir!` cannot ask for this by itself.
    println!("cargo::rerun-if-changed=testcases");
    println!("cargo::rerun-if-changed=requirements");
    if let Err(error) = generate() {
        eprintln!("error: {error}");
        process::exit(1);
    }
}

fn generate() -> Result<(), Box<dyn std::error::Error>> {
    let mut files: Vec<PathBuf> =
        fs::read_dir("requirements")?.map(|e| e.map(|e| e.path())).collect::<Result<_, _>>()?;
    files.retain(|path| path.extension().is_some_and(|ending| ending == "yaml"));
    files.sort();
    let (mut variants, mut arms, mut ids) = (String::new(), String::new(), BTreeSet::new());
    for path in files {
        for (line, fields) in read(&path).map_err(|error| format!("{}: {error}", path.display()))? {
            let placed = |problem: String| format!("{}:{line}: {problem}", path.display());
            let (id, entry) = entry(&fields).map_err(placed)?;
            if !ids.insert(id.to_owned()) {
                return Err(placed(format!("there are two requirements `{id}`")).into());
            }
            variants += &format!("{} = {id:?},\n", camel_case(id));
            arms += &format!("Self::{} => {entry},\n", camel_case(id));
        }
    }
    let code = format!(
        "named_enum! {{
            /// One thing that a device must do, and that shows on the wire.
            pub enum Requirement: \"requirement\" {{ {variants} }}
        }}
        impl Requirement {{
            pub(super) fn entry(self) -> &'static Entry {{ match self {{ {arms} }} }}
        }}"
    );
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("catalogue.rs"), code)?)
}

/// Reads a list of mappings whose values are text, or lists of text.
fn read(path: &Path) -> Result<Vec<Written>, Box<dyn std::error::Error>> {
    let text = fs::read_to_string(path)?;
    let (mut all, mut key, mut in_list) = (Vec::<Written>::new(), None::<String>, false);
    for event in Parser::new_from_str(&text) {
        let (event, span) = event?;
        match (event, all.last_mut(), key.clone()) {
            (Event::MappingStart(..), ..) => all.push((span.start.line(), BTreeMap::new())),
            (Event::Scalar(name, ..), Some(_), None) => key = Some(name.into_owned()),
            (Event::Scalar(value, ..), Some((_, fields)), Some(name)) => {
                fields.entry(name).or_default().push(value.into_owned());
                key = key.filter(|_| in_list);
            }
            (Event::SequenceStart(..), _, Some(_)) => in_list = true,
            (Event::SequenceEnd, ..) => (key, in_list) = (None, false),
            _ => {}
        }
    }
    Ok(all)
}

/// A requirement's id, and its `Entry` as Rust.
fn entry(fields: &BTreeMap<String, Vec<String>>) -> Result<(&str, String), String> {
    let among = |what: &str, name: &str, choices: &[&str]| match choices.contains(&name) {
        true => Ok(camel_case(name)),
        false => Err(format!("unknown {what} `{name}`; the choices are {}", choices.join(", "))),
    };
    fields.keys().try_for_each(|key| among("key", key, &KEYS).map(drop))?;
    let one = |key: &str| match fields.get(key).map(Vec::as_slice) {
        Some([value]) => Ok(value.as_str()),
        _ => Err(format!("`{key}` needs one value")),
    };
    let profiles = fields.get("profiles").ok_or("`profiles` is missing")?.iter();
    let profiles = profiles.map(|name| Ok(format!("Profile::{},", among("profile", name, &PROFILES)?)));
    let profiles = profiles.collect::<Result<String, String>>()?;
    let basis = match one("basis")? {
        "none" => "Unconfirmed".to_owned(),
        name => among("basis", name, &["text", "corroborated", "single-source", "none"])?,
    };
    let clause = match one("clause")?.rsplit_once(' ') {
        None => format!("Fixed({:?})", one("clause")?),
        Some((document, number)) if document.starts_with(char::is_uppercase) => format!("Of({document:?}, {number:?})"),
        Some((section, number)) => format!("{}({number:?})", among("section", section, &SECTIONS)?),
    };
    let rest = format!("clause: Clause::{clause}, basis: Basis::{basis}, text: {:?}", one("text")?);
    Ok((one("id")?, format!("&Entry {{ profiles: &[{profiles}], {rest} }}")))
}

fn camel_case(id: &str) -> String {
    let capitalised =
        |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect();
    id.split('-').map::<String, _>(capitalised).collect()
}
