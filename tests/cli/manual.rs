//! Every scene and every `throng` command in the manual, page by page and in order.

use crate::harness::{TestDir, project_path};
use std::path::Path;

/// Iterates over the language and the text of each fenced block of a Markdown page.
fn fenced_blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

/// Drops a line's comment and splits it at spaces outside single quotes, as a shell would.
fn shell_words(line: &str) -> Vec<&str> {
    let command = line.split(" #").next().unwrap();
    let mut words = Vec::new();
    for (index, part) in command.split('\'').enumerate() {
        let is_quoted = index % 2 == 1;
        if is_quoted {
            words.push(part);
        } else {
            words.extend(part.split_whitespace());
        }
    }
    words
}

/// Saves a RON block under the name in its first line, where later commands look for it, and runs it.
fn run_scene_block(dir: &TestDir, block: &str) {
    let name = block.lines().next().and_then(|line| line.strip_prefix("// ")).expect("a scene starts with its name");
    dir.write(name, block);
    dir.expect_exit(0, &format!("run {name} --out tried --no-trajectories"));
}

/// Runs the `throng` commands of a shell block, and returns how many there were.
fn run_shell_block(dir: &TestDir, block: &str, page_path: &Path) -> usize {
    let script = block.replace("\\\n", " ").replace("$SLURM_ARRAY_TASK_ID", "1");
    let commands: Vec<_> = script.lines().filter_map(|line| line.strip_prefix("throng ")).collect();
    for command in &commands {
        let mut arguments = shell_words(command);
        // The window has tests of its own. Here it is enough that what it would open is sound.
        if let ["open", file, ..] = arguments[..] {
            arguments = vec!["check", file];
        }
        let output = dir.command("").args(arguments).output().unwrap();
        assert!(output.status.success(), "{}: throng {command}: {output:?}", page_path.display());
    }
    commands.len()
}

fn assert_local_links_resolve(page: &str, page_path: &Path) {
    for link in page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
        assert!(link.starts_with("http") || page_path.with_file_name(link).exists(), "{}: {link}", page_path.display());
    }
}

#[test]
fn the_scenes_and_commands_in_the_manual_run() {
    let docs = project_path("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut scenes = 0;
    let mut commands = 0;
    for page_path in docs.filter(|path| path.is_file()).chain([project_path("README.md")]) {
        let page = std::fs::read_to_string(&page_path).unwrap();
        let dir = TestDir::new();
        dir.copy_from_project("examples/hall.dxf", "examples/hall.dxf");
        for (language, block) in fenced_blocks(&page) {
            match language {
                "ron" => {
                    run_scene_block(&dir, block);
                    scenes += 1;
                }
                "sh" => commands += run_shell_block(&dir, block, &page_path),
                _ => {}
            }
        }
        assert_local_links_resolve(&page, &page_path);
    }
    assert!(scenes >= 4 && commands >= 15, "only {scenes} scenes and {commands} commands were found");
}
