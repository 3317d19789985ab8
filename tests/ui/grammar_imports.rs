squirrel::grammar! {
    mod inline {
        @import "parts/broken.peg";
        @import "absent.peg" as absent;
        Sum <- Number "+" absent::Rule;
    }
    mod file = "imports.peg";
}

fn main() {
    let _ = (inline::Rule::Number, file::Rule::PartNumber);
}
