//! The folder of results. A folder in it changes in one step or not at all, and only files that a manifest lists are
//! ever replaced or removed.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::Manifest;
use crate::output::Files;
use crate::{Error, Result};

/// Locks, stamps and unfinished folders.
const PRIVATE: &str = ".plexrank";

/// Replaces a file in one step.
pub(crate) fn write_whole(path: &Path, mut content: impl Read) -> Result<()> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut write = || {
        fs::create_dir_all(folder)?;
        let mut draft = tempfile::Builder::new().prefix(".draft-").make_in(folder, |path| File::create_new(path))?;
        io::copy(&mut content, &mut draft)?;
        if let Ok(old) = fs::metadata(path) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.persist(path).map(drop).map_err(io::Error::from)
    };
    write().map_err(Error::io(path))
}

pub(crate) struct Store {
    pub(crate) root: PathBuf,
    /// Held to the end. Shards share it; any other run has the folder to itself.
    _lock: File,
}

fn lock(path: &Path, shared: bool) -> io::Result<File> {
    let file = File::options().create(true).truncate(false).read(true).write(true).open(path)?;
    if shared { file.lock_shared() } else { file.lock() }.map(|()| file)
}

impl Store {
    /// Waits while another run has the folder.
    pub(crate) fn open(root: &Path, shared: bool) -> Result<Self> {
        let private = root.join(PRIVATE);
        let open = || {
            fs::create_dir_all(private.join("drafts"))?;
            let held = lock(&private.join("run.lock"), shared)?;
            fs::write(private.join(".gitignore"), "*\n")?;
            for draft in private.join("drafts").read_dir()?.flatten().filter(|_| !shared) {
                recover(&draft.path(), root)?;
            }
            Ok(Self { root: root.into(), _lock: held })
        };
        open().map_err(Error::io(root))
    }

    pub(crate) fn private(&self, name: &str) -> PathBuf {
        self.root.join(PRIVATE).join(name)
    }

    /// Makes `files` the content of a folder under the root, beside whatever others have put there.
    pub(crate) fn commit(&self, relative: &Path, files: &Files) -> Result<()> {
        let target = self.root.join(relative);
        if fs::symlink_metadata(&target).is_ok_and(|own| !own.is_dir()) {
            return Err(Error::new(
                "this is a link or a file, where a folder of results should go; move it, or use another --out",
            )
            .within(target.display()));
        }
        let draft = tempfile::tempdir_in(self.private("drafts")).map_err(Error::io(&self.root))?;
        let new = draft.path().join("new");
        let stage = || {
            fs::create_dir(&new)?;
            fs::write(draft.path().join("target"), relative.to_string_lossy().as_bytes())?;
            files.iter().try_for_each(|(name, content)| fs::write(new.join(name), content))?;
            lock(&self.private("commit.lock"), false)
        };
        let _turn = stage().map_err(Error::io(&target))?;

        let old = Manifest::read(&target)?;
        let is_ours = |name: &str| old.as_ref().is_some_and(|old| old.owns(name));
        if let Some(name) = files.keys().find(|name| !is_ours(name) && target.join(name).symlink_metadata().is_ok()) {
            return Err(foreign(&target.join(name)));
        }
        let swap = || {
            if !target.exists() {
                return target.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::rename(&new, &target));
            }
            for entry in target.read_dir()? {
                let entry = entry?;
                if !is_ours(&entry.file_name().to_string_lossy()) {
                    link_tree(&entry.path(), &new.join(entry.file_name()))?;
                }
            }
            exchange(&new, &target).or_else(|_| {
                let aside = draft.path().join("old");
                fs::rename(&target, &aside)?;
                fs::rename(&new, &target).inspect_err(|_| _ = fs::rename(&aside, &target))
            })
        };
        swap().map_err(Error::io(&target))
    }

    /// Removes what the folder's manifest lists, and the folder if nothing else is in it.
    pub(crate) fn remove(&self, folder: &Path) -> Result<()> {
        let Some(manifest) = Manifest::read(folder)? else { return Ok(()) };
        for entry in folder.read_dir().map_err(Error::io(folder))?.flatten() {
            if manifest.owns(&entry.file_name().to_string_lossy()) {
                fs::remove_file(entry.path()).map_err(Error::io(folder))?;
            }
        }
        _ = fs::remove_dir(folder);
        Ok(())
    }

    /// Writes a file at the root, if there is none or the one there starts as ours do.
    pub(crate) fn write_top(&self, name: &str, content: &[u8], our_start: &str) -> Result<()> {
        let (path, mut start) = (self.root.join(name), Vec::new());
        let found = File::open(&path).and_then(|file| file.take(our_start.len() as u64).read_to_end(&mut start));
        if found.is_ok() && start != our_start.as_bytes() { Err(foreign(&path)) } else { write_whole(&path, content) }
    }
}

fn foreign(path: &Path) -> Error {
    Error::new("plexrank did not write this file and will not replace it; move it, or use another --out")
        .within(path.display())
}

/// Clears a killed run's draft. One killed between the two renames has the earlier results set aside.
fn recover(draft: &Path, root: &Path) -> io::Result<()> {
    if let Ok(target) = fs::read_to_string(draft.join("target")).map(|relative| root.join(relative))
        && draft.join("old").exists()
        && !target.exists()
    {
        fs::rename(draft.join("old"), target)?;
    }
    fs::remove_dir_all(draft)
}

fn link_tree(from: &Path, to: &Path) -> io::Result<()> {
    if !fs::symlink_metadata(from)?.is_dir() {
        return fs::hard_link(from, to).or_else(|_| fs::copy(from, to).map(drop));
    }
    fs::create_dir(to)?;
    from.read_dir()?.try_for_each(|entry| entry.and_then(|entry| link_tree(&entry.path(), &to.join(entry.file_name()))))
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn exchange(a: &Path, b: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, a, CWD, b, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
