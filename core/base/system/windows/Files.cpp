#include "core/base/system/Files.h"

#include "core/base/system/Paths.h"
#include "core/base/system/windows/Win32.h"

#include <algorithm>
#include <array>
#include <shlobj.h>
#include <xxhash.h>

namespace sonomorph::system {
namespace {

namespace fs = std::filesystem;

std::int64_t joined(DWORD high, DWORD low) {
    return static_cast<std::int64_t>(std::uint64_t{high} << 32U | low);
}

/// From steps of 100 ns since 1601. Unsigned, so that a date centuries away wraps around.
std::int64_t sinceEpochNs(std::int64_t steps) {
    constexpr std::uint64_t epochSteps = 116'444'736'000'000'000;
    return static_cast<std::int64_t>((static_cast<std::uint64_t>(steps) - epochSteps) * 100);
}

/// Some servers give no file ids, so all their folders would look identical. Hash the path instead.
std::int64_t inodeOf(std::int64_t number, const fs::path& path) {
    if (number != 0 && number != -1) {
        return number;
    }
    const std::string text = textOf(absolutePath(path));
    return static_cast<std::int64_t>(XXH3_64bits(text.data(), text.size()));
}

EntryKind plainKindOf(DWORD attributes) {
    return (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? EntryKind::Folder : EntryKind::Regular;
}

std::optional<FileStamp> stampOfOpen(const FileHandle& file, const fs::path& path) {
    BY_HANDLE_FILE_INFORMATION about{};
    if (!file) {
        return std::nullopt;
    }
    if (::GetFileType(file.get()) != FILE_TYPE_DISK ||
        ::GetFileInformationByHandle(file.get(), &about) == 0) {
        return FileStamp{};
    }
    FILE_BASIC_INFO times{};
    ::GetFileInformationByHandleEx(file.get(), FileBasicInfo, &times, sizeof times);
    return FileStamp{plainKindOf(about.dwFileAttributes),
                     joined(about.nFileSizeHigh, about.nFileSizeLow),
                     sinceEpochNs(joined(about.ftLastWriteTime.dwHighDateTime,
                                         about.ftLastWriteTime.dwLowDateTime)),
                     inodeOf(joined(about.nFileIndexHigh, about.nFileIndexLow), path),
                     about.dwVolumeSerialNumber,
                     sinceEpochNs(times.ChangeTime.QuadPart)};
}

/// `Record` is either form of a folder's listing. False if it cannot be read to its end.
template <class Record>
bool listInto(std::vector<FolderEntry>& entries, const FileHandle& open,
              FILE_INFO_BY_HANDLE_CLASS form, const fs::path& folder) {
    const std::uint64_t device = stampOfOpen(open, folder).value_or(FileStamp{}).device;
    std::vector<std::uint64_t> buffer(8192);
    while (::GetFileInformationByHandleEx(open.get(), form, buffer.data(),
                                          static_cast<DWORD>(8 * buffer.size())) != 0) {
        const char* next = reinterpret_cast<const char*>(buffer.data());
        for (DWORD step = 1; step != 0; next += step) {
            const Record& record = *reinterpret_cast<const Record*>(next);
            step = record.NextEntryOffset;
            const std::wstring_view name(record.FileName, record.FileNameLength / sizeof(wchar_t));
            // Other reparse points, such as the files of a cloud drive, count as ordinary entries.
            const bool isLink = (record.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
                                IsReparseTagNameSurrogate(record.EaSize) != 0;
            std::int64_t number = 0;
            if constexpr (requires { record.FileId; }) {
                number = record.FileId.QuadPart;
            }
            if (name != L"." && name != L"..") {
                entries.push_back(
                    {win32::utf8(name),
                     {isLink ? EntryKind::Link : plainKindOf(record.FileAttributes),
                      record.EndOfFile.QuadPart, sinceEpochNs(record.LastWriteTime.QuadPart),
                      inodeOf(number, number > 0 ? fs::path() : folder / name), device,
                      sinceEpochNs(record.ChangeTime.QuadPart)}});
            }
        }
    }
    return ::GetLastError() == ERROR_NO_MORE_FILES || ::GetLastError() == ERROR_FILE_NOT_FOUND;
}

/// Whether a program has the file open with more access than the share mode `shared` allows.
bool isKeptFromSharing(const fs::path& path, DWORD shared) {
    const std::wstring name = win32::extended(path);
    return !win32::owning(::CreateFileW(name.c_str(), GENERIC_READ, shared, nullptr, OPEN_EXISTING,
                                        0, nullptr)) &&
           ::GetLastError() == ERROR_SHARING_VIOLATION;
}

fs::path localAppData(const wchar_t* variable) {
    if (const wchar_t* chosen = ::_wgetenv(variable); chosen != nullptr && isAbsolute(chosen)) {
        return absolutePath(chosen);
    }
    std::array<wchar_t, MAX_PATH> folder{};
    ::SHGetFolderPathW(nullptr, CSIDL_LOCAL_APPDATA, nullptr, SHGFP_TYPE_CURRENT, folder.data());
    return absolutePath(folder.data());
}

} // namespace

std::optional<FileStamp> stampOf(const fs::path& path) {
    return stampOfOpen(win32::open(path, 0), path);
}

bool isGone(const fs::path& path) {
    return !win32::open(path, 0) && win32::meansGone(::GetLastError());
}

Result<std::vector<FolderEntry>> readFolder(const fs::path& folder,
                                            const std::function<bool(std::string_view)>& isWanted) {
    const FileHandle open = win32::open(folder, FILE_LIST_DIRECTORY | FILE_READ_ATTRIBUTES);
    if (!open) {
        return Failure{"cannot open the folder: " + win32::message()};
    }
    std::vector<FolderEntry> entries;
    if (!listInto<FILE_ID_BOTH_DIR_INFO>(entries, open, FileIdBothDirectoryInfo, folder) &&
        (!entries.empty() ||
         !listInto<FILE_FULL_DIR_INFO>(entries, open, FileFullDirectoryInfo, folder))) {
        return Failure{"cannot list the folder: " + win32::message()};
    }
    for (FolderEntry& entry : entries) {
        entry.wanted = isWanted(entry.name);
    }
    std::ranges::sort(entries, {}, &FolderEntry::name);
    return entries;
}

bool isReadable(const fs::path& path) {
    char byte = 0;
    DWORD count = 0;
    return ::ReadFile(win32::open(path, GENERIC_READ).get(), &byte, 1, &count, nullptr) != 0;
}

/// On a folder, FILE_WRITE_DATA is the right to add a file.
bool isWritable(const fs::path& path) {
    return win32::open(path, FILE_WRITE_DATA) || ::GetLastError() == ERROR_SHARING_VIOLATION;
}

bool isLocked(const fs::path& path) {
    return isKeptFromSharing(path, 0);
}

bool isOpenForWriting(const fs::path& path) {
    return isKeptFromSharing(path, FILE_SHARE_READ | FILE_SHARE_DELETE);
}

void flushToDisk(const fs::path& path) {
    const FileHandle file = win32::open(path, GENERIC_WRITE);
    if (!file || ::FlushFileBuffers(file.get()) == 0) {
        const std::string cause = win32::message();
        throw std::runtime_error("cannot write " + textOf(path) + ": " + cause);
    }
}

/// An open file cannot be replaced, but it can be renamed, and deleted once it is closed.
void replaceFile(const fs::path& file, const fs::path& target) {
    const std::wstring from = win32::extended(file);
    const std::wstring to = win32::extended(target);
    if (::MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING) != 0) {
        return;
    }
    const std::wstring aside = to + L"-old-" + std::to_wstring(::GetTickCount64());
    if (!stampOf(file) || ::MoveFileExW(to.c_str(), aside.c_str(), 0) == 0 ||
        ::MoveFileExW(from.c_str(), to.c_str(), 0) == 0) {
        const std::string cause = win32::message();
        ::MoveFileExW(aside.c_str(), to.c_str(), 0);
        throw std::runtime_error("cannot replace " + textOf(target) + ": " + cause);
    }
    ::DeleteFileW(aside.c_str());
}

std::string driveOf(const fs::path& path) {
    const std::optional<FileStamp> stamp = stampOf(path);
    return stamp ? "volume " + std::to_string(stamp->device) : "";
}

std::vector<fs::path> underOtherLetters(const fs::path& path) {
    // Otherwise an empty card reader would put up a dialog.
    DWORD earlierMode = 0;
    ::SetThreadErrorMode(SEM_FAILCRITICALERRORS, &earlierMode);
    std::vector<fs::path> paths;
    std::wstring text = path.native();
    const DWORD letters = path.has_root_name() ? ::GetLogicalDrives() : 0;
    for (wchar_t letter = L'A'; letter <= L'Z'; ++letter) {
        if ((letters >> (letter - L'A') & 1U) != 0 && letter != path.native().front()) {
            text.front() = letter;
            if (stampOf(text)) {
                paths.emplace_back(text);
            }
        }
    }
    ::SetThreadErrorMode(earlierMode, nullptr);
    return paths;
}

bool isOnNetworkShare(const fs::path& path) {
    const std::wstring real = realPath(path).native();
    return real.starts_with(L"//") ||
           ::GetDriveTypeW((real.substr(0, 2) + L'\\').c_str()) == DRIVE_REMOTE;
}

fs::path userDataFolder() {
    return localAppData(L"XDG_DATA_HOME");
}

fs::path userSettingsFolder() {
    return localAppData(L"XDG_CONFIG_HOME");
}

/// The folder inherits the permissions of the user's own folders, which others cannot enter.
void makePrivateFolder(const fs::path& folder) {
    fs::create_directories(folder);
}

/// The file inherits the permissions of its folder.
void makePrivateFile(const fs::path& file) {
    win32::open(file, GENERIC_WRITE, CREATE_NEW);
}

void shareLike(const fs::path& /*path*/, const fs::path& /*model*/) {}

std::string userAtHost() {
    const auto variable = [](const wchar_t* name) {
        const wchar_t* value = ::_wgetenv(name);
        return value != nullptr ? win32::utf8(value) : "";
    };
    return variable(L"USERNAME") + '@' + variable(L"COMPUTERNAME");
}

fs::path demoSoundFolder() {
    return "C:/Program Files/Sonic Pi/etc/samples";
}

} // namespace sonomorph::system
