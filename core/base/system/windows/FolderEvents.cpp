#include "core/base/system/FolderEvents.h"

#include "core/base/system/Files.h"
#include "core/base/system/Paths.h"
#include "core/base/system/windows/Win32.h"

#include <array>
#include <list>
#include <map>

namespace sonomorph::system {

/// The ancestors of an open folder cannot be renamed, so only the roots of the watched trees are
/// held open. Their notifications cover all subfolders.
struct FolderEvents::Watches {
    struct Tree {
        std::string path;
        FileHandle folder;
        OVERLAPPED operation{};
        std::array<DWORD, 16000> notices{}; ///< a share refuses more than 64 kB

        bool listen() {
            constexpr DWORD changes = FILE_NOTIFY_CHANGE_FILE_NAME | FILE_NOTIFY_CHANGE_DIR_NAME |
                                      FILE_NOTIFY_CHANGE_SIZE | FILE_NOTIFY_CHANGE_LAST_WRITE |
                                      FILE_NOTIFY_CHANGE_SECURITY;
            return ::ReadDirectoryChangesW(folder.get(), notices.data(), sizeof notices, TRUE,
                                           changes, nullptr, &operation, nullptr) != 0;
        }
    };

    FileHandle port = win32::owning(::CreateIoCompletionPort(INVALID_HANDLE_VALUE, nullptr, 0, 1));
    std::list<Tree> trees; ///< each has a read under way
    std::map<std::string, int> numbers;

    static std::string below(const std::string& folder) {
        return folder.ends_with('/') ? folder : folder + '/';
    }

    bool cover(const std::string& path) {
        for (const Tree& tree : trees) {
            if (below(path).starts_with(below(tree.path))) {
                return true;
            }
        }
        Tree& tree = trees.emplace_back(path, win32::open(pathOf(path), FILE_LIST_DIRECTORY,
                                                          OPEN_EXISTING, FILE_FLAG_OVERLAPPED));
        if (!tree.folder ||
            ::CreateIoCompletionPort(tree.folder.get(), port.get(), 0, 0) == nullptr ||
            !tree.listen()) {
            trees.pop_back();
            return false;
        }
        return true;
    }

    void translate(const Tree& tree, std::vector<Event>& events) const {
        const char* next = reinterpret_cast<const char*>(tree.notices.data());
        for (DWORD step = 1; step != 0; next += step) {
            const auto& notice = *reinterpret_cast<const FILE_NOTIFY_INFORMATION*>(next);
            step = notice.NextEntryOffset;
            const std::string path =
                below(tree.path) +
                textOf(std::wstring_view(notice.FileName, notice.FileNameLength / sizeof(wchar_t)));
            const std::size_t name = path.rfind('/') + 1;
            const auto folder = numbers.find(path.substr(0, name));
            const bool isFolder =
                numbers.contains(below(path)) ||
                stampOf(pathOf(path)).value_or(FileStamp{}).kind == EntryKind::Folder;
            // A folder counts as modified whenever anything in it is.
            if (folder != numbers.end() && !(isFolder && notice.Action == FILE_ACTION_MODIFIED)) {
                events.push_back({folder->second, path.substr(name), isFolder});
            }
        }
    }
};

FolderEvents::FolderEvents() : watches_(std::make_unique<Watches>()) {}

/// The system may write into a tree's buffer until its read has completed, so wait for every read.
FolderEvents::~FolderEvents() {
    for (Watches::Tree& tree : watches_->trees) {
        ::CancelIoEx(tree.folder.get(), &tree.operation);
    }
    for (std::size_t left = watches_->trees.size(); left > 0; --left) {
        DWORD bytes = 0;
        ULONG_PTR key = 0;
        OVERLAPPED* ended = nullptr;
        ::GetQueuedCompletionStatus(watches_->port.get(), &bytes, &key, &ended, INFINITE);
    }
}

std::optional<int> FolderEvents::watch(const std::filesystem::path& folder) {
    if (stampOf(folder).value_or(FileStamp{}).kind != EntryKind::Folder) {
        return std::nullopt;
    }
    const std::string path = textOf(realPath(folder));
    if (!watches_->cover(path)) {
        return std::nullopt;
    }
    std::map<std::string, int>& numbers = watches_->numbers;
    return numbers.emplace(Watches::below(path), static_cast<int>(numbers.size())).first->second;
}

std::vector<FolderEvents::Event> FolderEvents::wait(std::chrono::milliseconds timeout) {
    DWORD bytes = 0;
    ULONG_PTR key = 0;
    OVERLAPPED* ended = nullptr;
    const bool isRead = ::GetQueuedCompletionStatus(watches_->port.get(), &bytes, &key, &ended,
                                                    static_cast<DWORD>(timeout.count())) != 0;
    const auto tree = std::ranges::find(watches_->trees, ended,
                                        [](Watches::Tree& each) { return &each.operation; });
    std::vector<Event> events;
    if (tree == watches_->trees.end()) {
        return events;
    }
    if (isRead && bytes > 0) {
        watches_->translate(*tree, events);
    } else {
        events.push_back({lostEvents, {}});
    }
    if (!isRead || !tree->listen()) {
        watches_->trees.erase(tree);
    }
    return events;
}

} // namespace sonomorph::system
