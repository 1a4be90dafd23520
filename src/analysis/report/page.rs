//! A page of headings, figures and tables. Whatever comes from a user's files goes in as text, never as markup.

use std::fmt::Write;

/// How a report of throng's is told from anybody else's page.
pub const STAMP: &str = r#"<meta name="generator" content="throng">"#;

pub fn escape(text: &str) -> String {
    let markup = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    markup.replace(|letter: char| letter.is_control(), " ")
}

#[derive(Clone)]
pub enum Cell {
    Text(String),
    /// With the decimals to show. A missing number is left blank.
    Number(Option<f64>, usize),
}

pub fn text(text: impl Into<String>) -> Cell {
    Cell::Text(text.into())
}

pub fn number(value: impl Into<Option<f64>>, decimals: usize) -> Cell {
    Cell::Number(value.into(), decimals)
}

pub struct Table {
    /// Of its CSV file.
    pub name: &'static str,
    pub columns: &'static [&'static str],
    pub rows: Vec<Vec<Cell>>,
}

impl Cell {
    pub fn shown(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(value, decimals) => value.map_or(String::new(), |value| format!("{value:.decimals$}")),
        }
    }
}

impl Table {
    pub fn csv(&self) -> Result<Vec<u8>, csv::Error> {
        // The mark tells spreadsheets that this is UTF-8.
        let mut writer = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
        writer.write_record(self.columns)?;
        for row in &self.rows {
            writer.write_record(row.iter().map(|cell| match cell {
                // A spreadsheet would run such a name as a formula.
                Cell::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{text}"),
                other => other.shown(),
            }))?;
        }
        writer.into_inner().map_err(|error| error.into_error().into())
    }
}

pub struct Page {
    title: String,
    body: String,
    pub tables: Vec<Table>,
}

impl Page {
    pub fn new(title: &str) -> Self {
        Self { title: escape(title), body: String::new(), tables: Vec::new() }
    }

    /// `opening` is a tag with its attributes.
    pub fn add(&mut self, opening: &str, text: &str) {
        let tag = opening.split(' ').next().unwrap_or(opening);
        writeln!(self.body, "<{opening}>{}</{tag}>", escape(text)).ok();
    }

    /// Each is an SVG and its caption. They stand side by side where there is room.
    pub fn figures(&mut self, figures: impl IntoIterator<Item = (String, String)>) {
        self.body += "<div class=\"figures\">\n";
        for (svg, caption) in figures {
            writeln!(self.body, "<figure>{svg}<figcaption>{}</figcaption></figure>", escape(&caption)).ok();
        }
        self.body += "</div>\n";
    }

    /// A table with no rows is left out, with its heading.
    pub fn table(&mut self, heading: &str, table: Table) {
        const MOST_SHOWN: usize = 200;
        let Some(first) = table.rows.first() else { return };
        self.add("h2", heading);
        let class = |cell: &Cell| if matches!(cell, Cell::Number(..)) { " class=\"n\"" } else { "" };
        let head: String = table
            .columns
            .iter()
            .zip(first)
            .map(|(name, cell)| format!("<th{}>{}</th>", class(cell), escape(name)))
            .collect();
        writeln!(self.body, "<table><tr>{head}</tr>").ok();
        for row in table.rows.iter().take(MOST_SHOWN) {
            let cells: String =
                row.iter().map(|cell| format!("<td{}>{}</td>", class(cell), escape(&cell.shown()))).collect();
            writeln!(self.body, "<tr>{cells}</tr>").ok();
        }
        self.body += "</table>\n";
        let all = if table.rows.len() > MOST_SHOWN {
            format!("All {} rows are in", table.rows.len())
        } else {
            "Also in".into()
        };
        self.add("p class=\"note\"", &format!("{all} tables/{}.csv", table.name));
        self.tables.push(table);
    }

    pub fn html(&self) -> String {
        let (Self { title, body, .. }, style) = (self, include_str!("../../../assets/report.css"));
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n{STAMP}\n\
             <meta name=\"viewport\" content=\"width=device-width\">\n<title>{title}</title>\n<style>\n{style}</style>\n\
             <h1>{title}</h1>\n{body}</html>\n"
        )
    }
}
