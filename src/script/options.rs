//! `set-option` and `get-option`.

/// What `get-option` answers at first. Models and cores are there whether or not they were asked for.
const SETTABLE: [(&str, &str); 8] = [
    (":diagnostic-output-channel", "\"stderr\""),
    (":global-declarations", "false"),
    (":print-success", "false"),
    (":produce-models", "true"),
    (":produce-unsat-assumptions", "true"),
    (":produce-unsat-cores", "true"),
    (":random-seed", "0"),
    (":verbosity", "0"),
];

/// These can be set only to the value that they have.
const FIXED: [(&str, &str); 4] = [
    (":produce-assertions", "false"),
    (":produce-assignments", "false"),
    (":produce-proofs", "false"),
    (":regular-output-channel", "\"stdout\""),
];

pub struct Options(Vec<(&'static str, String)>);

impl Default for Options {
    fn default() -> Self {
        Self(SETTABLE.iter().map(|&(name, value)| (name, value.to_owned())).collect())
    }
}

impl Options {
    /// The value as it was written.
    pub fn get(&self, keyword: &str) -> Option<&str> {
        let settable = self.0.iter().map(|(name, value)| (*name, value.as_str()));
        settable.chain(FIXED).find(|&(name, _)| name == keyword).map(|(_, value)| value)
    }

    pub fn prints_success(&self) -> bool {
        self.get(":print-success") == Some("true")
    }

    /// False if the option or its value is not supported. An error if the value has the wrong type.
    pub fn set(&mut self, keyword: &str, value: &str) -> Result<bool, String> {
        check_type(keyword, value)?;
        match self.0.iter_mut().find(|(name, _)| *name == keyword) {
            Some((_, current)) => *current = value.to_owned(),
            None => return Ok(FIXED.contains(&(keyword, value))),
        }
        Ok(true)
    }
}

fn check_type(keyword: &str, value: &str) -> Result<(), String> {
    let (fits, wanted) = match keyword {
        ":random-seed" | ":verbosity" | ":reproducible-resource-limit" | ":rlimit" | ":timeout" => {
            (!value.is_empty() && value.bytes().all(|byte| byte.is_ascii_digit()), "a numeral")
        }
        ":diagnostic-output-channel" | ":regular-output-channel" => (value.starts_with('"'), "a string"),
        _ if matches!(keyword, ":print-success" | ":interactive-mode")
            || keyword.starts_with(":produce-") =>
        {
            (matches!(value, "true" | "false"), "true or false")
        }
        _ => return Ok(()),
    };
    if fits { Ok(()) } else { Err(format!("{keyword} takes {wanted}")) }
}
