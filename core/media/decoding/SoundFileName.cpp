#include "core/media/decoding/SoundFileName.h"

#include "core/base/text/Ascii.h"

#include <algorithm>
#include <array>

namespace sonomorph::decoding {
namespace {

/// Such as "pack.part02.rar", which continues "pack.part01.rar".
bool isLaterRarVolume(std::string_view lowerName) {
    constexpr std::string_view lead = ".part";
    constexpr std::string_view ending = ".rar";
    if (!lowerName.ends_with(ending)) {
        return false;
    }
    lowerName.remove_suffix(ending.size());
    const std::size_t at = lowerName.rfind(lead);
    return at != std::string_view::npos &&
           text::parseWhole(lowerName.substr(at + lead.size())).value_or(0) > 1;
}

} // namespace

bool isSoundFileName(std::string_view name) {
    constexpr auto extensions = std::to_array<std::string_view>(
        {"wav", "wave", "bwf",  "rf64", "bw64", "w64",  "amb", "ambix", "wem",
         "aif", "aiff", "aifc", "sd2",  "caf",  "flac", "ogg", "oga",   "opus",
         "mp3", "mp2",  "m4a",  "m4b",  "m4r",  "aac",  "wv",  "au",    "snd",
         "voc", "wma",  "ape",  "tta",  "ac3",  "mka",  "mp4", "m4v",   "mov",
         "3gp", "mkv",  "webm", "ogv",  "avi",  "wmv",  "mxf", "mts",   "m2ts"});
    const std::size_t dot = name.rfind('.');
    return dot != std::string_view::npos && !name.starts_with("._") &&
           std::ranges::find(extensions, text::lowerAscii(text::trimmed(name.substr(dot + 1)))) !=
               extensions.end();
}

bool isArchiveName(std::string_view name) {
    constexpr auto endings =
        std::to_array<std::string_view>({".zip", ".zipx", ".rar", ".7z", ".tar", ".tgz", ".tar.gz",
                                         ".tar.bz2", ".tar.xz", ".tar.zst", ".zip.001", ".7z.001"});
    const std::string lowerName = text::lowerAscii(text::trimmed(name));
    return !name.starts_with("._") && !isLaterRarVolume(lowerName) &&
           std::ranges::any_of(
               endings, [&](std::string_view ending) { return lowerName.ends_with(ending); });
}

bool isSystemFolderName(std::string_view name) {
    constexpr auto names = std::to_array<std::string_view>({
        // Version control
        ".git",
        ".hg",
        ".svn",
        ".bzr",
        ".jj",
        // macOS, Time Machine and Netatalk
        "__macosx",
        ".appledouble",
        ".appledb",
        ".appledesktop",
        ".spotlight-v100",
        ".fseventsd",
        ".temporaryitems",
        ".documentrevisions-v100",
        ".trash",
        ".trashes",
        "network trash folder",
        "backups.backupdb",
        ".mobilebackups",
        ".timemachine",
        "com.apple.timemachine.localsnapshots",
        // Windows
        "$recycle.bin",
        "system volume information",
        "dfsrprivate",
        // Linux, ZFS, snapper and NetApp
        "lost+found",
        ".zfs",
        ".snapshots",
        ".snapshot",
        "~snapshot",
        // Samba, as on TrueNAS, and Unraid
        ".recycle",
        ".deleted",
        ".recycle.bin",
        // Synology
        "@eadir",
        "#recycle",
        "#snapshot",
        "@sharebin",
        "@sharesnap",
        "@synologydrive",
        ".synologyworkingdirectory",
        // QNAP. Its ".Qsync" holds the user's own files.
        "@recycle",
        "@recently-snapshot",
        "@transcode",
        "@__thumb",
        ".streams",
        // Syncthing, Resilio and Dropbox
        ".stversions",
        ".sync",
        ".dropbox.cache",
    });
    constexpr auto beginnings = std::to_array<std::string_view>({
        ".trash-",        // a user's waste basket on Linux
        "s-1-5-21-",      // a user's waste basket in the RECYCLER of Windows NT to XP
        "@gmt-",          // a snapshot, as Samba names it
        ".@__",           // QNAP's thumbnails and indexes
        ".@upload_cache", // QNAP's unfinished uploads
    });
    const std::string lowerName = text::lowerAscii(name);
    return std::ranges::find(names, lowerName) != names.end() ||
           std::ranges::any_of(beginnings, [&](std::string_view beginning) {
               return lowerName.starts_with(beginning);
           });
}

} // namespace sonomorph::decoding
