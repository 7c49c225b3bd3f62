//! Old justifications, encoded in a temporary file, so that the memory of a long search does not grow.
//!
//! The file has no name, and goes with the process. Where it cannot be written, the bytes stay in memory.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use bincode::config::standard;
use bincode::serde::{decode_from_slice, encode_into_std_write};

use super::{Fact, Record};

/// Where the premise of an archived record is.
#[derive(Clone, Copy, Debug)]
pub enum Location {
    Log(Fact),
    Archive(u32),
}

#[derive(Debug, Default)]
pub struct Archive {
    file: Option<File>,
    filed_bytes: u64,
    /// What follows those bytes.
    unfiled: Vec<u8>,
    /// How many entries there are. Each is its length, whether the record is hypothetical, and the record.
    count: u32,
}

impl Archive {
    /// Whether the numbers of so many more entries would still fit into premises.
    pub fn has_room_for(&self, entries: usize) -> bool {
        self.count as usize + entries < 1 << 30
    }

    /// Gives the number of the new entry.
    pub fn add(
        &mut self,
        mut record: Record,
        is_hypothetical: bool,
        mut locate: impl FnMut(Fact) -> Location,
    ) -> u32 {
        // Distances are smaller numbers than places, and take fewer bytes.
        record.rename_premises(|premise| match locate(premise) {
            Location::Log(fact) => Fact(2 * fact.0),
            Location::Archive(entry) => Fact(2 * (self.count - entry) + 1),
        });
        let start = self.unfiled.len();
        self.unfiled.extend([0; 4]);
        let length = encode_into_std_write((is_hypothetical, &record), &mut self.unfiled, standard());
        let length = length.expect("the log keeps the records that cannot be encoded") as u32;
        self.unfiled[start..][..4].copy_from_slice(&length.to_le_bytes());
        self.count += 1;
        self.count - 1
    }

    /// Moves the bytes to the file, if it takes them all.
    pub fn flush(&mut self) {
        if self.file.is_none() && !is_file_size_limited() {
            self.file = tempfile::tempfile().ok();
        }
        if let Some(file) = &mut self.file
            && file
                .seek(SeekFrom::Start(self.filed_bytes))
                .and_then(|_| file.write_all(&self.unfiled))
                .is_ok()
        {
            self.filed_bytes += self.unfiled.len() as u64;
            self.unfiled.clear();
        }
    }

    pub fn read(&self) -> io::Result<Entries> {
        let mut bytes = Vec::with_capacity(self.filed_bytes as usize + self.unfiled.len());
        if let Some(mut file) = self.file.as_ref() {
            file.rewind()?;
            bytes.resize(self.filed_bytes as usize, 0);
            file.read_exact(&mut bytes)?;
        }
        bytes.extend(&self.unfiled);
        let (mut starts, mut place) = (Vec::with_capacity(self.count as usize), 0);
        while let Some(&length) = bytes[place..].first_chunk() {
            starts.push(place + 4);
            place += 4 + u32::from_le_bytes(length) as usize;
        }
        Ok(Entries { bytes, starts })
    }
}

/// The content of an archive, back in memory.
#[derive(Debug)]
pub struct Entries {
    bytes: Vec<u8>,
    starts: Vec<usize>,
}

impl Entries {
    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The record, and whether it is hypothetical.
    pub fn get(&self, entry: u32, mut fact_at: impl FnMut(Location) -> Fact) -> (Record, bool) {
        let bytes = &self.bytes[self.starts[entry as usize]..];
        let ((is_hypothetical, mut record), _): ((bool, Record), _) =
            decode_from_slice(bytes, standard()).expect("`Archive::add` has written it");
        record.rename_premises(|Fact(code)| {
            fact_at(if code % 2 == 0 {
                Location::Log(Fact(code / 2))
            } else {
                Location::Archive(entry - code / 2)
            })
        });
        (record, is_hypothetical)
    }
}

/// A write past the limit would end the process with a signal.
#[cfg(unix)]
fn is_file_size_limited() -> bool {
    rustix::process::getrlimit(rustix::process::Resource::Fsize).current.is_some()
}

#[cfg(not(unix))]
fn is_file_size_limited() -> bool {
    false
}
