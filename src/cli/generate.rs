//! `generate`: a table on standard output, and what to try with it on standard error.

use std::io::{self, IsTerminal, Write};

use super::args::Kind;
use super::{Failure, print, report};
use crate::export::write_csv;
use crate::generate::{self, Construction, Graph, Triples};
use crate::input::limits::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS};
use crate::support::text::value;

pub(super) fn run(kind: &Kind) -> Result<(), Failure> {
    let (Construction { table, threshold }, measure, options) = match kind {
        &Kind::Random {
            rows,
            columns,
            zeros,
            seed,
        } => {
            if rows > MAX_ROWS || columns > MAX_COLUMNS || rows.saturating_mul(columns) > MAX_CELLS
            {
                return Err(format!(
                    "{rows} by {columns} could not be read back: the limits are {MAX_ROWS} rows, \
                     {MAX_COLUMNS} columns and {MAX_CELLS} cells; lower --rows or --columns"
                )
                .into());
            }
            return print(|out| generate::write_random(out, rows, columns, zeros, seed));
        }
        Kind::Clique { graph, size } => {
            let graph = Graph::named_or_listed(graph)?;
            let built = generate::clique(&graph, *size)?;
            (
                built,
                "a width of",
                format!(
                    "--solver integer --total-height {}",
                    graph.names.len() + size
                ),
            )
        }
        Kind::Betweenness { triples } => (
            generate::betweenness(&Triples::parse(triples)?),
            "an excess area of",
            "--order min-area".into(),
        ),
        Kind::Path { graph } => {
            let built = generate::path(&Graph::with_lone_vertices(graph)?)?;
            (
                built,
                "a split count of",
                "--solver packed --order min-splits".into(),
            )
        }
        Kind::Hamiltonian { graph } => {
            let built = generate::hamiltonian(&Graph::named_or_listed(graph)?)?;
            (
                built,
                "a split count of",
                "--solver packed --order min-splits".into(),
            )
        }
    };
    report::line(
        "notice",
        &format!(
            "the threshold is {measure} {}; try --plain {options}",
            value(threshold)
        ),
    );
    let contents = |out: &mut dyn Write| write_csv(out, &table);
    print(|out| {
        if io::stdout().is_terminal() {
            super::write_printable(out, contents)
        } else {
            contents(out)
        }
    })
}
