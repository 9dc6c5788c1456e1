//! Small workbooks and Parquet files, written as their formats' specifications say.

use std::io::{Cursor, Write};
use std::sync::Arc;

use parquet::basic::Compression;
use parquet::data_type::{ByteArrayType, DoubleType};
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedFileWriter;

fn zipped(parts: &[(&str, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Rows are parted by `/` and cells by `|`. A cell is a number, `=formula`, `'text`, other text, or
/// a number with its format: `@time`, `@percent` or `@duration`.
fn sheet(rows: &str, merged: &[&str]) -> String {
    let cell = |row: usize, (column, text): (u8, &str)| {
        let place = format!("{}{row}", char::from(b'A' + column));
        let (number, format) = text.split_once('@').unwrap_or((text, ""));
        let style = ["", "time", "percent", "duration"]
            .iter()
            .position(|&name| name == format)
            .unwrap();
        match text {
            "" => String::new(),
            _ if number.parse::<f64>().is_ok() => {
                format!("<c r=\"{place}\" s=\"{style}\"><v>{number}</v></c>")
            }
            _ if text.starts_with('=') => format!("<c r=\"{place}\"><f>{}</f><v/></c>", &text[1..]),
            _ => format!(
                "<c r=\"{place}\" t=\"inlineStr\"><is><t>{}</t></is></c>",
                text.trim_start_matches('\'')
            ),
        }
    };
    let row = |(row, cells): (usize, &str)| {
        format!(
            "<row r=\"{row}\">{}</row>",
            String::from_iter((0..).zip(cells.split('|')).map(|text| cell(row, text)))
        )
    };
    let merged: String = merged
        .iter()
        .map(|range| format!("<mergeCell ref=\"{range}\"/>"))
        .collect();
    let rows: String = (1..).zip(rows.split('/')).map(row).collect();
    format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>")
}

pub fn xlsx(rows: &str, merged: &[&str]) -> Vec<u8> {
    xlsx_of(&[("S", rows)], merged)
}

pub fn xlsx_of(sheets: &[(&str, &str)], merged: &[&str]) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let each = |part: &dyn Fn(usize, &str) -> String| {
        sheets
            .iter()
            .enumerate()
            .map(|(place, (name, _))| part(place, name))
            .collect::<String>()
    };
    let relations = |inner: String| format!("<Relationships>{inner}</Relationships>");
    let paths: Vec<_> = (0..sheets.len())
        .map(|place| format!("xl/worksheets/s{place}.xml"))
        .collect();
    let styles: String = [0, 22, 9, 46]
        .map(|format| format!("<xf numFmtId=\"{format}\"/>"))
        .concat();
    let listed = each(&|place, name| {
        format!(
            "<sheet name=\"{name}\" sheetId=\"{}\" r:id=\"s{place}\"/>",
            place + 1
        )
    });
    let mut parts = vec![
        (
            "_rels/.rels",
            relations(format!(
                "<Relationship Id=\"a\" Type=\"{RELATIONS}/officeDocument\" Target=\"xl/workbook.xml\"/>"
            )),
        ),
        (
            "xl/workbook.xml",
            format!("<workbook xmlns:r=\"{RELATIONS}\"><sheets>{listed}</sheets></workbook>"),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            relations(each(&|place, _| {
                format!(
                    "<Relationship Id=\"s{place}\" Type=\"{RELATIONS}/worksheet\" Target=\"worksheets/s{place}.xml\"/>"
                )
            })),
        ),
        (
            "xl/styles.xml",
            format!("<styleSheet><cellXfs>{styles}</cellXfs></styleSheet>"),
        ),
    ];
    parts.extend(
        paths
            .iter()
            .zip(sheets)
            .map(|(path, (_, rows))| (path.as_str(), sheet(rows, merged))),
    );
    zipped(&parts)
}

/// As for xlsx, but a cell is text, `text@rows spanned`, a number, a fraction with `%`, `=` or an
/// ISO duration.
pub fn ods(rows: &str) -> Vec<u8> {
    let cell = |text: &str| {
        let (text, spanned) = text.split_once('@').unwrap_or((text, "1"));
        let attributes = match text {
            "" => return "<table:covered-table-cell/>".into(),
            "=" => "table:formula=\"of:=1\"".into(),
            _ if text.starts_with("PT") => {
                format!("office:value-type=\"time\" office:time-value=\"{text}\"")
            }
            _ if text.ends_with('%') => {
                format!(
                    "office:value-type=\"percentage\" office:value=\"{}\"",
                    text.trim_end_matches('%')
                )
            }
            _ if text.parse::<f64>().is_ok() => {
                format!("office:value-type=\"float\" office:value=\"{text}\"")
            }
            _ => format!("office:value-type=\"string\" office:string-value=\"{text}\""),
        };
        format!("<table:table-cell table:number-rows-spanned=\"{spanned}\" {attributes}/>")
    };
    let row = |cells: &str| {
        format!(
            "<table:table-row>{}</table:table-row>",
            String::from_iter(cells.split('|').map(cell))
        )
    };
    let table = format!(
        "<table:table table:name=\"S\">{}</table:table>",
        String::from_iter(rows.split('/').map(row))
    );
    zipped(&[
        (
            "mimetype",
            "application/vnd.oasis.opendocument.spreadsheet".into(),
        ),
        ("META-INF/manifest.xml", "<manifest/>".into()),
        (
            "content.xml",
            format!(
                "<office:document-content><office:body><office:spreadsheet>{table}</office:spreadsheet></office:body></office:document-content>"
            ),
        ),
    ])
}

#[test]
fn parquet_that_is_summed_by_batches_gives_what_its_text_would() {
    let count = 70_000;
    let key = |names: [&'static str; 3], every: usize| {
        (0..count)
            .map(|n| names[n / every % 3].to_owned())
            .collect::<Vec<_>>()
    };
    let texts = [
        ("a", key(["p", "", "Москва"], 1)),
        ("b", key(["u", "v", "late"], 30_000)),
    ];
    let value = |n: usize| {
        if n == 65_000 {
            Some(-1.0)
        } else {
            (n != 45_000).then_some((n % 50) as f64 / 4.0)
        }
    };
    let file = parquet(
        &texts,
        &[("x", (0..count).map(value).collect())],
        25_000,
        Compression::SNAPPY,
    );
    let line = |n: usize| {
        format!(
            "{},{},{}\n",
            texts[0].1[n],
            texts[1].1[n],
            value(n).map_or(String::new(), |it| it.to_string())
        )
    };
    let text = format!("a,b,x\n{}", String::from_iter((0..count).map(line)));
    for policy in ["--skip-bad", "--negative net"] {
        let options = super::given(&format!("--rows a --columns b --values x {policy}"));
        assert_eq!(
            super::load(&file, &options).table,
            super::load(&text, &options).table,
            "{policy}"
        );
    }
}

/// Columns of text and then columns of numbers, in row groups of this many records.
pub fn parquet(
    texts: &[(&str, Vec<String>)],
    numbers: &[(&str, Vec<Option<f64>>)],
    group: usize,
    codec: Compression,
) -> Vec<u8> {
    let fields = texts
        .iter()
        .map(|(name, _)| format!("required binary {name} (UTF8);"));
    let fields = fields.chain(
        numbers
            .iter()
            .map(|(name, _)| format!("optional double {name};")),
    );
    let schema = parquet::schema::parser::parse_message_type(&format!(
        "message m {{ {} }}",
        String::from_iter(fields)
    ));
    let properties = WriterProperties::builder().set_compression(codec).build();
    let mut writer =
        SerializedFileWriter::new(Vec::new(), Arc::new(schema.unwrap()), Arc::new(properties))
            .unwrap();
    for start in (0..texts[0].1.len()).step_by(group) {
        let mut columns = writer.next_row_group().unwrap();
        let rows = start..texts[0].1.len().min(start + group);
        for (_, values) in texts {
            let mut column = columns.next_column().unwrap().unwrap();
            let values: Vec<_> = values[rows.clone()]
                .iter()
                .map(|text| text.as_str().into())
                .collect();
            column
                .typed::<ByteArrayType>()
                .write_batch(&values, None, None)
                .unwrap();
            column.close().unwrap();
        }
        for (_, values) in numbers {
            let mut column = columns.next_column().unwrap().unwrap();
            let values = &values[rows.clone()];
            let levels: Vec<_> = values
                .iter()
                .map(|value| i16::from(value.is_some()))
                .collect();
            let values: Vec<_> = values.iter().flatten().copied().collect();
            column
                .typed::<DoubleType>()
                .write_batch(&values, Some(&levels), None)
                .unwrap();
            column.close().unwrap();
        }
        columns.close().unwrap();
    }
    writer.into_inner().unwrap()
}
