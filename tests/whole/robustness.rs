use crate::common::*;
use crate::random_member::member;

#[test]
fn dump() {
    std::fs::create_dir_all("/tmp/rm").unwrap();
    for seed in 0..4000 {
        std::fs::write(format!("/tmp/rm/{seed}.json"), member(seed).to_string()).unwrap();
    }
}
