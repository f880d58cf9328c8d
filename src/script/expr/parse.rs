//! The grammar of expressions.

use super::val::Exact;
use super::{Operator, Term, Val};
use crate::script::{LoadError, Place, limits};
use crate::spec::{CallKind, Counter, Switch, Timer};
use crate::text::{Named, Unknown, same_name};
use crate::wire::{CallType, Commencement, Reason};

const UNITS: [(&str, i128); 13] = [
    ("ns", 1),
    ("us", 1_000),
    ("µs", 1_000),
    ("ms", 1_000_000),
    ("msec", 1_000_000),
    ("s", 1_000_000_000),
    ("sec", 1_000_000_000),
    ("second", 1_000_000_000),
    ("seconds", 1_000_000_000),
    ("min", 60_000_000_000),
    ("minute", 60_000_000_000),
    ("minutes", 60_000_000_000),
    ("h", 3_600_000_000_000),
];

/// Binary operators, from the loosest binding to the tightest.
const LEVELS: [&[(&str, Operator)]; 5] = {
    use Operator::*;
    [
        &[("or ", Or)],
        &[("and ", And)],
        &[("==", Equal), ("!=", Unequal), ("<=", AtMost), (">=", AtLeast), ("<", Less), (">", Greater)],
        &[("+", Add), ("-", Subtract)],
        &[("*", Multiply), ("/", Divide), ("%", Remainder)],
    ]
};
const COMPARISON: usize = 2;

pub type Lookup<'a> = &'a dyn Fn(&str) -> Result<Term, Unknown>;

/// Parses `text`, which stands at `place`; `lookup` resolves each `$name`.
pub fn parse(text: &str, place: &Place, lookup: Lookup) -> Result<Term, LoadError> {
    read(text, place, lookup, true)
}

/// For text that need not be an expression, where nobody would see a suggestion.
pub fn try_parse(text: &str, place: &Place, lookup: Lookup) -> Option<Term> {
    read(text, place, lookup, false).ok()
}

fn read(text: &str, place: &Place, lookup: Lookup, suggests: bool) -> Result<Term, LoadError> {
    if text.len() > limits::EXPRESSION_LENGTH {
        return Err(place.error(format!("longer than the limit of {} characters", limits::EXPRESSION_LENGTH)));
    }
    let mut parser = Parser { text, rest: text, place, lookup, suggests, depth: 0 };
    let term = parser.level(0)?;
    match parser.rest.trim() {
        "" => Ok(term),
        extra => {
            parser.rest = parser.rest.trim_start();
            Err(parser.here(extra.len()).error(format!("cannot make sense of `{extra}`")))
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    place: &'a Place,
    lookup: Lookup<'a>,
    suggests: bool,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// The place of the next `length` octets; that of the whole value if it is quoted or folded.
    fn here(&self, length: usize) -> Place {
        let Place { source, range } = self.place;
        let start = range.start + self.text.len() - self.rest.len();
        let verbatim = source.text.get(range.clone()) == Some(self.text);
        Place { source: source.clone(), range: if verbatim { start..start + length } else { range.clone() } }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), LoadError> {
        if self.eat(token) { Ok(()) } else { Err(self.here(0).error(format!("expected `{token}`"))) }
    }

    fn span_of(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        self.rest = self.rest.trim_start();
        &self.rest[..self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len())]
    }

    fn level(&mut self, level: usize) -> Result<Term, LoadError> {
        let Some(operators) = LEVELS.get(level) else { return self.nested(Self::atom) };
        if level == COMPARISON && self.eat("not ") {
            // `or false` turns an absent IE into false first.
            let no = || Term::Constant(Val::Bool(false));
            let operand = self.nested(|parser| parser.level(level))?;
            return Ok(binary(Operator::Equal, binary(Operator::Or, operand, no()), no()));
        }
        let mut term = self.level(level + 1)?;
        while let Some((_, operator)) = operators.iter().find(|(token, _)| self.eat(token)) {
            term = binary(*operator, term, self.level(level + 1)?);
        }
        Ok(term)
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<Term, LoadError>) -> Result<Term, LoadError> {
        self.depth += 1;
        if self.depth > limits::NESTING / 2 {
            return Err(self.place.error("the expression is nested too deeply"));
        }
        let term = parse(self);
        self.depth -= 1;
        term
    }

    fn atom(&mut self) -> Result<Term, LoadError> {
        if self.eat("(") {
            let term = self.level(0)?;
            return self.expect(")").map(|()| term);
        }
        if self.eat("-") {
            return Ok(binary(Operator::Multiply, Term::Constant(Val::number(-1)), self.nested(Self::atom)?));
        }
        for (token, operator) in [("min(", Operator::Min), ("max(", Operator::Max)] {
            if self.eat(token) {
                let left = self.level(0)?;
                self.expect(",").map_err(|error| error.hint("inside { } a comma needs quotes around the value"))?;
                let right = self.level(0)?;
                return self.expect(")").map(|()| binary(operator, left, right));
            }
        }
        let word = self.span_of(|c| c.is_alphanumeric() || "$_.".contains(c));
        if let Some(name) = word.strip_prefix('$') {
            let term = (self.lookup)(name).map_err(|unknown| self.here(word.len()).unknown(unknown))?;
            self.rest = &self.rest[word.len()..];
            Ok(term)
        } else if word.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            self.quantity().map(Term::Constant)
        } else if word.is_empty() {
            Err(self.here(0).error("expected a value here"))
        } else {
            self.name()
        }
    }

    /// A number, or a duration. `1/12 s` is one duration, not 1 divided by twelve seconds.
    fn quantity(&mut self) -> Result<Val, LoadError> {
        let number = self.number()?;
        let after_number = self.rest;
        if self.eat("/")
            && let Ok(divisor) = self.number()
            && divisor != Exact::from(0)
            && let Some(unit) = self.unit()?
        {
            return Ok(Val::Span(number * unit / divisor));
        }
        self.rest = after_number;
        Ok(self.unit()?.map_or(Val::Number(number), |unit| Val::Span(number * unit)))
    }

    fn number(&mut self) -> Result<Exact, LoadError> {
        let hex = self.eat("0x");
        let digits = self.span_of(|c| if hex { c.is_ascii_hexdigit() } else { c.is_ascii_digit() || c == '.' });
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let value = i128::from_str_radix(&format!("{whole}{fraction}"), if hex { 16 } else { 10 }).ok();
        let value = value.filter(|_| digits.len() <= 14 && fraction.len() <= 9);
        let value = value.ok_or_else(|| self.here(digits.len()).error("not a number of 14 digits or fewer"))?;
        self.rest = &self.rest[digits.len()..];
        Ok(Exact::new(value, 10i128.pow(fraction.len() as u32)))
    }

    fn unit(&mut self) -> Result<Option<i128>, LoadError> {
        let word = self.span_of(char::is_alphabetic);
        if matches!(word, "" | "and" | "or") {
            return Ok(None);
        }
        let Some((_, nanos)) = UNITS.iter().find(|(name, _)| same_name(name, word)) else {
            let error = self.here(word.len()).error(format!("unknown unit `{word}`"));
            return Err(error.hint("the units are ns, us, ms, s, min and h"));
        };
        self.rest = &self.rest[word.len()..];
        Ok(Some(*nanos))
    }

    /// The longest known name here. Its words may be joined by one space, hyphen or underscore.
    fn name(&mut self) -> Result<Term, LoadError> {
        let run = self.span_of(|c| c.is_alphanumeric() || " -_".contains(c));
        let run = run[..[" -", "- "].iter().filter_map(|gap| run.find(gap)).min().unwrap_or(run.len())].trim_end();
        let ends = run.match_indices([' ', '-']).map(|(end, _)| end).chain([run.len()]);
        let Some((end, term)) = ends.rev().find_map(|end| Some((end, named(&run[..end])?))) else {
            let settings = Timer::ALL.iter().map(|t| t.name()).chain(Counter::ALL.iter().map(|c| c.name()));
            let names = settings.chain(CallType::NAMED.iter().map(|named| named.1));
            return Err(self.here(run.len()).unknown(Unknown::new("name", run, names.filter(|_| self.suggests))));
        };
        self.rest = &self.rest[end..];
        Ok(term)
    }
}

fn binary(operator: Operator, left: Term, right: Term) -> Term {
    Term::Binary(operator, Box::new(left), Box::new(right))
}

fn named(name: &str) -> Option<Term> {
    let truth = [("true", true), ("present", true), ("false", false)].into_iter().find(|t| same_name(t.0, name));
    let constant = (CallType::find(name).map(Into::into))
        .or_else(|| CallKind::find(name).map(|kind| kind.group_call_type().into()))
        .or_else(|| Commencement::find(name).map(Into::into))
        .or_else(|| Reason::find(name).map(Into::into))
        .map(Val::Other)
        .or(truth.map(|(_, truth)| Val::Bool(truth)))
        .or(same_name("absent", name).then_some(Val::Absent));
    (constant.map(Term::Constant))
        .or_else(|| Timer::find(name).map(Term::Timer))
        .or_else(|| Counter::find(name).map(Term::Counter))
        .or_else(|| Switch::find(name).map(Term::Switch))
}
