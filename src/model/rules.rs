//! The rules of a model file, kept as text, as building them from the types would take longer than a short run.

use super::ModelFile;
use crate::input::Rules;

const TEXT: &str = include_str!("rules.txt");

pub fn recall() {
    Rules::recall::<ModelFile>(TEXT);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_text_is_what_the_types_give() {
        let text = Rules::built::<ModelFile>().to_text();
        if std::env::var_os("RENEW_RULES").is_some() {
            std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/src/model/rules.txt"), &text).unwrap();
        }
        assert!(
            text.lines().eq(TEXT.lines()),
            "the types have changed; `RENEW_RULES=1 cargo test --lib rules` writes the text anew"
        );
    }
}
