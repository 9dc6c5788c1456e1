//! What is printed on quitting: the options that give the chart again.

use super::document::Document;
use super::reader::Reader;
use crate::draw::Look;
use crate::input;
use crate::view::CommandLine;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct ExitMessage {
    /// The options, unless the chart is the one that the command line gave.
    pub options: Option<String>,
    /// What of the chart no option can give.
    pub remark: Option<String>,
    /// Why the table was not whole.
    pub failure: Option<String>,
}

impl ExitMessage {
    pub fn new(document: &Document, reader: &Reader, look: Look, is_changed: bool) -> Self {
        let data = document.data();
        let failure = reader.fault().filter(|_| !data.is_whole).map(String::from);
        let Some(survey) = data
            .survey
            .as_ref()
            .filter(|_| is_changed && document.has_chart())
        else {
            return Self {
                failure,
                ..Self::default()
            };
        };
        // A small input is read again, to see that the options do what they are said to.
        let read = |options: &input::ReadOptions| {
            let bytes = reader
                .source
                .replay(data.stamp, data.holds_back)
                .open()
                .ok()?;
            Some(input::read_watched(bytes, options, &mut ()).ok()?.table)
        };
        let is_small = survey.is_sample_whole && data.is_whole;
        let command_line = CommandLine::new(document.view(), survey, is_small.then_some(read));
        let lost = command_line.lost.join(" and ");
        Self {
            options: Some(
                format!("{} {}", command_line.arguments, look.arguments())
                    .trim()
                    .into(),
            ),
            remark: (!lost.is_empty())
                .then(|| format!("no option gives the chart's {lost}; only w can keep that")),
            failure,
        }
    }
}
