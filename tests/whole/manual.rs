//! Runs the manual's commands, and follows its links.

use crate::common::*;
use std::path::PathBuf;
use std::process::Command;

fn pages() -> Vec<(PathBuf, String)> {
    let pages = project("docs").read_dir().unwrap().map(|entry| entry.unwrap().path()).chain([project("README.md")]);
    pages
        .filter(|page| page.extension().is_some_and(|ending| ending == "md"))
        .map(|page| (page.clone(), std::fs::read_to_string(page).unwrap()))
        .collect()
}

/// Blocks marked `sh` are run, each page's in one folder. Those marked `console` need a checkout, a cluster or minutes.
#[test]
#[cfg(unix)]
fn the_commands_of_each_page_work() {
    let path = format!("{}:{}", PathBuf::from(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut commands = 0;
    for (page, text) in pages() {
        let script: String = text.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap()).collect();
        let desk = Desk::new();
        let done =
            Command::new("sh").args(["-ec", &script]).env("PATH", &path).current_dir(desk.path("")).output().unwrap();
        assert!(done.status.success(), "{}: {}", page.display(), String::from_utf8_lossy(&done.stderr));
        commands += script.matches("prestress ").count();
    }
    assert!(commands > 30);
}

#[test]
fn every_link_leads_to_a_file() {
    for (page, text) in pages() {
        for target in text.split("](").skip(1).map(|link| link.split([')', '#']).next().unwrap()) {
            assert!(page.with_file_name(target).exists() || target.is_empty(), "{}: {target}", page.display());
        }
    }
}
