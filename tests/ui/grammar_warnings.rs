// Warnings fail a build only on request.
#![deny(deprecated)]

squirrel::grammar! {
    pub mod traps {
        Start    <- Operator ~ Division;
        Operator <- ">" / ">>";
        @allow(leans_right)
        Division <- Division "/" Division / ['0'-'9'];
        Unused   <- "u";
    }

    #[allow(deprecated)]
    pub mod silenced {
        Start <- "a" / "a";
    }
}

fn main() {}
