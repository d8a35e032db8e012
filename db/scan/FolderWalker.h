#pragma once

#include "core/base/system/Files.h"
#include "db/store/sounds/Status.h"
#include "db/store/sounds/Subtree.h"

#include <deque>
#include <set>

namespace sonomorph::db {

inline constexpr int maxFolderDepth = 100;

struct FoundFile {
    std::string path; ///< relative to the library folder
    system::FileStamp stamp;
    bool viaLink = false;
};

struct Listing {
    std::vector<FoundFile> files;
    /// The folders that could not be listed, by their relative paths.
    std::vector<FileProblem> unread;
    std::vector<std::string> archives; ///< likewise
};

/// Lists the sound files below folders. It follows links, except to what the library's folders hold
/// anyway, to what it has visited, or to an ancestor of the link. It skips pipes, devices and
/// system folders.
class FolderWalker {
public:
    /// `goOn` gets the number of files found so far; false cuts all listings short.
    FolderWalker(const std::vector<Folder>& libraryFolders, std::function<bool(std::size_t)> goOn);

    /// The files come sorted by path.
    Listing list(const Subtree& subtree);

private:
    struct Link {
        std::string path;
        int depth = 0;
        bool hasSoundName = false;
    };

    void descend(const std::string& path, int depth, bool viaLink);
    void followFolderLink(const Link& link);
    void followFileLink(const Link& link, const system::FileStamp& stamp);
    bool libraryHolds(const std::filesystem::path& real) const;
    std::filesystem::path absolute(const std::string& path) const;

    std::vector<std::filesystem::path> realRoots_;
    std::function<bool(std::size_t)> goOn_;
    std::set<std::pair<std::uint64_t, std::int64_t>> visitedFolders_; ///< by device and inode
    std::set<std::filesystem::path> linkedFiles_;
    std::size_t found_ = 0;

    std::filesystem::path root_;
    std::deque<Link> links_; ///< followed last, so that a file is known by its own path
    Listing listing_;
};

} // namespace sonomorph::db
