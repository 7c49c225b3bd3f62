//! `set-option` and `get-option`.

use crate::solver::Settings;

/// What `get-option` answers at first. Models and cores are there whether or not they were asked for.
const SETTABLE: [(&str, &str); 11] = [
    (":diagnostic-output-channel", "\"stderr\""),
    (":global-declarations", "false"),
    (":patterns-only", "false"),
    (":print-success", "false"),
    (":produce-models", "true"),
    (":produce-unsat-assumptions", "true"),
    (":produce-unsat-cores", "true"),
    (":random-seed", "0"),
    (":reproducible-resource-limit", "0"),
    (":rlimit", "0"),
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

    /// What the script asks of a check, unless the `caller` has said otherwise. A limit of 0 is none.
    pub fn settings(&self, caller: Settings) -> Settings {
        let limits =
            [":rlimit", ":reproducible-resource-limit"].into_iter().filter_map(|name| self.get(name));
        let limit =
            limits.map(|numeral| numeral.parse().unwrap_or(u64::MAX)).filter(|&limit| limit > 0).min();
        Settings {
            resource_limit: caller.resource_limit.or(limit),
            is_confined_to_patterns: caller.is_confined_to_patterns
                || self.get(":patterns-only") == Some("true"),
        }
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
        _ if matches!(keyword, ":print-success" | ":interactive-mode" | ":patterns-only")
            || keyword.starts_with(":produce-") =>
        {
            (matches!(value, "true" | "false"), "true or false")
        }
        _ => return Ok(()),
    };
    if fits { Ok(()) } else { Err(format!("{keyword} takes {wanted}")) }
}
