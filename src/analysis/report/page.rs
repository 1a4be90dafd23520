//! An HTML page of headings, figures and tables. Whatever comes from a user's files goes in as text, never as markup.

use super::table::{Cell, Table};
use crate::analysis::report_files::{GENERATOR_TAG, TABLES_FOLDER};

/// What every report says about how far the model can be trusted.
pub const MODEL_CAVEAT: &str =
    "throng's walking is fitted to laboratory crowds; its stress is not calibrated against people.";
/// The style sheet, which is put into the page so that the report is one file.
const STYLE: &str = include_str!("../../../assets/report.css");
/// The page shows this many rows of a table. Its CSV file has them all.
const MAX_ROWS_SHOWN: usize = 200;

/// Makes text safe to put into HTML or SVG.
pub fn escape(text: &str) -> String {
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    escaped.replace(char::is_control, " ")
}

/// A chart or a map as an `<svg>` element, and the plain text that goes under it.
pub struct CaptionedSvg {
    pub svg: String,
    pub caption: String,
}

/// A report that is being built from top to bottom.
pub struct Page {
    title: String,
    /// The HTML so far.
    body: String,
    tables: Vec<Table>,
}

impl Page {
    pub fn new(title: &str) -> Self {
        Self { title: title.into(), body: String::new(), tables: Vec::new() }
    }

    pub fn add_heading(&mut self, text: &str) {
        self.body += &format!("<h2>{}</h2>\n", escape(text));
    }

    /// Adds a prominent paragraph that states a main result.
    pub fn add_headline(&mut self, text: &str) {
        self.add_paragraph("lead", text);
    }

    /// Adds a paragraph that warns the reader about the results.
    pub fn add_alert(&mut self, text: &str) {
        self.add_paragraph("alert", text);
    }

    /// Adds a paragraph of small print.
    pub fn add_note(&mut self, text: &str) {
        self.add_paragraph("note", text);
    }

    fn add_paragraph(&mut self, css_class: &str, text: &str) {
        self.body += &format!("<p class=\"{css_class}\">{}</p>\n", escape(text));
    }

    /// Adds figures that stand side by side where there is room.
    pub fn add_figures(&mut self, figures: impl IntoIterator<Item = CaptionedSvg>) {
        self.body += "<div class=\"figures\">\n";
        for CaptionedSvg { svg, caption } in figures {
            self.body += &format!("<figure>{svg}<figcaption>{}</figcaption></figure>\n", escape(&caption));
        }
        self.body += "</div>\n";
    }

    /// Adds a table under a heading, and keeps it for a CSV file. A table with no rows is left out altogether.
    pub fn add_table(&mut self, heading: &str, table: Table) {
        let Some(first_row) = table.rows.first() else { return };
        self.add_heading(heading);
        let column_headers = table.columns.iter().zip(first_row);
        let header: String = column_headers.map(|(name, cell)| cell_html("th", cell, name)).collect();
        self.body += &format!("<table><tr>{header}</tr>\n");
        for row in table.rows.iter().take(MAX_ROWS_SHOWN) {
            let cells: String = row.iter().map(|cell| cell_html("td", cell, &cell.formatted())).collect();
            self.body += &format!("<tr>{cells}</tr>\n");
        }
        self.body += "</table>\n";
        let csv_path = format!("{TABLES_FOLDER}/{}", table.file_name());
        if table.rows.len() > MAX_ROWS_SHOWN {
            self.add_note(&format!("All {} rows are in {csv_path}", table.rows.len()));
        } else {
            self.add_note(&format!("Also in {csv_path}"));
        }
        self.tables.push(table);
    }

    /// Keeps a table for a CSV file without showing it.
    pub fn attach_table(&mut self, table: Table) {
        self.tables.push(table);
    }

    /// Returns the tables that are to be written as CSV files.
    pub fn tables(&self) -> &[Table] {
        &self.tables
    }

    pub fn to_html(&self) -> String {
        let title = escape(&self.title);
        let body = &self.body;
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n{GENERATOR_TAG}\n\
             <meta name=\"viewport\" content=\"width=device-width\">\n<title>{title}</title>\n<style>\n{STYLE}</style>\n\
             <h1>{title}</h1>\n{body}</html>\n"
        )
    }
}

/// Writes a `th` or `td` element, which the style sheet aligns as a number if `aligned_like` is one.
fn cell_html(tag: &str, aligned_like: &Cell, text: &str) -> String {
    let class = if matches!(aligned_like, Cell::Number { .. }) { " class=\"n\"" } else { "" };
    format!("<{tag}{class}>{}</{tag}>", escape(text))
}
