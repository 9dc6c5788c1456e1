//! The tables inside one JSON object: lists that a service has wrapped, and the forms that pandas
//! writes.

use std::borrow::Cow;

use foldhash::HashSet;

use super::syntax;

/// Tables are not looked for deeper than this.
const MAX_DEPTH: usize = 5;
const NAMES_OF_COLUMNS: [&str; 5] = ["columns", "fields", "header", "headers", "cols"];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Form {
    /// `{"x": {"a": 1}, "y": {"a": 2}}`, either way round.
    Keyed,
    /// `{"a": [1, 2], "b": [3, 4]}`
    Columns,
    /// `{"columns": ["a"], "data": [[1], [2]]}`
    Split,
    /// `[{"a": 1}, {"a": 2}]`
    List,
}

pub(super) struct InnerTable<'a> {
    pub name: String,
    /// Where it starts, and how many objects hold it.
    pub at: usize,
    pub depth: usize,
    form: Form,
    /// The table's JSON, which may be cut short.
    text: &'a str,
}

struct Member<'a> {
    key: &'a str,
    at: usize,
    value: &'a str,
}

impl Member<'_> {
    fn name(&self) -> Cow<'_, str> {
        syntax::cell(self.key).0
    }
}

fn members(object: &str) -> Vec<Member<'_>> {
    let mut members = Vec::new();
    let _ = syntax::members(object.as_bytes(), 0, |key, at| {
        let end = syntax::value_end(object.as_bytes(), at, 1);
        members.push(Member {
            key: &object[key],
            at,
            value: &object[at..end.unwrap_or(object.len())],
        });
        end
    });
    members
}

fn items(array: &str) -> Vec<&str> {
    let mut items = Vec::new();
    let _ = syntax::items(array.as_bytes(), 0, |at| {
        syntax::value_end(array.as_bytes(), at, 1).inspect(|&end| items.push(&array[at..end]))
    });
    items
}

/// Returns the first byte of an array's first item.
fn first_item(value: &str) -> Option<u8> {
    value.strip_prefix('[')?.trim_start().bytes().next()
}

/// Returns the names of a split table's columns as JSON strings, and its rows. A series has one
/// name, and values for rows.
fn split<'a>(members: &[Member<'a>]) -> Option<(Vec<String>, &'a str)> {
    let named = |name: &str| members.iter().find(|member| member.name() == name);
    let key = |name: &str| {
        if name.starts_with('"') {
            name.into()
        } else {
            format!("\"{}\"", name.replace('"', ""))
        }
    };
    let is_names = |member: &&Member<'_>| {
        NAMES_OF_COLUMNS.contains(&&*member.name())
            && first_item(member.value).is_some_and(|first| !b"{[]".contains(&first))
    };
    let Some(names) = members.iter().find(is_names) else {
        let (name, data) = named("index")
            .and(named("name").zip(named("data")))
            .filter(|(_, data)| data.value.starts_with('['))?;
        return Some((vec![key(name.value)], data.value)).filter(|_| members.len() == 3);
    };
    let lists = members
        .iter()
        .filter(|member| first_item(member.value) == Some(b'[') && member.name() != "index");
    let data = lists.max_by_key(|member| (member.name() == "data", member.value.len()))?;
    Some((
        items(names.value).into_iter().map(key).collect(),
        data.value,
    ))
}

fn form_of(object: &[Member<'_>], depth: usize) -> Option<Form> {
    let is_column = |member: &Member<'_>| {
        first_item(member.value).is_some_and(|first| !b"{[]".contains(&first))
    };
    if split(object).is_some() {
        return Some(Form::Split);
    }
    if object.len() > 1 && object.iter().all(is_column) {
        let length = items(object[0].value).len();
        return object
            .iter()
            .all(|member| items(member.value).len() == length)
            .then_some(Form::Columns);
    }
    if object.is_empty() || !object.iter().all(|member| member.value.starts_with('{')) {
        return None;
    }
    let first = members(object[0].value);
    let keys = HashSet::from_iter(first.iter().map(|member| member.key));
    let is_alike = |other: &Member<'_>| {
        2 * members(other.value)
            .iter()
            .filter(|inner| keys.contains(inner.key))
            .count()
            > keys.len()
    };
    let is_flat = first
        .iter()
        .all(|member| !member.value.starts_with(['{', '[']));
    let is_keyed = if object.len() > 1 {
        object.iter().skip(1).take(3).any(is_alike)
    } else {
        depth == 0 && is_flat
    };
    (is_keyed && !first.is_empty()).then_some(Form::Keyed)
}

fn search<'a>(text: &'a str, at: usize, depth: usize, name: &str, found: &mut Vec<InnerTable<'a>>) {
    let mut add = |form| {
        found.push(InnerTable {
            name: name.into(),
            at,
            depth,
            form,
            text,
        });
    };
    if matches!(first_item(text), Some(b'{' | b'[')) {
        add(Form::List);
    } else if text.starts_with('{') && depth <= MAX_DEPTH {
        let object = members(text);
        match form_of(&object, depth) {
            Some(form) => add(form),
            None => {
                for member in object {
                    let name = if depth == 0 {
                        member.name().into_owned()
                    } else {
                        format!("{name}.{}", member.name())
                    };
                    search(member.value, at + member.at, depth + 1, &name, found);
                }
            }
        }
    }
}

/// Returns the tables of an object that may be cut short, in the order they are written.
pub(super) fn find(object: &str) -> Vec<InnerTable<'_>> {
    let mut found = Vec::new();
    search(object, 0, 0, "", &mut found);
    found
}

/// Returns the place of the largest. What is nested more deeply tends to describe the data, and
/// must be much larger.
pub(super) fn likeliest(tables: &[InnerTable<'_>]) -> Option<usize> {
    (0..tables.len()).rev().max_by_key(|&place| {
        tables[place].text.len() << (3 * (MAX_DEPTH + 1 - tables[place].depth))
    })
}

impl InnerTable<'_> {
    /// Returns the table as lines of JSON objects, unless it is a list of records already.
    pub fn as_records(&self) -> Option<String> {
        let outer = if self.form == Form::List {
            return None;
        } else {
            members(self.text)
        };
        let mut records: Vec<String> = Vec::new();
        let mut put = |row: usize, key: &str, value: &str| {
            records.resize(records.len().max(row + 1), String::new());
            let comma = if records[row].is_empty() { "" } else { "," };
            records[row].extend([comma, key, ":", value]);
        };
        const LABEL: &str = "\"\"";
        match self.form {
            Form::Columns => {
                for column in &outer {
                    for (row, value) in items(column.value).into_iter().enumerate() {
                        put(row, column.key, value);
                    }
                }
            }
            Form::Split => {
                let index = outer
                    .iter()
                    .find(|member| member.name() == "index" && member.value.starts_with('['));
                let labels = index.map(|index| items(index.value)).unwrap_or_default();
                for (row, label) in labels.into_iter().enumerate() {
                    put(row, LABEL, label);
                }
                let (names, data) = split(&outer)?;
                for (row, values) in items(data).into_iter().enumerate() {
                    for (column, value) in if values.starts_with('[') {
                        items(values)
                    } else {
                        vec![values]
                    }
                    .into_iter()
                    .enumerate()
                    {
                        let unnamed = format!("\"column {}\"", column + 1);
                        put(row, names.get(column).unwrap_or(&unnamed), value);
                    }
                }
            }
            _ if are_rows(&outer) => {
                for (row, record) in outer.iter().enumerate() {
                    put(row, LABEL, record.key);
                    for cell in &members(record.value) {
                        put(row, cell.key, cell.value);
                    }
                }
            }
            _ => {
                let mut rows = foldhash::HashMap::default();
                for (column, cell) in outer.iter().flat_map(|column| {
                    members(column.value)
                        .into_iter()
                        .map(move |cell| (column, cell))
                }) {
                    let count = rows.len();
                    let row = *rows.entry(cell.key).or_insert(count);
                    if row == count {
                        put(row, LABEL, cell.key);
                    }
                    put(row, column.key, cell.value);
                }
            }
        }
        Some(
            records
                .iter()
                .flat_map(|record| ["{", record, "}\n"])
                .collect(),
        )
    }
}

/// Returns whether the outer keys name rows. pandas names columns with them unless told otherwise,
/// but a column has values of one kind, and is seldom named by a number or a time.
fn are_rows(outer: &[Member<'_>]) -> bool {
    let inner = members(outer[0].value);
    let kind = |member: &Member<'_>| matches!(member.value.as_bytes()[0], b'"' | b'{' | b'[');
    let filled: Vec<_> = inner
        .iter()
        .filter(|member| member.value != "null")
        .collect();
    let is_mixed = filled.iter().any(|member| kind(member) != kind(filled[0]));
    let is_indexed = |members: &[Member<'_>]| {
        members
            .iter()
            .all(|member| member.name().starts_with(|c: char| c.is_ascii_digit()))
    };
    is_mixed || !is_indexed(&inner) && (is_indexed(outer) || outer.len() > 2 * inner.len().max(4))
}
