//! Tables drawn with bars and rules: Markdown, and the boxes of database shells.

use unicode_width::UnicodeWidthStr;

use super::record::Fields;

const BARS: [char; 4] = ['│', '┃', '║', '┆'];

fn is_stroke(character: char) -> bool {
    ('\u{2500}'..='\u{257f}').contains(&character)
}

/// Returns whether most lines are drawn with box characters.
pub(super) fn is_drawn(sample: &[String]) -> bool {
    let lines = sample.iter().filter(|line| !line.trim().is_empty());
    let drawn = lines.clone().filter(|line| line.contains(is_stroke));
    2 * drawn.clone().count() > lines.count()
        && drawn.clone().any(|line| is_rule(line))
        && drawn.clone().any(|line| line.contains(BARS))
}

pub(super) fn is_rule(line: &str) -> bool {
    let is_drawn = |character: char| {
        matches!(character, '-' | '=' | ':' | '+' | '|' | ' ') || is_stroke(character)
    };
    line.chars().all(is_drawn)
        && (line.contains(['-', '=']) && line.contains('|')
            || line.contains("--")
            || line.contains("==")
            || line.contains(['─', '━', '═', '╌']))
}

/// Returns the terminal columns at which the first rule has a `+`.
pub(super) fn crosses(sample: &[String]) -> Vec<usize> {
    let rule = sample.iter().find(|line| is_rule(line) && line.is_ascii());
    rule.map_or(Vec::new(), |rule| {
        rule.match_indices('+').map(|(place, _)| place).collect()
    })
}

pub(super) fn split(line: &str, crosses: &[usize], fields: &mut Fields) {
    // If there is a bar under each cross of the rule, any others are text.
    let bars: Vec<_> = line
        .match_indices('|')
        .map(|(at, _)| (at, crosses.contains(&line[..at].width())))
        .take(2 * crosses.len() + 50)
        .collect();
    let mut line = line.to_owned();
    if !crosses.is_empty() && bars.iter().filter(|(_, is_cross)| *is_cross).count() == crosses.len()
    {
        for &(at, _) in bars.iter().filter(|(_, is_cross)| !is_cross) {
            line.replace_range(at..=at, "\0");
        }
    }
    // Between box characters a plain bar is text.
    let line = if line.contains(BARS) {
        line.trim().replace('|', "\0").replace(BARS, "|")
    } else {
        line.trim().replace("\\|", "\0")
    };
    // A line that starts with a bar but does not end with one has a blank first cell.
    let inner = line
        .strip_prefix('|')
        .and_then(|rest| rest.strip_suffix('|'))
        .unwrap_or(&line);
    fields.clear();
    for field in inner.split('|').map(str::trim) {
        let plain = ["**", "`"]
            .iter()
            .find_map(|mark| field.strip_prefix(mark)?.strip_suffix(mark))
            .unwrap_or(field);
        fields.push(&plain.replace('\0', "|"));
    }
}
