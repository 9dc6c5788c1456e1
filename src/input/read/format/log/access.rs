//! A web server's log, in the common or the combined format.

use std::borrow::Cow;

const NAMES: [&str; 10] = [
    "client", "ident", "user", "time", "zone", "request", "status", "bytes", "referrer", "agent",
];
const COMMON_FIELDS: usize = 8;

#[derive(Debug, Clone, Copy)]
pub(super) struct AccessLog {
    /// How many fields a line has; the method and the path follow them.
    own: usize,
    /// Each line begins with the virtual host, whose column follows the path.
    has_host: bool,
    /// Each line begins with the name of a service, as `docker compose logs` writes it.
    has_service: bool,
}

/// Returns the text up to the next space, and the text after that.
#[inline]
fn word(text: &str) -> (&str, &str) {
    text.bytes()
        .position(|byte| byte == b' ')
        .map_or((text, ""), |end| (&text[..end], &text[end + 1..]))
}

/// Returns the next field and the text after it. The field may be in quotes, where a backslash
/// escapes the next byte.
#[inline]
fn field(text: &str) -> Option<(&str, &str)> {
    let Some(inside) = text.strip_prefix('"') else {
        return Some(word(text));
    };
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

/// Calls `found` with each field, or unless `is_whole` with the common format's. Gives the request
/// and what follows those fields; `None` if the line is no such log's.
#[inline]
fn each_field<'a>(
    line: &'a str,
    is_whole: bool,
    mut found: impl FnMut(&'a str),
) -> Option<[&'a str; 2]> {
    let (mut client, mut rest) = word(line);
    // Behind proxies the client is followed by each of them.
    let mut is_listed = client.ends_with(',');
    while is_listed {
        let proxy;
        (proxy, rest) = word(rest);
        is_listed = proxy.ends_with(',');
    }
    client = client.trim_end_matches(',');

    let (ident, rest) = word(rest);
    // A user's name may hold spaces and brackets.
    let bracket = rest.as_bytes().windows(2).position(|pair| pair == b" [")?;
    let user = &rest[..bracket];
    let rest = &rest[bracket + 2..];
    let (time, rest) = rest.split_at_checked(20)?;
    let (zone, rest) = rest.strip_prefix(' ')?.split_at_checked(5)?;
    let (request, rest) = field(
        rest.strip_prefix("] ")
            .filter(|rest| rest.starts_with('"'))?,
    )?;
    let (status, rest) = word(rest);
    let (bytes, tail) = word(rest);
    if bytes.is_empty()
        || !(status == "-" || status.len() == 3 && status.bytes().all(|byte| byte.is_ascii_digit()))
    {
        return None;
    }
    [client, ident, user, time, zone, request, status, bytes]
        .into_iter()
        .for_each(&mut found);
    let mut rest = tail;
    while is_whole && !rest.is_empty() {
        // Servers cut a line that is too long, which leaves its last quote open.
        let (text, after) = field(rest).unwrap_or((&rest[1..], ""));
        found(text);
        rest = after.trim_start_matches(' ');
    }
    Some([request, tail])
}

/// Returns the line without the `web-1  | ` in front of it, if it has that.
fn without_service(line: &str) -> Option<&str> {
    word(line).1.trim_start().strip_prefix("| ")
}

impl AccessLog {
    /// Returns the log's layout, if most of the lines are an access log's.
    pub(super) fn learn(sample: &[String]) -> Option<Self> {
        let lines = sample.iter().filter(|line| !line.trim().is_empty());
        let has_service = lines.clone().all(|line| without_service(line).is_some());
        let lines = lines.map(|line| {
            without_service(line)
                .filter(|_| has_service)
                .unwrap_or(line)
        });
        let is_hosted = |line: &str| {
            let (first, rest) = word(line);
            !first.ends_with(',') && word(rest).0.parse::<std::net::IpAddr>().is_ok()
        };
        let has_host =
            2 * lines.clone().filter(|line| is_hosted(line)).count() > lines.clone().count();
        let count = |line: &str| {
            let mut count = 0;
            each_field(if has_host { word(line).1 } else { line }, true, |_| {
                count += 1;
            })
            .map(|_| count)
        };
        let mut counts: Vec<_> = lines.clone().filter_map(count).collect();
        counts.sort_unstable();
        (2 * counts.len() > lines.count()).then(|| Self {
            own: counts[counts.len() / 2],
            has_host,
            has_service,
        })
    }

    pub(super) fn names(self) -> Vec<String> {
        let named = if self.own < NAMES.len() {
            COMMON_FIELDS
        } else {
            NAMES.len()
        };
        let own = NAMES[..named]
            .iter()
            .chain(std::iter::repeat(&""))
            .take(self.own);
        own.chain(&["method", "path"])
            .chain(self.has_host.then_some(&"vhost"))
            .chain(&["route"])
            .map(|&name| name.into())
            .collect()
    }

    pub fn is_in_tail(self, column: usize) -> bool {
        (COMMON_FIELDS..self.own).contains(&column)
    }

    /// Calls `found` with each column and its text, where that of the route is the path. Gives what
    /// follows the common format's fields, which is cut up only if `is_whole`; `None` if the line
    /// is no such log's.
    #[inline]
    pub fn read<'a>(
        self,
        line: &'a str,
        is_whole: bool,
        mut found: impl FnMut(usize, &'a str),
    ) -> Option<&'a str> {
        let line = if self.has_service {
            without_service(line)?
        } else {
            line
        };
        let (host, line) = if self.has_host {
            word(line)
        } else {
            ("", line)
        };
        let mut column = 0;
        let [request, tail] = each_field(line, is_whole, |text| {
            // Fields that a line has beyond the usual ones have no column.
            if column < self.own {
                found(column, text);
            }
            column += 1;
        })?;
        let (method, target) = word(request);
        let is_request = !target.is_empty() && method.bytes().all(|byte| byte.is_ascii_uppercase());
        let path =
            &target[..memchr::memchr2(b'?', b' ', target.as_bytes()).unwrap_or(target.len())];
        let (method, path) = if is_request { (method, path) } else { ("", "") };
        found(self.own, method);
        found(self.own + 1, path);
        if self.has_host {
            found(self.own + 2, host);
        }
        found(self.own + 2 + usize::from(self.has_host), path);
        Some(tail)
    }
}

/// Returns whether the segment is a number, a UUID, or a hex string of twelve characters or more.
#[inline]
fn is_id(segment: &[u8]) -> bool {
    let is_uuid = || {
        segment
            .split(|&byte| byte == b'-')
            .map(<[u8]>::len)
            .eq([8, 4, 4, 4, 12])
    };
    let is_hex = |byte: &u8| byte.is_ascii_hexdigit() || *byte == b'-';
    !segment.is_empty() && segment.iter().all(u8::is_ascii_digit)
        || segment.len() >= 12
            && segment.iter().all(is_hex)
            && (!segment.contains(&b'-') || is_uuid())
}

/// Returns the path with `:id` for each segment that names one thing among many.
#[inline]
pub(super) fn route(path: &str) -> Cow<'_, str> {
    let mut route = String::new();
    let mut copied = 0;
    let mut start = 0;
    for segment in path.as_bytes().split(|&byte| byte == b'/') {
        if is_id(segment) {
            route.reserve(path.len() + 8);
            route.extend([&path[copied..start], ":id"]);
            copied = start + segment.len();
        }
        start += segment.len() + 1;
    }
    if copied == 0 {
        path.into()
    } else {
        (route + &path[copied..]).into()
    }
}
