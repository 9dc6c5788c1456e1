//! A table of commands, and the keymap, help, hint line and docs that come from it.

use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::{Gesture, Key};

/// Related commands under one line of help.
pub(crate) struct Binding<C: 'static> {
    /// Key names between spaces. They take the commands in turn, and start over when those run
    /// out, so the keys after the first round are alternatives. `none` skips a turn.
    pub keys: &'static str,
    pub commands: &'static [C],
    pub help: &'static str,
    /// The words for each command, between bars, where `help` covers several.
    each: &'static str,
}

pub(crate) struct Keymap<C: 'static>(pub &'static [(&'static str, &'static [Binding<C>])]);

pub(crate) const fn bind<C>(
    keys: &'static str,
    commands: &'static [C],
    help: &'static str,
) -> Binding<C> {
    Binding {
        keys,
        commands,
        help,
        each: help,
    }
}

/// Returns where a command's step leads among `count` places; it stops at the ends.
pub(crate) fn stepped(place: usize, step: isize, count: usize) -> usize {
    place.saturating_add_signed(step).min(count - 1)
}

/// Returns a line of a short list of keys.
pub(crate) fn key_line(keys: &str, words: &'static str) -> Line<'static> {
    Line::from(vec![format!("{keys:<13} ").bold(), words.into()])
}

impl<C> Binding<C> {
    pub const fn each(self, each: &'static str) -> Self {
        Self { each, ..self }
    }
}

impl<C: Copy + PartialEq> Binding<C> {
    fn pairs(&self) -> impl Iterator<Item = (&'static str, C)> + use<C> {
        self.keys
            .split(' ')
            .zip(self.commands.iter().copied().cycle())
            .filter(|(key, _)| *key != "none")
    }

    fn main_keys(&self) -> String {
        match &self
            .keys
            .split(' ')
            .take(self.commands.len())
            .collect::<Vec<_>>()[..]
        {
            [first, _, _, _, .., last] => format!("{first}-{last}"),
            keys => keys.join(" "),
        }
    }

    /// Returns the alternatives, and in brackets the main keys that they stand for.
    fn other_keys(&self) -> Option<String> {
        let others: Vec<_> = self.pairs().skip(self.commands.len()).collect();
        let mains = self
            .pairs()
            .take(self.commands.len())
            .filter(|(_, main)| others.iter().any(|(_, other)| other == main));
        let [others, mains] = [others.clone(), mains.collect()].map(|pairs| {
            pairs
                .iter()
                .map(|(key, _)| *key)
                .collect::<Vec<_>>()
                .join(" ")
        });
        (!others.is_empty()).then(|| format!("{others} ({mains})"))
    }
}

impl<C: Copy + PartialEq> Keymap<C> {
    pub fn pairs(&self) -> impl Iterator<Item = (&'static str, C)> + use<C> {
        self.0
            .iter()
            .flat_map(|(_, bindings)| bindings.iter())
            .flat_map(Binding::pairs)
    }

    pub fn command(&self, key: Key) -> Option<C> {
        self.pairs()
            .find(|(bound, _)| Key::named(bound) == Some(key))
            .map(|(_, command)| command)
    }

    /// Returns the gesture's command, if it is a key that has one.
    pub fn command_of(&self, gesture: &Gesture) -> Option<C> {
        match gesture {
            Gesture::Key(key) => self.command(*key),
            _ => None,
        }
    }

    /// Returns every command, with its main key and its own words.
    pub fn each(&self) -> impl Iterator<Item = (&'static str, C, &'static str)> + use<C> {
        let own = |binding: &'static Binding<C>| {
            binding
                .pairs()
                .zip(binding.each.split('|'))
                .map(|((key, command), words)| (key, command, words))
        };
        self.0
            .iter()
            .flat_map(|(_, bindings)| bindings.iter())
            .flat_map(own)
    }

    fn keys_of(&self, commands: &[C]) -> Vec<&'static str> {
        commands
            .iter()
            .filter_map(|command| self.pairs().find(|(_, bound)| bound == command))
            .map(|(key, _)| key)
            .collect()
    }

    /// Returns a line for each of these groups of commands.
    pub fn list(&self, entries: &[(&[C], &'static str)]) -> Vec<Line<'static>> {
        entries
            .iter()
            .map(|&(commands, words)| key_line(&self.keys_of(commands).join(" "), words))
            .collect()
    }

    /// Returns as many of the hints as fit in `room` columns, the last one always among them.
    pub fn hints(&self, hints: &[(&[C], &'static str)], room: u16) -> Line<'static> {
        let mut entries: Vec<_> = hints
            .iter()
            .map(|(commands, word)| {
                let keys = self.keys_of(commands).join("/");
                [format!(" {keys} ").bold(), format!("{word} ").dim()]
            })
            .collect();
        while entries.len() > 1
            && entries.iter().flatten().map(Span::width).sum::<usize>() > room.into()
        {
            entries.remove(entries.len() - 2);
        }
        entries.into_iter().flatten().collect()
    }

    /// Returns the help, in two columns if `room` allows.
    pub fn help(&self, room: u16) -> Vec<Line<'static>> {
        let bindings = || self.0.iter().flat_map(|(_, bindings)| bindings.iter());
        let key_width = bindings()
            .map(|binding| binding.main_keys().len())
            .max()
            .unwrap_or(0)
            + 1;
        let width = key_width
            + bindings()
                .map(|binding| binding.help.len())
                .max()
                .unwrap_or(0);
        let group = |(title, bindings): &(&str, &[Binding<C>])| {
            let entry = |binding: &Binding<C>| {
                let keys = format!("{:key_width$}", binding.main_keys());
                vec![
                    keys.bold(),
                    Span::raw(format!("{:1$}", binding.help, width - key_width)),
                ]
            };
            let heading = format!("{:─<width$}", format!("{title} "));
            std::iter::once(vec![heading.dim()])
                .chain(bindings.iter().map(entry))
                .collect::<Vec<_>>()
        };
        let columns = if self.0.len() > 1 && 2 * width + 2 <= room.into() {
            2
        } else {
            1
        };
        let (left, right) = self.0.split_at(self.0.len().div_ceil(columns));
        let mut lines: Vec<Line<'_>> = left.iter().flat_map(group).map(Line::from).collect();
        for (index, spans) in right.iter().flat_map(group).enumerate() {
            if index == lines.len() {
                lines.push(Line::raw(" ".repeat(width)));
            }
            lines[index]
                .spans
                .extend(std::iter::once(Span::raw("  ")).chain(spans));
        }
        let mut also = vec![String::from("Also:")];
        for others in bindings().filter_map(Binding::other_keys) {
            match also
                .last_mut()
                .filter(|line| line.len() + others.len() + 4 <= columns * (width + 2))
            {
                Some(line) => *line += &format!("  {others}"),
                None => also.push(others),
            }
        }
        lines.extend(also.into_iter().map(|line| Line::from(line.dim())));
        lines
    }

    #[cfg(test)]
    pub fn markdown(&self) -> String {
        let row = |binding: &Binding<C>| {
            let others = binding
                .other_keys()
                .map(|others| format!("`{}", others.replace(" (", "` (for `").replace(')', "`)")));
            format!(
                "| `{}` | {} | {} |\n",
                binding.main_keys(),
                binding.help,
                others.unwrap_or_default()
            )
        };
        let group = |(title, bindings): &(&str, &[Binding<C>])| {
            format!(
                "| **{title}** | | |\n{}",
                bindings.iter().map(row).collect::<String>()
            )
        };
        format!(
            "| Keys | Action | Also |\n| --- | --- | --- |\n{}",
            self.0.iter().map(group).collect::<String>()
        )
    }
}
