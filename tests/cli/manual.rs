//! Every scene and every `throng` command in the manual, page by page and in order.

use crate::{Desk, in_project};

/// The language and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

/// Splits at spaces outside single quotes, as a shell would.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split(" #").next().unwrap().split('\'').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

#[test]
fn the_scenes_and_commands_in_the_manual_run() {
    let pages = in_project("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let (mut scenes, mut commands) = (0, 0);
    for path in pages.filter(|path| path.is_file()).chain([in_project("README.md")]) {
        let (page, desk) = (std::fs::read_to_string(&path).unwrap(), Desk::new());
        desk.write("examples/hall.dxf", std::fs::read(in_project("examples/hall.dxf")).unwrap());
        for (language, block) in blocks(&page) {
            if language == "ron" {
                let name = block
                    .lines()
                    .next()
                    .and_then(|line| line.strip_prefix("// "))
                    .expect("a scene starts with its name");
                desk.write(name, block);
                desk.expect(0, &format!("run {name} --out tried --no-trajectories"));
                scenes += 1;
            }
            let script = block.replace("\\\n", " ").replace("$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT", "1/8");
            for line in script.lines().filter(|_| language == "sh").filter_map(|line| line.strip_prefix("throng ")) {
                // The window has tests of its own. Here it is enough that what it would open is sound.
                let arguments =
                    if let ["open", file, ..] = words(line)[..] { vec!["check", file] } else { words(line) };
                let output = desk.command("").args(arguments).output().unwrap();
                assert!(output.status.success(), "{}: throng {line}: {output:?}", path.display());
                commands += 1;
            }
        }
        for link in page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(link.starts_with("http") || path.with_file_name(link).exists(), "{}: {link}", path.display());
        }
    }
    assert!(scenes >= 4 && commands >= 15, "only {scenes} scenes and {commands} commands were found");
}
