//! A web server's log, in the common or the combined format.

use super::record::Fields;

const NAMES: [&str; 10] =
    ["client", "ident", "user", "time", "zone", "request", "status", "bytes", "referrer", "agent"];

#[derive(Debug, Clone, Copy)]
pub(in crate::input) struct AccessLog {
    /// How many fields a line has; the method and the path follow them.
    own: usize,
    /// Each line begins with the virtual host, which comes last among the columns.
    has_host: bool,
}

/// The text up to the next space, and the text after that.
#[inline]
fn word(text: &str) -> (&str, &str) {
    text.bytes().position(|byte| byte == b' ').map_or((text, ""), |end| (&text[..end], &text[end + 1..]))
}

/// The same for a field that may be in quotes, where a backslash escapes the next byte.
#[inline]
fn field(text: &str) -> Option<(&str, &str)> {
    let Some(inside) = text.strip_prefix('"') else { return Some(word(text)) };
    let mut end = 0;
    loop {
        end += memchr::memchr2(b'"', b'\\', inside.as_bytes().get(end..)?)?;
        match inside.as_bytes()[end..] {
            [b'"'] => return Some((&inside[..end], "")),
            [b'"', b' ', ..] => return Some((&inside[..end], &inside[end + 2..])),
            [b'"', ..] => end += 1,
            _ => end += 2,
        }
    }
}

/// Calls `found` with each field, and gives the request; `None` if the line is no such log's.
#[inline]
fn each_field<'a>(line: &'a str, is_whole: bool, mut found: impl FnMut(&'a str)) -> Option<&'a str> {
    let (client, rest) = word(line);
    let (ident, rest) = word(rest);
    // A user's name may hold spaces and brackets.
    let bracket = rest.as_bytes().windows(2).position(|pair| pair == b" [")?;
    let (user, rest) = (&rest[..bracket], &rest[bracket + 2..]);
    let (time, rest) = rest.split_at_checked(20)?;
    let (zone, rest) = rest.strip_prefix(' ')?.split_at_checked(5)?;
    let (request, rest) = field(rest.strip_prefix("] ").filter(|rest| rest.starts_with('"'))?)?;
    let (status, rest) = word(rest);
    let (bytes, mut rest) = word(rest);
    if bytes.is_empty() || !(status == "-" || status.len() == 3 && status.bytes().all(|byte| byte.is_ascii_digit())) {
        return None;
    }
    [client, ident, user, time, zone, request, status, bytes].into_iter().for_each(&mut found);
    while is_whole && !rest.is_empty() {
        // Servers cut a line that is too long, which leaves its last quote open.
        let (text, after) = field(rest).unwrap_or((&rest[1..], ""));
        found(text);
        rest = after.trim_start_matches(' ');
    }
    Some(request)
}

impl AccessLog {
    pub const COMMON_FIELDS: usize = 8;

    /// If most of the lines are a log's.
    pub(super) fn learn(sample: &[String]) -> Option<Self> {
        let lines = sample.iter().filter(|line| !line.trim().is_empty());
        let is_hosted = |line: &String| word(word(line).1).0.parse::<std::net::IpAddr>().is_ok();
        let has_host = 2 * lines.clone().filter(|line| is_hosted(line)).count() > lines.clone().count();
        let count = |line: &String| {
            let mut count = 0;
            each_field(if has_host { word(line).1 } else { line }, true, |_| count += 1).map(|_| count)
        };
        let mut counts = Vec::from_iter(lines.clone().filter_map(count));
        counts.sort_unstable();
        (2 * counts.len() > lines.count()).then(|| Self { own: counts[counts.len() / 2], has_host })
    }

    pub(super) fn names(self) -> Vec<String> {
        let named = if self.own < NAMES.len() { Self::COMMON_FIELDS } else { NAMES.len() };
        let own = NAMES[..named].iter().chain(std::iter::repeat(&"")).take(self.own);
        own.chain(&["method", "path"]).chain(self.has_host.then_some(&"vhost")).map(|&name| name.into()).collect()
    }

    /// Calls `found` with each column and its text, and says whether the line is a log's. Fields that a
    /// line has beyond the usual ones have no column. Unless `is_whole`, only the common format's own are found.
    #[inline]
    pub fn read<'a>(self, line: &'a str, is_whole: bool, mut found: impl FnMut(usize, &'a str)) -> bool {
        let (mut column, (host, line)) = (0, if self.has_host { word(line) } else { ("", line) });
        let request = each_field(line, is_whole, |text| {
            if column < self.own {
                found(column, text);
            }
            column += 1;
        });
        let Some(request) = request.filter(|_| is_whole) else { return request.is_some() };
        (column..self.own).for_each(|column| found(column, ""));
        let (method, target) = word(request);
        let is_request = !target.is_empty() && method.bytes().all(|byte| byte.is_ascii_uppercase());
        let path = &target[..memchr::memchr2(b'?', b' ', target.as_bytes()).unwrap_or(target.len())];
        let (method, path) = if is_request { (method, path) } else { ("", "") };
        found(self.own, method);
        found(self.own + 1, path);
        if self.has_host {
            found(self.own + 2, host);
        }
        true
    }

    pub(super) fn split(self, line: &str, fields: &mut Fields) -> bool {
        fields.clear();
        line.trim().is_empty() || self.read(line, true, |_, text| fields.push(text))
    }
}
