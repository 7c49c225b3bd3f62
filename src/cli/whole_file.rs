//! Files that appear whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Finds out before a long run whether `path` can be written.
pub fn probe(path: &Path) -> io::Result<()> {
    match fs::metadata(path) {
        Ok(existing) if existing.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(existing) if !existing.is_file() => Ok(()),
        Ok(existing) if existing.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
        _ => signals::postponed(|| draft(&target(path)).map(drop)),
    }
}

/// A device or a pipe is written to as it is. A file is replaced in one step.
pub fn write(path: &Path, pieces: &[&[u8]]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return write_pieces(&fs::File::create(path)?, pieces);
    }
    let target = target(path);
    signals::postponed(|| {
        let draft = draft(&target)?;
        write_pieces(draft.as_file(), pieces)?;
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions())?;
            if exchange(draft.path(), &target) {
                return Ok(());
            }
        }
        draft.persist(&target).map(drop).map_err(|failed| failed.error)
    })
}

/// A rename onto a file makes ext4 write the new one to the disk first, which can take as long as the whole run.
/// After an exchange the old content is the draft, and goes with it.
#[cfg(target_os = "linux")]
fn exchange(draft: &Path, target: &Path) -> bool {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    renameat_with(CWD, draft, CWD, target, RenameFlags::EXCHANGE).is_ok()
}

#[cfg(not(target_os = "linux"))]
fn exchange(_: &Path, _: &Path) -> bool {
    false
}

fn write_pieces(file: &fs::File, pieces: &[&[u8]]) -> io::Result<()> {
    let mut writer = io::BufWriter::new(file);
    pieces.iter().try_for_each(|piece| writer.write_all(piece))?;
    writer.flush()
}

/// A symbolic link stays, and the file that it names is replaced.
fn target(path: &Path) -> PathBuf {
    if path.is_symlink() { fs::canonicalize(path).unwrap_or_else(|_| path.into()) } else { path.into() }
}

fn draft(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    tempfile::Builder::new().prefix(".acx-").make_in(folder, |path| fs::File::create_new(path))
}

#[cfg(unix)]
mod signals {
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
    use std::sync::{Arc, LazyLock};

    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::{flag, low_level};

    /// Whether a signal ends the process at once, and the signal that is waiting.
    static STATE: LazyLock<(Arc<AtomicBool>, Arc<AtomicUsize>)> = LazyLock::new(|| {
        let (is_fatal, waiting) = (Arc::new(AtomicBool::new(true)), Arc::default());
        for signal in [SIGINT, SIGTERM] {
            let _ = flag::register_conditional_default(signal, Arc::clone(&is_fatal));
            let _ = flag::register_usize(signal, Arc::clone(&waiting), signal as usize);
        }
        // With a handler, a write past the limit on file sizes fails like one to a full disk.
        let _ = flag::register(SIGXFSZ, Arc::default());
        (is_fatal, waiting)
    });

    /// Ctrl-C waits for `action`, so that no draft is left behind.
    pub fn postponed<T>(action: impl FnOnce() -> T) -> T {
        let (is_fatal, waiting) = &*STATE;
        is_fatal.store(false, SeqCst);
        let result = action();
        is_fatal.store(true, SeqCst);
        if let signal @ 1.. = waiting.load(SeqCst) {
            let _ = low_level::emulate_default_handler(signal as i32);
        }
        result
    }
}

#[cfg(not(unix))]
mod signals {
    pub fn postponed<T>(action: impl FnOnce() -> T) -> T {
        action()
    }
}
